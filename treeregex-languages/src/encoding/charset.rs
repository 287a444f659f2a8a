//! Legacy character sets, through `encoding_rs`.

use std::borrow::Cow;
use std::fmt;
use std::ops::RangeInclusive;

use super::stray;

/// The most bytes that one character takes, which is in GB 18030.
const MAX_CHARACTER_LENGTH: usize = 4;

/// A legacy character set, such as Shift_JIS or windows-1251. It displays as its name.
///
/// [`Encoding::for_label`](crate::Encoding::for_label) gives one. Bytes that it does not define, or
/// would write differently, are read as private-use characters from U+10FF00 on, so none is lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Charset {
    codec: &'static encoding_rs::Encoding,
    subset: Option<&'static Subset>,
}

/// A character set for which `encoding_rs`, like a browser, has only a superset.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Subset {
    pub name: &'static str,
    /// The bytes that only the superset defines.
    pub undefined: RangeInclusive<u8>,
}

impl Charset {
    pub(super) fn new(codec: &'static encoding_rs::Encoding, subset: Option<&'static Subset>) -> Self {
        Charset { codec, subset }
    }

    pub(super) fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        if let Some(text) = self.decode_reversibly(bytes) {
            return text;
        }
        let mut text = String::with_capacity(bytes.len());
        let mut rest = bytes;
        while !rest.is_empty() {
            let character;
            (character, rest) = rest.split_at(self.character_length(rest));
            match self.decode_reversibly(character) {
                Some(decoded) => text.push_str(&decoded),
                None => text.extend(character.iter().copied().map(stray::stand_in)),
            }
        }
        text.into()
    }

    /// The error is the first character that it lacks.
    pub(super) fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        let mut bytes = Vec::with_capacity(text.len());
        for piece in text.split_inclusive(is_stand_in) {
            let run = piece.trim_end_matches(is_stand_in);
            bytes.extend_from_slice(&self.encode_reversibly(run).ok_or_else(|| self.first_missing(run))?);
            bytes.extend(piece[run.len()..].chars().filter_map(stray::byte));
        }
        Ok(bytes)
    }

    /// The length of the character that `bytes` start with, or 1 if they start with none.
    fn character_length(self, bytes: &[u8]) -> usize {
        let mut lengths = 1..=bytes.len().min(MAX_CHARACTER_LENGTH);
        lengths.find(|&length| self.decode_strictly(&bytes[..length]).is_some()).unwrap_or(1)
    }

    fn decode_strictly(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        let is_undefined = self.subset.is_some_and(|subset| bytes.iter().any(|byte| subset.undefined.contains(byte)));
        if is_undefined { None } else { self.codec.decode_without_bom_handling_and_without_replacement(bytes) }
    }

    /// Some characters have two spellings, and some can only be read.
    fn decode_reversibly(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        self.decode_strictly(bytes).filter(|text| *self.codec.encode(text).0 == *bytes && !text.contains(is_stand_in))
    }

    /// The encoder puts look-alikes for some characters, such as a backslash for `¥`, and `&#…;` for unknown ones.
    fn encode_reversibly(self, text: &str) -> Option<Cow<'_, [u8]>> {
        Some(self.codec.encode(text).0).filter(|bytes| self.decode_strictly(bytes).is_some_and(|back| back == text))
    }

    fn first_missing(self, text: &str) -> char {
        let missing = text.chars().find(|c| self.encode_reversibly(c.encode_utf8(&mut [0; 4])).is_none());
        missing.expect("without shift states, each character is encoded by itself")
    }
}

fn is_stand_in(c: char) -> bool {
    stray::byte(c).is_some()
}

impl fmt::Display for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.subset.map_or(self.codec.name(), |subset| subset.name))
    }
}
