//! Which files are read, and in which encodings.

use serde_json::Value;

use crate::Folder;

#[test]
fn folders_are_walked_with_gitignore_and_globs() {
    let names = ["a.js", ".b.js", "c.py", "built/d.js", "src/e.js", "src/old/f.js", ".cache/g.js", "h.inc"];
    let folder = Folder::with(&names.map(|name| (name, "x")));
    folder.write(".gitignore", "built/\n");
    assert_eq!(folder.searched(&[]), ".b.js a.js c.py src/e.js src/old/f.js");
    assert_eq!(folder.searched(&["-l", "py"]), "c.py");
    assert_eq!(folder.searched(&["--glob", "*.js", "--glob", "!old"]), ".b.js a.js src/e.js");
    assert_eq!(folder.searched(&["--glob", "src/old/**", "src"]), "src/old/f.js");
    assert_eq!(folder.searched(&["-l", "js", "--glob", "*.inc"]), "h.inc");
    assert_eq!(folder.searched(&["built/d.js", "src/e.js", "src"]), "built/d.js src/e.js src/old/f.js");
}

#[test]
fn a_file_that_cannot_be_used_is_named_and_the_others_go_on() {
    let folder = Folder::with(&[
        ("a.js", "x"),
        ("b.js", "x\0=\0y\0;\0"),
        ("c.tree", "(%x"),
        ("d.txt", "x"),
        ("e.js", "let = = ; x"),
    ]);
    folder.write("f.js", b"\xff\xfex\0\0\xd8");
    let run = folder.run(&["search", "--code", "x", ".", "d.txt", "missing.js"]);
    run.is(2, "a.js:1:1: x\ne.js:1:11: x\n").says("b.js: many bytes are zero").says("c.tree:1:1: ");
    run.says("d.txt: its extension").says("f.js: this UTF-16 has half a character at byte 4").says("missing.js: ");
}

#[test]
fn every_encoding_is_searched_and_rewritten_like_a_clean_file() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
    type Encoder<'e> = &'e dyn Fn(&str) -> Vec<u8>;
    let encoders: [Encoder<'_>; 7] = [
        &|text| text.into(),
        &|text| format!("\u{feff}{text}").into(),
        &|text| text.replace('\n', "\r\n").into(),
        &|text| utf16(text, u16::to_le_bytes),
        &|text| utf16(&text.replace('\n', "\r\n"), u16::to_be_bytes),
        &|text| text.chars().map(|c| c as u8).collect(),
        &|text| [text.as_bytes(), b"// \xe9\xff"].concat(),
    ];
    for encode in encoders {
        let (folder, old) = (Folder::with(&[]), encode("// é\nñ = f('ü');\n"));
        folder.write("a.js", &old);
        folder.run(&["search", "--code", "f('ü')"]).is(0, "a.js:2:5: f('ü')\n");
        let found: Value = serde_json::from_str(&folder.run(&["search", "--code", "f(%x)", "--json"]).out).unwrap();
        let [start, end] = ["start", "end"].map(|key| found["captures"]["x"][key].as_u64().unwrap() as usize);
        assert!(end - start >= 3 && encode("'ü'").windows(end - start).any(|bytes| *bytes == old[start..end]));
        let label = if old.contains(&0xf1) { "latin1" } else { "utf-8" };
        folder.run(&["replace", "--code", "f(%x)", "g(%x,\n'ß')", "--write", "--encoding", label]).is(0, "");
        assert_eq!(folder.read("a.js"), encode("// é\nñ = g('ü',\n'ß');\n"));
    }
}

#[test]
fn a_replacement_that_the_encoding_cannot_hold_is_an_error() {
    let folder = Folder::with(&[]);
    folder.write("a.js", b"// \xe9\n f();");
    folder
        .run(&["replace", "--code", "f()", "f('€')", "--write"])
        .is(2, "")
        .says("a.js:2:2: the file's encoding is Latin-1");
    assert_eq!(folder.read("a.js"), b"// \xe9\n f();");
}

#[test]
fn an_extension_may_be_in_capitals() {
    let folder = Folder::with(&[("a.JS", "f(1)"), ("b.TREE", "(%f((%2%))%)"), ("c.Sexp", "(%f((%3%))%)")]);
    let expected = "a.JS:1:1: f(1)\nb.TREE:1:1: (%f((%2%))%)\nc.Sexp:1:1: (%f((%3%))%)\n";
    folder.run(&["search", "--code", "f(%x)"]).is(0, expected);
}

