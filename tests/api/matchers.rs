//! Fields, conversions and searches.

use std::str::FromStr;

use treeregex::{
    Fragment, MatchErrorKind, Matcher, Node, PassErrorKind, Pattern, PatternErrorKind, Tree, tree, treeregex,
};

use crate::read;

/// Its error has no `Display`.
#[derive(Debug, PartialEq)]
struct Even(u8);

impl FromStr for Even {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        text.parse().ok().filter(|number| number % 2 == 0).map(Even).ok_or(())
    }
}

treeregex! {
    #[derive(Debug, PartialEq)]
    struct Byte { value: u8 } = r"(%(?<value>\d+)%)";
    #[derive(Debug)]
    struct Name = r"(%(?<name>[a-z]+)%)";
    #[derive(Debug)]
    struct Call { callee: Name<'_>, args: Vec<Byte>, scale: Option<f32> } =
        r"(%@callee((?:@args,?)*)(?:\*(?<scale>[\d.]+))?%)";
    struct Owned { head: Tree, rest: Fragment, tag: String } = r"(%(?<tag>\w)@head(?<rest>\_*)%)";
    struct Pair(Even, _) = r"(%((\d)),@%)";
    struct Empty = "(%%)";
    #[derive(Debug, PartialEq)]
    enum Token {
        Small { value: u8 } = r"(%(?<value>\d+)%)",
        Word(String) = r"(%((\w+))%)",
        Nothing = "(%%)",
        Quoted = r"(%\k{string}(?<text>.*)%)",
        Other = "@",
    }
}

#[test]
fn listed_fields_are_converted() {
    let tree = read("(%(%max%)((%1%),(%2%))*0.5%)");
    let Call { callee, args, scale } = Call::matches(&tree).unwrap();
    assert_eq!((callee.name, args, scale), ("max", vec![Byte { value: 1 }, Byte { value: 2 }], Some(0.5)));
    let tree = read("(%(%f%)()%)");
    assert!(matches!(Call::matches(&tree), Some(Call { args, scale: None, .. }) if args.is_empty()));
}

#[test]
fn a_matcher_without_borrowed_fields_outlives_its_tree() {
    let Owned { head, rest, tag } = Owned::matches(&read("(%x(%a%),(%b%)%)")).unwrap();
    assert_eq!(tree!("(%$rest$head$tag%)").to_string(), "(%,(%b%)(%a%)x%)");
}

#[test]
fn numbered_captures_give_a_tuple_and_none_a_unit() {
    let tree = read("(%2,(%%)%)");
    let Pair(number, node) = Pair::matches(&tree).unwrap();
    assert_eq!(number, Even(2));
    assert!(matches!(Empty::matches(node), Some(Empty)));
    let error = Pair::try_matches(&read("(%3,(%%)%)")).err().unwrap();
    assert_eq!(error.to_string(), "1:1: field `0` of `Pair`: cannot convert `3`");
}

#[test]
fn an_enum_gives_the_first_variant_that_matches() {
    let tree = read(r"(%(%7%)(%7a%)(%%)(%\k{string}a b%)%)");
    let tokens: Vec<_> = Token::find_iter(&tree).map(|(_, token)| token).collect();
    let expected = [Token::Small { value: 7 }, Token::Word("7a".into()), Token::Nothing, Token::Quoted { text: "a b" }];
    assert_eq!((&tokens[0], &tokens[1..]), (&Token::Other(tree.node()), &expected[..]));
}

#[test]
fn conversion_has_no_part_in_matching() {
    let large = read("(%300%)");
    assert!(Token::is_match(&large) && Byte::check(&large).is_ok());
    assert_eq!(Token::matches(&large), None);
    let error = Token::try_matches(&large).unwrap_err();
    assert!(matches!(error.kind(), MatchErrorKind::Conversion { matcher: "Token::Small", field: "value", .. }));
}

#[test]
fn a_failed_conversion_is_left_out_or_reported() {
    let tree = read("(%(%300%)\n(%3%)%)");
    assert_eq!(Byte::find(&tree).unwrap().1.value, 3);
    assert!(Byte::try_find(&tree).is_err());
    assert!(Byte::try_find_iter(&tree).map(|found| found.is_ok()).eq([false, true]));
    let error = Byte::replace_all(&tree, |_| "").unwrap_err();
    assert!(matches!(error.kind(), PassErrorKind::Match(_)));
    assert_eq!(
        error.to_string(),
        "1:3: field `value` of `Byte`: cannot convert `300`: number too large to fit in target type (in rule `Byte`)"
    );
    let error = Call::try_matches(&read("(%(%f%)((%x%))%)")).unwrap_err();
    assert_eq!(error.to_string(), "1:9: field `args` of `Call`: `Byte` does not match `(%x%)`");
}

#[test]
fn a_search_can_pass_over_nested_matches() {
    treeregex! { struct Negated = "(%-@%)"; }
    fn outermost<M: Matcher>(node: Node<'_>) -> Vec<String> {
        let (mut matches, mut texts) = (M::find_iter(node), Vec::new());
        while let Some((node, _)) = matches.next() {
            texts.push(node.text().into_owned());
            matches.skip_subtree();
        }
        texts
    }
    assert_eq!(outermost::<Negated>(read("(%(%-(%-(%a%)%)%)(%-(%b%)%)%)").node()), ["--a", "-b"]);
}

/// A large tree is searched by looking for the pattern's literal first.
#[test]
fn a_search_by_literal_misses_nothing() {
    treeregex! { struct Arrow = r"(%.?=>.?%)"; }
    let filler = "(%=(%>%)%)".repeat(50);
    let part = read(&format!("(%{filler}(%=>%)(%=%)>(%(%a=>b%)%){filler}(%==>%)%)"));
    for (tree, copies) in [(part.clone(), 1), (tree!("(%$part(%$part%)%)"), 2)] {
        let found: Vec<_> = Arrow::find_iter(&tree).map(|(node, _)| node.text()).collect();
        assert_eq!(found, ["=>", "a=>b", "==>"].repeat(copies));
    }
}

#[test]
fn run_time_patterns_refer_to_definitions_and_matchers() {
    let builder = Pattern::builder().matcher::<Byte>().define("List", "(%(?:(?&Byte)|(?&List))*%)");
    let pattern = builder.build("(%=(?&List)%)").unwrap();
    assert!(pattern.is_match(&read("(%=(%(%1%)(%(%2%)%)%)%)")) && !pattern.is_match(&read("(%=(%(%x%)%)%)")));
    assert_eq!(builder.build("(?&Lst)").unwrap_err().kind(), PatternErrorKind::UnknownName);
    assert_eq!(builder.define("A", "(?&A)").build("(?&A)").unwrap_err().kind(), PatternErrorKind::LeftRecursion);
}

#[test]
fn a_comment_in_a_tree_without_layout_counts_for_a_repeated_name() {
    treeregex! { struct Twice = "(?L)(%@x,@x%)"; }
    assert!(Twice::is_match(&tree!(r"(%(%a(%\k{comment}b%)%),(%a%)%)")));
    assert!(!Twice::is_match(&tree!(r"(%(%\k{text!}a(%\k{comment}b%)%),(%\k{text!}a%)%)")));
}

#[test]
fn any_items_before_the_last_text_are_all_that_is_left() {
    treeregex! { struct Call = r"(%f((?<arguments>\_*)é)%)"; }
    let arguments = |tree: &str| Call::matches(&read(tree)).map(|call| call.arguments.to_string());
    assert_eq!(arguments("(%f(é)%)").as_deref(), Some(""));
    assert_eq!(arguments("(%f(é)(%é)%),é)é)%)").as_deref(), Some("é)(%é)%),é)"));
    for other in ["(%f((%é)%)%)", "(%f(é)(%%)%)", "(%f(é(%%))%)", "(%f()%)"] {
        assert_eq!(arguments(other), None, "{other}");
    }
}

#[test]
fn a_group_can_be_named_with_a_p() {
    treeregex! { struct Let { value: u8 } = r"(%(?P<name>\w+)=(?P<value>\d)%)"; }
    let tree = read("(%x=1%)");
    let Let { name, value } = Let::matches(&tree).unwrap();
    assert_eq!((name, value), ("x", 1));
    assert_eq!(Pattern::new("(%(?P<1>a)%)").unwrap_err().kind(), PatternErrorKind::BadName);
}
