//! A repeated shape as a call of a transducer's state, which the prover can follow.
//!
//! If all that a shape inserts is captured inside one repeated tree of the pattern, each round depends on one such tree
//! alone. So `(%*([%x %e]%))` with the template `%*((set! %x %e)%)` means the same as capturing those trees, and handing
//! each to a state with the one rule `[%x %e]` to `(set! %x %e)`.

use treeregex_automata::support::{
    Action, CaptureInfo, FieldType, Lhs, Rule, Splice, StateId, Template, Trigger, Variable,
};
use treeregex_runtime::support::{CaptureSite, Slot};
use treeregex_syntax::form::{Part, Seq, TreePattern};
use treeregex_syntax::template::{self, CaptureRef, Piece, Reference};
use treeregex_syntax::{CaptureType, Count, Notation};

use super::linked::{Linked, holder};
use super::matcher::{Matcher, Variant};

/// The rules of a pass without their shapes, as far as that can be done, and then the rule of each state.
pub(super) struct Rounds {
    /// The patterns that are new, to be linked.
    pub patterns: Matcher,
    rules: Vec<(Rule, Option<NewPattern>)>,
    /// For each rule, the position of the one that it was written in.
    pub origins: Vec<usize>,
}

struct NewPattern {
    /// Its position among the patterns.
    variant: usize,
    captures: Vec<CaptureInfo>,
}

/// A rule with its pattern, on the way.
struct Draft {
    rule: Rule,
    tree: TreePattern,
    captures: Vec<CaptureInfo>,
}

impl Rounds {
    /// Each rule comes with its pattern, unless that is a whole enum.
    pub fn of<'r>(written: impl Iterator<Item = (&'r Rule, Option<&'r Variant>)>) -> Self {
        let mut trees = Vec::new();
        let mut add = |Draft { rule, tree, captures }| {
            trees.push(tree);
            (rule, Some(NewPattern { variant: trees.len() - 1, captures }))
        };
        let mut rules = Vec::new();
        let mut states = Vec::new();
        for (origin, (rule, variant)) in written.enumerate() {
            let drafts = variant.and_then(|variant| without_shapes(rule, variant, states.len()));
            let Some((caller, callees)) = drafts else {
                rules.push((origin, (rule.clone(), None)));
                continue;
            };
            rules.push((origin, add(caller)));
            states.extend(callees.into_iter().map(|callee| (origin, add(callee))));
        }
        let (origins, rules) = rules.into_iter().chain(states).unzip();
        Rounds { patterns: holder(trees), rules, origins }
    }

    /// `written` gives the left-hand side of a rule as it was written, by its position.
    pub fn link(&self, linked: &Linked<'_>, written: impl Fn(usize) -> Lhs) -> Vec<(Rule, Lhs)> {
        let link = |((rule, new), &origin): (&(Rule, Option<NewPattern>), _)| {
            let mut lhs = written(origin);
            if let Some(NewPattern { variant, captures }) = new {
                lhs.routine = linked.routine(&self.patterns, Some(*variant));
                lhs.captures.clone_from(captures);
            }
            if matches!(rule.trigger, Trigger::State(_)) {
                lhs.earlier.clear();
            }
            (rule.clone(), lhs)
        };
        self.rules.iter().zip(&self.origins).map(link).collect()
    }
}

/// The rule with calls for its shapes, and the rules of their states, which come after `states_before` others.
fn without_shapes(rule: &Rule, variant: &Variant, states_before: usize) -> Option<(Draft, Vec<Draft>)> {
    let Action::Fill(Template { form, splices }) = &rule.action else { return None };
    let mut caller = Draft { rule: rule.clone(), tree: variant.pattern.tree.clone(), captures: variant.captures() };
    let mut callees = Vec::new();
    let mut template =
        Template { form: template::Template { pieces: Vec::new(), ..form.clone() }, splices: Vec::new() };
    let mut pieces = form.pieces.iter();
    let mut splices = splices.iter().cloned();
    while let Some(piece) = pieces.next() {
        let Piece::Repeat { separator, span } = piece else {
            template.splices.extend(matches!(piece, Piece::Reference(_)).then(|| splices.next()).flatten());
            template.form.pieces.push(piece.clone());
            continue;
        };
        let inside = pieces.by_ref().take_while(|piece| **piece != Piece::EndRepeat).cloned().collect();
        let inside = template::Template { pieces: inside, ..form.clone() };
        let round = Template { splices: splices.by_ref().take(inside.references().count()).collect(), form: inside };
        let state = StateId::new(1 + states_before + callees.len());
        let slot = Slot::new(caller.captures.len());
        callees.push(caller.delegate(round, state)?);
        let separator = Some(if form.notation == Notation::Sexp { " ".into() } else { separator.clone() });
        let target = CaptureRef::Number(slot.index() + 1);
        template.form.pieces.push(Piece::Reference(Reference { target, separator, call: None, span: span.clone() }));
        template.splices.push(Splice { variable: Variable::Capture(slot), call: Some(state) });
    }
    caller.rule.action = Action::Fill(template);
    (!callees.is_empty()).then_some((caller, callees))
}

