//! The values of strings and numbers, and the keys of objects.

use std::borrow::Cow;

use serde::de::value::CowStrDeserializer;
use serde::de::{self, Error as _, Visitor};

use super::error::Error;

/// The value of a JSON string. It borrows from the tree if it has no escape.
pub fn string<'t>(json: &Cow<'t, str>) -> Result<Cow<'t, str>, Error> {
    if let Cow::Borrowed(json) = *json
        && let Some(inside) = json.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'))
        && inside.bytes().all(|byte| byte >= b' ' && byte != b'"' && byte != b'\\')
    {
        return Ok(Cow::Borrowed(inside));
    }
    serde_json::from_str(json).map(Cow::Owned).map_err(|_| Error::syntax("a JSON string", Some(json)))
}

pub fn visit_string<'t, V: Visitor<'t>>(value: Cow<'t, str>, visitor: V) -> Result<V::Value, Error> {
    match value {
        Cow::Borrowed(value) => visitor.visit_borrowed_str(value),
        Cow::Owned(value) => visitor.visit_string(value),
    }
}

/// The type that a number is read for, where that changes its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// An integer of 64 bits, or else an `f64`.
    Usual,
    /// Also an integer of 128 bits.
    Wide,
    /// An `f32`, which must not be rounded twice.
    Single,
}

/// Floats are read by the standard library, since by default `serde_json` can be off by one in the last place.
pub fn visit_number<'t, V: Visitor<'t>>(json: &str, precision: Precision, visitor: V) -> Result<V::Value, Error> {
    if !is_number(json) {
        return Err(Error::syntax("a JSON number", Some(json)));
    }
    let out_of_range = || Error::custom("the number is out of range");
    if precision == Precision::Single {
        return visitor.visit_f32(json.parse().ok().filter(|value: &f32| value.is_finite()).ok_or_else(out_of_range)?);
    }
    if let Ok(value) = json.parse() {
        visitor.visit_u64(value)
    } else if let Some(value) = json.parse().ok().filter(|&value| value != 0) {
        visitor.visit_i64(value)
    } else if let (Precision::Wide, Ok(value)) = (precision, json.parse()) {
        visitor.visit_u128(value)
    } else if let (Precision::Wide, Ok(value)) = (precision, json.parse()) {
        visitor.visit_i128(value)
    } else {
        visitor.visit_f64(json.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(out_of_range)?)
    }
}

fn is_number(text: &str) -> bool {
    text.starts_with(|c: char| c == '-' || c.is_ascii_digit())
        && text.ends_with(|c: char| c.is_ascii_digit())
        && serde_json::from_str::<de::IgnoredAny>(text).is_ok()
}

/// The value of a key. JSON writes a number or a `bool` that is a key between quotes.
pub struct Key<'t>(pub Cow<'t, str>);

macro_rules! numeric_keys {
    ($precision:ident: $($method:ident)*) => {$(
        fn $method<V: Visitor<'t>>(self, visitor: V) -> Result<V::Value, Error> {
            if is_number(&self.0) {
                visit_number(&self.0, Precision::$precision, visitor)
            } else {
                self.deserialize_any(visitor)
            }
        }
    )*};
}

impl<'t> de::Deserializer<'t> for Key<'t> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'t>>(self, visitor: V) -> Result<V::Value, Error> {
        visit_string(self.0, visitor)
    }

    numeric_keys!(Usual: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_f64);
    numeric_keys!(Usual: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);
    numeric_keys!(Wide: deserialize_i128 deserialize_u128);
    numeric_keys!(Single: deserialize_f32);

    fn deserialize_bool<V: Visitor<'t>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0.parse() {
            Ok(value) => visitor.visit_bool(value),
            Err(_) => self.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'t>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'t>>(self, _: &'static str, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'t>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_enum(CowStrDeserializer::new(self.0))
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'t>>
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
