//! A [`pest`] parse as a tree with kinds and places, whose text is the source.
//!
//! ```
//! use pest::Parser;
//! use treeregex::{pest_tree, treeregex};
//!
//! #[derive(pest_derive::Parser)]
//! #[grammar_inline = r#"
//!     sum = { number ~ ("+" ~ number)* }
//!     number = @{ ASCII_DIGIT+ }
//!     WHITESPACE = _{ " " | NEWLINE }
//! "#]
//! struct Sums;
//!
//! treeregex! { struct Number { value: u32 } = r"(%\k{number}(?<value>.*)%)"; }
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let tree = pest_tree::to_tree(Sums::parse(Rule::sum, "1 +\n 20")?)?;
//! let (node, Number { value }) = Number::find_iter(&tree).last().unwrap();
//! assert_eq!((value, node.place().unwrap().to_string()), (20, "2:2".into()));
//! # Ok(()) }
//! ```

use std::collections::HashMap;

use pest::RuleType;
use pest::iterators::Pairs;
use treeregex_runtime::support::COMMENT;
use treeregex_runtime::{BuildError, Builder, Kind, Tree};

/// What the pairs of a rule become.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A tree whose kind is the name of the rule.
    Tree,
    /// Such a tree, in whose own text white space counts, as in a string literal.
    Verbatim,
    /// A leaf of kind `comment`, which layout mode and code patterns pass over.
    Comment,
    /// No tree: its text and the pairs in it go to the tree around it, as if the rule were silent.
    Silent,
}

impl Role {
    /// The role that [`to_tree`] gives: `COMMENT` is a comment, `WHITESPACE` and `EOI` are silent, and any other a tree.
    pub fn of(rule: impl RuleType) -> Role {
        match &*name(rule) {
            "COMMENT" => Role::Comment,
            "WHITESPACE" | "EOI" => Role::Silent,
            _ => Role::Tree,
        }
    }
}

/// `pest` names a rule only by `Debug`.
fn name(rule: impl RuleType) -> String {
    format!("{rule:?}")
}

/// A tree of no kind that holds the whole input, with a child for each of `pairs`.
///
/// What no pair covers is text, also the input after the last one.
///
/// # Errors
/// If the tree would be too large, or the name of a rule cannot be a [kind](Kind::is_valid_name).
pub fn to_tree<R: RuleType>(pairs: Pairs<'_, R>) -> Result<Tree, BuildError> {
    to_tree_with(pairs, Role::of)
}

/// Like [`to_tree`], with the role of each rule given by `role`, which is asked once for each.
///
/// ```
/// use pest::Parser;
/// use treeregex::pest_tree::{Role, to_tree_with};
///
/// #[derive(pest_derive::Parser)]
/// #[grammar_inline = r#"
///     value = { string }
///     string = @{ "'" ~ (!"'" ~ ANY)* ~ "'" }
/// "#]
/// struct Values;
///
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let tree = to_tree_with(Values::parse(Rule::value, "'a b'")?, |rule| match rule {
///     Rule::value => Role::Silent,
///     Rule::string => Role::Verbatim,
/// })?;
/// assert_eq!(tree.to_string(), r"(%(%\k{string!}'a b'%)%)");
/// # Ok(()) }
/// ```
///
/// # Errors
/// As for [`to_tree`].
pub fn to_tree_with<R: RuleType>(pairs: Pairs<'_, R>, mut role: impl FnMut(R) -> Role) -> Result<Tree, BuildError> {
    let source = pairs.get_input();
    let mut copier = SourceCopier { builder: Builder::for_source(source), source, copied: 0 };
    let mut rules = HashMap::new();
    copier.builder.open(None);
    let mut ancestors = vec![Ancestor { pairs, end: Some(source.len()) }];
    while let Some(parent) = ancestors.last_mut() {
        let Some(pair) = parent.pairs.next() else {
            if let Some(end) = parent.end {
                copier.up_to(end).close();
            }
            ancestors.pop();
            continue;
        };
        let (role, name) = &*rules.entry(pair.as_rule()).or_insert_with_key(|&rule| (role(rule), name(rule)));
        let span = pair.as_span();
        let kind = match role {
            Role::Tree => Some(Kind::from(name.as_str())),
            Role::Verbatim => Some(Kind::verbatim(name)),
            Role::Silent => None,
            Role::Comment => {
                copier.up_to(span.start()).open(COMMENT);
                copier.up_to(span.end()).close();
                continue;
            }
        };
        if let Some(kind) = kind {
            copier.up_to(span.start()).open(kind);
        }
        ancestors.push(Ancestor { end: kind.map(|_| span.end()), pairs: pair.into_inner() });
    }
    copier.builder.finish()
}

/// A pair above the current one.
struct Ancestor<'s, R> {
    /// Those in it that are still to come.
    pairs: Pairs<'s, R>,
    /// Where its tree ends, if it has one.
    end: Option<usize>,
}

/// Copies the source from left to right, so that no byte can be lost or doubled.
struct SourceCopier<'s> {
    builder: Builder,
    source: &'s str,
    copied: usize,
}

impl SourceCopier<'_> {
    fn up_to(&mut self, offset: usize) -> &mut Builder {
        let start = std::mem::replace(&mut self.copied, offset);
        self.builder.text(&self.source[start..offset])
    }
}
