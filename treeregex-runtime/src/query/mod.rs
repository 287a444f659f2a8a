//! Queries: patterns joined by logic, on the trees themselves.
//!
//! The macro writes a query as a static [`Plan`], and the `solver` backtracks through that with its stacks on the heap.

mod plan;
mod solutions;
mod solver;
mod spot;
mod store;

pub(crate) use plan::Test;
pub use plan::{Axis, Goal, Number, Plan, Ref, fits_signature};
pub use solutions::{Query, Solutions};
pub(crate) use solver::Solver;
pub(crate) use spot::Spot;
pub use store::{Bound, FromBound, Variables};
