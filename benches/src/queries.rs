//! Queries beside a hand-written walk, and the `c_queries` example beside lizard and gcc.

use std::collections::BTreeSet;

use treeregex::languages::Language;
use treeregex::{Event, treeregex};

use crate::agreement::files;
use crate::case_studies::{compare, example};
use crate::command::{built, cost, in_inputs, output};
use crate::inputs;
use crate::measure::{Target, race, row};

treeregex! {
    #[language(javascript)]
    query Returned { call } = descendant(kind(call_expression) && call && parent(kind(return_statement)));

    query somewhere(p) = p || child(somewhere(p));
    #[language(javascript)]
    query Recursive { call } = somewhere(kind(call_expression) && call && parent(kind(return_statement)));
}

pub fn speed() {
    let tree = Language::javascript().parse(&inputs::large_source()).unwrap().into_tree();
    let by_hand = || {
        let returns = tree.descendants().filter(|node| node.kind() == Some("return_statement"));
        returns.flat_map(|node| node.children()).filter(|child| child.kind() == Some("call_expression")).count()
    };
    let with_path = || {
        let (mut walk, mut count) = (tree.walk(), 0);
        while let Some(event) = walk.next() {
            let is_call = matches!(event, Event::Enter(node) if node.kind() == Some("call_expression"));
            count += usize::from(
                is_call && walk.path().nth_back(1).is_some_and(|parent| parent.kind() == Some("return_statement")),
            );
        }
        count
    };
    let [ours, recursive, walk, scan] =
        race([&|| Returned::solutions(&tree).count(), &|| Recursive::solutions(&tree).count(), &with_path, &by_hand]);
    row(
        "A query for the calls that are returned, in the large file",
        ours,
        "a hand-written walk with a path",
        walk,
        Target::AtMost(3.0),
    );
    row("The same", ours, "a hand-written scan that needs no path", scan, Target::AtMost(3.0));
    row("The same, by a recursive query in place of `descendant`", recursive, "the walk", walk, Target::AtMost(3.0));
}

pub fn agreement() {
    let paths: Vec<_> =
        files(&inputs::path("lua")).into_iter().filter(|path| path.extension().is_some_and(|own| own == "c")).collect();
    let paths: Vec<_> = paths.iter().map(|path| format!("lua/{}", path.file_name().unwrap().display())).collect();
    let paths: Vec<_> = paths.iter().map(String::as_str).collect();
    let ours = |question: &str, key: fn(&[&str]) -> String| -> BTreeSet<_> {
        example("c_queries", &[&[question], &paths[..]].concat())
            .lines()
            .map(|line| key(&line.split(':').collect::<Vec<_>>()))
            .collect()
    };

    let report =
        output(in_inputs("python3", &["-m", "lizard", "--csv"]).env("PYTHONPATH", inputs::path("lizard")).args(&paths));
    let function = |line: &str| {
        let fields: Vec<_> = line.split(',').map(|field| field.trim_matches('"')).collect();
        format!("{} {} {}", fields[6], fields[7], fields[1])
    };
    let theirs = String::from_utf8_lossy(&report).lines().map(function).collect();
    compare(
        "functions of Lua with their complexity",
        "lizard",
        &ours("complexity", |parts| format!("{}{}", parts[0], parts[4])),
        &theirs,
    );

    let flags = ["-Wimplicit-fallthrough=5", "-S", "-o", "/dev/null"];
    let warnings = paths.iter().flat_map(|path| in_inputs("gcc", &flags).arg(path).output().unwrap().stderr);
    let warnings = String::from_utf8(warnings.collect()).unwrap();
    let cases = warnings
        .lines()
        .filter(|line| line.ends_with("note: here"))
        .map(|line| line.splitn(3, ':').take(2).collect::<Vec<_>>().join(":"));
    compare(
        "cases of Lua that are fallen into",
        "gcc",
        &ours("fallthrough", |parts| parts[..2].join(":")),
        &cases.collect(),
    );
}

pub fn linux() {
    let folder = "linux/drivers/net/ethernet";
    let sources = files(&inputs::path(folder)).into_iter().filter(|path| Language::c().is_for(path));
    let lines: usize = sources.map(|path| memchr::memchr_iter(b'\n', &std::fs::read(path).unwrap()).count()).sum();
    for question in ["fallthrough", "complexity"] {
        let (seconds, peak) = cost(&built("examples/c_queries"), &[question, folder]);
        println!("c_queries {question} on the {lines} lines of {folder}: {seconds:.1} s, {peak:.0} MB");
    }
}
