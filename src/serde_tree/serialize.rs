//! From a value to a tree. `serde_json` decides what JSON a value is, and its formatter builds the tree, not text.

use std::io;

use serde::Serialize;
use serde_json::ser::{CharEscape, CompactFormatter, Formatter};
use treeregex_runtime::{BuildError, Builder, Kind, Tree};

use super::error::{DEPTH_LIMIT, Error, ErrorKind};
use super::kind;

/// The tree that parsing the compact JSON of `value` gives: a `document` with one child.
///
/// As in `serde_json`, a float that is not finite becomes `null`.
///
/// ```
/// let tree = treeregex::serde_tree::to_tree(&(1, "a"))?;
/// assert_eq!(tree.to_string(), r#"(%\k{document}(%\k{array}[(%\k{number}1%),(%\k{string!}"a"%)]%)%)"#);
/// # Ok::<(), treeregex::serde_tree::Error>(())
/// ```
///
/// # Errors
/// If `serde_json` refuses the value, or it holds a `RawValue`, nests deeper than [`DEPTH_LIMIT`] or is too large.
pub fn to_tree<T: Serialize + ?Sized>(value: &T) -> Result<Tree, Error> {
    to_tree_with_depth_limit(value, DEPTH_LIMIT)
}

/// Like [`to_tree`], with another limit on nesting. The thread's stack must be large enough for it.
///
/// # Errors
/// As for [`to_tree`].
pub fn to_tree_with_depth_limit<T: Serialize + ?Sized>(value: &T, depth_limit: usize) -> Result<Tree, Error> {
    let mut writer =
        TreeWriter { builder: Builder::new(), open: Vec::new(), depth_limit, in_string: false, refusal: None };
    writer.builder.open(kind::DOCUMENT);
    if let Err(error) = value.serialize(&mut serde_json::Serializer::with_formatter(io::sink(), &mut writer)) {
        let kind = writer.refusal.unwrap_or_else(|| ErrorKind::Data(error.to_string()));
        return Err(writer.open.iter().rev().filter_map(Member::step).fold(Error::new(kind), Error::inside));
    }
    writer.builder.close();
    writer.builder.finish().map_err(|error| match error {
        BuildError::TooLarge => Error::new(ErrorKind::TooLarge),
        other => Error::new(ErrorKind::Data(format!("the value was not serialized whole: {other}"))),
    })
}

struct TreeWriter {
    builder: Builder,
    /// The current member of each array and object that is open, outermost first.
    open: Vec<Member>,
    depth_limit: usize,
    /// A key that is a number or a `bool` is written between quotes, where it is no tree.
    in_string: bool,
    /// Why the formatter has failed, which an `io::Error` cannot say.
    refusal: Option<ErrorKind>,
}

enum Member {
    Index(usize),
    /// The JSON of a key, so far.
    Key(String),
    /// The value after the key with this JSON.
    Value(String),
}

impl Member {
    fn step(&self) -> Option<String> {
        match self {
            Member::Index(index) => Some(index.to_string()),
            Member::Key(_) => None,
            Member::Value(key) => Some(serde_json::from_str(key).expect("a key is a JSON string")),
        }
    }
}

impl TreeWriter {
    fn text(&mut self, text: &str) {
        self.builder.text(text);
        if let Some(Member::Key(key)) = self.open.last_mut() {
            key.push_str(text);
        }
    }

    fn leaf(&mut self, kind: &str, text: &str) -> io::Result<()> {
        if self.in_string {
            self.text(text);
        } else {
            self.builder.open(kind).text(text).close();
        }
        Ok(())
    }

    fn number(&mut self, text: &str) -> io::Result<()> {
        // The JSON grammar of the front end takes no `+` in an exponent.
        if text.contains('+') { self.leaf(kind::NUMBER, &text.replace('+', "")) } else { self.leaf(kind::NUMBER, text) }
    }

    fn begin(&mut self, kind: &str, bracket: &str, first: Member) -> io::Result<()> {
        if self.open.len() == self.depth_limit {
            return self.refuse(ErrorKind::DepthLimit(self.depth_limit));
        }
        self.open.push(first);
        self.builder.open(kind).text(bracket);
        Ok(())
    }

