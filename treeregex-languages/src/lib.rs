//! Source code to trees, through [tree-sitter](tree_sitter).
//!
//! Named nodes become trees with their kind, and other tokens and white space
//! become text, so a tree's text is the source byte for byte. Comments and line
//! continuations are leaves of kind `comment`. String-like nodes are verbatim,
//! and their only children are interpolations.
//!
//! ```
//! use treeregex::languages::Language;
//! use treeregex::treeregex;
//!
//! treeregex! {
//!     #[language(javascript)]
//!     struct StrictEqual = r"(%@a === @b%)";
//! }
//!
//! let source = Language::javascript().parse("if (x /* why */ === 1) {}")?;
//! let (node, StrictEqual { b, .. }) = StrictEqual::find(source.tree()).unwrap();
//! assert_eq!((b.kind(), node.place().unwrap().column()), (Some("number"), 5));
//! # Ok::<(), treeregex::languages::ParseError>(())
//! ```

// Each module imports only from its own group and those above, and never in a circle.
mod encoding;
mod line_ends;
mod scan;

mod error;
mod language;
mod symbols;

mod regroup;

mod convert;
mod decoded;
mod source;

mod description;
mod parse;
mod rewrite;

mod built_in;

pub use decoded::Decoded;
pub use description::{Description, DescriptionError};
pub use encoding::{Charset, Encoding, EncodingError};
pub use error::ParseError;
pub use language::Language;
pub use rewrite::{RewriteError, RewriteErrorKind};
pub use source::{Source, SyntaxError};
/// The version of tree-sitter that grammars must work with.
pub use tree_sitter;
pub use treeregex_runtime::support::KindRole;
