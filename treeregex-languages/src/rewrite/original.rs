//! The source that is being rewritten.

use std::ops::Range;

use treeregex_runtime::Node;
use treeregex_syntax::dialect::{Rewriting, Site};

use super::file::File;
use super::output::leading_blanks;
use crate::convert;
use crate::source::Source;

pub struct Original<'s> {
    pub source: &'s Source,
    pub text: &'s str,
    pub file: File<'s>,
    pub rewriting: &'static Rewriting,
    line_starts: Vec<usize>,
}

impl<'s> Original<'s> {
    pub fn new(source: &'s Source) -> Self {
        let text = source.text();
        let first_line = text.len() - text.trim_start_matches('\u{feff}').len();
        let line_ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes());
        Original {
            source,
            text,
            file: File::new(convert::outline_of(source.tree.node(), text, &source.language), &source.language),
            rewriting: &source.language.dialect.rewriting,
            line_starts: [first_line].into_iter().chain(line_ends.map(|at| at + 1)).collect(),
        }
    }

    /// Whether no rewrite has touched `node`.
    pub fn holds(&self, node: Node<'_>) -> bool {
        node.__is_from(self.source.tree.node())
    }

    /// Where `node` is in the source, if it is from there or has taken the place of a tree that is.
    pub fn range(&self, node: Node<'_>) -> Option<Range<usize>> {
        node.place().filter(|place| std::ptr::eq(place.whole_text(), self.text)).map(|place| place.range())
    }

    /// The place of the tokens in `range`.
    pub fn place(&self, range: &Range<usize>) -> Option<Site<'_>> {
        self.file.place(&self.file.outline.trim(range.clone()))
    }

    pub fn line_start(&self, offset: usize) -> usize {
        self.line_starts[self.line_starts.partition_point(|&start| start <= offset).max(1) - 1]
    }

    pub fn indentation_at(&self, offset: usize) -> &'s str {
        leading_blanks(&self.text[self.line_start(offset)..])
    }
}
