//! Every statement form put into, and deleted from, every place for a statement.

use crate::{HOLE, Rule, assert_none, fill, judge, literal};

struct Matrix {
    language: &'static str,
    function: &'static str,
    /// The statement that is replaced.
    marker: &'static str,
    forms: &'static [&'static str],
    /// Each place, and what it is without its statement.
    places: &'static [(&'static str, &'static str)],
}

/// Fills the hole, and indents further lines as its line is.
fn indented(outer: &str, inner: &str) -> String {
    let line = outer[..outer.find(HOLE).unwrap()].rsplit('\n').next().unwrap();
    let indentation = &line[..line.len() - line.trim_start().len()];
    fill(outer, &inner.replace('\n', &format!("\n{indentation}")))
}

fn check(&Matrix { language, function, marker, forms, places }: &Matrix) {
    let file = |body: &str| indented(function, body);
    let has_bare_bodies = matches!(language, "javascript" | "typescript" | "c" | "cpp" | "java");
    // What was done, its result, the text that has the right tree, and a shorter one that is to be given if it has too.
    let mut runs = Vec::new();
    for form in forms {
        let whole = Rule::new(language, marker, &literal(form));
        // The same without the `;`, which then stays in the source.
        let unterminated = marker.strip_suffix(';').zip(form.strip_suffix(';'));
        let unterminated = unterminated.map(|(marker, form)| Rule::new(language, marker, &literal(form)));
        let delete = Rule::new(language, &literal(form), "");
        for (place, emptied) in places {
            let bare = file(&indented(place, form));
            let braced = if has_bare_bodies { file(&indented(place, &format!("{{ {form} }}"))) } else { bare.clone() };
            for rule in [Some(&whole), unterminated.as_ref().filter(|_| has_bare_bodies)].into_iter().flatten() {
                let input = file(&indented(place, marker));
                runs.push((format!("`{form}` into `{place}`"), rule.apply(&input), None, braced.clone(), bare.clone()));
            }
            let precondition = Some((bare.clone(), braced));
            runs.push((
                format!("`{form}` from `{place}`"),
                delete.apply(&bare),
                precondition,
                file(emptied),
                file(emptied),
            ));
        }
    }
    let texts = runs.iter().flat_map(|(_, result, precondition, right, short)| {
        let inputs = precondition.iter().flat_map(|(bare, braced)| [bare, braced]);
        inputs.chain([right, short]).chain(result.as_ref().ok()).cloned()
    });
    let readings = judge::readings(language, texts);
    let mut failures = Vec::new();
    let mut checked = 0;
    for (what, result, precondition, right, short) in &runs {
        // Only a statement that is in its place can be deleted from it.
        if precondition
            .as_ref()
            .is_some_and(|(bare, braced)| readings[bare].is_err() || readings[bare] != readings[braced])
        {
            continue;
        }
        checked += 1;
        let is_right = match (result, &readings[right]) {
            (Ok(new), Ok(_)) if precondition.is_none() && readings[short] == readings[right] => new == short,
            (Ok(new), Ok(_)) => readings[new] == readings[right],
            (Ok(_), Err(_)) => false,
            // Braces would hide a declaration from the statements after its label.
            (Err(_), reading) => {
                reading.is_err() || (language == "c" && readings[short].is_err() && what.contains(": ⋯"))
            }
        };
        if !is_right {
            failures.push(format!("{what} gave {result:?}"));
        }
    }
    println!("{language}: {} statements in {} places, {checked} checks", forms.len(), places.len());
    assert_none(&failures);
}

#[rustfmt::skip]
const BRACED_PLACES: [(&str, &str); 11] = [
    ("⋯", ""), ("p(); ⋯ q();", "p(); q();"), ("if (p) ⋯ q();", "if (p) {} q();"),
    ("if (p) ⋯ else q();", "if (p) {} else q();"), ("if (p) q(); else ⋯ r();", "if (p) q(); else {} r();"),
    ("if (p) while (q) ⋯ else r();", "if (p) while (q) {} else r();"), ("for (; p;) ⋯ q();", "for (; p;) {} q();"),
    ("do ⋯ while (p);", "do {} while (p);"), ("label: ⋯ p();", "label: {} p();"),
    ("switch (p) { case 1: q(); ⋯ default: r(); }", "switch (p) { case 1: q(); default: r(); }"),
    ("if (p) if (q) r(); else ⋯ else p();", "if (p) if (q) r(); else {} else p();"),
];

#[rustfmt::skip]
const JAVASCRIPT: Matrix = Matrix {
    language: "javascript",
    function: "function f() { ⋯ }\n",
    marker: "hole();",
    forms: &[
        "a();", "return a;", "throw a;", "var v = a;", "let v = a;", "if (a) b();", "if (a) b(); else c();",
        "if (a) b(); else if (c) a();", "while (a) b();", "while (a) if (b) c();", "for (a of b) c();", "do a(); while (b);",
        "try { a(); } finally {}", "switch (a) {}", "other: if (a) b();",
    ],
    places: &BRACED_PLACES,
};

#[rustfmt::skip]
const C: Matrix = Matrix {
    language: "c",
    function: "void f(void) { ⋯ }\n",
    marker: "hole();",
    forms: &[
        "int v = a;", "a();", "return;", "if (a) b();", "if (a) b(); else c();", "if (a) b(); else if (c) a();",
        "while (a) b();", "while (a) if (b) c();", "for (;;) a();", "do a(); while (b);", "switch (a) {}",
    ],
    places: &BRACED_PLACES,
};

#[test]
#[ignore = "needs node"]
fn javascript() {
    check(&JAVASCRIPT);
    check(&Matrix { language: "typescript", ..JAVASCRIPT });
}

