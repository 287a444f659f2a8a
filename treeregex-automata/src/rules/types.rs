//! What rustc says about the type of a field.
//!
//! A macro sees only the name of a type, and anything can be called `String`. So generated code asks for
//! `TypeOf::<Captured, T>::FIELD_TYPE`. That finds the inherent constant if `T` is one of the types listed here, and
//! else the one of the trait [`Unlisted`].

use std::fmt::Display;
use std::marker::PhantomData;

use treeregex_runtime::{Node, Tree};

use super::integer::IntegerType;

/// What converting a capture to the type of its field does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldType {
    /// It never fails, and a template adds just what was captured.
    Unchanged,
    /// It parses an integer, which a template prints anew.
    Integer(IntegerType),
    /// It may fail, and a template may add anything.
    Opaque,
}

/// The conversion of `Captured`, which is `str` or `Tree`, to `T`.
pub struct TypeOf<Captured: ?Sized, T>(PhantomData<Captured>, PhantomData<T>);

impl<Captured: ?Sized, T: Listed<Captured>> TypeOf<Captured, T> {
    /// What the conversion does.
    pub const FIELD_TYPE: FieldType = T::FIELD_TYPE;

    /// What the digits of `number` would convert to, if that can be had without printing them.
    #[inline]
    pub fn from_integer(number: i64) -> Option<T> {
        T::from_integer(number)
    }
}

/// The items of [`TypeOf`] for all other types.
pub trait Unlisted<T> {
    /// Nothing is known.
    const FIELD_TYPE: FieldType = FieldType::Opaque;

    /// Only `FromStr` can tell.
    #[inline]
    fn from_integer(_: i64) -> Option<T> {
        None
    }
}

impl<Captured: ?Sized, T> Unlisted<T> for TypeOf<Captured, T> {}

/// The types whose conversion from `Captured` is known.
pub trait Listed<Captured: ?Sized>: Sized {
    const FIELD_TYPE: FieldType = FieldType::Unchanged;

    fn from_integer(_: i64) -> Option<Self> {
        None
    }
}

impl Listed<str> for String {}
impl Listed<Tree> for Tree {}
impl Listed<Tree> for Node<'_> {}

/// The primitive integers.
pub trait Integer: Copy + Display + TryInto<i64> {
    const TYPE: IntegerType;
}

macro_rules! integers {
    ($($type:ident)*) => {
        $(impl Integer for $type {
            const TYPE: IntegerType = IntegerType { is_signed: $type::MIN != 0, bits: $type::BITS };
        }

        impl Listed<str> for $type {
            const FIELD_TYPE: FieldType = FieldType::Integer($type::TYPE);

            #[inline]
            fn from_integer(number: i64) -> Option<Self> {
                number.try_into().ok()
            }
        })*

        impl IntegerType {
            /// The primitive type that is called `name`.
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($type) => Some($type::TYPE),)*
                    _ => None,
                }
            }
        }
    };
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
