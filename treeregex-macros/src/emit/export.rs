//! The macro that has a matcher's name, and hands its definition to other calls. `use` brings both.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, Visibility};

use crate::valid::Export;

pub fn export(export: &Export, root: &TokenStream) -> TokenStream {
    let Export { name, vis, conditions, borrows, definitions, includes } = export;
    // The user's span would make an unused import of it a warning.
    let alias = respanned(name);
    let unique = format_ident!("__treeregex_{}", definitions[0].id.to_string());
    // A crate of procedural macros can export no other macro, and no type either.
    let (exported, inner_vis) = match vis {
        Visibility::Public(_) => (quote!(#[cfg_attr(not(proc_macro), macro_export)]), quote!(pub)),
        _ => (quote!(), quote!(pub(crate))),
    };
    // Programs import a derive macro of that name beside their matcher. A glob gives way to it.
    let imported = if name == "Error" { quote!(*) } else { quote!(#alias) };
    let ty = |name: &Ident, borrows: bool| if borrows { quote!(#name<'_>) } else { quote!(#name) };
    let wide = ty(name, *borrows);
    let narrow = includes.iter().map(|(name, borrows)| ty(name, *borrows));
    quote! {
        #(#conditions)*
        #[doc(hidden)]
        #[allow(unused, non_local_definitions, unexpected_cfgs, unreachable_pub)]
        mod #unique {
            #[doc(hidden)]
            #exported
            macro_rules! #unique {
                ([$($callback:tt)*] $($state:tt)*) => { $($callback)*! { $($state)* { #(#definitions)* } } };
            }
            #[cfg(not(proc_macro))]
            #[doc(hidden)]
            #inner_vis use #unique as #alias;
            #[cfg(proc_macro)]
            pub(crate) use #unique as #alias;
        }
        #(#conditions)*
        #[doc(hidden)]
        #[allow(unused, unreachable_pub)]
        #vis use #unique::#imported;
        #(#[allow(deprecated)] impl #root::__private::Includes<#narrow> for #wide {})*
    }
}

fn respanned(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(crate::names::at(name.span()));
    name
}
