//! Patterns and templates from examples: what the examples share stays, and what differs becomes a capture.

mod error;
mod shape;
mod template;
mod token;

use treeregex_runtime::support::is_wrapper;

pub use self::error::InferError;
use self::shape::Shape;
use self::token::Reader;
use crate::{Node, Pattern, PatternBuilder, Template};

/// Bounds the comparing of every subtree of one example with every subtree of the others.
const MAX_TREES: usize = 1000;

/// A subtree of an example, and what it becomes.
type Site<'t> = (Node<'t>, Node<'t>);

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
        let sites = examples.iter().map(|example| example.descendants().map(|node| (node, node)).collect()).collect();
        self.first_that_holds(sites, |shape, _| {
            let pattern = self.build(&shape.pattern().0).map_err(InferError::Refused)?;
            let missed = examples.iter().position(|example| !matches!(pattern.try_find(example), Ok(Some(_))));
            missed.map_or(Ok(pattern), |_| Err(InferError::NothingInCommon))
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
        let examples: Vec<Site<'t>> =
            examples.into_iter().map(|(before, after)| (before.into(), after.into())).collect();
        check_sizes(examples.iter().flat_map(|&(before, after)| [before, after]))?;
        let reader = self.reader();
        let sites =
            examples.iter().map(|&example| changes(reader, example)).filter(|sites| !sites.is_empty()).collect();
        self.first_that_holds(sites, |shape, sites| {
            let (pattern, holes) = shape.pattern();
            let pattern = self.build(&pattern).map_err(InferError::Refused)?;
            let template =
                Template::new(&pattern, &template::write(reader, sites, &holes)?).map_err(InferError::Refused)?;
            for (example, &(before, after)) in examples.iter().enumerate() {
                let result = template.replace_all(before).ok();
                if result.as_ref().is_none_or(|result| reader.key(result.node()) != reader.key(after)) {
                    let result = result.map(|tree| tree.text().into_owned()).unwrap_or_default();
                    return Err(InferError::Contradicted { example, pattern: pattern.to_string(), result });
                }
            }
            Ok(template)
        })
    }

    fn reader(&self) -> Reader {
        Reader { has_layout: self.has_layout() }
    }

    /// Lines up one site of each example in every promising way, the most specific first.
    fn first_that_holds<'t, T>(
        &self,
        mut sites: Vec<Vec<Site<'t>>>,
        attempt: impl Fn(&Shape<'t>, &[Site<'t>]) -> Result<T, InferError>,
    ) -> Result<T, InferError> {
        sites.iter_mut().for_each(|own| own.retain(|(node, _)| !node.is_comment() && !is_wrapper(*node)));
        let [first, others @ ..] = &sites[..] else { return Err(InferError::TooFewExamples) };
        others.first().ok_or(InferError::TooFewExamples)?;
        let shape = |sites: &[Site<'t>]| Shape::of(self.reader(), &sites.iter().map(|site| site.0).collect::<Vec<_>>());
        let lined_up = first.iter().filter_map(|&own| {
            let closest =
                |sites: &Vec<Site<'t>>| sites.iter().rev().copied().max_by_key(|&other| shape(&[own, other]).weight());
            let row: Vec<_> = [Some(own)].into_iter().chain(others.iter().map(closest)).collect::<Option<_>>()?;
            Some((shape(&row), row)).filter(|(shape, _)| shape.weight() > 0)
        });
        let mut lined_up: Vec<_> = lined_up.collect();
        lined_up.sort_by_cached_key(|(shape, _)| std::cmp::Reverse(shape.weight()));
        let mut first_error = None;
        for (shape, row) in lined_up {
            match attempt(&shape, &row) {
                Ok(found) => return Ok(found),
                Err(error) => _ = first_error.get_or_insert(error),
            }
        }
        Err(first_error.unwrap_or(InferError::NothingInCommon))
    }
}

fn check_sizes<'t>(mut examples: impl Iterator<Item = Node<'t>>) -> Result<(), InferError> {
    let is_large =
        |example: Node<'_>| example.descendants().nth(MAX_TREES).is_some() || example.text().len() > 20 * MAX_TREES;
    if examples.any(is_large) { Err(InferError::TooLarge) } else { Ok(()) }
}

/// Every subtree that holds a change, with its counterpart.
fn changes(reader: Reader, example: Site<'_>) -> Vec<Site<'_>> {
    let (mut sites, mut pending) = (Vec::new(), vec![example]);
    while let Some(site @ (before, after)) = pending.pop() {
        if reader.key(before) != reader.key(after) {
            sites.push(site);
            let (old, new) = (reader.tokens(before), reader.tokens(after));
            if old.len() == new.len() && old.iter().zip(&new).all(|(a, b)| a.lines_up_with(b)) {
                pending.extend(old.iter().zip(&new).filter_map(|(a, b)| a.tree.zip(b.tree)).rev());
            }
        }
    }
    sites
}
