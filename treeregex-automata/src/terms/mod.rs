//! The terms that an analysis computes with. All are hash-consed, so an id stands for its term.
//!
//! | Term | Is |
//! |---|---|
//! | [`TreeTerm`] | a tree, of which parts may be unknown |
//! | [`Hedge`] | a sequence of characters and trees, likewise |
//! | [`Question`] | something that can be asked of a tree |
//! | [`DfaState`] | a state of a lazily built DFA that reads a hedge from left to right |
//!
//! The answer to a question is a DFA state too: `TRUE`, `FALSE`, or the state that a DFA has come to by reading.

mod dfa;
mod ids;
mod store;
mod tree;

pub(crate) use self::dfa::{Abort, Coverage, DfaState, Thread, ThreadSet, TreeCount};
pub(crate) use self::ids::{AnswerTableId, DfaId, QuestionId, TermId, Var};
pub(crate) use self::store::Terms;
pub(crate) use self::tree::{Hedge, KindTest, Question, TreeTerm};
