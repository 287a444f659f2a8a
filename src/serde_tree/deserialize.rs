//! From a tree to a value, by recursive descent over its tokens. It reads JSON as `serde_json` does.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, Deserialize, DeserializeSeed, Error as _, Visitor};
use treeregex_runtime::Node;

use super::error::{DEPTH_LIMIT, Error, ErrorKind};
use super::scalar::{self, Key, Precision};
use super::tokens::{Token, TokenKind, Tokens};

/// The value of a JSON tree: a `document`, or any value in one, also after a rewrite.
///
/// Comments are passed over, and so are the commas that deleted members have left. A `&str` borrows from the tree.
///
/// ```
/// use treeregex::serde_tree::{from_tree, to_tree};
///
/// let tree = to_tree(&(1, "a"))?;
/// assert_eq!(from_tree::<(u8, &str)>(&tree)?, (1, "a"));
/// # Ok::<(), treeregex::serde_tree::Error>(())
/// ```
///
/// # Errors
/// If the tree is not JSON, does not fit `T`, or nests deeper than [`DEPTH_LIMIT`].
pub fn from_tree<'t, T: Deserialize<'t>>(tree: impl Into<Node<'t>>) -> Result<T, Error> {
    let mut deserializer = Deserializer::new(tree);
    let value = deserializer.blaming(|deserializer| T::deserialize(deserializer))?;
    deserializer.end().map(|()| value)
}

/// What [`from_tree`] reads with, for a `DeserializeSeed` or another limit on nesting.
///
/// ```
/// use serde::Deserialize;
/// use treeregex::serde_tree::{Deserializer, ErrorKind, to_tree};
///
/// let tree = to_tree(&[[1]])?;
/// let error = <Vec<Vec<u8>>>::deserialize(&mut Deserializer::new(&tree).depth_limit(1)).unwrap_err();
/// assert_eq!(*error.kind(), ErrorKind::DepthLimit(1));
/// # Ok::<(), treeregex::serde_tree::Error>(())
/// ```
pub struct Deserializer<'t> {
    tokens: Tokens<'t>,
    depth_limit: usize,
    /// The arrays and objects that are open.
    depth: usize,
    /// The options and newtypes around the next value. They take no token, so a recursive one would never end.
    wrappers: usize,
}

impl<'t> Deserializer<'t> {
    /// A deserializer for the value of `tree`.
    pub fn new(tree: impl Into<Node<'t>>) -> Self {
        Deserializer { tokens: Tokens::new(tree.into()), depth_limit: DEPTH_LIMIT, depth: 0, wrappers: 0 }
    }

    /// Sets how deep arrays and objects may nest. The thread's stack must be large enough for it.
    #[must_use]
    pub fn depth_limit(self, depth_limit: usize) -> Self {
        Deserializer { depth_limit, ..self }
    }

    /// Checks that the tree holds nothing after the value that was read.
    ///
    /// # Errors
    /// If it does.
    pub fn end(mut self) -> Result<(), Error> {
        let token = self.tokens.take();
        if token.kind == TokenKind::End { Ok(()) } else { Err(unexpected("nothing after the value", &token)) }
    }

    /// Reads one value. An error that has no subtree yet gets the one in which the value starts.
    fn blaming<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        let node = self.tokens.peek().node;
        read(self).map_err(|error| error.at(node))
    }

    fn expect(&mut self, punctuation: char, expected: &'static str) -> Result<(), Error> {
        if self.tokens.skip(punctuation) { Ok(()) } else { Err(unexpected(expected, self.tokens.peek())) }
    }

    fn value<V: Visitor<'t>>(&mut self, precision: Precision, visitor: V) -> Result<V::Value, Error> {
        let token = self.tokens.take();
        let value = match token.kind {
            TokenKind::Punctuation('[') => self.members(']', |members| visitor.visit_seq(members)),
            TokenKind::Punctuation('{') => self.members('}', |members| visitor.visit_map(members)),
            TokenKind::String => scalar::string(&token.text).and_then(|value| scalar::visit_string(value, visitor)),
            TokenKind::Number => scalar::visit_number(&token.text, precision, visitor),
            _ if token.is_word("true") => visitor.visit_bool(true),
            _ if token.is_word("false") => visitor.visit_bool(false),
            _ if token.is_word("null") => visitor.visit_unit(),
            _ => Err(unexpected("a JSON value", &token)),
        };
        value.map_err(|error| error.at(token.node))
    }

    /// Reads what follows an opening bracket, up to and with `close`.
    fn members<T>(
        &mut self,
        close: char,
        read: impl FnOnce(&mut Members<'_, 't>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.depth == self.depth_limit {
            return Err(Error::new(ErrorKind::DepthLimit(self.depth_limit)));
        }
        self.depth += 1;
        let wrappers = std::mem::take(&mut self.wrappers);
        let mut members = Members { deserializer: self, close, count: 0, key: Cow::Borrowed("") };
        let value = read(&mut members).and_then(|value| members.finish().map(|()| value));
        self.depth -= 1;
        self.wrappers = wrappers;
        value
    }

    fn wrapped<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        if self.wrappers == DEPTH_LIMIT {
            return Err(Error::new(ErrorKind::DepthLimit(DEPTH_LIMIT)));
        }
        self.wrappers += 1;
        let value = self.blaming(read);
        self.wrappers -= 1;
        value
    }

    /// A string, which is a key or the name of a variant.
    fn name(&mut self, expected: &'static str) -> Result<Cow<'t, str>, Error> {
        let token = self.tokens.take();
        match token.kind {
            TokenKind::String => scalar::string(&token.text).map_err(|error| error.at(token.node)),
            _ => Err(unexpected(expected, &token)),
        }
    }
}

