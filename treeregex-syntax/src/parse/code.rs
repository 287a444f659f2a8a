//! The lexer and parser of code patterns: source text with metavariables. The language's grammar never sees them.
//!
//! The result is a flat list of tokens and variables, each with the gap before it. Only `%(` … `%)` nests.

use std::ops::Range;

use treeregex_runtime::support::{Gap, is_space};

use super::parser::{Bracket, Parser, Result, name_length};
use crate::ast::{Ast, AstKind, Variable};
use crate::dialect::{ANY, Lexicon, Structure};
use crate::error::PatternErrorKind as Kind;
use crate::limits;

/// What a `%` starts, in a code pattern or code template.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Percent<'s> {
    Sign,
    Variable { name: &'s str, is_list: bool },
    Open,
    Close,
}

impl<'s> Percent<'s> {
    /// What `text` starts with, and its length.
    pub fn at(text: &'s str) -> Option<(Self, usize)> {
        let rest = text.strip_prefix('%')?;
        let (is_list, named) = rest.strip_prefix('*').map_or((false, rest), |named| (true, named));
        Some(match (rest.bytes().next(), &named[..name_length(named)]) {
            (Some(b'%'), _) => (Percent::Sign, 2),
            (Some(b'('), _) => (Percent::Open, 2),
            (Some(b')'), _) => (Percent::Close, 2),
            (_, "") => (Percent::Sign, 1),
            (_, name) => (Percent::Variable { name, is_list }, text.len() - named.len() + name.len()),
        })
    }
}

/// Collects the parts of one `%(` … `%)`, or of the whole pattern.
struct CodeLexer {
    lexicon: &'static Lexicon,
    parts: Vec<Ast>,
    /// The characters since the last white space or variable, and the white space before them.
    text: String,
    space: String,
    /// For each byte of those characters, where its character is written.
    starts: Vec<usize>,
    /// It is there if indentation makes blocks.
    off_side: Option<OffSide>,
}

/// The off-side rule, for the lines of a pattern.
#[derive(Default)]
struct OffSide {
    /// The indentation of each open block.
    widths: Vec<usize>,
    open_brackets: usize,
}

impl OffSide {
    /// How many blocks are open after `space`, if that starts a line. `before` is the token before it.
    fn blocks(&mut self, before: &str, space: &str) -> Option<u32> {
        match before {
            "(" | "[" | "{" => self.open_brackets += 1,
            ")" | "]" | "}" => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
        let (_, indentation) = space.rsplit_once(['\n', '\r']).filter(|_| self.open_brackets == 0)?;
        if before == ":" {
            self.widths.push(indentation.len());
        }
        self.widths.retain(|&width| width <= indentation.len());
        Some(self.widths.len() as u32)
    }
}

impl CodeLexer {
    fn gap(&mut self, next: &str) -> Gap {
        let before = match self.parts.last().map(|last| &last.kind) {
            Some(AstKind::Token(_, text)) => text.as_str(),
            _ => "",
        };
        let is_after_list =
            matches!(self.parts.last(), Some(Ast { kind: AstKind::Variable(list), .. }) if list.is_list);
        let joined = || self.lexicon.token_length(&format!("{before}{next}"));
        Gap {
            is_needed: !self.space.is_empty() && !before.is_empty() && joined() > before.len(),
            ends_statement: is_after_list || matches!(before, ";" | "}" | ",") || self.space.contains(['\n', '\r']),
            blocks: self.off_side.as_mut().and_then(|rule| rule.blocks(before, &self.space)),
            written: std::mem::take(&mut self.space).into(),
            reach: 0,
        }
    }

    fn push(&mut self, c: char, at: usize) {
        self.text.push(c);
        self.starts.resize(self.text.len(), at);
    }

    /// Turns the characters so far into tokens.
    fn flush(&mut self, end: usize) {
        let text = std::mem::take(&mut self.text);
        let starts = std::mem::take(&mut self.starts);
        let mut rest = text.as_str();
        let start_of = |rest: &str| starts.get(text.len() - rest.len()).copied().unwrap_or(end);
        while !rest.is_empty() {
            let start = start_of(rest);
            let token;
            (token, rest) = rest.split_at(self.lexicon.token_length(rest));
            if token.starts_with([')', ']', '}', '>']) {
                self.absorb_comma();
            }
            let kind = AstKind::Token(self.gap(token), token.into());
            self.parts.push(Ast { span: start..start_of(rest), layout: true, kind });
        }
    }

