//! The small-string optimization, for the text of a branch, which is mostly too short to be worth an allocation.

use std::ops::Deref;

use arrayvec::ArrayString;

const INLINE: usize = 24;

#[derive(Clone)]
pub(super) enum SmallString {
    Inline(ArrayString<INLINE>),
    Heap(String),
}

impl Default for SmallString {
    #[inline]
    fn default() -> Self {
        SmallString::Inline(ArrayString::new())
    }
}

impl SmallString {
    /// Prepares empty text for at least `known` bytes, and perhaps `more`.
    #[inline]
    pub fn reserve(&mut self, known: usize, more: usize) {
        if known > INLINE {
            *self = SmallString::Heap(String::with_capacity(known + more));
        }
    }

    #[inline]
    pub fn push(&mut self, more: &str) {
        match self {
            SmallString::Heap(text) => text.push_str(more),
            SmallString::Inline(text) => {
                // An operator or a bracket is not worth a call of `memcpy`.
                let is_pushed = match *more.as_bytes() {
                    [byte @ ..0x80] => text.try_push(char::from(byte)).is_ok(),
                    _ => text.try_push_str(more).is_ok(),
                };
                if !is_pushed {
                    self.spill(more);
                }
            }
        }
    }

    #[cold]
    fn spill(&mut self, more: &str) {
        let mut text = String::with_capacity(INLINE + self.len() + more.len());
        text.push_str(self);
        text.push_str(more);
        *self = SmallString::Heap(text);
    }
}

impl Deref for SmallString {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            SmallString::Inline(text) => text,
            SmallString::Heap(text) => text,
        }
    }
}
