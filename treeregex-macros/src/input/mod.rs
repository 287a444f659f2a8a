//! Tokens to items. Nothing here looks inside a pattern.

mod arms;
mod common;
mod definition;
pub mod derive;
mod matcher;
mod pass;
mod query;
mod transducer;
mod tree;
mod unparsed;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Ident, Token};

pub use self::arms::{Arm, ArmPattern, Descend, Match, is_variable, replace_descents};
use self::common::keyword;
pub use self::common::{Head, Written};
pub use self::definition::{Definition, DefinitionId, Import, Inherited, Link};
pub use self::matcher::{Base, Fields, Listed, Matcher, Variant};
pub use self::pass::{Action, Pass, ReplaceAll, Rule, RulePattern, Sharing};
pub use self::query::{ListedResult, Parameter, Query, QueryOrigin, Takes, Term};
pub use self::transducer::Transducer;
pub use self::tree::Tree;
use crate::errors::Errors;

pub enum Item {
    /// Not written in the call, but fetched for it.
    Import(Import),
    Matcher(Matcher),
    Pass(Box<Pass>),
    Query(Query),
    Transducer(Transducer),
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
    let attrs = input.call(Attribute::parse_outer)?;
    let vis = input.parse()?;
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