impl Draft {
    /// Captures the trees that decide the rounds in a new slot, and gives the rule that makes `round` of one.
    fn delegate(&mut self, mut round: Template, state: StateId) -> Option<Draft> {
        let is_flat = |piece: &Piece| match piece {
            Piece::Reference(reference) => reference.separator.is_none(),
            other => !matches!(other, Piece::Repeat { .. }),
        };
        let slots: Vec<_> =
            round.splices.iter().map(|splice| self.list_of_trees(&splice.variable)).collect::<Option<_>>()?;
        if !round.form.pieces.iter().all(is_flat) || Part::Tree(&self.tree).has_backreference() {
            return None;
        }
        // A name that stands twice has members from both places.
        let uses = |slot| Part::Tree(&self.tree).capture_sites().filter(|site| site.slot == slot).count();
        if slots.iter().any(|&slot| uses(slot) > 1) {
            return None;
        }
        let member = repeated_tree(&mut self.tree, &slots)?;
        let tree = member.clone();
        let site = CaptureSite { slot: Slot::new(self.captures.len()), comparison: None };
        *member = TreePattern::Capture(site, Box::new(tree.clone()));

        let plain =
            |capture: &CaptureInfo| CaptureInfo { field: None, field_type: FieldType::Unchanged, ..capture.clone() };
        let mut captures: Vec<_> = self.captures.iter().map(plain).collect();
        self.captures.push(CaptureInfo { extent: 0..u32::MAX, ..plain(&self.captures[slots[0].index()]) });
        for (splice, slot) in round.splices.iter_mut().zip(slots) {
            captures[slot.index()].count = Count::One;
            splice.variable = Variable::Capture(slot);
        }
        let rule = Rule {
            name: self.rule.name.clone(),
            trigger: Trigger::State(state),
            has_query: false,
            guard: None,
            has_opaque_condition: false,
            action: Action::Fill(round),
            skip: false,
        };
        Some(Draft { rule, tree, captures })
    }

    fn list_of_trees(&self, variable: &Variable) -> Option<Slot> {
        let slot = match variable {
            Variable::Capture(slot) => slot.index(),
            Variable::Field(name) => self.captures.iter().position(|capture| capture.field.as_deref() == Some(name))?,
            _ => return None,
        };
        let CaptureInfo { holds, count, field_type, .. } = self.captures[slot];
        ((holds, count, field_type) == (CaptureType::Tree, Count::List, FieldType::Unchanged)).then(|| Slot::new(slot))
    }
}

/// The outermost child in `tree` that captures one member of each of `slots` whenever it matches.
fn repeated_tree<'p>(tree: &'p mut TreePattern, slots: &[Slot]) -> Option<&'p mut TreePattern> {
    fn in_seq<'p>(seq: &'p mut Seq, slots: &[Slot]) -> Option<&'p mut TreePattern> {
        match seq {
            Seq::Tree(child) => match slots.iter().all(|&slot| captures_once(child, slot)) {
                true => Some(child),
                false => repeated_tree(child, slots),
            },
            Seq::Concat(parts) | Seq::Either(parts) => parts.iter_mut().find_map(|part| in_seq(part, slots)),
            Seq::Repeat(_, inner) | Seq::Capture(_, _, inner) => in_seq(inner, slots),
            _ => None,
        }
    }

    match tree {
        TreePattern::Items(_, items, _) => in_seq(items, slots),
        TreePattern::All(parts) => parts.iter_mut().find_map(|part| repeated_tree(part, slots)),
        TreePattern::Capture(_, inner) => repeated_tree(inner, slots),
        _ => None,
    }
}

/// Whether every match of `tree` goes exactly once through the one capture of `slot`.
fn captures_once(tree: &TreePattern, slot: Slot) -> bool {
    fn in_seq(seq: &Seq, slot: Slot) -> bool {
        match seq {
            Seq::Tree(child) => captures_once(child, slot),
            Seq::Concat(parts) => parts.iter().any(|part| in_seq(part, slot)),
            Seq::Capture(_, _, inner) => in_seq(inner, slot),
            _ => false,
        }
    }

    match tree {
        TreePattern::Items(_, items, _) => in_seq(items, slot),
        TreePattern::All(parts) => parts.iter().any(|part| captures_once(part, slot)),
        TreePattern::Capture(site, inner) => site.slot == slot || captures_once(inner, slot),
        _ => false,
    }
}
