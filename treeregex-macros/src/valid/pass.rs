//! Passes, rules and templates.

use std::collections::HashMap;

use proc_macro2::Span;
use quote::{ToTokens, format_ident};
use syn::spanned::Spanned;
use syn::{Expr, Ident, Pat, Path, Visibility, parse_quote};
use treeregex_syntax::template::{self, Reference, Target};
use treeregex_syntax::{Mode, Notation, PatternErrorKind};

use super::fields::Unnamed;
use super::inherit::{self, Inherited, is_language};
use super::proof::{self, is_prove};
use super::{Errors, Matcher, error, identifier, in_literal, lint, matcher, plain, reach};
use crate::input::{self, Head, Phase, Written};

pub struct Pass {
    /// With its rules taken out.
    pub declared: input::Pass,
    pub rules: Vec<Rule>,
    /// Whether every tree of its input language ends in its output language.
    pub is_proven: bool,
}

pub struct Rule {
    /// What errors and counts call it.
    pub title: String,
    /// Where its pattern or matcher stands.
    pub span: Span,
    pub phase: Phase,
    pub whole: Option<Ident>,
    pub test: Test,
    /// The query that its `where` became.
    pub condition: Option<Ident>,
    pub guard: Option<Expr>,
    pub skip: bool,
    pub action: Action,
}

pub enum Test {
    /// A pattern in the rule, as a matcher that only the rule sees.
    Inline(Matcher),
    /// A Rust pattern over the captures of a matcher, which is inferred from it.
    Declared(Pat),
    /// A struct or enum, none of whose captures are bound.
    Named(Path),
}

pub enum Action {
    Nothing,
    Template(Template),
    Rust(Expr),
}

/// A template, with the variable behind each reference.
pub struct Template {
    pub form: template::Template,
    pub variables: Vec<Ident>,
}

struct Scope<'c> {
    mode: Mode,
    state: Vec<Ident>,
    matchers: &'c [Matcher],
}

/// The template of `tree!`, whose names are variables in scope.
pub fn free_template(Written { notation, literal }: &Written) -> syn::Result<Template> {
    let form = template::Template::parse(&literal.value(), *notation).map_err(in_literal(literal))?;
    let variable = |reference: &Reference| match &reference.target {
        Target::Name(name) => Ok(identifier(name, literal.span())),
        number => {
            let message = format!("`{number}` means nothing here, because `tree!` has no pattern");
            Err(form.error(
                PatternErrorKind::UnknownName,
                reference,
                message,
                r"name a variable, or write `\$` for a dollar sign",
            ))
        }
    };
    let variables = form.references().map(variable).collect::<Result<_, _>>().map_err(in_literal(literal))?;
    Ok(Template { form, variables })
}

/// The rule of `replace_all!`.
pub fn lone_rule(declared: input::Rule, errors: &mut Errors) -> Option<Rule> {
    if !matches!(declared.action, input::Action::Template(_)) || declared.skip {
        let message =
            "`replace_all!` takes a template in a string\nhelp: for a closure, call `replace_all` on a matcher";
        return errors.keep(Err(syn::Error::new(Span::call_site(), message)));
    }
    if declared.condition.is_some() {
        let message = "`replace_all!` takes no query\nhelp: declare a pass with this rule";
        return errors.keep(Err(syn::Error::new(Span::call_site(), message)));
    }
    let rule = rule(declared, 0, &Scope { mode: Mode::Exact, state: Vec::new(), matchers: &[] }, errors)?;
    lint::rule_pattern(&rule, &[], errors);
    Some(rule)
}

