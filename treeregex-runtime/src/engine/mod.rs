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
//! - **Layout.** *Layout* is white space and comment trees, except in the text of a verbatim tree, such as a string
//!   literal, or of a comment. A pattern in layout mode is lowered with instructions that pass over it.
//! - **Code patterns.** A pattern written as source code gives tokens, and not how they nest. Its instructions
//!   ([`Inst::Code`]) go into and out of subtrees without a call. See `backtrack/code.rs`.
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
//! # Adding an instruction
//!
//! The meaning of a pattern is implemented three times: here, in the macro's straight-line code, and in the prover,
//! which runs the same instructions as a DFA. The random tests in `tests/conformance` hold them together:
//! `the_macro_agrees_with_the_naive_matcher`, `run_time_patterns_agree_with_the_naive_matcher`,
//! `a_language_has_the_trees_that_the_engine_matches` and `a_proof_sees_the_captures_that_the_engine_gives`.
//!
//! | Step | Where | The compiler asks for it |
//! |---|---|---|
//! | Declare it | [`Inst`] | |
//! | Lower to it, with a join wherever two paths can meet | syntax: `lower/compiler.rs` | no |
//! | Run it | `backtrack/run.rs` | yes |
//! | Report it to the stepper, if it calls or captures, and describe it | `backtrack/watch.rs`; `treeregex`: `stepper/recorder.rs` | no |
//! | Write it as a constant | macros: `emit/program.rs` | yes |
//! | Match the same in straight-line code, or hand over | macros: `emit/direct.rs`, which reads the checked form | only for a new form |
//! | Run it in the prover | automata: `eval/nfa.rs` | yes |
//! | Say what it captures, calls and tells apart | automata: `summary.rs`, `problem.rs`, `alphabet.rs` | no |
//! | Put its syntax into the random patterns and the naive matcher | `random.rs` and `naive.rs` in `tests/conformance` | no |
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
