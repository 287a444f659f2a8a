//! Which files are read, and in which encodings.

use serde_json::Value;

use crate::Folder;

fn paths(folder: &Folder, args: &[&str]) -> String {
    let out = folder.run(&[&["search", "--code", "x"], args].concat()).out;
    out.lines().map(|line| line.split(':').next().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn folders_are_walked_with_gitignore_and_globs() {
    let names = ["a.js", ".b.js", "c.py", "built/d.js", "src/e.js", "src/old/f.js", ".cache/g.js", "h.inc"];
    let folder = Folder::with(&names.map(|name| (name, "x")));
    folder.write(".gitignore", "built/\n");
    assert_eq!(paths(&folder, &[]), ".b.js a.js c.py src/e.js src/old/f.js");
    assert_eq!(paths(&folder, &["-l", "py"]), "c.py");
    assert_eq!(paths(&folder, &["--glob", "*.js", "--glob", "!old"]), ".b.js a.js src/e.js");
    assert_eq!(paths(&folder, &["--glob", "src/old/**", "src"]), "src/old/f.js");
    assert_eq!(paths(&folder, &["-l", "js", "--glob", "*.inc"]), "h.inc");
    assert_eq!(paths(&folder, &["built/d.js", "src/e.js", "src"]), "built/d.js src/e.js src/old/f.js");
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
        folder.run(&["replace", "--code", "f(%x)", "g(%x,\n'ß')", "--write"]).is(0, "");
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