fn unexpected(expected: &'static str, token: &Token<'_>) -> Error {
    Error::syntax(expected, (token.kind != TokenKind::End).then_some(&token.text)).at(token.node)
}

impl fmt::Debug for Deserializer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Deserializer").field("depth", &self.depth).finish_non_exhaustive()
    }
}

impl<'t> de::Deserializer<'t> for &mut Deserializer<'t> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'t>>(self, visitor: V) -> Result<V::Value, Error> {
        self.value(Precision::Usual, visitor)
    }

    fn deserialize_i128<V: Visitor<'t>>(self, visitor: V) -> Result<V::Value, Error> {
        self.value(Precision::Wide, visitor)
    }

    fn deserialize_u128<V: Visitor<'t>>(self, visitor: V) -> Result<V::Value, Error> {
        self.value(Precision::Wide, visitor)
    }

    fn deserialize_f32<V: Visitor<'t>>(self, visitor: V) -> Result<V::Value, Error> {
        self.value(Precision::Single, visitor)
    }

    fn deserialize_option<V: Visitor<'t>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.tokens.peek().is_word("null") {
            self.tokens.take();
            return visitor.visit_none();
        }
        self.wrapped(|deserializer| visitor.visit_some(deserializer))
    }

    fn deserialize_newtype_struct<V: Visitor<'t>>(self, _: &'static str, visitor: V) -> Result<V::Value, Error> {
        self.wrapped(|deserializer| visitor.visit_newtype_struct(deserializer))
    }

    fn deserialize_enum<V: Visitor<'t>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.blaming(|deserializer| {
            if deserializer.tokens.skip('{') {
                deserializer.members('}', |members| visitor.visit_enum(members))
            } else if deserializer.tokens.peek().kind == TokenKind::String {
                Key(deserializer.name("a variant")?).deserialize_enum(name, variants, visitor)
            } else {
                deserializer.deserialize_any(visitor)
            }
        })
    }

    serde::forward_to_deserialize_any! {
        <V: Visitor<'t>>
        bool i8 i16 i32 i64 u8 u16 u32 u64 f64 char str string bytes byte_buf unit unit_struct
        seq tuple tuple_struct map struct identifier ignored_any
    }
}

/// The members of an array or object.
struct Members<'d, 't> {
    deserializer: &'d mut Deserializer<'t>,
    close: char,
    /// How many have been started.
    count: usize,
    /// The key that was read last.
    key: Cow<'t, str>,
}

impl<'t> Members<'_, 't> {
    /// Steps to the next member, if there is one. A deletion leaves its comma, so several count as one.
    fn advance(&mut self) -> Result<bool, Error> {
        let tokens = &mut self.deserializer.tokens;
        let mut is_separated = self.count == 0;
        while tokens.skip(',') {
            is_separated = true;
        }
        if tokens.peek().kind == TokenKind::Punctuation(self.close) {
            return Ok(false);
        }
        if !is_separated {
            return Err(unexpected(if self.close == ']' { "`,` or `]`" } else { "`,` or `}`" }, tokens.peek()));
        }
        self.count += 1;
        Ok(true)
    }

    fn finish(&mut self) -> Result<(), Error> {
        let wanted = self.count;
        if self.advance()? {
            let surplus = self.deserializer.tokens.peek().node;
            return Err(Error::custom(format_args!("expected no more members after the first {wanted}")).at(surplus));
        }
        self.deserializer.tokens.take();
        Ok(())
    }

    /// Reads the value of the current key.
    fn keyed<T>(&mut self, read: impl FnOnce(&mut Deserializer<'t>) -> Result<T, Error>) -> Result<T, Error> {
        self.deserializer.expect(':', "`:`")?;
        self.deserializer.blaming(read).map_err(|error| error.inside(&self.key))
    }
}

impl<'t> de::SeqAccess<'t> for Members<'_, 't> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Result<Option<S::Value>, Error> {
        if !self.advance()? {
            return Ok(None);
        }
        let element = self.deserializer.blaming(|deserializer| seed.deserialize(deserializer));
        element.map(Some).map_err(|error| error.inside(self.count - 1))
    }
}

impl<'t> de::MapAccess<'t> for Members<'_, 't> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Result<Option<S::Value>, Error> {
        if !self.advance()? {
            return Ok(None);
        }
        self.deserializer.blaming(|deserializer| {
            self.key = deserializer.name("a key in quotes")?;
            seed.deserialize(Key(self.key.clone())).map(Some)
        })
    }

    fn next_value_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Result<S::Value, Error> {
        self.keyed(|deserializer| seed.deserialize(deserializer))
    }
}

/// A variant with data is an object of one member.
impl<'t> de::EnumAccess<'t> for &mut Members<'_, 't> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'t>>(self, seed: S) -> Result<(S::Value, Self), Error> {
        let variant = de::MapAccess::next_key_seed(self, seed)?;
        Ok((variant.ok_or_else(|| Error::syntax("the name of a variant", Some("}")))?, self))
    }
}

impl<'t> de::VariantAccess<'t> for &mut Members<'_, 't> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        self.keyed(|deserializer| Deserialize::deserialize(deserializer))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'t>>(self, seed: S) -> Result<S::Value, Error> {
        self.keyed(|deserializer| seed.deserialize(deserializer))
    }

    fn tuple_variant<V: Visitor<'t>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.keyed(|deserializer| deserializer.value(Precision::Usual, visitor))
    }

    fn struct_variant<V: Visitor<'t>>(self, _: &'static [&'static str], visitor: V) -> Result<V::Value, Error> {
        self.keyed(|deserializer| deserializer.value(Precision::Usual, visitor))
    }
}