#[test]
fn the_usual_extensions_are_known() {
    let folder = Folder::with(&[("a.pyw", "x"), ("b.inl", "x;"), ("c.ipp", "x;"), ("d.tcc", "x;")]);
    folder.write("e.xhtml", "<x/>");
    folder.write("f.csproj", "<x/>");
    assert_eq!(folder.searched(&[]), "a.pyw b.inl c.ipp d.tcc e.xhtml f.csproj");
    assert_eq!(folder.searched(&["-l", "cpp"]), "b.inl c.ipp d.tcc");
    assert_eq!(folder.searched(&["-l", "xml"]), "e.xhtml f.csproj");
    assert_eq!(folder.searched(&["-l", "html"]), "e.xhtml");
}

#[test]
fn a_header_is_read_as_c_or_cpp_by_its_content() {
    let cpp = "int f() { return std::max(a, b) + max(c, d); }\n";
    let c = "int g(int new) { return max(new, 1); }\n";
    for flags in [&[][..], &["-l", "c"], &["a.h", "b.h"]] {
        let folder = Folder::with(&[("a.h", cpp), ("b.h", c)]);
        let found = folder.run(&[&["search", "--code", "max(%a, %b)"], flags].concat());
        assert_eq!(found.is(0, "a.h:1:35: max(c, d)\nb.h:1:25: max(new, 1)\n").err, "");
        folder.run(&[&["replace", "--code", "max(%a, %b)", "MAX(%a, %b)", "--write"], flags].concat()).is(0, "");
        assert_eq!(folder.read("a.h"), b"int f() { return std::max(a, b) + MAX(c, d); }\n");
        assert_eq!(folder.read("b.h"), b"int g(int new) { return MAX(new, 1); }\n");
    }
}

#[test]
fn every_subcommand_reads_a_header_by_its_content() {
    let folder = Folder::with(&[("a.h", "int a = n::f(1);"), ("b.h", "int b = n::f(2);"), ("c.h", "int c;")]);
    folder.run(&["search", r"@\k{qualified_identifier}", "a.h", "c.h"]).is(0, "a.h:1:9: n::f\n");
    assert!(folder.run(&["parse", "--kinds", "a.h"]).out.contains("qualified_identifier"));
    assert!(!folder.run(&["parse", "--kinds", "-l", "c", "a.h"]).out.contains("qualified_identifier"));
    assert_eq!(folder.run(&["debug", r"@\k{qualified_identifier}", "a.h"]).status, 0);
    assert!(folder.run(&["infer", "--files", "a.h", "b.h"]).out.contains("qualified_identifier"));
    assert_eq!(folder.run(&["infer", "--files", "a.h", "c.h"]).err.matches("syntax error").count(), 0);
}

#[test]
fn with_cr_line_ends_a_comment_ends_with_its_line() {
    let folder = Folder::with(&[("a.c", "// one\rint a = f(1);\r"), ("b.py", "# one\rif a:\r  f(2)\r")]);
    folder.run(&["search", "--code", "f(%x)"]).is(0, "a.c:2:9: f(1)\nb.py:3:3: f(2)\n");
    folder.run(&["search", "--code", "f( // why\r1)", "a.c"]).is(0, "a.c:2:9: f(1)\n");
    folder.run(&["replace", "--code", "f(%x)", "g(%x,\n  0)", "--write"]).is(0, "");
    assert_eq!(folder.read("b.py"), b"# one\rif a:\r  g(2,\r    0)\r");
}

#[test]
fn syntax_errors_are_mentioned_once_for_each_file_and_change_no_status() {
    let folder = Folder::with(&[("a.js", "f(1);\nif (x { g(); }\nlet y = 1 1;"), ("b.js", "f(2)")]);
    let warning = "a.js:2:6: syntax error: expected `)` (and 1 more), so matches may be missed\n";
    for (args, status) in [
        (&["search", "--code", "f(%x)"][..], 0),
        (&["search", "--code", "f(%x)", "--json"], 0),
        (&["search", "--code", "g(%x)", "--count"], 1),
        (&["replace", "--code", "g(%x)", "h(%x)"], 1),
        (&["replace", "--code", "f(%x)", "h(%x)", "--write"], 0),
    ] {
        let run = folder.run(args);
        assert_eq!((run.status, &*run.err), (status, warning), "{args:?}");
    }
}

#[test]
fn of_many_files_with_syntax_errors_only_the_first_are_named() {
    let folder = Folder::with(&[]);
    (10..40).for_each(|number| folder.write(&format!("{number}.js"), "x; ("));
    let run = folder.run(&["search", "--code", "x", "--count"]);
    assert_eq!(run.is(0, "30\n").says("19.js:1:").says("30 files in all").err.lines().count(), 11);
}
