//! The `treeregex` command beside `ast-grep`.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::inputs;
use crate::measure::{Target, row, times};

pub const CORPUS: [&str; 4] = ["three/src", "eslint/lib", "lodash", "jquery/src"];

pub fn built(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/release").join(name)
}

pub fn in_inputs(program: impl AsRef<std::ffi::OsStr>, args: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(args).current_dir(inputs::path(""));
    command
}

pub fn ours(args: &[&str]) -> Command {
    in_inputs(built("treeregex"), args)
}

pub fn ast_grep(pattern: &str) -> Command {
    in_inputs(inputs::path("ast-grep/bin/ast-grep"), &["run", "--lang", "js", "--pattern", pattern])
}

/// What the command prints. It may find nothing, but must not fail.
pub fn output(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap();
    assert!(matches!(output.status.code(), Some(0 | 1)), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

pub fn speed() {
    for (code, pattern, target) in [("%a === %b", "$A === $B", 1.2), ("eval(%x)", "eval($X)", 4.0)] {
        let mut search = || drop(output(ours(&["search", "-l", "js", "--code", code]).args(CORPUS)));
        let [time, peer] = times([&mut search, &mut || drop(output(ast_grep(pattern).args(CORPUS)))]);
        row(&format!("`search --code '{code}'` on the corpus"), time, "`ast-grep`", peer, Target::FasterBy(target));
    }
}

/// The seconds that a command takes and its peak memory in megabytes, by GNU time.
pub fn cost(program: &Path, args: &[&str]) -> (f64, f64) {
    let output =
        in_inputs("/usr/bin/time", &["-f", "%e %M"]).arg(program).args(args).stdout(Stdio::null()).output().unwrap();
    let report = String::from_utf8_lossy(&output.stderr);
    let (seconds, kibibytes) = report.lines().last().unwrap().split_once(' ').unwrap();
    (seconds.parse().unwrap(), kibibytes.parse::<f64>().unwrap() * 1024e-6)
}

/// Memory should follow the largest files, and not the number of files.
pub fn linux() {
    for path in ["linux/drivers/staging", "linux/drivers/net", "linux/drivers"] {
        let (seconds, peak) = cost(&built("treeregex"), &["search", "--code", "%a == %b", path]);
        println!("`%a == %b` in {path}: {seconds:.1} s, {peak:.0} MB at the peak");
    }
}
