//! The attempts of one search, recorded by running the engine again under a watcher.
//!
//! Invariants: the attempts are in the pre-order of their trees, and the best one is always among them.

use treeregex_runtime::Node;
use treeregex_runtime::support::{Program, Reach, WatchedEngine};

use super::attempt::{Attempt, Rank};
use super::explain::{Explainer, Explanation};
use super::marked::MarkedTree;
use super::recorder::Recorder;
use super::sources::{SELF, Sources};

/// The most steps in a trace, and in a page.
pub const MAX_STEPS: usize = 250_000;

#[derive(Clone)]
pub(super) struct Recording {
    /// What an explanation calls the pattern.
    pub name: String,
    pub marked: MarkedTree,
    pub sources: Sources,
    pub attempts: Vec<Attempt>,
    /// The index of the first attempt that matches, or else of the one that came furthest.
    pub best: usize,
    pub is_cut: bool,
}

/// The short answer, for which no attempt but the best is kept.
pub(crate) fn explain(program: &Program, node: Node<'_>, reach: Reach) -> Explanation {
    Recording::new(program, node, reach, 0).explain()
}

impl Recording {
    /// Keeps attempts of `room` steps in all, and besides them the best.
    pub fn new(program: &Program, node: Node<'_>, reach: Reach, mut room: usize) -> Self {
        // A tree that has grown past the limit by sharing cannot be copied, and counts as cut at once.
        let copy = node.compact();
        let is_copied = copy.is_ok();
        let marked = MarkedTree::of(copy.unwrap_or_else(|_| "(%%)".parse().expect("this is the empty tree")));
        let mut sources = Sources::default();
        let mut engine = WatchedEngine::new(marked.tree.node());
        let mut attempt_at = |node, engine: &mut _| {
            let mut recorder = Recorder::new(&marked, &mut sources, MAX_STEPS, program, node);
            let is_match = WatchedEngine::run(engine, program, node, &mut recorder);
            recorder.finish(is_match.filter(|_| is_copied), program, node)
        };

        let mut attempts = Vec::new();
        let mut is_cut = !is_copied;
        let mut best = None::<(Attempt, Node<'_>)>;
        for node in marked.tree.descendants() {
            let attempt = attempt_at(node, &mut engine);
            let is_stopped = attempt.is_match.is_none();
            let is_worth_showing = best.is_none() || attempt.rank() > Rank::Failed { score: 0 };
            if is_worth_showing && !is_cut && attempt.steps.len() <= room {
                room -= attempt.steps.len();
                attempts.push(attempt.clone());
            } else if is_worth_showing {
                is_cut = true;
            }
            is_cut |= is_stopped;
            if best.as_ref().is_none_or(|(earlier, _)| attempt.is_better_than(earlier)) {
                best = Some((attempt, node));
            }
            let is_settled = best.as_ref().is_some_and(|(best, _)| best.rank() == Rank::MatchedOrStopped);
            if reach == Reach::Root || is_stopped || (is_cut && is_settled) {
                break;
            }
        }

        // What the engine has memoized in other attempts would hide a part of the best, so that is run afresh.
        let (_, node) = best.expect("the root has been tried");
        engine.forget();
        let afresh = attempt_at(node, &mut engine);
        let position = attempts.binary_search_by_key(&afresh.start(), Attempt::start);
        match position {
            Ok(kept) => attempts[kept] = afresh,
            Err(missing) => attempts.insert(missing, afresh),
        }
        let (Ok(best) | Err(best)) = position;
        Recording { name: name(program), marked, sources, attempts, best, is_cut }
    }

    pub fn explainer(&self) -> Explainer<'_> {
        Explainer { marked: &self.marked, sources: &self.sources, attempt: &self.attempts[self.best] }
    }

    pub fn explain(&self) -> Explanation {
        self.explainer().explanation(&self.name)
    }
}

/// A run-time pattern has no name, and one that stands in a rule is named by its own text.
fn name(program: &Program) -> String {
    let is_named = program.name != SELF && program.variants.iter().all(|variant| variant.source != program.name);
    if is_named { format!("`{}`", program.name) } else { "the pattern".into() }
}
