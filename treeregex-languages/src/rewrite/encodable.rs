//! The round-trip check: whether the new text can be stored as the old one was, and be read back the same.

use std::collections::HashSet;

use super::rendered::Rendered;
use crate::decoded::{Decoded, Evidence};
use crate::encoding::EncodingError;
use crate::source::Source;

/// The reason that it cannot, and the offset in the new text that is at fault.
pub fn obstacle(old: &Source, new: &Rendered) -> Option<(EncodingError, usize)> {
    let at_character = |cause, c: char| (cause, new.text.find(c).expect("the character is from the new text"));
    let bytes = match old.encoding.encode(&new.text) {
        Ok(bytes) => bytes,
        Err(cause @ (EncodingError::NotLatin1(c) | EncodingError::NotInCharset(_, c))) => {
            return Some(at_character(cause, c));
        }
        Err(cause) => return Some((cause, 0)),
    };
    match old.evidence {
        Evidence::Given => None,
        Evidence::Content => {
            let read_back = Decoded::new(&bytes, Some(&old.language), None);
            read_back.is_ok_and(|decoded| decoded.text() != new.text).then_some((EncodingError::Redeclared, 0))
        }
        Evidence::Guess => {
            let (at, c) = new.first_non_ascii.or_else(|| new_character(old.text(), &new.text))?;
            Some((EncodingError::Guessed(c), at))
        }
    }
}

/// The first character outside ASCII that cannot have been copied from `old`.
/// What a tree template wrote is not marked, so it is known only by this.
fn new_character(old: &str, new: &str) -> Option<(usize, char)> {
    let known: HashSet<char> = old.chars().filter(|c| !c.is_ascii()).collect();
    new.char_indices().find(|(_, c)| !c.is_ascii() && !known.contains(c))
}
