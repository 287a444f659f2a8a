//! Where a tree came from.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use triomphe::Arc;

use super::chars::without_byte_order_mark;

/// The text that trees were read from.
///
/// It is apart from their blocks, so a place keeps no dead tree alive.
pub(super) struct SourceText {
    text: String,
    index: OnceLock<LineIndex>,
}

impl SourceText {
    pub fn new(text: String) -> Arc<Self> {
        Arc::new(SourceText { text, index: OnceLock::new() })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    fn index(&self) -> &LineIndex {
        self.index.get_or_init(|| LineIndex::new(&self.text))
    }
}

/// Finds lines and columns without scanning a whole line, which may be the whole file.
struct LineIndex {
    /// The offset at which each line starts.
    starts: Vec<u32>,
    /// The number of characters before every multiple of `STRIDE` bytes.
    characters: Vec<u32>,
}

impl LineIndex {
    const STRIDE: usize = 256;

    fn new(text: &str) -> Self {
        let mut characters = vec![0];
        let mut total = 0;
        for chunk in text.as_bytes().chunks(Self::STRIDE) {
            total += count_characters(chunk) as u32;
            characters.push(total);
        }
        LineIndex { starts: line_starts(text).map(|start| start as u32).collect(), characters }
    }

    /// From 1. The byte-order mark, which stands before the first line, counts as on it.
    fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset).max(1)
    }

    fn characters_before(&self, text: &str, offset: usize) -> usize {
        let chunk = offset / Self::STRIDE;
        self.characters[chunk] as usize + count_characters(&text.as_bytes()[chunk * Self::STRIDE..offset])
    }
}

/// Counts all but the continuation bytes of UTF-8, so `bytes` may start or end inside a character.
fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| !matches!(byte, 0b1000_0000..=0b1011_1111)).count()
}

/// A line ends at LF, CRLF or a lone CR. A byte-order mark is not part of the first.
fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let first = text.len() - without_byte_order_mark(text).len();
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
    std::iter::once(first).chain(ends.map(|at| at + 1))
}

/// The line and column of one offset, for an error.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let starts = line_starts(text).take_while(|&start| start <= offset);
    // No line starts before an offset in the byte-order mark.
    let (line, start) = starts.enumerate().last().unwrap_or((0, offset));
    (line + 1, count_characters(&text.as_bytes()[start..offset]) + 1)
}

/// A `Range` in a [`SourceText`], which is `Copy` and half the size.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct ByteRange {
    pub start: u32,
    pub end: u32,
}

/// An owned [`Place`].
#[derive(Clone)]
pub(super) struct OwnedPlace {
    pub source: Arc<SourceText>,
    pub bytes: ByteRange,
}

impl OwnedPlace {
    #[inline]
    pub fn place(&self) -> Place<'_> {
        Place { source: &self.source, bytes: self.bytes }
    }
}

/// Where a tree stands in the text that it was read from.
///
/// A rebuilt tree keeps its place, and the trees that a rule makes take the
/// place of the match. A place displays as `line:column`.
///
/// ```
/// use treeregex::Tree;
///
/// let tree: Tree = "(%é\n  (%x%)%)".parse()?;
/// let place = tree.child(0).and_then(|x| x.place()).unwrap();
/// assert_eq!((place.line(), place.column(), place.range()), (2, 3, 7..12));
/// # Ok::<(), treeregex::ReadError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Place<'t> {
    pub(super) source: &'t Arc<SourceText>,
    pub(super) bytes: ByteRange,
}

impl<'t> Place<'t> {
    /// The bytes that the tree covers in the original text.
    ///
    /// ```
    /// # use treeregex::Tree;
    /// let tree: Tree = "(%a\né(%x%)%)".parse()?;
    /// let place = tree.child(0).unwrap().place().unwrap();
    /// assert_eq!(place.range(), 6..11);
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn range(self) -> Range<usize> {
        self.bytes.start as usize..self.bytes.end as usize
    }

    /// The line on which the tree starts, from 1.
    ///
    /// ```
    /// # use treeregex::Tree;
    /// let tree: Tree = "(%a\né(%x%)%)".parse()?;
    /// let place = tree.child(0).unwrap().place().unwrap();
    /// assert_eq!(place.line(), 2);
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn line(self) -> usize {
        self.source.index().line(self.bytes.start as usize)
    }

    /// The column at which the tree starts, in characters, from 1.
    ///
    /// ```
    /// # use treeregex::Tree;
    /// let tree: Tree = "(%a\né(%x%)%)".parse()?;
    /// let place = tree.child(0).unwrap().place().unwrap();
    /// assert_eq!(place.column(), 2);
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn column(self) -> usize {
        let index = self.source.index();
        let before = |offset: u32| index.characters_before(self.source.text(), offset as usize);
        // A tree can start before its line does, if it includes the byte-order mark.
        before(self.bytes.start).saturating_sub(before(index.starts[self.line() - 1])) + 1
    }

    /// The whole text that [`range`](Self::range) points into.
    ///
    /// ```
    /// # use treeregex::Tree;
    /// let tree: Tree = "(%a\né(%x%)%)".parse()?;
    /// let place = tree.child(0).unwrap().place().unwrap();
    /// assert_eq!(&place.whole_text()[place.range()], "(%x%)");
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn whole_text(self) -> &'t str {
        self.source.text()
    }

    /// Other bytes of the same text.
    #[doc(hidden)]
    pub fn __at(self, range: Range<usize>) -> Self {
        let clamp = |offset: usize| offset.min(self.whole_text().len()) as u32;
        Place { bytes: ByteRange { start: clamp(range.start), end: clamp(range.end) }, ..self }
    }

    #[inline]
    pub(super) fn to_owned_place(self) -> OwnedPlace {
        OwnedPlace { source: Arc::clone(self.source), bytes: self.bytes }
    }
}

impl PartialEq for Place<'_> {
    /// Two places are equal if they are the same range of the same reading.
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(self.source, other.source) && self.bytes == other.bytes
    }
}

impl Eq for Place<'_> {}

impl std::hash::Hash for Place<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.range().hash(state);
    }
}

impl Ord for Place<'_> {
    /// By where they start, and then by where they end.
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        let key = |place: &Self| (place.bytes.start, place.bytes.end, Arc::as_ptr(place.source));
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Place<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line(), self.column())
    }
}

impl fmt::Debug for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Place({self}, {:?})", self.range())
    }
}
