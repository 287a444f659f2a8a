//! How code of one call reaches the types that the matchers of another use, whose names it may not have in scope.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

use super::convert;
use super::matcher::{externs, variant_title, with_lifetime};
use crate::input::DefinitionId;
use crate::names::at;
use crate::valid::{Confirmation, Matcher, Route};

fn reference(position: usize) -> Ident {
    format_ident!("__reference_{position}")
}

/// Its name is what the compiler shows if a macro and a type of one name are not the same matcher.
fn marker(id: DefinitionId) -> Ident {
    format_ident!("__is_the_matcher_that_this_name_defines_{}", id.to_string())
}

/// The function of a matcher that converts one value of a field.
pub fn converter(variant: usize, slot: usize) -> Ident {
    format_ident!("__convert_{variant}_{slot}")
}

/// The hidden functions of a declared matcher.
pub fn methods(matcher: &Matcher) -> TokenStream {
    let ty = with_lifetime(matcher, quote!('static));
    let marker = marker(matcher.id());
    // With `&self`, a lifetime can be left out whether the type has one or not.
    let references = externs(matcher).1.into_iter().enumerate().map(|(position, path)| {
        let name = reference(position);
        quote!(pub fn #name(&self) -> __tr::Witness<#path> { __tr::Witness::VALUE })
    });
    let mut converters = Vec::new();
    for (index, variant) in matcher.variants.iter().enumerate().filter(|(_, variant)| !variant.broken) {
        converters.extend(variant.fields.iter().filter_map(|field| {
            let conversion = convert::conversion(field, &variant_title(matcher, variant))?;
            let name = converter(index, field.slot);
            let held = convert::value_type(&field.capture, &quote!(__tr));
            let target = &field.target;
            Some(quote! {
                #[inline]
                pub fn #name<'t>(
                    __value: #held,
                    __node: __tr::Node<'t>,
                    __cache: &mut __tr::Cache<'t>,
                ) -> __tr::Result<#target, __tr::MatchError> { #conversion }
            })
        }));
    }
    quote! {
        #[doc(hidden)]
        #[allow(dead_code)]
        impl #ty {
            pub fn #marker(&self) -> __tr::Witness<()> { __tr::Witness::VALUE }
            #(#references)*
            #(#converters)*
        }
    }
}

/// An expression of the type `Witness<L>`, where `L` is the matcher at the end of the route.
pub fn witness(Route { start, references }: &Route) -> TokenStream {
    let references = references.iter().copied().map(reference);
    quote!(__tr::Witness::<#start>::VALUE #(.follow(|__language| __language.#references()))*)
}

pub fn confirmations(confirmations: &[Confirmation]) -> TokenStream {
    let confirm = |Confirmation { route, id }: &Confirmation| {
        let span = at(route.start.span());
        let witness = witness(route);
        let mut marker = marker(*id);
        marker.set_span(span);
        quote_spanned!(span=> let _ = #witness.follow(|__language| __language.#marker());)
    };
    confirmations.iter().map(confirm).collect()
}
