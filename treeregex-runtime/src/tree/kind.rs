//! Kinds, and the table in which a flat block interns their names.

use std::collections::HashMap;

use ecow::EcoString;

/// The kind of the trees that layout mode passes over.
pub const COMMENT: &str = "comment";

/// The kind and verbatim mark to give a new tree.
///
/// A `&str` converts to a kind of that name, and `None` to no kind.
///
/// ```
/// # use treeregex::{Builder, Kind};
/// let mut builder = Builder::new();
/// builder.open(None).open("name").text("x").close().open(Kind::verbatim("string")).text("' '").close().close();
/// assert_eq!(builder.finish()?.to_string(), r"(%(%\k{name}x%)(%\k{string!}' '%)%)");
/// # Ok::<(), treeregex::BuildError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Kind<'a> {
    pub(super) name: Option<&'a str>,
    pub(super) verbatim: bool,
}

impl<'a> Kind<'a> {
    /// The kind of a tree whose own text holds no layout, such as a string literal.
    ///
    /// ```
    /// # use treeregex::{Builder, Kind};
    /// let mut builder = Builder::new();
    /// builder.open(Kind::verbatim("string")).text("a  b").close();
    /// assert!(builder.finish()?.tokens().eq(["a", "  ", "b"]));
    /// # Ok::<(), treeregex::BuildError>(())
    /// ```
    pub const fn verbatim(name: &'a str) -> Self {
        Kind { name: Some(name), verbatim: true }
    }

    #[doc(hidden)]
    #[inline]
    pub fn __new(name: Option<&'a str>, verbatim: bool) -> Self {
        Kind { name, verbatim: verbatim && name.is_some() }
    }

    /// The name, if there is one.
    ///
    /// ```
    /// # use treeregex::Kind;
    /// assert_eq!(Kind::from("sum").name(), Some("sum"));
    /// assert_eq!(Kind::default().name(), None);
    /// ```
    pub const fn name(self) -> Option<&'a str> {
        self.name
    }

    /// Whether the tree is verbatim.
    ///
    /// ```
    /// # use treeregex::Kind;
    /// assert!(Kind::verbatim("string").is_verbatim());
    /// assert!(!Kind::from("string").is_verbatim());
    /// ```
    pub const fn is_verbatim(self) -> bool {
        self.verbatim
    }

    /// Whether `name` can be a kind: one or more ASCII letters, digits and `_`.
    ///
    /// ```
    /// # use treeregex::Kind;
    /// assert!(Kind::is_valid_name("if_statement"));
    /// assert!(!Kind::is_valid_name("if-statement"));
    /// ```
    pub fn is_valid_name(name: &str) -> bool {
        !name.is_empty() && name.bytes().all(is_name_byte)
    }

    #[inline]
    pub(super) fn flags(self) -> Flags {
        let verbatim = if self.verbatim { Flags::VERBATIM } else { 0 };
        let comment = if self.name == Some(COMMENT) { Flags::COMMENT } else { 0 };
        Flags(verbatim | comment)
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

/// Whether a tree is verbatim or a comment. Matching asks at nearly every tree, so these are kept as bits.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Flags(u8);

impl Flags {
    const BITS: u32 = 2;
    const VERBATIM: u8 = 0b01;
    const COMMENT: u8 = 0b10;

    #[inline]
    fn from_bits(bits: u8) -> Self {
        Flags(bits & (Self::VERBATIM | Self::COMMENT))
    }

    #[inline]
    pub fn is_verbatim(self) -> bool {
        self.0 & Self::VERBATIM != 0
    }

    #[inline]
    pub fn is_comment(self) -> bool {
        self.0 & Self::COMMENT != 0
    }

    #[inline]
    pub fn has_layout(self) -> bool {
        self.0 == 0
    }
}

/// An index into a block's kinds, with the [`Flags`] of the tree in its lowest bits.
#[derive(Clone, Copy, Default)]
pub(super) struct Label(u32);

impl Label {
    pub fn new(index: usize, flags: Flags) -> Self {
        Label((index as u32) << Flags::BITS | u32::from(flags.0))
    }

    #[inline]
    pub fn index(self) -> usize {
        (self.0 >> Flags::BITS) as usize
    }

    #[inline]
    pub fn flags(self) -> Flags {
        Flags::from_bits(self.0 as u8)
    }
}

/// Interns the kinds of one flat block. Index 0 is the empty name, which stands for no kind.
#[derive(Clone)]
pub(super) struct KindTable {
    names: Vec<EcoString>,
    indices: HashMap<EcoString, u32>,
    /// A direct-mapped cache of `indices`, keyed by a cheap digest, which saves most look-ups the real hash.
    recent: [u32; 1 << u8::BITS],
}

impl KindTable {
    pub fn new() -> Self {
        KindTable { names: vec![EcoString::new()], indices: HashMap::new(), recent: [0; 1 << u8::BITS] }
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
        let cached = &mut self.recent[usize::from(digest)];
        if *self.names[*cached as usize] != *name {
            *cached = match self.indices.get(name) {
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
        Some(*cached as usize)
    }

    pub fn into_names(self) -> Vec<EcoString> {
        self.names
    }
}
