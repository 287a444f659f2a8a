//! Patterns that match no tree, and variants that are never chosen.
//!
//! Both are emptiness checks on tree automata: of a pattern's language, and of that less the languages of the variants
//! before it. Only what is proven empty is reported.

use syn::Attribute;
use treeregex_automata::TreeLanguage;
use treeregex_automata::support::are_empty;
use treeregex_syntax::form::{Part, Seq, TreePattern};

use super::linked::Linked;
use super::matcher::{Matcher, Variant};
use crate::errors::Errors;
use crate::names::plain;

/// The work for one matcher. What it does not decide is not reported.
const WORK: u64 = 100_000;

const SILENCE: &str = "`#[allow(unreachable_patterns)]` keeps it";

pub(super) fn is_allowed(attrs: &[Attribute]) -> bool {
    let lists =
        attrs.iter().filter(|attr| attr.path().is_ident("allow")).filter_map(|attr| attr.meta.require_list().ok());
    lists.flat_map(|list| list.tokens.clone()).any(|token| token.to_string() == "unreachable_patterns")
}

/// Whether the pattern has parts that can contradict each other.
fn can_be_empty(variant: &Variant) -> bool {
    Part::Tree(&variant.pattern.tree).descendants().any(|part| match part {
        Part::Tree(tree) => matches!(tree, TreePattern::Reference(..) | TreePattern::All(_) | TreePattern::Not(_)),
        Part::Seq(Seq::Class(set, _)) => set.ranges().next().is_none(),
        Part::Seq(seq) => matches!(seq, Seq::Assert(..) | Seq::Ahead { .. }),
        Part::Code(_) => false,
    })
}

/// `attrs` are those of the item that the matcher belongs to, and `call` has all matchers that it can refer to.
pub(super) fn check(matcher: &Matcher, attrs: &[Attribute], call: &[Matcher], errors: &mut Errors) {
    let is_plain = matches!(&matcher.variants[..], [only] if !can_be_empty(only));
    if is_plain || is_allowed(attrs) || !matcher.is_settled() {
        return;
    }
    let linked = Linked::new([matcher], call);
    let matched: Vec<_> = (0..matcher.variants.len()).map(|index| linked.language(matcher, Some(index))).collect();
    let chosen_for =
        |index: usize| matched[..index].iter().fold(matched[index].clone(), |rest, earlier| rest.difference(earlier));
    let chosen: Vec<_> = (0..matched.len()).map(chosen_for).collect();
    for (index, is_never_chosen) in are_empty(&chosen, WORK).into_iter().enumerate() {
        let variant = &matcher.variants[index];
        if is_never_chosen && !is_allowed(&variant.attrs) {
            let (message, hint) = why_never_chosen(index, &matcher.variants, &matched);
            errors.add(&variant.literal, message, format!("{hint}; {SILENCE}"));
        }
    }
}

/// The message and the hint for the variant at `index`. `matched` has the language of each variant's pattern.
fn why_never_chosen(index: usize, variants: &[Variant], matched: &[TreeLanguage]) -> (String, String) {
    let is_empty = |language: &TreeLanguage| are_empty(std::slice::from_ref(language), WORK) == [true];
    if index == 0 || is_empty(&matched[index]) {
        let hint = "look for tests that contradict each other, and for recursion that has no end";
        return ("no tree matches this pattern".into(), hint.into());
    }
    let name = |index: usize| plain(variants[index].name.as_ref().expect("only an enum has several variants"));
    let covering = (0..index).find(|&earlier| is_empty(&matched[index].difference(&matched[earlier])));
    let (cause, hint) = match covering.map(name) {
        Some(earlier) => {
            (format!("`{earlier}` comes first and matches"), format!("move it before `{earlier}`, or remove it"))
        }
        None => ("the variants before it match".into(), "move it up, or remove it".into()),
    };
    (format!("`{}` is never chosen, because {cause} every tree that it does", name(index)), hint)
}
