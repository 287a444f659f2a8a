//! Statement and branch coverage for JavaScript.
//!
//! `cargo run --release --example coverage -- FILE.js [ARGUMENT…]` runs the file under node, and reports what did not run.
//!
//! For a library, do the two steps yourself: `--instrument FILE.js` prints the file with
//! counters, each run of that adds to `coverage.hits`, and `--report FILE.js` reads those.

#[expect(dead_code, reason = "this example takes one file")]
#[path = "../common/mod.rs"]
mod common;
mod instrument;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use treeregex::languages::Language;

use crate::common::{Failure, Finding};
use crate::instrument::{Instrumented, instrument};

fn read(path: &Path) -> Result<Instrumented, Failure> {
    instrument(&Language::javascript().parse_bytes(&fs::read(path)?)?)
}

/// The probes of `file` that no line of `hits` names.
fn missed(file: Instrumented, hits: &str) -> Vec<Finding> {
    let lines = hits.lines().filter_map(|line| line.strip_prefix(&file.key));
    let numbers: HashSet<usize> =
        lines.flat_map(str::split_whitespace).filter_map(|number| number.parse().ok()).collect();
    let mut missed: Vec<_> =
        (0..).zip(file.probes.0.0).filter(|(number, _)| !numbers.contains(number)).map(|(_, probe)| probe).collect();
    missed.sort();
    missed
}

/// Runs a copy that stands beside the file, so that its imports are found.
fn run(path: &Path, arguments: &[OsString]) -> Result<Vec<Finding>, Failure> {
    let (file, hits) = (read(path)?, tempfile::NamedTempFile::new()?);
    let suffix = format!(".{}", path.extension().unwrap_or_default().to_string_lossy());
    let mut copy = tempfile::Builder::new().suffix(&suffix).tempfile_in(path.canonicalize()?.with_file_name(""))?;
    copy.write_all(file.source.text().as_bytes())?;
    let status = Command::new("node").arg(copy.path()).args(arguments).env("COVERAGE_HITS", hits.path()).status();
    if !status.map_err(|error| format!("cannot run node: {error}"))?.success() {
        eprintln!("{}: the program failed, so this is what had not run by then", path.display());
    }
    Ok(missed(file, &fs::read_to_string(hits)?))
}

fn report(path: &Path) -> Result<Vec<Finding>, Failure> {
    let record = PathBuf::from(env::var_os("COVERAGE_HITS").unwrap_or("coverage.hits".into()));
    let hits = fs::read_to_string(&record).map_err(|error| format!("cannot read {}: {error}", record.display()))?;
    Ok(missed(read(path)?, &hits))
}

fn print(path: &Path) -> Result<Vec<Finding>, Failure> {
    io::stdout().write_all(&read(path)?.source.to_bytes())?;
    Ok(Vec::new())
}

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let (path, result) = match &arguments[..] {
        [flag, path] if flag == "--instrument" => (path, print(path.as_ref())),
        [flag, path] if flag == "--report" => (path, report(path.as_ref())),
        [path, rest @ ..] if !path.to_string_lossy().starts_with('-') => (path, run(path.as_ref(), rest)),
        _ => return common::print([Err("usage: coverage [--instrument | --report] FILE.js".into())]),
    };
    common::print([result
        .map(|missed| (path.into(), missed))
        .map_err(|error| format!("{}: {error}", path.display()).into())])
}
