//! The macros of [`treeregex`](https://docs.rs/treeregex), which documents them.
//!
//! A call goes through `input` (tokens to items), `valid` (every check) and
//! `emit`. Each call starts with the path of the `treeregex` crate, which the
//! wrappers there put in front. A derive has no wrapper, and takes another path from `#[tree(crate = …)]`.
//!
//! This crate has no features. Cargo would build it once for a program and its
//! build scripts, which can give `treeregex` different ones. Code that depends
//! on a feature goes inside a macro of `treeregex`, such as `if_stepper!`.

mod call;
mod emit;
mod errors;
mod expand;
mod input;
mod names;
#[cfg(test)]
mod tests;
mod valid;
mod warning;

use proc_macro::TokenStream;

/// See `treeregex::treeregex!`.
#[proc_macro]
pub fn treeregex(input: TokenStream) -> TokenStream {
    expand::items(input.into()).into()
}

/// See `treeregex::tree!`.
#[proc_macro]
pub fn tree(input: TokenStream) -> TokenStream {
    expand::tree(input.into()).into()
}

/// See `treeregex::try_tree!`.
#[proc_macro]
pub fn try_tree(input: TokenStream) -> TokenStream {
    expand::try_tree(input.into()).into()
}

/// See `treeregex::match_tree!`.
#[proc_macro]
pub fn match_tree(input: TokenStream) -> TokenStream {
    expand::match_tree(input.into()).into()
}

/// Implements `ToTree`, and gives the type `to_tree`.
///
/// A variant is written as `(Variant field …)`, and `#[tree(…)]` changes that. See the manual's page `own_types`.
#[proc_macro_derive(ToTree, attributes(tree))]
pub fn to_tree(input: TokenStream) -> TokenStream {
    expand::to_tree(input.into()).into()
}

/// Implements `FromTree`, gives the type `from_tree`, and makes it a language if it has no generics.
///
/// A variant is read from `(Variant field …)`, and `#[tree(…)]` changes that. See the manual's page `own_types`.
#[proc_macro_derive(FromTree, attributes(tree))]
pub fn from_tree(input: TokenStream) -> TokenStream {
    expand::from_tree(input.into()).into()
}

/// Goes on with a call that had to wait for the definition of a language.
#[proc_macro]
pub fn resume(input: TokenStream) -> TokenStream {
    expand::resume(input.into()).into()
}

/// See `treeregex::replace_all!`.
#[proc_macro]
pub fn replace_all(input: TokenStream) -> TokenStream {
    expand::replace_all(input.into()).into()
}
