//! The three macros as ordinary functions, which tests can call.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::errors::Errors;
use crate::{emit, input, valid};

pub fn items(input: TokenStream) -> TokenStream {
    let (root, tokens) = split_crate(input);
    let mut errors = Errors::default();
    let items = valid::items(input::items(tokens, &mut errors), &mut errors);
    let items = items.iter().map(|item| emit::item(item, &quote!(#root)));
    quote!(#errors #(#items)*)
}

pub fn tree(input: TokenStream) -> TokenStream {
    expression(input, |tokens, errors| {
        let (form, variables) = errors.keep(syn::parse2(tokens).and_then(|text| valid::free_template(&text)))?;
        Some(emit::template(&form, &variables))
    })
}

pub fn replace_all(input: TokenStream) -> TokenStream {
    expression(input, |tokens, errors| {
        let input::ReplaceAll { subject, rule } = errors.keep(syn::parse2(tokens))?;
        Some(emit::replace_all(&subject, &valid::lone_rule(rule, errors)?))
    })
}

/// The path of the `treeregex` crate, and the rest.
fn split_crate(input: TokenStream) -> (Option<TokenTree>, TokenStream) {
    let mut tokens = input.into_iter();
    (tokens.next(), tokens.collect())
}

fn expression(input: TokenStream, expand: impl Fn(TokenStream, &mut Errors) -> Option<TokenStream>) -> TokenStream {
    let (root, tokens) = split_crate(input);
    let mut errors = Errors::default();
    let value = expand(tokens, &mut errors);
    quote!({ use #root::__private as __tr; #errors #value })
}
