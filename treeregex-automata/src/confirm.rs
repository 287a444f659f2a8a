//! Runs the rule set of a pass on a real tree, through the runtime's own walk, to confirm a counterexample.
//!
//! A macro cannot call the code that it is about to emit, so the rules are interpreted.

use treeregex_runtime::support::{AttemptError, Cache, Found, Phase, RuleInfo, Selection, Slot};
use treeregex_runtime::{Fails, Fragment, Node, Outcome, Rule, Rules, Tree};
use treeregex_syntax::template::{Member, Value};
use treeregex_syntax::{CaptureType, lower};

use crate::rules::{
    Action, FieldType, IntegerTest, LinkedRule, PieceId, Predicate, Rhs, RuleIndex, RuleSet, Source, StateId,
};

/// The real pass would fail here, or only its Rust code could tell what it does.
struct Unconfirmed;

/// The pass's result, and the rules that fired. `None` if it fails, or needs Rust code.
pub(crate) fn run_pass(rule_set: &RuleSet, tree: &Tree) -> Option<(Tree, Vec<RuleIndex>)> {
    let anything = lower::anything();
    let mut pass = Rules::<_, Fails<Unconfirmed>>::fallible(&rule_set.name, Vec::new());
    if rule_set.selection == Selection::FirstMatch {
        pass = pass.first_match();
    }
    for &index in &rule_set.states[StateId::START].rules {
        let linked = &rule_set.rules[index];
        let entry =
            RuleInfo { phase: Phase::Post, name: &linked.name, remembers: true, program: &anything, condition: None };
        let rule = Rule::__new(entry, move |node, cache, fired: &mut Vec<RuleIndex>| {
            let Some(found) = linked.lhs.capture(node, cache)? else { return Ok(None) };
            let Some(outcome) = fire(rule_set, linked, node, found).map_err(AttemptError::Action)? else {
                return Ok(None);
            };
            if !fired.contains(&index) {
                fired.push(index);
            }
            Ok(Some(if linked.skip { outcome.skip() } else { outcome }))
        });
        pass = if linked.is_pre() { pass.pre(rule) } else { pass.post(rule) };
    }
    let result = pass.run(tree).ok()?;
    Some((result, pass.into_state()))
}

/// What a rule whose pattern matches does. `None` if its guard does not hold.
fn fire<'t>(
    rule_set: &RuleSet,
    rule: &LinkedRule,
    node: Node<'t>,
    found: Found<'_, 't>,
) -> Result<Option<Outcome>, Unconfirmed> {
    for (slot, field_type) in rule.conversions() {
        let FieldType::Integer(ty) = field_type else { return Err(Unconfirmed) };
        if !found.values(slot).all(|text| IntegerTest::Fits(ty).holds(text) == Some(true)) {
            return Err(Unconfirmed);
        }
    }
    let mut test = |&slot: &Slot, predicate: &Predicate| predicate.holds(text(found, slot)).ok_or(Unconfirmed);
    if !rule.guard.as_ref().map_or(Ok(true), |guard| guard.evaluate(&mut test))? {
        return Ok(None);
    }
    match &rule.action {
        _ if rule.is_conditional() => Err(Unconfirmed),
        Action::Keep => Ok(Some(Outcome::keep())),
        Action::Fill(rhs) => Ok(Some(Outcome::new(fill(rule_set, rhs, node, found)))),
        Action::Opaque(_) => Err(Unconfirmed),
        Action::Descend(_) => unreachable!("only a transducer descends"),
    }
}

fn fill<'t>(rule_set: &RuleSet, rhs: &Rhs, node: Node<'t>, found: Found<'_, 't>) -> Fragment {
    let filled = rhs.form.fill(|piece, _| value(rule_set, rhs, PieceId::new(piece), node, found));
    filled.expect("a template with a shape is opaque")
}

/// One round of a shape: what its state makes of a tree, which is known to match the state's one rule.
fn round(rule_set: &RuleSet, state: StateId, member: Node<'_>) -> Fragment {
    let rule = &rule_set.rules[rule_set.states[state].rules[0]];
    let Action::Fill(rhs) = &rule.action else { unreachable!("a round inserts only trees") };
    let mut cache = Cache::unlimited(member);
    let found = rule.lhs.capture(member, &mut cache).ok().flatten().expect("the member has matched this pattern");
    fill(rule_set, rhs, member, found)
}

fn value<'t>(rule_set: &RuleSet, rhs: &Rhs, piece: PieceId, node: Node<'t>, found: Found<'_, 't>) -> Value<'t> {
    let value = rhs.value(piece).expect("each reference has a value");
    match value.source {
        Source::Capture { slot } if value.is_reprinted => {
            let digits = text(found, slot);
            let printed = digits
                .parse::<i128>()
                .map(|n| n.to_string())
                .or_else(|_| digits.parse::<u128>().map(|n| n.to_string()));
            Value::One(Member::Text(printed.expect("the field has converted")))
        }
        Source::Capture { slot } => match value.holds {
            _ if value.call.is_some() => {
                let rounds = value
                    .call
                    .into_iter()
                    .flat_map(|state| found.values(slot).map(move |member| round(rule_set, state, member)));
                Value::List(rounds.map(Member::Fragment).collect())
            }
            CaptureType::Tree => Value::new(value.count, found.values(slot).map(Node::to_tree).map(Member::Tree)),
            CaptureType::Context => Value::new(value.count, found.values(slot).map(Member::Context)),
            CaptureType::Text | CaptureType::Slice => Value::new(value.count, found.values(slot).map(Member::Slice)),
        },
        Source::Whole => Value::One(Member::Tree(node.to_tree())),
        Source::Computed { .. } => unreachable!("only a transducer has `let`s"),
    }
}

fn text<'t>(found: Found<'_, 't>, slot: Slot) -> &'t str {
    found.one(slot).expect("the capture is text that is always there")
}
