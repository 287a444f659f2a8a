//! Why bytes give no text, or text no bytes.

use std::{error, fmt};

use super::charset::Charset;

/// Why bytes give no text, or text no bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EncodingError {
    /// Many of the first bytes are zero.
    NotText,
    /// There is half a character at this byte.
    MalformedUtf16(usize),
    /// Latin-1 does not have this character.
    NotLatin1(char),
    /// The character set does not have this character.
    NotInCharset(Charset, char),
    /// The file declares an encoding such as ISO-2022-JP, and has the escapes that change what its bytes mean.
    Stateful,
    /// The encoding is only a guess, so the bytes for this character are not known.
    Guessed(char),
    /// The new text declares another encoding than the one that it would be written in.
    Redeclared,
}

impl fmt::Display for EncodingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            EncodingError::NotText => {
                f.write_str("many bytes are zero: this is binary data, UTF-32, or UTF-16 without a byte-order mark")
            }
            EncodingError::MalformedUtf16(offset) => write!(f, "this UTF-16 has half a character at byte {offset}"),
            EncodingError::NotLatin1(c) => write!(f, "the file's encoding is Latin-1, which cannot hold {c:?}"),
            EncodingError::NotInCharset(charset, c) => {
                write!(f, "the file's encoding is {charset}, which cannot hold {c:?}")
            }
            EncodingError::Stateful => {
                f.write_str("ISO-2022 encodings, which have shift states, are not supported; convert the file first")
            }
            EncodingError::Guessed(c) => {
                write!(f, "the file's encoding is only a guess, so {c:?} could be written as the wrong bytes")
            }
            EncodingError::Redeclared => {
                f.write_str("the result would no longer declare the encoding that the file is in")
            }
        }
    }
}

impl error::Error for EncodingError {}
