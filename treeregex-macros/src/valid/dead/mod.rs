//! The warnings about a pass with languages: rules that never fire, and templates that lead nowhere.
//!
//! Invariant: each is a proof that an over-approximation is empty, so none is false.
//!
//! | Module | Job |
//! |---|---|
//! | `shape` | patterns that over-approximate |
//! | `results`, `grammar` | the shapes of what one rule makes, and the grammar of all trees in a run |
//! | `flow` | asks the automata about those |
//! | `nearest` | the variant that was probably meant |

mod flow;
mod grammar;
mod nearest;
mod results;
mod shape;

use treeregex_syntax::form::Part;

use self::flow::{DeadEnd, Flow, FlowRule, reachable};
use self::nearest::{Nearest, nearest};
use super::action;
use super::matcher::Matcher;
use super::pass::Pass;
use super::reach;
use crate::warning::{Lint, Warning};

/// `call` has all matchers that the pass can refer to.
pub(super) fn warnings(pass: &Pass, call: &[Matcher]) -> Vec<Warning> {
    let Some(flow) = Flow::new(pass, call) else { return Vec::new() };
    let mut warnings = Vec::new();
    if let Some(input) = flow.input.filter(|_| !reach::is_allowed(&pass.declared.head.attrs)) {
        warnings.extend(flow.rules.iter().filter(|rule| !rule.may_fire).map(|rule| dead_rule(rule, input, call)));
    }
    if let Some(output) = flow.output {
        warnings.extend(flow.dead_ends().iter().filter_map(|dead_end| dead_template(dead_end, output, call)));
    }
    warnings
}

fn dead_rule(rule: &FlowRule<'_>, input: &Matcher, call: &[Matcher]) -> Warning {
    let written = rule.environment.rule;
    let pattern = &rule.variants().first().expect("a rule whose matcher is unknown may fire").pattern;
    let matchers = with_referred(input, call);
    // Of the trees in the pattern, the one that is furthest from every variant is at fault.
    let trees = shape::spelled_trees(Part::Tree(&pattern.tree));
    let nearest =
        trees.filter_map(|(_, items)| nearest(items, &matchers)).min_by_key(|near| std::cmp::Reverse(near.distance));
    let hint = nearest.as_ref().and_then(|near| near.unescaped_operator(&pattern.source).or_else(|| near.miscount()));
    let message = format!(
        "this rule never fires: `{}` matches nothing in `{}`, and nothing that the rules make of it{}",
        written.lowered.name,
        input.name(),
        note(nearest.as_ref())
    );
    let otherwise =
        || format!("give the pattern the text and the children of a tree in `{}`, or remove the rule", input.name());
    Warning::new(Lint::DEAD_RULE, written.span, message, hint.unwrap_or_else(otherwise))
}

/// `None` if some code may have a use for the template, and it has no plain slip.
fn dead_template(dead_end: &DeadEnd<'_, '_>, output: &Matcher, call: &[Matcher]) -> Option<Warning> {
    let DeadEnd { rule, template, span, items, may_be_read, .. } = dead_end;
    let slip = capture_as_text(template, rule);
    if *may_be_read && slip.is_none() {
        return None;
    }
    let nearest = nearest(items, &with_referred(output, call));
    let message = format!(
        "what `{}` makes is never part of `{}`, and no rule takes it further{}",
        template.replace('\n', "\\n"),
        output.name(),
        note(nearest.as_ref())
    );
    let otherwise = || {
        format!(
            "give the template the text and the children of a tree in `{}`, or add a rule for its result",
            output.name()
        )
    };
    let hint = slip.or_else(|| nearest?.miscount()).unwrap_or_else(otherwise);
    Some(Warning::new(Lint::DEAD_TEMPLATE, *span, message, hint))
}

/// The hint for `@name` in a template, where the rule has such a capture.
fn capture_as_text(template: &str, rule: &FlowRule<'_>) -> Option<String> {
    let captures = rule.variants().iter().flat_map(|variant| &variant.pattern.captures);
    let is_written = |name: &&String| {
        let mut rests = template.split('@').skip(1).filter_map(|after| after.strip_prefix(name.as_str()));
        rests.any(|rest| !rest.starts_with(action::is_word_char))
    };
    let name = captures.filter_map(|capture| capture.name.as_ref()).find(is_written)?;
    Some(format!("`@{name}` is text in a template; write `${name}` for the capture"))
}

fn with_referred<'c>(language: &'c Matcher, call: &'c [Matcher]) -> Vec<&'c Matcher> {
    [vec![language], reachable(&language.variants, call)].concat()
}

fn note(nearest: Option<&Nearest<'_>>) -> String {
    nearest.map_or_else(String::new, |nearest| format!("\nnote: {}", nearest.note()))
}
