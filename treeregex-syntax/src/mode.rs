//! The two settings that say how a text is read.

use crate::dialect::Dialect;

/// Whether a pattern starts in layout mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// White space matches itself.
    #[default]
    Exact,
    /// As after `(?L)`.
    Layout,
    /// That, and the pattern is checked against a language.
    Language(&'static Dialect),
}

impl Mode {
    pub(crate) fn dialect(self) -> Option<&'static Dialect> {
        if let Mode::Language(dialect) = self { Some(dialect) } else { None }
    }
}

/// How a pattern or template is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// With `(%` and `%)` around each tree.
    #[default]
    Tree,
    /// As source text with `%name`.
    Code,
}
