//! Runs transducers, several in one walk: deforestation by online partial evaluation.
//!
//! Only the first step matches a real tree. Its captures go into registers, and its result is a *residual*: a
//! template whose holes are registers. Each later step is evaluated on the residual of the one before, by the same
//! evaluator that proofs use. Where that needs to know what a register holds, it leaves a *probe* for run time.
//!
//! The probes form a decision tree, the *plan*, whose leaves are the residuals of the last step. It grows as runs come
//! to new branches, so only the paths that are taken exist. Where a step cannot be evaluated on a residual, that one
//! subtree is built, and the step goes on from it.
//!
//! Invariant: a fused run gives the result that the steps give one by one, and fails if they do.
//!
//! | Module | Has |
//! |---|---|
//! | `step_lists`, `residual` | the data |
//! | `layout` | which register holds what, and the first residual |
//! | `partial` | one step on one residual |
//! | `plan` | the decision tree |
//! | `registers`, `walk` | the run |

mod layout;
mod partial;
mod plan;
mod registers;
mod residual;
mod step_lists;
mod walk;

pub(crate) use self::plan::Plan;
pub(crate) use self::walk::run;
