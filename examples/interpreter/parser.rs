//! Source text to a tree. A sum and a `let` both reach as far to the right as they can.

use std::error::Error;

use treeregex::{Builder, Tree};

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

pub fn parse(source: &str) -> Result<Tree, Box<dyn Error>> {
    let (mut tokens, mut tree) = (Tokens { source, rest: source.trim_start() }, Builder::for_source(source));
    // Every tree that is started ends with the source.
    let mut starts = Vec::new();
    loop {
        let start = tree.at(tokens.offset()).mark();
        if tokens.take(|token| token == "let").is_some() {
            tree.text("let ").text(tokens.expect("a name", is_name)?);
            tokens.expect("`=`", |token| token == "=")?;
            tree.text(" = ").text(tokens.expect("a number", is_number)?).text(" in ");
            tokens.expect("`in`", |token| token == "in")?;
            starts.push(start);
            continue;
        }
        let operand = tokens.expect("a name, a number or `let`", |token| is_name(token) || is_number(token))?;
        tree.text(operand);
        if is_name(operand) {
            tree.wrap(start, None);
        } else if starts.is_empty() && tokens.rest.is_empty() {
            starts.push(start);
        }
        if tokens.rest.is_empty() {
            break;
        }
        tree.text(tokens.expect("`+` or the end", |token| token == "+")?);
        starts.push(start);
    }
    starts.into_iter().rev().for_each(|start| _ = tree.wrap(start, None));
    Ok(tree.finish()?)
}
