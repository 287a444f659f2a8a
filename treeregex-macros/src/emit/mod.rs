//! Rust code for checked items.
//!
//! Generated code names everything through `__tr`, the hidden module of the
//! `treeregex` crate, so no name in the user's scope can change what it means.

mod convert;
mod direct;
mod first;
mod matcher;
mod pass;
mod program;
mod query;
mod template;
mod transducer;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Ident;

pub use self::pass::replace_all;
pub use self::template::template;
use crate::valid::Item;
use crate::warning::is_scoping;

pub fn item(item: &Item, root: &TokenStream) -> TokenStream {
    let (attrs, declaration, hidden) = match item {
        Item::Matcher(matcher) => {
            let hidden = [matcher::implementation(matcher), matcher::methods(matcher)];
            (&matcher.head.attrs, matcher::declaration(matcher, &quote!(#root::__private)), quote!(#(#hidden)*))
        }
        Item::Query(own) => {
            (&own.head.attrs, query::declaration(own, &quote!(#root::__private)), query::implementation(own))
        }
        Item::Pass(pass) => (&pass.declared.head.attrs, pass::declaration(pass), pass::implementation(pass)),
        Item::Transducer(own) => (&own.head.attrs, transducer::declaration(own), transducer::implementation(own)),
    };
    let shared = attrs.iter().filter(|attr| is_scoping(attr));
    let deprecated = attrs.iter().any(|attr| attr.path().is_ident("deprecated")).then(|| quote!(#[allow(deprecated)]));
    quote! {
        #declaration
        #(#shared)* #deprecated
        const _: () = {
            use #root::__private as __tr;
            #hidden
        };
    }
}

/// A variable that the user's code cannot see. Constants are not hygienic, hence the prefix.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// A span that points at the user's tokens, and at which lints stay quiet.
fn at(span: Span) -> Span {
    Span::call_site().located_at(span)
}
