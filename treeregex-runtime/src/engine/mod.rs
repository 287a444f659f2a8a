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
pub use class::{Beyond, Class};
pub use direct::{Gather, Miss, Way};
pub use found::{Found, FromValue, Value};
pub(crate) use index::Candidates;
pub use index::Index;
pub(crate) use machine::Machine;
#[cfg(feature = "stepper")]
pub use machine::watch::{Moment, Resumption, Stand, Verdict, Watched, Watcher};
pub use map::{Firing, Map, Observer, Origin, Reach, Source};
pub use program::{
    Boundary, Callee, Comparison, Edges, Gate, Inst, Keep, Lead, Program, Routine, Span, Target, Test, Variant,
};
pub use steps::Passed;
pub use ways::Ways;
