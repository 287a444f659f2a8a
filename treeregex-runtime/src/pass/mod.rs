//! Passes, chains of them, and running them with a budget and with checks of their results.
//!
//! Each module imports only from those before it: `stage`, `budget`, `run`, `compose`, `function`, `rules`, `runner`.

mod budget;
mod compose;
mod function;
mod rules;
mod run;
mod runner;
mod stage;

pub use compose::{Chain, Pass, UntilStable};
pub use function::{FromFn, from_fn, try_from_fn};
pub use rules::Rules;
pub use run::{RuleCount, Run};
pub use runner::Runner;
pub use stage::{Fits, Stage};
