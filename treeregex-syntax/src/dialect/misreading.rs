//! Ways to correct what a grammar reads wrongly, other than by precedence.

use std::borrow::Cow;
use std::ops::Range;

use treeregex_runtime::support::is_word;

use super::site::Site;

/// The text that the grammar gets. A byte of it may be masked, but no offset changes and the tree keeps the real text.
pub struct Masked<'a> {
    /// The real text.
    pub text: &'a str,
    /// What the grammar gets.
    pub bytes: Cow<'a, [u8]>,
}

impl<'a> Masked<'a> {
    /// Shows the grammar `byte` at `offset`.
    pub fn mask(&mut self, offset: usize, byte: u8) {
        self.bytes.to_mut()[offset] = byte;
    }

    /// Each occurrence of `needle`: its offset, and the text before and after it.
    pub fn find(&self, needle: &'static str) -> impl Iterator<Item = (usize, &'a str, &'a str)> + use<'a> {
        let text = self.text;
        memchr::memmem::find_iter(text.as_bytes(), needle).map(move |at| (at, &text[..at], &text[at + needle.len()..]))
    }

    /// Makes a plain name of `keyword` wherever one of `followers` is the next token.
    pub fn mask_keyword(&mut self, keyword: &'static str, followers: &[char]) {
        for (at, before, after) in self.find(keyword) {
            if !before.ends_with(is_word) && after.trim_start_matches([' ', '\t']).starts_with(followers) {
                self.mask(at + keyword.len() - 1, b'_');
            }
        }
    }
}

/// What is wrong with a node of some kind, if anything is.
pub type Repairer = fn(Site<'_>) -> Option<Repair>;

/// A change to one node.
#[derive(Clone, Debug)]
pub enum Repair {
    /// It is not verbatim.
    Plain,
    /// It ends earlier, and what it took too much may hold a comment.
    Shorten {
        /// Its real end.
        end: usize,
        /// The comment.
        comment: Option<Range<usize>>,
    },
    /// Its first and last byte are the brackets of a tree of this kind around it.
    Unbracket(&'static str),
    /// It is a prefix operator of this kind, and the operand of the tree that was taken for its left one.
    Prefix(&'static str),
    /// This range of its own text is a verbatim child of this kind.
    Adopt(&'static str, Range<usize>),
}
