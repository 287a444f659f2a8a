//! The roles of kinds: the little of a tree's structure that code patterns respect.
//!
//! The runtime knows no grammar. Which kind has which role is a table that comes with each program.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::indices::InstIndex;
use crate::tree::Cursor;
use crate::{Item, Node};

/// What a kind of tree is to code patterns and rewrites. Most kinds need no role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum KindRole {
    /// Statements or declarations, which need no separator between them.
    Statements,
    /// Members and commas with no brackets, as on both sides of `a, b = 1, 2`.
    BareList,
    /// Arguments or parameters, with their brackets.
    Arguments,
    /// A tuple, which needs a comma after a single member: `(1,)`.
    Tuple,
    /// A tuple if it starts with `(`, for a name that grammars use in two ways.
    TupleIfParenthesized,
    /// An expression in parentheses, after which a comma is no layout.
    Parentheses,
    /// A value and its indices, where `a[1,]` is not `a[1]`.
    Subscript,
    /// An `else` and what follows it.
    Else,
    /// Tokens that were not parsed, as in a Rust macro call.
    Tokens,
}

/// The role of each kind that has one. It is sorted by length and then by name, so a search compares little text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RoleTable(pub Cow<'static, [(&'static str, KindRole)]>);

/// The roles for the code steps of a program from one instruction on, up to the next range.
#[derive(Clone, Debug)]
pub struct RoleRange {
    /// Its first instruction.
    pub start: InstIndex,
    /// The roles in the dialect of those steps.
    pub table: RoleTable,
}

impl FromIterator<(&'static str, KindRole)> for RoleTable {
    fn from_iter<I: IntoIterator<Item = (&'static str, KindRole)>>(roles: I) -> Self {
        let mut roles = Vec::from_iter(roles);
        roles.sort_by_key(|&(kind, _)| (kind.len(), kind));
        RoleTable(roles.into())
    }
}

impl RoleTable {
    /// The role of `node`. It is never [`KindRole::TupleIfParenthesized`], which is decided here.
    pub fn role(&self, node: Node<'_>) -> Option<KindRole> {
        match self.listed(node.kind()?)? {
            KindRole::TupleIfParenthesized => Cursor::new(node).run().starts_with('(').then_some(KindRole::Tuple),
            role => Some(role),
        }
    }

    /// The role that the table has for `kind`.
    pub fn listed(&self, kind: &str) -> Option<KindRole> {
        // It bisects by hand, because in a debug build `binary_search_by` would be a fifth of a code pattern's time.
        let rows = &*self.0;
        let length = kind.len();
        let mut candidates = 0..rows.len();
        while candidates.start < candidates.end {
            let middle = (candidates.start + candidates.end) / 2;
            let (listed, role) = rows[middle];
            let order = if listed.len() == length { listed.cmp(kind) } else { listed.len().cmp(&length) };
            match order {
                Ordering::Less => candidates.start = middle + 1,
                Ordering::Greater => candidates.end = middle,
                Ordering::Equal => return Some(role),
            }
        }
        None
    }

    /// Whether `node` has `role`.
    pub fn has_role(&self, node: Node<'_>, role: KindRole) -> bool {
        self.role(node) == Some(role)
    }

    /// Whether a comma before the closing bracket of `node` has a meaning, as in `(1,)`.
    pub fn comma_counts(&self, node: Node<'_>) -> bool {
        let children_before_members = match self.role(node) {
            Some(KindRole::Tuple | KindRole::Parentheses) => 0,
            Some(KindRole::Subscript) => 1,
            _ => return false,
        };
        let mut members = node.children().filter(|child| !child.is_comment()).skip(children_before_members);
        members.nth(1).is_none()
    }
}

/// Whether `node` holds only one other tree and layout.
#[inline]
pub fn is_wrapper(node: Node<'_>) -> bool {
    let mut cursor = Cursor::new(node);
    cursor.layout(true);
    matches!(cursor.next_item(), Some(Item::Tree(_))) && {
        cursor.layout(true);
        cursor.at_end()
    }
}
