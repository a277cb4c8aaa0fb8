//! The `boxwood` command, run as a user runs it.

mod ampl;
mod checkpoint;
mod ibex;
mod notes;
mod optimize;
mod output;
mod plot;
mod range;
mod sets;
mod solve;
mod sweep;
mod values;
mod verify;

use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use boxwood::format::read;
use boxwood::{Answer, Kind};

const CIRCLE: &str = "variables x in [-2, 2]; y in [-2, 2]; constraints x^2 + y^2 = 1; y = x; end";
const DISC: &str = "variables x in [-2, 2]; y in [-2, 2]; constraints x^2 + y^2 <= 1; end";
/// Every point solves it, which interval arithmetic cannot see, so its search has no end in sight.
const ENDLESS: &str = "variables x in [0, 1]; y in [0, 1]; constraints sin(x + y) = sin(x)*cos(y) + cos(x)*sin(y); \
    sin(2*x*y) = 2*sin(x*y)*cos(x*y); end";

/// A temporary folder to run the command in.
struct Folder(tempfile::TempDir);

impl Folder {
    /// A folder that holds `model.bch`.
    fn with_model(text: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("model.bch", text);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn files(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The command with these arguments, which are parted by spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_boxwood"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }
}

#[derive(Debug)]
struct Run {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Run {
    fn of(command: &mut Command) -> Self {
        Self::wait(command.spawn().unwrap())
    }

    fn wait(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { status: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }

    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.err);
        self
    }

    #[track_caller]
    fn says(self, message: &str) -> Self {
        assert!(self.err.contains(message), "{message:?} is not in {:?}", self.err);
        self
    }

    #[track_caller]
    fn prints(self, text: &str) -> Self {
        assert!(self.out.contains(text), "{text:?} is not in {:?}", self.out);
        self
    }

    fn answer(&self) -> Answer {
        read(self.out.as_bytes()).unwrap()
    }
}

/// A stored file that every later version must read.
fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)).unwrap()
}

fn count(answer: &Answer, kind: Kind) -> usize {
    answer.boxes.iter().filter(|region| region.kind == kind).count()
}

fn covers(answer: &Answer, point: &[f64]) -> bool {
    answer.boxes.iter().any(|region| region.bounds.iter().zip(point).all(|(interval, &x)| interval.contains(x)))
}

/// Waits for something that a running command is about to do.
#[cfg(unix)]
fn wait_until(condition: impl Fn() -> bool) {
    let start = std::time::Instant::now();
    while !condition() {
        assert!(start.elapsed().as_secs() < 60, "it never happened");
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
}

#[cfg(unix)]
fn send_signal(child: &Child, name: &str) {
    let kill = Command::new("sh").args(["-c", "kill -s $0 $1", name, &child.id().to_string()]).status();
    assert!(kill.unwrap().success());
}
