//! The classes of characters that layout and tokens are made of.

/// Whether `c` is white space in layout mode. A byte-order mark counts, since
/// trees of source files keep theirs.
#[inline]
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// Whether `\w` matches `c`.
#[inline]
pub fn is_word(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphanumeric() || c == '_' } else { regex_syntax::is_word_character(c) }
}
