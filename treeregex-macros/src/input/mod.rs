//! Tokens to items. Nothing here looks inside a pattern.

mod matcher;
mod pass;
mod query;
mod transducer;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Ident, LitStr, Token, Visibility};
use treeregex_syntax::Notation;

pub use self::matcher::{Base, Fields, Listed, Matcher, Variant};
pub use self::pass::{Action, Pass, Phase, ReplaceAll, Rule, Test};
pub use self::query::{Outcome, Parameter, Query, Term};
pub use self::transducer::Transducer;
use crate::valid::Errors;

/// What every item starts with.
#[derive(Clone)]
pub struct Head {
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub name: Ident,
}

/// A pattern or template: a string, perhaps after `code`.
#[derive(Clone)]
pub struct Written {
    pub notation: Notation,
    pub literal: LitStr,
}

impl Written {
    fn comes_next(input: ParseStream<'_>) -> bool {
        input.peek(LitStr) || Written::is_code(input)
    }

    fn is_code(input: ParseStream<'_>) -> bool {
        input.peek(keyword::code) && input.peek2(LitStr)
    }
}

impl Parse for Written {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let notation = input.parse::<Option<keyword::code>>()?.map_or(Notation::Tree, |_| Notation::Code);
        Ok(Written { notation, literal: input.parse()? })
    }
}

pub enum Item {
    Matcher(Matcher),
    Pass(Box<Pass>),
    Query(Query),
    Transducer(Transducer),
}

mod keyword {
    syn::custom_keyword!(code);
    syn::custom_keyword!(pass);
    syn::custom_keyword!(pre);
    syn::custom_keyword!(post);
    syn::custom_keyword!(query);
    syn::custom_keyword!(skip);
    syn::custom_keyword!(state);
    syn::custom_keyword!(transducer);
}

/// The items that parse. One that does not is reported and passed over.
pub fn items(tokens: TokenStream, errors: &mut Errors) -> Vec<Item> {
    let mut found = Vec::new();
    let all = |input: ParseStream<'_>| {
        while !input.is_empty() {
            let attempt = input.fork();
            match item(&attempt) {
                Ok(item) => {
                    input.advance_to(&attempt);
                    found.push(Ok(item));
                }
                Err(error) => {
                    found.push(Err(error));
                    skip_item(input)?;
                }
            }
        }
        Ok(())
    };
    let result = all.parse2(tokens);
    errors.keep(result);
    found.into_iter().filter_map(|item| errors.keep(item)).collect()
}

fn item(input: ParseStream<'_>) -> syn::Result<Item> {
    let (attrs, vis) = (input.call(Attribute::parse_outer)?, input.parse()?);
    let head = |input: ParseStream<'_>| {
        input.parse::<TokenTree>()?;
        syn::Result::Ok(Head { attrs, vis, name: input.parse()? })
    };
    let next = input.lookahead1();
    if next.peek(Token![struct]) {
        Matcher::parse_struct(head(input)?, input).map(Item::Matcher)
    } else if next.peek(Token![enum]) {
        Matcher::parse_enum(head(input)?, input).map(Item::Matcher)
    } else if next.peek(keyword::pass) {
        Pass::parse(head(input)?, input).map(|pass| Item::Pass(Box::new(pass)))
    } else if next.peek(keyword::query) {
        Query::parse(head(input)?, input).map(Item::Query)
    } else if next.peek(keyword::transducer) {
        Transducer::parse(head(input)?, input).map(Item::Transducer)
    } else {
        Err(next.error())
    }
}

fn skip_item(input: ParseStream<'_>) -> syn::Result<()> {
    let mut is_query = false;
    while !input.is_empty() {
        is_query |= input.peek(keyword::query) && input.peek2(Ident);
        match input.parse()? {
            TokenTree::Punct(punct) if punct.as_char() == ';' => break,
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace && !is_query && !input.peek(Token![=]) => {
                return input.parse::<Option<Token![;]>>().map(drop);
            }
            _ => {}
        }
    }
    Ok(())
}
