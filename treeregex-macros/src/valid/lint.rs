//! What builds, and probably does not mean what its writer thinks.

use syn::Attribute;
use treeregex_syntax::{RegexDifference, caret};

use super::item::Item;
use super::matcher::Matcher;
use super::pass::Pass;
use super::rule::{PassRule, RulePattern};
use super::{dead, shadow, unfilled};
use crate::errors::Errors;
use crate::warning::{self, Lint, Warning};

/// Raises the warnings about `items`, and then takes out the attributes that allow them.
pub(super) fn check(items: &mut [Item], errors: &mut Errors) {
    for item in &*items {
        match item {
            Item::Matcher(matcher) => patterns(matcher, &matcher.head.attrs, errors),
            Item::Export(_) => {}
            Item::Pass(pass) => {
                for rule in &pass.rules {
                    rule_pattern(rule, &pass.declared.head.attrs, errors);
                    for warning in shadow::shadowed_captures(rule, items) {
                        errors.warn(warning, &pass.declared.head.attrs);
                    }
                }
            }
            Item::Query(query) => query.matchers.iter().for_each(|inline| patterns(inline, &query.head.attrs, errors)),
            Item::Transducer(transducer) => {
                transducer.rules.iter().for_each(|rule| patterns(&rule.matcher, &transducer.head.attrs, errors));
            }
        }
    }
    for attrs in items.iter_mut().flat_map(attribute_lists) {
        errors.keep(warning::remove_lints(attrs));
    }
}

/// Raises the warnings about what the rules of `pass` match and make. `call` has the matchers that it can refer to.
pub(super) fn pass(pass: &Pass, call: &[Matcher], errors: &mut Errors) {
    // After an error no warning is shown, and the languages may not be sound.
    if errors.count() == 0 {
        for warning in pass.rules.iter().flat_map(unfilled::unfilled_templates).chain(dead::warnings(pass, call)) {
            errors.warn(warning, &pass.declared.head.attrs);
        }
    }
}

/// The places where a warning can be allowed.
fn attribute_lists(item: &mut Item) -> Vec<&mut Vec<Attribute>> {
    match item {
        Item::Matcher(Matcher { head, variants, .. }) => {
            variants.iter_mut().map(|variant| &mut variant.attrs).chain([&mut head.attrs]).collect()
        }
        Item::Export(_) => Vec::new(),
        Item::Pass(pass) => vec![&mut pass.declared.head.attrs],
        Item::Query(query) => vec![&mut query.head.attrs],
        Item::Transducer(transducer) => vec![&mut transducer.head.attrs],
    }
}

pub(super) fn rule_pattern(rule: &PassRule, attrs: &[Attribute], errors: &mut Errors) {
    if let RulePattern::Inline(inline) = &rule.pattern {
        patterns(inline, attrs, errors);
    }
}

/// `attrs` are those of the item that the matcher belongs to.
pub(super) fn patterns(matcher: &Matcher, attrs: &[Attribute], errors: &mut Errors) {
    for variant in &matcher.variants {
        for RegexDifference { span, message, hint } in &variant.pattern.differences {
            let message = format!("{message}\n{}", caret(&variant.pattern.source, span));
            let warning = Warning::new(Lint::UNLIKE_REGEX, variant.literal.span(), message, hint);
            errors.warn(warning, attrs.iter().chain(&variant.attrs));
        }
    }
}
