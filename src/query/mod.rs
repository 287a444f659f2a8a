//! Queries: patterns joined by logic, and solved on the trees themselves as Prolog solves a goal.
//!
//! Each module imports only from those above it in this table.
//!
//! | Module | Job |
//! |---|---|
//! | `variable` | how a goal names a variable, and what that can be bound to |
//! | `input` | the values that Rust code can give to a query |
//! | `plan` | a query as a tree of goals |
//! | `signature` | lets the compiler check a call of a query that the macro cannot see |
//! | `store` | environments, and the trail that undoes bindings |
//! | `prefilter` | rules a tree out before the solver spends anything on it |
//! | `solver` | depth-first search, with continuations and choice points |
//! | `solutions` | what users see |

mod input;
mod plan;
mod prefilter;
mod signature;
mod solutions;
mod solver;
mod store;
mod variable;

pub use input::Input;
pub use plan::{Axis, Goal, Number, PatternGoal, Plan};
pub use signature::{ParameterType, arguments_fit};
pub use solutions::{Query, Solutions, has_solution};
pub use variable::{LexicalAddress, Variable, Variables};
