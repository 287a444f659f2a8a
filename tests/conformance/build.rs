//! Writes a `treeregex!` call for each worked case and for seeded random patterns.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "tests/conformance/random.rs"]
mod random;

use std::error::Error;
use std::fmt::Write;

use treeregex_syntax::{Mode, Notation, Pattern};

/// What `(?&Nest)` means in random patterns.
const NEST: &str = "(%(?:a|(?&Self))*%)";
const RANDOM_PATTERNS: u64 = 400;
const TEXT_PATTERNS: u64 = 100;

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
    Ok(std::fs::write(std::path::Path::new(&std::env::var("OUT_DIR")?).join("compiled.rs"), code)?)
}
