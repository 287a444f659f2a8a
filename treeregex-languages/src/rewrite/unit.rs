//! The units of a rewrite, which are its replacements and captures, and the choices that are made for each.
//!
//! Every attempt at one rewrite has the same units in the same order, so an id holds from one attempt to the next.

use std::collections::HashSet;
use std::ops::{Deref, Index, IndexMut, Range};

use treeregex_syntax::dialect::Rewriting;

/// A unit's position in pre-order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct UnitId(usize);

/// A table with a row for each unit.
#[derive(Clone, PartialEq, Eq)]
pub struct PerUnit<T>(pub Vec<T>);

impl<T> PerUnit<T> {
    pub fn ids(&self) -> impl Iterator<Item = UnitId> + use<T> {
        (0..self.0.len()).map(UnitId)
    }

    /// The id of the row that is pushed next.
    pub fn next_id(&self) -> UnitId {
        UnitId(self.0.len())
    }
}

impl PerUnit<Unit> {
    /// The innermost unit that holds the byte at `offset` of the new text.
    pub fn at(&self, offset: usize) -> Option<UnitId> {
        let last = self.partition_point(|unit| unit.range.start <= offset).checked_sub(1).map(UnitId);
        std::iter::successors(last, |&id| self[id].outer).find(|&id| self[id].range.contains(&offset))
    }
}

impl<T> Default for PerUnit<T> {
    fn default() -> Self {
        PerUnit(Vec::new())
    }
}

impl<T> Deref for PerUnit<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> Index<UnitId> for PerUnit<T> {
    type Output = T;

    fn index(&self, id: UnitId) -> &T {
        &self.0[id.0]
    }
}

impl<T> IndexMut<UnitId> for PerUnit<T> {
    fn index_mut(&mut self, id: UnitId) -> &mut T {
        &mut self.0[id.0]
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parentheses {
    None,
    Added,
    /// They were tried, and did not help.
    Useless,
}

/// What earlier attempts have shown.
#[derive(Clone, Default)]
pub struct Choices {
    /// It is empty until the first attempt has shown which units there are.
    pub parentheses: PerUnit<Parentheses>,
    /// The line ends of templates, by number, after which nothing is indented.
    pub quoted_breaks: HashSet<usize>,
}

impl Choices {
    pub fn has_parentheses(&self, unit: UnitId) -> bool {
        self.parentheses.get(unit.0) == Some(&Parentheses::Added)
    }
}

/// A replacement or capture, which must come back from the parser as one piece.
#[derive(Clone, Default)]
pub struct Unit {
    /// In the new text, with its comments and any parentheses.
    pub range: Range<usize>,
    pub has_parentheses: bool,
    /// The match, in the old text.
    pub origin: Range<usize>,
    pub outer: Option<UnitId>,
    /// The kind of a capture. A replacement has none.
    pub kind: Option<String>,
    /// The unit before it in a captured list.
    pub follows: Option<UnitId>,
}

impl Unit {
    pub fn is_operation(&self, rewriting: &Rewriting) -> bool {
        self.kind.as_ref().is_some_and(|kind| rewriting.operations.contains(kind))
    }
}
