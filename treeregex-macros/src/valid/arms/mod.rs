//! `match_tree!`. With a language it is type inference for patterns, as in XDuce.
//!
//! | Module | Job |
//! |---|---|
//! | `form` | changes to the checked form of a pattern |
//! | `questions` | patterns, linked with their languages for the solver |
//! | `relax` | takes the references out of a pattern that the language makes true anyway, so no subtree is checked again |
//! | `arm` | what an arm tests and binds |
//! | `descent` | the cases of `descend`, and that the output holds their results |
//! | `typed` | the trees that reach each arm: the languages of its captures, dead arms, and missing cases |
//! | `draft`, `report`, `languages`, `check` | an arm under way, the words of errors, the order of the analyses, and the whole call |

mod arm;
mod check;
mod descent;
mod draft;
mod form;
mod languages;
mod questions;
mod relax;
mod report;
mod typed;

pub use self::arm::{Arm, Conversion, Extraction, Test};
pub use self::check::{Match, check};
pub use self::descent::{Case, ChildAction, Descent, Plan};
pub use self::questions::Compiled;
