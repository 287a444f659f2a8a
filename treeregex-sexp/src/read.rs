//! Source text to a tree with places.

use std::ops::Range;

use treeregex_runtime::{BuildError, Builder, Tree};

use crate::error::{ReadError, ReadErrorKind};
use crate::parser::{Event, parse};

/// Reads one form.
///
/// The tree's text is the source: layout around the form is kept just inside the tree. Only around an atom, which is a
/// leaf, is it left out.
///
/// ```
/// use treeregex::sexp::read;
///
/// let tree = read("(f 'x) ; why")?;
/// assert_eq!(tree.to_string(), r"(%((%f%) (%'(%x%)%)) (%\k{comment}; why%)%)");
/// assert_eq!(tree.child(1).unwrap().place().unwrap().to_string(), "1:4");
/// # Ok::<(), treeregex::sexp::ReadError>(())
/// ```
///
/// # Errors
/// If a bracket, string or comment is unbalanced, or there is not exactly one form.
pub fn read(source: &str) -> Result<Tree, ReadError> {
    let mut reader = Reader::new(source);
    let mut stage = Stage::Before(Vec::new());
    parse(source, |event, bytes| stage.take(event, bytes, &mut reader))?;
    match stage {
        Stage::Before(_) => return Err(ReadError::new(ReadErrorKind::NoForm, source, source.len())),
        Stage::SecondForm { start } => return Err(ReadError::new(ReadErrorKind::SecondForm, source, start)),
        Stage::Inside { .. } => unreachable!("the events are balanced"),
        Stage::AfterAtom => {}
        Stage::AfterTree { end } => _ = reader.builder.at(end).close(),
    }
    reader.finish()
}

/// Reads a file. The tree's children are the forms and comments, and its text is the source.
///
/// ```
/// let source = "(define x 1) ; one\n(display x)\n";
/// let file = treeregex::sexp::read_all(source)?;
/// assert_eq!(file.children().filter(|child| !child.is_comment()).count(), 2);
/// assert_eq!(file.text(), source);
/// # Ok::<(), treeregex::sexp::ReadError>(())
/// ```
///
/// # Errors
/// If a bracket, string or comment is unbalanced.
pub fn read_all(source: &str) -> Result<Tree, ReadError> {
    let mut reader = Reader::new(source);
    reader.builder.open(None);
    parse(source, |event, bytes| reader.add(event, bytes))?;
    reader.builder.close();
    reader.finish()
}

struct Reader<'s> {
    source: &'s str,
    builder: Builder,
}

impl<'s> Reader<'s> {
    fn new(source: &'s str) -> Self {
        Reader { source, builder: Builder::for_source(source) }
    }

    fn add(&mut self, event: Event, bytes: Range<usize>) {
        let builder = self.builder.at(bytes.start);
        let text = &self.source[bytes];
        match event {
            Event::Space => builder.text(text),
            Event::Leaf(kind) => builder.open(kind).text(text).close(),
            Event::Open => builder.open(None).text(text),
            Event::Close => builder.text(text).close(),
        };
    }

    fn finish(self) -> Result<Tree, ReadError> {
        self.builder.finish().map_err(|error| match error {
            BuildError::TooLarge => ReadError::new(ReadErrorKind::TooLarge, self.source, 0),
            other => unreachable!("the events make one tree, but {other}"),
        })
    }
}

/// How far [`read`] has come. The root has the layout around its form, but the place of the form alone.
enum Stage {
    /// With the layout so far.
    Before(Vec<(Event, Range<usize>)>),
    Inside {
        depth: usize,
    },
    AfterAtom,
    /// The root is still open.
    AfterTree {
        end: usize,
    },
    SecondForm {
        start: usize,
    },
}

impl Stage {
    fn take(&mut self, event: Event, bytes: Range<usize>, reader: &mut Reader<'_>) {
        match (&mut *self, event) {
            (Stage::Before(layout), _) if event.is_layout() => layout.push((event, bytes)),
            (Stage::Before(layout), Event::Open) => {
                reader.builder.at(bytes.start).open(None);
                layout.drain(..).for_each(|(event, bytes)| reader.add(event, bytes));
                reader.builder.text(&reader.source[bytes]);
                *self = Stage::Inside { depth: 1 };
            }
            (Stage::Before(_), _) => {
                reader.add(event, bytes);
                *self = Stage::AfterAtom;
            }
            (Stage::Inside { depth: 1 }, Event::Close) => {
                *self = Stage::AfterTree { end: bytes.end };
                reader.builder.text(&reader.source[bytes]);
            }
            (Stage::Inside { depth }, _) => {
                *depth = *depth + usize::from(event == Event::Open) - usize::from(event == Event::Close);
                reader.add(event, bytes);
            }
            (Stage::SecondForm { .. }, _) => {}
            _ if !event.is_layout() => *self = Stage::SecondForm { start: bytes.start },
            (Stage::AfterTree { .. }, _) => reader.add(event, bytes),
            (Stage::AfterAtom, _) => {}
        }
    }
}
