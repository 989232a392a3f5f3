//! A scratch folder to run commands in.

use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub const HELLO: &str = "BEGIN WRITE(\"HELLO\") END.\n";

/// Reads N and prints 60 DIV N, on line 5.
pub const DIVIDE: &str = "BEGIN
   INTEGER N;
   WRITE(\"N?\");
   READ(N);
   WRITE(60 DIV N)
END.
";

pub const UNDECLARED: &str = "BEGIN\n   INTEGER N;\n   M := 1\nEND.\n";

pub const JENSEN: &str = "BEGIN
   INTEGER J;
   INTEGER PROCEDURE SUM(INTEGER K; INTEGER TERM);
   BEGIN INTEGER S; S := 0; K := 1;
      WHILE K <= 3 DO BEGIN S := S + TERM; K := K + 1 END;
      S
   END;
   WRITE(SUM(J, J * J))
END.
";

pub struct Desk(TempDir);

impl Desk {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| desk.write(name, text));
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "{name} lacks {old:?}:\n{text}");
        self.write(name, text.replacen(old, new, 1));
    }

    pub fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    /// Makes a command run here, with the tests' own cache and a quick build profile.
    pub fn prepare<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
        command.current_dir(self.0.path()).env("ALGOLX_CACHE_DIR", cache);
        command.env("CARGO_TARGET_DIR", self.path("target"));
        command.env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "0")
    }

    /// `arguments` are parted by blanks.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_algolx"));
        self.prepare(command.args(arguments.split_whitespace()));
        command
    }

    pub fn algolx(&self, arguments: &str) -> Ran {
        self.algolx_reading(arguments, "")
    }

    pub fn algolx_reading(&self, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
        Ran::of(&mut self.command(arguments), input)
    }

    pub fn cargo(&self, folder: &str, arguments: &str, input: &str) -> Ran {
        let mut command = Command::new(env!("CARGO"));
        command.args(["--offline", "--quiet"]).args(arguments.split_whitespace());
        Ran::of(self.prepare(&mut command).current_dir(self.path(folder)), input)
    }
}

/// A file of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[derive(Debug, PartialEq)]
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command, input: impl AsRef<[u8]>) -> Self {
        let mut stdin = tempfile::tempfile().unwrap();
        stdin.write_all(input.as_ref()).and_then(|()| stdin.rewind()).unwrap();
        let output = command.stdin(stdin).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "\n{}{}", self.stdout, self.stderr);
        self
    }

    /// Standard output is these words, however they are spaced.
    #[track_caller]
    pub fn prints(self, words: &str) -> Self {
        assert_eq!(squeeze(&self.stdout), words, "\n{}", self.stderr);
        self
    }

    /// Standard output has these words in a row.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(squeeze(&self.stdout).contains(words), "no {words:?} in:\n{}", self.stdout);
        self
    }

    #[track_caller]
    pub fn complains(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} in:\n{}", self.stderr);
        self
    }
}

fn squeeze(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
