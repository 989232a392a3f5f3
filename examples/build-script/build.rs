fn main() -> Result<(), algolx::Error> {
    algolx::Build::new("algol/factors.alw").compile()
}
