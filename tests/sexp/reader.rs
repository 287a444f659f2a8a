use treeregex::sexp::{self, ReadErrorKind, atom, read_all, string, string_value};
use treeregex::tree;

use crate::{random, read, structure};

#[test]
fn each_spelling_has_its_structure() {
    let cases = [
        ("(f a)", "<(<f><a>)>"),
        ("[a . b]", "<[<a><.><b>]>"),
        ("(a(b)c\"d\"e)", "<(<a><(<b>)><c><\"d\"><e>)>"),
        (r#"("a \" ) ;" #rx"b")"#, r#"<(<"a \" ) ;"><#rx"b">)>"#),
        (r"(#\( #\; #\) #\space #\ #\\ #\é)", r"<(<#\(><#\;><#\)><#\space><#\ ><#\\><#\é>)>"),
        (r"(|a \| )| a|b #:|c d| #{e )}#)", r"<(<|a \| )|><a|b><#:|c d|><#{e )}#>)>"),
        ("('a `(,b ,@c) #'d #`#,e #,@f a'b)", "<(<'<a>><`<(<,<b>><,@<c>>)>><#'<d>><#`<#,<e>>><#,@<f>><a'b>)>"),
        ("(#(1) #u8(2) #2f64@1(3) #t(4) #:k(5))", "<(<#(<1>)><#u8(<2>)><#2f64@1(<3>)><#t><(<4>)><#:k><(<5>)>)>"),
        ("(a ; )\n b)", "<(<a><; )><b>)>"),
        ("(#| a #| ) |# |# b)", "<(<#| a #| ) |# |#><b>)>"),
        ("(#; (a ; c\n) #;#;b c d)", "<(<#; (a ; c\n)><#;#;b c><d>)>"),
        ("(#;'a ' #;b c)", "<(<#;'a><'<#;b><c>>)>"),
        ("#!/bin/sh\n)\n!# (#!r6rs #!eof)", "<<#!/bin/sh\n)\n!#>(<#!r6rs><#!eof>)>"),
        ("#!/usr/bin/env racket\n(a)", "<<#!/usr/bin/env racket>(<a>)>"),
    ];
    for (source, expected) in cases {
        let tree = read(source);
        assert_eq!(structure(tree.node(), true), expected, "{source}");
        assert_eq!(tree.text(), source);
    }
}

#[test]
fn only_atoms_that_can_hold_brackets_have_kinds() {
    let tree = read(
        r#"(a "b" #\c |d| ;e
    )"#,
    );
    let kinds: Vec<_> = tree.descendants().map(|node| node.kind()).collect();
    assert_eq!(kinds, [None, None, Some("string"), Some("character"), Some("quoted_symbol"), Some("comment")]);
    assert_eq!(read(" x ; why\n"), tree!("(%x%)"));
}

#[test]
fn a_form_has_its_own_place() {
    let source = "; head\n  (f\n 'é \"s\") ; tail\n";
    let tree = read(source);
    assert_eq!(tree.text(), source);
    let places: Vec<_> = tree.descendants().map(|node| &source[node.place().unwrap().range()]).collect();
    assert_eq!(places, ["(f\n 'é \"s\")", "; head", "f", "'é", "é", "\"s\"", "; tail"]);
    assert_eq!(tree.place().unwrap().to_string(), "2:3");
}

#[test]
fn a_fault_has_its_cause_line_and_column() {
    let cases = [
        ("(a\n (b)", ReadErrorKind::UnclosedBracket, 1, 1),
        ("(a)\n é)", ReadErrorKind::UnopenedBracket, 2, 3),
        ("(a\r\n [b))", ReadErrorKind::WrongBracket, 2, 4),
        ("(a \"b\\\")", ReadErrorKind::UnclosedString, 1, 4),
        ("\"\\", ReadErrorKind::UnclosedString, 1, 1),
        ("(|a)", ReadErrorKind::UnclosedSymbol, 1, 2),
        ("#{a}", ReadErrorKind::UnclosedSymbol, 1, 1),
        ("a #| #| |#", ReadErrorKind::UnclosedComment, 1, 3),
        ("(a ')", ReadErrorKind::Incomplete, 1, 4),
        ("a #; ; b", ReadErrorKind::Incomplete, 1, 3),
        (r"#\", ReadErrorKind::Incomplete, 1, 1),
        (" ; nothing", ReadErrorKind::NoForm, 1, 11),
        ("(a) 'b", ReadErrorKind::SecondForm, 1, 5),
        ("a\nb", ReadErrorKind::SecondForm, 2, 1),
    ];
    for (source, kind, line, column) in cases {
        let error = sexp::read(source).unwrap_err();
        assert_eq!((error.kind(), error.line(), error.column()), (kind, line, column), "{source}");
    }
}

#[test]
fn a_random_file_keeps_its_text_and_places() {
    for seed in 0..500 {
        let source = random::file(&mut fastrand::Rng::with_seed(seed));
        let file = read_all(&source).unwrap();
        assert_eq!(file.text(), source);
        for node in file.descendants().skip(1).filter(|node| !node.is_comment()) {
            assert_eq!(read(&source[node.place().unwrap().range()]), node, "{source}");
        }
    }
}

#[test]
fn any_depth_is_read_and_printed() {
    const DEPTH: usize = 200_000;
    for (open, close) in [("(a ", ")"), ("'", ""), ("#;(", ") x")] {
        let source = [open.repeat(DEPTH), "x".into(), close.repeat(DEPTH)].concat();
        let file = read_all(&source).unwrap();
        assert_eq!(file.text(), source);
        assert!(sexp::print(&file, 20).len() < 30 * source.len());
    }
    assert_eq!(sexp::read(&"(".repeat(DEPTH)).unwrap_err().column(), DEPTH);
    // Each would search the rest of the file.
    for line in ["#!/x\n", "#!!#"] {
        assert_eq!(read_all(&line.repeat(DEPTH)).unwrap().child_count(), DEPTH);
    }
}

#[test]
fn any_text_becomes_one_atom_or_string() {
    let alphabet = ['a', ' ', '(', ')', '"', '\\', '|', ';', '#', '\'', '\n', '\0', 'x', '%', 'é'];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let text: String = (0..rng.usize(..5)).map(|_| rng.choice(alphabet).unwrap()).collect();
        for leaf in [atom(&text), string(&text)] {
            assert!(read(&format!("({} z)", leaf.text())).children().eq([leaf.node(), atom("z").node()]), "{text:?}");
        }
        assert_eq!(string_value(&string(&text)).unwrap(), text);
    }
}

#[test]
fn a_string_has_the_escapes_of_r7rs() {
    assert_eq!(string_value(&read("\"\\x3bb;\\t\\|a\\ \n  b\"")).unwrap(), "λ\t|ab");
    for source in [r#""\q""#, r#""\x41""#, r#""\xd800;""#, r#""\x;""#, "a", r#"("a")"#] {
        assert_eq!(string_value(&read(source)), None, "{source}");
    }
}
