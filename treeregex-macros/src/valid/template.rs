//! Finds the Rust variable behind each reference of a template.

use proc_macro2::TokenStream;
use quote::format_ident;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, Ident, LitStr, Member, parse_quote_spanned};
use treeregex_syntax::template::{self, CaptureRef, Expressions, Reference, Template};
use treeregex_syntax::{Mode, Notation, PatternErrorKind};

use super::each_member::{SeveralLists, for_each_member};
use super::fields::member_name;
use super::inherit;
use super::matcher::Variant;
use crate::errors::{Errors, in_literal};
use crate::input::Written;
use crate::names::{at, identifier, local, plain};
use crate::warning::{Lint, Warning};

/// Far more fields than a matcher can have, and few enough for `syn::Index`.
const MAX_FIELD_INDEX: usize = 1 << 16;

/// The template of `tree!`, whose names are variables in scope.
pub struct FreeTemplate {
    pub form: Template,
    /// One for each reference.
    pub variables: Vec<Ident>,
    /// Those of the variables that stand for a `${expression}`.
    pub expressions: Vec<(Ident, Expr)>,
}

fn is_balanced(text: &str) -> bool {
    text.parse::<TokenStream>().is_ok()
}

/// Warns of each `${…}` that is text in `form`, and would be an expression if it had a language.
pub fn warn_of_unread_expressions(form: &Template, literal: &LitStr, errors: &mut Errors) {
    let Ok(eager) = Template::parse_with_expressions(&form.source, form.notation, Expressions::All, is_balanced) else {
        return;
    };
    for Reference { target, span, .. } in eager.references() {
        if matches!(target, CaptureRef::Expression(code) if syn::parse_str::<Expr>(code).is_ok())
            && form.references().all(|read| read.span != *span)
        {
            let message = format!("`{}` is plain text here, and is not evaluated", &form.source[span.clone()]);
            let hint = r"bind the value with `let` and insert the variable, or write `\$` for a dollar sign";
            errors.warn(Warning::new(Lint::UNREAD_EXPRESSION, literal.span(), message, hint), []);
        }
    }
}

/// The mode that the attributes before the template of `tree!` name.
pub fn template_mode(attrs: &[Attribute], errors: &mut Errors) -> Option<Mode> {
    if let Some(other) = attrs.iter().find(|attr| !inherit::is_language(attr)) {
        errors.add(other, "a template takes no such attribute", "there is `#[language(sexp)]`");
    }
    inherit::mode(attrs, errors)
}

