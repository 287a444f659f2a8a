//! Writes a `treeregex!` call for each worked case and for seeded random patterns and passes.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "tests/conformance/random.rs"]
mod random;
#[path = "tests/conformance/random_passes.rs"]
mod random_passes;
#[path = "tests/warnings/sloppy_passes.rs"]
mod sloppy_passes;

// The macro's own checks tell which passes can be given `#[prove]`. A crate of macros can export nothing else.
#[expect(dead_code, unused_imports, reason = "only the checks are needed")]
#[path = "../../treeregex-macros/src"]
mod checks {
    pub mod errors;
    pub mod input;
    pub mod names;
    pub mod valid;
    pub mod warning;
}

use std::error::Error;
use std::fmt::Write;

use quote::ToTokens;
use treeregex_syntax::{Mode, Notation, Pattern};

use self::checks::{errors, input, names, valid, warning};
use self::random_passes::RandomPass;
use self::sloppy_passes::SloppyPass;

/// What `(?&Nest)` means in random patterns.
const NEST: &str = "(%(?:a|(?&Self))*%)";
const RANDOM_PATTERNS: u64 = 400;
const TEXT_PATTERNS: u64 = 100;
const RANDOM_PASSES: u64 = 150;
const SLOPPY_PASSES: u64 = 100;

/// A `Compiled` value for `source`, unless it is refused.
fn compiled(seed: u64, source: &str, template: Option<&str>) -> Option<String> {
    let captures = Pattern::parse(source, Notation::Tree, Mode::Exact, &Default::default()).ok()?.captures;
    let has_names = captures.iter().any(|capture| capture.name.is_some());
    let fields = captures.iter().enumerate().filter_map(|(slot, capture)| {
        let field = capture.name.clone().or((!has_names).then(|| slot.to_string()))?;
        Some(format!("({slot}, _m.{field}.show()),"))
    });
    let replace = template
        .map_or("None".into(), |template| format!("Some(|input| replace_all!(input, {source:?} => {template:?}))"));
    Some(format!(
        "{{ treeregex! {{ #[allow(unreachable_patterns)] struct M = {source:?}; }}
           Compiled {{ seed: {seed}, source: {source:?}, is_match: |node| M::is_match(node), replace: {replace},
                       find: |node| M::find_iter(node).map(|(node, _m)| (node.to_string(), vec![{}])).collect() }} }},",
        fields.collect::<String>()
    ))
}

fn check(source: &str) -> errors::Errors {
    let mut errors = errors::Errors::default();
    let items = input::items(source.parse().expect("the source has balanced tokens"), &mut errors);
    valid::items(items, &mut errors);
    errors
}

/// The seeds of `count` random passes. `SEEDS=20` makes twenty times as many.
fn seeds(count: u64) -> Result<std::ops::Range<u64>, Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=SEEDS");
    Ok(0..count * std::env::var("SEEDS").map_or(Ok(1), |factor| factor.parse())?)
}

/// A `Warned` value for each sloppy pass.
fn warned_passes() -> Result<String, Box<dyn Error>> {
    let mut code = String::from("#[allow(warnings, clippy::all)] const PASSES: &[Warned] = &[\n");
    for seed in seeds(SLOPPY_PASSES)? {
        let SloppyPass { source, patterns, stamped } = SloppyPass::new(seed);
        let warnings = check(&source).to_token_stream().to_string();
        let is_warned = |message: String| warnings.contains(&message.escape_default().to_string());
        let dead_rules: Vec<_> =
            patterns.iter().filter(|pattern| is_warned(format!("never fires: `{pattern}`"))).collect();
        let dead_templates = stamped.iter().filter(|(template, _)| is_warned(format!("what `{template}` makes")));
        let dead_kinds: Vec<_> = dead_templates.map(|(_, kind)| kind).collect();
        writeln!(
            code,
            "{{ treeregex! {{ {source} }}
               Warned {{ source: {source:?}, dead_rules: &{dead_rules:?}, dead_kinds: &{dead_kinds:?}, is_input: |tree| I::is_match(tree),
                         run: |runner, tree| outputs(runner, || P::new(0), I::check(tree).unwrap()) }} }},"
        )?;
    }
    Ok(code + "];\n")
}

