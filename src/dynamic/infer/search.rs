//! Generate and test: lines up one subtree of each example, generalizes those, and tries the guess on all examples.

use std::cmp::Reverse;

use treeregex_runtime::Node;
use treeregex_runtime::support::is_wrapper;

use super::error::{InferError, MAX_BYTES, MAX_TREES};
use super::generalization::Generalization;
use super::template::{self, Edit};
use super::token::Tokenizer;
use crate::dynamic::builder::PatternBuilder;
use crate::dynamic::pattern::Pattern;
use crate::dynamic::template::Template;

impl PatternBuilder {
    /// The most specific pattern that is found in each of two or more examples.
    ///
    /// ```
    /// use treeregex::{Pattern, tree};
    ///
    /// let examples = [tree!("(%log((%1%))%)"), tree!("(%x=(%log((%(%a%)+(%b%)%))%)%)")];
    /// assert_eq!(Pattern::builder().infer(&examples)?.as_str(), r"(%log\(@a\)%)");
    /// # Ok::<(), treeregex::InferError>(())
    /// ```
    ///
    /// # Errors
    /// If there is none, with the reason.
    pub fn infer<'t>(&self, examples: impl IntoIterator<Item = impl Into<Node<'t>>>) -> Result<Pattern, InferError> {
        let examples: Vec<Node<'t>> = examples.into_iter().map(Into::into).collect();
        check_sizes(examples.iter().copied())?;
        let unchanged = |node| Edit { before: node, after: node };
        let candidates = examples.iter().map(|example| example.descendants().map(unchanged).collect()).collect();
        first_that_holds(self.tokenizer(), candidates, |generalization, _| {
            let (pattern, _) = generalization.pattern();
            let pattern = self.build(&pattern).map_err(InferError::Refused)?;
            let is_in_all = examples.iter().all(|example| matches!(pattern.try_find(example), Ok(Some(_))));
            if is_in_all { Ok(pattern) } else { Err(InferError::NothingInCommon) }
        })
    }

    /// A pattern and template whose `replace_all` turns the first tree of each pair into the second.
    ///
    /// At least two examples must change. One that does not shows what must be left alone.
    ///
    /// ```
    /// use treeregex::{Pattern, tree};
    ///
    /// let before = [tree!("(%(%1%)>(%2%)%)"), tree!("(%!(%(%a%)>(%b%)%)%)")];
    /// let after = [tree!("(%(%2%)<(%1%)%)"), tree!("(%!(%(%b%)<(%a%)%)%)")];
    /// let template = Pattern::builder().infer_rewrite(before.iter().zip(&after))?;
    /// assert_eq!((template.pattern().as_str(), template.as_str()), ("(%@a>@b%)", "(%$b<$a%)"));
    /// # Ok::<(), treeregex::InferError>(())
    /// ```
    ///
    /// # Errors
    /// If there is none, with the reason.
    pub fn infer_rewrite<'t, N: Into<Node<'t>>>(
        &self,
        examples: impl IntoIterator<Item = (N, N)>,
    ) -> Result<Template, InferError> {
        let examples: Vec<_> =
            examples.into_iter().map(|(before, after)| Edit { before: before.into(), after: after.into() }).collect();
        check_sizes(examples.iter().flat_map(|example| [example.before, example.after]))?;
        let tokenizer = self.tokenizer();
        let candidates = examples.iter().map(|&example| changes(tokenizer, example)).filter(|edits| !edits.is_empty());
        first_that_holds(tokenizer, candidates.collect(), |generalization, edits| {
            let (pattern, holes) = generalization.pattern();
            let pattern = self.build(&pattern).map_err(InferError::Refused)?;
            let template = template::write(tokenizer, edits, &holes)?;
            let template = Template::new(&pattern, &template).map_err(InferError::Refused)?;
            for (example, &Edit { before, after }) in examples.iter().enumerate() {
                let result = match template.replace_all(before) {
                    Ok(tree) if tokenizer.key(tree.node()) == tokenizer.key(after) => continue,
                    Ok(tree) => tree.text().into_owned(),
                    // A rewrite that fails gives no text to show.
                    Err(_) => String::new(),
                };
                return Err(InferError::Contradicted { example, pattern: pattern.to_string(), result });
            }
            Ok(template)
        })
    }

    fn tokenizer(&self) -> Tokenizer {
        Tokenizer { has_layout: self.has_layout() }
    }
}

/// Tries rows of one candidate from each example, the most specific first. If none holds, the error is that of the first.
///
/// There is a row for each candidate of the first example. Every other example adds its candidate that is closest to that.
fn first_that_holds<'t, T>(
    tokenizer: Tokenizer,
    mut candidates: Vec<Vec<Edit<'t>>>,
    attempt: impl Fn(&Generalization<'t>, &[Edit<'t>]) -> Result<T, InferError>,
) -> Result<T, InferError> {
    for edits in &mut candidates {
        edits.retain(|edit| !edit.before.is_comment() && !is_wrapper(edit.before));
    }
    let Some((first, others)) = candidates.split_first().filter(|(_, others)| !others.is_empty()) else {
        return Err(InferError::TooFewExamples);
    };
    let generalize =
        |row: &[Edit<'t>]| Generalization::of(tokenizer, &row.iter().map(|edit| edit.before).collect::<Vec<_>>());
    let guesses = first.iter().filter_map(|&seed| {
        let likeness = |other: &Edit<'t>| generalize(&[seed, *other]).map_or(0, |shared| shared.specificity());
        // Reversed, so that the first of equally close ones wins.
        let closest = others.iter().map(|edits| edits.iter().rev().copied().max_by_key(likeness));
        let row: Vec<_> = [Some(seed)].into_iter().chain(closest).collect::<Option<_>>()?;
        Some((generalize(&row)?, row))
    });
    let mut guesses: Vec<_> = guesses.collect();
    guesses.sort_by_cached_key(|(generalization, _)| Reverse(generalization.specificity()));
    let mut first_error = None;
    for (generalization, row) in guesses {
        match attempt(&generalization, &row) {
            Ok(found) => return Ok(found),
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    Err(first_error.unwrap_or(InferError::NothingInCommon))
}

fn check_sizes<'t>(mut examples: impl Iterator<Item = Node<'t>>) -> Result<(), InferError> {
    let is_large =
        |example: Node<'_>| example.descendants().nth(MAX_TREES).is_some() || example.text().len() > MAX_BYTES;
    if examples.any(is_large) { Err(InferError::TooLarge) } else { Ok(()) }
}

/// Every subtree that holds a change, with its counterpart. It goes into a tree only if that differs in its children alone.
fn changes(tokenizer: Tokenizer, example: Edit<'_>) -> Vec<Edit<'_>> {
    let mut edits = Vec::new();
    let mut pending = vec![example];
    while let Some(edit @ Edit { before, after }) = pending.pop() {
        if tokenizer.key(before) == tokenizer.key(after) {
            continue;
        }
        edits.push(edit);
        let old = tokenizer.tokens(before);
        let new = tokenizer.tokens(after);
        if old.len() == new.len() && old.iter().zip(&new).all(|(a, b)| a.lines_up_with(b)) {
            let children = old.iter().zip(&new).filter_map(|(a, b)| Some(Edit { before: a.tree?, after: b.tree? }));
            pending.extend(children.rev());
        }
    }
    edits
}
