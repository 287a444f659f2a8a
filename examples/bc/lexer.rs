//! Tokens. White space and comments are passed over, but a line end is a token.

use super::error::Error;

#[derive(Clone, Copy)]
pub struct Lexer<'s> {
    source: &'s str,
    /// The next token. It is empty at the end.
    pub token: &'s str,
    /// Where that starts, and where the one before it ended.
    pub start: usize,
    pub previous_end: usize,
}

impl<'s> Lexer<'s> {
    pub fn new(source: &'s str) -> Self {
        let start = if source.starts_with('\u{feff}') { 3 } else { 0 };
        let mut lexer = Lexer { source, token: "", start, previous_end: start };
        lexer.advance();
        lexer
    }

    /// Takes the next token.
    pub fn advance(&mut self) -> &'s str {
        let mut at = self.start + self.token.len();
        self.previous_end = at;
        let length = loop {
            let rest = &self.source.as_bytes()[at..];
            let run = |test: fn(&u8) -> bool| rest.iter().take_while(|byte| test(byte)).count();
            at += match rest {
                [] => break 0,
                [b' ' | b'\t', ..] | [b'\r', b'\n', ..] => 1,
                [b'\\', b'\n', ..] => 2,
                [b'\\', b'\r', b'\n', ..] => 3,
                [b'#', ..] => run(|byte| !matches!(byte, b'\n' | b'\r')),
                [b'/', b'*', ..] => match self.source[at + 2..].find("*/") {
                    Some(length) => length + 4,
                    None => break 2,
                },
                [b'0'..=b'9', ..] => break run(u8::is_ascii_digit),
                [b'a'..=b'z', ..] => break run(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_')),
                // bc's `++` and `--` are not in this language, and must not pass for two signs.
                [b'+' | b'-' | b'*' | b'/' | b'%' | b'<' | b'>' | b'=' | b'!', b'=', ..]
                | [b'+', b'+', ..]
                | [b'-', b'-', ..] => break 2,
                _ => break self.source[at..].chars().next().map_or(1, char::len_utf8),
            };
        };
        self.start = at;
        std::mem::replace(&mut self.token, &self.source[at..at + length])
    }

    /// Takes the next token if it is `token`.
    pub fn take(&mut self, token: &str) -> bool {
        self.token == token && !self.advance().is_empty()
    }

    pub fn expect(&mut self, token: &str, expected: &'static str) -> Result<(), Error> {
        if self.take(token) { Ok(()) } else { Err(self.error(expected)) }
    }

    pub fn name(&mut self) -> Result<&'s str, Error> {
        if self.at_name() { Ok(self.advance()) } else { Err(self.error("a name")) }
    }

    pub fn at_name(&self) -> bool {
        self.token.starts_with(|c: char| c.is_ascii_lowercase())
            && !matches!(
                self.token,
                "define" | "if" | "else" | "while" | "break" | "return" | "for" | "auto" | "continue"
            )
    }

    pub fn at_number(&self) -> bool {
        self.token.starts_with(|c: char| c.is_ascii_digit())
    }

    pub fn at_separator(&self) -> bool {
        matches!(self.token, "\n" | "\r" | ";")
    }

    pub fn at_end_of_statement(&self) -> bool {
        self.at_separator() || matches!(self.token, "" | "}" | "else")
    }

    pub fn skip_line_ends(&mut self) {
        while self.take("\n") || self.take("\r") {}
    }

    /// Takes an `else`, with any separators before it.
    pub fn take_else(&mut self) -> bool {
        let mut ahead = *self;
        while ahead.at_separator() {
            ahead.advance();
        }
        let found = ahead.take("else");
        if found {
            *self = ahead;
        }
        found
    }

    /// The precedence of the binary operator that comes next, or 0. As in bc, assignment is 2.
    pub fn precedence(&self) -> u8 {
        match self.token {
            "<" | "<=" | ">" | ">=" | "==" | "!=" => 1,
            "+" | "-" => 3,
            "*" | "/" | "%" => 4,
            _ => 0,
        }
    }

    pub fn error(&self, expected: &'static str) -> Error {
        let before = self.source[..self.start].trim_start_matches('\u{feff}').replace("\r\n", "\n");
        let (line, text) = before.split(['\n', '\r']).enumerate().last().unwrap_or_default();
        let expected = if self.token == "/*" { "`*/` to close this comment" } else { expected };
        Error::Syntax { line: line + 1, column: text.chars().count() + 1, expected }
    }
}
