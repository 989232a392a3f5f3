//! The queens problem by backtracking. Input: the size of the board, and how often to solve it.

struct Board {
    size: usize,
    column: Vec<bool>,
    up: Vec<bool>,
    down: Vec<bool>,
    found: i32,
}

impl Board {
    fn place(&mut self, row: usize) {
        for c in 0..self.size {
            let (up, down) = (row + c, row + self.size - 1 - c);
            if self.column[c] && self.up[up] && self.down[down] {
                (self.column[c], self.up[up], self.down[down]) = (false, false, false);
                if row + 1 == self.size {
                    self.found += 1;
                } else {
                    self.place(row + 1);
                }
                (self.column[c], self.up[up], self.down[down]) = (true, true, true);
            }
        }
    }
}

fn main() {
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let data: Vec<usize> = input.split_whitespace().map(|w| w.parse().unwrap()).collect();
    let (size, passes) = (data[0], data[1]);
    let (column, up) = (vec![true; size], vec![true; 2 * size - 1]);
    let mut board = Board { size, column, down: up.clone(), up, found: 0 };
    for _ in 0..passes {
        board.place(0);
    }
    println!("{:20}", board.found);
}
