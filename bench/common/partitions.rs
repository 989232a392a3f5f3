//! The number of ways to write n as a sum, modulo 1000003. Input: n.

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let n: usize = input.trim().parse().unwrap();
    let mut ways = vec![0_i64; n + 1];
    ways[0] = 1;
    for part in 1..=n {
        for total in part..=n {
            ways[total] = (ways[total] + ways[total - part]) % 1_000_003;
        }
    }
    println!("{}", ways[n]);
}
