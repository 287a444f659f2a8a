//! What a value adds to a template with a language, as a type, and questions about that which rustc answers.
//!
//! `(&Question(found, wanted)).answer()` is [`Yes`] if `found` meets `wanted`, and else [`No`], by autoref specialization.

use std::marker::PhantomData;

use treeregex_runtime::Includes;
use treeregex_runtime::support::Witness;

macro_rules! markers {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Default)]
        pub struct $name;
    )*};
}

markers! {
    /// The multiplicity of a single value.
    One
    /// The multiplicity of an `Option`.
    Optional
    /// The multiplicity of a list.
    Many
    /// Members that are text.
    Chars
    /// Members that are trees of no known language.
    Untyped
    /// Members that may have both text and trees, which fit nowhere.
    Mixed
    /// Is met by the trees of every language.
    AnyLanguage
    /// True.
    Yes
    /// False.
    No
}

/// Members that are trees of `L`.
pub struct In<L>(PhantomData<fn() -> L>);

impl<L> Default for In<L> {
    fn default() -> Self {
        In(PhantomData)
    }
}

/// How many members a value has, and what they are.
pub struct Sort<Multiplicity, Member>(PhantomData<(Multiplicity, Member)>);

impl<Multiplicity, Member> Default for Sort<Multiplicity, Member> {
    fn default() -> Self {
        Sort(PhantomData)
    }
}

impl<Multiplicity: Default, Member: Default> Sort<Multiplicity, Member> {
    pub(super) const VALUE: Self = Sort(PhantomData);

    /// [`One`], [`Optional`] or [`Many`].
    #[inline]
    pub fn multiplicity(&self) -> Multiplicity {
        Multiplicity::default()
    }

    /// [`Chars`], [`In`], [`Untyped`] or [`Mixed`].
    #[inline]
    pub fn member(&self) -> Member {
        Member::default()
    }
}

/// A value whose sort is asked for. `(&Sorted(&value)).settled(sort)` is known even for a literal such as `1`, whose type
/// the compiler chooses only after the questions.
pub struct Sorted<'a, T: ?Sized>(pub &'a T);

/// An integer, or a reference to one.
pub trait Integer {}

macro_rules! integers {
    ($($type:ty)*) => { $(impl Integer for $type {})* };
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl<T: Integer> Integer for &T {}

/// What method lookup tries first.
pub trait OfInteger {
    /// The sort of every integer.
    #[inline]
    fn settled<Found>(&self, _: Found) -> Sort<One, Chars> {
        Sort::VALUE
    }
}

impl<T: Integer> OfInteger for Sorted<'_, T> {}

/// What is left.
pub trait OfOther {
    /// The sort as it was found.
    #[inline]
    fn settled<Found>(&self, sort: Found) -> Found {
        sort
    }
}

impl<T: ?Sized> OfOther for &Sorted<'_, T> {}

/// The sort of a list with a separator. The closure is never called.
#[inline]
pub fn of_list<I: Iterator, Inner, Member: Default>(
    _: I,
    _: impl FnOnce(I::Item) -> Sort<Inner, Member>,
) -> Sort<Many, Member> {
    Sort::VALUE
}

/// A multiplicity.
pub trait Multiplicity: Default {
    /// That of an `Option` of such values.
    type OrNone: Multiplicity;
}

impl Multiplicity for One {
    type OrNone = Optional;
}

impl Multiplicity for Optional {
    type OrNone = Optional;
}

impl Multiplicity for Many {
    type OrNone = Many;
}

/// Holds if this multiplicity or member will do where `Wanted` is asked for.
pub trait Meets<Wanted> {}

impl Meets<One> for One {}
impl Meets<Optional> for Optional {}
impl Meets<Many> for Many {}
impl Meets<Chars> for Chars {}
impl Meets<Untyped> for Untyped {}
impl<L> Meets<AnyLanguage> for In<L> {}
impl<L, Wide: Includes<L>> Meets<Witness<Wide>> for In<L> {}

/// Whether the first meets the second.
pub struct Question<Found, Wanted>(pub Found, pub Wanted);

/// The answer that method lookup tries first.
pub trait Met {
    /// It does.
    #[inline]
    fn answer(&self) -> Yes {
        Yes
    }
}

impl<Found: Meets<Wanted>, Wanted> Met for Question<Found, Wanted> {}

/// The answer that is left.
pub trait Unmet {
    /// It does not.
    #[inline]
    fn answer(&self) -> No {
        No
    }
}

impl<Found, Wanted> Unmet for &Question<Found, Wanted> {}

impl Yes {
    /// Negation.
    #[inline]
    pub fn negated(self) -> No {
        No
    }

    /// Conjunction.
    #[inline]
    pub fn and<Other>(self, other: Other) -> Other {
        other
    }

    /// Disjunction.
    #[inline]
    pub fn or<Other>(self, _: Other) -> Yes {
        Yes
    }

    /// As a value.
    #[inline]
    pub fn holds(self) -> bool {
        true
    }
}

impl No {
    /// Negation.
    #[inline]
    pub fn negated(self) -> Yes {
        Yes
    }

    /// Conjunction.
    #[inline]
    pub fn and<Other>(self, _: Other) -> No {
        No
    }

    /// Disjunction.
    #[inline]
    pub fn or<Other>(self, other: Other) -> Other {
        other
    }

    /// As a value.
    #[inline]
    pub fn holds(self) -> bool {
        false
    }
}
