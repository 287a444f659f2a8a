//! The input of `tree!` and `try_tree!`.

use syn::parse::{Parse, ParseStream};
use syn::{Path, Token};

use super::common::Written;

/// A template, perhaps after `Language:`.
pub struct Tree {
    pub language: Option<Path>,
    pub template: Written,
}

impl Parse for Tree {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let ahead = input.fork();
        let mut language = None;
        if Path::parse_mod_style(&ahead).is_ok() && ahead.peek(Token![:]) {
            language = Some(Path::parse_mod_style(input)?);
            input.parse::<Token![:]>()?;
        }
        Ok(Tree { language, template: input.parse()? })
    }
}
