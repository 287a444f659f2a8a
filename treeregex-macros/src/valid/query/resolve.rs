//! What each name in a query means, and the type of each variable.

use std::collections::HashMap;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use syn::{Attribute, Ident, LitStr, Path, Visibility};
use treeregex_runtime::support::Slot;
use treeregex_syntax::{CheckedRegex, Count, Mode, Notation, Pattern, suggest};

use super::{Argument, Axis, Call, Goal, Meaning, Number, Query, TREE, Type, Use, signature, span_of};
use crate::errors::{Errors, error, in_literal};
use crate::input::{self, Head, Parameter, Term, Written};
use crate::names::{identifier, plain};
use crate::valid::fields::Unnamed;
use crate::valid::inherit::Inherited;
use crate::valid::matcher::{self, Matcher};
use crate::warning::{Lint, Warning};

/// Each built-in query, as it is called.
const BUILT_IN: &[&str] = &[
    "child(query)` or `child(index, query)",
    "descendant(query)",
    "parent(query)",
    "ancestor(query)",
    "next(query)",
    "previous(query)",
    "with(variable, query)",
    "is(variable)",
    "kind(name, …)",
    "children(count)",
    "text(\"regex\")",
    "once(query)",
    "count(count, query)",
    "collect(list, variable, query)",
];

struct Resolver<'r> {
    known: &'r [(Ident, Vec<Parameter>)],
    attrs: &'r [Attribute],
    mode: Mode,
    /// The parameters of the query, and of each closure around the current term.
    scopes: Vec<Vec<Parameter>>,
    variables: Vec<(Ident, Type)>,
    matchers: Vec<Matcher>,
    /// The names in guards that were no variables at that point.
    early: Vec<Ident>,
    errors: &'r mut Errors,
}

/// The query, and whether all its names made sense.
pub fn query(
    declared: input::Query,
    mode: Mode,
    known: &[(Ident, Vec<Parameter>)],
    errors: &mut Errors,
) -> (Query, bool) {
    let input::Query { head, parameters, results, body } = declared;
    let (scopes, before) = (vec![parameters.clone()], errors.count());
    let mut resolver = Resolver {
        known,
        attrs: &head.attrs,
        mode,
        scopes,
        variables: Vec::new(),
        matchers: Vec::new(),
        early: Vec::new(),
        errors,
    };
    let goal = resolver.goal(body);
    let Resolver { mut variables, matchers, early, errors, .. } = resolver;
    for name in early.iter().filter(|name| variables.iter().any(|(own, _)| own == *name)) {
        errors.add(name, format!("`{name}` is not bound yet"), "put this guard after what binds it");
    }
    let is_sound = errors.count() == before;
    let results = results.into_iter().map(|input::Outcome { attrs, name, is_optional }| {
        let index = variables.iter().position(|(own, _)| plain(own) == plain(&name)).unwrap_or_else(|| {
            let names: Vec<_> = variables.iter().map(|(own, _)| plain(own)).collect();
            if is_sound {
                errors.add(
                    &name,
                    format!("the query has no variable `{name}`"),
                    suggest(&plain(&name), names.iter().map(String::as_str), "variables"),
                );
            }
            variables.push((name.clone(), TREE));
            variables.len() - 1
        });
        (attrs, name, index, is_optional)
    });
    let (results, has_layout, is_sound) = (results.collect(), mode != Mode::Exact, errors.count() == before);
    let goal = if is_sound { goal } else { Goal::fails() };
    (
        Query {
            head,
            parameters,
            results,
            variables,
            goal,
            matchers,
            has_layout,
            runs_in_order: true,
            relies_on_order: false,
        },
        is_sound,
    )
}

fn identifiers(tokens: TokenStream) -> Vec<Ident> {
    let (mut found, mut is_member) = (Vec::new(), false);
    for token in tokens {
        match &token {
            TokenTree::Ident(name) if !is_member => found.push(name.clone()),
            TokenTree::Group(group) => found.extend(identifiers(group.stream())),
            _ => {}
        }
        is_member = !is_member && matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '.');
    }
    found
}

