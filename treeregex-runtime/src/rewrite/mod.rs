//! Rewriting a tree by rules.

mod action;
mod driver;
mod error;
mod site;

pub use action::{Action, Outcome, Replacement};
pub use driver::{Phase, Rule, Rules, Subject, replace_with};
pub use error::{PassError, PassErrorKind};
pub use site::{Fault, Site};