#[test]
#[ignore = "needs node"]
fn javascript_without_semicolons() {
    let places = &[
        ("p = q\n⋯\n;[r].p()", "p = q\n;[r].p()"),
        ("p = q\n⋯;\n(r).p()", "p = q\n;(r).p()"),
        ("if (p) ⋯\nq()", "if (p) {}\nq()"),
        ("if (p) ⋯\nelse q()", "if (p) {}\nelse q()"),
    ];
    let forms = ["a()", "a = b", "a++"];
    let readings = |texts: [String; 2]| judge::read("javascript", &texts);
    let delete = |form: &str, place: &str| Rule::new("javascript", form, "").apply(&fill(place, form)).unwrap();
    let pairs =
        places.iter().flat_map(|(place, emptied)| forms.map(move |form| (delete(form, place), emptied.to_string())));
    let (results, expected): (Vec<_>, Vec<_>) = pairs.unzip();
    let [results, expected] = readings([results, expected].map(|texts| texts.join("\n;\n"))).try_into().unwrap();
    assert_eq!(results.unwrap(), expected.unwrap());
}

#[test]
#[ignore = "needs clang"]
fn c() {
    check(&C);
    // The grammar takes no declaration as a body, though C++ does.
    check(&Matrix { language: "cpp", forms: &C.forms[1..], ..C });
}

#[test]
#[ignore = "needs java"]
#[rustfmt::skip]
fn java() {
    check(&Matrix {
        language: "java",
        function: "class F { void f() { ⋯ } }\n",
        forms: &[
            "a();", "return a;", "throw a;", "int v = a;", "assert a;", "if (a) b();", "if (a) b(); else c();",
            "while (a) if (b) c();", "for (A a : b) c();", "do a(); while (b);", "try { a(); } finally {}",
            "synchronized (a) {}", "other: if (a) b();",
        ],
        ..JAVASCRIPT
    });
}

#[test]
#[ignore = "needs python3"]
#[rustfmt::skip]
fn python() {
    check(&Matrix {
        language: "python",
        function: "def f():\n    ⋯\n",
        marker: "hole()",
        forms: &[
            "a()", "a = b", "return a", "import a", "if a:\n    b()", "if a:\n    b()\nelse:\n    c()",
            "for a in b:\n    c()", "with a:\n    b()", "try:\n    a()\nfinally:\n    b()", "@a\ndef b():\n    c()",
        ],
        places: &[
            ("⋯", "pass"), ("p()\n⋯\nq()", "p()\nq()"), ("if p:\n    ⋯\nelse:\n    q()", "if p:\n    pass\nelse:\n    q()"),
            ("if p:\n    q()\nelse:\n    ⋯\nr()", "if p:\n    q()\nelse:\n    pass\nr()"),
            ("for p in q:\n    r()\n    ⋯\nelse:\n    p()", "for p in q:\n    r()\nelse:\n    p()"),
            ("while p: ⋯\nq()", "while p: pass\nq()"), ("p(); ⋯\nq()", "p()\nq()"),
            ("class P:\n    ⋯", "class P:\n    pass"), ("match p:\n    case 1:\n        ⋯", "match p:\n    case 1:\n        pass"),
        ],
    });
}

#[test]
#[rustfmt::skip]
fn rust() {
    check(&Matrix {
        language: "rust",
        function: "fn f() { ⋯ }\n",
        marker: "hole();",
        forms: &["a();", "let a = b;", "return a;", "a!(b);", "use a::b;", "if a { b(); }", "for a in b {}", "fn a() {}", "struct A;"],
        places: &[
            ("⋯", ""), ("p(); ⋯ q()", "p(); q()"), ("p(); #[cfg(p)] ⋯ q();", "p(); q();"), ("⋯ *p = q;", "*p = q;"),
            ("p();\n/// Why.\n#[p] #[q]\n⋯\nq();", "p(); q();"), ("if p { ⋯ } else { q(); }", "if p {} else { q(); }"),
            ("match p { P => { ⋯ } Q => q() }", "match p { P => {} Q => q() }"), ("let p = || { ⋯ };", "let p = || {};"),
        ],
    });
}

#[test]
#[ignore = "needs go"]
#[rustfmt::skip]
fn go() {
    check(&Matrix {
        language: "go",
        function: "package p\nfunc f() {\n\t⋯\n}\n",
        marker: "hole()",
        forms: &["a()", "a := b", "a++", "var a A", "defer a()", "return a", "if a {\n\tb()\n}", "for range a {\n}", "a <- b"],
        places: &[
            ("⋯", ""), ("p()\n⋯\nq()", "p()\nq()"), ("p(); ⋯; q()", "p(); q()"), ("if p { ⋯ } else { q() }", "if p {} else { q() }"),
            ("switch p {\ncase q:\n\t⋯\ndefault:\n\tr()\n}", "switch p {\ncase q:\ndefault:\n\tr()\n}"),
            ("label:\n⋯\np()", "label:\n{}\np()"), ("go func() { ⋯ }()", "go func() {}()"),
        ],
    });
}

#[test]
#[ignore = "needs python3"]
fn sql() {
    check(&Matrix {
        language: "sql",
        function: "⋯\n",
        marker: "DROP TABLE hole;",
        forms: &[
            "SELECT a FROM t;",
            "DELETE FROM t;",
            "UPDATE t SET a = b;",
            "INSERT INTO t (a) VALUES (1);",
            "DROP TABLE t;",
        ],
        places: &[("⋯", ""), ("SELECT 1; ⋯ SELECT 2;", "SELECT 1; SELECT 2;"), ("SELECT 1;\n⋯", "SELECT 1;")],
    });
}
