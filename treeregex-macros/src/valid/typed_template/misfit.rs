//! The error for a template that is not in its language, whatever is inserted.

use syn::LitStr;
use treeregex_runtime::support::is_space;
use treeregex_syntax::form::{Part, Seq, TreePattern};
use treeregex_syntax::lower::keyword;

use super::fit::Fitter;
use super::shape::Shape;
use crate::errors::error;
use crate::names::plain;
use crate::valid::matcher::{Matcher, Variant};

/// `used` is the language, and then all that it leads to.
pub fn misfit(literal: &LitStr, shape: &Shape, used: &[&Matcher], fitter: &mut Fitter<'_>) -> syn::Error {
    let variants = || used.iter().flat_map(|&matcher| matcher.variants.iter().map(move |variant| (matcher, variant)));
    let mut fits_somewhere = |tree| {
        variants().flat_map(|(_, variant)| Part::Tree(&variant.pattern.tree).descendants()).any(
            |part| matches!(part, Part::Tree(items @ TreePattern::Items(..)) if fitter.written(items, tree).is_some()),
        )
    };
    let whole = shape.trees.len() - 1;
    let outermost = whole.saturating_sub(1);
    let culprit = (0..outermost).find(|&tree| !fits_somewhere(tree)).unwrap_or(outermost);
    let written: String = shape.trees[culprit].sketch.chars().filter(|&c| !is_space(c)).collect();
    let nearest = variants().min_by_key(|(_, variant)| strsim::levenshtein(&written, &sketch(variant)));
    let by_keyword = (0..whole).filter(|_| shape.is_sexp).find_map(|tree| {
        let first = shape.keyword(tree)?;
        let meant: Vec<_> = variants().filter(|(_, variant)| keyword(&variant.pattern.tree) == Some(first)).collect();
        let fits = meant.iter().any(|(_, variant)| fitter.written(&variant.pattern.tree, tree).is_some());
        meant.first().copied().filter(|_| !fits)
    });
    let (matcher, variant) = by_keyword.or(nearest).expect("a language has a variant");
    let name =
        variant.name.as_ref().map_or(matcher.name().into(), |name| format!("{}::{}", matcher.name(), plain(name)));
    let message = format!("this template is not in `{}`, whatever is inserted", used[0].name());
    error(literal, message, format!("the closest pattern is `{name}` = `{}`", variant.pattern.source))
}

/// A pattern in the notation of the sketch of a template.
fn sketch(variant: &Variant) -> String {
    let parts = Part::Tree(&variant.pattern.tree).descendants().map(|part| match part {
        Part::Tree(TreePattern::Items(..)) => "(",
        Part::Tree(TreePattern::Any { .. } | TreePattern::Reference(..)) | Part::Seq(Seq::Class(..)) => "@",
        Part::Seq(Seq::Literal(text, _)) => text,
        _ => "",
    });
    parts.flat_map(str::chars).filter(|&c| !is_space(c)).collect()
}
