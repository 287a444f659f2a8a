//! Small random languages and rules.

use fastrand::Rng;
use renamed::Pattern;

pub use crate::small_trees::TREES;

fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.usize(..options.len())]
}

/// The patterns of a recursive language.
pub fn variants(rng: &mut Rng) -> Vec<String> {
    const LEAVES: [&str; 5] = ["(%a%)", "(%[ab]%)", "(%[ab1]*%)", "(%%)", r"(%\d+%)"];
    const INNER: [&str; 8] = [
        "(%a(?&L)%)",
        "(%b(?&L)%)",
        "(%[ab]?(?&L)%)",
        "(%(?&L)(?&L)%)",
        "(%(?&L)a(?&L)%)",
        "(%(?:(?&L))*%)",
        "(%(?:[ab1]|(?&L))*%)",
        "(%a(?!(%a@%))(?&L)%)",
    ];
    let inner: Vec<_> = (0..rng.usize(1..=3)).map(|_| pick(rng, &INNER)).collect();
    [pick(rng, &LEAVES)].into_iter().chain(inner).map(String::from).collect()
}

pub fn language(variants: &[String]) -> Pattern {
    variants.iter().fold(Pattern::builder(), |builder, variant| builder.define("L", variant)).build("(?&L)").unwrap()
}

/// A pattern, a template and perhaps a guard. The template calls one of `states` on most of its trees.
pub fn rule(rng: &mut Rng, states: &[&str]) -> (Pattern, String, Option<&'static str>) {
    const PATTERNS: [&str; 16] = [
        "(%a%)",
        "(%(?<t>[ab])%)",
        r"(%(?<n>1+)%)",
        "(%a@x%)",
        "(%b@x%)",
        "(%(?<t>[ab]*)@x%)",
        "(%@x@y%)",
        "(%@x(?<t>a?)@y%)",
        "(%a(%a@x%)%)",
        "(%[ab](%@x@y%)%)",
        "(%(?:@xs)*%)",
        "(%@x(?:@xs)*%)",
        r"(%(?<t>[ab]*)(?<s>\_*)%)",
        r"(%a(?<s>\_*?)a?%)",
        "(%(?=(%a%))@x@y?%)",
        "(%(?<c>(*b@x*))%)",
    ];
    let pattern = Pattern::new(pick(rng, &PATTERNS[..PATTERNS.len() - usize::from(!states.is_empty())])).unwrap();
    let names: Vec<_> = pattern.capture_names().flatten().collect();
    let template = match rng.u8(..8) {
        0 => String::new(),
        1 | 2 => piece(rng, &names, states, 0),
        3 => row(rng, &names, states, 1),
        _ => format!("(%{}%)", row(rng, &names, states, 1)),
    };
    let guard = names.iter().find_map(|name| match *name {
        "n" => Some(pick(rng, &["n < 11", "n % 3 == 2", "n != 1 && n <= 111"])),
        "t" if rng.bool() => Some(pick(rng, &["t == \"a\"", "t != \"\" && t != \"b\""])),
        _ => None,
    });
    (pattern, template, guard)
}

fn row(rng: &mut Rng, names: &[&str], states: &[&str], depth: u32) -> String {
    (0..rng.usize(1..=2)).map(|_| piece(rng, names, states, depth)).collect()
}

fn piece(rng: &mut Rng, names: &[&str], states: &[&str], depth: u32) -> String {
    match rng.u8(..8) {
        0 if depth > 0 => format!("(%{}%)", row(rng, names, states, depth - 1)),
        2.. if !names.is_empty() => {
            let name = pick(rng, names);
            let separator = if name == "xs" && rng.u8(..4) == 0 { "|a" } else { "" };
            match name {
                "c" => format!("${{c}}{}", pick(rng, &["${x}", "(%a${x}%)", "(%b%)"])),
                "x" | "y" | "xs" | "s" if !states.is_empty() && rng.u8(..4) > 0 => {
                    format!("${{{}({name}){separator}}}", pick(rng, states))
                }
                _ => format!("${{{name}{separator}}}"),
            }
        }
        _ => pick(rng, &["a", "b", "1", "(%a%)"]).into(),
    }
}

/// The one capture that a guard of [`rule`] tests, which is its first word.
pub fn guarded_capture(guard: &str) -> &str {
    guard.split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty()).expect("a guard names a capture")
}

/// What the guards of [`rule`] mean, written apart from the code that reads them.
pub fn holds(guard: &str, text: &str) -> bool {
    let n = || text.parse::<i128>().unwrap();
    match guard {
        "n < 11" => n() < 11,
        "n % 3 == 2" => n() % 3 == 2,
        "n != 1 && n <= 111" => n() != 1 && n() <= 111,
        "t == \"a\"" => text == "a",
        "t != \"\" && t != \"b\"" => !text.is_empty() && text != "b",
        _ => panic!("the guard `{guard}` has no meaning here yet"),
    }
}
