//! Ten of ESLint's rules, with their default options.
//!
//! `cargo run --release --example lint -- PATH…`

#[path = "../common/mod.rs"]
mod common;
mod constants;
mod rules;
mod syntax;

use std::process::ExitCode;

use treeregex::Tree;
use treeregex::languages::Language;

use crate::common::{Failure, Findings};
use crate::rules::*;

fn lint(tree: &Tree, found: &mut Findings) -> Result<(), Failure> {
    NoCondAssign::new(found).run(tree)?;
    NoConsole::new(found, 0).run(tree)?;
    NoConstantCondition::new(found).run(tree)?;
    NoControlRegex::new(found).run(tree)?;
    NoDupeArgs::new(found).run(tree)?;
    NoDupeKeys::new(found).run(tree)?;
    NoDuplicateCase::new(found).run(tree)?;
    NoEmpty::new(found).run(tree)?;
    NoEmptyCharacterClass::new(found).run(tree)?;
    NoExtraBooleanCast::new(found).run(tree)?;
    Ok(())
}

fn main() -> ExitCode {
    common::check_files(std::env::args_os().skip(1), &Language::javascript(), lint)
}

#[test]
fn the_sample_has_the_findings_that_it_announces() {
    let sample = include_str!("sample.js");
    common::assert_announced(sample, &common::findings(&Language::javascript(), sample.as_bytes(), lint).unwrap());
}
