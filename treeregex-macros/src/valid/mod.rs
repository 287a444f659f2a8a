//! Every check of a call. What fails is reported, and kept in a form that still gives a type.

pub mod declaration;
mod fields;
mod inherit;
mod linked;
mod lint;
mod matcher;
mod pass;
mod proof;
pub mod query;
mod reach;
mod shadow;
pub mod transducer;

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, Ident, LitStr};
use treeregex_syntax::{Mode, PatternError, suggest};

pub use self::fields::{Field, Shape};
pub use self::matcher::{Matcher, Variant};
pub use self::pass::{Action, Pass, Rule, Template, Test, free_template, lone_rule};
use crate::input;
use crate::warning::{Warning, Warnings, is_same_place};

pub enum Item {
    Matcher(Matcher),
    Pass(Box<Pass>),
    Query(Box<query::Query>),
    Transducer(transducer::Transducer),
}

/// All errors and warnings of one call.
#[derive(Default)]
pub struct Errors {
    list: Vec<syn::Error>,
    /// How many of them are failed proofs.
    proofs: usize,
    warnings: Warnings,
}

impl Errors {
    pub fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        // A derived enum checks the variants of its base again.
        let is_same =
            |a: &syn::Error, b: &syn::Error| a.to_string() == b.to_string() && is_same_place(a.span(), b.span());
        result
            .map_err(|new| {
                if !self.list.iter().any(|old| is_same(old, &new)) {
                    self.list.push(new);
                }
            })
            .ok()
    }

    fn count(&self) -> usize {
        self.list.len()
    }

    fn add(&mut self, tokens: impl ToTokens, message: impl Display, hint: impl Display) {
        self.keep::<()>(Err(error(tokens, message, hint)));
    }

    /// `attrs` are those in force where the warning stands, which may allow it.
    fn warn<'a>(&mut self, warning: Warning, attrs: impl IntoIterator<Item = &'a Attribute>) {
        self.warnings.add(warning, attrs);
    }
}

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.list.iter().map(syn::Error::to_compile_error));
        // After an error, the items may not be what was meant.
        if self.list.is_empty() {
            self.warnings.to_tokens(tokens);
        }
    }
}

fn error(tokens: impl ToTokens, message: impl Display, hint: impl Display) -> syn::Error {
    syn::Error::new_spanned(tokens, format!("{message}\nhelp: {hint}"))
}

fn in_literal(literal: &LitStr) -> impl Fn(PatternError) -> syn::Error {
    |error| syn::Error::new(literal.span(), error)
}

/// The identifier for a name in a pattern or template. The keywords that cannot be raw get a `_`.
pub fn identifier(name: &str, span: Span) -> Ident {
    match name {
        "self" | "Self" | "super" | "crate" => Ident::new(&format!("{name}_"), span),
        _ if name == "gen" || syn::parse_str::<Ident>(name).is_err() => Ident::new_raw(name, span),
        _ => Ident::new(name, span),
    }
}

pub fn plain(name: &Ident) -> String {
    name.unraw().to_string()
}

pub fn items(items: Vec<input::Item>, errors: &mut Errors) -> Vec<Item> {
    let (mut declared, mut passes, mut queries, mut transducers) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for item in items {
        match item {
            input::Item::Matcher(matcher) => declared.push(matcher),
            input::Item::Pass(pass) => passes.push(pass),
            input::Item::Query(query) => queries.push((query, Mode::Exact)),
            input::Item::Transducer(transducer) => transducers.push(transducer),
        }
    }
    let matchers = matcher::all(&declared, errors);
    matchers.iter().for_each(|matcher| reach::check(matcher, &matcher.head.attrs, &matchers, errors));
    let transducers: Vec<_> =
        transducers.into_iter().map(|own| Item::Transducer(transducer::transducer(own, &matchers, errors))).collect();
    let passes: Vec<_> = passes
        .into_iter()
        .map(|pass| Item::Pass(Box::new(pass::pass(*pass, &matchers, &mut queries, errors))))
        .collect();
    let queries = query::all(queries, errors).into_iter().map(|query| Item::Query(Box::new(query)));
    let matchers = matchers.into_iter().map(Item::Matcher);
    let mut items: Vec<_> = matchers.chain(passes).chain(queries).chain(transducers).collect();
    lint::check(&mut items, errors);
    items
}
