//! The standard types that are one atom. The derive has the pattern of each.

use std::borrow::Cow;
use std::num::NonZero;

use treeregex_runtime::{Kind, Node};
use treeregex_sexp::kind::{CHARACTER, QUOTED_SYMBOL, STRING};
use treeregex_sexp::lexer::is_delimiter;
use treeregex_sexp::{quoted, quoted_symbol, quoted_symbol_value, string_value};

use super::error::FromTreeError;
use super::parts::{Strings, atom_text};
use super::read::{FromTree, Read, Reader, by_reader, parse};
use super::write::{ToTree, Writer, by_writer};

const INFINITY: &str = "+inf.0";
const NEGATIVE_INFINITY: &str = "-inf.0";
const NOT_A_NUMBER: &str = "+nan.0";

/// The names of characters in R7RS.
const CHARACTER_NAMES: [(&str, char); 9] = [
    ("space", ' '),
    ("newline", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("null", '\0'),
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("escape", '\x1b'),
    ("delete", '\x7f'),
];

/// The text of the atom that is to be a value of the type `name`.
fn text_for<'t>(node: Node<'t>, name: &str) -> Result<Cow<'t, str>, FromTreeError> {
    atom_text(node).ok_or_else(|| FromTreeError::new(node, format_args!("`{name}`")))
}

/// Implements both traits from how a value is spelled, and how it is read from the text of `node`.
macro_rules! atom {
    ($type:ty, $kind:expr, |$value:ident| $spelling:expr, |$text:ident, $node:ident| $read:expr) => {
        impl ToTree for $type {
            by_writer!();

            fn __write<'v>(&'v self, _: Strings, writer: &mut Writer<'v>) {
                let $value = *self;
                writer.atom($kind, &$spelling);
            }
        }

        impl FromTree for $type {
            by_reader!();

            fn __read<'t>($node: Node<'t>, _: Strings, _: &mut Reader<'t>) -> Read<Self> {
                let $text = &*text_for($node, stringify!($type))?;
                $read
            }
        }
    };
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        atom!($type, Kind::default(), |value| value.to_string(), |text, node| parse(text, stringify!($type), node));
        atom!(NonZero<$type>, Kind::default(), |value| value.to_string(), |text, node| {
            parse(text, concat!("NonZero<", stringify!($type), ">"), node)
        });
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

macro_rules! floats {
    ($($type:ty),*) => {$(
        atom!(
            $type,
            Kind::default(),
            |value| match value {
                <$type>::INFINITY => INFINITY.into(),
                <$type>::NEG_INFINITY => NEGATIVE_INFINITY.into(),
                _ if value.is_nan() => NOT_A_NUMBER.into(),
                _ => format!("{value:?}"),
            },
            |text, node| match text {
                INFINITY => Ok(Some(<$type>::INFINITY)),
                NEGATIVE_INFINITY => Ok(Some(<$type>::NEG_INFINITY)),
                NOT_A_NUMBER => Ok(Some(<$type>::NAN)),
                _ => match parse::<$type>(text, stringify!($type), node)? {
                    Some(value) if value.is_finite() => Ok(Some(value)),
                    _ => Err(FromTreeError::new(node, concat!("`", stringify!($type), "`")).because("it is out of range")),
                },
            }
        );
    )*};
}

floats!(f32, f64);

atom!(bool, Kind::default(), |value| if value { "#t" } else { "#f" }, |text, node| match text {
    "#t" | "#true" => Ok(Some(true)),
    "#f" | "#false" => Ok(Some(false)),
    _ => Err(FromTreeError::new(node, "`#t` or `#f`")),
});

atom!(char, CHARACTER, |value| spelling(value), |text, node| {
    character(text).map(Some).ok_or_else(|| FromTreeError::new(node, r"a character such as `#\a`"))
});

fn spelling(c: char) -> String {
    match CHARACTER_NAMES.iter().find(|(_, named)| *named == c) {
        Some((name, _)) => format!(r"#\{name}"),
        None if c.is_control() || c.is_whitespace() => format!(r"#\x{:x}", u32::from(c)),
        None => format!(r"#\{c}"),
    }
}

fn character(text: &str) -> Option<char> {
    let name = text.strip_prefix(r"#\")?;
    let named = || CHARACTER_NAMES.iter().find(|(known, _)| *known == name).map(|&(_, c)| c);
    let numbered = || char::from_u32(u32::from_str_radix(name.strip_prefix('x')?, 16).ok()?);
    name.parse().ok().or_else(named).or_else(numbered)
}

/// Whether `text` is a symbol with no bars around it, and not a number or another atom.
fn is_plain_symbol(text: &str) -> bool {
    let unsigned = text.strip_prefix(['+', '-', '.']).unwrap_or(text);
    !text.is_empty()
        && !text.contains(is_delimiter)
        && !text.starts_with(['#', '\'', '`', ',', '|'])
        && !unsigned.starts_with(|c: char| c.is_ascii_digit())
}

impl ToTree for str {
    by_writer!();

    fn __write<'v>(&'v self, strings: Strings, writer: &mut Writer<'v>) {
        let is_misread = |text: &str| {
            text.contains(|c: char| c == '|' || c.is_control())
                || text.starts_with(['+', '-']) && text[1..].starts_with('.')
                || [INFINITY, NEGATIVE_INFINITY, NOT_A_NUMBER].contains(&text)
        };
        match strings {
            Strings::Quoted => writer.atom(STRING, &quoted(self)),
            Strings::Symbols if is_plain_symbol(self) && !is_misread(self) => writer.atom(Kind::default(), self),
            Strings::Symbols => writer.atom(QUOTED_SYMBOL, &quoted_symbol(self)),
        }
    }
}

impl FromTree for String {
    by_reader!();

    fn __read<'t>(node: Node<'t>, strings: Strings, _: &mut Reader<'t>) -> Read<Self> {
        let (value, expected) = match strings {
            Strings::Quoted => (string_value(node), "a string"),
            Strings::Symbols => {
                let plain = atom_text(node).filter(|text| is_plain_symbol(text));
                (plain.map(Cow::into_owned).or_else(|| quoted_symbol_value(node)), "a symbol")
            }
        };
        value.map(Some).ok_or_else(|| {
            let error = FromTreeError::new(node, expected);
            let quote = if strings == Strings::Quoted { '"' } else { '|' };
            let has_escape = atom_text(node).is_some_and(|text| text.starts_with(quote) && text.contains('\\'));
            if has_escape {
                error.because(r"its escapes must be those of R7RS, such as `\n` and `\x41;`")
            } else {
                error
            }
        })
    }
}