/// The `where` of each rule is added to `queries`.
pub(super) fn pass(
    mut declared: input::Pass,
    matchers: &[Matcher],
    queries: &mut Vec<(input::Query, Mode)>,
    errors: &mut Errors,
) -> Pass {
    let mode = inherit::mode(&declared.head.attrs, errors).unwrap_or_default();
    let wants_proof = declared.head.attrs.iter().any(is_prove);
    declared.head.attrs.retain(|attr| !is_language(attr) && !is_prove(attr));
    let scope = Scope { mode, state: declared.state.iter().filter_map(|field| field.name.clone()).collect(), matchers };
    let rules = std::mem::take(&mut declared.rules).into_iter().enumerate();
    let rules = rules.filter_map(|(index, mut own)| {
        let body = own.condition.take().map(|body| {
            (format_ident!("__{}Condition{index}", plain(&declared.head.name), span = declared.head.name.span()), body)
        });
        let condition = body.as_ref().map(|(name, _)| name.clone());
        let is_inherited = |attr: &&syn::Attribute| attr.path().is_ident("cfg") || attr.path().is_ident("allow");
        let attrs = declared.head.attrs.iter().filter(is_inherited).cloned().collect();
        queries.extend(body.map(|(name, body)| {
            let head = Head { attrs, vis: Visibility::Inherited, name };
            (input::Query { head, parameters: Vec::new(), results: Vec::new(), body }, mode)
        }));
        Some(Rule { condition, ..rule(own, index, &scope, errors)? })
    });
    let mut pass = Pass { rules: rules.collect(), declared, is_proven: false };
    for rule in &pass.rules {
        if let Test::Inline(matcher) = &rule.test {
            reach::check(matcher, &pass.declared.head.attrs, matchers, errors);
        }
    }
    // After another error, the rules and languages may not be what was meant.
    if wants_proof && errors.count() == errors.proofs {
        pass.is_proven = errors.keep(proof::prove(&pass, matchers)).is_some();
        errors.proofs = errors.count();
    }
    pass
}

fn rule(declared: input::Rule, index: usize, scope: &Scope<'_>, errors: &mut Errors) -> Option<Rule> {
    let input::Rule { phase, whole, test, guard, skip, action, .. } = declared;
    let span = match &test {
        input::Test::Inline(pattern, _) => pattern.literal.span(),
        input::Test::Declared(pattern) => pattern.span(),
    };
    let (title, mut test) = match test {
        input::Test::Inline(pattern, fields) => {
            (pattern.literal.value(), inline(pattern, fields, index, scope, errors)?)
        }
        input::Test::Declared(pattern) => {
            let path = errors.keep(matcher_path(&pattern))?;
            (path.to_token_stream().to_string().replace(' ', ""), Test::Declared(pattern))
        }
    };
    let action = match action {
        input::Action::Nothing => Action::Nothing,
        input::Action::Rust(expr) => Action::Rust(expr),
        input::Action::Template(literal) => {
            let outer: Vec<_> = scope.state.iter().chain(&whole).collect();
            Action::Template(errors.keep(bound_template(&literal, &mut test, &outer, scope.matchers))?)
        }
    };
    if let Test::Declared(pattern) = &test
        && let Some(path) = bare_path(pattern)
    {
        test = unbound(path);
    }
    Some(Rule { title, span, phase, whole, test, condition: None, guard, skip, action })
}

fn inline(
    pattern: Written,
    fields: input::Fields,
    index: usize,
    scope: &Scope<'_>,
    errors: &mut Errors,
) -> Option<Test> {
    let title = pattern.literal.value();
    let variant = input::Variant { attrs: Vec::new(), name: None, fields, pattern };
    let variant =
        matcher::variant(Inherited { variant, mode: scope.mode, renamed: HashMap::new() }, Unnamed::Kept, errors);
    let mut names = variant.pattern.captures.iter().flat_map(|capture| &capture.name);
    if let Some(name) = names.find(|name| scope.state.iter().any(|field| plain(field) == **name)) {
        errors.add(
            &variant.literal,
            format!("`{name}` is both a capture and part of the pass's state"),
            "rename one of them",
        );
        return None;
    }
    let head = Head { attrs: Vec::new(), vis: Visibility::Inherited, name: format_ident!("__Rule{index}") };
    (!variant.broken).then(|| Test::Inline(Matcher { head, title, is_enum: false, variants: vec![variant] }))
}

/// The name in a Rust pattern that is nothing but a name.
fn bare_path(pattern: &Pat) -> Option<Path> {
    match pattern {
        Pat::Ident(name) if name.subpat.is_none() => Some(name.ident.clone().into()),
        Pat::Path(path) => Some(path.path.clone()),
        _ => None,
    }
}

