//! The types of fields, and the code that fills them.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Member;
use treeregex_syntax::{Capture, CaptureType, Count};

use crate::valid::{Field, plain};

/// The type of one value of a capture. `support` is the path of the hidden module.
pub fn value_type(capture: &Capture, support: &TokenStream) -> TokenStream {
    held_type(capture.holds, support)
}

pub fn held_type(holds: CaptureType, support: &TokenStream) -> TokenStream {
    match holds {
        CaptureType::Tree => quote!(#support::Node<'t>),
        CaptureType::Context => quote!(#support::Context<'t>),
        CaptureType::Text => quote!(&'t #support::str),
        CaptureType::Slice => quote!(#support::Slice<'t>),
    }
}

/// The type of a capture that is not converted.
pub fn own_type(capture: &Capture, support: &TokenStream) -> TokenStream {
    let value = value_type(capture, support);
    match capture.count {
        Count::One => value,
        Count::Optional => quote!(#support::Option<#value>),
        Count::List => quote!(#support::Vec<#value>),
    }
}

pub fn field_type(field: &Field, support: &TokenStream) -> TokenStream {
    field.ty.as_ref().map_or_else(|| own_type(&field.capture, support), ToTokens::to_token_stream)
}

/// All captures as a tuple, out of the engine's `__found`.
pub fn from_engine(captures: &[Capture]) -> TokenStream {
    let values = (0u32..).zip(captures).map(|(slot, capture)| match capture.count {
        Count::One => quote!(__found.one(#slot)?),
        Count::Optional => quote!(__found.one(#slot)),
        Count::List => quote!(__found.list(#slot)),
    });
    quote!(|__found| __tr::Some((#(#values,)*)))
}

/// The value of `field`, out of the tuple `__captures`.
pub fn field_value(field: &Field, matcher: &str) -> TokenStream {
    let slot = syn::Index::from(field.slot);
    let Some(target) = &field.target else { return quote!(__captures.#slot) };
    let name = match &field.member {
        Member::Named(name) => plain(name),
        Member::Unnamed(index) => index.index.to_string(),
    };
    let place = quote!(__tr::Field { matcher: #matcher, name: #name, node: __node });
    let one = match field.capture.holds {
        CaptureType::Tree => quote!(<#target as __tr::FromTree<'t>>::from_tree(__value, #place, __cache)),
        CaptureType::Context => quote!(__tr::from_context::<#target>(__value)),
        CaptureType::Slice => quote!(__tr::from_slice::<#target>(__value)),
        CaptureType::Text => {
            let reason = reason();
            quote!(__tr::from_text::<#target, _>(__value, #place, #reason))
        }
    };
    let all = match field.capture.count {
        Count::One => quote!(convert_one),
        Count::Optional => quote!(convert_option),
        Count::List => quote!(convert_list),
    };
    quote!(__tr::#all(__captures.#slot, |__value| #one)?)
}

/// A function from an error of `FromStr` to its message, if it has one.
pub fn reason() -> TokenStream {
    quote!(|__error| {
        use __tr::{Displayed as _, Silent as _};
        (&__tr::Reason(__error)).reason()
    })
}
