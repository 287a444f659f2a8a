//! Shows why a pattern matched or failed, step by step. See the [manual](crate::manual::stepper).

mod environment;
mod explain;
mod page;
mod recorder;
mod sheet;
mod steps;

use std::{fmt, io};

use treeregex_runtime::support::{Cache, Program, Reach, RoutineIndex, WatchedEngine};

#[doc(hidden)]
pub use self::environment::OBSERVER as __OBSERVER;
pub use self::explain::Explanation;
use self::explain::Writer;
use self::recorder::{Recorder, Sources};
use self::sheet::Sheet;
use self::steps::Attempt;
pub use self::steps::{Step, StepKind};
use crate::{Matcher, Node, Pattern};

/// The most steps in a trace, and in a page.
pub const MAX_STEPS: usize = 250_000;

/// The steps of a search, as the engine took them.
///
/// It has an attempt for the whole tree, and one for each tree inside at which some of the pattern matches.
///
/// ```
/// use treeregex::stepper::StepKind::{Backtrack, Branch, Failure, Forward};
/// use treeregex::{tree, treeregex};
///
/// treeregex! { struct Letter = "(%a|b%)"; }
///
/// let trace = Letter::trace(&tree!("(%b%)"));
/// let kinds: Vec<_> = trace.attempts().flatten().map(|step| step.kind()).collect();
/// assert_eq!(kinds[1..5], [Branch, Failure, Backtrack, Forward]);
/// trace.write_html(std::io::sink())?;
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone)]
pub struct Trace {
    name: String,
    sheet: Sheet,
    sources: Sources,
    attempts: Vec<Attempt>,
    /// The first that matches, or else the one that came furthest.
    best: usize,
    is_cut: bool,
}

/// How far an attempt came.
fn rank(attempt: &Attempt) -> (bool, u32) {
    let progress = attempt.furthest.first().map_or(0, |&state| attempt.states[state as usize].progress);
    (attempt.is_match != Some(false), if attempt.is_match == Some(false) { progress } else { 0 })
}

fn failure(attempt: &Attempt) -> Option<usize> {
    attempt.furthest.first().map(|&state| attempt.states[state as usize].tree.start)
}

impl Trace {
    /// Keeps attempts of `room` steps in all, and besides them the best.
    fn record(program: &Program, node: Node<'_>, reach: Reach, mut room: usize) -> Self {
        // A tree that has grown past the limit by sharing cannot be copied, and counts as cut at once.
        let copy = node.compact();
        let (is_whole, sheet) = (copy.is_ok(), Sheet::of(copy.unwrap_or_else(|_| crate::tree!("(%%)"))));
        let (mut sources, mut attempts, mut is_cut) = (Sources::default(), Vec::<Attempt>::new(), !is_whole);
        let mut engine = WatchedEngine::new(sheet.tree.node());
        let mut attempt = |node, is_afresh| {
            if is_afresh {
                engine.forget();
            }
            let mut recorder = Recorder::new(&sheet, &mut sources, MAX_STEPS, program, node);
            let is_match = engine.run(program, node, &mut recorder);
            recorder.finish(is_match.filter(|_| is_whole), program, node)
        };
        let mut best = None::<(Attempt, Node<'_>, Option<usize>)>;
        for node in sheet.tree.descendants().take(if reach == Reach::Root { 1 } else { usize::MAX }) {
            let own = attempt(node, false);
            let (is_stopped, is_kept) = (own.is_match.is_none(), best.is_none() || rank(&own) > (false, 0));
            let fits = is_kept && !is_cut && own.states.len() <= room;
            is_cut |= is_stopped || (is_kept && !fits);
            if fits {
                room -= own.states.len();
                attempts.push(own.clone());
            }
            // Of two that fail in one place, the inner one shows less around the fault.
            let is_better = |old: &Attempt| {
                rank(&own) > rank(old) || (rank(&own) == rank(old) && !rank(old).0 && failure(&own) == failure(old))
            };
            if best.as_ref().is_none_or(|(old, ..)| is_better(old)) {
                best = Some((own, node, fits.then(|| attempts.len() - 1)));
            }
            if is_stopped || (is_cut && best.as_ref().is_some_and(|(own, ..)| rank(own).0)) {
                break;
            }
        }
        // What the engine remembered from other attempts would hide a part of this one.
        let best = best.map_or(0, |(_, node, index)| {
            let own = attempt(node, true);
            let index = index.unwrap_or_else(|| {
                attempts.partition_point(|other| other.states[0].tree.start < own.states[0].tree.start)
            });
            let is_there = attempts.get(index).is_some_and(|other| other.states[0].tree == own.states[0].tree);
            attempts.splice(index..index + usize::from(is_there), [own]);
            index
        });
        let is_named = program.name != "Self" && program.variants.iter().all(|own| own.source != program.name);
        let name = if is_named { format!("`{}`", program.name) } else { "the pattern".into() };
        Trace { name, sheet, sources, attempts, best, is_cut }
    }

    /// The short answer.
    pub fn explain(&self) -> Explanation {
        Writer { sheet: &self.sheet, sources: &self.sources.list, attempt: &self.attempts[self.best] }
            .explanation(&self.name)
    }

    /// The steps of each attempt, in the order of the search.
    pub fn attempts(&self) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = Step<'_>>> {
        let (sheet, sources) = (&self.sheet, &self.sources.list[..]);
        self.attempts
            .iter()
            .map(move |attempt| attempt.states.iter().map(move |state| Step { sheet, sources, attempt, state }))
    }

