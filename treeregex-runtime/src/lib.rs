//! Trees, matching and rewriting for [`treeregex`](https://docs.rs/treeregex).
//!
//! Depend on `treeregex`, which re-exports what is meant for users. This crate
//! promises nothing of its own.

mod code;
mod convert;
mod engine;
mod error;
mod matcher;
mod pass;
mod rewrite;
mod search;
mod tree;
mod zipper;

pub use error::{MatchError, MatchErrorKind};
pub use matcher::Matcher;
pub use pass::{
    ActionFor, Chain, CheckError, Fails, Failure, Fits, Join, Pass, Rule, RuleCount, Rules, Runner, Stage, Typed,
    UntilStable,
};
pub use rewrite::{Action, Outcome, PassError, PassErrorKind, Replacement, Subject};
pub use search::{AllMatches, Matches, TryMatches};
pub use tree::{
    BuildError, Builder, Children, Context, Descendants, Event, Fragment, Item, Items, Kind, MAX_SIZE, Mark, Node,
    Place, ReadError, ReadErrorKind, Slice, Tree, Walk,
};

/// What generated code and the other `treeregex` crates build on.
#[doc(hidden)]
pub mod support {
    pub use crate::code::*;
    pub use crate::convert::*;
    pub use crate::engine::*;
    pub use crate::error::excerpt;
    pub use crate::matcher::capture;
    pub use crate::pass::{ActionFor, Failure, Join, Run, Stage};
    pub use crate::rewrite::{Attempted, Entry, Fault, PassWithoutTypeError, Phase, Returns, Table, act, replace_with};
    pub use crate::search::Search;
    pub use crate::tree::{
        COMMENT, Compared, Cursor, Draft, Marker, Position, is_space, is_word, same_items, same_tokens,
    };
    pub use crate::zipper::{Zipper, ZipperWalk};
}
