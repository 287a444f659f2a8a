//! The syntax that all items share.

use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, LitStr, Visibility};
use treeregex_syntax::Notation;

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
    pub(super) fn comes_next(input: ParseStream<'_>) -> bool {
        input.peek(LitStr) || Written::is_code(input)
    }

    pub(super) fn is_code(input: ParseStream<'_>) -> bool {
        input.peek(keyword::code) && input.peek2(LitStr)
    }
}

impl Parse for Written {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let notation = input.parse::<Option<keyword::code>>()?.map_or(Notation::Tree, |_| Notation::Code);
        Ok(Written { notation, literal: input.parse()? })
    }
}

pub(super) mod keyword {
    syn::custom_keyword!(blame);
    syn::custom_keyword!(code);
    syn::custom_keyword!(pass);
    syn::custom_keyword!(pre);
    syn::custom_keyword!(post);
    syn::custom_keyword!(query);
    syn::custom_keyword!(skip);
    syn::custom_keyword!(state);
    syn::custom_keyword!(str);
    syn::custom_keyword!(transducer);
}
