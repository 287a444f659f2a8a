//! Trees, matching and rewriting for [`treeregex`](https://docs.rs/treeregex).
//!
//! The modules are floors. Each imports only from those before it in this table.
//!
//! | Floor | Modules | Job |
//! |---|---|---|
//! | trees | `tree`, `zipper`, `rounds`, `error` | storing, reading, building and traversing trees |
//! | matching | `code`, `engine`, `search`, `check` | running a program on a tree, and saying why it fails |
//! | replacement | `rewrite` | the one walk that applies rules |
//! | types | `typed`, `typed_node`, `matcher`, `assumptions`, `convert`, `arms`, `pass` | the traits that generated code implements, and what they provide |
//!
//! Depend on `treeregex`, which re-exports what is meant for users. This crate
//! promises nothing of its own.

mod arms;
mod assumptions;
mod check;
mod code;
mod convert;
mod engine;
mod error;
mod indices;
mod matcher;
mod pass;
mod rewrite;
mod rounds;
mod search;
mod tree;
mod typed;
mod typed_node;
mod zipper;

pub use check::CheckError;
pub use error::{MatchError, MatchErrorKind};
pub use matcher::{AllMatches, Matcher, Matches, TryMatches};
pub use pass::{Chain, Fits, FromFn, Pass, RuleCount, Rules, Runner, Stage, UntilStable, from_fn, try_from_fn};
pub use rewrite::{
    Action, ActionFor, Fails, Failure, Join, Outcome, PassError, PassErrorKind, Replacement, Rule, Subject,
};
pub use tree::{
    BuildError, Builder, Children, Context, Descendants, Event, Fragment, Item, Items, Kind, MAX_SIZE, Mark, Node,
    Place, ReadError, ReadErrorKind, Slice, Tree, Walk,
};
pub use typed::Typed;
pub use typed_node::{Includes, TypedNode};

/// What generated code and the other `treeregex` crates build on.
#[doc(hidden)]
pub mod support {
    pub use crate::arms::*;
    pub use crate::assumptions::{Assumptions, Polarity, expect_in_language};
    pub use crate::code::*;
    pub use crate::convert::*;
    pub use crate::engine::*;
    pub use crate::error::excerpt;
    pub use crate::indices::{ClassIndex, ExternIndex, InstIndex, JoinIndex, RoutineIndex, Slot};
    pub use crate::matcher::capture;
    pub use crate::pass::{Run, Stage};
    pub use crate::rewrite::{
        ActionFor, AttemptError, Attempted, Blamable, Failure, Focus, Join, PassWithoutTypeError, Phase, Returns,
        RuleInfo, RuleTable, Selection, Where, act, replace_with,
    };
    pub use crate::rounds::{UnequalLists, rounds};
    pub use crate::search::Search;
    pub use crate::tree::{COMMENT, Compared, Cursor, Draft, Marker, Position, is_space, is_word, line_and_column};
    pub use crate::typed_node::Witness;
    pub use crate::zipper::{Zipper, ZipperWalk};
}
