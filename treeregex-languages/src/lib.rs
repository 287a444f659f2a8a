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

mod convert;
mod encoding;
mod extensions;
mod grammars;
mod header;
mod language;
mod line_ends;
mod rewrite;
mod scan;
mod source;

pub use encoding::{Charset, Decoded, Encoding, EncodingError};
pub use language::Language;
pub use rewrite::{RewriteError, RewriteErrorKind};
pub use source::{ParseError, Source, SyntaxError};
/// The version of tree-sitter that grammars must work with.
pub use tree_sitter;
