//! Code that builds only if what a proof took for granted is true. It is never run.

use proc_macro2::TokenStream;
use quote::quote;

use super::{methods, witness};
use crate::valid::{Premises, StandardType};

pub fn confirmation(Premises { types, variables, calls, imported_types, definitions }: &Premises) -> TokenStream {
    let types = types.iter().map(|(written, assumed)| {
        let assumed = standard_type(assumed);
        quote!(__tr::confirm_type::<#written, #assumed>();)
    });
    let imported_types = imported_types.iter().map(|(field, assumed)| {
        let assumed = standard_type(assumed);
        let matcher = &field.matcher;
        let function = witness::converter(field.variant, field.slot);
        quote!(__tr::confirm_conversion::<#assumed, _, _, _, _, _>(#matcher::#function);)
    });
    let calls = calls.iter().map(methods::confirmation);
    let definitions = witness::confirmations(definitions);
    // Only a variable can stand before `@`.
    quote! {
        #[allow(unused, non_snake_case, clippy::all, clippy::pedantic)]
        fn __premises<'t>(_: __tr::Node<'t>) {
            #(#types)*
            #(#imported_types)*
            #definitions
            #(#calls)*
            #(let #variables @ _ = ();)*
        }
    }
}

fn standard_type(ty: &StandardType) -> TokenStream {
    match ty {
        StandardType::String => quote!(__tr::String),
        StandardType::Tree => quote!(__tr::Tree),
        StandardType::Node => quote!(__tr::Node<'t>),
        StandardType::Integer(name, _) => quote!(__tr::primitive::#name),
    }
}
