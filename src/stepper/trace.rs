//! The public view of a recording.

use std::{fmt, io};

use treeregex_runtime::support::{Cache, Program, Reach};
use treeregex_runtime::{Matcher, Node};

use super::explain::Explanation;
use super::page;
use super::recording::{MAX_STEPS, Recording};
use super::step::Step;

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
pub struct Trace(Recording);

impl Trace {
    pub(crate) fn of_search(program: &Program, node: Node<'_>) -> Self {
        Trace(Recording::new(program, node, Reach::Everywhere, MAX_STEPS))
    }

    /// The short answer.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let trace = Pattern::new("(%ab%)")?.trace(&tree!("(%ax%)"));
    /// assert!(trace.explain().to_string().contains("expected `b`"));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn explain(&self) -> Explanation {
        self.0.explain()
    }

    /// The steps of each attempt, in the order of the search.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let trace = Pattern::new("(%ab%)")?.trace(&tree!("(%(%ax%)(%y%)(%ab%)%)"));
    /// let starts = trace.attempts().map(|mut steps| steps.next().unwrap().tree_range().start);
    /// // Nothing of the pattern matches `(%y%)`, so that has no attempt.
    /// assert!(starts.eq([0, 2, 13]));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn attempts(&self) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = Step<'_>>> {
        let Recording { marked, sources, attempts, .. } = &self.0;
        attempts
            .iter()
            .map(move |attempt| attempt.steps.iter().map(move |record| Step { marked, sources, attempt, record }))
    }

    /// Whether steps are left out, because there were more than [`MAX_STEPS`]. The attempt that came furthest is always there.
    ///
    /// ```
    /// # use treeregex::{Pattern, stepper::MAX_STEPS, tree};
    /// let letters = Pattern::new("(%a*%)")?;
    /// let long = "a".repeat(MAX_STEPS);
    /// assert!(letters.trace(&tree!("(%$long%)")).is_cut());
    /// assert!(!letters.trace(&tree!("(%aaa%)")).is_cut());
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn is_cut(&self) -> bool {
        self.0.is_cut
    }

    /// Writes a page on which to step through it. The page needs nothing else.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let mut page = Vec::new();
    /// Pattern::new("(%ab%)")?.trace(&tree!("(%ax%)")).write_html(&mut page)?;
    /// assert!(String::from_utf8(page)?.contains("(%ax%)"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_html(&self, mut out: impl io::Write) -> io::Result<()> {
        page::start(&mut out)?;
        page::add(&mut out, &self.0, self.0.name.trim_matches('`'), None)
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.attempts().map(Iterator::collect::<Vec<_>>)).finish()
    }
}

/// The function `trace` of a matcher.
#[doc(hidden)]
pub fn trace_matcher<M: Matcher>(node: Node<'_>) -> Trace {
    Trace::of_search(M::__program(), node)
}

/// The function `explain` of a matcher. The engine knows nothing of conversions, so those are tried here.
#[doc(hidden)]
pub fn explain_matcher<M: Matcher>(node: Node<'_>, reach: Reach) -> Explanation {
    let recording = Recording::new(M::__program(), node, reach, 0);
    let mut explanation = recording.explain();
    let tried = recording.explainer().tree();
    if explanation.is_match
        && let Err(error) = M::__capture(tried, &mut Cache::limited(tried), None)
    {
        explanation.text += &format!("\nbut it gives no captures: {}", error.kind());
    }
    explanation
}
