//! The text of a pattern or template of the `sexp` dialect, as nested forms.
//!
//! Its tokens are the reader's. A `%` has a meaning only where a token starts, and what follows it in a variable is read by
//! the caller, since patterns and templates differ there.

use treeregex_runtime::Kind as TreeKind;
use treeregex_sexp::ReadErrorKind;
use treeregex_sexp::lexer::{Bracket, Lexer, Token, is_delimiter};

use crate::error::{PatternError, PatternErrorKind as Kind, Span};
use crate::limits;

type Result<T> = std::result::Result<T, PatternError>;

const SHAPE_START: &str = "%*(";
const SHAPE_END: &str = "%)";

pub(crate) struct Form<V> {
    pub span: Span,
    pub kind: FormKind<V>,
}

pub(crate) enum FormKind<V> {
    /// With the bytes of its text.
    Atom(TreeKind<'static>, Span),
    /// The opener is its first bytes, and the closer its last.
    List {
        opener: Span,
        members: Vec<Form<V>>,
    },
    Quoted {
        mark: Span,
        inner: Box<Form<V>>,
    },
    /// `%x` or `%{…}`.
    One(V),
    /// `%*x` or `%*{…}`.
    Many(V),
    /// `%*(` … `%)`.
    Shape(Vec<Form<V>>),
}

impl<V> Form<V> {
    pub fn is_repeated(&self) -> bool {
        matches!(self.kind, FormKind::Many(_) | FormKind::Shape(_))
    }
}

/// Reads a variable. It gets the bytes of the `%` or `%*`, after which a name or `{` comes, and also gives its end.
pub(crate) type ReadVariable<'r, V> = &'r mut dyn FnMut(Span) -> Result<(V, usize)>;

/// What ends a run of forms.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Text,
    List(Bracket),
    Shape,
}

struct Reader<'s, 'r, V> {
    source: &'s str,
    at: usize,
    lexer: Lexer<'s>,
    /// It bounds the recursion.
    depth: usize,
    open_shapes: usize,
    variable: ReadVariable<'r, V>,
}

pub(crate) fn forms<V>(source: &str, variable: ReadVariable<'_, V>) -> Result<Vec<Form<V>>> {
    Reader { source, at: 0, lexer: Lexer::new(source), depth: 0, open_shapes: 0, variable }.members(End::Text, 0..0)
}

impl<V> Reader<'_, '_, V> {
    fn error<T>(&self, kind: Kind, span: Span, message: impl Into<String>, hint: &str) -> Result<T> {
        Err(PatternError::new(kind, self.source, span, message, hint))
    }

    /// Reads forms, and then the `end` of what starts at `opener`.
    fn members(&mut self, end: End, opener: Span) -> Result<Vec<Form<V>>> {
        let mut members = Vec::new();
        while let Some(form) = self.form(end)? {
            members.push(form);
        }
        let closer = match end {
            End::Text => "",
            End::List(Bracket::Round) => ")",
            End::List(Bracket::Square) => "]",
            End::Shape => SHAPE_END,
        };
        let rest = &self.source[self.at..];
        let opened = &self.source[opener.clone()];
        match end {
            End::Text if !rest.is_empty() => {
                self.error(Kind::Unopened, self.at..self.at + 1, "this bracket closes nothing", "remove it")
            }
            _ if rest.starts_with(closer) => {
                self.at += closer.len();
                Ok(members)
            }
            _ if rest.is_empty() => {
                let hint = format!("close it with `{closer}`");
                self.error(Kind::Unclosed, opener, format!("this `{opened}` is never closed"), &hint)
            }
            _ => {
                let message = format!("this bracket does not close the `{opened}` that is open");
                self.error(Kind::Unopened, self.at..self.at + 1, message, &format!("close that with `{closer}`"))
            }
        }
    }

