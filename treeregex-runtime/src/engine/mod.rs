//! The engine: a backtracking NFA with a memo table, like the bounded backtracker of `regex-automata`.
//!
//! A [`Program`] is a Thompson NFA over the items of one tree, written as instructions. The engine follows one path
//! through it, with a stack of choice points to backtrack to, so it finds the first match in Perl's order. It marks
//! each (join, position) that it comes to, where a *join* is an instruction at which paths meet. A path that comes to
//! a marked pair is dropped: an earlier one has failed from there.
//!
//! # How it differs
//!
//! - **Calls.** An item can be a tree. A transition on one calls another *routine* of the program, which is an NFA over
//!   that child's items with marks of its own. The call stack is on the heap, since trees can be deep.
//! - **Contexts.** `(*` … `*)` is a routine that tries its own tree and then calls itself on each child.
//! - **Backreferences.** A repeated name must equal its first use. What can match then depends on the captures, so
//!   marks count only while those stay the same, and the engine can backtrack into a routine that has returned.
//! - **Straight-line code.** The macro writes a pattern as plain Rust too, for the choices that the next item decides.
//!   That code runs first, and hands over to the engine, which starts afresh, when it is [unsure](Miss::Unsure).
//!
//! # What keeps it linear
//!
//! For a given pattern without backreferences, the time is linear in the size of the tree, because:
//!
//! 1. Wherever two paths can come to one position, there is a join. One call passes each (join, position) at most once.
//! 2. A call is atomic: when it returns, its choice points are dropped. Another match of the same child could not help.
//! 3. The routines that can be asked about one tree from many places are memoized by (routine, tree), as in a packrat
//!    parser. They are those of contexts, of named patterns and of look-aheads past layout.
//! 4. Using a memoized answer takes constant time, however many captures it has.
//!
//! Backreferences give up 1 to 3 for the routines that hold them, so such a program's steps count toward a work limit.
//!
//! # Modules
//!
//! Each imports only from earlier rows.
//!
//! | Modules | Job |
//! |---|---|
//! | `class`, `source_map`, `program` | the instructions, and the prefilters that spare running them |
//! | `steps`, `found`, `work`, `visited`, `log` | cursor moves, captures, the work limit and the two memo tables |
//! | `backtrack` | the interpreter |
//! | `cache`, `handover`, `enumerate`, `dispatch` | what searches, passes and generated code call |

mod backtrack;
mod cache;
mod class;
mod dispatch;
mod enumerate;
mod found;
mod handover;
mod log;
mod program;
mod source_map;
mod steps;
mod visited;
mod work;

pub(crate) use backtrack::Backtracker;
#[cfg(feature = "stepper")]
pub use backtrack::{Executed, ResumePoint, Snapshot, Verdict, WatchedEngine, Watcher};
pub use cache::{Cache, Miss};
pub use class::{Class, NonAscii};
pub(crate) use dispatch::Candidates;
pub use dispatch::DispatchIndex;
pub use enumerate::MatchEnumerator;
pub use found::{CaptureValue, Found, FromValue, VariantMatch};
pub use handover::FromCaptures;
pub use program::{
    Boundary, CallTarget, Callee, CaptureShape, CaptureSite, Comparison, Firing, FirstLast, Inst, ItemTest, Observer,
    Prefilter, Program, Reach, Routine, TextPrefix, Variant,
};
pub use source_map::{Mapping, PatternSource, SourceMap};
pub use steps::LayoutTaken;

/// What generated code imports to write instructions, since their full paths would be most of its size.
pub mod instruction_set {
    pub use super::program::CallTarget::*;
    pub use super::program::Callee::*;
    pub use super::program::CaptureSite;
    pub use super::program::Inst::*;
    pub use super::program::ItemTest::*;
    pub use crate::indices::{ClassIndex, ExternIndex, InstIndex, JoinIndex, RoutineIndex, Slot};
}
