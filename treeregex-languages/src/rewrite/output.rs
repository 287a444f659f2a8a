//! The text buffer of the unparser: indentation, line ends, and the white space that edits leave or need.
//!
//! White space is deferred until the next other character, because only that tells how much of it is needed.

use std::rc::Rc;

use treeregex_runtime::support::is_word;

pub const BLANKS: [char; 2] = [' ', '\t'];
pub const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// How the further lines of some text move: `old` at their start becomes `new`.
#[derive(Clone, Default)]
pub struct Reindent<'s> {
    pub old: &'s str,
    pub new: Rc<str>,
}

impl Reindent<'_> {
    pub fn is_identity(&self) -> bool {
        *self.old == *self.new
    }

    fn apply(&self, indentation: &str) -> String {
        if self.is_identity() {
            return indentation.into();
        }
        let shared = indentation.bytes().zip(self.old.bytes()).take_while(|(a, b)| a == b).count();
        match shared == indentation.len() {
            // It was indented less than the first line.
            true => self.new[..self.new.len().saturating_sub(self.old.len() - shared)].into(),
            false => format!("{}{}", self.new, &indentation[shared..]),
        }
    }
}

/// What must come before the next character that is not white space.
#[derive(Clone, PartialEq, Eq)]
pub enum Deferred {
    Nothing,
    /// A space, if two words would touch.
    WordBreak,
    Space,
    /// A line end, after a line comment, and this indentation.
    Break {
        indentation: String,
    },
    /// Something was removed, and the white space around it shrinks. A line that is left blank goes.
    Collapse,
}

pub struct TextBuffer<'s> {
    pub text: String,
    line_end: &'static str,
    /// Whether the source has no bare LF, so that any comes from a template.
    converts: bool,
    line_start: usize,
    /// While the line is blank: its white space so far, which is not in `text` yet, and how that moves.
    indentation: Option<(String, Reindent<'s>)>,
    pub deferred: Deferred,
    /// Where a line was ended only because of a comment.
    pub forced_breaks: Vec<usize>,
}

impl<'s> TextBuffer<'s> {
    pub fn new(source: &str) -> Self {
        let first = source.find(LINE_ENDS).map_or("", |at| &source[at..]);
        let line_end = ["\r\n", "\r"].into_iter().find(|end| first.starts_with(end)).unwrap_or("\n");
        let converts = line_end != "\n" && source.match_indices('\n').all(|(at, _)| source[..at].ends_with('\r'));
        TextBuffer {
            text: String::with_capacity(source.len()),
            line_end,
            converts,
            line_start: 0,
            indentation: Some(Default::default()),
            deferred: Deferred::Nothing,
            forced_breaks: Vec::new(),
        }
    }

    /// The indentation of the current line.
    pub fn indentation(&self) -> String {
        match (&self.deferred, &self.indentation) {
            (Deferred::Break { indentation }, _) => indentation.clone(),
            (_, Some((blanks, reindent))) => reindent.apply(blanks),
            _ => leading_blanks(&self.text[self.line_start..]).into(),
        }
    }

    /// Whether the current line ends with `c`, white space aside.
    pub fn line_ends_with(&self, c: char) -> bool {
        self.indentation.is_none() && self.text.trim_end_matches(BLANKS).ends_with(c)
    }

    /// Adds text whose white space is part of a value.
    pub fn verbatim(&mut self, text: &str) {
        if let Some(first) = text.chars().next() {
            self.flush(first);
        }
        if let Some(at) = text.rfind(LINE_ENDS) {
            self.line_start = self.text.len() + at + 1;
        }
        self.text.push_str(text);
    }

    /// Where the next token will start, or else an offset before that with only layout between them.
    pub fn mark(&self) -> usize {
        self.text.trim_end_matches(BLANKS).len()
    }

    /// Whether the current line is blank so far.
    pub fn is_at_line_start(&self) -> bool {
        self.indentation.is_some()
    }

    /// Whether a line has ended since the text had this length.
    pub fn has_new_line_since(&self, length: usize) -> bool {
        self.line_start > length
    }

    /// Indents the current line, if it is blank so far, in just this way.
    pub fn indent(&mut self, blanks: String) {
        if let Some(indentation) = &mut self.indentation {
            *indentation = (blanks, Reindent::default());
        }
    }

