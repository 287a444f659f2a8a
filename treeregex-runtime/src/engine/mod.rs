//! Matching: the steps over items that all patterns share, and the engine for
//! the patterns that straight-line code cannot decide.

mod cache;
mod class;
mod direct;
mod found;
mod index;
mod log;
mod machine;
mod map;
mod program;
mod steps;
mod visited;
mod ways;

pub use cache::Cache;
pub use class::{Class, NonAscii};
pub use direct::{FromCaptures, Miss, VariantMatch};
pub use found::{CaptureValue, Found, FromValue};
pub(crate) use index::Candidates;
pub use index::DispatchIndex;
pub(crate) use machine::Backtracker;
#[cfg(feature = "stepper")]
pub use machine::watch::{Executed, ResumePoint, Snapshot, Verdict, WatchedEngine, Watcher};
pub use map::{Firing, Mapping, Observer, PatternSource, Reach, SourceMap};
pub use program::{
    Boundary, CallTarget, Callee, CaptureShape, CaptureSite, Comparison, FirstLast, Inst, ItemTest, Prefilter, Program,
    Routine, TextPrefix, Variant,
};
pub use steps::LayoutTaken;
pub use ways::MatchEnumerator;

/// What generated code imports to write instructions, since their full paths would be most of its size.
pub mod instruction_set {
    pub use super::program::CallTarget::*;
    pub use super::program::Callee::*;
    pub use super::program::CaptureSite;
    pub use super::program::Inst::*;
    pub use super::program::ItemTest::*;
    pub use crate::indices::{ClassIndex, ExternIndex, InstIndex, JoinIndex, RoutineIndex, Slot};
}
