//! Where brackets are open, for a language in which any other line end ends a statement.

use std::ops::Range;

use treeregex_syntax::dialect::{Outline, Structure};

/// The brackets and line ends of a text, outside its strings and comments.
#[derive(Default)]
pub struct Brackets {
    /// The outermost pairs, and the strings outside them.
    outermost: Vec<Range<usize>>,
    line_ends: Vec<LineEnd>,
}

struct LineEnd {
    offset: usize,
    /// The innermost bracket that is open there.
    opener: Option<usize>,
}

impl Brackets {
    /// It is empty, unless indentation makes blocks.
    pub fn of(outline: &Outline<'_>, structure: Structure) -> Self {
        let mut brackets = Brackets::default();
        if !matches!(structure, Structure::Indented { .. }) {
            return brackets;
        }
        let mut strings = outline.spans.iter().filter(|span| span.is_verbatim).map(|span| span.range()).peekable();
        let mut comments = outline.comments.iter().peekable();
        let mut open = Vec::new();
        let mut at = 0;
        while let Some(&byte) = outline.text.as_bytes().get(at) {
            if let Some(string) = strings.next_if(|string| string.start <= at) {
                brackets.outermost.extend((open.is_empty() && string.start == at).then(|| string.clone()));
                at = at.max(string.end);
                continue;
            }
            if let Some(comment) = comments.next_if(|comment| comment.start <= at) {
                at = at.max(comment.end);
                continue;
            }
            match byte {
                b'(' | b'[' | b'{' => open.push(at),
                b')' | b']' | b'}' => {
                    brackets.outermost.extend(open.pop().filter(|_| open.is_empty()).map(|start| start..at + 1))
                }
                b'\n' | b'\r' => brackets.line_ends.push(LineEnd { offset: at, opener: open.last().copied() }),
                _ => {}
            }
            at += 1;
        }
        brackets
    }

    /// Whether a bracket is open before the byte at `offset`.
    pub fn enclose(&self, offset: usize) -> bool {
        self.outermost
            .get(self.outermost.partition_point(|pair| pair.end <= offset))
            .is_some_and(|pair| pair.start < offset)
    }

    /// Whether `range` has a line end outside its own brackets.
    pub fn is_broken(&self, range: &Range<usize>) -> bool {
        let from = self.line_ends.partition_point(|end| end.offset < range.start);
        let mut inside = self.line_ends[from..].iter().take_while(|end| end.offset < range.end);
        inside.any(|end| end.opener.is_none_or(|opener| opener < range.start))
    }

    /// The line ends outside all brackets.
    pub fn bare_line_ends(&self) -> impl Iterator<Item = usize> {
        self.line_ends.iter().filter(|end| end.opener.is_none()).map(|end| end.offset)
    }
}