    /// Whether steps are left out, because there were more than [`MAX_STEPS`]. The attempt that came furthest is always there.
    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    /// Writes a page on which to step through it. The page needs nothing else.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_html(&self, mut out: impl io::Write) -> io::Result<()> {
        page::start(&mut out)?;
        page::add(&mut out, self, self.name.trim_matches('`'), None)
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.attempts().map(Iterator::collect::<Vec<_>>)).finish()
    }
}

impl Pattern {
    /// Why no tree in `node` matches, or which does.
    pub fn explain<'t>(&self, node: impl Into<Node<'t>>) -> Explanation {
        Trace::record(self.__program(), node.into(), Reach::Everywhere, 0).explain()
    }

    /// Every step of a search of `node`.
    pub fn trace<'t>(&self, node: impl Into<Node<'t>>) -> Trace {
        Trace::record(self.__program(), node.into(), Reach::Everywhere, MAX_STEPS)
    }
}

#[doc(hidden)]
pub fn __trace<M: Matcher>(node: Node<'_>) -> Trace {
    Trace::record(M::__program(), node, Reach::Everywhere, MAX_STEPS)
}

#[doc(hidden)]
pub fn __explain<M: Matcher>(node: Node<'_>, reach: Reach) -> Explanation {
    let trace = Trace::record(M::__program(), node, reach, 0);
    let (mut explanation, start) = (trace.explain(), trace.attempts[trace.best].states[0].tree.start);
    let tried = trace.sheet.tree.descendants().find(|&own| trace.sheet.range(own).start == start);
    if let Some(Err(error)) =
        tried.filter(|_| explanation.is_match).map(|own| M::__capture(own, &mut Cache::limited(own), None))
    {
        explanation.text += &format!("\nbut it gives no captures: {}", error.kind());
    }
    explanation
}

/// Panics unless `program` matches the whole of `node`.
#[doc(hidden)]
#[track_caller]
pub fn __assert(program: &Program, node: Node<'_>) {
    if Cache::unlimited(node).test(program, RoutineIndex::MAIN, node) != Ok(true) {
        let explain = |reach| Trace::record(program, node, reach, 0).explain();
        let note = if explain(Reach::Everywhere).is_match { "\nnote: a tree inside it does match" } else { "" };
        panic!("{}{note}", explain(Reach::Root));
    }
}

/// Panics with an [`Explanation`] unless the whole tree matches.
///
/// It takes a matcher, a pattern in a string, or a reference to a [`Pattern`].
///
/// ```should_panic
/// use treeregex::{assert_match, tree, treeregex};
///
/// treeregex! { struct Sum = r"(%@a\+@b%)"; }
///
/// assert_match!(Sum, &tree!("(%(%1%)+(%2%)%)"));
/// assert_match!(r"(%@a\+@a%)", &tree!("(%(%1%)+(%2%)%)"));
/// ```
#[macro_export]
macro_rules! assert_match {
    (& $pattern:expr, $tree:expr $(,)?) => {
        $crate::__private::stepper::assert($crate::Pattern::__program(&$pattern), $crate::__private::Into::into($tree))
    };
    ($matcher:path, $tree:expr $(,)?) => {
        $crate::__private::stepper::assert(
            <$matcher as $crate::Matcher>::__program(),
            $crate::__private::Into::into($tree),
        )
    };
    ($pattern:literal, $tree:expr $(,)?) => {{
        $crate::treeregex! { struct Expected = $pattern; }
        $crate::assert_match!(Expected, $tree)
    }};
}
