//! Where straight-line code, the fast path, hands over to the engine.
//!
//! As much as can be is done here and not in generated code, which the compiler would check again for every pattern.

use super::cache::{Cache, Miss};
use super::found::{Found, FromValue, VariantMatch};
use super::program::Program;
use crate::error::MatchError;
use crate::indices::Slot;
use crate::tree::{Context, Node, Slice};

/// The captures of a pattern, in order. Several are nested in pairs.
pub trait FromCaptures<'t>: Sized {
    /// How many there are.
    const SLOTS: u32 = 1;

    /// Takes them from `slot` on.
    fn from_captures(found: Found<'_, 't>, slot: Slot) -> Option<Self>;
}

macro_rules! from_one_capture {
    ($($type:ty),*) => {$(
        impl<'t> FromCaptures<'t> for $type {
            fn from_captures(found: Found<'_, 't>, slot: Slot) -> Option<Self> {
                found.one(slot)
            }
        }
    )*};
}

from_one_capture!(Node<'t>, &'t str, Slice<'t>, Context<'t>);

impl<'t, T: FromValue<'t>> FromCaptures<'t> for Option<T> {
    fn from_captures(found: Found<'_, 't>, slot: Slot) -> Option<Self> {
        Some(found.one(slot))
    }
}

impl<'t, T: FromValue<'t>> FromCaptures<'t> for Vec<T> {
    fn from_captures(found: Found<'_, 't>, slot: Slot) -> Option<Self> {
        Some(found.values(slot).collect())
    }
}

impl<'t> FromCaptures<'t> for () {
    const SLOTS: u32 = 0;

    fn from_captures(_: Found<'_, 't>, _: Slot) -> Option<Self> {
        Some(())
    }
}

impl<'t, A: FromCaptures<'t>, B: FromCaptures<'t>> FromCaptures<'t> for (A, B) {
    const SLOTS: u32 = A::SLOTS + B::SLOTS;

    fn from_captures(found: Found<'_, 't>, slot: Slot) -> Option<Self> {
        Some((A::from_captures(found, slot)?, B::from_captures(found, Slot(slot.0 + A::SLOTS))?))
    }
}

impl<'t> Cache<'t> {
    /// Whether a variant matches: the answer of straight-line code, or else of the engine.
    #[inline]
    pub fn settle<T>(
        &mut self,
        direct: Result<T, Miss>,
        program: &Program,
        variant: usize,
        node: Node<'t>,
    ) -> Result<bool, MatchError> {
        match direct {
            Ok(_) => Ok(true),
            Err(Miss::No) => Ok(false),
            Err(Miss::Unsure) => self.test_variant(program, variant, node),
        }
    }

    #[inline(never)]
    fn test_variant(&mut self, program: &Program, variant: usize, node: Node<'t>) -> Result<bool, MatchError> {
        self.test(program, program.variants[variant].routine, node)
    }

    /// Like `settle`, with the captures. A match that is already `enumerated` stands in for a run of the engine.
    #[inline]
    pub fn settle_captures<T: FromCaptures<'t>>(
        &mut self,
        direct: Result<T, Miss>,
        program: &Program,
        variant: usize,
        node: Node<'t>,
        enumerated: Option<&VariantMatch<'_, 't>>,
    ) -> Result<Option<T>, MatchError> {
        match direct {
            Ok(captures) => Ok(Some(captures)),
            Err(Miss::No) => Ok(None),
            Err(Miss::Unsure) => self.capture_variant(program, variant, node, enumerated),
        }
    }

    #[inline(never)]
    fn capture_variant<T: FromCaptures<'t>>(
        &mut self,
        program: &Program,
        variant: usize,
        node: Node<'t>,
        enumerated: Option<&VariantMatch<'_, 't>>,
    ) -> Result<Option<T>, MatchError> {
        let found = match enumerated {
            Some(matched) => (matched.variant == variant).then_some(matched.found),
            None => self.capture(program, program.variants[variant].routine, node)?,
        };
        Ok(found.and_then(|found| T::from_captures(found, Slot(0))))
    }
}
