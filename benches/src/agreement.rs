//! The command's results on real packages, beside those of other tools.

use std::collections::BTreeSet;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use serde_json::Value;
use treeregex::languages::Language;

use crate::command::{CORPUS, ast_grep, in_inputs, ours, output};
use crate::inputs;

/// A code pattern, and the same in ast-grep's notation.
const PATTERNS: [(&str, &str); 10] = [
    ("%a === %b", "$A === $B"),
    ("%a.push(%*b)", "$A.push($$$B)"),
    ("typeof %a == 'function'", "typeof $A == 'function'"),
    ("%c ? %a : %b", "$C ? $A : $B"),
    ("new %c(%*a)", "new $C($$$A)"),
    ("this.%n = %n", "this.$N = $N"),
    ("%a && %a.%b", "$A && $A.$B"),
    ("return %x;", "return $X;"),
    ("%f(%a, %b)", "$F($A, $B)"),
    ("if (%c) { %*body }", "if ($C) { $$$BODY }"),
];

fn places(json_lines: &[u8], pointers: [&str; 3]) -> BTreeSet<(String, usize, usize)> {
    let place = |line: &str| {
        let found: Value = serde_json::from_str(line).unwrap();
        let [path, start, end] = pointers.map(|pointer| found.pointer(pointer).unwrap());
        (path.as_str().unwrap().into(), start.as_u64().unwrap() as usize, end.as_u64().unwrap() as usize)
    };
    String::from_utf8_lossy(json_lines).lines().map(place).collect()
}

/// Prints the counts, and leaves every difference in `inputs/differences.jsonl`.
pub fn with_ast_grep() {
    let mut differences = fs::File::create(inputs::path("differences.jsonl")).unwrap();
    println!("| Pattern | Both | Only treeregex | Only ast-grep |\n|---|---|---|---|");
    for (code, pattern) in PATTERNS {
        let found = places(
            &output(ours(&["search", "-l", "js", "--json", "--code", code]).args(CORPUS)),
            ["/path", "/start", "/end"],
        );
        let pointers = ["/file", "/range/byteOffset/start", "/range/byteOffset/end"];
        let peer = places(&output(ast_grep(pattern).arg("--json=stream").args(CORPUS)), pointers);
        println!("| `{code}` | {} | {} | {} |", (&found & &peer).len(), (&found - &peer).len(), (&peer - &found).len());
        for place @ (path, start, end) in found.symmetric_difference(&peer) {
            let (only, text) =
                (if found.contains(place) { "treeregex" } else { "ast-grep" }, &inputs::read(path)[*start..*end]);
            writeln!(differences, "{}", serde_json::json!({"pattern": code, "only": only, "path": path, "text": text}))
                .unwrap();
        }
    }
}

/// Rules that keep the meaning of lodash, and that break it if a parenthesis is missed.
const RULES: [(&str, &str); 8] = [
    ("%c ? %a : %b", "!%c ? %b : %a"),
    ("%a !== %b", "!(%a === %b)"),
    ("%a - %b", "%a * 1 + -%b"),
    ("!%a", "%a ? false : true"),
    ("if (%c) { %*a } else { %*b }", "if (!%c) {\n  %*b\n} else {\n  %*a\n}"),
    ("while (%c) %body", "for (; %c;) %body"),
    (r"%f\k{identifier}(%*args)", "(0, %f)(%*args)"),
    ("return %x;", "return void 0, %x;"),
];

/// Calls every function of a lodash on many pairs of values under node, and gives the results.
pub fn lodash_results(path: &str) -> Vec<u8> {
    let results = output(
        in_inputs("node", &[]).arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("lodash.mjs")).arg(inputs::path(path)),
    );
    assert!(!results.is_empty(), "{path} does not run");
    results
}

pub fn lodash() {
    fs::copy(inputs::path("lodash/lodash.js"), inputs::path("rewritten.cjs")).unwrap();
    let mut matches = 0;
    for (pattern, template) in RULES {
        matches += output(&mut ours(&["search", "--code", pattern, "rewritten.cjs"]))
            .split_inclusive(|&byte| byte == b'\n')
            .count();
        output(&mut ours(&["replace", "--write", "--code", pattern, template, "rewritten.cjs"]));
    }
    let expected = lodash_results("lodash/lodash.js");
    assert!(lodash_results("rewritten.cjs") == expected, "the rewritten lodash computes something else");
    let calls = expected.split_inclusive(|&byte| byte == b'\n').count();
    println!("lodash after {matches} replacements by {} rules gives the same in {calls} calls", RULES.len());
}

pub fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).filter(|path| !path.is_symlink());
    let mut all: Vec<_> = entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect();
    all.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    all
}

pub fn round_trip() {
    let others = [
        ("typescript", "rxjs/src"),
        ("tsx", "ra-ui-materialui/src"),
        ("python", "python3-django"),
        ("rust", "librust-syn-dev"),
        ("c", "linux/drivers/usb"),
        ("cpp", "react-native/ReactCommon"),
        ("java", "react-native/ReactAndroid"),
        ("go", "golang-1.19-src/usr/share/go-1.19/src/net"),
        ("json", "typescript"),
        ("html", "python3-django"),
        ("xml", "react-native"),
        ("sql", "postgresql-15"),
    ];
    for (name, folder) in CORPUS.map(|folder| ("javascript", folder)).into_iter().chain(others) {
        let language = Language::from_name(name).unwrap();
        let texts = files(&inputs::path(folder)).into_iter().filter(|path| language.is_for(path));
        let (texts, paths): (Vec<_>, Vec<_>) =
            texts.filter_map(|path| Some((fs::read_to_string(&path).ok()?, path))).unzip();
        let mut parse = ours(&["parse", "--kinds", "-l", name])
            .args(&paths)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let stripped = output(ours(&["strip"]).stdin(parse.stdout.take().unwrap()));
        assert!(
            parse.wait().unwrap().success() && stripped == texts.concat().as_bytes(),
            "{folder} does not come back"
        );
        println!("{} {name} files of {folder} come back byte for byte", paths.len());
    }
}
