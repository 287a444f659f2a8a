//! From a rewritten tree to source text that means what the tree does.
//!
//! `render` lays the text out, and the grammar parses it again. `fit` then tells
//! which captures and replacements did not come back as one piece. Those get
//! parentheses, which stay only if they help and are needed. `misread` lists the few places
//! where a grammar accepts more than its language.

mod comments;
mod encodable;
mod error;
mod fit;
mod misread;
mod output;
mod removal;
mod render;
mod shape;

use std::ops::Range;

use treeregex_runtime::Tree;

pub use self::error::{RewriteError, RewriteErrorKind};
use self::fit::{Fit, Judge};
use self::render::{Choices, Parentheses, Rendered, render};
use crate::{ParseError, Source};

/// Each round settles all parts whose neighbours are settled, so few are ever needed.
const MAX_ROUNDS: usize = 8;

/// One way to write the tree, parsed again.
struct Attempt {
    source: Source,
    rendered: Rendered,
    /// For each unit.
    fits: Vec<Fit>,
    /// The syntax errors, unless the old source had them all.
    new_errors: Vec<Range<usize>>,
    /// The line ends of templates that turned out to be inside strings.
    quoted_breaks: Vec<usize>,
}

impl Attempt {
    fn new(old: &Source, tree: &Tree, choices: &Choices) -> Result<Self, RewriteError> {
        let rendered = render(old, tree.node(), choices);
        let source = old.language.parse(&rendered.text).map_err(|error| match error {
            ParseError::TimedOut(limit) => RewriteError::new(RewriteErrorKind::TimedOut(limit), old, 0),
            _ => RewriteError::new(RewriteErrorKind::TooLarge, old, 0),
        })?;
        let judge = Judge::new(old, &source, &rendered);
        let (fits, quoted_breaks, new_errors) = (judge.fits(), judge.quoted_breaks(), judge.new_errors);
        Ok(Attempt { source, rendered, fits, new_errors, quoted_breaks })
    }

    /// Adds parentheses where they may help, and takes away those that did not. Returns whether anything changed.
    fn improve(&self, choices: &mut Choices) -> bool {
        let mut has_changed = self.quoted_breaks.iter().any(|number| !choices.quoted_breaks.contains(number));
        choices.parentheses.resize(self.fits.len(), Parentheses::None);
        choices.quoted_breaks.extend(&self.quoted_breaks);
        // A syntax error also upsets what is near it, so only the parentheses at it are blamed.
        let has_culprit =
            (choices.parentheses.iter().zip(&self.fits)).any(|pair| pair == (&Parentheses::Added, &Fit::AtError));
        for (own, fit) in choices.parentheses.iter_mut().zip(&self.fits) {
            let new = match (*own, fit) {
                (Parentheses::None, Fit::Split | Fit::AtError) => Parentheses::Added,
                (Parentheses::Added, Fit::AtError) => Parentheses::Useless,
                (Parentheses::Added, Fit::Split) if !has_culprit => Parentheses::Useless,
                (same, _) => same,
            };
            has_changed |= std::mem::replace(own, new) != new;
        }
        has_changed
    }

    /// For each unit, how many of those around it have parentheses.
    fn depths(&self, choices: &Choices) -> Vec<usize> {
        let mut depths = Vec::new();
        for unit in &self.rendered.units {
            depths.push(unit.outer.map_or(0, |outer| depths[outer] + usize::from(choices.has_parentheses(outer))));
        }
        depths
    }

    fn check(&self, old: &Source, choices: &Choices) -> Result<(), RewriteError> {
        let refuse = |kind, at| Err(RewriteError::new(kind, old, at));
        if let Some(error) = self.new_errors.first() {
            let text = self.rendered.line_at(error).into();
            return refuse(RewriteErrorKind::Syntax { text }, self.rendered.origin(error, old.text()));
        }
        for (index, (unit, fit)) in self.rendered.units.iter().zip(&self.fits).enumerate() {
            let is_unmended = choices.parentheses.get(index) == Some(&Parentheses::Useless) && unit.has_operator();
            match fit {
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

pub(crate) fn rewritten(old: &Source, tree: &Tree) -> Result<Source, RewriteError> {
    let mut choices = Choices::default();
    let settle = |choices: &mut Choices| {
        let (mut attempt, mut had_errors) = (Attempt::new(old, tree, choices)?, false);
        for _ in 0..MAX_ROUNDS {
            had_errors |= !attempt.new_errors.is_empty();
            if !attempt.improve(choices) {
                break;
            }
            attempt = Attempt::new(old, tree, choices)?;
        }
        Ok((attempt, had_errors))
    };
    let (mut attempt, had_errors) = settle(&mut choices)?;
    attempt.check(old, &choices)?;

    // One pair of parentheses can make another needless. Those at every second depth can be tried without at once.
    let depths = attempt.depths(&choices);
    let added: Vec<_> = (0..depths.len()).filter(|&index| choices.has_parentheses(index)).collect();
    let is_in_doubt = had_errors || added.iter().any(|&index| depths[index] > 0);
    for parity in
        [1, 0].into_iter().filter(|&parity| is_in_doubt && added.iter().any(|&index| depths[index] % 2 == parity))
    {
        let (mut fewer, on_trial) =
            (choices.clone(), || added.iter().copied().filter(|&index| depths[index] % 2 == parity));
        on_trial().for_each(|index| fewer.parentheses[index] = Parentheses::None);
        let trial = Attempt::new(old, tree, &fewer)?;
        on_trial()
            .filter(|&index| trial.fits[index] != Fit::Whole)
            .for_each(|index| fewer.parentheses[index] = Parentheses::Added);
        if fewer.parentheses == choices.parentheses {
            continue;
        }
        let (other, _) = settle(&mut fewer)?;
        let failures =
            |choices: &Choices| choices.parentheses.iter().filter(|&&own| own == Parentheses::Useless).count();
        if other.check(old, &fewer).is_ok() && failures(&fewer) == failures(&choices) {
            (attempt, choices) = (other, fewer);
        }
    }
    Ok(Source { encoding: old.encoding, evidence: old.evidence, ..attempt.source })
}
