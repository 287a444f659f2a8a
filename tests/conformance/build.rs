//! Writes a `treeregex!` call for each worked case and for seeded random patterns and passes.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "tests/conformance/random.rs"]
mod random;
#[path = "tests/conformance/random_arms.rs"]
mod random_arms;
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
use self::random_arms::RandomMatch;
use self::random_passes::RandomPass;
use self::sloppy_passes::SloppyPass;

/// What `(?&Nest)` means in random patterns.
const NEST: &str = "(%(?:a|(?&Self))*%)";
const RANDOM_PATTERNS: u64 = 400;
const TEXT_PATTERNS: u64 = 100;
const RANDOM_MATCHES: u64 = 40;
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

/// The seeds of `count` random passes or matches. `SEEDS=20` makes twenty times as many.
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

/// What the macro says of `source`, the input of a `match_tree!` on the items `declared`.
fn check_match(declared: &str, source: &str) -> errors::Errors {
    let mut errors = errors::Errors::default();
    let items = input::items(declared.parse().expect("the source has balanced tokens"), &mut errors);
    let imports = valid::items(items, &mut errors).into_iter().rev().filter_map(|item| match item {
        valid::Item::Export(export) => {
            Some(input::Import { path: export.name.into(), definitions: export.definitions })
        }
        _ => None,
    });
    let imports: Vec<_> = imports.collect();
    valid::arms::check(syn::parse_str(source).expect("the source is a match"), &imports, &mut errors);
    errors
}

/// An `Emitted` value for the random match, unless the macro refuses it even with a `_`.
fn emitted_match(seed: u64) -> Option<String> {
    let random = RandomMatch::new(seed);
    let declared = format!("struct Nest = {NEST:?}; {}", random.language());
    let arms: Vec<_> = (0..random.arms.len()).map(|index| random.arm(index)).collect();
    let check = |arms: &str| check_match(&declared, &format!("tree: L {{ {arms} }}"));
    let all = arms.concat();
    let is_exhaustive = check(&all).count() == 0;
    let last = if is_exhaustive { "" } else { "_ => None" };
    (is_exhaustive || check(&(all.clone() + last)).count() == 0).then_some(())?;
    // A warning has no place here, so each arm is tried as the last one.
    let (mut live, mut dead) = (String::new(), Vec::new());
    for (index, arm) in arms.iter().enumerate() {
        let guarded =
            format!("{live} {} #[allow(treeregex::dead_arm)] _ => None", arm.replacen(" =>", " if true =>", 1));
        let is_blamed = check(&guarded).to_token_stream().to_string().contains("dead_arm");
        if is_blamed { dead.push(index) } else { live += arm }
    }
    let descend =
        "_ => descend(|_| unreachable!()).with::<Nest, Nest>(|nest| Nest::check(change(nest.node())).unwrap())";
    let descend = match check(descend).count() {
        0 => format!("Some(|tree, change| match_tree!(&L::check(tree).unwrap(): L {{ {descend} }}).into_tree())"),
        _ => "None".into(),
    };
    Some(format!(
        "{{ treeregex! {{ {declared} }}
           Emitted {{ seed: {seed}, is_exhaustive: {is_exhaustive}, dead: &{dead:?}, descend: {descend},
                      typed: |tree| match_tree!(&L::check(tree).unwrap(): L {{ {all} {last} }}),
                      untyped: |tree| match_tree!(tree {{ {all} _ => None }}) }} }},\n"
    ))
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
    let matches: String = seeds(RANDOM_MATCHES)?.filter_map(emitted_match).collect();
    let matches = format!("#[allow(warnings, clippy::all)] const MATCHES: &[Emitted] = &[\n{matches}];\n");
    std::fs::write(folder.join("arms.rs"), matches)?;
    std::fs::write(folder.join("passes.rs"), emitted_passes()?)?;
    std::fs::write(folder.join("warned.rs"), warned_passes()?)?;
    Ok(std::fs::write(folder.join("compiled.rs"), code)?)
}
