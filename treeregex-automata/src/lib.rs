//! Tree automata for [`treeregex`](https://docs.rs/treeregex): languages, proofs about passes, and transducers.
//!
//! The modules are floors. Each imports only from those above it in this table.
//!
//! | Floor | Modules | Job |
//! |---|---|---|
//! | rules | `id`, `rules` | the one typed form of passes and transducers |
//! | terms | `summary`, `problem`, `alphabet`, `terms` | what an analysis is about, its minterms, and symbolic trees and DFA states |
//! | evaluation | `eval` | answers questions about trees that are partly unknown |
//! | its two users | `solver`, `fusion` | tries every answer; leaves tests for run time |
//! | analyses | `error`, `search`, `inquiry`, `expression`, `language`, `transducer`, `confirm`, `proof`, `declared` | the public questions |
//!
//! `docs/prover.md` explains the design with one proof.
//!
//! Depend on `treeregex`, with the feature `automata`. This crate promises nothing of its own.

mod alphabet;
mod confirm;
mod declared;
mod error;
mod eval;
mod expression;
mod fusion;
mod id;
mod inquiry;
mod language;
mod problem;
mod proof;
mod rules;
mod search;
mod solver;
mod summary;
mod terms;
mod transducer;

pub use declared::{DeclaredPass, prove};
pub use error::{Counterexample, Obstacle, ProofError, Undecided};
pub use language::{RandomMembers, TreeLanguage};
pub use transducer::Transducer;

/// What generated code and the other `treeregex` crates build on.
#[doc(hidden)]
pub mod support {
    pub use crate::declared::{DeclaredMatcher, DeclaredRule};
    pub use crate::inquiry::{Division, Inquiry, TreeSet, inquire};
    pub use crate::language::are_empty;
    pub use crate::proof::{prove_at_root, prove_rules, prove_rules_suspecting};
    pub use crate::rules::{
        Action, AsDisplayed, AsInteger, CaptureInfo, Comparison, Computed, FieldType, Guard, IntegerTest, IntegerType,
        Lhs, Opaque, Operand, Predicate, Rule, RuleSet, RustCode, SharedProgram, Splice, StateId, Template, Trigger,
        TypeOf, Unlisted, Variable, parse_guard, state_named, transducer_template,
    };
    pub use treeregex_syntax::template::{CaptureRef, Piece, Reference, Template as Form};
    pub use treeregex_syntax::{CaptureType, Count, Notation};
}
