//! The shape of a query, and the test against it.

use std::fmt;

use treeregex::languages::Language;
use treeregex::{Capture, Node, Pattern, Place, Tree, treeregex};

use crate::common::Failure;

treeregex! {
    /// What may differ between two queries. Databases disagree on what `\'` means, so no string may hold it.
    #[language(sql)]
    enum Value {
        Number = r"(%\k{literal}[-+]?\s*(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?%)",
        String = r"(%\k{literal}'(?:[^'\\]|''|\\[^'])*'%)",
        Signed = r"(%\k{unary_expression}[-+](?&Value)%)",
        Wrapped = r"(%(?&Value)%)",
    }

    #[language(sql)]
    struct Comment = r"@\k{comment}";
}

pub struct Guard {
    shape: Pattern,
    /// Layout mode passes over comments, so they are compared apart from the shape.
    comments: Vec<Tree>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Reason {
    Syntax,
    Comment,
    Shape,
    NoValue,
}

#[derive(Debug)]
pub struct Rejection {
    pub reason: Reason,
    pub column: usize,
}

fn reject<T>(reason: Reason, place: Option<Place<'_>>) -> Result<T, Rejection> {
    Err(Rejection { reason, column: place.map_or(1, Place::column) })
}

fn parse(query: &str) -> Result<Tree, Rejection> {
    let Ok(source) = Language::sql().parse(query) else { return reject(Reason::Syntax, None) };
    source.syntax_errors().next().map_or(Ok(source.tree().clone()), |error| reject(Reason::Syntax, Some(error.place())))
}

fn comments(tree: &Tree) -> impl Iterator<Item = Node<'_>> {
    Comment::find_iter(tree).map(|(comment, _)| comment)
}

/// One value, or several in a list.
fn is_values(capture: &Capture<'_>) -> bool {
    match capture {
        Capture::Tree(node) => Value::is_match(node),
        Capture::Slice(slice) => slice.items().all(|item| match item {
            treeregex::Item::Tree(node) => Value::is_match(node),
            treeregex::Item::Text(text) => matches!(text.trim(), "" | ","),
        }),
        _ => false,
    }
}

impl Guard {
    /// A value that is the same in all samples must stay so. Let each parameter differ, also from the others.
    pub fn learn<'s>(samples: impl Iterator<Item = &'s str> + Clone) -> Result<Guard, Failure> {
        let refusal =
            |sample: &str, rejection: Rejection| format!("the sample `{sample}` will not do: {}", rejection.reason);
        let trees = samples.clone().map(|sample| parse(sample).map_err(|rejection| refusal(sample, rejection)));
        let trees = trees.collect::<Result<Vec<_>, _>>()?;
        let shape = Pattern::builder().language(&Language::sql()).infer(&trees)?;
        let guard = Guard { shape, comments: trees.iter().take(1).flat_map(comments).map(Node::to_tree).collect() };
        for sample in samples {
            guard.check(sample).map_err(|rejection| refusal(sample, rejection))?;
        }
        Ok(guard)
    }

    pub fn check(&self, query: &str) -> Result<(), Rejection> {
        let tree = parse(query)?;
        if !comments(&tree).eq(self.comments.iter().map(Tree::node)) {
            return reject(Reason::Comment, comments(&tree).last().and_then(Node::place));
        }
        let whole =
            self.shape.try_find(&tree).ok().flatten().filter(|(found, _)| found.tokens().eq(tree.node().tokens()));
        let Some((_, captures)) = whole else { return reject(Reason::Shape, None) };
        let other = captures.iter().flatten().find(|capture| !is_values(capture));
        other.map_or(Ok(()), |capture| reject(Reason::NoValue, capture.place()))
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Reason::Syntax => "the query does not parse",
            Reason::Comment => "its comments are not those of the samples",
            Reason::Shape => "its structure is not that of the samples",
            Reason::NoValue => "this should be a number or a string",
        })
    }
}
