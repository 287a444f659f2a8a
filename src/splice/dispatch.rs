//! Choosing how a template adds a value, by autoref specialization.

use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::Deref;

use treeregex_runtime::support::Draft;
use treeregex_runtime::{Context, Fragment, Node, Slice, Tree};

use super::items::{AddItems, AddText, Form, SortOf, ToItems};
use super::sort::Sort;

/// The value of a reference in a template. `(&Argument(&value)).adder()` gives the way to add it.
///
/// Method lookup tries these receivers in turn, and takes the first whose bound holds.
///
/// | Receiver | Adds |
/// |---|---|
/// | `&Argument` | by `ToItems` |
/// | `&&Argument` | by `Display` |
/// | `&mut &Argument` | the items that it dereferences to |
/// | `Argument` | by `Display`, which fails the build with the message of [`Text`](super::items::Text) |
pub struct Argument<'a, T: ?Sized>(pub &'a T);

impl<T: ?Sized> Clone for Argument<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Argument<'_, T> {}

/// See [`Argument`].
pub trait AsItems<Adder: Default>: Sized {
    /// Adds as items.
    #[inline]
    fn adder(self) -> Adder {
        Adder::default()
    }
}

impl<T: ToItems + ?Sized> AsItems<AddItems> for &Argument<'_, T> {}
impl<T: Pointer<Depth> + ?Sized, Depth: Default> AsItems<AddPointee<Depth>> for &mut &Argument<'_, T> {}

/// See [`Argument`].
pub trait AsText: Sized {
    /// Adds by `Display`.
    #[inline]
    fn adder(self) -> AddText {
        AddText
    }
}

impl<T: Display + ?Sized> AsText for &&Argument<'_, T> {}
impl<T: ?Sized> AsText for Argument<'_, T> {}

/// A value that leads to items by `Deref`. `Depth` has one [`Deeper`] for each step, and keeps the impls apart.
pub trait Pointer<Depth> {
    /// What it leads to.
    type Pointee: ToItems;

    /// Follows every step.
    fn pointee(&self) -> &Self::Pointee;
}

/// See `Pointer`.
#[derive(Default)]
pub struct Deeper<Depth>(PhantomData<Depth>);

macro_rules! pointee {
    ($($type:ty),*) => {$(
        impl Pointer<()> for $type {
            type Pointee = Self;

            fn pointee(&self) -> &Self {
                self
            }
        }
    )*};
}

pointee!(Tree, Node<'_>, Context<'_>, Slice<'_>, Fragment);

impl<P: Deref<Target: Pointer<Depth>> + ?Sized, Depth> Pointer<Deeper<Depth>> for P {
    type Pointee = <P::Target as Pointer<Depth>>::Pointee;

    fn pointee(&self) -> &Self::Pointee {
        P::Target::pointee(self)
    }
}

/// See [`Argument`].
#[derive(Default)]
pub struct AddPointee<Depth>(PhantomData<Depth>);

impl<Depth> AddPointee<Depth> {
    /// Adds what `value` leads to, and returns its role.
    pub fn add<'a, T>(self, value: &'a T, draft: &mut Draft<'a>) -> <T::Pointee as ToItems>::Role
    where
        T: Pointer<Depth, Pointee: 'a> + ?Sized,
    {
        AddItems.add(value.pointee(), draft)
    }

    /// Adds what `value` leads to as one form.
    pub fn add_form<'a, T>(self, value: &'a T, draft: &mut Draft<'a>)
    where
        T: Pointer<Depth, Pointee: 'a> + ?Sized,
        SortOf<T::Pointee>: Form<T::Pointee>,
    {
        AddItems.add_form(value.pointee(), draft);
    }

    /// The sort of what `add` adds.
    pub fn sort<T: Pointer<Depth> + ?Sized>(self, _: &T) -> SortOf<T::Pointee> {
        Sort::VALUE
    }
}
