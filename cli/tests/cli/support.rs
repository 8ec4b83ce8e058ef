use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use gapfit::model::Instance;
use gapfit::read::Reader;
use gapfit::write::named_json;
use serde_json::Value;
use tempfile::TempDir;

/// Enough for the problems in these tests, which have a handful of jobs.
pub const WORK: &str = "--work-limit 3000000";

pub fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures")
}

pub fn fixture(name: &str) -> String {
    fs::read_to_string(fixtures().join("version-1").join(name)).unwrap()
}

pub fn read(bytes: impl AsRef<[u8]>) -> Instance {
    Reader::default().problems(bytes.as_ref(), None).unwrap().remove(0)
}

/// The problem in a form that is the same for every way of writing it.
pub fn canonical(bytes: impl AsRef<[u8]>) -> String {
    named_json(&read(bytes))
}

#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, expected: &str) {
    let error = Reader::default().problems(bytes.as_ref(), None).unwrap_err();
    assert_has(&format!("{error:#}"), expected);
}

#[track_caller]
pub fn assert_has(text: &str, expected: &str) {
    assert!(text.contains(expected), "expected `{expected}` in:\n{text}");
}

/// A scratch folder that starts with the version 1 fixtures.
pub struct Folder(TempDir);

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        for file in fs::read_dir(fixtures().join("version-1")).unwrap().flatten() {
            fs::copy(file.path(), folder.path(file.file_name())).unwrap();
        }
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: &str) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gapfit"));
        command.current_dir(&self.0).args(words.split_whitespace());
        command
    }

    pub fn run(&self, words: &str) -> Ran {
        self.command(words).output().unwrap().into()
    }

    pub fn solve(&self, words: &str) -> Ran {
        self.run(&format!("solve {words} {WORK}"))
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Self { code: output.status.code().unwrap(), out, err }
    }
}

impl Ran {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }

    #[track_caller]
    pub fn assert_refused(&self, expected: &str) {
        assert_has(&self.err, expected);
        assert_eq!((self.code, self.out.as_str()), (2, ""));
    }
}

/// Matrix JSON for a problem that no short search proves: costs fall as demands rise.
pub fn hard_problem() -> String {
    use rand_core::{RngCore, SeedableRng};
    let mut random = rand_xoshiro::Xoshiro128PlusPlus::seed_from_u64(1);
    let (mut cost, mut demand) = (vec![vec![0; 120]; 12], vec![vec![0; 120]; 12]);
    for (cost, demand) in cost.iter_mut().flatten().zip(demand.iter_mut().flatten()) {
        *demand = 1 + random.next_u32() % 100;
        *cost = 101 - *demand + random.next_u32() % 21;
    }
    serde_json::json!({"cost": cost, "demand": [demand], "capacity": [vec![400; 12]]}).to_string()
}
