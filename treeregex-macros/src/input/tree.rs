//! The input of `tree!` and `try_tree!`.

use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Path, Token};

use super::common::Written;

/// A template, perhaps after `#[language(…)]` or `Language:`.
pub struct Tree {
    pub attrs: Vec<Attribute>,
    pub language: Option<Path>,
    pub template: Written,
}

impl Parse for Tree {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let attrs = input.call(Attribute::parse_outer)?;
        let ahead = input.fork();
        let mut language = None;
        if Path::parse_mod_style(&ahead).is_ok() && ahead.peek(Token![:]) {
            language = Some(Path::parse_mod_style(input)?);
            input.parse::<Token![:]>()?;
        }
        Ok(Tree { attrs, language, template: input.parse()? })
    }
}
