//! The instructions of a code pattern.
//!
//! They match the frontier of a tree, which is its tokens from left to right, going into and out of subtrees as needed.
//! The steps of one pattern stand together, up to an `End`.

use std::borrow::Cow;

use crate::indices::JoinIndex;

/// One step of a code pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CodeStep {
    /// Holds unless the routine's tree is a wrapper, or, for a whole pattern, an argument list.
    Start {
        /// False inside `%(` … `%)`.
        is_whole: bool,
    },
    /// Takes a token.
    Token {
        /// What comes before it.
        gap: Gap,
        /// Its characters.
        text: Cow<'static, str>,
        /// Whether case is ignored outside verbatim text.
        ignore_case: bool,
    },
    /// Stops before a subtree: the largest that starts here, and on failure each smaller one.
    Subtree {
        /// What comes before it.
        gap: Gap,
        /// Whether it has a test, which a wrapper may pass where the tree in it does not.
        is_narrowed: bool,
    },
    /// Like `Subtree`, before the first member of a list.
    List(Gap),
    /// Takes the subtree that is next. It has a join of its own.
    Take(JoinIndex),
    /// Takes what stands between two members of a list.
    Separators,
    /// Takes the `;` after the last member of a list, or a comma that has a meaning there.
    Semicolon,
    /// Holds when only layout is left.
    End,
}

/// What a pattern says about the space before a token or variable.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Gap {
    /// As it was written, which verbatim text must equal. It holds a comma if that is before a closing bracket.
    pub written: Cow<'static, str>,
    /// Whether the tokens on both sides would be one without it.
    pub is_needed: bool,
    /// Whether it may lead from one statement to the next.
    pub ends_statement: bool,
    /// If it leads to a new line, and indentation makes blocks: how many of the pattern's blocks that line is in.
    pub blocks: Option<u32>,
    /// The most trees that the rest of the pattern can finish, which bounds how deep it is worth going.
    pub reach: u32,
}
