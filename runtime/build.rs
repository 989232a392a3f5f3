//! Tells the algolx package, which embeds this crate's sources, where cargo has put them.

fn main() -> Result<(), std::env::VarError> {
    println!("cargo::metadata=root={}", std::env::var("CARGO_MANIFEST_DIR")?);
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
