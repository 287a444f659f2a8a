//! The macros of [`treeregex`](https://docs.rs/treeregex), which documents them.
//!
//! A call goes through `input` (tokens to items), `valid` (every check) and
//! `emit`. Each call starts with the path of the `treeregex` crate, which the
//! wrappers there put in front.
//!
//! This crate has no features. Cargo would build it once for a program and its
//! build scripts, which can give `treeregex` different ones. Code that depends
//! on a feature goes inside a macro of `treeregex`, such as `if_stepper!`.

mod emit;
mod input;
#[cfg(test)]
mod tests;
mod valid;
mod warning;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::valid::Errors;

/// See `treeregex::treeregex!`.
#[proc_macro]
pub fn treeregex(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand_items(input.into()).into()
}

/// See `treeregex::tree!`.
#[proc_macro]
pub fn tree(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand_expression(input.into(), |tokens, errors| {
        let template = errors.keep(syn::parse2(tokens).and_then(|text| valid::free_template(&text)))?;
        Some(emit::template(&template))
    })
    .into()
}

/// See `treeregex::replace_all!`.
#[proc_macro]
pub fn replace_all(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand_replace_all(input.into()).into()
}

fn expand_replace_all(input: TokenStream) -> TokenStream {
    expand_expression(input, |tokens, errors| {
        let input::ReplaceAll { subject, rule } = errors.keep(syn::parse2(tokens))?;
        Some(emit::replace_all(&subject, &valid::lone_rule(rule, errors)?))
    })
}

fn split_crate(input: TokenStream) -> (Option<TokenTree>, TokenStream) {
    let mut tokens = input.into_iter();
    (tokens.next(), tokens.collect())
}

fn expand_items(input: TokenStream) -> TokenStream {
    let (root, tokens) = split_crate(input);
    let mut errors = Errors::default();
    let items = valid::items(input::items(tokens, &mut errors), &mut errors);
    let items = items.iter().map(|item| emit::item(item, &quote!(#root)));
    quote!(#errors #(#items)*)
}

fn expand_expression(
    input: TokenStream,
    expand: impl Fn(TokenStream, &mut Errors) -> Option<TokenStream>,
) -> TokenStream {
    let (root, tokens) = split_crate(input);
    let mut errors = Errors::default();
    let value = expand(tokens, &mut errors);
    quote!({ use #root::__private as __tr; #errors #value })
}
