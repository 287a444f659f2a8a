//! Everything that starts with `(`.

use super::parser::{Bracket, Open, Parser, Result, name_length};
use crate::ast::{Ast, AstKind, Body, Label};
use crate::error::PatternErrorKind as Kind;
use crate::limits;

impl Parser<'_> {
    /// The bracket that opens here.
    ///
    /// In a run of `(`, the last goes with a following `%`, `*` or `?`. The others pair up as groups,
    /// and an odd first one is text.
    pub(super) fn opener(&self) -> Option<Bracket> {
        let after = self.rest().trim_start_matches('(');
        let last = match after.bytes().next() {
            Some(b'%') => Some(Bracket::Tree),
            Some(b'*') => Some(Bracket::Context),
            Some(b'?') => Some(Bracket::Question),
            _ => None,
        };
        match (self.rest().len() - after.len()).checked_sub(usize::from(last.is_some()))? {
            0 => last,
            plain if plain % 2 == 1 => Some(Bracket::Text),
            _ => Some(Bracket::Group),
        }
    }

    pub(super) fn at_closer(&self) -> bool {
        self.open.last().is_some_and(|open| self.rest().starts_with(open.bracket.ends().1))
    }

    fn enter(&mut self, bracket: Bracket) -> Result<()> {
        self.open.push(Open { bracket, at: self.at });
        if self.open.len() > limits::NESTING {
            let message = format!("brackets nest more than {} deep", limits::NESTING);
            let hint = "name a part of the pattern, and refer to it by `(?&Name)`";
            return self.error(Kind::TooLarge, self.at..self.at + 1, message, hint);
        }
        self.at += bracket.ends().0.len();
        Ok(())
    }

    fn leave(&mut self) -> Result<()> {
        let Open { bracket, at } = self.open.pop().expect("a bracket is entered before it is left");
        let (opener, closer) = bracket.ends();
        if self.eat(closer) {
            return Ok(());
        }
        let hint = format!(r"close it with `{closer}`, or write `\(` for a lone parenthesis");
        // A text `(` takes the `)` of whatever closer comes next, so it is the likelier fault.
        let stolen = self.source[at..].match_indices(closer).next().filter(|_| closer.len() == 2);
        let hint = match stolen {
            Some(_) => format!(r"a `(` inside it took the `)` of `{closer}`; close that one, or write it `\(`"),
            None => hint,
        };
        self.error(Kind::Unclosed, at..at + opener.len(), format!("this `{opener}` is never closed"), hint)
    }

    pub(super) fn unopened<T>(&self) -> Result<T> {
        let (message, hint) = match self.open.last().map(|open| open.bracket.ends()) {
            Some((opener, closer)) => (
                format!("this `)` does not close the `{opener}` that is open"),
                format!(r"close that with `{closer}`, or write `\)` for a lone parenthesis"),
            ),
            None => ("this `)` closes nothing".into(), r"remove it, or write `\)` for a lone parenthesis".into()),
        };
        self.error(Kind::Unopened, self.at..self.at + 1, message, hint)
    }

    /// Text parentheses are characters that must be balanced, so their parts join the sequence around them.
    pub(super) fn text_parentheses(&mut self, parts: &mut Vec<Ast>) -> Result<()> {
        self.enter(Bracket::Text)?;
        parts.push(self.ast(self.at - 1, AstKind::Char('(')));
        self.sequence(parts)?;
        if self.rest().starts_with('|') {
            let hint =
                r"write `(?:a|b)` for alternatives, `((?:a|b))` for them in parentheses, or `\|` for the character";
            let message = "`|` stands directly inside `(` and `)`, which are text and not a group";
            return self.error(Kind::MeantAsGroup, self.at..self.at + 1, message, hint);
        }
        self.leave()?;
        parts.push(self.ast(self.at - 1, AstKind::Char(')')));
        self.refuse_repeated_parentheses()
    }

    pub(super) fn bracketed(&mut self, bracket: Bracket) -> Result<Ast> {
        let start = self.at;
        let outer = self.flags;
        self.enter(bracket)?;
        let kind = match bracket {
            Bracket::Tree => AstKind::Tree(self.body()?),
            Bracket::Context => AstKind::Context(Label::Bare, self.body()?),
            Bracket::Question => self.question(start)?,
            Bracket::Group | Bracket::Text => group(Label::Numbered, self.alternatives()?),
        };
        self.leave()?;
        self.flags = outer;
        Ok(self.ast(start, kind))
    }

    fn body(&mut self) -> Result<Body> {
        let kinds = self.kinds()?;
        self.directives()?;
        let at_start = self.flags.layout;
        let items = Box::new(self.alternatives()?);
        Ok(Body { kinds, items, layout: (at_start, self.flags.layout) })
    }

    /// What follows `(?`.
    fn question(&mut self, start: usize) -> Result<AstKind> {
        if self.eat("=") || self.eat("!") {
            let negated = self.source[..self.at].ends_with('!');
            return Ok(AstKind::Ahead { negated, inner: Box::new(self.alternatives()?) });
        }
        if self.eat("&") {
            let from = self.at;
            while self.name()?.is_some() && self.eat("::") {}
            let path = &self.source[from..self.at];
            if path.is_empty() || path.ends_with(':') || !self.at_closer() {
                let hint = "write the name of a matcher, as in `(?&Expr)` or `(?&ast::Expr)`";
                return self.error(Kind::BadName, start..self.at, "`(?&` needs a name, and then `)`", hint);
            }
            return Ok(AstKind::Reference(path.into()));
        }
        let is_look_behind = self.rest().starts_with("<=") || self.rest().starts_with("<!");
        if !is_look_behind && (self.eat("<") || self.eat("P<")) {
            let opener = &self.source[start..self.at];
            let Some(name) = self.name()?.filter(|_| self.eat(">")) else {
                let hint = "a name is ASCII letters, digits and `_`, and starts with no digit: `(?<name>…)`";
                return self.error(
                    Kind::BadName,
                    start..self.at,
                    format!("`{opener}` needs a name, and then `>`"),
                    hint,
                );
            };
            return Ok(group(Label::Named(name.into()), self.alternatives()?));
        }
        self.set_flags();
        if !self.eat(":") {
            self.next_char();
            let message = format!("`{}` has no meaning", &self.source[start..self.at]);
            let hint = r"there are `(?:…)`, `(?<name>…)`, `(?=…)`, `(?!…)`, `(?&Name)`, `(?#…)`, `(?i)` and `(?L)`; as text, write `(\?`";
            return self.error(Kind::BadGroup, start..self.at, message, hint);
        }
        Ok(AstKind::Concat(vec![self.alternatives()?]))
    }

    /// Passes comments, and flags that stand on their own.
    pub(super) fn directives(&mut self) -> Result<()> {
        loop {
            let start = self.at;
            let before = self.flags;
            if self.rest().starts_with("(?#") {
                self.comment()?;
                if &self.source[start..self.at] == "(?#break)" {
                    self.last_break = Some(start..self.at);
                }
            } else if !(self.eat("(?") && self.set_flags() && self.eat(")")) {
                self.at = start;
                self.flags = before;
                return Ok(());
            }
        }
    }

    fn comment(&mut self) -> Result<()> {
        let start = self.at;
        let mut depth = 0;
        while let Some(c) = self.next_char() {
            match c {
                '\\' => _ = self.next_char(),
                '(' => depth += 1,
                ')' if depth == 1 => return Ok(()),
                ')' => depth -= 1,
                _ => {}
            }
        }
        self.error(Kind::Unclosed, start..start + "(?#".len(), "this `(?#` is never closed", "end the comment with `)`")
    }

    /// Reads `i`, `L`, `-i`, `i-L` and so on, and tells whether there was any.
    fn set_flags(&mut self) -> bool {
        let start = self.at;
        let mut on = true;
        loop {
            if on && (self.rest().starts_with("-i") || self.rest().starts_with("-L")) {
                on = !self.eat("-");
            } else if self.eat("i") {
                self.flags.ignore_case = on;
            } else if self.eat("L") {
                self.flags.layout = on;
            } else {
                return self.at > start;
            }
        }
    }

    /// Whether a tree comes next, white space aside.
    pub(super) fn tree_follows(&self) -> bool {
        ["@", "(%", "(*", "(?&"].iter().any(|start| self.rest().trim_start().starts_with(start))
    }
}

