use crate::Folder;

#[test]
fn the_extension_or_the_flag_selects_s_expressions() {
    let source = "(f x) ; x\n\"x\"";
    let folder =
        Folder::with(&[("a.scm", source), ("b.rkt", source), ("c.lisp", source), ("d.js", "x"), ("e.sexp", "(%x%)")]);
    assert_eq!(folder.searched(&[]), "a.scm b.rkt c.lisp d.js e.sexp");
    assert_eq!(folder.searched(&["-l", "sexp"]), "a.scm b.rkt c.lisp");
    assert_eq!(folder.searched(&["-lscheme"]), "a.scm b.rkt c.lisp");
    folder.run(&["search", "-l", "sexp", "(%x%)", "e.sexp"]).is(0, "e.sexp:1:1: (%x%)\n");
    folder.pipe("[f ; why\n 1]", &["search", "-l", "sexp", "--code", "(f %x)"]).is(0, "<stdin>:1:1: [f ; why 1]\n");
    folder.pipe("(f 'x)", &["parse", "-l", "sexp"]).is(0, "(%(%((%f%) (%'(%x%)%))%)%)");
    folder
        .pipe("(f\n x))", &["search", "-l", "sexp", "--code", "x"])
        .is(2, "")
        .says("<stdin>:2:4: this bracket closes");
    let explained = folder.run(&["debug", "--code", "(f y)", "a.scm"]);
    assert!(explained.status == 1 && explained.out.contains("(f y)"), "{explained:?}");
}

#[test]
fn a_pattern_for_another_language_leaves_s_expressions_out() {
    let folder = Folder::with(&[("a.scm", "(b)"), ("b.js", "a.b")]);
    folder.run(&["search", "--code", "%x.b"]).is(0, "b.js:1:1: a.b\n").says("S-expressions are left out");
    folder.run(&["search", "--code", "%x.b", "a.scm"]).is(2, "").says("a variable cannot be part of an atom");
}

#[test]
fn a_replacement_keeps_the_layout_and_every_comment() {
    let cases = [
        (
            "(when %t %*b)",
            "(if %t (begin %*b))",
            ";; a\n(f  1\n  (when x  (g ; in\n y)))",
            ";; a\n(f  1\n  (if x (begin (g ; in\n y))))",
        ),
        ("(id %x)", "%x", "(f\r\n  (id ; why\r\n   #|b|# x))", "(f\r\n  ; why\r\n  #|b|# x)"),
        ("(first %x %_)", "%x", "(first a (b #;c))", "#;c a"),
        ("(id %x)", "%x", "(f(id a)b ,(id @c) #\\a(id d))", "(f a b , @c #\\a d)"),
        ("(id %x)", "%x", "(id (id #|a|# (id x)))", "#|a|# x"),
        ("(let (%*([%x %e]%)) %b)", "(letrec (%*((%x %e)%)) %b)", "(let ((a 1) [b 2]) a)", "(letrec ((a 1) (b 2)) a)"),
        ("(log %*_)", "", "(log 0)\n(f (log 1) a\n  (log 2)\n  b (log 3))\n", "(f a\n  b)\n"),
        ("(log %*_)", "", "(f ; why\n  (log))(g #\\  (log))", "(f ; why\n  )(g #\\ )"),
        ("%*forms", "(module %*forms)", "a b", "(module a b)"),
    ];
    for (pattern, template, old, new) in cases {
        Folder::with(&[]).pipe(old, &["replace", "-l", "sexp", "--code", pattern, template]).is(0, new);
    }
    Folder::with(&[]).pipe("(a old)", &["replace", "-l", "sexp", "(%old%)", "new"]).is(0, "(a new)");
}

#[test]
fn a_result_that_would_read_otherwise_is_refused() {
    let folder = Folder::with(&[("a.scm", "(f '(begin a b))")]);
    folder
        .run(&["replace", "--code", "(begin %*forms)", "%*forms", "a.scm", "--write"])
        .is(2, "")
        .says("left as it is");
    folder.run(&["replace", "(%a%)", ")", "a.scm", "--write"]).is(2, "").says("left as it is");
    assert_eq!(folder.read("a.scm"), b"(f '(begin a b))");
    let unequal = ["replace", "-l", "sexp", "--code", "((%*a) %*b)", "(%*(%a %b%))"];
    folder.pipe("\n((1 2) 3)", &unequal).is(2, "").says("<stdin>:2:1: ").says("`%a` has 2 and `%b` has 1");
}

#[test]
fn a_pattern_is_inferred_from_forms() {
    let folder = Folder::with(&[]);
    let inferred = folder.run(&["infer", "-l", "sexp", "(f 1)", "(f (g 2))"]);
    assert_eq!(inferred.status, 0, "{inferred:?}");
    folder.pipe("(h 1) (f  x)", &["search", "-l", "sexp", inferred.out.trim()]).is(0, "<stdin>:1:7: (f  x)\n");
}
