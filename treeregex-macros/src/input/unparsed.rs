//! Rust code that does not parse is handed on as it is. Then rustc reports it, and an editor can complete it.

use proc_macro2::{Delimiter, TokenTree};
use syn::parse::ParseStream;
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
