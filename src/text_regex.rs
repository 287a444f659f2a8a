//! The `text("…")` of a query. It is not in the runtime, so that `regex` is never built for the macros.

use once_cell::sync::OnceCell;
use regex::{Regex, RegexBuilder};
use treeregex_runtime::Node;

/// A regex that the macro has checked, compiled when it is first used.
pub struct TextRegex {
    source: &'static str,
    compiled: OnceCell<Regex>,
}

impl TextRegex {
    /// Compiles nothing yet, so it can be the value of a `static`.
    pub const fn new(source: &'static str) -> Self {
        TextRegex { source, compiled: OnceCell::new() }
    }

    /// Whether it matches anywhere in the text of `node`.
    pub fn is_found_in(&self, node: Node<'_>) -> bool {
        let compile = || RegexBuilder::new(self.source).size_limit(usize::MAX).build();
        let regex = self.compiled.get_or_init(|| compile().expect("the macro has checked its syntax and size"));
        regex.is_match(&node.text())
    }
}