/// An `Emitted` value for each random pass.
fn emitted_passes() -> Result<String, Box<dyn Error>> {
    let mut code = String::from("#[allow(warnings, clippy::all)] const PASSES: &[Emitted] = &[\n");
    for seed in seeds(RANDOM_PASSES)? {
        let pass = RandomPass::new(seed, rustversion::cfg!(since(1.95)));
        let is_proven = (!pass.has_impostors).then(|| check(&pass.source("#[prove]")).count() == 0);
        let source = pass.source(if is_proven == Some(true) { "#[prove]" } else { "" });
        writeln!(
            code,
            "{{ use impostors::u16; treeregex! {{ {source} }}
               Emitted {{ source: {source:?}, is_proven_by_macro: {is_proven:?}, prove: renamed::automata::prove::<P>,
                          run: |runner, tree| I::is_match(tree).then(|| Ok(runner.run(P::new(0), I::check(tree).unwrap())?.into())),
                          is_output: |tree| O::is_match(tree) }} }},"
        )?;
    }
    Ok(code + "];\n")
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=cases");
    let mut code = format!("treeregex! {{ pub struct Nest = {:?}; }}\npub const CASES: &[Compiled] = &[\n", NEST);
    for line in std::fs::read_to_string("cases/patterns.jsonl")?.lines() {
        let case: serde_json::Value = serde_json::from_str(line)?;
        let source = case["pattern"].as_str().ok_or("a case has no pattern")?;
        writeln!(code, "{}", compiled(0, source, case["template"].as_str()).ok_or(format!("{source} is refused"))?)?;
    }
    code.push_str("];\npub const RANDOM: &[Compiled] = &[\n");
    code.extend((0..RANDOM_PATTERNS).filter_map(|seed| compiled(seed, &random::pattern(seed).to_string(), None)));
    code.push_str("];\npub const TEXT: &[Compiled] = &[\n");
    code.extend(
        (0..TEXT_PATTERNS).filter_map(|seed| compiled(seed, &format!("(%{}%)", random::text_pattern(seed)), None)),
    );
    code.push_str("];\n/// Each worked tree as `tree!` builds it, and as it should be written.\n");
    code.push_str("pub fn trees() -> Vec<(renamed::Tree, &'static str)> { vec![\n");
    for line in std::fs::read_to_string("cases/trees.jsonl")?.lines() {
        let case: serde_json::Value = serde_json::from_str(line)?;
        if let (Some(input), Some(written)) = (case["input"].as_str(), case["written"].as_str()) {
            writeln!(code, "(tree!({:?}), {written:?}),", input.replace('$', r"\$"))?;
        }
    }
    code.push_str("] }\npub const CODE: &[fn(&renamed::Tree) -> renamed::Tree] = &[\n");
    for line in
        (std::fs::read_to_string("cases/code.jsonl")? + &std::fs::read_to_string("cases/more_code.jsonl")?).lines()
    {
        let case: serde_json::Value = serde_json::from_str(line)?;
        let [language, pattern, template] =
            ["language", "code", "template"].map(|key| case[key].as_str().unwrap_or_default());
        let pass = format!("#[language({language})] pass P {{ post code {pattern:?} => code {template:?} }}");
        writeln!(code, "|tree| {{ treeregex! {{ {pass} }} P.run(tree).unwrap() }},")?;
    }
    code.push_str("];\n");
    let folder = std::path::PathBuf::from(std::env::var("OUT_DIR")?);
    std::fs::write(folder.join("passes.rs"), emitted_passes()?)?;
    std::fs::write(folder.join("warned.rs"), warned_passes()?)?;
    Ok(std::fs::write(folder.join("compiled.rs"), code)?)
}
