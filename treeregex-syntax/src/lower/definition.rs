//! What is compiled into a program.

use crate::pattern::Pattern;

/// A matcher or run-time pattern.
pub struct Definition<'p> {
    /// What errors call it.
    pub name: String,
    /// Its patterns, with the names of the variants if it is an enum.
    pub variants: Vec<(String, &'p Pattern)>,
}
