//! The warnings about dead rules and templates, against the code that the macro emits for the same pass.

#[path = "../conformance/small_trees.rs"]
mod small_trees;

use renamed::{Pass, Runner, Tree, tree, treeregex};

use self::small_trees::TREES;

/// Enough for a pass that ends, on a small tree.
const REWRITES: u64 = 40;

/// A pass that `build.rs` has declared, and what the macro has warned of.
struct Warned {
    source: &'static str,
    /// By pattern.
    dead_rules: &'static [&'static str],
    /// The kinds of the trees that the dead templates make.
    dead_kinds: &'static [&'static str],
    is_input: fn(&Tree) -> bool,
    run: fn(&mut Runner<'_>, &Tree) -> Vec<Tree>,
}

include!(concat!(env!("OUT_DIR"), "/warned.rs"));

/// What the pass gives when it runs once and when it is repeated, if that is in its output language.
fn outputs<P: Pass<Output: Into<Tree>>>(
    runner: &mut Runner<'_>,
    pass: fn() -> P,
    input: impl renamed::Fits<P::Input> + Clone,
) -> Vec<Tree> {
    let once = runner.run(pass(), input.clone()).ok();
    let repeated = runner.run(pass().until_stable(), input).ok();
    once.into_iter().chain(repeated).map(Into::into).collect()
}

#[test]
fn no_dead_rule_fires_and_no_dead_template_reaches_the_output() {
    let mut fired_rules = 0;
    for Warned { source, dead_rules, dead_kinds, is_input, run } in PASSES {
        let mut runner = Runner::new().budget(REWRITES);
        for input in TREES.iter().filter(|tree| is_input(tree)) {
            for output in run(&mut runner, input).iter().map(Tree::to_string) {
                assert!(!dead_kinds.iter().any(|kind| output.contains(kind)), "{source} makes {output} of {input}");
            }
        }
        for count in runner.counts().iter().filter(|count| count.fired > 0) {
            fired_rules += 1;
            assert!(!dead_rules.contains(&&*count.rule), "{source}: {count}");
        }
    }
    let dead_rules: usize = PASSES.iter().map(|pass| pass.dead_rules.len()).sum();
    let dead_templates: usize = PASSES.iter().map(|pass| pass.dead_kinds.len()).sum();
    println!("{} passes: {fired_rules} rules fired, {dead_rules} dead, {dead_templates} dead templates", PASSES.len());
    assert!(fired_rules * 2 > PASSES.len() && dead_rules * 2 > PASSES.len() && dead_templates * 12 > PASSES.len());
}
