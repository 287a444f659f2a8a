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

#[test]
fn in_every_language_cr_line_ends_give_the_tree_that_lf_does() {
    let samples = [
        ("js", "#!/bin/node\n// c\na\nb\n"),
        ("ts", "// c\nlet a: T\nb\n"),
        ("tsx", "// c\nx = <p>\n  <q/>\n</p>\n"),
        ("py", "# c\nif a:\n  b = \\\n    1\nc\n"),
        ("rs", "// c\n/// d\nfn f() {}\n"),
        ("c", "// c\n#define A \\\n  1\nint \\\n x;\n"),
        ("cpp", "// c\n#include <a>\nint x;\n"),
        ("java", "// c\nclass A {}\n"),
        ("go", "// c\npackage p\nvar a = 1\nvar b = 2\n"),
        ("json", "// c\n[1]\n"),
        ("html", "<p>\n  <b>a</b>\n</p>\n"),
        ("xml", "<p>\n  <q/>\n</p>\n"),
        ("sql", "-- c\nSELECT 1;\n"),
    ];
    assert!(samples.iter().map(|(name, _)| Language::from_name(name).unwrap().name().unwrap()).eq(Language::names()));
    for (name, text) in samples {
        let tree = |text: &str| Language::from_name(name).unwrap().parse(text).unwrap().tree().to_string();
        assert_eq!(tree(&text.replace('\n', "\r")), tree(text).replace('\n', "\r"));
    }
}

#[test]
fn among_lf_line_ends_a_cr_ends_a_comment_where_the_language_says_so() {
    let comment = |language: Language| language.parse("// a\rb;\n").unwrap().tree().child(0).unwrap().text().len();
    assert_eq!([Language::c(), Language::java(), Language::rust(), Language::go()].map(comment), [4, 4, 7, 7]);
}

#[test]
fn a_tree_template_gets_cr_line_ends() {
    let source = Language::javascript().parse("a;\rb;\r").unwrap();
    let tree = treeregex::replace_all!(source.tree(), "(%b%)" => "(%\nc\n\nd%)").unwrap();
    assert_eq!(source.rewritten(&tree).unwrap().text(), "a;\r\rc\r\rd;\r");
}

#[test]
fn a_header_is_cpp_if_its_code_is() {
    let language = |path: &str, text: &str| Language::from_path(path).unwrap().by_content(path, text).name().unwrap();
    for text in [
        "int a = std::max(b, c);",
        "namespace a { int b; }",
        "class A { int b; };",
        "EXPORT(1) template <typename T> T f(",
        "#include <vector>\n",
        "void f(int &a) { new max(a, 1); }",
    ] {
        assert_eq!(
            [language("a.h", text), language("a.C", text), language("a.c", text)],
            ["cpp", "cpp", "c"],
            "{text}"
        );
    }
    for text in [
        "// std::max\n/* class A {}; */ char *s = \"a::b\";",
        "#ifdef __cplusplus\nextern \"C\" {\n#endif\nint new, class;\n#ifdef __cplusplus\n}\n#endif\n",
        "extern struct class block_class; struct a { unsigned\n private : 1; };",
        "[[gnu::pure]] int f(void) { asm(\"\" ::: \"memory\"); }",
        "#include <stdio.h>\nint f( {",
    ] {
        assert_eq!(language("a.h", text), "c", "{text}");
    }
}

#[test]
fn each_variant_has_the_roles_of_its_language() {
    treeregex! {
        enum Grouped {
            #[language(go)]
            Go = code "(%_)",
            #[language(python)]
            Python = code "(%_, %_)",
            Unknown = code "(%_, %_, %_)",
        }
    }
    let is_match = |kind: &str, members: usize| {
        let text = format!(r"(%\k{{{kind}}}({})%)", vec!["(%x%)"; members].join(", "));
        Grouped::is_match(&text.parse::<treeregex::Tree>().unwrap())
    };
    // An argument list is no match by itself.
    assert_eq!([1, 2, 3].map(|members| is_match("parameter_list", members)), [false, true, false]);
    assert_eq!([1, 2, 3].map(|members| is_match("parameters", members)), [true, false, false]);
    assert_eq!([1, 2, 3].map(|members| is_match("arguments", members)), [true, true, false]);
}
