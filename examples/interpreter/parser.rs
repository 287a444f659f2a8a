//! Source text to a tree. A `let` reaches as far to the right as it can.

use std::error::Error;

use treeregex::{Builder, Tree};

/// The parser and the functions on its trees recurse, so this keeps them within the stack.
/// Each parenthesis and each binding is one level.
pub const MAX_DEPTH: usize = 200;

struct Tokens<'s> {
    source: &'s str,
    /// Starts at the next token.
    rest: &'s str,
}

impl<'s> Tokens<'s> {
    fn offset(&self) -> usize {
        self.source.len() - self.rest.len()
    }

    fn take(&mut self, wanted: impl Fn(&str) -> bool) -> Option<&'s str> {
        let word = self.rest.len() - self.rest.trim_start_matches(char::is_alphanumeric).len();
        let (token, rest) = self.rest.split_at(word.max(self.rest.chars().next()?.len_utf8()));
        wanted(token).then(|| {
            self.rest = rest.trim_start();
            token
        })
    }

    fn expect(&mut self, what: &str, wanted: impl Fn(&str) -> bool) -> Result<&'s str, String> {
        self.take(wanted).ok_or_else(|| self.expected(what))
    }

    fn expected(&self, what: &str) -> String {
        let lines = self.source[..self.offset()].split('\n');
        let (line, before) = lines.enumerate().last().unwrap_or_default();
        format!("{}:{}: expected {what}", line + 1, before.chars().count() + 1)
    }
}

fn is_name(token: &str) -> bool {
    token.bytes().all(|byte| byte.is_ascii_lowercase()) && !matches!(token, "let" | "in")
}

fn is_number(token: &str) -> bool {
    token.bytes().all(|byte| byte.is_ascii_digit())
}

struct Parser<'s> {
    tokens: Tokens<'s>,
    tree: Builder,
}

impl Parser<'_> {
    /// A sum is one tree with all its terms, so a long one is not deep.
    fn sum(&mut self, depth: usize) -> Result<(), String> {
        if depth > MAX_DEPTH {
            return Err(self.tokens.expected(&format!("at most {MAX_DEPTH} levels of nesting")));
        }
        let start = self.tree.at(self.tokens.offset()).mark();
        self.term(depth)?;
        if self.tokens.rest.starts_with('+') {
            while let Some(plus) = self.tokens.take(|token| token == "+") {
                self.tree.text(plus);
                self.term(depth)?;
            }
            self.tree.wrap(start, None);
        }
        Ok(())
    }

    fn term(&mut self, depth: usize) -> Result<(), String> {
        if self.tokens.take(|token| token == "(").is_some() {
            self.sum(depth + 1)?;
            return self.tokens.expect("`+` or `)`", |token| token == ")").map(drop);
        }
        let start = self.tree.at(self.tokens.offset()).mark();
        let starts_term = |token: &str| token == "let" || is_name(token) || is_number(token);
        let first = self.tokens.expect("a name, a number, `(` or `let`", starts_term)?;
        self.tree.text(first);
        if first == "let" {
            self.bindings_and_body(depth + 1)?;
        }
        self.tree.wrap(start, None);
        Ok(())
    }

    fn bindings_and_body(&mut self, depth: usize) -> Result<(), String> {
        self.tree.at(self.tokens.offset()).open(None).text(self.tokens.expect("a name", is_name)?).close();
        self.tree.text(self.tokens.expect("`=`", |token| token == "=")?);
        self.sum(depth)?;
        let separator = self.tokens.expect("`+`, `,` or `in`", |token| matches!(token, "," | "in"))?;
        self.tree.text(separator);
        if separator == "," { self.bindings_and_body(depth + 1) } else { self.sum(depth) }
    }
}

pub fn parse(source: &str) -> Result<Tree, Box<dyn Error>> {
    let tokens = Tokens { source, rest: source.trim_start() };
    let mut parser = Parser { tokens, tree: Builder::for_source(source) };
    parser.sum(0)?;
    if !parser.tokens.rest.is_empty() {
        return Err(parser.tokens.expected("`+` or the end").into());
    }
    Ok(parser.tree.finish()?)
}
