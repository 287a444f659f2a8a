//! Transducers, whose rules are data apart from their conversions, guards and `let`s.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use treeregex_runtime::support::Slot;

use super::to_code::ToCode;
use super::{convert, matcher, program, rule_data};
use crate::input::Head;
use crate::names::{local, plain};
use crate::valid::{Field, Transducer, TransducerRule, member_name};

pub fn declaration(Transducer { head: Head { attrs, vis, name }, .. }: &Transducer) -> TokenStream {
    quote!(#(#attrs)* #vis struct #name;)
}

pub fn implementation(Transducer { head, states, rules }: &Transducer) -> TokenStream {
    let name = &head.name;
    let title = plain(name);
    let rules = rules.iter().map(|rule| {
        let program = matcher::static_program(&rule.matcher);
        let lowered = rule.lowered.to_code();
        let captures = rule_data::captures(&rule.matcher.variants[0]);
        let code = program::option(rule.has_code().then(|| code(rule, &title)));
        quote!({
            #program
            let __lhs = __tr::automata::Lhs::whole(__tr::automata::SharedProgram::Static(&__PROGRAM), __tr::vec! #captures);
            (#lowered, __lhs, #code)
        })
    });
    quote! {
        __tr::with_automata! {
            impl __tr::Deref for #name {
                type Target = __tr::automata::Transducer;

                fn deref(&self) -> &Self::Target {
                    static __BUILT: __tr::Lazy<__tr::automata::Transducer> = __tr::Lazy::new(|| {
                        let __rules = __tr::vec![#(#rules),*];
                        __tr::automata::Transducer::__of(__tr::automata::RuleSet::transducer(#title, &[#(#states),*], __rules))
                    });
                    &__BUILT
                }
            }
        }
    }
}

fn code(rule: &TransducerRule, title: &str) -> TokenStream {
    let [inputs, outputs, lets, done] = ["inputs", "outputs", "lets", "Done"].map(local);
    let slots = rule.arguments().map(|field| super::program::slot(Slot::new(field.slot)));
    let arguments = rule.arguments().enumerate().map(|(input, field)| argument(field, input, title));
    let guard = rule.guard.as_ref().map(|guard| quote!(match () { () if #guard => {} () => return __tr::Ok(false) }));
    let statements = &rule.statements;
    let added = (rule.computed.iter())
        .rfold(quote!(()), |rest, name| quote!(((&__tr::automata::Computed(&#name)).add_to(#outputs), #rest)));
    quote! {
        __tr::automata::RustCode::new(&[#(#slots),*], |#inputs, #outputs, #lets| -> __tr::Result<__tr::bool, __tr::MatchError> {
            struct #done;
            #(#arguments)*
            #guard
            #lets.run(|| {
                #(#statements)*
                use __tr::automata::{AsDisplayed as _, AsInteger as _};
                (#done, #added)
            });
            __tr::Ok(true)
        })
    }
}

/// Binds the variable of `field` to the input at that position.
fn argument(field: &Field, input: usize, title: &str) -> TokenStream {
    let inputs = local("inputs");
    let member = &field.member;
    let (Some(target), Some(type_of)) = (&field.target, rule_data::type_of(field)) else {
        let text = format_ident!("__text{input}");
        return quote!(let #text = #inputs.text(#input); #[allow(unused_variables)] let #member: &__tr::str = &#text;);
    };
    let name = field.capture.name.clone().unwrap_or_else(|| member_name(member));
    let reason = convert::reason();
    quote! {
        #[allow(unused_variables)]
        let #member: #target = {
            use __tr::automata::Unlisted as _;
            #inputs.convert::<#target, _>(#input, (#title, #name), #type_of::from_integer, #reason)?
        };
    }
}
