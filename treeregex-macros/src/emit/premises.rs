//! Code that builds only if what a proof took for granted is true. It is never run.

use proc_macro2::TokenStream;
use quote::quote;

use crate::valid::{Premises, StandardType};

pub fn confirmation(Premises { types, variables }: &Premises) -> TokenStream {
    let types = types.iter().map(|(written, assumed)| {
        let assumed = match assumed {
            StandardType::String => quote!(__tr::String),
            StandardType::Tree => quote!(__tr::Tree),
            StandardType::Node => quote!(__tr::Node<'t>),
            StandardType::Integer(name, _) => quote!(__tr::primitive::#name),
        };
        quote!(__tr::confirm_type::<#written, #assumed>();)
    });
    // Only a variable can stand before `@`.
    quote! {
        #[allow(unused, non_snake_case, clippy::all, clippy::pedantic)]
        fn __premises<'t>(_: __tr::Node<'t>) {
            #(#types)*
            #(let #variables @ _ = ();)*
        }
    }
}
