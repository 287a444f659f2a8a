//! Tree automata for [`treeregex`](https://docs.rs/treeregex): languages, proofs about passes, and transducers.
//!
//! `rules` and `world` load what an analysis is about. `eval` answers questions
//! about trees that are partly unknown. `solver` uses it to find every answer
//! that some tree gives, and `transducer` to fuse steps into one walk.
//!
//! Depend on `treeregex`, with the feature `automata`. This crate promises nothing of its own.

mod error;
mod eval;
mod language;
mod letters;
mod proof;
mod rules;
mod search;
mod solver;
mod terms;
mod transducer;
mod world;

pub use error::{Counterexample, Obstacle, ProofError, Undecided};
pub use language::{RandomMembers, TreeLanguage};
pub use proof::prove;
pub use transducer::Transducer;

/// What generated code and the other `treeregex` crates build on.
#[doc(hidden)]
pub mod support {
    pub use crate::proof::prove_book;
    pub use crate::rules::{Book, SharedProgram, Test, Written};
    pub use crate::search::are_empty;
    pub use crate::transducer::{AsDisplayed, AsInteger, Code, Computed, Inputs, Outputs, call, declared};
}
