//! Why a rewritten file was refused.

use std::time::Duration;
use std::{error, fmt};

use treeregex_runtime::{MAX_SIZE, Place, Tree};

use crate::encoding::EncodingError;
use crate::source::Source;

/// Why [`Source::rewritten`] has no result, and where in the old source.
#[derive(Clone, PartialEq, Eq)]
pub struct RewriteError {
    kind: RewriteErrorKind,
    tree: Tree,
    offset: usize,
}

/// The cause of a [`RewriteError`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RewriteErrorKind {
    /// The result has a syntax error that the source did not have.
    #[non_exhaustive]
    Syntax {
        /// The new text around it.
        text: String,
    },
    /// Several statements were put where there is room for one.
    LeavesBody,
    /// Something would bind differently, and parentheses do not help.
    Binding,
    /// Something was put where the language allows no such thing, as a call before `=` or a spread as an operand.
    Misplaced,
    /// An operand was deleted.
    MissingOperand,
    /// A comment or string would take in code, or would end before its text does.
    Quoting,
    /// The match touches a syntax error, so its tree may not be what was meant.
    AtSyntaxError,
    /// The match can be read in two ways, and only types or the choice of a database could tell which.
    Ambiguous,
    /// The file's encoding cannot hold the result.
    Encoding(EncodingError),
    /// The result is larger than [`MAX_SIZE`].
    TooLarge,
    /// Parsing the result took longer than this [time limit](crate::Language::time_limit).
    TimedOut(Duration),
}

impl RewriteError {
    pub(super) fn new(kind: RewriteErrorKind, old: &Source, offset: usize) -> Self {
        RewriteError { kind, tree: old.tree.clone(), offset }
    }

    /// The cause.
    ///
    /// ```
    /// use treeregex::languages::{Language, RewriteErrorKind};
    /// use treeregex::replace_all;
    ///
    /// let source = Language::javascript().parse("if (a) f();")?;
    /// let tree = replace_all!(source.tree(), code "f();" => code "g(); h();")?;
    /// let error = source.rewritten(&tree).unwrap_err();
    /// assert_eq!(*error.kind(), RewriteErrorKind::LeavesBody);
    /// assert_eq!(error.place().unwrap().column(), 8);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn kind(&self) -> &RewriteErrorKind {
        &self.kind
    }

    /// Where the change that is at fault starts. See [`kind`](Self::kind) for an example.
    pub fn place(&self) -> Option<Place<'_>> {
        Some(self.tree.place()?.__at(self.offset..self.offset))
    }
}

impl fmt::Display for RewriteErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RewriteErrorKind::Syntax { text } => write!(f, "the result would have a syntax error in `{text}`"),
            RewriteErrorKind::LeavesBody => f.write_str(
                "there is room for one statement here, and the next would fall outside; put them in a block",
            ),
            RewriteErrorKind::Binding => {
                f.write_str("the replacement would bind differently, with or without parentheses")
            }
            RewriteErrorKind::Misplaced => f.write_str("the language allows no such code in this place"),
            RewriteErrorKind::MissingOperand => f.write_str("an operand cannot be deleted; match all of its operation"),
            RewriteErrorKind::Quoting => {
                f.write_str("a comment or string in the result would take in code, or would end too early")
            }
            RewriteErrorKind::AtSyntaxError => f.write_str("the match touches a syntax error"),
            RewriteErrorKind::Ambiguous => {
                f.write_str("this code can be read in two ways, and the rewrite depends on which; add parentheses")
            }
            RewriteErrorKind::Encoding(cause) => cause.fmt(f),
            RewriteErrorKind::TooLarge => {
                write!(f, "the result would hold more than {MAX_SIZE} trees and bytes of text")
            }
            RewriteErrorKind::TimedOut(limit) => {
                write!(f, "parsing the result took longer than the limit of {limit:?}")
            }
        }
    }
}

impl fmt::Display for RewriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place().map_or(Ok(()), |place| write!(f, "{place}: "))?;
        self.kind.fmt(f)
    }
}

impl fmt::Debug for RewriteError {
    /// `unwrap` and `main` print this, so it is the message.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl error::Error for RewriteError {}
