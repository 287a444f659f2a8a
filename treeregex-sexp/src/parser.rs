//! Tokens to balanced events: a pushdown automaton with its stack on the heap, so it takes any depth.

use std::ops::Range;

use treeregex_runtime::Kind;
use treeregex_runtime::support::COMMENT;

use crate::error::{ReadError, ReadErrorKind};
use crate::lexer::{Bracket, Lexer, Token};

/// What some bytes of the source are. The events of a source have each byte once, in order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    Space,
    /// An atom or a comment.
    Leaf(Kind<'static>),
    /// A bracket or quote mark that starts a tree.
    Open,
    /// The bracket that ends a list, or no bytes at the end of a quoted form.
    Close,
}

impl Event {
    pub fn is_layout(self) -> bool {
        self == Event::Space || self == Event::Leaf(COMMENT.into())
    }
}

/// What waits for more tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Waiting {
    List(Bracket),
    Quote,
    FormComment,
}

struct Parser<F> {
    /// Each with the byte at which it starts.
    stack: Vec<(Waiting, usize)>,
    /// How many `#;` are on the stack. Inside one, tokens are no events.
    form_comments: usize,
    emit: F,
}

/// Calls `emit` for each event of `source`.
pub(crate) fn parse(source: &str, emit: impl FnMut(Event, Range<usize>)) -> Result<(), ReadError> {
    let mut parser = Parser { stack: Vec::new(), form_comments: 0, emit };
    let mut lexer = Lexer::new(source);
    let mut at = 0;
    while at < source.len() {
        let (token, length) = lexer.token(at).map_err(|kind| ReadError::new(kind, source, at))?;
        parser.take(token, at..at + length).map_err(|(kind, offset)| ReadError::new(kind, source, offset))?;
        at += length;
    }
    match parser.stack.pop() {
        None => Ok(()),
        Some((Waiting::List(_), start)) => Err(ReadError::new(ReadErrorKind::UnclosedBracket, source, start)),
        Some((_, start)) => Err(ReadError::new(ReadErrorKind::Incomplete, source, start)),
    }
}

impl<F: FnMut(Event, Range<usize>)> Parser<F> {
    fn take(&mut self, token: Token, bytes: Range<usize>) -> Result<(), (ReadErrorKind, usize)> {
        let Range { start, end } = bytes;
        match token {
            Token::Space => self.event(Event::Space, bytes),
            Token::Comment => self.event(Event::Leaf(COMMENT.into()), bytes),
            Token::FormComment => {
                self.stack.push((Waiting::FormComment, start));
                self.form_comments += 1;
            }
            Token::Open(bracket) => {
                self.stack.push((Waiting::List(bracket), start));
                self.event(Event::Open, bytes);
            }
            Token::Quote => {
                self.stack.push((Waiting::Quote, start));
                self.event(Event::Open, bytes);
            }
            Token::Atom(kind) => {
                self.event(Event::Leaf(kind), bytes);
                self.end_form(end);
            }
            Token::Close(bracket) => {
                match self.stack.pop() {
                    None => return Err((ReadErrorKind::UnopenedBracket, start)),
                    Some((Waiting::List(open), _)) if open == bracket => {}
                    Some((Waiting::List(_), _)) => return Err((ReadErrorKind::WrongBracket, start)),
                    Some((_, mark)) => return Err((ReadErrorKind::Incomplete, mark)),
                }
                self.event(Event::Close, bytes);
                self.end_form(end);
            }
        }
        Ok(())
    }

    /// A form ends the quote marks before it, and then at most one `#;`.
    fn end_form(&mut self, end: usize) {
        while self.stack.pop_if(|(waiting, _)| *waiting == Waiting::Quote).is_some() {
            self.event(Event::Close, end..end);
        }
        if let Some((_, start)) = self.stack.pop_if(|(waiting, _)| *waiting == Waiting::FormComment) {
            self.form_comments -= 1;
            self.event(Event::Leaf(COMMENT.into()), start..end);
        }
    }

    fn event(&mut self, event: Event, bytes: Range<usize>) {
        if self.form_comments == 0 {
            (self.emit)(event, bytes);
        }
    }
}
