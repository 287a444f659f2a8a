//! Random languages and templates, against the engine.

use fastrand::Rng;
use proc_macro2::TokenStream;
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

/// `A`, `Atom`, and the language `whole`, unless that has an error.
fn matchers(whole: TokenStream) -> Option<Vec<Matcher>> {
    let mut errors = Errors::default();
    let items = quote!(struct A = "(%a%)"; struct Atom = "(%[ab]%)"; #whole);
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
        let Some(call) = matchers(quote!(struct Whole = #pattern;)) else { continue };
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

/// Members of a list in the `sexp` dialect, each with members of a template that may match them.
const FORMS: &[(&str, &[&str])] = &[
    ("a", &["a", "b", "%x"]),
    ("%{A}", &["%x", "a", "b", "%*x"]),
    ("%{Atom}", &["%x", "b", ""]),
    ("%_(?!(?&A))", &["%x", "a", "b"]),
    ("%*{A}", &["%*x", "", "%x %*x", "%*(%x a%)", "%*(%x %*x b%)", "%*x %*x"]),
    ("%*{Atom}", &["%*x", "b %*x %x", "%*((%x)%)"]),
    ("%*(%{A} %{Atom}%)", &["%*(%x %x%)", "%*x", "%*(%x%)", "%*(%x b a %x%)", "a %*(%x %x%) b"]),
    ("%*([%{A} %*{Atom}]%)", &["%*((%x %*x)%)", "%*([%*x %x]%)", "(a) %*((%x b)%)"]),
    ("'%{A}", &["'%x", "`%x"]),
];

#[test]
fn the_proof_of_an_s_expression_holds_for_lists_of_every_length() {
    let mut random = Rng::with_seed(1);
    let mut proofs = 0;
    for _ in 0..1500 {
        let parts: Vec<_> = (0..random.usize(1..4)).map(|_| random.choice(FORMS).unwrap()).collect();
        let pattern = format!("({})", parts.iter().map(|(pattern, _)| *pattern).collect::<Vec<_>>().join(" "));
        let members: Vec<_> = parts.iter().map(|(_, templates)| *random.choice(*templates).unwrap()).collect();
        let form = Template::parse(&format!("({})", members.join(" ")), Notation::Sexp).unwrap();
        let call = matchers(quote!(#[language(sexp)] struct Whole = code #pattern;)).unwrap();
        let languages: Vec<_> = call.iter().collect();
        let shape = Shape::for_proof(&form).unwrap();
        let Some(proof) = Fitter::new(Goal::Proof, &shape, &call, &languages).whole(languages[2]) else { continue };
        proofs += 1;
        let linked = Linked::new(&call, &call);
        let whole = linked.lhs(languages[2], None);
        for length in 0..4 {
            let mut holes = proof.projection().into_iter().zip(form.shapes_around());
            let filled = form.fill(|_, reference| {
                let ((_, demand), shapes) = holes.next().unwrap();
                // The first language has only the first atom, and the second has two.
                let mut member = || Member::Tree(ATOMS[random.usize(..=proven_language(demand))].parse().unwrap());
                match (&reference.separator, shapes.is_empty()) {
                    (None, true) => Value::One(member()),
                    _ => Value::List((0..length).map(|_| member()).collect()),
                }
            });
            assert!(holes.next().is_none());
            let tree = filled.unwrap().into_tree();
            let matches = Cache::unlimited(tree.node()).test(&whole.program, whole.routine, tree.node()).unwrap();
            assert!(matches, "`{pattern}` is proven for `{}`, and refuses `{}`", form.source, tree.text());
        }
    }
    assert!(proofs > 300, "only {proofs} templates were proven");
}