    /// The next form. There is none before a closing bracket or the end.
    fn form(&mut self, end: End) -> Result<Option<Form<V>>> {
        loop {
            let start = self.at;
            let rest = &self.source[start..];
            if rest.is_empty() || (end == End::Shape && rest.starts_with(SHAPE_END)) {
                return Ok(None);
            }
            if let Some(kind) = self.after_percent()? {
                return Ok(Some(Form { span: start..self.at, kind }));
            }
            let (token, length) = self.lexer.token(start).or_else(|cause| self.unfinished(cause))?;
            if matches!(token, Token::Close(_)) {
                return Ok(None);
            }
            self.at += length;
            let written = start..self.at;
            let kind = match token {
                Token::Space | Token::Comment | Token::Close(_) => continue,
                Token::FormComment => {
                    self.after_mark(end, written)?;
                    continue;
                }
                Token::Quote => {
                    FormKind::Quoted { mark: written.clone(), inner: self.after_mark(end, written)?.into() }
                }
                Token::Open(bracket) => {
                    let members = self.nested(&written, |this| this.members(End::List(bracket), written.clone()))?;
                    FormKind::List { opener: written, members }
                }
                Token::Atom(kind) => {
                    let runs_into_end = end == End::Shape && self.source[..self.at].ends_with('%');
                    self.at -= usize::from(runs_into_end && self.source[self.at..].starts_with(')'));
                    FormKind::Atom(kind, start + usize::from(self.source[start..self.at].starts_with("%%"))..self.at)
                }
            };
            return Ok(Some(Form { span: start..self.at, kind }));
        }
    }

    /// The variable or shape that starts here, if one does.
    fn after_percent(&mut self) -> Result<Option<FormKind<V>>> {
        let start = self.at;
        let rest = &self.source[start..];
        if rest.starts_with(SHAPE_START) {
            self.at += SHAPE_START.len();
            let opener = start..self.at;
            self.open_shapes += 1;
            let members = self.nested(&opener, |this| this.members(End::Shape, opener.clone()))?;
            self.open_shapes -= 1;
            if members.is_empty() {
                return self.error(Kind::EmptyLoop, start..self.at, "this shape is empty", "put a form into it");
            }
            return Ok(Some(FormKind::Shape(members)));
        }
        if rest.starts_with("%(") {
            let hint = "write `(` for a list, or `%*(` for a repeated shape";
            return self.error(Kind::BadGroup, start..start + 2, "`%(` has no meaning in an S-expression", hint);
        }
        let starts_variable = |c: char| c.is_ascii_alphabetic() || matches!(c, '_' | '{');
        let is_sign = |sign: &&str| rest.strip_prefix(sign).is_some_and(|after| after.starts_with(starts_variable));
        let Some(sign) = ["%*", "%"].into_iter().find(is_sign) else { return Ok(None) };
        let variable;
        (variable, self.at) = (self.variable)(start..start + sign.len())?;
        let after = &self.source[self.at..];
        if after.starts_with(|c| !is_delimiter(c)) && !(self.open_shapes > 0 && after.starts_with(SHAPE_END)) {
            let atom_end = self.at + after.find(is_delimiter).unwrap_or(after.len());
            let hint = "a name is ASCII letters, digits and `_`; write `%%` at the start of an atom for a percent sign";
            return self.error(Kind::BadName, start..atom_end, "a variable cannot be part of an atom", hint);
        }
        Ok(Some(if sign == "%" { FormKind::One(variable) } else { FormKind::Many(variable) }))
    }

    fn after_mark(&mut self, end: End, mark: Span) -> Result<Form<V>> {
        let message = format!("one form must follow this `{}`", &self.source[mark.clone()]);
        match self.nested(&mark, |this| this.form(end))? {
            Some(form) if !form.is_repeated() => Ok(form),
            _ => self.error(Kind::NotOneTree, mark, message, "write an atom, a list or a `%name` after it"),
        }
    }

    fn nested<T>(&mut self, opener: &Span, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == limits::NESTING {
            let message = format!("forms nest more than {} deep", limits::NESTING);
            return self.error(Kind::TooLarge, opener.clone(), message, "give a part of it a name of its own");
        }
        self.depth += 1;
        let inside = read(self);
        self.depth -= 1;
        inside
    }

    fn unfinished<T>(&self, cause: ReadErrorKind) -> Result<T> {
        let hint = "this is read as source code is, so end it as there";
        self.error(Kind::Unclosed, self.at..self.at + 1, cause.to_string(), hint)
    }
}
