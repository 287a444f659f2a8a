//! Characters, escapes, classes, `@` and kinds.

use treeregex_runtime::support::{Boundary, is_space};

use super::parser::{Parser, Result, name_length};
use crate::ast::{Ast, AstKind, Label};
use crate::chars::CharSet;
use crate::error::PatternErrorKind as Kind;

impl Parser<'_> {
    pub(super) fn atom(&mut self) -> Result<Ast> {
        let start = self.at;
        let kind = match self.next_char() {
            None => AstKind::Concat(Vec::new()),
            Some('@') => {
                AstKind::AnyTree(self.name()?.map_or(Label::Bare, |name| Label::Named(name.into())), self.kinds()?)
            }
            Some('.') => AstKind::Class(CharSet::all()),
            Some('[') => self.class(start)?,
            Some('\\') => self.escape(start)?,
            Some('^' | '$') => return self.anchor(start),
            Some(c) if self.flags.layout && is_space(c) => {
                self.at = self.source.len() - self.rest().trim_start_matches(is_space).len();
                AstKind::Space
            }
            Some(c) => self.character(c),
        };
        Ok(self.ast(start, kind))
    }

    fn character(&self, c: char) -> AstKind {
        let cases = self.flags.ignore_case.then(|| CharSet::any_case(c));
        cases.filter(|cases| cases.single().is_none()).map_or(AstKind::Char(c), AstKind::Class)
    }

    fn anchor<T>(&self, start: usize) -> Result<T> {
        let anchor = &self.source[start..self.at];
        let hint = if anchor.len() == 1 {
            format!(r"remove it, or write `\{anchor}` for the text")
        } else {
            "remove it".into()
        };
        let message = format!("`{anchor}` is not needed, because a pattern always matches a tree whole");
        self.error(Kind::Unsupported, start..self.at, message, hint)
    }

    /// What follows a backslash.
    fn escape(&mut self, start: usize) -> Result<AstKind> {
        // How many characters of a name or a code point follow, unless they are in braces.
        let digits = match self.next_char() {
            Some('_') => return Ok(AstKind::AnyItem),
            Some(c) if c.is_ascii_punctuation() || c == ' ' => return Ok(AstKind::Char(c)),
            Some('b') => return Ok(AstKind::Assert(self.boundary())),
            Some('B') => return Ok(AstKind::Assert(Boundary::NotWord)),
            Some('A' | 'z') => return self.anchor(start),
            Some('0'..='9') => {
                let hint = "repeat a name instead, as in `(%@x=@x%)` or `(?<w>\\w+) (?<w>\\w+)`";
                return self.error(Kind::Unsupported, start..self.at, "there are no numbered back-references", hint);
            }
            Some('k') => {
                let hint = r"put it directly after `(%`, `(*`, `@` or `@name`, as in `(%\k{call}…%)`";
                return self.error(Kind::BadKind, start..self.at, r"a kind cannot stand here", hint);
            }
            Some('p' | 'P') => 1,
            Some('x') => 2,
            Some('u') => 4,
            Some('U') => 8,
            _ => 0,
        };
        self.at += match self.rest().find('}').filter(|_| digits > 0 && self.rest().starts_with('{')) {
            Some(end) => end + 1,
            None => self.rest().bytes().take(digits).take_while(u8::is_ascii_alphanumeric).count(),
        };
        let set = self.set(start, Kind::BadEscape, "escape", r"write `\\` for a backslash")?;
        Ok(set.single().map_or(AstKind::Class(set), AstKind::Char))
    }

    fn boundary(&mut self) -> Boundary {
        let named = [
            ("{start}", Boundary::Start),
            ("{end}", Boundary::End),
            ("{start-half}", Boundary::StartHalf),
            ("{end-half}", Boundary::EndHalf),
        ];
        named.into_iter().find(|(name, _)| self.eat(name)).map_or(Boundary::Word, |(_, boundary)| boundary)
    }

    /// What follows `[`.
    fn class(&mut self, start: usize) -> Result<AstKind> {
        const AS_TEXT: &str = r"write `\[` for the text";
        if self.rest().starts_with("(%") || self.rest().strip_prefix('@').is_some_and(|rest| name_length(rest) > 0) {
            let message = "this `[` starts a class of characters, but a tree seems to follow";
            let hint = format!(r"{AS_TEXT}, as in `@a\[@i]`; in a class, escape the `@` or `(`");
            return self.error(Kind::MeantAsText, start..self.at, message, hint);
        }
        self.at = start;
        let mut depth = 0;
        loop {
            match self.next_char() {
                Some('[') => {
                    depth += 1;
                    self.eat("^");
                    self.eat("]");
                }
                Some(']') if depth == 1 => {
                    return self.set(start, Kind::BadClass, "class", AS_TEXT).map(AstKind::Class);
                }
                Some(']') => depth -= 1,
                Some('\\') => _ = self.next_char(),
                Some(_) => {}
                None => {
                    let hint = format!("close the class with `]`, or {AS_TEXT}");
                    return self.error(Kind::Unclosed, start..start + 1, "this `[` is never closed", hint);
                }
            }
        }
    }

    /// The characters that the text from `start` stands for.
    fn set(&mut self, start: usize, kind: Kind, what: &str, hint: &str) -> Result<CharSet> {
        let key @ (text, ignore_case) = (&self.source[start..self.at], self.flags.ignore_case);
        if let Some(known) = self.classes.get(&key) {
            return Ok(known.clone());
        }
        // The `regex` crate reads `\<` and `\>` as boundaries, and here they are characters.
        let pieces: Vec<_> = text.split(r"\\").map(|piece| piece.replace(r"\<", "<").replace(r"\>", ">")).collect();
        match CharSet::parse(&pieces.join(r"\\"), ignore_case) {
            Ok(set) => Ok(self.classes.entry(key).or_insert(set).clone()),
            Err(cause) => {
                let hint = format!("a valid {what} is as in the `regex` crate; {hint}");
                self.error(kind, start..self.at, format!("bad {what}: {cause}"), hint)
            }
        }
    }

    fn check_kind(&self, kind: &str, at: usize) -> Result<()> {
        let Some(dialect) = self.dialect.filter(|dialect| dialect.kinds().all(|known| known != kind)) else {
            return Ok(());
        };
        /// Similarities, which run from 0 to 1, are compared in so many steps.
        const SCORE_STEPS: f64 = 1000.0;
        const SHARED_WORD_BONUS: f64 = 0.25;
        let likeness = |known: &&str| {
            let shares_word = known.split('_').any(|word| word == kind) || kind.split('_').any(|word| word == *known);
            (SCORE_STEPS * (strsim::jaro_winkler(kind, known) + f64::from(shares_word) * SHARED_WORD_BONUS)) as u32
        };
        let nearest = dialect.kinds().max_by_key(likeness).expect("every dialect has the kind of unparsed text");
        let message = format!("no tree of {} has the kind `{kind}`", dialect.name());
        let hint = format!("did you mean `{nearest}`? `treeregex parse --outline FILE` shows the kinds in a file");
        self.error(Kind::UnknownKind, at..at + kind.len(), message, hint)
    }

    /// `\k{a|b}`, if it comes next.
    pub(super) fn kinds(&mut self) -> Result<Vec<String>> {
        let start = self.at;
        if !self.eat(r"\k") {
            return Ok(Vec::new());
        }
        let inside = self.rest().strip_prefix('{').and_then(|rest| rest.split_once('}')).map(|(inside, _)| inside);
        self.at += inside.map_or(0, |inside| inside.len() + 2);
        let hint = match inside {
            Some(inside) if inside.split('|').all(treeregex_runtime::Kind::is_valid_name) => {
                let mut at = start + 2;
                let checked = inside.split('|').map(|kind| {
                    at += 1 + kind.len();
                    self.check_kind(kind, at - kind.len()).map(|()| kind.into())
                });
                return checked.collect();
            }
            Some(inside) if inside.ends_with('!') => "leave out the `!`: a kind matches verbatim trees too",
            _ => r"write `\k{name}` or `\k{a|b}`, with names of ASCII letters, digits and `_`",
        };
        self.error(Kind::BadKind, start..self.at, "this is not a list of kinds", hint)
    }
}
