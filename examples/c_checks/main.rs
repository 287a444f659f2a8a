//! Three signs of a slip in C: identical branches, a loop that steps away from its bound, and a statement said twice.
//!
//! `cargo run --release --example c_checks -- PATH…`

#[path = "../common/mod.rs"]
mod common;

use std::process::ExitCode;

use treeregex::languages::Language;
use treeregex::treeregex;

use crate::common::{Failure, Findings};

treeregex! {
    #[language(c)]
    pass Check<'a>(found: &'a mut Findings) {
        pre choice @ code "if (%_) %branch else %branch" => found.add(choice, "identical-branches", "both branches do the same"),
        pre header @ r"(%for ((?:@\k{declaration}|@?;) (%@i <=? @%) ; (?:(%@i --%)|(%-- @i%)|(%@i -= (%\d\w*%)%))) @%)" =>
            found.add(header, "loop-direction", format!("`{}` has an upper bound, but goes down", i.text())),
        pre header @ r"(%for ((?:@\k{declaration}|@?;) (%@i >=? @%) ; (?:(%@i \+\+%)|(%\+\+ @i%)|(%@i \+= (%\d\w*%)%))) @%)" =>
            found.add(header, "loop-direction", format!("`{}` has a lower bound, but goes up", i.text())),
        pre r"(%\k{compound_statement|case_statement}(?:.|@statements)*%)" => {
            for pair in statements.windows(2).filter(|pair| pair[0].tokens().eq(pair[1].tokens()) && Idempotent::is_match(pair[1])) {
                found.add(pair[1], "repeated-statement", "this repeats the statement before it, and changes nothing");
            }
        }
    }

    /// A statement that does the same when it runs twice.
    #[language(c)]
    struct Idempotent = r"(%\k{expression_statement}(?!(?&Effect))(?!(?&Feedback))@;%)";

    /// A call, or a change that adds up. Setting and clearing bits does not.
    #[language(c)]
    struct Effect = r"@\k{call_expression|update_expression|gnu_asm_expression}|(%@ (?:[-+*/%^]|<<|>>)= @%)|(%\_*(?&Effect)\_*%)";

    /// An assignment that reads what it writes.
    #[language(c)]
    struct Feedback = r"(%@target = (*\_*@target\_**)%)";
}

fn check(tree: &treeregex::Tree, found: &mut Findings) -> Result<(), Failure> {
    Check::new(found).run(tree)?;
    Ok(())
}

fn main() -> ExitCode {
    common::check_files(std::env::args_os().skip(1), &Language::c(), check)
}

#[test]
fn the_sample_has_the_findings_that_it_announces() {
    let sample = include_str!("sample.c");
    common::assert_announced(sample, &common::findings(&Language::c(), sample.as_bytes(), check).unwrap());
}