/// The value of a `%*{…}`. What a call gives may be an iterator, and any other value is only borrowed.
fn collected(value: Expr) -> Expr {
    match value {
        Expr::Call(_) | Expr::MethodCall(_) | Expr::Range(_) => parse_quote_spanned! {at(value.span())=>
            <__tr::Vec<_> as __tr::FromIterator<_>>::from_iter(#value)
        },
        _ => value,
    }
}

pub fn free_template(
    Written { notation, literal }: &Written,
    mode: Mode,
    reading: Expressions,
) -> syn::Result<FreeTemplate> {
    let form = Template::parse_with_expressions(&literal.value(), notation.in_mode(mode), reading, is_balanced);
    let form = form.map_err(in_literal(literal))?;
    let mut expressions = Vec::new();
    let variable = |reference: &Reference| match &reference.target {
        CaptureRef::Name(name) => Ok(identifier(name, literal.span())),
        CaptureRef::Expression(text) => {
            let code = LitStr::new(text, literal.span());
            let each = code.parse().ok().filter(|_| form.notation == Notation::Sexp).map_or(Ok(None), for_each_member);
            let each = each.map_err(|SeveralLists| {
                let message = "an expression can take the members of only one list".into();
                form.error(
                    PatternErrorKind::BadReference,
                    reference,
                    message,
                    "zip the lists, and insert what that gives",
                )
            })?;
            let value = each.map_or_else(|| code.parse(), syn::parse2).map_err(|cause| {
                let message = format!("this is not a Rust expression: {cause}");
                let hint = match form.notation {
                    Notation::Sexp => "write a variable or an expression between the braces",
                    _ => r"a `|` outside brackets starts the separator; write `\$` for a dollar sign",
                };
                form.error(PatternErrorKind::BadReference, reference, message, hint)
            })?;
            let is_list = form.notation == Notation::Sexp && reference.separator.is_some();
            let value = if is_list { collected(value) } else { value };
            let mut variable = local(&format!("value{}", expressions.len()));
            variable.set_span(variable.span().located_at(literal.span()));
            expressions.push((variable.clone(), value));
            Ok(variable)
        }
        number @ CaptureRef::Number(_) => {
            let message = format!("`{number}` means nothing here, because `tree!` has no pattern");
            let hint = r"name a variable, or write `\$` for a dollar sign";
            Err(form.error(PatternErrorKind::UnknownName, reference, message, hint))
        }
    };
    let variables = form.references().map(variable).collect::<Result<_, _>>().map_err(in_literal(literal))?;
    Ok(FreeTemplate { form, variables, expressions })
}

/// What a reference in the template of a pass's rule refers to.
pub(super) enum Referent {
    /// `$0`
    Whole,
    /// The pass's state, or the name before `@`.
    Outer(Ident),
    /// A field of the rule's matcher, or a variable of its Rust pattern, by name.
    Named(Member),
    /// A field by the number of its capture. No other variable can hide that.
    Numbered(Member),
}

impl Referent {
    /// The variable that the template's code reads.
    pub fn variable(&self) -> Ident {
        match self {
            Referent::Whole => local("node"),
            Referent::Outer(name) => name.clone(),
            Referent::Named(member) => field_variable(member),
            Referent::Numbered(member) => local(&format!("numbered_{}", member_name(member))),
        }
    }
}

/// The variable that a field is bound to where the macro writes the Rust pattern.
pub(super) fn field_variable(member: &Member) -> Ident {
    match member {
        Member::Named(name) => name.clone(),
        Member::Unnamed(index) => format_ident!("__{}", index.index),
    }
}

/// What the macro knows of the captures of a rule.
#[derive(Clone, Copy)]
pub(super) enum Captures<'c> {
    /// The pattern is in this call, and all its fields can be had.
    Of(&'c Variant),
    /// The rule gives only the name of a matcher of another call. All its fields can be had.
    Foreign,
    /// The rule takes a matcher apart itself.
    Destructured,
}

/// The template of a pass's rule. A name in `outer` hides a capture.
pub(super) fn rule_template(
    Written { notation, literal }: &Written,
    mode: Mode,
    captures: Captures<'_>,
    outer: &[&Ident],
) -> syn::Result<(Template, Vec<Referent>)> {
    let outer = |name: &str| outer.iter().find(|ident| plain(ident) == name).map(|&ident| ident.clone());
    if let (Captures::Of(variant), Notation::Tree) = (captures, notation)
        && let Some(mistake) = template::meant_as_code(&literal.value(), &variant.pattern, "write `code` before it")
    {
        return Err(in_literal(literal)(mistake));
    }
    let form = Template::parse(&literal.value(), notation.in_mode(mode)).map_err(in_literal(literal))?;
    if let Captures::Of(variant) = captures {
        form.check(&variant.pattern.captures, &|name| outer(name).is_some()).map_err(in_literal(literal))?;
    }
    let resolve = |reference: &Reference| {
        let hiding = if let CaptureRef::Name(name) = &reference.target { outer(name) } else { None };
        hiding.map(Referent::Outer).or_else(|| referent(&reference.target, captures, literal)).ok_or_else(|| {
            let message = format!("`{}` is not a field that this rule binds", reference.target);
            form.error(PatternErrorKind::UnknownName, reference, message, "give the capture a name, and use that")
        })
    };
    let referents = form.references().map(resolve).collect::<Result<_, _>>().map_err(in_literal(literal))?;
    Ok((form, referents))
}

fn referent(target: &CaptureRef, captures: Captures<'_>, literal: &LitStr) -> Option<Referent> {
    let member = match captures {
        Captures::Of(variant) => {
            let number = target.number(&variant.pattern.captures);
            variant.fields.iter().find(|field| Some(field.slot + 1) == number).map(|field| field.member.clone())
        }
        Captures::Foreign | Captures::Destructured => None,
    };
    match (target, captures) {
        (CaptureRef::Name(name), _) => {
            Some(Referent::Named(member.unwrap_or_else(|| identifier(name, literal.span()).into())))
        }
        (CaptureRef::Number(0), _) => Some(Referent::Whole),
        (CaptureRef::Number(number), Captures::Foreign) => {
            Some(Referent::Numbered((number - 1).min(MAX_FIELD_INDEX).into()))
        }
        (CaptureRef::Number(_), _) => member.map(Referent::Numbered),
        (CaptureRef::Expression(_), _) => unreachable!("the template of a rule is read without expressions"),
    }
}
