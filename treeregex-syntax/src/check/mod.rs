//! From the syntax tree to the checked form: it applies the flags, spells out layout, and puts captures in their slots.

mod checker;
mod code;

use std::collections::HashMap;

use self::checker::{Checker, OneTreeFor};
use crate::ast::{Ast, Breaks};
use crate::captures::{Capture, Captures};
use crate::error::{PatternError, Span};
use crate::form::{PatternReference, TreePattern};
use crate::mode::Mode;

/// The fields of a `Pattern` that its syntax tree decides.
pub(crate) struct Checked {
    pub tree: TreePattern,
    pub captures: Vec<Capture>,
    pub references: Vec<PatternReference>,
    pub outer_breaks: Vec<Span>,
}

pub(crate) fn check(
    source: &str,
    ast: &Ast,
    breaks: Breaks,
    mode: Mode,
    renamed: &HashMap<String, String>,
) -> Result<Checked, PatternError> {
    let captures = Captures::of(source, ast)?;
    let mut checker = Checker { source, mode, renamed, captures, references: Vec::new(), depth: 0, breaks };
    let tree = checker.tree(ast, OneTreeFor::Pattern)?;
    // The checker has taken those that stand among the items of a tree.
    let outer_breaks = checker.breaks.into_values().min_by_key(|span| span.start).into_iter().collect();
    Ok(Checked { tree, captures: checker.captures.list, references: checker.references, outer_breaks })
}
