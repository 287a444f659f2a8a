//! A template as code that builds its items, with one draft for each tree that is open.
//!
//! Only the compiler knows whether a variable is a context, which one tree must follow. So adding a value returns a
//! marker type, its *role*, and `in_order` compiles only for two roles that may be neighbours.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Ident;
use treeregex_syntax::Notation;
use treeregex_syntax::template::{Piece, Template};

use super::program::option;
use crate::names::at;
use crate::valid::FreeTemplate;

/// The value of `tree!` without a language.
pub fn free_template(free: &FreeTemplate) -> TokenStream {
    with_values(free, template(&free.form, &free.variables))
}

/// Evaluates the expressions of a template in order, and then `code`. Their temporaries live until that is done.
pub fn with_values(free: &FreeTemplate, code: TokenStream) -> TokenStream {
    if free.expressions.is_empty() {
        return code;
    }
    let variables = free.expressions.iter().map(|(variable, _)| variable);
    let values = free.expressions.iter().map(|(_, value)| value);
    quote!(match (#(&(#values),)*) { (#(#variables,)*) => #code })
}

/// An expression of type `Tree` if the template is code or one `(%` … `%)`, and else of type `Fragment`.
///
/// `variables` has one for each reference.
pub fn template(form: &Template, variables: &[Ident]) -> TokenStream {
    let code = match form.notation {
        Notation::Tree => tree_template(form, variables),
        Notation::Code => code_template(form, variables),
    };
    quote!({ use __tr::{AsItems as _, AsText as _}; #code })
}

fn code_template(form: &Template, variables: &[Ident]) -> TokenStream {
    let mut variables = variables.iter();
    let calls = form.pieces.iter().map(|piece| match piece {
        Piece::Text(text) => Some(quote!(__code.text(#text);)),
        _ => variables.next().map(|variable| {
            let add =
                quote_spanned!(at(variable.span())=> (&__tr::Argument(&#variable)).adder().add(&#variable, __draft));
            quote!(__code.value(|__draft| __tr::in_order(#add, __tr::OtherItems));)
        }),
    });
    quote!(let mut __code = __tr::CodeDraft::new(); #(#calls)* __code.into_tree())
}

fn tree_template(form: &Template, variables: &[Ident]) -> TokenStream {
    let draft = |depth: usize| format_ident!("__draft{depth}");
    let mut depth = 0;
    let mut code = Vec::new();
    let mut variables = variables.iter();
    // The role of the last piece, if that was a reference and so may be a context.
    let mut pending = None::<Ident>;
    let is_one_tree = form.is_one_tree();
    for (index, piece) in form.pieces.iter().enumerate() {
        let current = draft(depth);
        let mut role = quote!(__tr::OtherItems);
        let mut role_variable = None;
        code.push(match piece {
            Piece::Text(text) => quote!(#current.text(#text);),
            Piece::Open { kind, verbatim } => {
                depth += 1;
                role = quote!(__tr::OneTree);
                let inner = draft(depth);
                let kind = option(kind.as_ref().map(|name| quote!(#name)));
                let (known, more) = room(&form.pieces[index + 1..]);
                quote!(let mut #inner = __tr::Draft::with_room(__tr::Kind::__new(#kind, #verbatim), #known, #more);)
            }
            Piece::Close => {
                depth -= 1;
                let outer = draft(depth);
                if is_one_tree && depth == 0 { quote!() } else { quote!(#outer.tree(#current.into_tree());) }
            }
            Piece::Reference(reference) => {
                let Some(variable) = variables.next() else { continue };
                let span = at(variable.span());
                let add = |value| quote_spanned!(span=> (&__tr::Argument(#value)).adder().add(#value, &mut #current));
                match &reference.separator {
                    None => {
                        let name = Ident::new(&format!("__role{index}"), span);
                        let add = add(quote_spanned!(span=> &#variable));
                        role = quote!(#name);
                        role_variable = Some(name);
                        quote!(let #role = #add;)
                    }
                    Some(separator) => {
                        let add = add(quote_spanned!(span=> __member));
                        quote_spanned! {span=>
                            for (__index, __member) in __tr::Iterator::enumerate(#variable.iter()) {
                                if __index > 0 { #current.text(#separator); }
                                __tr::in_order(#add, __tr::OtherItems);
                            }
                        }
                    }
                }
            }
        });
        code.extend(std::mem::replace(&mut pending, role_variable).map(|before| in_order(&before, role)));
    }
    code.extend(pending.map(|last| in_order(&last, quote!(__tr::OtherItems))));
    let (start, result) = match is_one_tree {
        true => (quote!(), quote!(__draft1.into_tree())),
        false => (quote!(let mut __draft0 = __tr::Draft::new(__tr::None);), quote!(__draft0.into_fragment())),
    };
    quote!(#start #(#code)* #result)
}

/// The bytes of text in the tree whose pieces come first in `pieces`, and a guess at what its references add.
fn room(pieces: &[Piece]) -> (usize, usize) {
    const BYTES_PER_REFERENCE: usize = 8;
    let mut depth = 0;
    let mut text = 0;
    let mut references = 0;
    for piece in pieces {
        match piece {
            Piece::Close if depth == 0 => break,
            Piece::Close => depth -= 1,
            Piece::Open { .. } => depth += 1,
            Piece::Text(piece) if depth == 0 => text += piece.len(),
            Piece::Reference(_) if depth == 0 => references += 1,
            _ => {}
        }
    }
    (text, BYTES_PER_REFERENCE * references)
}

fn in_order(before: &Ident, after: TokenStream) -> TokenStream {
    quote_spanned!(before.span()=> __tr::in_order(#before, #after);)
}
