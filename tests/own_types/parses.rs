//! `pest_tree`, against what `pest` itself says of each pair.

use pest::Parser;
use treeregex::pest_tree::{Role, to_tree, to_tree_with};
use treeregex::{BuildError, treeregex};

use crate::awkward_text;

#[derive(pest_derive::Parser)]
#[grammar_inline = r##"
    file = _{ SOI ~ call* ~ EOI }
    call = { name ~ "(" ~ arguments ~ ")" ~ (":" ~ type)? }
    arguments = { (value ~ ("," ~ value)*)? }
    value = _{ call | name | string }
    type = { name }
    name = @{ LETTER+ }
    string = @{ "<" ~ (!">" ~ ANY)* ~ ">" }
    WHITESPACE = { " " | NEWLINE }
    COMMENT = ${ "/*" ~ name? ~ "*/" }
"##]
struct Calls;

fn random_call(random: &mut fastrand::Rng, depth: usize) -> String {
    let layout = |random: &mut fastrand::Rng| ["", " ", "\r\n", "\n ", "/*é*/"][random.usize(..5)];
    let arguments = (0..random.usize(..3)).map(|_| match random.u8(..3) {
        0 if depth > 0 => random_call(random, depth - 1),
        1 => format!("{}π{}", layout(random), layout(random)),
        _ => format!("<{}>", awkward_text(random).replace('\r', "")),
    });
    let arguments = arguments.collect::<Vec<_>>().join(",");
    format!("{}f{}({arguments}){}", layout(random), layout(random), layout(random))
}

#[test]
fn each_pair_is_a_tree_with_its_rule_and_place() {
    for seed in 0..300 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let source: String = (0..random.usize(..3)).map(|_| random_call(random, 3)).collect();
        let pairs = Calls::parse(Rule::file, &source).unwrap();
        let tree = to_tree(pairs.clone()).unwrap();
        assert_eq!(tree.text(), source);

        let is_tree = |pair: &pest::iterators::Pair<'_, Rule>| {
            !matches!(pair.as_rule(), Rule::WHITESPACE | Rule::EOI) && pair.as_str() != "é"
        };
        let expected = pairs.flatten().filter(is_tree).map(|pair| {
            let kind = format!("{:?}", pair.as_rule()).to_lowercase();
            (kind, pair.as_str().to_owned(), pair.as_span().start(), pair.as_span().start_pos().line_col())
        });
        let found = tree.descendants().skip(1).map(|node| {
            let place = node.place().unwrap();
            assert_eq!(source[place.range()], node.text());
            (node.kind().unwrap().to_owned(), node.text().into(), place.range().start, (place.line(), place.column()))
        });
        assert_eq!(found.collect::<Vec<_>>(), expected.collect::<Vec<_>>(), "{source:?}");
    }
}

#[test]
fn code_patterns_pass_over_its_layout() {
    treeregex! { struct Twice = code "f(%x, %x)"; }

    let tree = to_tree(Calls::parse(Rule::file, "f(a, b) f (g(a), /*c*/\n g( a ))").unwrap()).unwrap();
    let found: Vec<_> = Twice::find_iter(&tree).map(|(_, twice)| twice.x.text()).collect();
    assert_eq!(found, ["g(a)"]);
}

#[test]
fn roles_shape_the_tree_and_no_input_is_lost() {
    let pairs = Calls::parse(Rule::call, "f(<a b>):t; the rest").unwrap();
    let tree = to_tree_with(pairs, |rule| match rule {
        Rule::string => Role::Verbatim,
        Rule::arguments | Rule::name => Role::Silent,
        other => Role::of(other),
    });
    assert_eq!(tree.unwrap().to_string(), r"(%(%\k{call}f((%\k{string!}<a b>%)):(%\k{type}t%)%); the rest%)");
}

#[test]
fn a_rule_that_cannot_be_a_kind_is_an_error() {
    let pairs = pest::state("x", |state| state.rule(Some(1), |state| state.match_string("x"))).unwrap();
    assert_eq!(to_tree(pairs), Err(BuildError::InvalidKind("Some(1)".into())));
}
