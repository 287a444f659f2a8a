//! Every check of a call. What fails is reported, and kept in a form that still gives a type.

mod fields;
mod inherit;
mod matcher;
mod pass;
pub mod query;

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Ident, LitStr};
use treeregex_syntax::{Mode, PatternError, suggest};

pub use self::fields::{Field, Shape};
pub use self::matcher::{Matcher, Variant};
pub use self::pass::{Action, Pass, Rule, Template, Test, free_template, lone_rule};
use crate::input;

pub enum Item {
    Matcher(Matcher),
    Pass(Box<Pass>),
    Query(Box<query::Query>),
}

/// All errors of one call.
#[derive(Default)]
pub struct Errors(Vec<syn::Error>);

impl Errors {
    pub fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        // A derived enum checks the variants of its base again.
        let is_same = |a: &syn::Error, b: &syn::Error| {
            a.to_string() == b.to_string() && format!("{:?}", a.span()) == format!("{:?}", b.span())
        };
        result
            .map_err(|new| {
                if !self.0.iter().any(|old| is_same(old, &new)) {
                    self.0.push(new);
                }
            })
            .ok()
    }

    fn add(&mut self, tokens: impl ToTokens, message: impl Display, hint: impl Display) {
        self.keep::<()>(Err(error(tokens, message, hint)));
    }
}

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.0.iter().map(syn::Error::to_compile_error));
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
    let (mut declared, mut passes, mut queries) = (Vec::new(), Vec::new(), Vec::new());
    for item in items {
        match item {
            input::Item::Matcher(matcher) => declared.push(matcher),
            input::Item::Pass(pass) => passes.push(pass),
            input::Item::Query(query) => queries.push((query, Mode::Exact)),
        }
    }
    let matchers = matcher::all(&declared, errors);
    let passes: Vec<_> = passes
        .into_iter()
        .map(|pass| Item::Pass(Box::new(pass::pass(*pass, &matchers, &mut queries, errors))))
        .collect();
    let queries = query::all(queries, errors).into_iter().map(|query| Item::Query(Box::new(query)));
    matchers.into_iter().map(Item::Matcher).chain(passes).chain(queries).collect()
}
