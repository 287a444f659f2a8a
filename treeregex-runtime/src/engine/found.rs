//! The captures of a match that the engine found.

use super::Span;
use crate::tree::Compared;
use crate::{Context, Node, Slice};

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
    pub(crate) fn compared(self) -> Compared<'t> {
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
    /// Every value of a capture.
    pub fn values<T: FromValue<'t>>(self, slot: u32) -> impl Iterator<Item = T> {
        self.0.iter().filter(move |(own, _)| *own == slot).filter_map(|&(_, value)| T::from_value(value))
    }

    /// The value of a capture that is not a list.
    pub fn one<T: FromValue<'t>>(self, slot: u32) -> Option<T> {
        self.values(slot).next()
    }

    /// The values of a list.
    pub fn list<T: FromValue<'t>>(self, slot: u32) -> Vec<T> {
        self.values(slot).collect()
    }
}
