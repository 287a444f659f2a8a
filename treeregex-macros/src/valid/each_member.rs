//! `%name` inside an expression of an S-expression template, which stands for each member of that list in turn.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote_spanned;

use crate::names::{at, local};

/// The expression takes the members of more than one list.
pub(super) struct SeveralLists;

/// If `expression` takes the members of a list, a block that gives a `Vec` with its value for each.
pub(super) fn for_each_member(expression: TokenStream) -> Result<Option<TokenStream>, SeveralLists> {
    let mut lists = Vec::new();
    let body = with_members(expression, &mut lists);
    let Some(list) = lists.first() else { return Ok(None) };
    if lists.iter().any(|other| other != list) {
        return Err(SeveralLists);
    }
    let (member, values) = (local("member"), local("values"));
    // A loop and not a closure, so that `?` and `return` work.
    Ok(Some(quote_spanned!(at(list.span())=> {
        let mut #values = __tr::Vec::new();
        for #member in __tr::Iterator::cloned(#list.iter()) {
            #values.push(#body);
        }
        #values
    })))
}

/// Replaces each `%name` that is no remainder, and adds the name to `lists`.
fn with_members(tokens: TokenStream, lists: &mut Vec<Ident>) -> TokenStream {
    let mut replaced = Vec::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        // `?` and the `>` of a type can end an operand.
        let starts_operand = match replaced.last() {
            Some(TokenTree::Punct(before)) => !matches!(before.as_char(), '?' | '>'),
            before => before.is_none(),
        };
        replaced.push(match (token, tokens.peek()) {
            (TokenTree::Punct(sign), Some(TokenTree::Ident(name))) if sign.as_char() == '%' && starts_operand => {
                lists.push(name.clone());
                tokens.next();
                local("member").into()
            }
            (TokenTree::Group(group), _) => {
                let mut inner = Group::new(group.delimiter(), with_members(group.stream(), lists));
                inner.set_span(group.span());
                inner.into()
            }
            (other, _) => other,
        });
    }
    replaced.into_iter().collect()
}
