//! Reading the serialized form.

use std::str::FromStr;
use std::sync::OnceLock;
use std::{error, fmt};

use super::block::{Block, Entry, Flat};
use super::kind::{KindTable, is_name_byte};
use super::place::{Origin, Places, Span, line_and_column, without_mark};
use super::{Fragment, Kind, MAX_SIZE, Tree};

/// Something in the serialized form that is not plain text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker<'s> {
    /// `(%`, with its kind.
    Open(Kind<'s>),
    /// `%)`.
    Close,
    /// A backslash and the one character that it escapes.
    Escape,
}

impl<'s> Marker<'s> {
    /// The marker that starts at byte `at`, and its length.
    #[inline]
    pub fn at(source: &'s str, at: usize) -> Option<(Self, usize)> {
        match source.as_bytes().get(at..)? {
            [b'(', b'%', b'\\', b'k', b'{', rest @ ..] => {
                let length = rest.iter().take_while(|&&byte| is_name_byte(byte)).count();
                let name = &source[at + 5..at + 5 + length];
                Some(match rest[length..] {
                    [b'}', ..] if length > 0 => (Marker::Open(name.into()), length + 6),
                    [b'!', b'}', ..] if length > 0 => (Marker::Open(Kind::verbatim(name)), length + 7),
                    _ => (Marker::Open(Kind::default()), 2),
                })
            }
            [b'(', b'%', ..] => Some((Marker::Open(Kind::default()), 2)),
            [b'%', b')', ..] => Some((Marker::Close, 2)),
            [b'\\', b'\\' | b'(' | b')' | b'%', ..] => Some((Marker::Escape, 2)),
            _ => None,
        }
    }
}

/// Calls `visit` with each marker of `source`, its start and its end.
#[inline]
fn for_each_marker<'s, E>(
    source: &'s str,
    mut visit: impl FnMut(Marker<'s>, usize, usize) -> Result<(), E>,
) -> Result<(), E> {
    let bytes = source.as_bytes();
    let mut done = 0;
    for found in memchr::memchr2_iter(b'%', b'\\', bytes) {
        if found < done {
            continue;
        }
        let opens = bytes[found] == b'%' && found > done && bytes[found - 1] == b'(';
        let start = found - usize::from(opens);
        if let Some((marker, length)) = Marker::at(source, start) {
            done = start + length;
            visit(marker, start, done)?;
        }
    }
    Ok(())
}

/// Reads a fragment into a block whose first entry holds its items.
fn read(source: &str) -> Result<Flat, ReadError> {
    if source.len() >= MAX_SIZE {
        return Err(ReadError::new(ReadErrorKind::TooLarge, "", 0));
    }
    let mut text = String::with_capacity(source.len());
    let mut entries = Vec::with_capacity(1 + source.len() / 16);
    entries.push(Entry::default());
    let mut kinds = KindTable::new();
    // Until a tree is closed, its `trees` holds the index of its parent.
    let mut current = 0;
    let mut copied = 0;
    for_each_marker(source, |marker, start, end| {
        text.push_str(&source[copied..start]);
        copied = end;
        let offset = text.len() as u32;
        match marker {
            Marker::Open(kind) => {
                let label = kinds.label(kind).unwrap_or_default();
                entries[current].children += 1;
                entries.push(Entry { start: offset, end: 0, trees: current as u32, children: 0, label });
                current = entries.len() - 1;
            }
            Marker::Close if current == 0 => return Err(ReadError::new(ReadErrorKind::Unopened, source, start)),
            Marker::Close => {
                let trees = (entries.len() - current) as u32;
                let entry = &mut entries[current];
                entry.end = offset;
                current = std::mem::replace(&mut entry.trees, trees) as usize;
            }
            Marker::Escape => copied = start + 1,
        }
        Ok(())
    })?;
    if current != 0 {
        return Err(ReadError::new(ReadErrorKind::Unclosed, source, spans(source)[current].start as usize));
    }
    text.push_str(&source[copied..]);
    entries[0].end = text.len() as u32;
    entries[0].trees = entries.len() as u32;
    Ok(Flat { entries, text, kinds: kinds.into_names(), places: None })
}

/// The bytes of `source` that each entry of its block covers.
pub(super) fn spans(source: &str) -> Vec<Span> {
    let mut spans = vec![Span { start: 0, end: source.len() as u32 }];
    let mut open = Vec::new();
    let Ok(()) = for_each_marker::<std::convert::Infallible>(source, |marker, start, end| {
        match marker {
            Marker::Open(_) => {
                open.push(spans.len());
                spans.push(Span { start: start as u32, end: end as u32 });
            }
            Marker::Close => spans[open.pop().unwrap_or(0)].end = end as u32,
            Marker::Escape => {}
        }
        Ok(())
    });
    spans
}

