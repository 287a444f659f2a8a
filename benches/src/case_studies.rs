//! The examples `lint`, `coverage` and `c_checks`, beside the tools that do their jobs.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::agreement::lodash_results;
use crate::command::{CORPUS, built, cost, in_inputs, output};
use crate::inputs;
use crate::measure::times;

const RULES: [&str; 10] = [
    "no-cond-assign",
    "no-console",
    "no-constant-condition",
    "no-control-regex",
    "no-dupe-args",
    "no-dupe-keys",
    "no-duplicate-case",
    "no-empty",
    "no-empty-character-class",
    "no-extra-boolean-cast",
];

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

pub fn example(name: &str, args: &[&str]) -> String {
    String::from_utf8(output(&mut in_inputs(built("examples").join(name), args))).unwrap()
}

pub fn compare(what: &str, peer: &str, ours: &BTreeSet<String>, theirs: &BTreeSet<String>) {
    println!(
        "{what}: {} in both, {} only here, {} only in {peer}",
        (ours & theirs).len(),
        (ours - theirs).len(),
        (theirs - ours).len()
    );
    (ours - theirs).iter().take(20).for_each(|finding| println!("    only here: {finding}"));
    (theirs - ours).iter().take(20).for_each(|finding| println!("    only in {peer}: {finding}"));
}

/// `path:line:column: rule` for each finding, and the files that ESLint cannot parse.
fn eslint(paths: &[&str]) -> (BTreeSet<String>, Vec<String>) {
    let rules = RULES.map(|rule| format!("'{rule}': 2")).join(", ");
    // Parameters can be repeated only in a script.
    let config = format!(
        "export default [{{ linterOptions: {{ reportUnusedDisableDirectives: false }}, rules: {{ {rules} }} }},
                         {{ files: ['sample.js'], languageOptions: {{ sourceType: 'script' }} }}]"
    );
    fs::write(inputs::path("peer.config.mjs"), config).unwrap();
    let flags = ["--config", "peer.config.mjs", "--no-inline-config", "--format", "json"];
    let report = output(in_inputs(in_project("node_modules/.bin/eslint"), &flags).args(paths));
    let (mut findings, mut unparsed) = (BTreeSet::new(), Vec::new());
    for file in serde_json::from_slice::<Vec<Value>>(&report).unwrap() {
        let path = file["filePath"].as_str().unwrap().rsplit_once("/inputs/").unwrap().1;
        for message in file["messages"].as_array().unwrap() {
            match message["ruleId"].as_str() {
                Some(rule) => _ = findings.insert(format!("{path}:{}:{}: {rule}", message["line"], message["column"])),
                None if message["fatal"] == true => unparsed.push(format!("{path}:")),
                None => {}
            }
        }
    }
    (findings, unparsed)
}

pub fn lint() {
    fs::copy(in_project("examples/lint/sample.js"), inputs::path("sample.js")).unwrap();
    let more = ["three/examples/jsm", "typescript/lib/tsc.js"];
    for (what, paths) in
        [("the corpus", &CORPUS[..]), ("three's examples and tsc.js", &more), ("the sample", &["sample.js"])]
    {
        let ((theirs, unparsed), report) = (eslint(paths), example("lint", paths));
        let ours = report.lines().filter(|line| !unparsed.iter().any(|path| line.starts_with(path)));
        let ours = ours.map(|line| line.splitn(3, ": ").take(2).collect::<Vec<_>>().join(": ")).collect();
        compare(
            &format!("findings in {what}, without {} files that ESLint refuses", unparsed.len()),
            "ESLint",
            &ours,
            &theirs,
        );
    }
    let [ours, theirs] = times([&mut || drop(example("lint", &CORPUS)), &mut || drop(eslint(&CORPUS))]);
    println!("the corpus takes {ours:.2} s here, and {theirs:.2} s in ESLint");

    let is_code = |line: &&str| !line.trim().is_empty() && !line.trim().starts_with(['/', '*']);
    let source = fs::read_to_string(in_project("examples/lint/rules.rs")).unwrap();
    for (rule, own) in RULES.iter().zip(source.split("    /// no-").skip(1)) {
        let theirs = inputs::read(&format!("eslint/lib/rules/{rule}.js")).lines().filter(is_code).count();
        println!("{rule}: {} lines of code here, {theirs} in ESLint", own.lines().skip(1).filter(is_code).count());
    }
}

