//! The lines of a replacement: those of its template, the gaps that it keeps, and the comments that it moves.

use std::ops::Range;

use treeregex_syntax::dialect::Structure;

use super::state::{CommentSide, OpenUnit, Renderer};
use crate::rewrite::output::{Deferred, LINE_ENDS, Reindent, leading_blanks};
use crate::rewrite::rendered::Moved;

impl<'s> Renderer<'s, '_> {
    fn indentations(&mut self) -> &mut Vec<(&'s str, String)> {
        match self.open.last_mut() {
            Some(OpenUnit::Replacement { indentations, .. }) => indentations,
            _ => unreachable!("the text of a template is directly in its replacement"),
        }
    }

    /// The indentation for a line that the template indents by `written`, and whether an earlier line had just that.
    fn indentation_for(&mut self, written: &str) -> (String, bool) {
        let indentations = self.indentations();
        while indentations.pop_if(|(outer, _)| !written.starts_with(*outer)).is_some() {}
        let (outer, actual) = indentations.last().expect("every indentation starts with the first, which is empty");
        (format!("{actual}{}", &written[outer.len()..]), *outer == written)
    }

    pub fn template(&mut self, text: &'s str) {
        if let Some(c) = text.chars().find(|c| !c.is_ascii()) {
            self.rendered.first_non_ascii.get_or_insert((self.out.text.len(), c));
        }
        let last = text.matches('\n').count();
        for (number, line) in text.split('\n').enumerate() {
            let mut line = line.strip_suffix('\r').unwrap_or(line);
            if number > 0 {
                self.out.line_break(&Reindent::default());
                if !self.choices.quoted_breaks.contains(&self.rendered.breaks.len()) {
                    let blanks = leading_blanks(line);
                    line = &line[blanks.len()..];
                    // A blank line says nothing about the blocks that are open.
                    if !line.is_empty() || number == last {
                        let (indentation, _) = self.indentation_for(blanks);
                        self.out.indent(indentation);
                    }
                }
                self.rendered.breaks.push(self.out.text.len().checked_sub(1));
            }
            self.out.add(line, &Reindent::default());
        }
    }

    /// How the line has moved that has the source's byte before `offset`, which was written last.
    fn shift(&self, offset: usize) -> Reindent<'s> {
        let last = offset.saturating_sub(1);
        match &self.last_capture {
            _ if self.old.rewriting.structure == Structure::Markup => Reindent::default(),
            Some(capture)
                if (self.old.line_start(last)..=offset).contains(&capture.old_end)
                    && !self.out.has_new_line_since(capture.new_end) =>
            {
                capture.reindent.clone()
            }
            _ => Reindent { old: self.old.indentation_at(last), new: self.out.indentation().into() },
        }
    }

    /// A directive needs no line end of its own before layout that followed it in the source, and may hold a comment.
    fn resume_directive(&mut self) {
        if self.last_capture.as_ref().is_some_and(|last| last.is_directive && last.new_end == self.out.text.len()) {
            self.out.deferred = Deferred::Nothing;
        }
    }

    /// Writes layout of the source, and notes it for the check.
    fn keep(&mut self, old: Range<usize>, reindent: &Reindent<'s>) {
        let start = self.out.text.len();
        self.out.add(&self.old.text[old.clone()], reindent);
        let unit = self.replacement_id().expect("only a replacement has gaps");
        self.rendered.gaps.push((unit, Moved { old, new: start..self.out.text.len() }));
    }

    pub fn gap(&mut self, old: Range<usize>, written: &'s str) {
        let tokens = self.old.file.outline.trim(old.clone());
        if written.contains(',') && tokens.is_empty() {
            self.out.verbatim(",");
        }
        if self.old.text[old.clone()].contains(LINE_ENDS) {
            self.resume_directive();
        }
        let shift = self.shift(old.start);
        let line = self.out.indentation();
        self.keep(old, &shift);
        // The template's line ends keep their numbers.
        self.rendered.breaks.extend(written.matches('\n').map(|_| None));
        let Some((_, blanks)) = written.rsplit_once('\n') else { return };
        let (planned, is_known) = self.indentation_for(blanks);
        let actual = self.out.indentation();
        let is_deeper = actual.len() > line.len();
        if matches!(self.old.rewriting.structure, Structure::Indented { .. }) && (is_known || !is_deeper) {
            self.out.indent(planned);
        } else if !is_known {
            self.indentations().push((blanks, actual));
        }
    }

    pub fn between(&mut self, old: Range<usize>) {
        self.resume_directive();
        let text = &self.old.text[old.clone()];
        let reindent = self.last_capture.as_ref().map(|capture| capture.reindent.clone()).unwrap_or_default();
        let joins = self.replacement_id().is_some_and(|id| self.choices.of(id).joins_lines);
        match text.trim() {
            _ if !text.contains(LINE_ENDS) => self.out.add(text, &reindent),
            "," if joins => self.out.add(", ", &reindent),
            "," => self.keep(old, &reindent),
            _ => self.out.add(text, &reindent),
        }
    }

    pub fn comment(&mut self, range: Range<usize>, side: CommentSide, reindent: &Reindent<'s>) {
        let source = self.old.text;
        let before = &source[source[..range.start].trim_end().len()..range.start];
        let after = &source[range.end..source.len() - source[range.end..].trim_start().len()];
        let (open, close) =
            self.old.rewriting.comment_in_text.filter(|_| side == CommentSide::InText).unwrap_or_default();
        self.out.add(if side == CommentSide::After { before } else { open }, reindent);
        let indentation = self.out.indentation();
        let inside = Reindent { old: self.old.indentation_at(range.start), new: indentation.as_str().into() };
        self.out.flush(source[range.start..].chars().next().unwrap_or(' '));
        let moved = self.replacement_id().map(|id| (id, self.out.text.len()));
        self.rendered.comments.extend(moved);
        self.out.add(&source[range.clone()], &inside);
        match side {
            CommentSide::Before => self.out.add(after, reindent),
            _ if self.old.ends_line(&range) => self.out.deferred = Deferred::Break { indentation },
            CommentSide::Alone => self.out.deferred = Deferred::Space,
            CommentSide::After | CommentSide::InText => {}
        }
        self.out.verbatim(close);
    }
}
