//! Code patterns in matchers and passes, on trees of any origin. The conformance crate has their rules.

use treeregex::languages::Language;
use treeregex::{Pattern, PatternErrorKind, Template, replace_all, tree, treeregex};

use crate::read;

treeregex! {
    struct Number { value: u8 } = r"(%(?<value>\d+)%)";
    struct Repeat { times: Number } = code "repeat(%times, %*rest)";

    enum Sum {
        Zero = code "0",
        Add = code "%left(?&Sum) + %right(?&Number)",
    }
}

#[test]
fn variables_are_typed_fields() {
    let source = Language::javascript().parse("repeat(3, a, b)").unwrap();
    let (_, Repeat { times, rest }) = Repeat::find(source.tree()).unwrap();
    assert_eq!((times.value, rest.trees().count(), rest.place().unwrap().range()), (3, 2, 10..14));
}

#[test]
fn a_deep_tree_made_by_hand_is_matched() {
    let depth = 50_000;
    let tree = read(&format!("{}(%0%){}", "(%".repeat(depth), "+(%1%)%)".repeat(depth)));
    assert!(Sum::is_match(&tree));
    // Neither may go down the whole left edge again from each tree.
    assert_eq!(Pattern::code("%a + 2").unwrap().find_iter(&tree).count(), 0);
    assert_eq!(Pattern::code("0 + %a").unwrap().find_iter(&tree).count(), 1);
}

#[test]
fn many_lists_in_a_long_call_finish() {
    let source = Language::javascript().parse(&format!("f({})", "1,".repeat(5000))).unwrap();
    assert!(Pattern::code("f(%*a, %*b, %*c, 1, %*d, %_(?!@))").unwrap().find(source.tree()).is_none());
}

#[test]
fn a_code_template_gives_one_tree_with_the_captures_as_children() {
    let swapped =
        replace_all!(&read("(%f((%a%), (%b%))%)"), code "f(%x, %*rest)" => code "g(%*rest, %x) %% 2").unwrap();
    assert_eq!(swapped.to_string(), r"(%\k{unparsed}g((%b%), (%a%)) % 2%)");
    let (name, none) = ("%)", Vec::<u8>::new());
    assert_eq!(tree!(code "%name(%*none, 1)").text(), "%)(1)");
}

#[test]
fn a_template_in_the_wrong_notation_is_refused() {
    let pattern = Pattern::code("f(%x)").unwrap();
    assert_eq!(Template::new(&pattern, "-%x").unwrap_err().kind(), PatternErrorKind::BadReference);
    assert!(Template::new(&pattern, "(%x $x%)").is_ok());
}

#[test]
fn deep_source_is_rewritten() {
    let depth = 20_000;
    let source = Language::javascript().parse(&format!("{}x{}", "neg(".repeat(depth), ")".repeat(depth))).unwrap();
    let tree = replace_all!(source.tree(), code "neg(%x)" => code "1 - %x").unwrap();
    let expected = format!("{}1 - x{}", "1 - (".repeat(depth - 1), ")".repeat(depth - 1));
    assert!(source.rewritten(&tree).unwrap().text() == expected);
}

#[test]
fn a_word_after_an_escape_or_a_number_is_not_ruled_out_before_parsing() {
    let language = treeregex::languages::Language::javascript();
    let pattern = |code| treeregex::Pattern::builder().language(&language).build_code(code).unwrap();
    for (code, input) in [("su", r#"y "\dsu"#), ("%a in %b", "0xfin x")] {
        assert!(pattern(code).find(language.parse(input).unwrap().tree()).is_some(), "{input}");
        assert!(pattern(code).may_occur_in(input), "{input}");
    }
    assert!(!pattern("su").may_occur_in("tiramisu"));
}

#[test]
fn slips_that_would_match_or_write_something_else_are_refused() {
    use treeregex::{Pattern, PatternErrorKind, Template};
    let call = Pattern::code("f(%x)").unwrap();
    assert_eq!(Template::code(&call, "g($x)").unwrap_err().kind(), PatternErrorKind::BadReference);
    assert!(Template::code(&call, "$x.g(%x)").is_ok() && Template::code(&call, "$y.g()").is_ok());
    assert_eq!(Pattern::new("(%@a + 1%)").unwrap_err().kind(), PatternErrorKind::MeantAsText);
    assert!(Pattern::new("(%@a +1%)").is_ok());
}

#[test]
fn a_deletion_that_breaks_the_syntax_is_quoted() {
    treeregex! { #[language(javascript)] pass Delete { post code "foo" => code "" } }
    let cases =
        [("x = foo", "x ="), ("x =   foo\n", "x ="), ("x =  foo;é", "x =;é"), ("if (a) {\n  x =    foo;\n}\n", "x =;")];
    for (text, quote) in cases {
        let source = Language::javascript().parse(text).unwrap();
        let error = source.rewritten(&Delete.run(source.tree()).unwrap()).err().unwrap();
        assert!(error.to_string().ends_with(&format!("syntax error in `{quote}`")), "{error}");
    }
}

#[test]
fn a_statement_keeps_one_semicolon_when_an_empty_tree_ends_it() {
    for statement in [read("(%a;(%%)%)"), tree!("(%(%a;%)(%(%%)%)%)")] {
        assert_eq!(tree!(code "%statement; b").text(), "a; b");
    }
}
