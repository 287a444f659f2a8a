//! Dialects: all that is known about a source language, apart from its grammar.
//!
//! Each file in `languages` is one [`Dialect`]. They are in this crate because the macros read them, and must
//! build without tree-sitter. So a dialect is data and plain functions: `treeregex-languages` compiles the regexes in it.
//!
//! A dialect is a `static`, and is compared by address.

mod any;
mod facts;
mod kind_set;
pub mod languages;
mod lexicon;
mod misreading;
mod operator;
mod outline;
mod precedence;
mod rewriting;
mod site;

pub use self::any::ANY;
pub use self::facts::{Dialect, EncodingDeclaration, LoneCr, Parsing, Sniffing};
pub use self::kind_set::KindSet;
pub use self::languages::DIALECTS;
pub(crate) use self::lexicon::is_name_char;
pub use self::lexicon::{Interpolation, Lexicon};
pub use self::misreading::{Masked, Repair, Repairer};
pub use self::operator::{Level, Operator};
pub use self::outline::{Outline, Span, SpanId, Symbol, SymbolClass};
pub use self::precedence::{Frame, Precedence, Verdict};
pub use self::rewriting::{Rewriting, Structure};
pub use self::site::Site;
