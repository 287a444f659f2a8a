//! Where a tree came from.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use triomphe::Arc;

/// The text that trees were read from.
///
/// It is apart from their blocks, so a place keeps no dead tree alive.
pub(super) struct Origin {
    text: String,
    index: OnceLock<LineIndex>,
}

impl Origin {
    pub fn new(text: String) -> Arc<Self> {
        Arc::new(Origin { text, index: OnceLock::new() })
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

    fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset).max(1)
    }

    fn characters_before(&self, text: &str, offset: usize) -> usize {
        let chunk = offset / Self::STRIDE;
        self.characters[chunk] as usize + count_characters(&text.as_bytes()[chunk * Self::STRIDE..offset])
    }
}

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

/// A line ends at LF, CRLF or a lone CR. A byte-order mark is not part of the first.
fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let first = text.len() - without_mark(text).len();
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
    std::iter::once(first).chain(ends.map(|at| at + 1))
}

pub(super) fn without_mark(text: &str) -> &str {
    text.strip_prefix('\u{feff}').unwrap_or(text)
}

/// The line and column of one offset, for an error.
pub(super) fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let starts = line_starts(text).take_while(|&start| start <= offset);
    let (line, start) = starts.enumerate().last().unwrap_or((0, offset));
    (line + 1, count_characters(&text.as_bytes()[start..offset]) + 1)
}

/// The places of the trees of a flat block.
pub(super) enum Places {
    /// The block was read from this serialized text. Few readers ask for a
    /// place, so the spans are found on first use.
    Serialized(Arc<Origin>, OnceLock<Vec<Span>>),
    /// All trees are from one source.
    Source(Arc<Origin>, Vec<Span>),
    /// The trees were made by rules, from trees of one source.
    Inherited(Arc<Origin>, Vec<Span>),
    /// The trees were copied from here and there.
    Mixed(Vec<Option<Located>>),
}

impl Places {
    #[inline]
    pub fn get(&self, index: usize) -> Option<Place<'_>> {
        let (origin, spans) = match self {
            Places::Serialized(origin, spans) => (origin, spans.get_or_init(|| super::read::spans(origin.text()))),
            Places::Source(origin, spans) | Places::Inherited(origin, spans) => (origin, spans),
            Places::Mixed(places) => return places[index].as_ref().map(Located::place),
        };
        Some(Place { origin, span: spans[index] })
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Span {
    pub start: u32,
    pub end: u32,
}

/// An owned [`Place`].
#[derive(Clone)]
pub(super) struct Located {
    pub origin: Arc<Origin>,
    pub span: Span,
}

impl Located {
    #[inline]
    pub fn place(&self) -> Place<'_> {
        Place { origin: &self.origin, span: self.span }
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
    origin: &'t Arc<Origin>,
    span: Span,
}

impl<'t> Place<'t> {
    /// The bytes that the tree covers in the original text.
    pub fn range(self) -> Range<usize> {
        self.span.start as usize..self.span.end as usize
    }

    /// The line on which the tree starts, from 1.
    pub fn line(self) -> usize {
        self.origin.index().line(self.span.start as usize)
    }

    /// The column at which the tree starts, in characters, from 1.
    pub fn column(self) -> usize {
        let (index, text) = (self.origin.index(), self.origin.text());
        let before = |offset: u32| index.characters_before(text, offset as usize);
        before(self.span.start).saturating_sub(before(index.starts[self.line() - 1])) + 1
    }

    /// The whole text that [`range`](Self::range) points into.
    pub fn whole_text(self) -> &'t str {
        self.origin.text()
    }

    /// Other bytes of the same text.
    #[doc(hidden)]
    pub fn __at(self, range: Range<usize>) -> Self {
        let clamp = |offset: usize| offset.min(self.whole_text().len()) as u32;
        Place { span: Span { start: clamp(range.start), end: clamp(range.end) }, ..self }
    }

    #[inline]
    pub(super) fn to_located(self) -> Located {
        Located { origin: Arc::clone(self.origin), span: self.span }
    }
}

impl PartialEq for Place<'_> {
    /// Two places are equal if they are the same range of the same reading.
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(self.origin, other.origin) && self.span == other.span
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
        let key = |own: &Self| (own.span.start, own.span.end, Arc::as_ptr(own.origin));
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
