//! Asks rustc whether a call on a reference reaches the method of the type behind it. The code is never run.
//!
//! For a receiver `&T`, rustc looks for a method that takes `&T`, then `&&T`, then `&mut &T`, and only then `T`. A
//! *probe* declares a method of the same name for the third, and makes the call. It has the type `Unshadowed` exactly if
//! nothing came before that. A method of the user's for the third cannot be called in a guard, where `ref n` is not mutable.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ExprMethodCall;

use crate::names::{at, local};
use crate::valid::CallOnReference;

/// A statement that builds only if no method of the user's takes the call.
pub fn confirmation(call: &CallOnReference) -> TokenStream {
    let probe = probe(call);
    quote_spanned!(at(call.call.method.span())=> __tr::confirm_unshadowed(#probe);)
}

/// The same question, as an expression of type `bool`.
pub fn is_unshadowed(call: &CallOnReference) -> TokenStream {
    let probe = probe(call);
    quote!(__tr::is_unshadowed(#probe))
}

/// A closure from the rule's matcher to the result of the call.
fn probe(CallOnReference { pattern, call }: &CallOnReference) -> TokenStream {
    let ExprMethodCall { receiver, method, args, .. } = call;
    let parameters: Vec<_> = (0..args.len()).map(|index| format_ident!("__A{index}")).collect();
    let reference = local("reference");
    quote_spanned! {at(method.span())=>
        |__captures| {
            trait __Probe {
                fn #method<#(#parameters),*>(&mut self, #(_: #parameters),*) -> __tr::Unshadowed { __tr::Unshadowed }
            }
            impl<__T: ?__tr::Sized> __Probe for &__T {}
            impl<__T: ?__tr::Sized> __Probe for &mut __T {}
            #[allow(irrefutable_let_patterns)]
            let (#pattern,) = (__captures,) else { __tr::unreachable!() };
            let mut #reference = #receiver;
            // The probe does not give a literal the type of the field.
            #[allow(overflowing_literals)]
            #reference.#method(#args)
        }
    }
}
