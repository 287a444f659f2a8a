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
use super::shape::{self, Insertion};
use crate::names::at;
use crate::valid::FreeTemplate;

/// The value of `tree!` without a language.
pub fn free_template(free: &FreeTemplate) -> TokenStream {
    with_values(free, template(&free.form, &free.variables, &quote!(__lists.panic())))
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

/// An expression of type `Tree` if the template is code or one tree, and else of type `Fragment`.
///
/// `variables` has one for each reference. `unequal` leaves the expression, given the `UnequalLists` in `__lists`.
pub fn template(form: &Template, variables: &[Ident], unequal: &TokenStream) -> TokenStream {
    let code = match form.notation {
        Notation::Tree | Notation::Sexp => TreeTemplate { form, variables, unequal, form_tests: &[] }.code(),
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

/// A template whose trees are written out.
pub struct TreeTemplate<'a> {
    pub form: &'a Template,
    pub variables: &'a [Ident],
    /// See [`template`].
    pub unequal: &'a TokenStream,
    /// For each reference of an S-expression, if there are any: a test of `__form`, which each form that it adds goes
    /// through. `__all_fit` stays true if all pass.
    pub form_tests: &'a [TokenStream],
}

impl TreeTemplate<'_> {
    /// The statements and the result. They need `AsItems` and `AsText` in scope.
    pub fn code(&self) -> TokenStream {
        let form = self.form;
        let draft = |depth: usize| format_ident!("__draft{depth}");
        let insertions = Insertion::all(form, self.variables);
        let mut next_insertions = insertions.iter();
        let mut depth = 0;
        let mut code = Vec::new();
        // For each open shape, its position and separator, and the code before it.
        let mut shapes = Vec::new();
        // The role of the last piece, if that was a reference and so may be a context.
        let mut pending = None::<Ident>;
        let is_one_tree = form.is_one_tree();
        for (index, piece) in form.pieces.iter().enumerate() {
            let current = draft(depth);
            let mut role = quote!(__tr::OtherItems);
            let mut role_variable = None;
            if matches!(piece, Piece::Repeat { .. } | Piece::EndRepeat) {
                code.extend(pending.take().map(|before| in_order(&before, role.clone())));
            }
            let statement = match piece {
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
                    let space = (form.notation == Notation::Sexp).then(|| quote!(#outer.space_after_tree();));
                    if is_one_tree && depth == 0 { quote!() } else { quote!(#space #outer.tree(#current.into_tree());) }
                }
                Piece::Repeat { separator, .. } => {
                    shapes.push((index, separator, std::mem::take(&mut code)));
                    quote!()
                }
                Piece::EndRepeat => {
                    let (position, separator, before) = shapes.pop().expect("the shapes of a template are balanced");
                    let round = std::mem::replace(&mut code, before);
                    let between = quote!(#current.text(#separator););
                    shape::repetition(position, &insertions, &between, &quote!(#(#round)*), self.unequal)
                }
                Piece::Reference(reference) => {
                    let Some(insertion) = next_insertions.next() else { continue };
                    if form.notation == Notation::Sexp {
                        self.forms(insertion, &current)
                    } else if reference.separator.is_some() {
                        items(insertion, &current)
                    } else {
                        let name = Ident::new(&format!("__role{index}"), insertion.span());
                        let add = add(insertion.value(), insertion, &current);
                        role = quote!(#name);
                        role_variable = Some(name);
                        quote!(let #role = #add;)
                    }
                }
            };
            code.push(statement);
            code.extend(std::mem::replace(&mut pending, role_variable).map(|before| in_order(&before, role)));
        }
        code.extend(pending.map(|last| in_order(&last, quote!(__tr::OtherItems))));
        if is_one_tree {
            return quote!(#(#code)* __draft1.into_tree());
        }
        let into_tree = (form.notation == Notation::Sexp && form.is_one_reference()).then(|| quote!(.into_tree()));
        quote!(let mut __draft0 = __tr::Draft::new(__tr::None); #(#code)* __draft0.into_fragment() #into_tree)
    }

    /// Adds a reference of an S-expression.
    fn forms(&self, insertion: &Insertion<'_>, draft: &Ident) -> TokenStream {
        let span = insertion.span();
        let test = self.form_tests.get(insertion.number);
        let test = test.map(|test| quote!(__all_fit = __all_fit && #draft.last_tree().is_some_and(|__form| #test);));
        let add = |value| quote_spanned!(span=> (&__tr::Argument(#value)).adder().add_form(#value, &mut #draft); #test);
        if insertion.reference.separator.is_none() {
            return add(insertion.value());
        }
        let members = insertion.members();
        let add = add(quote_spanned!(span=> __member));
        quote_spanned!(span=> for __member in #members { #add })
    }
}

/// The expression that adds `value`, which is a reference, and gives its role.
fn add(value: TokenStream, insertion: &Insertion<'_>, draft: &Ident) -> TokenStream {
    quote_spanned!(insertion.span()=> (&__tr::Argument(#value)).adder().add(#value, &mut #draft))
}

/// Adds the value of a reference as a tree template does, where no context can stand.
pub fn items(insertion: &Insertion<'_>, draft: &Ident) -> TokenStream {
    let span = insertion.span();
    let Some(separator) = &insertion.reference.separator else {
        let add = add(insertion.value(), insertion, draft);
        return quote_spanned!(span=> __tr::in_order(#add, __tr::OtherItems););
    };
    let members = insertion.members();
    let add = add(quote_spanned!(span=> __member), insertion, draft);
    quote_spanned! {span=>
        for (__index, __member) in __tr::Iterator::enumerate(#members) {
            if __index > 0 { #draft.text(#separator); }
            __tr::in_order(#add, __tr::OtherItems);
        }
    }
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