/// The test for a matcher or variant that is given by its name alone. Only a variant has a type before it.
fn unbound(path: Path) -> Test {
    let is_variant =
        path.segments.iter().nth_back(1).is_some_and(|outer| plain(&outer.ident).starts_with(char::is_uppercase));
    if is_variant { Test::Declared(parse_quote!(#path { .. })) } else { Test::Named(path) }
}

pub(super) fn matcher_path(pattern: &Pat) -> syn::Result<Path> {
    match pattern {
        Pat::Struct(syn::PatStruct { path, .. }) | Pat::TupleStruct(syn::PatTupleStruct { path, .. }) => {
            Ok(path.clone())
        }
        Pat::Or(either) if !either.cases.is_empty() => matcher_path(&either.cases[0]),
        _ => bare_path(pattern).ok_or_else(|| {
            error(
                pattern,
                "expected a pattern in a string, or a matcher",
                "write `r\"(%…%)\"`, `Name` or `Name { field, .. }`",
            )
        }),
    }
}

/// Finds the variable behind each reference. A bare matcher is given the bindings that the template needs.
fn bound_template(
    Written { notation, literal }: &Written,
    test: &mut Test,
    outer: &[&Ident],
    matchers: &[Matcher],
) -> syn::Result<Template> {
    let outer = |name: &str| outer.iter().find(|ident| plain(ident) == name).map(|&ident| ident.clone());
    let path = if let Test::Declared(pattern) = test { bare_path(pattern) } else { None };
    let variant = match &*test {
        Test::Inline(matcher) => matcher.variants.first(),
        Test::Declared(_) | Test::Named(_) => path.as_ref().and_then(|path| declared_variant(path, matchers)),
    };
    let pattern = variant.filter(|_| *notation == Notation::Tree).map(|variant| &variant.pattern);
    let mistake =
        pattern.and_then(|pattern| template::meant_as_code(&literal.value(), pattern, "write `code` before it"));
    let form = mistake
        .map_or_else(|| template::Template::parse(&literal.value(), *notation), Err)
        .map_err(in_literal(literal))?;
    if let Some(variant) = variant {
        form.check(&variant.pattern.captures, &|name| outer(name).is_some()).map_err(in_literal(literal))?;
    }
    let (mut variables, mut bindings) = (Vec::new(), Vec::new());
    for reference @ Reference { target, .. } in form.references() {
        let field = variant.and_then(|variant| {
            let number = target.number(&variant.pattern.captures)?;
            variant.fields.iter().find(|field| field.slot + 1 == number)
        });
        let member = match (target, field) {
            (Target::Name(name), _) if outer(name).is_some() => {
                variables.extend(outer(name));
                continue;
            }
            (Target::Number(0), _) => {
                variables.push(crate::emit::local("node"));
                continue;
            }
            (_, Some(field)) => field.member.clone(),
            (Target::Name(name), None) => identifier(name, literal.span()).into(),
            (Target::Number(number), None) if path.is_some() && variant.is_none() => (number - 1).min(1 << 16).into(),
            (Target::Number(_), None) => {
                let message = format!("`{target}` is not a field that this rule binds");
                let fault = form.error(
                    PatternErrorKind::UnknownName,
                    reference,
                    message,
                    "give the capture a name, and use that",
                );
                return Err(in_literal(literal)(fault));
            }
        };
        let variable = match &member {
            syn::Member::Named(name) => name.clone(),
            syn::Member::Unnamed(index) => format_ident!("__{}", index.index),
        };
        if !variables.contains(&variable) {
            bindings.push(if let syn::Member::Named(_) = member {
                quote::quote!(#variable)
            } else {
                quote::quote!(#member: #variable)
            });
        }
        variables.push(variable);
    }
    if let Some(path) = path {
        *test =
            if bindings.is_empty() { unbound(path) } else { Test::Declared(parse_quote!(#path { #(#bindings,)* .. })) };
    }
    Ok(Template { form, variables })
}

/// The struct or variant that `path` names, if it is declared in this call.
pub(super) fn declared_variant<'c>(path: &Path, matchers: &'c [Matcher]) -> Option<&'c matcher::Variant> {
    let matcher = matchers.iter().find(|matcher| matcher.head.name == path.segments[0].ident)?;
    let name = path.segments.get(1).map(|segment| &segment.ident);
    matcher.variants.iter().find(|variant| variant.name.as_ref() == name && !variant.broken)
}
