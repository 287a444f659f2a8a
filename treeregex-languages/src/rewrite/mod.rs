//! From a rewritten tree to source text that means what the tree does.
//!
//! `render` unparses the tree. It takes parentheses from the language's precedence table (`plan`), and keeps the
//! source's lines (`layout`) and comments. The text is then parsed, and `fit` checks that each capture, each
//! replacement and each tree around them came back as one piece, in a place that allows it. Usually that is all.
//!
//! The plan cannot foresee what takes more than two neighbouring operators to tell, and a grammar of a user's own has
//! no table. Then the check asks for more parentheses, or for braces, and the text is rendered and checked again.

// Each module imports only from its own group and those above, and never in a circle.
mod brackets;
mod error;
mod macro_calls;
mod output;
mod unit;

mod file;
mod original;
mod rendered;

mod comments;
mod doubts;
mod encodable;
mod fit;
mod layout;
mod plan;
mod removal;
mod survey;

mod render;

mod attempt;

use treeregex_runtime::Tree;

use self::attempt::Attempt;
pub use self::error::{RewriteError, RewriteErrorKind};
use self::fit::Fit;
use self::original::Original;
use self::plan::Planner;
use self::render::Job;
use self::rendered::Rendered;
use self::unit::{Choices, Parentheses, PerUnit, UnitId};
use crate::source::Source;

/// Each round settles all parts whose neighbours are settled, so few are ever needed.
const MAX_ROUNDS: usize = 10;

/// Improves `choices` up to a fixed point. Also returns whether an attempt on the way had a new syntax error.
fn settle(job: &mut Job<'_>, mut attempt: Attempt, choices: &mut Choices) -> Result<(Attempt, bool), RewriteError> {
    let mut had_errors = false;
    for _ in 0..MAX_ROUNDS {
        had_errors |= !attempt.new_errors.is_empty();
        if !attempt.improve(choices) {
            break;
        }
        attempt = Attempt::new(job, choices)?;
    }
    debug_assert_eq!(attempt.fits.len(), choices.units.len(), "every attempt has the same units");
    Ok((attempt, had_errors))
}

/// A rendering that passes the check, and the choices that give it.
fn solve(job: &mut Job<'_>) -> Result<(Attempt, Choices), RewriteError> {
    let mut choices = Choices::default();
    let first = Attempt::new(job, &choices)?;
    let (mut attempt, had_errors) = settle(job, first, &mut choices)?;
    if let Some((kind, at)) = doubts::first(job.old, &attempt.rendered) {
        return Err(RewriteError::new(kind, job.old.source, at));
    }
    attempt.verdict(job.old)?;

    // One pair that the check asked for can make another needless. Those at every second depth can be left out at once.
    let is_added = |choices: &Choices, id: UnitId| choices.units[id].parentheses == Parentheses::Added;
    let mut depths = PerUnit::<usize>::default();
    for unit in attempt.rendered.units.iter() {
        depths.0.push(unit.outer.map_or(0, |outer| depths[outer] + usize::from(is_added(&choices, outer))));
    }
    let added: Vec<_> = depths.ids().filter(|&id| is_added(&choices, id)).collect();
    let is_in_doubt = had_errors || added.iter().any(|&id| depths[id] > 0);
    for parity in [1, 0] {
        let on_trial: Vec<_> = added.iter().copied().filter(|&id| depths[id] % 2 == parity).collect();
        if !is_in_doubt || on_trial.is_empty() {
            continue;
        }
        let mut fewer = choices.clone();
        on_trial.iter().for_each(|&id| fewer.units[id].parentheses = Parentheses::Planned);
        let trial = Attempt::new(job, &fewer)?;
        for &id in on_trial.iter().filter(|&&id| trial.fits[id] != Fit::Whole) {
            fewer.units[id].parentheses = Parentheses::Added;
        }
        if fewer == choices {
            continue;
        }
        let next = Attempt::new(job, &fewer)?;
        let (other, _) = settle(job, next, &mut fewer)?;
        let failures = |choices: &Choices| {
            choices.units.iter().filter(|choice| choice.parentheses == Parentheses::Useless).count()
        };
        if other.verdict(job.old).is_ok() && failures(&fewer) == failures(&choices) {
            attempt = other;
            choices = fewer;
        }
    }
    Ok((attempt, choices))
}

fn check_encoding(old: &Source, rendered: &Rendered) -> Result<(), RewriteError> {
    encodable::obstacle(old, rendered).map_or(Ok(()), |(cause, at)| {
        Err(RewriteError::new(RewriteErrorKind::Encoding(cause), old, rendered.origin(&(at..at), old.text())))
    })
}

impl Source {
    /// The file for `tree`, which passes or `replace_all` made of this source's tree.
    ///
    /// What code templates gave gets the parentheses, comments, separators,
    /// indentation and line ends that it needs. The result is parsed again.
    ///
    /// ```
    /// use treeregex::languages::Language;
    /// use treeregex::replace_all;
    ///
    /// let source = Language::javascript().parse("y = add(a, /* why */ b) * 2;")?;
    /// let tree = replace_all!(source.tree(), code "add(%a, %b)" => code "%a + %b")?;
    /// assert_eq!(source.rewritten(&tree)?.text(), "y = (a + /* why */ b) * 2;");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the result has a new syntax error, would not mean what `tree` does, or does not fit the encoding.
    /// Where that is [only a guess](crate::Decoded::is_guess), only ASCII may be added.
    pub fn rewritten(&self, tree: &Tree) -> Result<Source, RewriteError> {
        if *tree == self.tree {
            return Ok(self.clone());
        }
        let old = Original::new(self);
        let keeps_shape = survey::matches(&old, tree.node()).is_some();
        let mut job = Job { old: &old, tree: tree.node(), planner: Planner::new(&old), keeps_shape, cuts: Vec::new() };
        let (attempt, _) = solve(&mut job)?;
        check_encoding(self, &attempt.rendered)?;
        attempt.into_source(self)
    }

    /// The bytes of the file that [`rewritten`](Self::rewritten) gives. It parses only what is near a change.
    ///
    /// ```
    /// use treeregex::languages::Language;
    /// use treeregex::replace_all;
    ///
    /// let source = Language::json().parse(r#"{"old": 1}"#)?;
    /// let tree = replace_all!(source.tree(), code r#""old": %x"# => code r#""new": %x"#)?;
    /// assert_eq!(source.rewritten_bytes(&tree)?, br#"{"new": 1}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for `rewritten`.
    pub fn rewritten_bytes(&self, tree: &Tree) -> Result<Vec<u8>, RewriteError> {
        if *tree == self.tree {
            return Ok(self.to_bytes().into());
        }
        let old = Original::new(self);
        let matches = survey::matches(&old, tree.node());
        // How the parser gets over an error depends on all that is around it.
        let cuts = matches.as_ref().filter(|_| self.errors.is_empty()).map(|matches| survey::cuts(&old, matches));
        let (keeps_shape, cuts) = (matches.is_some(), cuts.unwrap_or_default());
        let mut job = Job { old: &old, tree: tree.node(), planner: Planner::new(&old), keeps_shape, cuts };
        let abridged = solve(&mut job);
        let rendered = match (abridged, std::mem::take(&mut job.cuts).is_empty()) {
            (result, true) => result?.0.rendered,
            (Ok((_, choices)), false) => job.render(&choices),
            // Only the whole file can refuse a rewrite.
            (Err(_), false) => solve(&mut job)?.0.rendered,
        };
        check_encoding(self, &rendered)?;
        Ok(self.encoding.encode(&rendered.text).expect("the text has passed the check of its encoding").into())
    }
}