    /// Makes a comma after a member part of the gap before a closing bracket.
    fn absorb_comma(&mut self) {
        if let [.., member, Ast { kind: AstKind::Token(gap, comma), .. }] = &self.parts[..]
            && comma == ","
            && !matches!(&member.kind, AstKind::Token(_, text) if text.ends_with(['(', '[', '{', ',']))
        {
            self.space = format!("{},{}", gap.written, self.space);
            self.parts.pop();
        }
    }
}

impl Parser<'_> {
    /// Reads up to the `%)` of the `%(` at `opened`, or to the end.
    pub(super) fn code(&mut self, opened: Option<usize>, depth: usize) -> Result<Ast> {
        let start = self.at;
        let dialect = self.dialect.unwrap_or(&ANY);
        let lexicon = &dialect.lexicon;
        let off_side = matches!(dialect.rewriting.structure, Structure::Indented { .. }).then(OffSide::default);
        let mut lexer = CodeLexer {
            lexicon,
            parts: Vec::new(),
            text: String::new(),
            space: String::new(),
            starts: Vec::new(),
            off_side,
        };
        // What is left of the last string.
        let mut quoted = Vec::<Range<usize>>::new();
        loop {
            let at = self.at;
            let rest = self.rest();
            quoted.retain(|part| part.end > at);
            if quoted.is_empty() {
                quoted = lexicon.string_parts(self.source, at).unwrap_or_default();
            }
            let in_quotes = quoted.first().is_some_and(|part| part.contains(&at));
            let is_in_url = self.source[..at].ends_with(':') && rest.starts_with("//");
            let is_escaped = self.source[..at].ends_with('\\');
            let comment = lexicon.comment_length(rest).filter(|_| !(in_quotes || is_in_url || is_escaped));
            match (Percent::at(rest), rest.chars().next()) {
                (Some((Percent::Sign, length)), _) => {
                    lexer.push('%', at);
                    self.at += length;
                }
                (Some((_, length)), _) if in_quotes => {
                    let hint = r"write `%%` for a percent sign; to match any string, put a variable in place of the quotes too";
                    return self.error(Kind::InQuotes, at..at + length, "a variable cannot stand inside quotes", hint);
                }
                (Some((Percent::Close, _)), _) if opened.is_none() => {
                    return self.error(
                        Kind::Unopened,
                        at..at + 2,
                        "this `%)` closes nothing",
                        "write `%%)` for the text",
                    );
                }
                (Some((Percent::Close, _)), _) | (_, None) => break,
                (Some((percent, length)), _) => {
                    lexer.flush(at);
                    self.at += length;
                    let variable = self.variable(percent, lexer.gap(""), at, depth)?;
                    lexer.parts.push(self.ast(at, AstKind::Variable(variable)));
                }
                (None, Some(c)) if is_space(c) || comment.is_some() => {
                    lexer.flush(at);
                    if !lexer.parts.is_empty() {
                        lexer.space.push(if comment.is_some() { ' ' } else { c });
                    }
                    self.at += comment.unwrap_or(c.len_utf8());
                }
                (None, Some(c)) => {
                    lexer.push(c, at);
                    self.at += c.len_utf8();
                }
            }
        }
        lexer.flush(self.at);
        if let Some(at) = opened.filter(|_| !self.eat("%)")) {
            return self.error(
                Kind::Unclosed,
                at..at + 2,
                "this `%(` is never closed",
                "close it with `%)`, or write `%%(` for the text",
            );
        }
        if lexer.parts.is_empty() {
            let hint = r"comments are layout; to find one, use a tree pattern such as `(%\k{comment}.*TODO.*%)`";
            return self.error(Kind::NotOneTree, start..self.at, "there is no code here", hint);
        }
        Ok(self.ast(start, AstKind::Code(lexer.parts)))
    }

    /// What follows `%name`, `%*name` or `%(`.
    fn variable(&mut self, percent: Percent<'_>, gap: Gap, start: usize, depth: usize) -> Result<Variable> {
        let mut variable = Variable { gap, name: None, is_list: false, kinds: Vec::new(), tests: Vec::new() };
        match percent {
            Percent::Variable { name, is_list } => {
                variable.name = (name != "_").then(|| name.into());
                variable.is_list = is_list;
            }
            _ if depth == limits::NESTING => {
                let message = format!("brackets nest more than {} deep", limits::NESTING);
                return self.error(
                    Kind::TooLarge,
                    start..self.at,
                    message,
                    "leave some out: any reading that fits is found",
                );
            }
            _ => variable.tests.push(self.code(Some(start), depth + 1)?),
        }
        let end = self.at;
        if self.rest().starts_with(r"\k{") {
            variable.kinds = self.kinds()?;
        }
        while ["(?=", "(?!", "(?&"].iter().any(|test| self.rest().starts_with(test)) {
            variable.tests.push(self.bracketed(Bracket::Question)?);
        }
        if variable.is_list && self.at > end {
            let hint = "test its members in a guard, or use a variable for one subtree";
            return self.error(Kind::BadGroup, end..self.at, "a list cannot be narrowed", hint);
        }
        Ok(variable)
    }
}
