//! Random passes whose patterns and templates are chosen with no regard for their languages.

use fastrand::Rng;

const LEAVES: [&str; 3] = ["(%1+%)", "(%a%)", "(%b%)"];
const BRANCHES: [&str; 6] =
    ["(%a(?&Self)%)", "(%b(?&Self)%)", "(%(?&Self)(?&Self)%)", "(%1(?&Self)*%)", "(%(?&Self)b%)", "(%a(%b%)%)"];

/// Each binds `x`.
const PATTERNS: [&str; 16] = [
    "(%(?<x>1+)%)",
    "(%(?<x>[ab])%)",
    "(%(?<x>a)%)",
    "(%(?<x>b)%)",
    "(%a(?<x>[ab1])%)",
    "(%(?<x>1?)%)",
    "(%a@x%)",
    "(%b@x%)",
    "(%@x%)",
    "(%@x@%)",
    "(%@x?b%)",
    "(%1(?:@x)*%)",
    "(%a(%b@x%)%)",
    "(%(%a%)@x%)",
    "(%b(?<x>@@)%)",
    "(%a(?<x>(*b*))%)",
];

/// `K` stands for a kind that only this rule makes, by which its tree is known in an output.
const TEMPLATES: [&str; 14] = [
    "(%Ka%)",
    "(%Kb%)",
    "(%Kab%)",
    "(%K$x%)",
    "(%Ka$x%)",
    "(%Kb$x%)",
    "(%K$x$x%)",
    "(%K1$x%)",
    "(%a(%b$x%)%)",
    "$x",
    "",
    "b",
    "(%a%)(%b%)",
    "a$x",
];

/// `T` stands for a template.
const ACTIONS: [&str; 12] = [
    "T",
    "T",
    "T",
    "skip T",
    "tree!(T)",
    "{ *count += 1; }",
    "if *count % 2 == 0 { Some(tree!(T)) } else { None }",
    "{ let x = tree!(\"(%b%)\"); tree!(T) }",
    "{ let x = *count % 2; tree!(T) }",
    "match \"a\" { x => tree!(T) }",
    "{ if *count < 9 { return Ok(renamed::Outcome::new(tree!(T))); } }",
    "std::convert::identity(tree!(T))",
];

/// The input of one `treeregex!` call. It declares the pass `P` from `I` to `O`, whose state is a counter.
pub struct SloppyPass {
    pub source: String,
    /// One for each rule, all different.
    pub patterns: Vec<&'static str>,
    /// The templates that make one tree, each with the kind of that.
    pub stamped: Vec<(String, String)>,
}

impl SloppyPass {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let languages = language("I", rng) + &language("O", rng);
        let count = rng.usize(2..=5);
        let mut patterns = rng.choose_multiple(PATTERNS, count);
        rng.shuffle(&mut patterns);
        let mut stamped = Vec::new();
        let mut rules = String::new();
        for (index, pattern) in patterns.iter().enumerate() {
            let kind = format!("rule{index}");
            let is_context = pattern.contains("(*");
            let template = if is_context { "$x(%Ka%)" } else { rng.choice(TEMPLATES).unwrap() };
            let template = template.replace('K', &format!("\\k{{{kind}}}"));
            let action = if is_context { "T" } else { rng.choice(ACTIONS).unwrap() };
            let phase = rng.choice(["pre", "post", "post"]).unwrap();
            let guard = rng.choice(["", "", "if { *count += 1; *count % 3 > 0 }"]).unwrap();
            rules += &format!("{phase} {pattern:?} {guard} => {},", action.replace('T', &format!("{template:?}")));
            if template.contains(&kind) {
                stamped.push((template, kind));
            }
        }
        SloppyPass { source: format!("{languages} pub pass P(count: u32): I => O {{ {rules} }}"), patterns, stamped }
    }
}

fn language(name: &str, rng: &mut Rng) -> String {
    let counts = [rng.usize(1..=2), rng.usize(1..=3)];
    let patterns = [rng.choose_multiple(LEAVES, counts[0]), rng.choose_multiple(BRANCHES, counts[1])].concat();
    let variants: String =
        patterns.iter().enumerate().map(|(index, pattern)| format!("V{index} = {pattern:?},")).collect();
    format!("#[allow(unreachable_patterns)] pub enum {name} {{ {variants} }}")
}
