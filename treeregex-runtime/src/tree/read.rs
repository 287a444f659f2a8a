//! Parsing the serialized form into a flat block, in one pass and without a stack.

use std::str::FromStr;
use std::sync::OnceLock;
use std::{error, fmt};

use super::block::{Flat, FlatNode, MAX_SIZE, Tree};
use super::chars::without_byte_order_mark;
use super::fragment::Fragment;
use super::kind::KindTable;
use super::marker::{Marker, for_each_marker};
use super::place::{SourceText, line_and_column};
use super::place_table::{PlaceTable, serialized_ranges};

/// A guess at the bytes of source for each tree, by which room is reserved.
const BYTES_PER_TREE: usize = 16;

/// Reads a fragment into a block whose first node holds its items.
fn read(source: &str) -> Result<Flat, ReadError> {
    if source.len() >= MAX_SIZE {
        return Err(ReadError::new(ReadErrorKind::TooLarge, "", 0));
    }
    let mut text = String::with_capacity(source.len());
    let mut nodes = Vec::with_capacity(1 + source.len() / BYTES_PER_TREE);
    nodes.push(FlatNode::default());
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
                let label = kinds.label(kind).expect("a marker has only a valid name");
                nodes[current].children += 1;
                nodes.push(FlatNode { start: offset, end: 0, trees: current as u32, children: 0, label });
                current = nodes.len() - 1;
            }
            Marker::Close if current == 0 => return Err(ReadError::new(ReadErrorKind::Unopened, source, start)),
            Marker::Close => {
                let trees = (nodes.len() - current) as u32;
                let stored = &mut nodes[current];
                stored.end = offset;
                current = std::mem::replace(&mut stored.trees, trees) as usize;
            }
            Marker::Escape => copied = start + 1,
        }
        Ok(())
    })?;
    if current != 0 {
        return Err(ReadError::new(ReadErrorKind::Unclosed, source, serialized_ranges(source)[current].start as usize));
    }
    text.push_str(&source[copied..]);
    nodes[0].end = text.len() as u32;
    nodes[0].trees = nodes.len() as u32;
    Ok(Flat { nodes, text, kinds: kinds.into_names(), places: None })
}

/// Checks that nothing but a byte-order mark and white space stands around one tree.
fn check_single(flat: &Flat, source: &str) -> Result<(), ReadError> {
    let skip_space = |from: usize| source.len() - source[from..].trim_start().len();
    let start = skip_space(source.len() - without_byte_order_mark(source).len());
    let error = |kind, at| Err(ReadError::new(kind, source, at));
    match flat.nodes.get(1) {
        None => error(ReadErrorKind::NoTree, start),
        Some(_) if !source[start..].starts_with("(%") => error(ReadErrorKind::Outside, start),
        Some(root) if flat.nodes[0].children > 1 || !flat.text[root.end as usize..].trim_start().is_empty() => {
            error(ReadErrorKind::Outside, skip_space(serialized_ranges(source)[1].end as usize))
        }
        Some(_) => Ok(()),
    }
}

fn with_places(mut flat: Flat, source: String, index: u32) -> Tree {
    flat.places = Some(Box::new(PlaceTable::Serialized { source: SourceText::new(source), ranges: OnceLock::new() }));
    Tree { block: flat.into_block(), index }
}

impl Tree {
    /// Reads one tree, like `parse`, from text that may be given away.
    ///
    /// A tree keeps its source for [`place`](Self::place), so passing a `String` saves a copy.
    ///
    /// ```
    /// # use treeregex::{ReadErrorKind, Tree};
    /// let contents = String::from("(%1+(%2%)%)\n");
    /// assert_eq!(Tree::read(contents)?.text(), "1+2");
    /// assert_eq!(Tree::read("(%1%)(%2%)").unwrap_err().kind(), ReadErrorKind::Outside);
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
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
    /// ```
    /// # use treeregex::Fragment;
    /// assert_eq!(Fragment::read("(%1%), (%2%)")?.trees().count(), 2);
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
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
    ///
    /// ```
    /// # use treeregex::{ReadErrorKind, Tree};
    /// assert_eq!(Tree::read("(%é%)%)").unwrap_err().kind(), ReadErrorKind::Unopened);
    /// ```
    pub fn kind(&self) -> ReadErrorKind {
        self.kind
    }

    /// The byte at which the fault is.
    ///
    /// ```
    /// # use treeregex::Tree;
    /// assert_eq!(Tree::read("(%é%)%)").unwrap_err().offset(), 6);
    /// ```
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The line of the fault, from 1.
    ///
    /// ```
    /// # use treeregex::Tree;
    /// assert_eq!(Tree::read("(%a%)\n%)").unwrap_err().line(), 2);
    /// ```
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the fault, in characters, from 1.
    ///
    /// ```
    /// # use treeregex::Tree;
    /// assert_eq!(Tree::read("(%é%)%)").unwrap_err().column(), 6);
    /// ```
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
