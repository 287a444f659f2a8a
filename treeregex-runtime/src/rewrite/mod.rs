//! One walk over a tree that rewrites it by rules.

mod action;
mod driver;
mod error;
mod site;
mod table;

pub use action::{Action, Outcome, Replacement, Returns, act};
pub use driver::{Subject, replace_with};
pub(crate) use driver::{Tally, rewrite};
pub use error::{PassError, PassErrorKind};
pub use site::{Attempted, Fault};
pub use table::{Entry, Phase, Table};