/// The offset that is `text` bytes of text past `at`, and past any `%)` there. The only `(%` on the way is one that `opens` at `at`.
pub(super) fn offset_after(source: &str, mut at: usize, opens: bool, mut text: usize) -> usize {
    at += Marker::at(source, at).filter(|_| opens).map_or(0, |(_, length)| length);
    loop {
        match Marker::at(source, at) {
            Some((Marker::Close, length)) => at += length,
            _ if text == 0 => return at,
            marker => (at, text) = (at + marker.map_or(1, |(_, length)| length), text - 1),
        }
    }
}

/// Checks that nothing but a byte-order mark and white space stands around one tree.
fn check_single(flat: &Flat, source: &str) -> Result<(), ReadError> {
    let first_solid = |from: usize| source.len() - source[from..].trim_start().len();
    let start = first_solid(source.len() - without_mark(source).len());
    let error = |kind, at| Err(ReadError::new(kind, source, at));
    match flat.entries.get(1) {
        None => error(ReadErrorKind::NoTree, start),
        Some(_) if !source[start..].starts_with("(%") => error(ReadErrorKind::Outside, start),
        Some(root) if flat.entries[0].children > 1 || !flat.text[root.end as usize..].trim_start().is_empty() => {
            error(ReadErrorKind::Outside, first_solid(spans(source)[1].end as usize))
        }
        Some(_) => Ok(()),
    }
}

fn with_places(mut flat: Flat, source: String, index: u32) -> Tree {
    flat.places = Some(Box::new(Places::Serialized(Origin::new(source), OnceLock::new())));
    Tree::new(Block::Flat(flat), index)
}

impl Tree {
    /// Reads one tree, like `parse`, from text that may be given away.
    ///
    /// A tree keeps its source for [`place`](Self::place), so passing a `String` saves a copy.
    ///
    /// # Errors
    /// If a marker is unbalanced, or if anything but a byte-order mark and
    /// white space stands around the tree.
    pub fn read(source: impl AsRef<str> + Into<String>) -> Result<Tree, ReadError> {
        let flat = read(source.as_ref())?;
        check_single(&flat, source.as_ref())?;
        Ok(with_places(flat, source.into(), 1))
    }
}

impl Fragment {
    /// Reads any number of trees and the text around them. See [`Tree::read`].
    ///
    /// # Errors
    /// If a marker is unbalanced.
    pub fn read(source: impl AsRef<str> + Into<String>) -> Result<Fragment, ReadError> {
        let flat = read(source.as_ref())?;
        Ok(Fragment::held_by(with_places(flat, source.into(), 0)))
    }
}

impl FromStr for Tree {
    type Err = ReadError;

    fn from_str(source: &str) -> Result<Self, ReadError> {
        Tree::read(source)
    }
}

impl FromStr for Fragment {
    type Err = ReadError;

    fn from_str(source: &str) -> Result<Self, ReadError> {
        Fragment::read(source)
    }
}

/// Why text is not a serialized tree, and where.
///
/// ```
/// use treeregex::{ReadErrorKind, Tree};
///
/// let error = "(%a\n  (%b".parse::<Tree>().unwrap_err();
/// assert_eq!((error.kind(), error.line(), error.column()), (ReadErrorKind::Unclosed, 2, 3));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct ReadError {
    kind: ReadErrorKind,
    offset: usize,
    line: usize,
    column: usize,
}

/// The cause of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// A `(%` has no `%)`.
    Unclosed,
    /// A `%)` has no `(%`.
    Unopened,
    /// One tree was expected, and there is none.
    NoTree,
    /// One tree was expected, and there is text or another tree beside it.
    Outside,
    /// The text has [`MAX_SIZE`] bytes or more.
    TooLarge,
}

impl ReadError {
    #[cold]
    fn new(kind: ReadErrorKind, source: &str, offset: usize) -> Self {
        let (line, column) = line_and_column(source, offset);
        ReadError { kind, offset, line, column }
    }

    /// The cause.
    pub fn kind(&self) -> ReadErrorKind {
        self.kind
    }

    /// The byte at which the fault is.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The line of the fault, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the fault, in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = match self.kind {
            ReadErrorKind::Unclosed => "this `(%` is never closed by a `%)`",
            ReadErrorKind::Unopened => r"this `%)` closes nothing; as text it is written `\%)`",
            ReadErrorKind::NoTree => "expected a tree, which starts with `(%`",
            ReadErrorKind::Outside => "this stands outside the tree; read a `Fragment` to allow that",
            ReadErrorKind::TooLarge => return write!(f, "a serialized tree must be under {MAX_SIZE} bytes"),
        };
        write!(f, "{}:{}: {cause}", self.line, self.column)
    }
}

impl error::Error for ReadError {}

impl fmt::Debug for ReadError {
    /// `unwrap` and `main` print this, so it is the message.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
