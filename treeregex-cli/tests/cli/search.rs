//! What `search` prints.

use std::io::Read;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::Folder;

#[test]
fn matches_come_one_a_line_in_the_order_of_their_paths() {
    let folder = Folder::with(&[
        ("b.py", "é = f(\n  f(1))\n"),
        ("a/z.js", "f(2)"),
        ("c.tree", "x (%f((%3%))%)"),
        ("d.txt", "f(4)"),
    ]);
    let expected = "a/z.js:1:1: f(2)\nb.py:1:5: f( f(1))\nb.py:2:3: f(1)\nc.tree:1:3: (%f((%3%))%)\n";
    for jobs in ["1", "7"] {
        folder.run(&["search", "--code", "f(%x)", "-j", jobs]).is(0, expected);
    }
    folder.run(&["search", "--code", "f(%x)", "--count"]).is(0, "4\n");
    folder.run(&["search", "--code", "g(%x)", "--count"]).is(1, "0\n");
    assert_eq!(folder.run(&["search", "--code", "--%x"]).is(1, "").err, "");
}

#[test]
fn json_has_every_kind_of_capture_with_its_bytes() {
    let input = r"é (%\k{k}a\\b(%(%x%)%)c(%1%)(%2%)%)";
    let run = Folder::with(&[]).pipe(input, &["search", "--json", r"(%(?<t>a.b)(*x*)((c@n))(?:@l)+(?<none>;)?%)"]);
    let span = |text: &str, start: usize, end: usize| json!({"text": text, "start": start, "end": end});
    let captures = json!({
        "t": span(r"a\b", 10, 14), "2": {"text": "x", "start": 14, "end": 23, "hole": span("x", 16, 21)},
        "3": span("c1", 23, 29), "n": span("1", 24, 29), "l": [span("2", 29, 34)], "none": null,
    });
    let expected = json!({"path": "<stdin>", "line": 1, "column": 3, "start": 3, "end": 36, "text": r"a\bxc12", "captures": captures});
    assert_eq!(serde_json::from_str::<Value>(&run.out).unwrap(), expected);
}

#[test]
fn a_kind_must_be_in_one_of_the_languages() {
    let folder = Folder::with(&[("a.js", "f(1)"), ("b.py", "f(2)")]);
    folder.run(&["search", r"@\k{call}"]).is(0, "b.py:1:1: f(2)\n");
    folder.run(&["search", r"@\k{call}", "a.js"]).is(2, "").says("did you mean `call_expression`?");
}

#[test]
fn a_refused_pattern_is_shown_with_a_caret() {
    let folder = Folder::with(&[("a.c", "int x;")]);
    folder.run(&["search", "f(%x)"]).is(2, "").says("add --code").says("^");
    folder.run(&["search", "--code", r#"printf("%d", %x)"#]).is(2, "").says("inside quotes").says("`%%`");
}

#[test]
fn control_characters_are_escaped() {
    let folder = Folder::with(&[("a.js", "f('\x1b]0;x\x07\u{9b}')")]);
    folder.run(&["search", "--code", "f(%x)"]).is(0, "a.js:1:1: f('\\u{1b}]0;x\\u{7}\\u{9b}')\n");
    assert!(folder.run(&["search", "--code", "f(%x)", "--json"]).out.contains(r"\u001b]0;x\u0007\u009b"));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::with(&[]);
    (0..300).for_each(|number| folder.write(&format!("{number}.js"), "a;".repeat(200)));
    let mut child =
        folder.command(&["search", "--code", "a", "."]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]));
}

/// `script` gives the command a terminal.
#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs script, from util-linux"]
fn a_terminal_gets_colour_hints_and_no_control_characters() {
    let folder = Folder::with(&[("a.js", "f('\x07')")]);
    let on_terminal = |args: &str| {
        let line = format!("'{}' {args}", assert_cmd::cargo::cargo_bin!("treeregex").display());
        let mut script = std::process::Command::new("script");
        script.args(["-qc", &line, "/dev/null"]).current_dir(&folder.0).env("TERM", "xterm").env_remove("NO_COLOR");
        String::from_utf8(script.output().unwrap().stdout).unwrap()
    };
    assert!(on_terminal("search --code 'f(%x)'").contains("\x1b[35ma.js"));
    assert!(on_terminal("search --code 'g(%x)'").contains("treeregex parse --outline a.js"));
    for args in ["parse", "replace --code f g", "replace -l js --code f g - < a.js"] {
        let output = on_terminal(args);
        assert!(output.contains(r"\u{7}") && !output.contains('\x07'), "{output}");
    }
}
