//! The analyses against the engine and the real walks. `--nocapture` shows the share that is left undecided.

mod languages;
mod passes;
#[expect(dead_code, reason = "the naive matcher uses the rest")]
#[path = "../conformance/random.rs"]
mod random;
mod small;
#[path = "../conformance/small_trees.rs"]
mod small_trees;
mod transducers;

use fastrand::Rng;
use renamed::automata::TreeLanguage;
use renamed::{Event, Pattern, Tree};

/// `SEEDS=20` runs twenty times as many cases.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

/// A random pattern that uses every feature, with some trees that it is likely to match.
fn rich(seed: u64) -> Option<(Pattern, Vec<Tree>)> {
    let (random, mut rng) = (random::pattern(seed), Rng::with_seed(seed));
    let pattern = Pattern::builder().define("Nest", "(%(?:a|(?&Self))*%)").build(&random.to_string()).ok()?;
    let samples = (0..6).filter_map(|_| {
        let mut text = String::new();
        random.root.sample(&mut rng, random.layout, &mut text);
        text.parse().ok()
    });
    Some((pattern, samples.collect()))
}

/// `tree`, and the trees that differ from it only by having more kinds.
fn like(tree: &Tree) -> TreeLanguage {
    let mut source = String::new();
    for event in tree.walk() {
        match event {
            Event::Enter(node) => {
                let plain = || r"(?:(?!@\k{comment|k|s})(%".into();
                source += &node.kind().map_or_else(plain, |kind| format!(r"(?:(%\k{{{kind}}}"));
            }
            Event::Text(text) => source.extend(text.chars().map(|c| format!(r"\u{{{:x}}}", c as u32))),
            Event::Leave(_) => source += "%))",
        }
    }
    TreeLanguage::from(&Pattern::new(&source).unwrap())
}

fn report(what: &str, counts: &[(&str, usize)]) {
    let total: usize = counts.iter().map(|(_, count)| count).sum();
    let shares =
        counts.iter().map(|(name, count)| format!("{name} {count} ({:.1}%)", 100.0 * *count as f64 / total as f64));
    println!("{total} {what}: {}", shares.collect::<Vec<_>>().join(", "));
}
