//! Random languages and templates, against the engine.

use fastrand::Rng;
use quote::quote;
use treeregex_runtime::Tree;
use treeregex_runtime::support::Cache;
use treeregex_syntax::Notation;
use treeregex_syntax::template::{Member, Template, Value};

use super::fit::{Fitter, Goal};
use super::proven_language;
use super::shape::Shape;
use crate::errors::Errors;
use crate::input;
use crate::valid::linked::Linked;
use crate::valid::matcher::{self, Matcher};

const ATOMS: [&str; 4] = ["(%a%)", "(%b%)", r"(%\k{comment}a%)", r"(%\k{k}b%)"];

/// Parts of a pattern, each with parts of a template that may match it.
const PARTS: &[(&str, &[&str])] = &[
    ("a", &["a", " a", "b"]),
    (" ", &[" ", "", "  ", r" (%\k{comment}a%)"]),
    ("[ab]*", &["", "ab", "a b"]),
    (r"\s?", &["", " "]),
    (r"\b", &[""]),
    (".", &["a", "$x", "(%a%)"]),
    ("@", &["$x", "(%a%)", r"(%\k{comment}a%)"]),
    ("(?&A)", &["$x", " $x ", "(%a%)", r"(%\k{comment}a%)"]),
    ("(?&Atom)", &["$x", " $x", "(%b%)"]),
    ("(?:(?&A)|(?&Atom)b)", &["$x", "${x}b"]),
    ("(?&Atom){1,2}", &["$x", "$x $x", "$x$x$x"]),
    ("(?:,(?&A))*?", &["", ",$x", ", $x,$x"]),
    ("(?<same>(?&Atom))", &["$x", "(%a%)"]),
    ("(?<letter>[ab])", &["a", "b"]),
    ("(?!(?&A))", &[""]),
    ("(?=(?&A))", &[""]),
    ("(*a*)", &["$x", "(%$x%)"]),
    (r"(%\k{k}(?&Atom)%)", &[r"(%\k{k}$x%)", "(%$x%)"]),
    ("(% (?&A) b%)", &["(% $x b%)", r"(%\k{comment} $x b%)", r"(%\k{comment}$x  b%)"]),
];

/// `A`, `Atom`, and a language with the pattern, unless that has an error.
fn matchers(pattern: &str) -> Option<Vec<Matcher>> {
    let mut errors = Errors::default();
    let items = quote!(struct A = "(%a%)"; struct Atom = "(%[ab]%)"; struct Whole = #pattern;);
    let declared = input::items(items, &mut errors).into_iter().map(|item| match item {
        input::Item::Matcher(matcher) => matcher,
        _ => unreachable!("all items are structs"),
    });
    let matchers = matcher::all(&declared.collect::<Vec<_>>(), &[], &mut errors);
    (errors.count() == 0).then_some(matchers)
}

#[test]
fn a_proof_holds_for_all_values_and_a_template_that_can_match_is_not_refused() {
    let mut random = Rng::with_seed(1);
    let mut proofs = 0;
    for _ in 0..3000 {
        let parts: Vec<_> = (0..random.usize(1..5)).map(|_| random.choice(PARTS).unwrap()).collect();
        let mode = random.choice(["", "(?L)"]).unwrap();
        let pattern = format!("{mode}(%{}%)", parts.iter().map(|(pattern, _)| *pattern).collect::<String>());
        let items: String = parts.iter().map(|(_, templates)| *random.choice(*templates).unwrap()).collect();
        let template = format!("(%{}%)", items.replace("$x", "${x}"));
        let Some(call) = matchers(&pattern) else { continue };
        let languages: Vec<_> = call.iter().collect();
        let whole = languages[2];
        let linked = Linked::new(&call, &call);
        let is_in = |language: &Matcher, tree: &Tree| {
            let lhs = linked.lhs(language, None);
            Cache::unlimited(tree.node()).test(&lhs.program, lhs.routine, tree.node()).unwrap()
        };

        let form = Template::parse(&template, Notation::Tree).unwrap();
        let shape = Shape::of(&form);
        let is_possible = Fitter::new(Goal::Possible, &shape, &call, &languages).whole(whole).is_some();
        let proof = Fitter::new(Goal::Proof, &shape, &call, &languages).whole(whole);
        proofs += usize::from(proof.is_some());
        for _ in 0..8 {
            let mut values = Vec::new();
            let filled = form.fill(|_, _| {
                let value: Tree = random.choice(ATOMS).unwrap().parse().unwrap();
                values.push(value.clone());
                Value::One(Member::Tree(value))
            });
            let tree = filled.unwrap().into_tree();
            let is_proven = proof.as_ref().is_some_and(|way| {
                let wanted = way.projection().into_iter().map(|(_, demand)| languages[proven_language(demand)]);
                assert_eq!(wanted.len(), values.len());
                wanted.zip(&values).all(|(language, value)| is_in(language, value))
            });
            let matches = is_in(whole, &tree);
            assert!(matches || !is_proven, "`{pattern}` is proven for `{template}`, and refuses `{tree}`");
            assert!(is_possible || !matches, "`{pattern}` is refused for `{template}`, and matches `{tree}`");
        }
    }
    assert!(proofs > 300, "only {proofs} templates were proven");
}
