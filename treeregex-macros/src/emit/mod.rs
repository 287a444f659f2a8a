//! Rust code for checked items.
//!
//! Generated code names everything through `__tr`, the hidden module of the
//! `treeregex` crate, so no name in the user's scope can change what it means.

mod arms;
mod captures;
mod convert;
pub mod derive;
mod descent;
mod direct;
mod export;
mod matcher;
mod methods;
mod pass;
mod premises;
mod program;
mod query;
mod row;
mod rule;
mod rule_data;
mod shape;
mod template;
mod to_code;
mod transducer;
mod typed_template;
mod witness;

use proc_macro2::TokenStream;
use quote::quote;

pub use self::arms::expression as match_tree;
pub use self::rule::replace_all;
pub use self::template::free_template;
pub use self::typed_template::typed_template;
use crate::valid::Item;
use crate::warning::is_scoping;

pub fn item(item: &Item, root: &TokenStream) -> TokenStream {
    let (attrs, declaration, hidden) = match item {
        Item::Matcher(matcher) => {
            let hidden = [
                matcher::implementation(matcher),
                matcher::methods(matcher),
                witness::methods(matcher),
                rule_data::declared_matcher(matcher),
            ];
            (&matcher.head.attrs, matcher::declaration(matcher, &quote!(#root::__private)), quote!(#(#hidden)*))
        }
        Item::Export(export) => return export::export(export, root),
        Item::Query(query) => {
            (&query.head.attrs, query::declaration(query, &quote!(#root::__private)), query::implementation(query))
        }
        Item::Pass(pass) => (&pass.declared.head.attrs, pass::declaration(pass), pass::implementation(pass)),
        Item::Transducer(transducer) => {
            (&transducer.head.attrs, transducer::declaration(transducer), transducer::implementation(transducer))
        }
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
