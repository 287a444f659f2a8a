//! The classes of characters that layout and tokens are made of.

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Whether `c` is white space in layout mode. A byte-order mark counts, since
/// trees of source files keep theirs.
#[inline]
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || c == BYTE_ORDER_MARK
}

/// Whether `\w` matches `c`.
#[inline]
pub fn is_word(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphanumeric() || c == '_' } else { regex_syntax::is_word_character(c) }
}

pub(super) fn without_byte_order_mark(text: &str) -> &str {
    text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text)
}