    fn end(&mut self, bracket: &str) -> io::Result<()> {
        self.open.pop();
        self.builder.text(bracket).close();
        Ok(())
    }

    fn member(&mut self) -> &mut Member {
        self.open.last_mut().expect("a member is written inside an array or object")
    }

    fn refuse(&mut self, kind: ErrorKind) -> io::Result<()> {
        self.refusal = Some(kind);
        Err(io::ErrorKind::InvalidData.into())
    }
}

/// Calls `then` with the number or escape that `write` writes.
fn formatted<R>(write: impl FnOnce(&mut &mut [u8]) -> io::Result<()>, then: impl FnOnce(&str) -> R) -> R {
    const LONGEST: usize = "-170141183460469231731687303715884105728".len();
    let mut buffer = [0; LONGEST];
    let mut room = &mut buffer[..];
    write(&mut room).expect("no number is longer than `i128::MIN`");
    let length = LONGEST - room.len();
    then(std::str::from_utf8(&buffer[..length]).expect("numbers and escapes are ASCII"))
}

macro_rules! numbers {
    ($($method:ident: $number:ty),*) => {$(
        fn $method<W: ?Sized + io::Write>(&mut self, _: &mut W, value: $number) -> io::Result<()> {
            formatted(|buffer| CompactFormatter.$method(buffer, value), |text| self.number(text))
        }
    )*};
}

impl Formatter for &mut TreeWriter {
    numbers!(write_i8: i8, write_i16: i16, write_i32: i32, write_i64: i64, write_i128: i128);
    numbers!(write_u8: u8, write_u16: u16, write_u32: u32, write_u64: u64, write_u128: u128);
    numbers!(write_f32: f32, write_f64: f64);

    fn write_number_str<W: ?Sized + io::Write>(&mut self, _: &mut W, text: &str) -> io::Result<()> {
        self.number(text)
    }

    fn write_null<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.leaf("null", "null")
    }

    fn write_bool<W: ?Sized + io::Write>(&mut self, _: &mut W, value: bool) -> io::Result<()> {
        let word = if value { "true" } else { "false" };
        self.leaf(word, word)
    }

    fn begin_string<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.in_string = true;
        self.builder.open(Kind::verbatim(kind::STRING));
        self.text("\"");
        Ok(())
    }

    fn write_string_fragment<W: ?Sized + io::Write>(&mut self, _: &mut W, fragment: &str) -> io::Result<()> {
        self.text(fragment);
        Ok(())
    }

    fn write_char_escape<W: ?Sized + io::Write>(&mut self, _: &mut W, escape: CharEscape) -> io::Result<()> {
        formatted(|buffer| CompactFormatter.write_char_escape(buffer, escape), |text| self.text(text));
        Ok(())
    }

    fn end_string<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.text("\"");
        self.builder.close();
        self.in_string = false;
        Ok(())
    }

    fn begin_array<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.begin(kind::ARRAY, "[", Member::Index(0))
    }

    fn begin_array_value<W: ?Sized + io::Write>(&mut self, _: &mut W, is_first: bool) -> io::Result<()> {
        if !is_first && let Member::Index(index) = self.member() {
            *index += 1;
            self.builder.text(",");
        }
        Ok(())
    }

    fn end_array<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.end("]")
    }

    fn begin_object<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.begin(kind::OBJECT, "{", Member::Key(String::new()))
    }

    fn begin_object_key<W: ?Sized + io::Write>(&mut self, _: &mut W, is_first: bool) -> io::Result<()> {
        self.builder.text(if is_first { "" } else { "," }).open(kind::PAIR);
        Ok(())
    }

    fn begin_object_value<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        let member = self.member();
        if let Member::Key(key) = member {
            *member = Member::Value(std::mem::take(key));
        }
        self.builder.text(":");
        Ok(())
    }

    fn end_object_value<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        *self.member() = Member::Key(String::new());
        self.builder.close();
        Ok(())
    }

    fn end_object<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.end("}")
    }

    fn write_raw_fragment<W: ?Sized + io::Write>(&mut self, _: &mut W, _: &str) -> io::Result<()> {
        self.refuse(ErrorKind::Data("a `RawValue` is text, and has no tree: parse it to a `Value`".into()))
    }
}