    /// Adds text that neither moves nor has anything from a template, so that only its ends need care.
    pub fn untouched(&mut self, text: &str) {
        let start = text.len() - text.trim_start().len();
        let end = text.trim_end().len();
        self.add(&text[..start], &Reindent::default());
        if start < end {
            self.verbatim(&text[start..end]);
            self.add(&text[end..], &Reindent::default());
        }
    }

    /// Adds one of the file's own line ends.
    pub fn line_break(&mut self, reindent: &Reindent<'s>) {
        self.end_line(self.line_end, reindent);
    }

    /// Whether the text ends with the CR of a CRLF, whose LF is still to come.
    fn has_half_a_line_end(&self) -> bool {
        self.line_end == "\r\n" && self.text.ends_with('\r')
    }

    pub fn add(&mut self, mut text: &str, reindent: &Reindent<'s>) {
        while let Some(c) = text.chars().next() {
            let length = match c {
                '\n' | '\r' => 1 + usize::from(text.starts_with("\r\n")),
                ' ' | '\t' => leading_blanks(text).len(),
                '\u{feff}' => c.len_utf8(),
                _ => text.find(LINE_ENDS).unwrap_or(text.len()),
            };
            let part;
            (part, text) = text.split_at(length);
            let is_bare_lf = c == '\n' && !self.has_half_a_line_end();
            match (c, &mut self.indentation, &self.deferred) {
                _ if is_bare_lf && self.converts => self.line_break(reindent),
                ('\n' | '\r', ..) => self.end_line(part, reindent),
                (' ' | '\t', Some(_), Deferred::Collapse) | (' ' | '\t', _, Deferred::Break { .. }) => {}
                (' ' | '\t', Some((blanks, _)), _) => blanks.push_str(part),
                (' ' | '\t', None, Deferred::Collapse) if self.text.ends_with(BLANKS) => {}
                (' ' | '\t', None, _) => self.text.push_str(part),
                ('\u{feff}', ..) if self.text.is_empty() => {
                    self.text.push(c);
                    self.line_start = self.text.len();
                }
                _ => self.verbatim(part),
            }
        }
    }

    fn end_line(&mut self, line_end: &str, reindent: &Reindent<'s>) {
        let blank = self.indentation.replace((String::new(), reindent.clone()));
        match (std::mem::replace(&mut self.deferred, Deferred::Nothing), blank) {
            (Deferred::Collapse, Some(_)) => return,
            (Deferred::Collapse, None) => self.trim_blanks(),
            (_, Some((blanks, reindent))) if reindent.is_identity() => self.text.push_str(&blanks),
            _ => {}
        }
        self.text.push_str(line_end);
        self.line_start = self.text.len();
    }

    /// Writes whatever is held back for the character `next`.
    pub fn flush(&mut self, next: char) {
        match std::mem::replace(&mut self.deferred, Deferred::Nothing) {
            Deferred::Break { indentation } => {
                self.forced_breaks.push(self.text.len());
                self.line_break(&Reindent::default());
                self.indentation = Some((indentation, Reindent::default()));
            }
            _ if self.indentation.is_some() => {}
            Deferred::WordBreak if is_word(next) && self.text.ends_with(is_word) => self.text.push(' '),
            Deferred::Space if !self.text.ends_with(BLANKS) => self.text.push(' '),
            Deferred::Collapse if matches!(next, ')' | ']' | ';' | ',' | '>') => self.trim_blanks(),
            _ => {}
        }
        if let Some((blanks, reindent)) = self.indentation.take() {
            self.text.push_str(&reindent.apply(&blanks));
        }
    }

    /// Notes `deferred`, unless something stronger is deferred already.
    pub fn defer(&mut self, deferred: Deferred) {
        if matches!(self.deferred, Deferred::Nothing | Deferred::WordBreak) {
            self.deferred = deferred;
        }
    }

    fn trim_blanks(&mut self) {
        self.text.truncate(self.text.trim_end_matches(BLANKS).len());
    }

    pub fn finish(mut self) -> String {
        match (&self.deferred, self.indentation.take()) {
            (Deferred::Collapse, _) => self.trim_blanks(),
            (_, Some((blanks, _))) => self.text.push_str(&blanks),
            _ => {}
        }
        self.text
    }
}

pub fn leading_blanks(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches(BLANKS).len()]
}