impl<'s> Parser<'s> {
    pub(super) fn name(&mut self) -> Result<Option<&'s str>> {
        let start = self.at;
        let name = &self.rest()[..name_length(self.rest())];
        self.at += name.len();
        if name == "_" {
            return self.error(
                Kind::BadName,
                start..self.at,
                "`_` is not a name",
                "write `@` alone for a tree with no name",
            );
        }
        if let Some(c) = self.rest().chars().next().filter(|c| !c.is_ascii() && c.is_alphanumeric()) {
            let hint = format!("a name is ASCII letters, digits and `_`; if `{c}` is text, write `(?:{c})`");
            return self.error(Kind::BadName, start..self.at + c.len_utf8(), format!("a name cannot hold `{c}`"), hint);
        }
        Ok(Some(name).filter(|name| !name.is_empty()))
    }
}

/// A group around one bare `@` or context is that capture.
fn group(label: Label, inner: Ast) -> AstKind {
    let kind = match inner.kind {
        AstKind::AnyTree(Label::Bare, kinds) => AstKind::AnyTree(label, kinds),
        AstKind::Context(Label::Bare, body) => AstKind::Context(label, body),
        _ => return AstKind::Group(label, Box::new(inner)),
    };
    AstKind::Concat(vec![Ast { kind, ..inner }])
}
