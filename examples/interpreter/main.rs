//! An interpreter for sums with `let`, as two functions on trees: one desugars, and one evaluates in a scope.
//!
//! `cargo run --example interpreter -- ["let x = 1, y = x + 1 in (let x = y + y in x) + x"]`

mod parser;

use std::env;
use std::error::Error;
use std::process::ExitCode;

use treeregex::{Node, Typed, TypedNode, match_tree, tree, treeregex};

treeregex! {
    struct Name = r"(%[a-z]+%)";
    enum Expr {
        Number = r"(%\d+%)",
        Variable = r"(?&Name)",
        Sum = r"(%(?&Expr)(?:\+(?&Expr))+%)",
        Let = r"(%let(?:(?&Name)=(?&Expr),?)+in(?&Expr)%)",
    }

    /// Each `let` binds one name.
    enum Core: Expr { Let = r"(%let(?&Name)=(?&Core)in(?&Core)%)" }
}

/// Turns `let x = a, y = b in c` into `let x = a in let y = b in c`.
fn desugar(expr: TypedNode<'_, Expr>) -> Typed<Core> {
    match_tree!(expr: Expr => Core {
        r"(%let(?:@names=@values,?)+in@body%)" => {
            let bindings = names.into_iter().zip(values);
            bindings.rfold(desugar(body), |body, (name, value)| tree!(Core: "(%let$name=${desugar(value)}in$body%)"))
        }
        _ => descend(desugar),
    })
}

/// The names that an expression can see, with the innermost last.
type Scope<'t> = [(TypedNode<'t, Name>, u64)];

fn eval<'t>(expr: TypedNode<'t, Core>, scope: &Scope<'t>) -> Result<u64, String> {
    match_tree!(expr: Core {
        r"(%(?<digits>\d+)%)" => digits.parse().map_err(|_| error_at(*expr, "the number is too large")),
        name @ Name => match scope.iter().rfind(|(bound, _)| *bound == name) {
            Some(&(_, value)) => Ok(value),
            None => Err(error_at(*name, &format!("`{}` has no value", name.text()))),
        },
        r"(%(?:@terms\+?)+%)" => terms.into_iter().try_fold(0, |sum: u64, term| {
            sum.checked_add(eval(term, scope)?).ok_or_else(|| error_at(*expr, "the sum is too large"))
        }),
        r"(%let@name=(?:@value)in@body%)" => eval(body, &[scope, &[(name, eval(value, scope)?)]].concat()),
    })
}

fn error_at(node: Node<'_>, message: &str) -> String {
    format!("{}: {message}", node.place().expect("numbers, names and sums keep their places in the source"))
}

fn evaluate(source: &str) -> Result<u64, Box<dyn Error>> {
    let program = Expr::check(parser::parse(source)?)?;
    Ok(eval(desugar(program.typed_node()).typed_node(), &[])?)
}

const SAMPLE: &str = "let x = 1 in let y = 2 in x + let x = 3 in x + y + 3";

fn main() -> ExitCode {
    let source = env::args_os().nth(1).map_or(SAMPLE.into(), |source| source.to_string_lossy().into_owned());
    match evaluate(&source) {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn expressions_have_their_values() {
    for (source, value) in [(SAMPLE, 9), ("7", 7), ("((7))", 7), ("let a=1 in a+a + let a=5 in a", 7)] {
        assert_eq!(evaluate(source).unwrap(), value, "{source}");
    }
    assert_eq!(evaluate(&("1+".repeat(50_000) + "1")).unwrap(), 50_001);
}

#[test]
fn scopes_are_lexical() {
    for (source, value) in [
        ("let x = 1 + 2 in x + x", 6),
        ("let x = 1 in let x = x + 10 in x", 11),
        ("let x = 1 in (let x = 10 in x) + x", 11),
        ("let x = 1 in let y = x in let x = 10 in y", 1),
        ("let x = let y = 2 in y + y in x + 1", 5),
        ("let x = 1, y = x + 1, x = y + y in x + y", 6),
    ] {
        assert_eq!(evaluate(source).unwrap(), value, "{source}");
    }
}

#[test]
fn mistakes_have_their_places() {
    for (source, message) in [
        ("let x = 1 in\n x + y", "2:6: `y` has no value"),
        ("let x = x in 1", "1:9: `x` has no value"),
        ("(let x = 1 in x) + x", "1:20: `x` has no value"),
        ("let x = let y = 1 in y in y", "1:27: `y` has no value"),
        ("1 + 18446744073709551615", "1:1: the sum is too large"),
        ("let x = 1 + let y = 18446744073709551615 in y in x", "1:9: the sum is too large"),
        ("1 + 18446744073709551616", "1:5: the number is too large"),
        ("let x 1", "1:7: expected `=`"),
        ("let x = 1 x", "1:11: expected `+`, `,` or `in`"),
        ("1 +", "1:4: expected a name, a number, `(` or `let`"),
        ("(1", "1:3: expected `+` or `)`"),
        ("1 2", "1:3: expected `+` or the end"),
    ] {
        assert_eq!(evaluate(source).unwrap_err().to_string(), message);
    }
}

#[test]
fn nesting_is_limited() {
    for (before, after) in [("(1+", ")"), ("1+let x=1 in ", ""), ("let x=1+", " in x")] {
        let nested = |depth| evaluate(&format!("{}1{}", before.repeat(depth), after.repeat(depth)));
        assert!(nested(parser::MAX_DEPTH).is_ok());
        assert!(nested(parser::MAX_DEPTH + 1).unwrap_err().to_string().contains("levels of nesting"));
    }
    let bindings = "x=1,".repeat(50_000);
    assert!(evaluate(&format!("let {bindings}x=1 in x")).unwrap_err().to_string().contains("levels of nesting"));
}
