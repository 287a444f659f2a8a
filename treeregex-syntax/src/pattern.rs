//! A whole pattern, and the way from its text to its checked form.

use std::collections::HashMap;

use crate::captures::Capture;
use crate::check::{Checked, check};
use crate::error::{PatternError, Span};
use crate::form::{PatternReference, TreePattern};
use crate::mode::{Mode, Notation};
use crate::parse::{Parsed, RegexDifference, parse};

/// A pattern that passed every check that needs no other pattern.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// Its text.
    pub source: String,
    /// How that is written.
    pub notation: Notation,
    /// The mode in which it starts.
    pub mode: Mode,
    /// What it matches.
    pub tree: TreePattern,
    /// Its captures, by slot.
    pub captures: Vec<Capture>,
    /// Every `(?&Name)`.
    pub references: Vec<PatternReference>,
    /// The first break point that is not among the items of a tree.
    pub outer_breaks: Vec<Span>,
    /// What the `regex` crate would read in another way.
    pub differences: Vec<RegexDifference>,
}

impl Pattern {
    /// A pattern that was never written, and has no captures.
    pub fn bare(tree: TreePattern) -> Self {
        Pattern {
            source: String::new(),
            notation: Notation::Tree,
            mode: Mode::Exact,
            tree,
            captures: Vec::new(),
            references: Vec::new(),
            outer_breaks: Vec::new(),
            differences: Vec::new(),
        }
    }

    /// Reads and checks a pattern. A `(?&Name)` whose name is in `renamed` gets the new one.
    pub fn parse(
        source: &str,
        notation: Notation,
        mode: Mode,
        renamed: &HashMap<String, String>,
    ) -> Result<Self, PatternError> {
        let Parsed { ast, breaks, differences } = parse(source, notation, mode)?;
        let Checked { tree, captures, references, outer_breaks } = check(source, &ast, breaks, mode, renamed)?;
        Ok(Pattern { source: source.into(), notation, mode, tree, captures, references, outer_breaks, differences })
    }
}
