//! The values of a repeated shape. Their types say which are lists that advance, by autoref specialization.

use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use super::dispatch::Deeper;
use super::sort::{No, Yes};

/// A value whose members a shape takes one at a time.
pub trait List {
    /// What it holds.
    type Member;

    /// All of those.
    fn members(&self) -> &[Self::Member];
}

macro_rules! list {
    ($([$($parameter:tt)*] $type:ty: |$this:ident| $members:expr;)*) => {$(
        impl<T, $($parameter)*> List for $type {
            type Member = T;

            #[inline]
            fn members(&self) -> &[T] {
                let $this = self;
                $members
            }
        }
    )*};
}

list! {
    [] [T]: |slice| slice;
    [const N: usize] [T; N]: |array| array;
    [] Vec<T>: |vector| vector;
    [] Option<T>: |option| option.as_slice();
}

macro_rules! list_pointee {
    ($($type:ty),*) => {$(
        impl<L: List + ?Sized> List for $type {
            type Member = L::Member;

            #[inline]
            fn members(&self) -> &[L::Member] {
                L::members(self)
            }
        }
    )*};
}

list_pointee!(&L, &mut L, Box<L>, Rc<L>, Arc<L>);

/// A list whose members are lists for each [`Deeper`] in `Depth`, so that the repetitions further in have theirs.
pub trait Nested<Depth>: List {}

impl<L: List> Nested<()> for L {}
impl<L: List<Member: Nested<Depth>>, Depth> Nested<Deeper<Depth>> for L {}

/// A value in a shape. `(&InShape::new::<Depth>(&value)).rounds()` gives what it is in each round.
pub struct InShape<'a, T, Depth>(&'a T, PhantomData<Depth>);

impl<'a, T> InShape<'a, T, ()> {
    /// `Depth` has a [`Deeper`] for each repetition between the shape and the reference.
    #[inline]
    pub fn new<Depth>(value: &'a T) -> InShape<'a, T, Depth> {
        InShape(value, PhantomData)
    }
}

/// What method lookup tries first.
pub trait Advancing<'a, Member> {
    /// One member for each round.
    fn rounds(&self) -> Rounds<'a, Member, Yes>;
}

impl<'a, T: Nested<Depth>, Depth> Advancing<'a, T::Member> for InShape<'a, T, Depth> {
    #[inline]
    fn rounds(&self) -> Rounds<'a, T::Member, Yes> {
        Rounds { members: self.0.members(), length: Some(self.0.members().len()), is_list: Yes }
    }
}

/// What is left.
pub trait Constant<'a, T> {
    /// The value itself in each round.
    fn rounds(&self) -> Rounds<'a, T, No>;
}

impl<'a, T, Depth> Constant<'a, T> for &InShape<'a, T, Depth> {
    #[inline]
    fn rounds(&self) -> Rounds<'a, T, No> {
        Rounds { members: std::slice::from_ref(self.0), length: None, is_list: No }
    }
}

/// What a value is in the rounds of one shape.
pub struct Rounds<'a, Member, IsList> {
    /// Each once.
    pub members: &'a [Member],
    /// That of a list.
    pub length: Option<usize>,
    /// [`Yes`] or [`No`].
    pub is_list: IsList,
}

impl<'a, Member, IsList> Rounds<'a, Member, IsList> {
    /// The value in this round.
    #[inline]
    pub fn get(&self, round: usize) -> &'a Member {
        &self.members[if self.length.is_some() { round } else { 0 }]
    }

    /// What `describe`, which is never called, gives for a member.
    #[inline]
    pub fn of_member<T: Default>(&self, _describe: impl FnOnce(&'a Member) -> T) -> T {
        T::default()
    }
}

/// The answer to whether some value of a shape is a list.
#[diagnostic::on_unimplemented(
    message = "a shape in this template has no list that says how often to repeat it",
    label = "no value in the shape is a `Vec`, slice, array or `Option`",
    note = "collect an iterator first; a list that is repeated further in needs a list of lists here"
)]
pub trait HasList {}

#[diagnostic::do_not_recommend]
impl HasList for Yes {}

/// Fails the build unless the answer is [`Yes`].
#[inline]
pub fn has_list(_: impl HasList) {}
