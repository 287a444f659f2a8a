//! The lexer of the serialized form.

use super::kind::{Kind, is_name_byte};

/// Something in the serialized form that is not plain text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker<'s> {
    /// `(%`, with its kind.
    Open(Kind<'s>),
    /// `%)`.
    Close,
    /// A backslash and the one character that it escapes.
    Escape,
}

impl<'s> Marker<'s> {
    /// The length of every marker but one that names a kind.
    pub(super) const SHORT: usize = 2;

    /// The marker that starts at byte `at`, and its length.
    #[inline]
    pub fn at(source: &'s str, at: usize) -> Option<(Self, usize)> {
        match source.as_bytes().get(at..)? {
            [b'(', b'%', b'\\', b'k', b'{', rest @ ..] => {
                let prefix = r"(%\k{".len();
                let length = rest.iter().take_while(|&&byte| is_name_byte(byte)).count();
                let name = &source[at + prefix..at + prefix + length];
                Some(match rest[length..] {
                    [b'}', ..] if length > 0 => (Marker::Open(name.into()), prefix + length + "}".len()),
                    [b'!', b'}', ..] if length > 0 => {
                        (Marker::Open(Kind::verbatim(name)), prefix + length + "!}".len())
                    }
                    _ => (Marker::Open(Kind::default()), Self::SHORT),
                })
            }
            [b'(', b'%', ..] => Some((Marker::Open(Kind::default()), Self::SHORT)),
            [b'%', b')', ..] => Some((Marker::Close, Self::SHORT)),
            [b'\\', b'\\' | b'(' | b')' | b'%', ..] => Some((Marker::Escape, Self::SHORT)),
            _ => None,
        }
    }
}

/// Calls `visit` with each marker of `source`, its start and its end.
#[inline]
pub(super) fn for_each_marker<'s, E>(
    source: &'s str,
    mut visit: impl FnMut(Marker<'s>, usize, usize) -> Result<(), E>,
) -> Result<(), E> {
    let bytes = source.as_bytes();
    let mut done = 0;
    for found in memchr::memchr2_iter(b'%', b'\\', bytes) {
        if found < done {
            continue;
        }
        let opens = bytes[found] == b'%' && found > done && bytes[found - 1] == b'(';
        let start = found - usize::from(opens);
        if let Some((marker, length)) = Marker::at(source, start) {
            done = start + length;
            visit(marker, start, done)?;
        }
    }
    Ok(())
}
