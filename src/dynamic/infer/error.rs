//! Why examples give no pattern.

use std::{error, fmt};

use treeregex_syntax::PatternError;

/// The most trees in an example. Every subtree of one example is compared with every subtree of the others.
pub(super) const MAX_TREES: usize = 1000;

/// The most bytes of text in an example.
pub(super) const MAX_BYTES: usize = 20_000;

/// Why [`PatternBuilder::infer`](crate::PatternBuilder::infer) or `infer_rewrite` has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InferError {
    /// There are not two examples, or not two that change.
    TooFewExamples,
    /// An example has more than 1,000 trees or 20,000 bytes of text.
    TooLarge,
    /// No subtrees of the examples, or of their changed parts, share any text.
    NothingInCommon,
    /// The results differ in something that is not taken from the examples.
    #[non_exhaustive]
    Unexplained {
        /// What each result has at that point.
        parts: Vec<String>,
    },
    /// The best guess gives a wrong result for one example.
    #[non_exhaustive]
    Contradicted {
        /// Its index.
        example: usize,
        /// The guess.
        pattern: String,
        /// The text that it gives.
        result: String,
    },
    /// The pattern or template is past a limit, or has a kind that the language does not.
    Refused(PatternError),
}

impl fmt::Display for InferError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            InferError::TooFewExamples => f.write_str("it takes two examples, and for a template two that change"),
            InferError::TooLarge => {
                write!(f, "an example may have at most {MAX_TREES} trees and {MAX_BYTES} bytes")
            }
            InferError::NothingInCommon => f.write_str("the examples have nothing in common"),
            InferError::Unexplained { parts } => {
                write!(
                    f,
                    "the results differ in `{}`, which no template can take from the examples",
                    parts.join("` and `")
                )
            }
            InferError::Contradicted { example, pattern, result } => {
                write!(f, "the closest pattern, `{pattern}`, turns example {} into `{result}`", example + 1)
            }
            InferError::Refused(error) => error.fmt(f),
        }
    }
}

impl error::Error for InferError {}
