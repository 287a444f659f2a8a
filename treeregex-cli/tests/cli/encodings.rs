//! Encodings that are declared, named or guessed.

use serde_json::Value;

use crate::Folder;

/// `可能` in Shift_JIS. Its last byte is a backslash.
const POSSIBLE: &[u8] = b"\x89\xc2\x94\x5c";

fn call(start: &str, name: &str) -> Vec<u8> {
    [start.as_bytes(), name.as_bytes(), b"(\"", POSSIBLE, b"\", 1)\n"].concat()
}

#[test]
fn a_declared_encoding_is_read_and_written_by_every_subcommand() {
    let start = "# coding: shift_jis\n";
    let folder = Folder::with(&[]);
    folder.write("a.py", call(start, "f"));
    assert_eq!(folder.run(&["search", "--code", "f(%a, 1)"]).is(0, "a.py:2:1: f(\"可能\", 1)\n").err, "");
    let found: Value = serde_json::from_str(&folder.run(&["search", "--code", "1", "--json"]).out).unwrap();
    assert_eq!(found["start"], start.len() + 10);
    assert!(folder.run(&["parse", "a.py"]).out.contains("可能"));
    assert_eq!(folder.run(&["debug", "--code", "\"可能\"", "a.py"]).status, 0);
    assert!(folder.run(&["infer", "--files", "a.py", "a.py"]).out.contains("可能"));
    let piped = folder.pipe(call(start, "f"), &["replace", "-lpy", "--code", "f", "g"]);
    assert_eq!(piped.bytes, call(start, "g"));
    folder.run(&["replace", "--code", "f(%a, %b)", "h(\"可能\", %b)", "--write"]).is(0, "");
    assert_eq!(folder.read("a.py"), call(start, "h"));
}

#[test]
fn a_template_goes_into_an_ascii_file_in_the_encoding_that_it_declares() {
    for (name, start, end) in [
        ("a.py", "# -*- coding: latin-1 -*-\n", ""),
        ("a.xml", "<?xml version='1.0' encoding='ISO-8859-1'?><a b=", "/>"),
        ("a.html", "<meta charset=windows-1252><a b=", "></a>"),
    ] {
        let folder = Folder::with(&[(name, &format!("{start}'q'{end}"))]);
        folder.run(&["replace", "--code", "'q'", "'é'", "--write"]).is(0, "");
        assert_eq!(folder.read(name), [start.as_bytes(), b"'\xe9'", end.as_bytes()].concat(), "{name}");
    }
}

#[test]
fn encoding_names_what_a_file_does_not_and_overrules_what_it_does() {
    let folder = Folder::with(&[("b.py", "# coding: latin-1\n'é'")]);
    folder.write("a.js", call("", "f"));
    folder.write("c.tree", [b"(%", POSSIBLE, b"%)"].concat());
    folder.write("d.js", b"x\0");
    folder.run(&["search", "--code", "f(%a, 1)", "a.js"]).is(1, "").says("try --encoding");
    folder.run(&["search", "--code", "\"可能\"", "a.js"]).is(1, "").says("name it with --encoding");
    folder.run(&["replace", "--code", "f(%a, 1)", "g(%a, 1)", "a.js", "--write", "--encoding", "sjis"]).is(0, "");
    assert_eq!(folder.read("a.js"), call("", "g"));
    folder.run(&["search", "--code", "'é'", "b.py", "--encoding", "utf-8"]).is(0, "b.py:2:1: 'é'\n");
    folder.run(&["strip", "c.tree", "--encoding", "cp932"]).is(0, "可能");
    folder.run(&["search", "--code", "x", "d.js", "--encoding", "utf-16le"]).is(0, "d.js:1:1: x\n");
    folder.run(&["parse", "--encoding", "klingon"]).is(2, "").says("expected an encoding such as");
}

#[test]
fn where_the_encoding_is_a_guess_a_template_must_be_ascii() {
    let files: [(&str, &[u8]); 4] = [
        ("latin.js", b"x // \xe9"),
        ("mixed.js", b"x // \xc3\xa9 \xe9"),
        ("unknown.py", b"# coding: cp437\nx"),
        ("latin.tree", b"(%x%)(%\xe9%)"),
    ];
    for (name, old) in files {
        let folder = Folder::with(&[]);
        folder.write(name, old);
        for args in [&["--code", "x", "é"][..], &["(%x%)", "(%é%)"]] {
            folder.run(&[&["replace", "--write"], args].concat()).is(2, "").says("only a guess").says("--encoding");
            assert_eq!(folder.read(name), old);
        }
        folder.run(&["replace", "--write", "(%x%)", "(%y%)"]).is(0, "");
        assert!(folder.read(name).into_iter().eq(old.iter().map(|&byte| if byte == b'x' { b'y' } else { byte })));
    }
}

#[test]
#[ignore = "needs python3"]
fn python_reads_what_was_written() {
    #[rustfmt::skip]
    let samples = [
        ("latin-1", "é"), ("iso8859_15", "€"), ("cp1252", "€"), ("cp1251", "й"), ("koi8_r", "й"), ("iso-8859-9", "ğ"),
        ("mac_roman", "é"), ("tis_620", "ก"), ("shift_jis", "可能"), ("cp932", "①表"), ("euc_jp", "可能"),
        ("gbk", "乗"), ("gb18030", "😀"), ("big5", "功"), ("cp949", "똠"), ("utf-8-unix", "é"),
    ];
    for (label, text) in samples {
        let folder = Folder::with(&[("a.py", &format!("#!/bin/python\n# coding={label}\nprint(x)\n"))]);
        folder.run(&["replace", "--code", "x", &format!("'{text}'"), "--write"]).is(0, "");
        folder.run(&["replace", "--code", "print(%s)", "print(%s, %s, end='')", "--write"]).is(0, "");
        let mut python = assert_cmd::Command::new("python3");
        python.args(["-Xutf8", "a.py"]).current_dir(&folder.0).assert().success().stdout(format!("{text} {text}"));
    }
}