/// What istanbul's counters say did not run, worded as the example's findings start.
fn missed_by_istanbul(counters: &Value) -> BTreeSet<String> {
    let at = |place: &Value| format!("{}:{}", place["start"]["line"], place["start"]["column"].as_u64().unwrap() + 1);
    let unused = |(id, count): (&String, &Value)| {
        (*count == 0).then(|| format!("{}: statement: this never ran", at(&counters["statementMap"][id])))
    };
    let mut missed: BTreeSet<_> = counters["s"].as_object().unwrap().iter().filter_map(unused).collect();
    for (id, counts) in counters["b"].as_object().unwrap() {
        let branch = &counters["branchMap"][id];
        for (arm, _) in counts.as_array().unwrap().iter().enumerate().filter(|(_, count)| **count == 0) {
            missed.extend(match branch["type"].as_str().unwrap() {
                "if" | "cond-expr" => Some(format!("{}: branch: this test was never {}", at(&branch["loc"]), arm == 0)),
                "switch" => Some(format!("{}: branch: this case never ran", at(&branch["locations"][arm]))),
                _ => None,
            });
        }
    }
    missed
}

pub fn coverage() {
    fs::copy(in_project("examples/coverage/sample.js"), inputs::path("sample.js")).unwrap();
    let node = |args: &[&str]| output(&mut in_inputs("node", args));
    let parse_lodash = "console.log(JSON.stringify(require(process.argv[1]).parse(fs.readFileSync('lodash/lodash.js', 'utf8'), { ecmaVersion: 2020 })))";
    type Driver<'d> = &'d dyn Fn(&str) -> Vec<u8>;
    let programs: [(&str, Driver<'_>); 3] = [
        ("sample.js", &|path| node(&[path])),
        ("lodash/lodash.js", &lodash_results),
        ("acorn/dist/acorn.js", &|path| node(&["-e", parse_lodash, &format!("./{path}")])),
    ];
    for (path, run) in programs {
        fs::write(inputs::path("coverage.hits"), "").unwrap();
        fs::write(inputs::path("ours.cjs"), example("coverage", &["--instrument", path])).unwrap();
        fs::write(inputs::path("theirs.cjs"), node(&[in_project("benches/istanbul.mjs").to_str().unwrap(), path]))
            .unwrap();
        assert!(run("ours.cjs") == run(path), "{path} behaves differently with counters");
        run("theirs.cjs");
        // Istanbul counts no branches in loops.
        let (source, report) = (inputs::read(path), example("coverage", &["--report", path]));
        let is_loop = |finding: &str| {
            let [line, column] = [0, 1].map(|at| finding.split(':').nth(at).unwrap().parse::<usize>().unwrap() - 1);
            let text: String = source.lines().nth(line).unwrap().chars().skip(column).collect();
            finding.contains(": branch")
                && ["for", "while", "do"].contains(&text.split([' ', '(', '{']).next().unwrap())
        };
        let ours =
            report.lines().map(|line| &line[path.len() + 1..]).filter(|own| !is_loop(own)).map(String::from).collect();
        let theirs = missed_by_istanbul(&serde_json::from_str(&inputs::read("istanbul.json")).unwrap());
        compare(&format!("{path} behaves the same; what did not run"), "istanbul", &ours, &theirs);
    }
}

/// Leaves the findings in `inputs/c_checks.txt`.
pub fn c_checks() {
    let paths = ["linux/drivers/gpu", "linux/drivers/net", "linux/drivers/staging"];
    let (report, mut counts) = (example("c_checks", &paths), BTreeMap::<_, usize>::new());
    report.lines().filter_map(|line| line.split(": ").nth(1)).for_each(|rule| *counts.entry(rule).or_default() += 1);
    let (seconds, peak) = cost(&built("examples/c_checks"), &paths);
    println!("c_checks finds {counts:?} in {seconds:.0} s and {peak:.0} MB");
    fs::write(inputs::path("c_checks.txt"), &report).unwrap();
}
