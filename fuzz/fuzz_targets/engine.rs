//! The engine against the naive matcher of the tests, on a random pattern and an edited sample of it.

#![no_main]

#[path = "../../tests/conformance/tests/conformance/naive.rs"]
mod naive;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/conformance/tests/conformance/random.rs"]
mod random;

extern crate treeregex as renamed;

use treeregex::{Capture, Fragment, Pattern};

const EDITS: [&str; 10] = ["", "a", "b", "é", " ", ",", "(%", "%)", "(%a%)", r"(%\k{comment}a%)"];

fn shown(capture: &Capture<'_>) -> Vec<String> {
    match capture {
        Capture::List(members) => members.iter().flat_map(shown).collect(),
        Capture::Tree(node) => vec![node.to_string()],
        Capture::Context(context) => vec![context.fill(treeregex::tree!("(%_%)")).to_string()],
        Capture::Slice(slice) => vec![slice.to_string()],
        text => vec![text.text().into()],
    }
}

libfuzzer_sys::fuzz_target!(|input: (u64, u16, Vec<(u8, u8)>)| {
    let (random, mut text) = (random::pattern(input.0), String::new());
    let Ok(pattern) = Pattern::builder().define("Nest", "(%(?:a|(?&Self))*%)").build(&random.to_string()) else {
        return;
    };
    random.root.sample(&mut fastrand::Rng::with_seed(input.1.into()), random.layout, &mut text);
    for &(at, edit) in input.2.iter().take(6) {
        // The naive matcher knows only these letters, so an edit must leave markers and kinds whole.
        let is_free = |&(at, c): &(usize, char)| "abé ,".contains(c) || text[at..].starts_with("%)");
        let places: Vec<_> = text.char_indices().filter(is_free).collect();
        let Some(&(at, c)) = places.get(usize::from(at) % places.len().max(1)) else { return };
        let removed = if edit >= 128 && c != '%' { c.len_utf8() } else { 0 };
        text.replace_range(at..at + removed, EDITS[usize::from(edit) % EDITS.len()]);
    }
    let Ok(tree) = text.parse().map(Fragment::into_tree) else { return };
    // The naive matcher takes exponential time.
    if tree.text().chars().count() + tree.descendants().count() > 20 || tree.text().matches(' ').count() > 5 {
        return;
    }
    for node in tree.descendants() {
        let actual = pattern
            .matches(node)
            .map(|all| all.iter().map(|own| own.map(shown).unwrap_or_default()).collect::<Vec<_>>());
        let expected = naive::matches(&random, node).map(|log| {
            let values = |name| log.iter().filter(|own| Some(&*own.0) == name).map(|own| own.1.clone()).collect();
            pattern.capture_names().map(values).collect::<Vec<Vec<_>>>()
        });
        assert_eq!(actual, expected, "{pattern} on {node}");
    }
});
