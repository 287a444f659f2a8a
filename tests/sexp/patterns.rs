use treeregex::{Pattern, PatternErrorKind, match_tree, treeregex};

use crate::read;

fn pattern(code: &str) -> Pattern {
    Pattern::builder().sexp().define("Int", r"(%\d+%)").build_code(code).unwrap()
}

/// Each pattern is run as compiled code and by the engine. `None` is no match.
macro_rules! cases {
    ($($code:literal, $source:literal => $expected:expr;)*) => {$({
        treeregex! { struct Int = r"(%\d+%)"; #[language(sexp)] struct Compiled = code $code; }
        let tree = read($source);
        let expected: Option<&str> = $expected;
        let texts = |captures: treeregex::Captures<'_>| {
            captures.iter().map(|capture| capture.unwrap().text()).collect::<Vec<_>>().join("|")
        };
        assert_eq!(pattern($code).matches(&tree).map(texts).as_deref(), expected, "{} on {}", $code, $source);
        assert_eq!(Compiled::is_match(&tree), expected.is_some(), "{} on {}", $code, $source);
    })*};
}

#[test]
fn a_pattern_matches_forms() {
    cases! {
        "(f %x)", "[ f ; why\n (g 1)]" => Some("(g 1)");
        "[f %x]", "(f #;a #|b|# c)" => Some("c");
        "(f %x)", "(f ; only a comment\n)" => None;
        "(f %x)", "(fx y)" => None;
        "(f %x)", "#(f y)" => None;
        "#(%*xs)", "#(1 2)" => Some("12");
        "()", "( ; nothing\n)" => Some("");
        "(f ; why\n #;g %_)", "(f 1)" => Some("");
        "(%*xs %last)", "(a b c)" => Some("ab|c");
        "(%*(%keys %{values: Int}%) end)", "(a 1 b 2 end)" => Some("ab|12");
        "(%*(%keys %{Int}%))", "(a 1 b)" => None;
        "(%*(a%))", "(a a)" => Some("");
        "(%*{ns: Int} %*rest)", "(1 2 a 3)" => Some("12|a3");
        "'%x", "' (a)" => Some("(a)");
        "'%x", "(quote a)" => None;
        "`(,%x ,@%y)", "`(,a ,@b)" => Some("a|b");
        "(\"%x a\" %%y % #\\))", "(\"%x a\" %y % #\\))" => Some("");
        "\"a b\"", "\"a  b\"" => None;
        r"(%x\k{string})", "(\"a\")" => Some("\"a\"");
        r"(%x\k{string})", "(a)" => None;
        r"(%*xs\k{string|character|quoted_symbol})", "(#rx\"\n\" #\\a |b| #{c}#)" => Some("#rx\"\n\"#\\a|b|#{c}#");
        "(%f(?!(%if%)) %x(?&Int))", "(g 1)" => Some("g|1");
        "(%f(?!(%if%)) %x)", "(if 1)" => None;
        "(= %x %x)", "(= (a  b) (a #|c|# b))" => Some("(a  b)");
        "(= %x %x)", "(= (a-b) (a - b))" => None;
        "(= %x %x)", "(= \"a b\" \"a  b\")" => None;
    }
}

#[test]
fn an_arm_without_a_language_converts_its_fields() {
    treeregex! { struct Int { value: i64 } = r"(%(?<value>\d+)%)"; }
    let sum = match_tree!(#[language(sexp)] &read("(+ 1 2 39)") {
        code "(+ %*terms)" { terms: Vec<Int> } => terms.iter().map(|term| term.value).sum(),
        _ => 0,
    });
    assert_eq!(sum, 42);
}

#[test]
fn a_refusal_points_at_its_cause() {
    use PatternErrorKind::*;
    let cases = [
        ("(f %x", Unclosed, "("),
        ("(f %x]", Unopened, "]"),
        ("f)", Unopened, ")"),
        ("(%*(%x))", Unopened, ")"),
        ("(f \"a)", Unclosed, "\""),
        ("(%my-name)", BadName, "%my-name"),
        ("(%{a b})", BadName, "%{a b}"),
        ("(%{Int)", BadName, "%{"),
        ("(%(a%))", BadGroup, "%("),
        ("(%*(%))", EmptyLoop, "%*(%)"),
        ("(%*(%*_%))", EmptyLoop, "%*(%*_%)"),
        ("(%*((%x %*ys)%))", BadRepetition, "%*ys"),
        ("(%*x %x)", RepeatedName, "%x"),
        ("('%*x)", NotOneTree, "'"),
        ("; a", NotOneTree, "; a"),
        ("(%{Unknown})", UnknownName, "%{Unknown}"),
    ];
    for (code, kind, culprit) in cases {
        let error = Pattern::builder().sexp().build_code(code).unwrap_err();
        assert_eq!((error.kind(), &code[error.span()]), (kind, culprit), "{error}");
    }
    for deep in ["(", "'", "#;", "%*("] {
        assert_eq!(Pattern::builder().sexp().build_code(&deep.repeat(1000)).unwrap_err().kind(), TooLarge);
    }
}
