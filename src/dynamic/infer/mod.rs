//! Patterns and templates from examples, by anti-unification: what the examples share stays, and what differs becomes
//! a capture.
//!
//! Each module imports only from those above it in this table.
//!
//! | Modules | Job |
//! |---|---|
//! | `error`, `token` | the limits; the units in which examples are compared |
//! | `generalization` | the anti-unification of one subtree of each example, and its pattern |
//! | `template` | the template that gives each result from the captures |
//! | `search` | chooses the subtrees, and tests each guess on the examples |

mod error;
mod generalization;
mod search;
mod template;
mod token;

pub use self::error::InferError;
