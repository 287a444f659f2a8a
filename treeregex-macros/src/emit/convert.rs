//! The types of fields, and the code that fills them.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Ident;
use treeregex_syntax::{Capture, CaptureType, Count};

use crate::valid::{Field, member_name};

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
pub fn plain_type(capture: &Capture, support: &TokenStream) -> TokenStream {
    let value = value_type(capture, support);
    match capture.count {
        Count::One => value,
        Count::Optional => quote!(#support::Option<#value>),
        Count::List => quote!(#support::Vec<#value>),
    }
}

pub fn field_type(field: &Field, support: &TokenStream) -> TokenStream {
    field.ty.as_ref().map_or_else(|| plain_type(&field.capture, support), ToTokens::to_token_stream)
}

/// Types or values of all captures, nested in pairs as `FromCaptures` has them.
pub fn paired(members: &[TokenStream]) -> TokenStream {
    match members {
        [] => quote!(()),
        [only] => only.clone(),
        _ => {
            let (left, right) = members.split_at(members.len() / 2);
            let (left, right) = (paired(left), paired(right));
            quote!((#left, #right))
        }
    }
}

/// The variable that holds a capture.
pub fn variable(slot: usize) -> Ident {
    format_ident!("__capture{slot}")
}

/// The variables of so many captures, in pairs.
pub fn variables(count: usize) -> TokenStream {
    paired(&(0..count).map(|slot| variable(slot).into_token_stream()).collect::<Vec<_>>())
}

/// The value of `field`, out of the variable of its capture.
pub fn field_value(field: &Field, matcher: &str) -> TokenStream {
    match conversion(field, matcher) {
        Some(one) => each_converted(field, &one),
        None => variable(field.slot).into_token_stream(),
    }
}

/// The `Result` of converting `__value`, one value of the capture, if the field has a type of its own.
pub fn conversion(field: &Field, matcher: &str) -> Option<TokenStream> {
    let target = field.target.as_ref()?;
    let name = member_name(&field.member);
    let place = quote!(__tr::FieldInfo { matcher: #matcher, name: #name, node: __node });
    Some(match field.capture.holds {
        CaptureType::Tree => quote!(<#target as __tr::FromTree<'t>>::from_tree(__value, #place, __cache)),
        CaptureType::Context => quote!(__tr::from_context::<#target>(__value)),
        CaptureType::Slice => quote!(__tr::from_slice::<#target>(__value)),
        CaptureType::Text => {
            let reason = reason();
            quote!(__tr::from_text::<#target, _>(__value, #place, #reason))
        }
    })
}

/// The variable of the field's capture, with `one` in place of each `__value`. An error leaves by `?`.
pub fn each_converted(field: &Field, one: &TokenStream) -> TokenStream {
    let captured = variable(field.slot);
    let all = match field.capture.count {
        Count::One => quote!(convert_one),
        Count::Optional => quote!(convert_option),
        Count::List => quote!(convert_list),
    };
    quote!(__tr::#all(#captured, |__value| #one)?)
}

/// A function from an error of `FromStr` to its message, if it has one.
pub fn reason() -> TokenStream {
    quote!(|__error| {
        use __tr::{Displayed as _, Silent as _};
        (&__tr::Reason(__error)).reason()
    })
}
