//! Patterns and templates that are built at run time.

mod builder;
mod captures;
mod pattern;
mod template;

pub use builder::PatternBuilder;
pub use captures::{Capture, Captures};
pub use pattern::{Pattern, PatternMatches, TryPatternMatches};
pub use template::Template;
