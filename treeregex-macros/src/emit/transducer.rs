//! Transducers, whose rules are data apart from their guards and `let`s.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use treeregex_runtime::support::Conversion;

use super::{convert, local, matcher, program};
use crate::valid::plain;
use crate::valid::transducer::{Rule, Transducer};

pub fn declaration(Transducer { head, .. }: &Transducer) -> TokenStream {
    let (attrs, vis, name) = (&head.attrs, &head.vis, &head.name);
    quote!(#(#attrs)* #vis struct #name;)
}

pub fn implementation(Transducer { head, rules }: &Transducer) -> TokenStream {
    let (name, title) = (&head.name, plain(&head.name));
    let rules = rules.iter().map(|rule| {
        let (declaration, program) = (program::declaration(&rule.declaration), matcher::static_program(&rule.matcher));
        let code = program::option(rule.has_code().then(|| code(rule, &title)));
        quote!({ #program (#declaration, &__PROGRAM, #code) })
    });
    quote! {
        __tr::with_automata! {
            impl __tr::Deref for #name {
                type Target = __tr::automata::Transducer;

                fn deref(&self) -> &Self::Target {
                    static __BUILT: __tr::Lazy<__tr::automata::Transducer> =
                        __tr::Lazy::new(|| __tr::automata::declared(#title, __tr::Vec::from([#(#rules),*])));
                    &__BUILT
                }
            }
        }
    }
}

fn code(rule: &Rule, title: &str) -> TokenStream {
    let (inputs, outputs, done) = (local("inputs"), local("outputs"), local("Done"));
    let fields = rule.arguments.iter().map(|&index| &rule.matcher.variants[0].fields[index]);
    let slots = fields.clone().map(|field| field.slot as u32);
    let arguments = fields.enumerate().map(|(index, field)| {
        let (member, name, text) = (&field.member, field.capture.name.as_deref().unwrap_or_default(), format_ident!("__text{index}"));
        let Some(target) = &field.target else {
            return quote!(let #text = #inputs.text(#index); #[allow(unused_variables)] let #member: &__tr::str = &#text;);
        };
        let reason = convert::reason();
        let mut value = quote!(#inputs.convert::<#target, _>(#index, (#title, #name), #reason)?);
        if matches!(field.conversion(), Some(Conversion::Signed(_) | Conversion::Unsigned(_))) {
            value = quote!(match #inputs.integer(#index) { __tr::Some(__value) => __value, __tr::None => #value });
        }
        quote!(#[allow(unused_variables)] let #member: #target = #value;)
    });
    let (statements, computed) = (&rule.statements, &rule.computed);
    let guard = rule.guard.as_ref().map(|guard| quote!(match () { () if #guard => {} () => return __tr::Ok(false) }));
    // The closure's result has a type that the user cannot name, so `return` and `?` cannot leave values out.
    quote! {{
        fn __code(#inputs: &__tr::automata::Inputs<'_>, #outputs: &mut __tr::automata::Outputs) -> __tr::Result<__tr::bool, __tr::MatchError> {
            struct #done;
            #(#arguments)*
            #guard
            __tr::automata::call(|| {
                #(#statements)*
                use __tr::automata::{AsDisplayed as _, AsInteger as _};
                #((&__tr::automata::Computed(&#computed)).add_to(#outputs);)*
                #done
            });
            __tr::Ok(true)
        }
        (__code as __tr::automata::Code, &[#(#slots),*][..])
    }}
}
