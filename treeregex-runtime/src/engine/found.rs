//! The captures of a match that the engine found.

use super::program::CaptureShape;
use crate::indices::Slot;
use crate::tree::{Compared, Context, Item, Node, Slice};

/// What one use of a capture matched.
#[derive(Clone, Copy, Debug)]
pub enum CaptureValue<'t> {
    /// A tree.
    Tree(Node<'t>),
    /// Text or a slice. It is not trimmed yet, since that takes time and the match may still fail.
    Items(Slice<'t>, CaptureShape),
    /// A tree with a hole.
    Context(Context<'t>),
}

impl<'t> CaptureValue<'t> {
    /// The tree, or the items of the text or slice. A context has none.
    pub fn items(self) -> impl Iterator<Item = Item<'t>> {
        Node::from_value(self).map(Item::Tree).into_iter().chain(Slice::from_value(self).into_iter().flatten())
    }

    /// What a backreference compares.
    #[inline]
    pub fn compared(self) -> Compared<'t> {
        match self {
            CaptureValue::Tree(node) => Compared::Tree(node),
            CaptureValue::Items(slice, _) => Compared::Slice(slice),
            CaptureValue::Context(context) => Compared::Tree(context.node()),
        }
    }
}

/// The type of a field that holds one kind of [`CaptureValue`].
pub trait FromValue<'t>: Sized {
    /// `None` for a value of another kind.
    fn from_value(value: CaptureValue<'t>) -> Option<Self>;
}

macro_rules! from_value {
    ($($type:ty: $pattern:pat => $result:expr;)*) => {$(
        impl<'t> FromValue<'t> for $type {
            fn from_value(value: CaptureValue<'t>) -> Option<Self> {
                let $pattern = value else { return None };
                $result
            }
        }
    )*};
}

impl<'t> FromValue<'t> for CaptureValue<'t> {
    fn from_value(value: CaptureValue<'t>) -> Option<Self> {
        Some(value)
    }
}

from_value! {
    Node<'t>: CaptureValue::Tree(node) => Some(node);
    &'t str: CaptureValue::Items(slice, _) => Some(slice.leading_text());
    Slice<'t>: CaptureValue::Items(slice, shape) => Some(if shape == CaptureShape::TrimmedSlice { slice.trim() } else { slice });
    Context<'t>: CaptureValue::Context(context) => Some(context);
}

/// Every capture of one match with its slot, in the order in which they were made.
#[derive(Clone, Copy, Debug)]
pub struct Found<'c, 't>(pub &'c [(Slot, CaptureValue<'t>)]);

impl<'t> Found<'_, 't> {
    /// Every value of a capture.
    pub fn values<T: FromValue<'t>>(self, slot: Slot) -> impl Iterator<Item = T> {
        self.0.iter().filter(move |(filled, _)| *filled == slot).filter_map(|&(_, value)| T::from_value(value))
    }

    /// The value of a capture that is not a list.
    pub fn one<T: FromValue<'t>>(self, slot: Slot) -> Option<T> {
        self.values(slot).next()
    }
}

/// A variant, and one way in which the engine has matched it.
#[derive(Clone, Copy)]
pub struct VariantMatch<'c, 't> {
    /// The variant's position in its enum.
    pub variant: usize,
    /// The captures.
    pub found: Found<'c, 't>,
}
