//! What a release stores. Nothing here is made by the reader of serialized trees.

use treeregex::languages::Language;
use treeregex::{Builder, Fragment, Kind, Tree};

const SOURCES: [(&str, &str); 13] = [
    ("javascript", "\u{feff}// (% é %)\r\nconst f = (a) => `x${a % (2)}\\n` + /\\(%/u.test('%)');\r\nlet = = ("),
    ("typescript", "interface P<T> { readonly x?: T[] }\nconst n = <number>m! % 2; /* \\k{a} */\n"),
    ("tsx", "const e = <p title=\"(%\">100%) {n as number}</p>;\n"),
    ("python", "def größe(a, *b):\n\t'''(%s)\\\n'''\n\treturn f\"{a!r:>{b}}\" % (a,)  # 可能\n"),
    ("rust", "/// Doc.\nfn f<'a>(s: &'a str) -> char { println!(r#\"\\(%\"#); '\\\\' }\n"),
    ("c", "#define M(a) \\\n  ((a)%(2))\nint main(void) { return printf(\"(%d%%)\\n\", M('\\0')); }\n"),
    ("cpp", "template <class T> auto f(T a) { return std::max(a, R\"(%)\"); }\n"),
    ("java", "class A { @Override public String f() { return \"\"\"\n  (%\\t\n  \"\"\"; } }\n"),
    ("go", "package p\n\nfunc f(a int) (string, error) { return `\\(%`, fmt.Errorf(\"(%v)\", a) }\n"),
    ("json", "{\"a\": [1, -2.5e3, null, \"\\u00e9\\\\ 🌳\"], \"(%\": {}}\n"),
    ("html", "<!doctype html><p class='a b'>50%) &amp; <br><!-- (% --><script>f(\"\\\\\")</script></p>\n"),
    ("xml", "<?xml version=\"1.0\"?>\n<a b=\"(%\"><![CDATA[ %) \\ ]]><c/>&lt;</a>\n"),
    ("sql", "SELECT a, count(*) FROM t WHERE b LIKE '(%' OR c IN ('%)'); -- \\\n"),
];

pub fn trees() -> Vec<(&'static str, Tree)> {
    let built = [
        ("empty", build(|_| {})),
        ("kinds", build(kinds)),
        ("escapes", build(escapes)),
        ("unicode", build(unicode)),
        ("deep", build(deep)),
        ("wide", build(wide)),
    ];
    let parsed =
        SOURCES.map(|(name, text)| (name, Language::from_name(name).unwrap().parse(text).unwrap().tree().clone()));
    built.into_iter().chain(parsed).collect()
}

/// Trees with text before, between and after them.
pub fn fragment() -> Fragment {
    let tree = build(|builder| {
        builder.text(" (% \\");
        kinds(builder);
        builder.text("%)\r\n(");
    });
    tree.node().contents().into()
}

fn build(fill_root: impl FnOnce(&mut Builder)) -> Tree {
    let mut builder = Builder::new();
    builder.open(None);
    fill_root(&mut builder);
    builder.close();
    builder.finish().unwrap()
}

fn kinds(builder: &mut Builder) {
    for name in ["a", "Z", "_", "0", "k", "comment", "ERROR", "Mixed_case_9", &"long".repeat(100)] {
        for kind in [Kind::from(name), Kind::verbatim(name)] {
            builder.open(kind).close();
            builder.open(kind).text(" a ").open(None).text(" b ").close().close();
        }
    }
    for lookalike in [r"\k{a}", r"\k{a!}", r"\k{", "!}"] {
        builder.open(None).text(lookalike).close().open("a").text(lookalike).close();
    }
}

/// Every text of up to four characters that the format gives a meaning: as a whole tree, and on each side of a child.
fn escapes(builder: &mut Builder) {
    let mut texts = vec![String::new()];
    for _ in 0..4 {
        texts = texts.iter().flat_map(|text| ['\\', '(', ')', '%', 'k'].map(|next| format!("{text}{next}"))).collect();
        for text in &texts {
            builder.open(None).text(text).open(None).text(text).close().text(text).close().text("\n");
        }
    }
}

fn unicode(builder: &mut Builder) {
    let latin1: String = ('\0'..='\u{ff}').collect();
    let edges = "\u{7ff}\u{800}\u{d7ff}\u{e000}\u{fffd}\u{ffff}\u{10000}\u{10ffff}";
    for text in ["\u{feff}", &latin1, edges, "é e\u{301}", "可能 שלום 👩‍👩‍👧", "\r\n\r\n\n\r\u{2028}\u{2029}", "（％ ％）"]
    {
        builder.text(text).open(None).text(text).close();
    }
}

/// Deeper than a recursive reader could go on a test's stack.
fn deep(builder: &mut Builder) {
    const DEPTH: usize = 50_000;
    for _ in 0..DEPTH {
        builder.open(None);
    }
    builder.text("leaf");
    for _ in 0..DEPTH {
        builder.close();
    }
}

/// More children than 16 bits count, and more kinds than 8 bits do.
fn wide(builder: &mut Builder) {
    for _ in 0..=u16::MAX {
        builder.open(None).close();
    }
    for number in 0..300 {
        builder.open(format!("k{number}").as_str()).text(&number.to_string()).close().text(",");
    }
}
