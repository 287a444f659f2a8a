//! The two settings that say how a text is read.

use treeregex_runtime::support::Comparison;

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
    /// Layout mode for S-expressions: code is [`Notation::Sexp`], and a comment is never taken for a child.
    Sexp,
}

impl Mode {
    /// The name of [`Mode::Sexp`] among the languages.
    pub const SEXP: &str = "sexp";

    /// The mode of the language with this name or alias.
    pub fn named(name: &str) -> Option<Mode> {
        if name == Mode::SEXP { Some(Mode::Sexp) } else { Dialect::named(name).map(Mode::Language) }
    }

    /// How the uses of a repeated name are compared.
    pub fn comparison(self) -> Comparison {
        match self {
            Mode::Exact => Comparison::Exact,
            Mode::Layout | Mode::Language(_) => Comparison::Tokens,
            Mode::Sexp => Comparison::Nesting,
        }
    }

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
    /// As source text with `%name`, whose brackets give its trees.
    Sexp,
}

impl Notation {
    /// How text that is marked in this way is read in `mode`.
    pub fn in_mode(self, mode: Mode) -> Notation {
        if (self, mode) == (Notation::Code, Mode::Sexp) { Notation::Sexp } else { self }
    }
}
