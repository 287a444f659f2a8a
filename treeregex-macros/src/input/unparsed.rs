//! Going on after what does not parse, so that an editor still understands the rest.
//!
//! Rust code is handed on as it is. Then rustc reports it, and an editor can complete it.

use proc_macro2::{Delimiter, TokenTree};
use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;
use syn::{Expr, ExprCall, ExprPath, Token, token};

/// Takes a block, or else everything up to the next comma.
pub(super) fn expression(input: ParseStream<'_>) -> syn::Result<Expr> {
    if input.peek(token::Brace) {
        return Ok(Expr::Verbatim(input.parse::<TokenTree>()?.into()));
    }
    let at_end = || input.is_empty() || input.peek(Token![,]);
    let tokens = std::iter::from_fn(|| (!at_end()).then(|| input.parse::<TokenTree>()));
    Ok(match &tokens.collect::<syn::Result<Vec<_>>>()?[..] {
        // A call stays one, so that a `descend` is still found and gives its closure a type.
        [TokenTree::Ident(callee), TokenTree::Group(arguments)] if arguments.delimiter() == Delimiter::Parenthesis => {
            Expr::Call(ExprCall {
                attrs: Vec::new(),
                func: Box::new(Expr::Path(ExprPath { attrs: Vec::new(), qself: None, path: callee.clone().into() })),
                paren_token: token::Paren(arguments.delim_span()),
                args: [Expr::Verbatim(arguments.stream())].into_iter().collect(),
            })
        }
        other => Expr::Verbatim(other.iter().cloned().collect()),
    })
}

/// The arms or rules that parse, and the first error. One that does not parse is passed over, up to the next comma.
pub(super) fn list<T>(
    input: ParseStream<'_>,
    parse: impl Fn(ParseStream<'_>) -> syn::Result<T>,
) -> syn::Result<(Vec<T>, Option<syn::Error>)> {
    let mut members = Vec::new();
    let mut first_error = None;
    while !input.is_empty() {
        let attempt = input.fork();
        match parse(&attempt) {
            Ok(member) => {
                input.advance_to(&attempt);
                members.push(member);
            }
            Err(error) => {
                first_error.get_or_insert(error);
                while !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
                    input.parse::<TokenTree>()?;
                }
            }
        }
    }
    Ok((members, first_error))
}
