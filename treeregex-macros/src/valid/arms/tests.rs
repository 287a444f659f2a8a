//! Random languages and matches: leaving plain variants out of the solver changes no finding.

use fastrand::Rng;
use quote::quote;
use treeregex_syntax::{CaptureType, Mode, Notation, Pattern};

use super::descent::Functions;
use super::plain::Plain;
use super::typed::{Findings, Flow, Reach, follow, with_plain_variants};
use crate::errors::Errors;
use crate::input;
use crate::valid::matcher::{self, Matcher};

/// The items of variants, with `_` for each child.
const ROWS: &[&str] = &[
    "a",
    "b",
    "[ab]+",
    "0",
    "a_",
    "ab_",
    "_a",
    "_a_",
    "_b_",
    "[ab]_",
    "c(?:_,)*",
    "c_(?:,_)*d",
    "d(?:_)?",
    "d(?:_)*(?:_)*",
    "e(?:_|,)_",
    "f___",
    "(?:g|hh)_",
];
const CHILDREN: &[&str] = &["(?&L)", "(?&L)", "(?&L)", "(?&Name)", "(?&Other)", "(?:@)", "(%a(?&L)%)"];
/// What a special arm can ask of a child.
const TESTS: &[&str] = &["(%0%)", "(?&Name)", "(?&Other)", "(?&L)", "(%a@%)", "(%_a_%)", r"(%\k{k}b%)"];

/// The tree of `row`, with what `child` gives for each `_`.
fn filled(row: &str, mut child: impl FnMut() -> String) -> String {
    let items: String = row.chars().map(|c| if c == '_' { child() } else { c.into() }).collect();
    format!("(%{items}%)")
}

/// `L`, and the two languages that it may refer to.
fn languages(rows: &[&str], rng: &mut Rng) -> Vec<Matcher> {
    let mut tree = |row: &str| filled(row, || rng.choice(CHILDREN).unwrap().to_string());
    let patterns: Vec<_> = rows.iter().map(|row| tree(row)).collect();
    let other = [tree("z_"), tree("a_"), tree("_b_"), "(?&L)".into()];
    let other = rng.choice(&other).unwrap();
    let names = (0..rows.len()).map(|index| quote::format_ident!("V{index}"));
    let tokens = quote! {
        enum L { #(#names = #patterns,)* Zero = "(%0%)" }
        struct Name = "(%[x-z]+%)";
        enum Other { Leaf = "(%1%)", Inner = #other }
    };
    let mut errors = Errors::default();
    let declared = input::items(tokens, &mut errors).into_iter().map(|item| match item {
        input::Item::Matcher(matcher) => matcher,
        _ => unreachable!("they are matchers"),
    });
    let call = matcher::all(&declared.collect::<Vec<_>>(), &[], &mut errors);
    assert!(call.iter().all(Matcher::is_settled), "{}", quote!(#errors));
    call
}

fn arm<'c>(source: &str, is_total: bool, descents: Vec<Functions<'c>>) -> Flow<'c> {
    let pattern = Pattern::parse(source, Notation::Tree, Mode::Exact, &Default::default()).unwrap();
    let slots = (0..pattern.captures.len()).filter(|&slot| pattern.captures[slot].holds == CaptureType::Tree);
    Flow { slots: slots.collect(), pattern: Some(pattern.tree), is_total, descents }
}

fn arms<'c>(rows: &[&str], call: &'c [Matcher], rng: &mut Rng) -> (Vec<String>, Vec<Flow<'c>>) {
    let mut sources = Vec::new();
    for row in rows.iter().chain(&["0"]) {
        let mut names = (0..).map(|count| format!("(?:@x{count})"));
        if rng.u8(..8) == 0 {
            sources.push(filled(row, || {
                if rng.bool() { names.next().unwrap() } else { rng.choice(TESTS).unwrap().replace('_', "(?:@)") }
            }));
        }
        for _ in 0..[1, 1, 1, 1, 1, 1, 1, 0, 0, 2][rng.usize(..10)] {
            sources.push(filled(row, || names.next().unwrap()));
        }
    }
    if rng.u8(..4) == 0 {
        sources.insert(rng.usize(..=sources.len()), rng.choice(["@", "(?&Other)", "(?&Name)"]).unwrap().into());
    }
    let mut arms: Vec<_> = sources.iter().map(|source| arm(source, rng.u8(..8) > 0, Vec::new())).collect();
    if rng.bool() {
        arms.push(arm("@", true, vec![Functions { languages: vec![(&call[0], &call[0])], call }]));
    }
    (sources, arms)
}

/// All that the code of a match depends on.
fn summary(findings: &[Findings]) -> Vec<String> {
    let of_arm = |Findings { reach, languages, plans }: &Findings| {
        let plans = plans.iter().map(|plan| {
            let plan = plan.as_ref().ok()?;
            Some((plan.otherwise, plan.tested.iter().map(|case| &case.marked).collect::<Vec<_>>()))
        });
        format!("{} {languages:?} {:?}", *reach == Reach::Reached, plans.collect::<Vec<_>>())
    };
    findings.iter().map(of_arm).collect()
}

#[test]
fn the_solver_finds_the_same_in_the_whole_language() {
    let mut compared = 0;
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(2..6);
        let rows = rng.choose_multiple(ROWS.iter().copied(), count);
        let call = languages(&rows, rng);
        let candidates: Vec<_> = call.iter().collect();
        let (sources, arms) = arms(&rows, &call, rng);
        let Some(quick) = with_plain_variants(&arms, &candidates, &call[0], &call).unwrap() else { continue };
        let (whole, missing) = follow(&arms, &Plain::default(), &candidates, &call[0], &call).unwrap();
        let variants: Vec<_> =
            call.iter().flat_map(|matcher| &matcher.variants).map(|variant| variant.literal.value()).collect();
        assert!(missing.is_none(), "seed {seed}: {sources:?} on {variants:?}");
        assert_eq!(summary(&quick), summary(&whole), "seed {seed}: {sources:?} on {variants:?}");
        compared += 1;
    }
    println!("{compared} matches compared");
    assert!(compared > 100, "{compared}");
}
