//! The references of a template, and the loops of the repeated shapes around them.
//!
//! Only the compiler knows which values are lists. Each shape asks that of each value inside it, and binds what the value
//! is in the current round to a variable, which the shapes further in then ask about.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Ident;
use treeregex_syntax::template::{Reference, Template};

use crate::names::at;

/// A reference, with the variable that it reads.
pub struct Insertion<'a> {
    pub reference: &'a Reference,
    pub variable: &'a Ident,
    /// Its position among the references.
    pub number: usize,
    /// The positions of the shapes around it, outermost first.
    shapes: Vec<usize>,
    written: &'a str,
}

impl<'a> Insertion<'a> {
    pub fn all(form: &'a Template, variables: &'a [Ident]) -> Vec<Self> {
        let all = form.references().zip(variables).zip(form.shapes_around()).enumerate();
        all.map(|(number, ((reference, variable), shapes))| Insertion {
            reference,
            variable,
            number,
            shapes,
            written: &form.source[reference.span.clone()],
        })
        .collect()
    }

    pub fn span(&self) -> Span {
        at(self.variable.span())
    }

    /// A Rust reference to its value, inside all its shapes.
    pub fn value(&self) -> TokenStream {
        self.value_inside(self.shapes.len())
    }

    /// An iterator over the members of that value.
    pub fn members(&self) -> TokenStream {
        let list = self.shapes.len().checked_sub(1).map_or_else(|| self.variable.clone(), |level| self.current(level));
        quote_spanned!(self.span()=> #list.iter())
    }

    /// `inside` is a constant about [`value`](Self::value). It is not evaluated if there is a shape.
    pub fn describe(&self, inside: TokenStream) -> TokenStream {
        (0..self.shapes.len()).rfold(inside, |inside, level| {
            let (rounds, current) = (self.rounds(level), self.current(level));
            quote_spanned!(self.span()=> #rounds.of_member(|#current| #inside))
        })
    }

    /// Runs `statements` for each [`value`](Self::value) that it has.
    pub fn for_each_value(&self, statements: TokenStream) -> TokenStream {
        (0..self.shapes.len()).rfold(statements, |inside, level| {
            let (rounds, current) = (self.rounds(level), self.current(level));
            quote_spanned!(self.span()=> for #current in #rounds.members { #inside })
        })
    }

    fn value_inside(&self, shapes: usize) -> TokenStream {
        let variable = self.variable;
        match shapes.checked_sub(1).map(|level| self.current(level)) {
            Some(current) => quote!(#current),
            None => quote_spanned!(self.span()=> &#variable),
        }
    }

    /// The variable for its value in the current round of the shape at `level`.
    fn current(&self, level: usize) -> Ident {
        Ident::new(&format!("__current{}_{level}", self.number), self.span())
    }

    /// The `Rounds` of its value in the shape at `level`.
    fn rounds(&self, level: usize) -> TokenStream {
        let further_in = self.shapes.len() - level - 1 + usize::from(self.reference.separator.is_some());
        let depth = (0..further_in).fold(quote!(()), |depth, _| quote!(__tr::Deeper<#depth>));
        let value = self.value_inside(level);
        quote!({
            use __tr::shape::{Advancing as _, Constant as _};
            (&__tr::shape::InShape::new::<#depth>(#value)).rounds()
        })
    }
}

/// The loop of the shape at `position` among the pieces. `unequal` leaves it, given `__lists`.
pub fn repetition(
    position: usize,
    insertions: &[Insertion<'_>],
    between: &TokenStream,
    round: &TokenStream,
    unequal: &TokenStream,
) -> TokenStream {
    let mut setup = Vec::new();
    let mut has_list = quote!(__tr::sort::No);
    let mut lengths = Vec::new();
    let mut bindings = Vec::new();
    let mut span = Span::call_site();
    for insertion in insertions {
        let Some(level) = insertion.shapes.iter().position(|&shape| shape == position) else { continue };
        let name = Ident::new(&format!("__rounds{}_{level}", insertion.number), Span::call_site());
        let (rounds, current, written) = (insertion.rounds(level), insertion.current(level), insertion.written);
        setup.push(quote!(let #name = #rounds;));
        has_list.extend(quote!(.or(#name.is_list)));
        lengths.push(quote!((#written, #name.length)));
        bindings.push(quote!(let #current = #name.get(__round);));
        span = insertion.span();
    }
    let demand = quote_spanned!(span=> let __answer = #has_list; __tr::shape::has_list(__answer););
    quote! {
        #(#setup)*
        #demand
        let __count = match __tr::rounds(&[#(#lengths),*]) {
            __tr::Ok(__count) => __count,
            __tr::Err(__lists) => #unequal,
        };
        for __round in 0..__count {
            if __round > 0 { #between }
            #(#bindings)*
            #round
        }
    }
}
