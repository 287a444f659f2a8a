//! An interpreter for sums with `let`, as one pass of four rules.
//!
//! `cargo run --example interpreter -- ["let x = 1 in x + 2"]`

mod parser;

use std::process::ExitCode;
use std::{env, fmt};

use treeregex::{Tree, treeregex};

treeregex! {
    struct Let { value: u64 } = r"(%let (?<name>[a-z]+) = (?<value>\d+) in (?<body>\_+)%)";

    /// Each tree becomes the text of its value, which merges into the tree around it.
    pass Evaluate(scope: Vec<(String, u64)>) {
        type Error = Error;

        pre Let { name, value, .. } => scope.push((name.into(), value)),
        post r"(%(?<name>[a-z]+)%)" => {
            let (_, value) = scope.iter().rfind(|(own, _)| own == name).ok_or_else(|| Error::Unbound(name.into()))?;
            value.to_string()
        }
        post r"(%(?<a>\d+)\+(?<b>\d+)%)" { a: u64, b: u64 } => a.checked_add(b).ok_or(Error::Overflow)?.to_string(),
        post Let { body, .. } => {
            scope.pop();
            body
        }
    }
}

#[derive(Debug)]
enum Error {
    Unbound(String),
    Overflow,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Unbound(name) => write!(f, "`{name}` has no value"),
            Error::Overflow => f.write_str("the sum is too large"),
        }
    }
}

fn evaluate(source: &str) -> Result<Tree, Box<dyn std::error::Error>> {
    Ok(Evaluate::new(Vec::new()).run(parser::parse(source)?)?)
}

const SAMPLE: &str = "let x = 1 in let y = 2 in x + let x = 3 in x + y + 3";

fn main() -> ExitCode {
    let source = env::args_os().nth(1).map_or(SAMPLE.into(), |source| source.to_string_lossy().into_owned());
    match evaluate(&source) {
        Ok(value) => println!("{}", value.text()),
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn expressions_have_their_values() {
    for (source, value) in [(SAMPLE, "(%9%)"), ("7", "(%7%)"), ("let a=1 in a+a + let a=5 in a", "(%7%)")] {
        assert_eq!(evaluate(source).unwrap().to_string(), value);
    }
    assert_eq!(evaluate(&("1+".repeat(50_000) + "1")).unwrap().text(), "50001");
}

#[test]
fn mistakes_have_their_places() {
    for (source, start) in [
        ("let x = 1 in\n x + y", "2:6: `y` has no value"),
        ("1 + 18446744073709551615", "1:1: the sum is too large"),
        ("let x 1", "1:7: expected `=`"),
        ("1 +", "1:4: expected a name, a number or `let`"),
        ("1 2", "1:3: expected `+` or the end"),
    ] {
        let message = evaluate(source).unwrap_err().to_string();
        assert!(message.starts_with(start), "{message}");
    }
}
