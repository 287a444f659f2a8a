//! The own text of a branch, which is mostly too short to be worth an allocation.

use std::ops::Deref;

use arrayvec::ArrayString;

const INLINE: usize = 24;

#[derive(Clone)]
pub(super) enum Text {
    Inline(ArrayString<INLINE>),
    Heap(String),
}

impl Default for Text {
    #[inline]
    fn default() -> Self {
        Text::Inline(ArrayString::new())
    }
}

impl Text {
    /// Prepares empty text for at least `known` bytes, and perhaps `more`.
    #[inline]
    pub fn reserve(&mut self, known: usize, more: usize) {
        if known > INLINE {
            *self = Text::Heap(String::with_capacity(known + more));
        }
    }

    #[inline]
    pub fn push(&mut self, more: &str) {
        match self {
            Text::Heap(text) => text.push_str(more),
            Text::Inline(text) => {
                if text.try_push_str(more).is_err() {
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
        *self = Text::Heap(text);
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Text::Inline(text) => text,
            Text::Heap(text) => text,
        }
    }
}
