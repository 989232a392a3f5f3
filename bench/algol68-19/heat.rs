//! Heat in a square plate with one edge at 100 degrees, by Jacobi sweeps.
//! Input: the points along an edge, and the pairs of sweeps.

fn sweep(n: usize, old: &[f64], new: &mut [f64]) {
    let width = n + 2;
    for i in 1..=n {
        for j in 1..=n {
            let at = i * width + j;
            new[at] = (old[at - width] + old[at + width] + old[at - 1] + old[at + 1]) * 0.25;
        }
    }
}

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let data: Vec<usize> = input.split_whitespace().map(|w| w.parse().unwrap()).collect();
    let (n, pairs) = (data[0], data[1]);
    let width = n + 2;
    let mut a = vec![1.0; width * width];
    a[1..=n].fill(100.0);
    let mut b = a.clone();
    for _ in 0..pairs {
        sweep(n, &a, &mut b);
        sweep(n, &b, &mut a);
    }
    let sum: f64 = (1..=n).flat_map(|i| &a[i * width + 1..][..n]).sum();
    println!("CENTRE{:12.6}", a[n / 2 * width + n / 2]);
    println!("MEAN  {:12.6}", sum / n as f64 / n as f64);
}
