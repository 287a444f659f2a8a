//! Why a parse gave no tree.

use std::time::Duration;
use std::{error, fmt};

use treeregex_runtime::MAX_SIZE;

use crate::encoding::EncodingError;

/// Why there is no tree. A syntax error is not such a reason.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// The grammar was generated for a version of tree-sitter that this one cannot run.
    IncompatibleGrammar,
    /// The bytes are not text.
    Encoding(EncodingError),
    /// The tree would be larger than [`MAX_SIZE`].
    TooLarge,
    /// The parse took longer than this [time limit](crate::Language::time_limit).
    TimedOut(Duration),
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ParseError::IncompatibleGrammar => {
                f.write_str("the grammar does not work with this version of tree-sitter")
            }
            ParseError::Encoding(cause) => cause.fmt(f),
            ParseError::TooLarge => write!(f, "a source file may give at most {MAX_SIZE} trees and bytes of text"),
            ParseError::TimedOut(limit) => write!(f, "parsing took longer than the limit of {limit:?}"),
        }
    }
}

impl error::Error for ParseError {}