impl Resolver<'_> {
    fn goal(&mut self, term: Term) -> Goal {
        let result = self.try_goal(term);
        self.errors.keep(result).unwrap_or_else(Goal::fails)
    }

    fn boxed(&mut self, term: Term) -> Box<Goal> {
        Box::new(self.goal(term))
    }

    fn try_goal(&mut self, term: Term) -> syn::Result<Goal> {
        Ok(match term {
            Term::Anything => Goal::holds(),
            Term::And(terms) => Goal::All(terms.into_iter().map(|term| self.goal(term)).collect()),
            Term::Or(terms) => Goal::Any(terms.into_iter().map(|term| self.goal(term)).collect()),
            Term::Not(term) => Goal::If(Box::new([self.goal(*term), Goal::fails(), Goal::holds()])),
            Term::If(terms) => Goal::If(Box::new(terms.map(|term| self.goal(term)))),
            Term::Pattern(written) => self.pattern(written)?,
            Term::Guard(block) => {
                let mut used = Vec::<(Use, Type)>::new();
                for name in identifiers(block.to_token_stream()) {
                    let variable = self.variables.iter().find(|(own, _)| plain(own) == plain(&name)).map(|(_, ty)| *ty);
                    let ty = self.parameter(&name).map_or(variable, |(_, takes)| takes.is_none().then_some(TREE));
                    self.early.extend(ty.is_none().then(|| name.clone()));
                    if let Some(ty) = ty.filter(|_| used.iter().all(|(own, _)| own.name != name)) {
                        used.push((self.variable(&name, ty)?, ty));
                    }
                }
                Goal::Guard(block, used)
            }
            Term::Name(path) => match path.get_ident().filter(|name| !plain(name).starts_with(char::is_uppercase)) {
                Some(name) if self.parameter(name).is_some_and(|(_, takes)| takes.is_some()) => {
                    self.call(path, Vec::new())?
                }
                Some(name) if self.parameter(name).is_none() && self.known.iter().any(|(own, _)| own == name) => {
                    self.call(path, Vec::new())?
                }
                Some(name) => Goal::Bind(self.variable(name, TREE)?),
                None if self.known.iter().any(|(own, _)| path.is_ident(own)) => self.call(path, Vec::new())?,
                None => Goal::Matcher(path),
            },
            Term::Call(path, arguments) => self.call(path, arguments)?,
            Term::Number(number) => {
                return Err(error(number, "a number is no query", "it can be the index in `child`, or a count"));
            }
            Term::Closure(bar, ..) => {
                return Err(error(bar, "a closure is no query", "pass it for a parameter that has parameters"));
            }
        })
    }

    fn parameter(&self, name: &Ident) -> Option<(Use, Option<Vec<Parameter>>)> {
        self.scopes.iter().rev().zip(0..).find_map(|(scope, up)| {
            let index = scope.iter().position(|own| own.name == *name)?;
            let meaning =
                if up as usize + 1 == self.scopes.len() { Meaning::Parameter(index) } else { Meaning::Local(index) };
            Some((Use { name: name.clone(), meaning, up }, scope[index].takes.clone()))
        })
    }

    /// A variable of type `ty`, or a parameter that is a tree.
    fn variable(&mut self, name: &Ident, ty: Type) -> syn::Result<Use> {
        let index = match self.parameter(name) {
            Some((found, None)) if ty == TREE => return Ok(found),
            Some(_) => {
                return Err(error(
                    name,
                    format!("`{name}` is a parameter, and cannot be used as this variable"),
                    format!("for a tree, declare it as `{name}: Node`"),
                ));
            }
            None => {
                self.variables.iter().position(|(own, _)| plain(own) == plain(name)).unwrap_or(self.variables.len())
            }
        };
        self.variables.extend((index == self.variables.len()).then(|| (name.clone(), ty)));
        if self.variables[index].1 != ty {
            return Err(error(
                name,
                format!("`{name}` has another type here than where it is first used"),
                "give each its own name",
            ));
        }
        Ok(Use { name: name.clone(), meaning: Meaning::Variable(index), up: self.scopes.len() as u32 - 1 })
    }

    fn named(&mut self, term: Term, ty: Type, callee: &Path) -> syn::Result<Use> {
        let name = if let Term::Name(path) = &term { path.get_ident() } else { None };
        self.variable(
            name.ok_or_else(|| error(callee, "this needs a variable", "bind one first, as in `child(x) && …`"))?,
            ty,
        )
    }

    fn number(&mut self, term: Term, callee: &Path) -> syn::Result<Number> {
        match term {
            Term::Number(number) => number.base10_parse().map(Number::Is),
            other => self.named(other, Type::Number, callee).map(Number::Variable),
        }
    }

    fn pattern(&mut self, pattern: Written) -> syn::Result<Goal> {
        let (title, span) = (pattern.literal.value(), pattern.literal.span());
        let variant = input::Variant { attrs: Vec::new(), name: None, fields: input::Fields::Unlisted, pattern };
        let variant = matcher::variant(
            Inherited { variant, mode: self.mode, renamed: HashMap::new() },
            Unnamed::Kept,
            self.errors,
        );
        let mut names = Vec::new();
        for (slot, capture) in (0..).map(Slot).zip(&variant.pattern.captures) {
            let Some(name) = &capture.name else { continue };
            if capture.count == Count::List {
                return Err(error(
                    &variant.literal,
                    format!("`{name}` is a list, which no variable can hold"),
                    "capture the run as one slice, or use `child` and `collect`",
                ));
            }
            names.push((
                slot,
                self.variable(&identifier(name, span), Type::Capture(capture.holds))?,
                capture.count == Count::One,
            ));
        }
        let head = Head {
            attrs: Vec::new(),
            vis: Visibility::Inherited,
            name: format_ident!("__Pattern{}", self.matchers.len()),
        };
        self.matchers.push(Matcher { head, title, is_enum: false, variants: vec![variant] });
        Ok(Goal::Pattern(self.matchers.len() - 1, names))
    }

    fn text(&mut self, literal: &LitStr) -> syn::Result<Goal> {
        match CheckedRegex::parse(&literal.value()).map_err(in_literal(literal))? {
            CheckedRegex::Unchanged => Ok(Goal::Text(literal.value())),
            CheckedRegex::Ascii { source, cause } => {
                let message =
                    format!(r"this regex gets ASCII classes, because `regex` cannot take it as it is: {cause}");
                let hint = format!("to say so, write `{source}`");
                self.errors.warn(Warning::new(Lint::ASCII_REGEX, literal.span(), message, hint), self.attrs);
                Ok(Goal::Text(source))
            }
        }
    }

    fn call(&mut self, path: Path, terms: Vec<Term>) -> syn::Result<Goal> {
        let name = path.get_ident().map(plain).unwrap_or_default();
        if let Some((callee, Some(parameters))) = path.get_ident().and_then(|name| self.parameter(name)) {
            return Ok(Goal::Apply(callee, self.arguments(&path, Some(&parameters), terms)?));
        }
        let known = self.known.iter().position(|(own, _)| path.is_ident(own));
        match BUILT_IN.iter().find(|usage| usage.split('(').next() == Some(&name)).filter(|_| known.is_none()) {
            Some(usage) => self
                .built_in(&name, &path, terms)?
                .ok_or_else(|| error(&path, format!("`{name}` has the wrong arguments"), format!("write `{usage}`"))),
            None => {
                let arguments = self.arguments(&path, known.map(|index| &self.known[index].1[..]), terms)?;
                Ok(Goal::Call(Call { path, known, arguments }))
            }
        }
    }

    fn arguments(
        &mut self,
        callee: &Path,
        parameters: Option<&[Parameter]>,
        terms: Vec<Term>,
    ) -> syn::Result<Vec<Argument>> {
        if let Some(parameters) = parameters.filter(|parameters| parameters.len() != terms.len()) {
            let (name, names) = (
                callee.to_token_stream(),
                parameters.iter().map(|own| plain(&own.name)).collect::<Vec<_>>().join(", "),
            );
            return Err(error(
                callee,
                format!("`{name}` is given {} arguments, but takes {}", terms.len(), parameters.len()),
                format!("write `{name}({names})`"),
            ));
        }
        let mut arguments = Vec::new();
        for (index, term) in terms.into_iter().enumerate() {
            let (goal, given) = self.argument(term);
            let wanted = parameters.map(|parameters| signature(&parameters[index..=index]));
            if let Some(wanted) = wanted
                .as_ref()
                .filter(|wanted| **wanted != given && !(given == "v" && matches!(wanted.as_str(), "n" | "q")))
            {
                let what = match wanted.as_str() {
                    "n" => "a variable that holds a tree",
                    "q" => "a query without parameters",
                    _ => "a closure with the parameters that are declared for it, as in `|x: Node| …`",
                };
                return Err(error(
                    callee,
                    format!("argument {} does not fit", index + 1),
                    format!("it must be {what}"),
                ));
            }
            arguments.push(Argument {
                goal,
                may_be_tree: wanted.map_or(given == "v", |wanted| wanted == "n"),
                signature: given,
            });
        }
        Ok(arguments)
    }

    fn argument(&mut self, term: Term) -> (Goal, String) {
        let parameter =
            if let Term::Name(path) = &term { path.get_ident().and_then(|name| self.parameter(name)) } else { None };
        match (term, parameter) {
            (_, Some((passed_on, takes))) => {
                let own = takes.map_or("v".into(), |takes| {
                    signature(&[Parameter { name: passed_on.name.clone(), takes: Some(takes) }])
                });
                (Goal::Apply(passed_on, Vec::new()), own)
            }
            (Term::Closure(_, parameters, body), _) => {
                let own = format!("({})", signature(&parameters));
                self.scopes.push(parameters);
                let goal = self.goal(*body);
                self.scopes.pop();
                // A lone parameter would be taken for one that is passed on.
                (Goal::All(vec![goal]), own)
            }
            (term, None) => {
                let goal = self.goal(term);
                let own = if let Goal::Bind(_) = goal { "v" } else { "q" };
                (goal, own.into())
            }
        }
    }

    /// `None` if the arguments do not fit.
    fn built_in(&mut self, name: &str, path: &Path, terms: Vec<Term>) -> syn::Result<Option<Goal>> {
        if name == "kind" {
            let kinds =
                terms.iter().map(|term| if let Term::Name(path) = term { path.get_ident().map(plain) } else { None });
            let Some(kinds) = kinds.collect::<Option<Vec<_>>>().filter(|kinds| !kinds.is_empty()) else {
                return Ok(None);
            };
            let checked =
                Pattern::parse(&format!(r"@\k{{{}}}", kinds.join("|")), Notation::Tree, self.mode, &HashMap::new());
            return checked.map(|_| Some(Goal::Kind(kinds))).map_err(|fault| syn::Error::new(span_of(path), fault));
        }
        let axes = [Axis::Child, Axis::Descendant, Axis::Parent, Axis::Ancestor, Axis::Next, Axis::Previous];
        let axis = axes.into_iter().find(|axis| format!("{axis:?}").eq_ignore_ascii_case(name));
        let mut terms = terms.into_iter();
        Ok(Some(match (name, axis, [(); 4].map(|()| terms.next())) {
            (_, Some(axis), [Some(inner), None, ..]) => Goal::Move(axis, None, self.boxed(inner)),
            ("child", _, [Some(index), Some(inner), None, _]) => {
                Goal::Move(Axis::Child, Some(self.number(index, path)?), self.boxed(inner))
            }
            ("with", _, [Some(tree), Some(inner), None, _]) => {
                Goal::With(self.named(tree, TREE, path)?, self.boxed(inner))
            }
            ("is", _, [Some(tree), None, ..]) => Goal::Is(self.named(tree, TREE, path)?),
            ("children", _, [Some(count), None, ..]) => Goal::Children(self.number(count, path)?),
            ("once", _, [Some(inner), None, ..]) => {
                Goal::If(Box::new([self.goal(inner), Goal::holds(), Goal::fails()]))
            }
            ("count", _, [Some(count), Some(inner), None, _]) => {
                Goal::Count(self.number(count, path)?, self.boxed(inner))
            }
            ("collect", _, [Some(list), Some(member), Some(inner), None]) => {
                Goal::Collect(self.named(list, Type::Trees, path)?, self.named(member, TREE, path)?, self.boxed(inner))
            }
            ("text", _, [Some(Term::Pattern(Written { notation: Notation::Tree, literal })), None, ..]) => {
                self.text(&literal)?
            }
            _ => return Ok(None),
        }))
    }
}
