//! Questions about C that relate several trees.
//!
//! `cargo run --release --example c_queries -- fallthrough|asserts|complexity|calls|conditions PATH…`

#[path = "../common/mod.rs"]
mod common;
mod queries;

use std::process::ExitCode;

use treeregex::Tree;
use treeregex::languages::Language;

use crate::common::{Failure, Findings};
use crate::queries::{AssertAfterCall, Calls, Complexity, Conditions, Fallthrough};

type Question = fn(&Tree, &mut Findings);

const QUESTIONS: [(&str, Question); 5] = [
    ("fallthrough", |tree, found| {
        Fallthrough::solutions(tree)
            .for_each(|own| found.add(own.case, "fallthrough", "the case before can run on into this one"));
    }),
    ("asserts", |tree, found| {
        AssertAfterCall::solutions(tree)
            .for_each(|own| found.add(own.check, "asserts", format!("this follows `{}`", own.call.text())));
    }),
    ("complexity", |tree, found| {
        Complexity::solutions(tree)
            .for_each(|own| found.add(own.name, "complexity", format!("{} {}", own.name.text(), own.decisions + 1)));
    }),
    ("calls", |tree, found| {
        Calls::solutions(tree)
            .for_each(|own| found.add(own.callee, "calls", format!("{} -> {}", own.caller.text(), own.callee.text())));
    }),
    ("conditions", |tree, found| {
        Conditions::solutions(tree)
            .for_each(|own| found.add(own.assignment, "conditions", "this assignment is used as a condition"));
    }),
];

/// Several solutions can give the same finding.
fn ask(question: Question) -> impl Fn(&Tree, &mut Findings) -> Result<(), Failure> {
    move |tree, found| {
        question(tree, found);
        found.0.dedup();
        Ok(())
    }
}

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    match arguments.next().and_then(|name| QUESTIONS.into_iter().find(|question| name == question.0)) {
        Some((_, question)) => common::check_files(arguments, &Language::c(), ask(question)),
        None => common::print([Err(format!("usage: c_queries {} PATH…", QUESTIONS.map(|own| own.0).join("|")).into())]),
    }
}

#[test]
fn the_sample_has_the_findings_that_it_announces() {
    let sample = include_str!("sample.c");
    let [fallthrough, asserts, complexity, calls, conditions] =
        QUESTIONS.map(|(_, question)| common::findings(&Language::c(), sample.as_bytes(), ask(question)).unwrap());
    let mut announced: Vec<_> = [fallthrough, asserts, conditions].into_iter().flatten().collect();
    announced.sort();
    common::assert_announced(sample, &announced);
    assert!(complexity.iter().map(|own| &own.message).eq(["step 11", "load 9"]));
    let calls: Vec<_> = calls.iter().map(|own| own.message.replace("load -> ", "")).collect();
    assert_eq!(calls, ["step -> f", "step -> f", "step -> f", "open", "f", "assert", "assert", "next", "next"]);
}
