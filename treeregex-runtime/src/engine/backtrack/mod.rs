//! The interpreter of programs. [`state`] has its data, [`run`] its loop, and `calls`, `captures`, `items` and `code`
//! one family of instructions each. The account of the algorithm is at the top of `engine`.

mod calls;
mod captures;
mod code;
mod items;
mod run;
mod state;
#[cfg(feature = "stepper")]
mod watch;

pub(crate) use state::Backtracker;
#[cfg(feature = "stepper")]
pub use watch::{Executed, ResumePoint, Snapshot, Verdict, WatchedEngine, Watcher};
