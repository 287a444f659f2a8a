//! A code pattern of the `sexp` dialect, as the syntax tree of the tree pattern that means the same.

use treeregex_sexp::kind::{CHARACTER, QUOTED_SYMBOL, STRING};

use super::parser::{Bracket, Parser, Result, name_length};
use crate::ast::{Ast, AstKind, Body, Label};
use crate::chars::CharSet;
use crate::error::{PatternErrorKind as Kind, Span};
use crate::form::Repetition;
use crate::sexp::{self, Form, FormKind};

const ANY_NUMBER: Repetition = Repetition { min: 0, max: None, greedy: true };

/// What stands for one form.
struct Variable {
    name: Option<String>,
    test: Ast,
}

impl Parser<'_> {
    pub(super) fn sexp(&mut self) -> Result<Ast> {
        let source = self.source;
        let mut forms = sexp::forms(source, &mut |sign| Ok((self.sexp_variable(sign)?, self.at)))?;
        match &forms[..] {
            [] => {
                let hint = r"comments are layout; to find one, write `%x\k{comment}`";
                self.error(Kind::NotOneTree, 0..source.len(), "there is no form here", hint)
            }
            [only] if !only.is_repeated() => self.form(forms.remove(0), 0),
            _ => Ok(tree(0..source.len(), self.members(forms, 0)?)),
        }
    }

    fn sexp_variable(&mut self, sign: Span) -> Result<Variable> {
        self.at = sign.end;
        let (name, mut test) = if self.eat("{") { self.braced(sign.start)? } else { self.plain_variable(sign.start)? };
        let mut conditions = Vec::new();
        while ["(?=", "(?!", "(?&"].iter().any(|start| self.rest().starts_with(start)) {
            let condition = self.bracketed(Bracket::Question)?;
            conditions.push(match condition.kind {
                AstKind::Ahead { .. } => condition,
                _ => part(condition.span.clone(), AstKind::Ahead { negated: false, inner: condition.into() }),
            });
        }
        if !conditions.is_empty() {
            conditions.push(test);
            test = part(sign.start..self.at, AstKind::Narrowed(conditions));
        }
        Ok(Variable { name, test })
    }

    fn plain_variable(&mut self, start: usize) -> Result<(Option<String>, Ast)> {
        let name = &self.rest()[..name_length(self.rest())];
        self.at += name.len();
        let kinds = self.kinds()?;
        let is_atom = |kind: &String| [STRING, CHARACTER, QUOTED_SYMBOL].iter().any(|atom| atom.name() == Some(kind));
        let span = start..self.at;
        let test = if !kinds.is_empty() && kinds.iter().all(is_atom) {
            quoted_atom(kinds, &span)
        } else {
            AstKind::AnyForm(kinds)
        };
        Ok(((name != "_").then(|| name.into()), part(span, test)))
    }

    /// What follows `%{`: `Language}` or `name: Language}`.
    fn braced(&mut self, start: usize) -> Result<(Option<String>, Ast)> {
        let inside = self.rest().split_once('}').map(|(inside, _)| inside);
        self.at += inside.map_or(0, |inside| inside.len() + 1);
        let named = inside.and_then(|inside| inside.split_once(':')).filter(|(_, path)| !path.starts_with(':'));
        let name = named.map(|(name, _)| name.trim());
        let is_name = |word: &str| !word.is_empty() && name_length(word) == word.len();
        let path = named.map(|(_, path)| path).or(inside).map(str::trim);
        match path.filter(|path| path.split("::").chain(name).all(is_name)) {
            Some(path) => Ok((
                name.filter(|name| *name != "_").map(String::from),
                part(start..self.at, AstKind::Reference(path.into())),
            )),
            None => {
                let hint = "write `%{Expr}`, or `%{name: Expr}` to capture the form";
                self.error(Kind::BadName, start..self.at, "this `{` needs a language, and then `}`", hint)
            }
        }
    }

    /// Each is followed by layout. `repetitions` counts those around them.
    fn members(&self, forms: Vec<Form<Variable>>, repetitions: usize) -> Result<Vec<Ast>> {
        let mut parts = Vec::new();
        for form in forms {
            let span = form.span.clone();
            let round = match form.kind {
                FormKind::Shape(members) => self.members(members, repetitions + 1)?,
                FormKind::Many(_) => vec![self.form(form, repetitions + 1)?, layout()],
                _ => {
                    parts.extend([self.form(form, repetitions)?, layout()]);
                    continue;
                }
            };
            let round = part(span.clone(), AstKind::Concat(round));
            if round.parts().iter().all(|part| matches!(part.kind, AstKind::Repeat(..))) {
                let hint = "leave the outer repetition out, or put its forms into a list";
                return self.error(Kind::EmptyLoop, span, "this shape can match nothing, so it cannot repeat", hint);
            }
            parts.push(part(span, AstKind::Repeat(ANY_NUMBER, round.into())));
        }
        Ok(parts)
    }

    /// The test of one tree.
    fn form(&self, Form { span, kind }: Form<Variable>, repetitions: usize) -> Result<Ast> {
        Ok(match kind {
            FormKind::Atom(_, text) => {
                let items = part(span.clone(), AstKind::Concat(self.literal(text))).into();
                part(span, AstKind::Tree(Body { kinds: Vec::new(), items, layout: (false, false) }))
            }
            FormKind::List { opener, members } => {
                let brackets = |round, square, end: usize| {
                    part(end - 1..end, AstKind::Class(CharSet::new([(round, round), (square, square)])))
                };
                let mut items = self.literal(opener.start..opener.end - 1);
                items.extend([brackets('(', '[', opener.end), layout()]);
                items.extend(self.members(members, repetitions)?);
                items.push(brackets(')', ']', span.end));
                tree(span, items)
            }
            FormKind::Quoted { mark, inner } => {
                let mut items = self.literal(mark);
                items.extend([layout(), self.form(*inner, repetitions)?]);
                tree(span, items)
            }
            FormKind::One(Variable { name: None, test }) | FormKind::Many(Variable { name: None, test }) => test,
            FormKind::One(Variable { name: Some(name), test })
            | FormKind::Many(Variable { name: Some(name), test }) => {
                if repetitions > 1 {
                    let message = format!("`{name}` is inside two repetitions, and would be a list of lists");
                    let hint = "capture each list that holds it, and match those again";
                    return self.error(Kind::BadRepetition, span, message, hint);
                }
                part(span, AstKind::Group(Label::Named(name), test.into()))
            }
            FormKind::Shape(_) => unreachable!("a shape stands only among members"),
        })
    }

    fn literal(&self, text: Span) -> Vec<Ast> {
        let chars = self.source[text.clone()].char_indices().map(|(offset, c)| (text.start + offset, c));
        chars.map(|(at, c)| part(at..at + c.len_utf8(), AstKind::Char(c))).collect()
    }
}

/// A part that brings no layout along, since all that is spelled out.
fn part(span: Span, kind: AstKind) -> Ast {
    Ast { span, layout: false, kind }
}

/// A leaf with a character that quotes, as the reader makes them. So no analysis takes it for a list or a keyword.
fn quoted_atom(kinds: Vec<String>, span: &Span) -> AstKind {
    let class = |text| part(span.clone(), AstKind::Class(CharSet::parse(text, false).expect("it is a class")));
    let run = |text| part(span.clone(), AstKind::Repeat(ANY_NUMBER, class(text).into()));
    let items = vec![run(r#"[^"\\|{]"#), class(r#"["\\|{]"#), run("(?s).")];
    AstKind::Tree(Body { kinds, items: part(span.clone(), AstKind::Concat(items)).into(), layout: (false, false) })
}

fn layout() -> Ast {
    part(0..0, AstKind::Layout)
}

/// The reader keeps the layout around a form that it reads alone just inside its tree.
fn tree(span: Span, items: Vec<Ast>) -> Ast {
    let items = part(span.clone(), AstKind::Concat(items)).into();
    part(span, AstKind::Tree(Body { kinds: Vec::new(), items, layout: (true, true) }))
}
