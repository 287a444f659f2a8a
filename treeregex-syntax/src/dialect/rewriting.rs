//! What the rewriter knows about a language.

use treeregex_runtime::support::is_space;
use treeregex_runtime::{Item, Node};

use super::kind_set::KindSet;

/// How far into a tree its operator is looked for, so that a long list costs no more than a short one.
const MAX_ITEMS_BEFORE_OPERATOR: usize = 8;

/// How a rewritten tree becomes text that means the same.
#[derive(Clone, Copy, Debug)]
pub struct Rewriting {
    /// What groups its expressions and statements.
    pub structure: Structure,
    /// Statements, declarations and blocks, which never get parentheses.
    pub statements: KindSet,
    /// Other trees whose text is a run of statements.
    pub statement_lists: KindSet,
    /// Expressions with an operator. One that binds differently even in parentheses is refused.
    pub operations: KindSet,
    /// Beside lists of statements, the trees in which a deleted member takes the `;` after it.
    pub semicolon_lists: KindSet,
    /// Beside `else` clauses, the trees that have bodies, unless indentation makes blocks.
    pub body_holders: KindSet,
    /// What stands in for a deleted body, if one cannot be empty.
    pub empty_body: Option<&'static str>,
    /// The keywords whose operand must start on their line.
    pub same_line_keywords: &'static [&'static str],
    /// Whether the language needs parentheses around a child of a parent, though the grammar takes it without.
    pub needs_parentheses: fn(parent: Node<'_>, child: Node<'_>) -> bool,
    /// The same, where it takes more than those two to tell.
    pub misreads: fn(&Placement<'_>) -> bool,
}

/// What groups the expressions and statements of a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    /// Parentheses group, and braces or keywords make blocks.
    Delimited,
    /// The off-side rule: indentation makes blocks, and a line end outside brackets ends a statement.
    Indented {
        /// The indented bodies.
        blocks: KindSet,
        /// Beside statements, the trees whose own text may hold a line end outside brackets.
        multiline: KindSet,
    },
    /// Parentheses are text.
    Data,
}

/// A capture or replacement that came back from the grammar as one tree, and what is around it in the new text.
pub struct Placement<'a> {
    /// The outermost tree that has just its tokens.
    pub node: Node<'a>,
    /// The tree around that.
    pub parent: Option<Node<'a>>,
    /// The tree around the parent.
    pub grandparent: Option<Node<'a>>,
    /// Whether the parent starts with it.
    pub is_first: bool,
    /// Whether some tree of this kind starts at its first token.
    pub starts_kind: &'a dyn Fn(&str) -> bool,
    /// The kind that it had in the old tree, if it is a capture.
    pub captured_kind: Option<&'a str>,
    /// The text before it and its comments.
    pub before: &'a str,
    /// Its tokens.
    pub text: &'a str,
    /// The text after them.
    pub after: &'a str,
}

/// The first own token of `node`, or nothing.
pub(super) fn operator(node: Node<'_>) -> &str {
    let token = node.items().take(MAX_ITEMS_BEFORE_OPERATOR).find_map(|item| match item {
        Item::Text(text) => Some(text.trim_matches(is_space)).filter(|token| !token.is_empty()),
        _ => None,
    });
    token.unwrap_or_default()
}

/// The kind of `node`, or nothing if there is no such tree.
pub(super) fn kind_of(node: Option<Node<'_>>) -> &str {
    node.and_then(Node::kind).unwrap_or_default()
}
