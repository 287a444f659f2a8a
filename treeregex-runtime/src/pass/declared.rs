//! Rules as they were written, which is what proofs and transducers start from.

use std::borrow::Cow;

use super::Pass;
use crate::rewrite::{Phase, Table};

type Name = Cow<'static, str>;

/// One rule, without its pattern.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// What errors call it.
    pub name: Name,
    /// What it belongs to.
    pub owner: Owner,
    /// The variant of its matcher that it is for. Empty for all.
    pub variant: Name,
    /// Each variable that holds a capture, with that capture's name or number.
    pub bindings: Cow<'static, [(Name, Name)]>,
    /// Each variable whose text a Rust expression computes.
    pub computed: Cow<'static, [(Name, Conversion)]>,
    /// The Rust expression after `if`.
    pub guard: Option<Name>,
    /// Whether a query or a Rust pattern can also keep it from firing.
    pub is_conditional: bool,
    /// What it does.
    pub deed: Deed,
    /// Whether no further rule is tried after it.
    pub skip: bool,
}

/// What a rule belongs to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Owner {
    /// A phase of a pass.
    Phase(Phase),
    /// A state of a transducer.
    State(Name),
}

/// What a rule does.
#[derive(Clone, Debug)]
pub enum Deed {
    /// Nothing.
    Nothing,
    /// It fills this template.
    Template(Name),
    /// It fills a code template.
    Code,
    /// It runs Rust code.
    Rust,
    /// It keeps the tree's kind and text, and hands each child to this state.
    Descend(Name),
}

/// The Rust type that stands for some text, as far as its name tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    /// A signed integer of so many bits.
    Signed(u32),
    /// An unsigned one.
    Unsigned(u32),
    /// Any other.
    Other,
}

impl Conversion {
    /// What the type `name` is. `isize` and `usize` count as 64 bits.
    pub fn of(name: &str) -> Self {
        let bits = |rest: &str| {
            if rest == "size" {
                Some(64)
            } else {
                ["8", "16", "32", "64", "128"].contains(&rest).then(|| rest.parse().ok())?
            }
        };
        let (signed, unsigned) = (name.strip_prefix('i').and_then(bits), name.strip_prefix('u').and_then(bits));
        signed.map(Conversion::Signed).or(unsigned.map(Conversion::Unsigned)).unwrap_or(Conversion::Other)
    }

    /// Whether `text` is known to convert.
    pub fn admits(self, text: &str) -> bool {
        match self {
            Conversion::Signed(bits) => text.parse::<i128>().is_ok_and(|number| matches!(number >> (bits - 1), 0 | -1)),
            Conversion::Unsigned(bits) => {
                !text.starts_with('-') && text.parse::<i128>().is_ok_and(|number| number >> (bits - 1) <= 1)
            }
            Conversion::Other => false,
        }
    }
}

/// A pass that `treeregex!` declared. It is not meant to be implemented by hand.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a single pass declared by `treeregex!`")]
pub trait DeclaredPass: Pass {
    #[doc(hidden)]
    const __RULES: &'static [Declaration];

    #[doc(hidden)]
    fn __table() -> &'static Table<'static>;
}
