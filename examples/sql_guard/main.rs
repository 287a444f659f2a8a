//! Learns a query's shape from harmless samples, and rejects queries that have another.
//!
//! `cargo run --release --example sql_guard -- SAMPLES QUERIES…`, where each file has one query a line.
//!
//! Bound parameters remain the first defence against injection. This is a second
//! one, for queries that are put together as text, and it knows only as much SQL as its grammar does.

#[expect(dead_code, reason = "this example reads lines, and not source files")]
#[path = "../common/mod.rs"]
mod common;
mod guard;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use treeregex::languages::Encoding;

use crate::common::{Failure, Finding};
use crate::guard::Guard;

/// The lines that are not blank, with their numbers.
fn lines(path: &Path) -> Result<Vec<(usize, String)>, Failure> {
    let read = || Ok::<_, Failure>(Encoding::decode(&fs::read(path)?)?.0.trim_start_matches('\u{feff}').to_owned());
    let text = read().map_err(|error| format!("{}: {error}", path.display()))?;
    Ok((1..).zip(text.lines().map(String::from)).filter(|(_, line)| !line.trim().is_empty()).collect())
}

fn main() -> ExitCode {
    let paths: Vec<_> = env::args_os().skip(1).map(PathBuf::from).collect();
    let [samples, queries @ ..] = &paths[..] else {
        return common::print([Err("usage: sql_guard SAMPLES QUERIES…".into())]);
    };
    let guard = lines(samples).and_then(|lines| Guard::learn(lines.iter().map(|(_, line)| line.as_str())));
    let guard = match guard {
        Ok(guard) => guard,
        Err(error) => return common::print([Err(error)]),
    };
    common::print(queries.iter().map(|path| {
        let rejected = lines(path)?.into_iter().filter_map(|(line, query)| {
            let rejection = guard.check(&query).err()?;
            Some(Finding { line, column: rejection.column, rule: "sql-guard", message: rejection.reason.to_string() })
        });
        Ok((path.clone(), rejected.collect()))
    }))
}
