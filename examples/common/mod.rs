//! What the examples that check files share: finding and parsing the files, and printing the findings.

use std::error::Error;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{fmt, fs};

use rayon::prelude::*;
use treeregex::languages::Language;
use treeregex::{Node, Tree};

pub type Failure = Box<dyn Error + Send + Sync>;

/// It displays as `line:column: rule: message`.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding {
    pub line: usize,
    pub column: usize,
    pub rule: &'static str,
    pub message: String,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Finding { line, column, rule, message } = self;
        let printable: String = message.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
        write!(f, "{line}:{column}: {rule}: {printable}")
    }
}

#[derive(Default)]
pub struct Findings(pub Vec<Finding>);

impl Findings {
    pub fn add(&mut self, at: Node<'_>, rule: &'static str, message: impl Into<String>) {
        let (line, column) = at.place().map_or((1, 1), |place| (place.line(), place.column()));
        self.0.push(Finding { line, column, rule, message: message.into() });
    }
}

/// What `check` finds in a file's bytes, in order.
pub fn findings(
    language: &Language,
    bytes: &[u8],
    check: impl Fn(&Tree, &mut Findings) -> Result<(), Failure>,
) -> Result<Vec<Finding>, Failure> {
    let mut findings = Findings::default();
    check(language.parse_bytes(bytes)?.tree(), &mut findings)?;
    findings.0.sort();
    Ok(findings.0)
}

/// Checks the files at and under `paths`. The exit status is 1 if there are findings, and 2 after an error.
pub fn check_files(
    paths: impl Iterator<Item = OsString>,
    language: &Language,
    check: impl Fn(&Tree, &mut Findings) -> Result<(), Failure> + Sync,
) -> ExitCode {
    let walk = |path| ignore::WalkBuilder::new(path).sort_by_file_path(Ord::cmp).build();
    let mut paths = paths.peekable();
    if paths.peek().is_none() {
        eprintln!("give the files or folders to check");
        return ExitCode::from(2);
    }
    let is_wanted =
        |entry: &ignore::DirEntry| !entry.path().is_dir() && (entry.depth() == 0 || language.is_for(entry.path()));
    let entries: Vec<_> = paths.flat_map(walk).filter(|entry| entry.as_ref().map_or(true, is_wanted)).collect();
    let results = entries.into_par_iter().map(|entry| {
        let path = entry?.into_path();
        let found = fs::read(&path).map_err(Failure::from).and_then(|bytes| findings(language, &bytes, &check));
        found.map_err(|error| format!("{}: {error}", path.display()).into()).map(|found| (path, found))
    });
    print(results.collect::<Vec<_>>())
}

pub fn print(results: impl IntoIterator<Item = Result<(PathBuf, Vec<Finding>), Failure>>) -> ExitCode {
    let (mut out, mut status) = (io::stdout().lock(), 0);
    for result in results {
        match result {
            Ok((path, findings)) => {
                status = status.max(u8::from(!findings.is_empty()));
                if findings.iter().try_for_each(|finding| writeln!(out, "{}:{finding}", path.display())).is_err() {
                    break;
                }
            }
            Err(error) => {
                eprintln!("{error}");
                status = 2;
            }
        }
    }
    ExitCode::from(status)
}

/// Checks that the findings are exactly those that the sample announces, by comments such as `// ! rule rule`.
#[cfg(test)]
pub fn assert_announced(sample: &str, findings: &[Finding]) {
    let lines = (1..).zip(sample.lines()).filter_map(|(number, line)| Some((number, line.split_once("// ! ")?.1)));
    let announced: Vec<_> =
        lines.flat_map(|(number, rules)| rules.split(' ').map(move |rule| (number, rule))).collect();
    let found: Vec<_> = findings.iter().map(|finding| (finding.line, finding.rule)).collect();
    let only = |a: &[(usize, &str)], b: &[(usize, &str)]| {
        format!("{:?}", a.iter().filter(|own| !b.contains(own)).collect::<Vec<_>>())
    };
    assert!(
        !found.is_empty() && found == announced,
        "missed {}, false {}",
        only(&announced, &found),
        only(&found, &announced)
    );
}
