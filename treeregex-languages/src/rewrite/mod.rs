//! From a rewritten tree to source text that means what the tree does.
//!
//! This is generate and test. `render` unparses the tree, and the grammar parses the text again. `fit` then tells
//! which captures and replacements did not come back as one piece. Those get parentheses, which stay only if they
//! help and are needed. Where a grammar accepts more than its language, the dialect says so.

mod comments;
mod encodable;
mod error;
mod fit;
mod output;
mod removal;
mod render;
mod spans;
mod unit;

use std::ops::Range;

use treeregex_runtime::Tree;

pub use self::error::{RewriteError, RewriteErrorKind};
use self::fit::{Fit, FitChecker};
use self::render::{Rendered, render};
use self::unit::{Choices, Parentheses, PerUnit, UnitId};
use crate::error::ParseError;
use crate::source::Source;

/// Each round settles all parts whose neighbours are settled, so few are ever needed.
const MAX_ROUNDS: usize = 8;

/// One way to write the tree, parsed again.
struct TrialParse {
    source: Source,
    rendered: Rendered,
    fits: PerUnit<Fit>,
    /// The syntax errors, unless the old source had them all.
    new_errors: Vec<Range<usize>>,
    /// The line ends of templates that turned out to be inside strings.
    quoted_breaks: Vec<usize>,
}

impl TrialParse {
    fn new(old: &Source, tree: &Tree, choices: &Choices) -> Result<Self, RewriteError> {
        let rendered = render(old, tree.node(), choices);
        let source = old.language.parse(&rendered.text).map_err(|error| match error {
            ParseError::TimedOut(limit) => RewriteError::new(RewriteErrorKind::TimedOut(limit), old, 0),
            _ => RewriteError::new(RewriteErrorKind::TooLarge, old, 0),
        })?;
        let checker = FitChecker::new(old, &source, &rendered);
        let fits = checker.fits();
        let quoted_breaks = checker.quoted_breaks();
        let new_errors = checker.new_errors;
        Ok(TrialParse { source, rendered, fits, new_errors, quoted_breaks })
    }

    /// Adds parentheses where they may help, and takes away those that did not. Returns whether anything changed.
    fn improve(&self, choices: &mut Choices) -> bool {
        let mut has_changed = self.quoted_breaks.iter().any(|number| !choices.quoted_breaks.contains(number));
        choices.parentheses.0.resize(self.fits.len(), Parentheses::None);
        choices.quoted_breaks.extend(&self.quoted_breaks);
        // A syntax error also upsets what is near it, so only the parentheses at it are blamed.
        let has_culprit =
            (choices.parentheses.iter().zip(self.fits.iter())).any(|pair| pair == (&Parentheses::Added, &Fit::AtError));
        for (choice, fit) in choices.parentheses.0.iter_mut().zip(self.fits.iter()) {
            let new = match (*choice, fit) {
                (Parentheses::None, Fit::Split | Fit::AtError) => Parentheses::Added,
                (Parentheses::Added, Fit::AtError) => Parentheses::Useless,
                (Parentheses::Added, Fit::Split) if !has_culprit => Parentheses::Useless,
                (same, _) => same,
            };
            has_changed |= std::mem::replace(choice, new) != new;
        }
        has_changed
    }

    /// For each unit, how many of those around it have parentheses.
    fn depths(&self, choices: &Choices) -> PerUnit<usize> {
        let mut depths = PerUnit::default();
        for unit in self.rendered.units.iter() {
            let depth = unit.outer.map_or(0, |outer| depths[outer] + usize::from(choices.has_parentheses(outer)));
            depths.0.push(depth);
        }
        depths
    }

    fn check(&self, old: &Source, choices: &Choices) -> Result<(), RewriteError> {
        let refuse = |kind, at| Err(RewriteError::new(kind, old, at));
        if let Some(error) = self.new_errors.first() {
            let text = self.rendered.line_at(error).into();
            return refuse(RewriteErrorKind::Syntax { text }, self.rendered.origin(error, old.text()));
        }
        for id in self.fits.ids() {
            let unit = &self.rendered.units[id];
            let is_unmended =
                choices.parentheses[id] == Parentheses::Useless && unit.is_operation(&old.language.dialect.rewriting);
            match self.fits[id] {
                Fit::Escapes => return refuse(RewriteErrorKind::LeavesBody, unit.origin.start),
                Fit::Called => return refuse(RewriteErrorKind::Binding, unit.origin.start),
                Fit::Split if is_unmended => return refuse(RewriteErrorKind::Binding, unit.origin.start),
                _ => {}
            }
        }
        encodable::obstacle(old, &self.rendered).map_or(Ok(()), |(cause, at)| {
            refuse(RewriteErrorKind::Encoding(cause), self.rendered.origin(&(at..at), old.text()))
        })
    }
}

/// Improves `choices` up to a fixed point. Also returns whether an attempt on the way had a new syntax error.
fn settle(old: &Source, tree: &Tree, choices: &mut Choices) -> Result<(TrialParse, bool), RewriteError> {
    let mut attempt = TrialParse::new(old, tree, choices)?;
    let mut had_errors = false;
    for _ in 0..MAX_ROUNDS {
        had_errors |= !attempt.new_errors.is_empty();
        if !attempt.improve(choices) {
            break;
        }
        attempt = TrialParse::new(old, tree, choices)?;
    }
    debug_assert_eq!(attempt.fits.len(), choices.parentheses.len(), "every attempt has the same units");
    Ok((attempt, had_errors))
}

fn rewritten(old: &Source, tree: &Tree) -> Result<Source, RewriteError> {
    let mut choices = Choices::default();
    let (mut attempt, had_errors) = settle(old, tree, &mut choices)?;
    attempt.check(old, &choices)?;

    // One pair of parentheses can make another needless. Those at every second depth can be tried without at once.
    let depths = attempt.depths(&choices);
    let added: Vec<_> = depths.ids().filter(|&id| choices.has_parentheses(id)).collect();
    let is_in_doubt = had_errors || added.iter().any(|&id| depths[id] > 0);
    for parity in [1, 0] {
        let on_trial: Vec<UnitId> = added.iter().copied().filter(|&id| depths[id] % 2 == parity).collect();
        if !is_in_doubt || on_trial.is_empty() {
            continue;
        }
        let mut fewer = choices.clone();
        for &id in &on_trial {
            fewer.parentheses[id] = Parentheses::None;
        }
        let trial = TrialParse::new(old, tree, &fewer)?;
        for &id in on_trial.iter().filter(|&&id| trial.fits[id] != Fit::Whole) {
            fewer.parentheses[id] = Parentheses::Added;
        }
        if fewer.parentheses == choices.parentheses {
            continue;
        }
        let (other, _) = settle(old, tree, &mut fewer)?;
        let failures =
            |choices: &Choices| choices.parentheses.iter().filter(|&&choice| choice == Parentheses::Useless).count();
        if other.check(old, &fewer).is_ok() && failures(&fewer) == failures(&choices) {
            attempt = other;
            choices = fewer;
        }
    }
    Ok(Source { encoding: old.encoding, evidence: old.evidence, ..attempt.source })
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
        if *tree == self.tree { Ok(self.clone()) } else { rewritten(self, tree) }
    }
}
