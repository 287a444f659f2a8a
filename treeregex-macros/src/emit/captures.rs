//! The code that matches a pattern inside an expression, where no matcher is declared for it.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::direct::StraightLine;
use super::program;
use crate::valid::arms::Compiled;

/// An `Option` of the captures of `__node`, in pairs.
pub(super) fn captures(Compiled { pattern, program, classes, externs }: &Compiled) -> TokenStream {
    let resolve = |name: &str| externs.iter().find(|(known, _)| known == name).map(|(_, path)| path.to_token_stream());
    let mut direct = StraightLine::new(pattern, classes, &resolve);
    let function = direct.function(&format_ident!("__direct"));
    if !direct.can_be_unsure() {
        let classes = program::only_classes(program);
        return quote!({ #classes #function __tr::direct_captures(__node, __direct) });
    }
    let paths: Vec<_> = externs.iter().map(|(_, path)| path.clone()).collect();
    let program = program::program(program, &paths);
    quote!({ static __PROGRAM: __tr::Program = #program; #function __tr::settled_captures(__node, __direct, &__PROGRAM) })
}
