//! Character classes: a bitmap for ASCII, and a binary search of ranges for the rest.

use std::borrow::Cow;

use crate::tree::is_word;

/// A set of characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    /// One bit for each ASCII character.
    pub ascii: u128,
    /// The other characters.
    pub non_ascii: NonAscii,
}

/// The characters of a [`Class`] that are not ASCII.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NonAscii {
    /// Those of `\w`, whose table is too large to repeat in every expansion.
    Word,
    /// Those of `\W`.
    NotWord,
    /// Sorted, inclusive ranges.
    Ranges(Cow<'static, [(char, char)]>),
}

impl Class {
    #[inline]
    pub(super) fn is_everything(&self) -> bool {
        self.ascii == u128::MAX
            && matches!(&self.non_ascii, NonAscii::Ranges(ranges) if **ranges == [('\u{80}', char::MAX)])
    }

    /// Whether `c` is in the set.
    #[inline]
    pub fn contains(&self, c: char) -> bool {
        if c.is_ascii() { self.has_ascii(c as u8) } else { self.non_ascii.contains(c) }
    }

    /// Whether `byte` is an ASCII character of the set.
    #[inline]
    pub(super) fn has_ascii(&self, byte: u8) -> bool {
        // Shifting one half is cheaper than shifting a `u128`.
        const HALF: u8 = u64::BITS as u8;
        let half = if byte < HALF { self.ascii as u64 } else { (self.ascii >> HALF) as u64 };
        byte.is_ascii() && half >> (byte % HALF) & 1 == 1
    }

    /// The length of the longest start of `text` that is all in the set.
    #[cold]
    pub(super) fn count_bytes(&self, text: &str) -> usize {
        text.find(|c| !self.contains(c)).unwrap_or(text.len())
    }
}

impl NonAscii {
    fn contains(&self, c: char) -> bool {
        match self {
            NonAscii::Word => is_word(c),
            NonAscii::NotWord => !is_word(c),
            NonAscii::Ranges(ranges) => {
                ranges.get(ranges.partition_point(|&(_, last)| last < c)).is_some_and(|&(first, _)| first <= c)
            }
        }
    }
}
