//! Source text to trees.

use treeregex::languages::Language;
use treeregex::treeregex;

fn javascript(text: &str) -> String {
    Language::javascript().parse(text).unwrap().tree().to_string()
}

#[test]
fn named_nodes_are_trees_and_the_rest_is_text() {
    assert_eq!(
        javascript(" a /*b*/ + 1;\n"),
        concat!(
            r"(%\k{program} (%\k{expression_statement}",
            r"(%\k{binary_expression}(%\k{identifier}a%) (%\k{comment}/*b*/%) + (%\k{number}1%)%);%)",
            "\n%)"
        )
    );
}

#[test]
fn strings_are_verbatim_and_only_interpolations_are_their_children() {
    for (text, tree) in [
        (r#""a\n b""#, r#"(%\k{string!}"a\\n b"%)"#),
        ("/a b/g", r"(%\k{regex!}/a b/g%)"),
        ("`a\\t${ b }`", r"(%\k{template_string!}`a\\t(%\k{template_substitution}${ (%\k{identifier}b%) }%)`%)"),
    ] {
        assert_eq!(javascript(text), format!(r"(%\k{{program}}(%\k{{expression_statement}}{tree}%)%)"));
    }
}

#[test]
fn the_text_is_the_source_whatever_is_wrong_with_it() {
    let source =
        "\u{feff}#!/bin/node\r\nfunction é(a, /* (% */ b) {\r\n\treturn `x${a}%)` + <p a='1'> \0 {b}</p>; // \\\r}\n\n";
    let ends = source.char_indices().map(|(at, _)| at);
    for text in ends.flat_map(|at| [&source[..at], &source[at..]]) {
        let parsed = Language::javascript().parse(text).unwrap();
        assert_eq!(parsed.tree().text(), text);
        for node in parsed.tree().descendants() {
            assert_eq!(&text[node.place().unwrap().range()], node.text());
        }
    }
}

#[test]
fn syntax_errors_are_listed_and_the_rest_is_still_searched() {
    treeregex! { #[language(javascript)] struct Call = r"(%\k{call_expression}@callee@%)"; }
    let source = Language::javascript().parse("f(1);\r\nlet é = 1 1;\ng(2;\nh();").unwrap();
    let errors: Vec<_> = source.syntax_errors().map(|error| (error.place().line(), error.missing())).collect();
    assert_eq!(errors, [(2, None), (3, Some(")"))]);
    assert!(Call::find_iter(source.tree()).map(|(_, call)| call.callee.text()).eq(["f", "g", "h"]));
    assert_eq!(Language::javascript().parse("f(1);").unwrap().syntax_errors().count(), 0);
}

#[test]
fn any_grammar_plugs_in() {
    treeregex! { struct Sum = r"(?L)(%@a \+ @b%)"; }
    let source = Language::python().parse("x = f'{a} b' + \\\n  2 # c\n").unwrap();
    let (sum, Sum { a, b }) = Sum::find(source.tree()).unwrap();
    assert_eq!(a.to_string(), r"(%\k{string!}f'(%\k{interpolation}{(%\k{identifier}a%)}%) b'%)");
    assert_eq!((sum.child(1).unwrap().to_string(), b.place().unwrap().line()), ("(%\\k{comment}\\\\\n%)".into(), 2));

    let json =
        Language::new(tree_sitter_json::LANGUAGE).verbatim(["array"]).interpolations(["true"]).comments(["null"]);
    let tree = json.parse("[1, true] null").unwrap().into_tree();
    assert_eq!(tree.to_string(), r"(%\k{document}(%\k{array!}[1, (%\k{true}true%)]%) (%\k{comment}null%)%)");
}

#[test]
fn deep_source_overflows_no_stack() {
    let text = format!("{}1{}", "[".repeat(100_000), "]".repeat(100_000));
    assert_eq!(Language::javascript().parse(&text).unwrap().tree().descendants().count(), 100_003);
}

#[test]
fn a_comment_after_a_statement_is_not_part_of_it() {
    let source = Language::javascript().parse("if (a) {} // b\r\nf() // c\r\n").unwrap();
    assert!(source.tree().children().map(|child| child.text()).eq(["if (a) {}", "// b", "f()", "// c"]));
}

#[test]
fn every_language_has_its_comments_and_strings() {
    let samples = [
        ("a.js", "x = 'a b' /* c */"),
        ("a.ts", "let x: `a b` /* c */"),
        ("a.tsx", "x = <p>a b</p> /* c */"),
        ("a.py", "x = 'a b' # c"),
        ("a.rs", "const X: T = r\"a b\"; /// c\n"),
        ("a.h", "#include <a b>\nint \\\n x;"),
        ("a.cc", "auto x = R\"(a b)\"; // c"),
        ("a.java", "class A { String x = \"a b\"; } // c"),
        ("a.go", "package p; var x = `a b` // c"),
        ("a.json", "\"a b\" // c"),
        ("a.html", "<p>a b</p><!-- c -->"),
        ("a.xml", "<p>\n <q>a b</q><!-- c -->\n</p>"),
        ("a.sql", "SELECT 'a b' /* c */"),
    ];
    assert!(samples.iter().map(|(path, _)| Language::from_path(path).unwrap().name().unwrap()).eq(Language::names()));
    for (path, text) in samples {
        let source = Language::from_path(path).unwrap().parse(text).unwrap();
        let leaves = || source.tree().descendants().filter(|node| node.child_count() == 0);
        assert!(
            leaves().filter(|leaf| leaf.is_verbatim()).map(|leaf| leaf.text().contains("a b")).eq([true]),
            "{path}"
        );
        assert_eq!(
            (leaves().filter(|leaf| leaf.is_comment()).count(), source.syntax_errors().count()),
            (1, 0),
            "{path}"
        );
    }
}
