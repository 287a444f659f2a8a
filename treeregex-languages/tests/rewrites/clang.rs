//! Clang as the judge of C and C++.

use std::collections::HashMap;
use std::process::Command;
use std::sync::Once;

use regex::Regex;

use crate::judge::{Reading, run};

/// Nodes that say nothing about the grouping.
const TRANSPARENT: [&str; 8] = [
    "ParenExpr",
    "ParenType",
    "ParenListExpr",
    "ImplicitCastExpr",
    "ConstantExpr",
    "ExprWithCleanups",
    "MaterializeTemporaryExpr",
    "CXXBindTemporaryExpr",
];

/// Each name is an erroneous expression. Its type is unknown, so every operator takes it and stays in the tree.
const PRELUDE: &str = "int na, nb, nc, np, nq, nr;
#define a (na.m)
#define b (nb.m)
#define c (nc.m)
#define p (np.m)
#define q (nq.m)
#define r (nr.m)
";

struct Dump {
    nodes: Vec<(usize, String)>,
    /// The first error of syntax on each line.
    errors: HashMap<usize, String>,
}

fn dump(language: &str, text: &str, flags: &[String]) -> Dump {
    let dialect = if language == "c" { ["-xc", "-std=gnu17"] } else { ["-xc++", "-std=gnu++20"] };
    let mut clang = Command::new("clang");
    clang.args(dialect).args([
        "-fsyntax-only",
        "-w",
        "-ferror-limit=0",
        "-fno-caret-diagnostics",
        "-fno-spell-checking",
    ]);
    clang
        .args(["-fdiagnostics-show-category=name", "-Xclang", "-ast-dump", "-DNDEBUG", "-D__LINE__=0"])
        .args(flags)
        .arg("-");
    let output = run(&mut clang, text);
    let error = Regex::new(r"(?m)^<stdin>:([0-9]+):[0-9]+: error: (.*)\[Parse Issue\]").unwrap();
    let diagnostics = String::from_utf8_lossy(&output.stderr);
    let errors = error.captures_iter(&diagnostics).map(|found| (found[1].parse().unwrap(), found[2].into())).collect();
    let mut nodes = Vec::new();
    // The depths of the transparent nodes around the line.
    let mut skipped = Vec::new();
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let node = line.trim_start_matches(['|', '`', '-', ' ']);
        let depth = (line.len() - node.len()) / 2;
        skipped.retain(|&outer| outer < depth);
        let mut words = node.split(' ');
        let kind = words.next().unwrap();
        if TRANSPARENT.contains(&kind) {
            skipped.push(depth);
        } else if !(kind.ends_with("Comment") || kind == "value:") {
            let is_position = |word: &&str| {
                let has_number = word.contains(':') && word.contains(|c: char| c.is_ascii_digit());
                word.starts_with("0x") || word.starts_with('<') || word.ends_with('>') || has_number
            };
            let details: Vec<_> = words.filter(|word| !is_position(word)).collect();
            nodes.push((depth - skipped.len(), format!("{kind} {}", details.join(" "))));
        }
    }
    assert!(!nodes.is_empty(), "clang printed no tree: {diagnostics}");
    Dump { nodes, errors }
}

/// The nodes on one line, without the braces around one statement.
fn join(nodes: &[(usize, String)]) -> String {
    let mut skipped = Vec::new();
    let mut line = String::new();
    for (at, (depth, node)) in nodes.iter().enumerate() {
        skipped.retain(|outer| outer < depth);
        let inside = nodes[at + 1..].iter().take_while(|(inner, _)| inner > depth);
        if node.starts_with("CompoundStmt") && inside.filter(|(inner, _)| *inner == depth + 1).count() == 1 {
            skipped.push(*depth);
        } else {
            line += &format!("{} {node};", depth - skipped.len());
        }
    }
    line
}

/// The flags for a precompiled standard library, whose tree is then not printed with each file.
pub fn standard_library() -> [String; 2] {
    const PATH: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/standard.pch");
    const HEADERS: &str = "algorithm array atomic bitset chrono cmath cstdio cstdlib cstring deque functional limits map \
        memory mutex optional set sstream string thread unordered_map unordered_set variant vector";
    static BUILD: Once = Once::new();
    BUILD.call_once(|| {
        let source = PATH.replace(".pch", ".hpp");
        std::fs::write(
            &source,
            HEADERS.split(' ').map(|name| ["#include <", name, ">\n"].concat()).collect::<String>(),
        )
        .unwrap();
        let flags = [
            "-xc++-header",
            "-std=gnu++20",
            "-w",
            "-DNDEBUG",
            "-D__LINE__=0",
            "-fno-spell-checking",
            &source,
            "-o",
            PATH,
        ];
        let output = run(Command::new("clang").args(flags), "");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    });
    ["-include-pch", PATH].map(String::from)
}

/// Reads a whole file. Only an error of syntax counts.
pub fn file(language: &str, text: &str, flags: &[String]) -> Reading {
    let Dump { nodes, errors } = dump(language, text, flags);
    errors.into_values().next().map_or_else(|| Ok(join(&nodes)), Err)
}

/// Reads many one-line definitions of a function `f` in one run.
pub fn functions(language: &str, texts: &[String]) -> Vec<Reading> {
    // A comment that is never closed would take the other functions.
    let line =
        |(number, text): (usize, &String)| text.replace("/*", "/ )").replacen("f(", &format!("case_{number}("), 1);
    let lines = texts.iter().enumerate().map(line);
    let Dump { nodes, mut errors } = dump(language, &(PRELUDE.to_owned() + &lines.collect::<String>()), &[]);
    let mut bodies = HashMap::new();
    for function in nodes.chunk_by(|_, (depth, _)| *depth > 1) {
        let number = function[0].1.split(' ').find_map(|word| word.strip_prefix("case_")?.parse::<usize>().ok());
        bodies.extend(number.map(|number| (number, join(&function[1..]))));
    }
    let line_of = |number: usize| PRELUDE.lines().count() + number + 1;
    (0..texts.len())
        .map(|number| errors.remove(&line_of(number)).map_or_else(|| Ok(bodies[&number].clone()), Err))
        .collect()
}
