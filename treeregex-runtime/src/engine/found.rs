//! The captures of a match that the engine found.

use super::Span;
use crate::tree::{Compared, Draft};
use crate::{Context, Item, Node, Slice};

/// What one use of a capture matched.
#[derive(Clone, Copy, Debug)]
pub enum Value<'t> {
    /// A tree.
    Tree(Node<'t>),
    /// Text or a slice. It is not trimmed yet, since that takes time and the match may still fail.
    Items(Slice<'t>, Span),
    /// A tree with a hole.
    Context(Context<'t>),
}

impl<'t> Value<'t> {
    /// The tree, or the items of the text or slice. A context has none.
    pub fn items(self) -> impl Iterator<Item = Item<'t>> {
        Node::from_value(self).map(Item::Tree).into_iter().chain(Slice::from_value(self).into_iter().flatten())
    }

    /// What a backreference compares.
    #[inline]
    pub fn compared(self) -> Compared<'t> {
        match self {
            Value::Tree(node) => Compared::Tree(node),
            Value::Items(slice, _) => Compared::Slice(slice),
            Value::Context(context) => Compared::Tree(context.node()),
        }
    }
}

/// The type of a field that holds one kind of [`Value`].
pub trait FromValue<'t>: Sized {
    /// `None` for a value of another kind.
    fn from_value(value: Value<'t>) -> Option<Self>;
}

macro_rules! from_value {
    ($($type:ty: $pattern:pat => $result:expr;)*) => {$(
        impl<'t> FromValue<'t> for $type {
            fn from_value(value: Value<'t>) -> Option<Self> {
                let $pattern = value else { return None };
                $result
            }
        }
    )*};
}

impl<'t> FromValue<'t> for Value<'t> {
    fn from_value(value: Value<'t>) -> Option<Self> {
        Some(value)
    }
}

from_value! {
    Node<'t>: Value::Tree(node) => Some(node);
    &'t str: Value::Items(slice, _) => Some(slice.leading_text());
    Slice<'t>: Value::Items(slice, span) => Some(if span == Span::TrimmedSlice { slice.trim() } else { slice });
    Context<'t>: Value::Context(context) => Some(context);
}

/// Every capture of one match with its slot, in the order in which they were made.
#[derive(Clone, Copy, Debug)]
pub struct Found<'c, 't>(pub &'c [(u32, Value<'t>)]);

impl<'t> Found<'_, 't> {
    /// Adds every value of a capture to `draft`, with `separator` between them.
    pub fn add_to(self, slot: u32, separator: &str, draft: &mut Draft<'t>) {
        for (index, value) in self.values::<Value<'t>>(slot).enumerate() {
            draft.text(if index > 0 { separator } else { "" });
            match value {
                Value::Context(context) => draft.context(context),
                other => draft.items(other.items()),
            }
        }
    }

    /// Every value of a capture.
    pub fn values<T: FromValue<'t>>(self, slot: u32) -> impl Iterator<Item = T> {
        self.0.iter().filter(move |(own, _)| *own == slot).filter_map(|&(_, value)| T::from_value(value))
    }

    /// The value of a capture that is not a list.
    pub fn one<T: FromValue<'t>>(self, slot: u32) -> Option<T> {
        self.values(slot).next()
    }
}
