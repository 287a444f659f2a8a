//! The macro that has a matcher's name, and hands its definition to other calls. `use` brings both.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, Visibility};

use crate::valid::Export;

pub fn export(export: &Export, root: &TokenStream) -> TokenStream {
    let Export { name, vis, conditions, borrows, definitions, includes, has_deprecated } = export;
    // The user's span would make an unused import of it a warning.
    let alias = respanned(name);
    let unique = format_ident!("__treeregex_{}", definitions[0].id.to_string());
    let is_public = matches!(vis, Visibility::Public(_));
    let exported = is_public.then(|| quote!(#[cfg_attr(not(proc_macro), macro_export)]));
    let reexport = |vis: TokenStream, tree: TokenStream| {
        let attrs = quote!(#(#conditions)* #[doc(hidden)]);
        match is_public {
            // A crate of procedural macros can export no other macro.
            true => {
                quote!(#[cfg(not(proc_macro))] #attrs pub use #tree; #[cfg(proc_macro)] #attrs pub(crate) use #tree;)
            }
            false => quote!(#attrs #vis use #tree;),
        }
    };
    // Programs import a derive macro of that name beside their matcher. A glob gives way to it.
    let imported = if name == "Error" { quote!(*) } else { quote!(#alias) };
    let inner = reexport(quote!(pub(crate)), quote!(#unique as #alias));
    let outer = reexport(quote!(#vis), quote!(#unique::#imported));
    let ty = |name: &Ident, borrows: bool| if borrows { quote!(#name<'_>) } else { quote!(#name) };
    // An `allow` that is not needed would break a program that forbids the lint.
    let allow = has_deprecated.then(|| quote!(#[allow(deprecated)]));
    let wide = ty(name, *borrows);
    let narrow = includes.iter().map(|(name, borrows)| ty(name, *borrows));
    quote! {
        #(#conditions)*
        #[doc(hidden)]
        #[allow(non_local_definitions)]
        mod #unique {
            #[doc(hidden)]
            #exported
            macro_rules! #unique {
                ([$($callback:tt)*] $($state:tt)*) => { $($callback)*! { $($state)* { #(#definitions)* } } };
            }
            #inner
        }
        #outer
        #(#allow impl #root::__private::Includes<#narrow> for #wide {})*
    }
}

fn respanned(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(crate::names::at(name.span()));
    name
}
