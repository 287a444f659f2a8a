//! Kinds, and the table in which a flat block keeps them.

use std::collections::HashMap;

use ecow::EcoString;

use super::block::Label;

/// The kind of the trees that layout mode passes over.
pub const COMMENT: &str = "comment";

/// The kind and verbatim mark to give a new tree.
///
/// A `&str` converts to a kind of that name, and `None` to no kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Kind<'a> {
    pub(super) name: Option<&'a str>,
    pub(super) verbatim: bool,
}

impl<'a> Kind<'a> {
    /// The kind of a tree whose own text holds no layout, such as a string literal.
    pub const fn verbatim(name: &'a str) -> Self {
        Kind { name: Some(name), verbatim: true }
    }

    #[doc(hidden)]
    #[inline]
    pub fn __new(name: Option<&'a str>, verbatim: bool) -> Self {
        Kind { name, verbatim: verbatim && name.is_some() }
    }

    /// The name, if there is one.
    pub const fn name(self) -> Option<&'a str> {
        self.name
    }

    /// Whether the tree is verbatim.
    pub const fn is_verbatim(self) -> bool {
        self.verbatim
    }

    /// Whether `name` can be a kind: one or more ASCII letters, digits and `_`.
    pub fn is_valid_name(name: &str) -> bool {
        !name.is_empty() && name.bytes().all(is_name_byte)
    }

    #[inline]
    pub(super) fn flags(self) -> Flags {
        Flags(u8::from(self.verbatim) | u8::from(self.name == Some(COMMENT)) << 1)
    }
}

impl<'a> From<&'a str> for Kind<'a> {
    #[inline]
    fn from(name: &'a str) -> Self {
        Some(name).into()
    }
}

impl<'a> From<Option<&'a str>> for Kind<'a> {
    #[inline]
    fn from(name: Option<&'a str>) -> Self {
        Kind { name, verbatim: false }
    }
}

pub(super) fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// What matching asks about a kind at nearly every tree.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Flags(u8);

impl Flags {
    pub const BITS: u32 = 2;

    #[inline]
    pub fn from_bits(bits: u8) -> Self {
        Flags(bits & 0b11)
    }

    pub fn bits(self) -> u8 {
        self.0
    }

    #[inline]
    pub fn is_verbatim(self) -> bool {
        self.0 & 0b01 != 0
    }

    #[inline]
    pub fn is_comment(self) -> bool {
        self.0 & 0b10 != 0
    }

    #[inline]
    pub fn has_layout(self) -> bool {
        self.0 == 0
    }
}

/// Numbers the kinds of one flat block.
#[derive(Clone)]
pub(super) struct KindTable {
    names: Vec<EcoString>,
    indices: HashMap<EcoString, u32>,
    /// Guesses by a cheap digest, which spare most look-ups the real hash.
    guesses: [u32; 256],
}

impl KindTable {
    pub fn new() -> Self {
        KindTable { names: vec![EcoString::new()], indices: HashMap::new(), guesses: [0; 256] }
    }

    /// Returns `None` if the name is not a valid kind.
    #[inline]
    pub fn label(&mut self, kind: Kind<'_>) -> Option<Label> {
        match kind.name {
            None => Some(Label::default()),
            Some(name) => Some(Label::new(self.index(name)?, kind.flags())),
        }
    }

    fn index(&mut self, name: &str) -> Option<usize> {
        let bytes = name.as_bytes();
        let samples = [*bytes.first()?, bytes[bytes.len() / 2], *bytes.last()?];
        let digest = samples.iter().fold(bytes.len() as u8, |sum, &byte| sum.wrapping_mul(31).wrapping_add(byte));
        let guess = &mut self.guesses[usize::from(digest)];
        if *self.names[*guess as usize] != *name {
            *guess = match self.indices.get(name) {
                Some(&index) => index,
                None if Kind::is_valid_name(name) => {
                    let index = self.names.len() as u32;
                    self.names.push(name.into());
                    self.indices.insert(name.into(), index);
                    index
                }
                None => return None,
            };
        }
        Some(*guess as usize)
    }

    pub fn into_names(self) -> Vec<EcoString> {
        self.names
    }
}
