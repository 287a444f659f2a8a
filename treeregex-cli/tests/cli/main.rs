//! The command, run in temporary folders.

mod debug;
mod encodings;
mod files;
mod flags;
mod infer;
mod limits;
mod replace;
mod search;
mod sexp;
mod walk;
mod write;

use std::fs;
use std::path::PathBuf;

use assert_cmd::cargo::cargo_bin;
use tempfile::TempDir;

struct Folder(TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    bytes: Vec<u8>,
    out: String,
    err: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Folder(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn command(&self, args: &[&str]) -> std::process::Command {
        let mut command = std::process::Command::new(cargo_bin!("treeregex"));
        command.args(args).current_dir(&self.0).env_remove("CLICOLOR_FORCE");
        command
    }

    /// With nothing on standard input.
    fn run(&self, args: &[&str]) -> Run {
        self.command(args).output().unwrap().into()
    }

    fn run_in(&self, subfolder: &str, args: &[&str]) -> Run {
        self.command(args).current_dir(self.path(subfolder)).output().unwrap().into()
    }

    /// The files in which a search with these `args` finds `x`. It must not fail.
    #[track_caller]
    fn searched(&self, args: &[&str]) -> String {
        let run = self.run(&[&["search", "--code", "x"], args].concat());
        assert!(run.status < 2, "{run:?}");
        run.out.lines().map(|line| line.split(':').next().unwrap()).collect::<Vec<_>>().join(" ")
    }

    fn pipe(&self, input: impl Into<Vec<u8>>, args: &[&str]) -> Run {
        assert_cmd::Command::from(self.command(args)).write_stdin(input).output().unwrap().into()
    }
}

impl From<std::process::Output> for Run {
    fn from(output: std::process::Output) -> Self {
        let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
        Run { status: output.status.code().unwrap(), bytes: output.stdout, out, err }
    }
}

impl Run {
    #[track_caller]
    fn is(&self, status: i32, out: &str) -> &Self {
        assert_eq!((self.status, &*self.out), (status, out), "{}", self.err);
        self
    }

    #[track_caller]
    fn says(&self, part: &str) -> &Self {
        assert!(self.err.contains(part), "{}", self.err);
        self
    }
}

#[test]
fn parse_and_strip_give_a_file_back() {
    let (folder, text) = (Folder::with(&[]), "\u{feff}f('(%', \"%)\\\\\", /\\(/) // \\k{a}\r\nlet = = (");
    for flags in [&["parse", "-l", "js"][..], &["parse", "-l", "js", "--kinds"]] {
        folder.pipe(folder.pipe(text, flags).says("<stdin>:2:").bytes.clone(), &["strip"]).is(0, text);
    }
    folder.pipe("1", &["parse", "-l", "json"]).is(0, "(%(%1%)%)");
    folder.pipe("1", &["parse", "-l", "json", "--kinds"]).is(0, r"(%\k{document}(%\k{number}1%)%)");
    folder.pipe("1", &["parse", "-l", "json", "--outline"]).is(0, "document @\n  number \"1\"\n");
    folder.pipe("a\n (%b", &["strip"]).is(2, "").says("<stdin>:2:2: ");
}

#[test]
fn help_has_examples_and_completions_have_the_languages() {
    let folder = Folder::with(&[]);
    for command in ["parse", "strip", "search", "replace", "infer"] {
        assert!(folder.run(&[command, "--help"]).out.contains(&format!(" treeregex {command}")));
    }
    assert!(folder.run(&["completions", "bash"]).out.contains("typescript"));
    folder.run(&["search", "-l", "pyton", "@"]).is(2, "").says("python");
}
