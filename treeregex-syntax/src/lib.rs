//! Pattern and template text, turned into one checked form for the macros and
//! the run-time patterns of [`treeregex`](https://docs.rs/treeregex).
//!
//! A pattern goes through `parse` (text to syntax tree), `captures` (numbers and
//! types), `check` (the [`form`], with layout spelled out) and [`lower`] (a
//! program for the engine).
//!
//! Depend on `treeregex`. This crate promises nothing of its own.

mod ast;
mod captures;
mod chars;
mod check;
pub mod dialect;
mod error;
pub mod form;
mod layout;
pub mod limits;
pub mod lower;
mod mode;
mod parse;
mod pattern;
mod references;
mod sexp;
pub mod template;
mod text_regex;

pub use captures::{Capture, CaptureType, Count};
pub use chars::{CharSet, class_members};
pub use error::{PatternError, PatternErrorKind, Span, caret, suggest};
pub use form::PatternReference;
pub use mode::{Mode, Notation};
pub use parse::RegexDifference;
pub use pattern::Pattern;
pub use references::left_recursion;
pub use text_regex::CheckedRegex;
