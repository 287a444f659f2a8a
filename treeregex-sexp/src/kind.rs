//! The kinds of the atoms that can hold brackets and white space. Other atoms, and lists, have none.

use treeregex_runtime::Kind;

/// The kind of a string, such as `"a b"`.
pub const STRING: Kind<'static> = Kind::verbatim("string");

/// The kind of a character, such as `#\(`.
pub const CHARACTER: Kind<'static> = Kind::verbatim("character");

/// The kind of a symbol that is written `|a b|` or `#{a b}#`.
pub const QUOTED_SYMBOL: Kind<'static> = Kind::verbatim("quoted_symbol");
