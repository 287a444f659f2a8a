//! Patterns and templates that are built at run time.

mod builder;
mod captures;
mod infer;
mod pattern;
mod template;

pub use builder::PatternBuilder;
pub use captures::{Capture, Captures};
pub use infer::InferError;
pub use pattern::{Pattern, PatternMatches, TryPatternMatches};
pub use template::Template;
