//! Matrix product by inner products. Input: the order and the number of products.

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let data: Vec<usize> = input.split_whitespace().map(|w| w.parse().unwrap()).collect();
    let (n, times) = (data[0], data[1]);
    let (mut a, mut b) = (vec![0.0; n * n], vec![0.0; n * n]);
    let mut check = 0_i64;
    for t in 1..=times {
        for i in 1..=n {
            for j in 1..=n {
                a[(i - 1) * n + j - 1] = ((i * j + t) % 17) as f64 - 8.0;
                b[(i - 1) * n + j - 1] = ((i + 3 * j + t) % 13) as f64 - 6.0;
            }
        }
        for i in 0..n {
            for j in 0..n {
                let s: f64 = (0..n).map(|k| a[i * n + k] * b[k * n + j]).sum();
                check = (check * 31 + s.abs() as i64) % 1_000_003;
            }
        }
    }
    println!("{check}");
}
