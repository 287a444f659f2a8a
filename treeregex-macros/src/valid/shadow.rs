//! Variables of a `where` query that are named like something that its rule binds.

use syn::Ident;
use treeregex_runtime::support::Slot;

use super::guard::Names;
use super::item::Item;
use super::matcher::Variant;
use super::query::{Goal, Query};
use super::rule::{PassRule, RulePattern, declared_variant, matcher_path};
use crate::names::{identifier, plain};
use crate::warning::{Lint, Warning};

/// What a name stands for in a rule.
enum RuleName {
    /// The matched tree, as in `name @ …`.
    Whole,
    Capture {
        slot: Slot,
    },
    /// A variable of a Rust pattern, whose capture is not known.
    Field,
}

pub(super) fn shadowed_captures(rule: &PassRule, items: &[Item]) -> Vec<Warning> {
    let query = items.iter().find_map(|item| match item {
        Item::Query(query) if rule.query.as_ref() == Some(&query.head.name) => Some(query),
        _ => None,
    });
    // A rule without `where` has no query.
    let Some(Query { variables, goal, .. }) = query.map(Box::as_ref) else { return Vec::new() };
    let shadowing = variables.iter().filter_map(|variable| {
        let name = plain(&variable.name);
        let in_rule = rule_name(rule, &name, items).filter(|in_rule| !binds_again(goal, &name, in_rule))?;
        let what = match in_rule {
            RuleName::Whole => "the tree that the rule matched",
            RuleName::Capture { .. } | RuleName::Field => "the rule's capture",
        };
        let remedy = if rule.shared.is_some() { "bind it in the rule's pattern" } else { "write `where let`" };
        let message = format!("`{name}` in this query is a new variable, and not {what}");
        let hint = format!("to share it, {remedy}; otherwise rename one of them");
        Some(Warning::new(Lint::SHADOWED_CAPTURE, variable.name.span(), message, hint))
    });
    shadowing.collect()
}

fn rule_name(rule: &PassRule, name: &str, items: &[Item]) -> Option<RuleName> {
    if rule.whole.as_ref().is_some_and(|whole| plain(whole) == name) {
        return Some(RuleName::Whole);
    }
    let capture = variant(rule, items).and_then(|variant| {
        let is_named = |capture: &str| plain(&identifier(capture, rule.span)) == name;
        let slot = variant.pattern.captures.iter().position(|capture| capture.name.as_deref().is_some_and(is_named))?;
        Some(RuleName::Capture { slot: Slot::new(slot) })
    });
    capture.or_else(|| fields(&rule.pattern).iter().any(|field| plain(field) == name).then_some(RuleName::Field))
}

/// The rule's pattern, if it is written in this call.
fn variant<'r>(rule: &'r PassRule, items: &'r [Item]) -> Option<&'r Variant> {
    let path = match &rule.pattern {
        RulePattern::Inline(inline) => return inline.variants.first(),
        RulePattern::Declared(pattern) => matcher_path(pattern).ok()?,
        RulePattern::Named(path) => path.clone(),
    };
    items.iter().find_map(|item| match item {
        Item::Matcher(matcher) => declared_variant(&path, std::slice::from_ref(matcher)),
        _ => None,
    })
}

/// The variables that a Rust pattern binds.
fn fields(pattern: &RulePattern) -> Vec<Ident> {
    if let RulePattern::Declared(pattern) = pattern { Names::of(pattern).bound } else { Vec::new() }
}

/// Whether `goal` binds `name` at the matched tree as the rule does, so that the two agree.
fn binds_again(goal: &Goal, name: &str, in_rule: &RuleName) -> bool {
    match (goal, in_rule) {
        (Goal::All(goals), _) => goals.iter().any(|goal| binds_again(goal, name, in_rule)),
        (Goal::Any(goals), _) => goals.iter().all(|goal| binds_again(goal, name, in_rule)),
        (Goal::Unify(variable), RuleName::Whole) => plain(&variable.name) == name,
        (Goal::Pattern { captures, .. }, RuleName::Capture { slot }) => {
            captures.iter().any(|capture| capture.slot == *slot && plain(&capture.variable.name) == name)
        }
        (Goal::Pattern { captures, .. }, RuleName::Field) => {
            captures.iter().any(|capture| plain(&capture.variable.name) == name)
        }
        _ => false,
    }
}
