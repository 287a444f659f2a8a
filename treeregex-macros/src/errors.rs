//! Errors are collected, so that one build shows them all.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Attribute, LitStr, Path};
use treeregex_syntax::PatternError;

use crate::names::path_name;
use crate::warning::{Warning, Warnings, is_same_place};

/// All errors and warnings of one call.
#[derive(Default)]
pub struct Errors {
    list: Vec<syn::Error>,
    /// How many of them are failed proofs.
    failed_proofs: usize,
    warnings: Warnings,
    /// The matchers of other calls that the checks need. The call is checked again once it has their definitions.
    pub wanted: Vec<Path>,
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

    pub fn want(&mut self, path: Path) {
        if self.wanted.iter().all(|known| path_name(known) != path_name(&path)) {
            self.wanted.push(path);
        }
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    /// Whether any error is not a failed proof. After one, rules and languages may not be what was meant.
    pub fn has_mistakes(&self) -> bool {
        self.list.len() > self.failed_proofs
    }

    /// Like [`keep`](Self::keep), for an error that leaves other proofs worth trying.
    pub fn keep_proof<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        let before = self.count();
        let proof = self.keep(result);
        self.failed_proofs += self.count() - before;
        proof
    }

    pub fn add(&mut self, tokens: impl ToTokens, message: impl Display, hint: impl Display) {
        self.keep::<()>(Err(error(tokens, message, hint)));
    }

    /// `attrs` are those in force where the warning stands, which may allow it.
    pub fn warn<'a>(&mut self, warning: Warning, attrs: impl IntoIterator<Item = &'a Attribute>) {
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

pub fn error(tokens: impl ToTokens, message: impl Display, hint: impl Display) -> syn::Error {
    syn::Error::new_spanned(tokens, format!("{message}\nhelp: {hint}"))
}

pub fn in_literal(literal: &LitStr) -> impl Fn(PatternError) -> syn::Error {
    |error| syn::Error::new(literal.span(), error)
}
