//! `match_tree!`. With a language it is type inference for patterns, as in XDuce.
//!
//! | Module | Job |
//! |---|---|
//! | `form` | changes to the checked form of a pattern |
//! | `questions` | patterns, linked with their languages for the solver |
//! | `relax` | takes the references out of a pattern that the language makes true anyway, so no subtree is checked again |
//! | `overlap` | the earlier variants that an arm for a variant must not match |
//! | `arm` | what an arm tests and binds |
//! | `descent` | the cases of `descend`, and that the output holds their results |
//! | `disjoint`, `plain` | the variants that a match treats plainly, which the solver need not see |
//! | `typed` | the trees that reach each arm: the languages of its captures, dead arms, and missing cases |
//! | `draft`, `report`, `languages`, `check` | an arm under way, the words of errors, the order of the analyses, and the whole call |

mod arm;
mod check;
mod descent;
mod disjoint;
mod draft;
mod form;
mod languages;
mod overlap;
mod plain;
mod questions;
mod relax;
mod report;
#[cfg(test)]
mod tests;
mod typed;

pub use self::arm::{Arm, Conversion, Extraction, Test};
pub use self::check::{Match, check};
pub use self::descent::{Case, ChildAction, Descent};
pub use self::questions::Compiled;
