//! The `cargo test` that holds a crate to what the program printed when it was translated.

use super::ledger::{File, Role};
use crate::CrateName;

/// One run of the program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recording {
    /// Names the test and its files.
    pub name: CrateName,
    pub input: Vec<u8>,
    pub output: Vec<u8>,
    /// 0, or 3 if it ended in a run error.
    pub status: u8,
}

const TEST_RS: &str = include_str!("recorded_test.rs.txt");

pub(super) fn files(binary: &CrateName, recordings: &[Recording]) -> Vec<File> {
    if recordings.is_empty() {
        return Vec::new();
    }
    let file =
        |path: &str, content: &[u8]| File::new(Role::Product, format!("tests/{path}"), content);
    let mut files = vec![file("recorded/.gitattributes", b"* -text\n")];
    let mut test_rs = TEST_RS.replace("{binary}", &binary.to_string());
    for Recording { name, input, output, status } in recordings {
        let name = name.identifier();
        files.push(file(&format!("recorded/{name}.in"), input));
        files.push(file(&format!("recorded/{name}.out"), output));
        test_rs +=
            &format!("\n#[test]\nfn with_{name}() {{\n    check(\"{name}\", {status});\n}}\n");
    }
    files.push(file("recorded.rs", test_rs.as_bytes()));
    files
}
