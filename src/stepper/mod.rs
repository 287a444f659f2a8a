//! Shows why a pattern matched or failed, step by step. See the [manual](crate::manual::stepper).
//!
//! ```
//! use treeregex::{tree, treeregex};
//!
//! treeregex! { struct Set = r"(%\w+=@value;%)"; }
//!
//! let tree = tree!("(%x=(%1%),%)");
//! assert!(Set::explain(&tree).to_string().contains("expected `;`"));
//!
//! let trace = Set::trace(&tree);
//! assert!(trace.attempts().flatten().any(|step| step.to_string() == "Failure `;` does not match: `,`"));
//! ```

// Each module imports only from those above it in this table.
//
// | Modules | Job |
// |---|---|
// | `marked`, `sources`, `note` | the three things that a step points to: tree, pattern, and what happened |
// | `attempt`, `step` | the steps at one tree, and the public view of one |
// | `recorder`, `explain` | from the engine's instructions to steps; from steps to the short answer |
// | `recording` | the attempts of a whole search |
// | `page` | a recording as HTML |
// | `trace`, `environment`, `assert` | the ways to ask for one |

mod assert;
mod attempt;
mod environment;
mod explain;
mod marked;
mod note;
mod page;
mod recorder;
mod recording;
mod sources;
mod step;
mod trace;

#[doc(hidden)]
pub use self::assert::assert_matches as __assert;
#[doc(hidden)]
pub use self::environment::OBSERVER as __OBSERVER;
pub use self::explain::Explanation;
pub use self::note::StepKind;
pub use self::recording::MAX_STEPS;
pub(crate) use self::recording::explain;
pub use self::step::Step;
pub use self::trace::Trace;
#[doc(hidden)]
pub use self::trace::{explain_matcher as __explain, trace_matcher as __trace};
