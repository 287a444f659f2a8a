//! Symbolic evaluation: answers questions about trees that are partly unknown.
//!
//! This is the meaning of patterns, templates, passes and transducers, written so that all it needs to know about an
//! unknown part is the answer to a few questions. An [`Oracle`] gives those: the solver by trying each possible
//! answer, and fusion by leaving a test for run time.
//!
//! Invariant: for any real trees in place of the unknowns, the answer is the one that the real run gives. The property
//! tests in `tests/conformance` hold it to that.
//!
//! The modules below all add methods to [`Eval`]:
//!
//! | Module | Evaluates |
//! |---|---|
//! | `questions` | a question about a tree term |
//! | `nfa` | a pattern, by the subset construction |
//! | `hedges`, `text` | the transitions of a DFA state on trees and hedges, and on characters |
//! | `steps`, `guards`, `templates` | what a pass or transducer makes of a tree |

mod evaluator;
mod guards;
mod hedges;
mod nfa;
mod questions;
mod steps;
mod templates;
mod text;

pub(crate) use self::evaluator::{Eval, Evaluated, Memo, Oracle, Stop};
pub(crate) use self::questions::{instance_kind, kind_passes};
