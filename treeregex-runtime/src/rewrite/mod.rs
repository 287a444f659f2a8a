//! Term rewriting: one walk over a tree that replaces what rules match. It knows a rule only as a program and a closure.
//!
//! Each module imports only from those before it: `action`, `blame`, `failure`, `error`, `table`, `rule`, `site`,
//! `derivation`, `driver`, `subject`.

mod action;
mod blame;
mod derivation;
mod driver;
mod error;
mod failure;
mod rule;
mod site;
mod subject;
mod table;

pub use action::{Action, AttemptError, Attempted, Outcome, PassWithoutTypeError, Replacement, Returns, act};
pub use blame::Blamable;
pub(crate) use driver::{Tally, rewrite};
pub use error::{PassError, PassErrorKind};
pub use failure::{ActionFor, Fails, Failure, Join};
pub use rule::Rule;
pub use subject::{Subject, replace_with};
pub(crate) use table::Condition;
pub use table::{Focus, Phase, RuleInfo, RuleTable, Selection, Where};
