//! One walk over a tree that rewrites it by rules.

mod action;
mod driver;
mod error;
mod site;
mod subject;
mod table;

pub use action::{Action, Outcome, PassWithoutTypeError, Replacement, Returns, act};
pub(crate) use driver::{Tally, rewrite};
pub use error::{PassError, PassErrorKind};
pub use site::{Attempted, Fault};
pub use subject::{Subject, replace_with};
pub use table::{Entry, Phase, Table};
