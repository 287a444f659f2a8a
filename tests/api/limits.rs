//! Each stated limit, just inside and just past it.

use treeregex::automata::{Obstacle, TreeLanguage};
use treeregex::{
    BuildError, Builder, MAX_SIZE, MatchErrorKind, PassErrorKind, Pattern, PatternErrorKind, ReadErrorKind, Template,
    Tree, replace_all, tree,
};

use crate::read;

fn refusal(pattern: &str) -> Option<PatternErrorKind> {
    Pattern::new(pattern).err().map(|error| error.kind())
}

const TOO_LARGE: Option<PatternErrorKind> = Some(PatternErrorKind::TooLarge);

#[test]
fn brackets_nest_64_deep() {
    let nested = |depth: usize| "(%".repeat(depth) + &"%)".repeat(depth);
    assert!(Pattern::new(&nested(64)).unwrap().is_match(&read(&nested(64))));
    assert_eq!(refusal(&nested(65)), TOO_LARGE);
    for opener in ["(*", "(?:", "((", "(?=", "("] {
        assert_eq!(refusal(&opener.repeat(20_000)), TOO_LARGE, "{opener}");
    }
    assert!(refusal(&format!("(%{}a{}%)", "[".repeat(20_000), "]".repeat(20_000))).is_some());
    let any = Pattern::new("@").unwrap();
    assert!(Template::new(&any, &nested(64)).is_ok());
    assert_eq!(Template::new(&any, &nested(65)).err().map(|error| error.kind()), TOO_LARGE);
}

#[test]
fn counts_captures_and_size_are_bounded() {
    assert!(Pattern::new("(%a{1000}%)").unwrap().is_match(&read(&format!("(%{}%)", "a".repeat(1000)))));
    assert_eq!(refusal("(%a{1001}%)"), TOO_LARGE);
    assert_eq!(refusal("(%a{99999999999999999999999}%)"), TOO_LARGE);
    assert_eq!(refusal("(%(?:(?:a{1000}){1000}){1000}%)"), TOO_LARGE);
    assert_eq!(refusal(&format!("(%{}%)", "@".repeat(1000))), None);
    assert_eq!(refusal(&format!("(%{}%)", "@".repeat(1001))), TOO_LARGE);
    assert_eq!(refusal(&format!("(%{}%)", "a".repeat(100_000))), TOO_LARGE);
}

#[test]
fn text_past_the_largest_tree_is_refused() {
    // Zeroed pages are not touched until they are written, so this takes no memory.
    let text = String::from_utf8(vec![0; MAX_SIZE]).unwrap();
    assert_eq!(text.parse::<Tree>().unwrap_err().kind(), ReadErrorKind::TooLarge);
    let mut builder = Builder::new();
    builder.open(None).text(&text).close();
    assert_eq!(builder.finish().unwrap_err(), BuildError::TooLarge);
}

#[test]
fn doubling_by_sharing_is_refused() {
    let chain = read(&("(%".repeat(100) + &"%)".repeat(100)));
    assert_eq!(*replace_all!(&chain, "(%@x%)" => "(%$x$x%)").unwrap_err().kind(), PassErrorKind::TooLarge);
    let doubled = (0..100).fold(chain, |half, _| tree!("(%$half$half%)"));
    assert_eq!(doubled.compact().err(), Some(BuildError::TooLarge));
}

#[test]
fn repeated_names_stop_at_the_work_limit() {
    let pattern = Pattern::new(r"(%(?<a>.*)(?<b>.*)(?<c>.*)(?<d>.*),(?<a>.*)(?<b>.*)(?<c>.*)(?<d>.*)%)").unwrap();
    let tree = read(&format!("(%{0},{0}b%)", "a".repeat(3000)));
    assert_eq!(*pattern.try_matches(&tree).unwrap_err().kind(), MatchErrorKind::WorkLimit);
}

/// Plain backtracking would not end on these.
#[test]
fn ambiguous_patterns_finish() {
    let text = read(&format!("(%{}%)", "a".repeat(50_000)));
    assert!(!Pattern::new("(%(?:a|aa)*b%)").unwrap().is_match(&text));
    let chain = read(&("(%b".repeat(20_000) + &"%)".repeat(20_000)));
    assert_eq!(Pattern::new("(*.(*.(*.(*[a]*)*)*)*)").unwrap().find_iter(&chain).count(), 0);
}

#[test]
#[ignore = "it takes a gigabyte, and a minute in a debug build"]
fn an_analysis_in_a_program_stops_at_its_limit() {
    assert_eq!(hard_language().example().unwrap_err().obstacle(), Obstacle::WorkLimit);
}

fn language(pattern: &str) -> TreeLanguage {
    TreeLanguage::from(&Pattern::new(pattern).unwrap())
}

/// It is empty, and its automaton has 2⁴⁰ states.
fn hard_language() -> TreeLanguage {
    language("(%.*a.{40}%)").symmetric_difference(&language("(%.*a.{39}.%)"))
}

#[test]
fn an_analysis_stops_at_its_limits() {
    assert_eq!(hard_language().__example(1_000_000).unwrap_err().obstacle(), Obstacle::WorkLimit);
    let letters = |count| language(&format!("(%{}%)", ('一'..).take(count).collect::<String>())).example();
    assert!(letters(255).is_ok_and(|example| example.is_some()));
    assert_eq!(letters(256).unwrap_err().obstacle(), Obstacle::WorkLimit);
}

#[test]
fn a_rule_that_feeds_itself_stops_at_the_budget() {
    treeregex::treeregex! { pass Grow { pre "(%a%)" => "(%(%a%)%)" } }
    assert!(matches!(Grow.run(treeregex::tree!("(%a%)")).unwrap_err().kind(), treeregex::PassErrorKind::Budget));
}

#[test]
#[ignore = "takes 3,000 walks of a deep tree"]
fn a_deep_tree_can_take_a_round_for_each_level() {
    treeregex::treeregex! { pass Sink { post "(%d(%s@a%)%)" => "(%s(%d$a%)%)" } }
    let deep = crate::read(&format!("(%d{}(%z%){}%)", "(%s".repeat(3000), "%)".repeat(3000)));
    assert_eq!(Sink.until_stable().run(deep).unwrap().text(), "s".repeat(3000) + "dz");
}

#[test]
fn a_large_example_is_not_inferred_from() {
    let large: treeregex::Tree = format!("(%{}%)", "(%a%)".repeat(1000)).parse().unwrap();
    assert!(Pattern::builder().infer([&large, &large]).is_err());
}

#[test]
fn a_long_trace_is_cut() {
    let text = "a".repeat(10 * treeregex::stepper::MAX_STEPS);
    let trace = Pattern::new("(%.*b%)").unwrap().trace(&treeregex::tree!("(%$text%)"));
    assert!(trace.is_cut() && trace.attempts().flatten().count() < treeregex::stepper::MAX_STEPS + 10);
}
