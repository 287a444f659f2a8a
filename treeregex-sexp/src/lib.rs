//! S-expressions as trees, for [`treeregex`](https://docs.rs/treeregex).
//!
//! The [`lexer`] serves both the reader and the patterns and templates of the `sexp` dialect, so they agree on what an atom is.
//!
//! Depend on `treeregex`. This crate promises nothing of its own.

mod atom;
mod error;
pub mod kind;
pub mod lexer;
mod parser;
mod print;
mod read;

pub use atom::{atom, quoted, quoted_symbol, quoted_symbol_value, string, string_value};
pub use error::{ReadError, ReadErrorKind};
pub use print::print;
pub use read::{read, read_all};
