//! Queries: patterns joined by logic, on the trees themselves.
//!
//! The macro writes a query as a static [`Plan`], and the `solver` backtracks through that with its stacks on the heap.

mod plan;
mod solutions;
mod solver;
mod store;

pub use plan::{Axis, Goal, Number, Plan, Ref, fits_signature};
pub use solutions::{Query, Solutions, has_solution};
pub use store::Variables;
