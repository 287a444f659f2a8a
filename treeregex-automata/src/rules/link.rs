//! Linking: joining a lowered rule with its pattern.
//!
//! Only now are the types of the captures known. A guard or a template whose meaning
//! depends on a type that is not understood becomes opaque here.

use treeregex_runtime::support::{Phase, Slot};
use treeregex_syntax::template::Reference;
use treeregex_syntax::{CaptureType, Count, Notation};

use super::code::RustCode;
use super::guard::{Guard, Predicate};
use super::lhs::{CaptureInfo, Lhs};
use super::rhs::{Rhs, Source, Value};
use super::rule::{Action, Opaque, Rule, Splice, StateId, Template, Trigger, Variable};
use super::types::FieldType;

/// A [`Rule`] with its pattern. Its variables are slots.
pub(crate) struct LinkedRule {
    pub name: String,
    pub trigger: Trigger,
    pub lhs: Lhs,
    pub has_query: bool,
    pub guard: Option<Guard<Slot>>,
    pub has_opaque_condition: bool,
    pub action: Action<Rhs>,
    pub skip: bool,
    /// Only a transducer that a macro declared has any. It runs in place of `guard`.
    pub code: Option<RustCode>,
    /// The slots that `code` reads, or else `guard`.
    pub arguments: Vec<Slot>,
}

impl LinkedRule {
    pub(super) fn new(rule: Rule, lhs: Lhs, code: Option<RustCode>) -> Self {
        let linker = Linker { lhs: &lhs, trigger: rule.trigger, has_code: code.is_some() };
        let operand = |variable: &Variable, predicate: &Predicate| linker.operand(variable, predicate);
        let guard = rule.guard.as_ref().and_then(|guard| guard.try_map(&operand));
        let action = match rule.action {
            Action::Keep => Action::Keep,
            Action::Fill(template) => linker.template(template),
            Action::Descend(state) => Action::Descend(state),
            Action::Opaque(reason) => Action::Opaque(reason),
        };
        let arguments = match &code {
            Some(code) => code.arguments.clone(),
            None => guard.iter().flat_map(Guard::tests).map(|(&slot, _)| slot).collect(),
        };
        LinkedRule {
            name: rule.name,
            trigger: rule.trigger,
            has_query: rule.has_query,
            has_opaque_condition: rule.has_opaque_condition || (rule.guard.is_some() && guard.is_none()),
            skip: rule.skip,
            lhs,
            guard,
            action,
            code,
            arguments,
        }
    }

    pub fn is_pre(&self) -> bool {
        self.trigger == Trigger::Phase(Phase::Pre)
    }

    /// Whether something that no analysis follows may keep it from firing.
    pub fn is_conditional(&self) -> bool {
        self.has_query || self.has_opaque_condition
    }

    pub(super) fn always_fires(&self) -> bool {
        self.lhs.matches_all() && self.guard.is_none() && !self.is_conditional()
    }

    /// The captures that are converted when its pattern matches, with their slots.
    pub fn conversions(&self) -> impl Iterator<Item = (Slot, FieldType)> {
        let types = self.lhs.captures.iter().map(|capture| capture.field_type);
        (0..).map(Slot).zip(types).filter(|(_, field_type)| *field_type != FieldType::Unchanged)
    }

    /// Whether trying it can end in an error, because some text does not convert.
    pub fn can_fail(&self) -> bool {
        let parses_any_text = |(&slot, predicate): (&Slot, &Predicate)| {
            matches!(predicate, Predicate::Integer(_)) && !self.lhs.captures[slot.index()].is_digits
        };
        self.conversions().next().is_some() || self.guard.iter().flat_map(Guard::tests).any(parses_any_text)
    }

    /// How many values its code computes.
    pub fn computed_count(&self) -> usize {
        self.code.as_ref().map_or(0, |code| code.computed.len())
    }

    /// The states that it calls.
    pub(super) fn calls(&self) -> Vec<StateId> {
        match &self.action {
            Action::Descend(state) => vec![*state],
            Action::Fill(rhs) => rhs.values().filter_map(|(_, value)| value.call).collect(),
            Action::Keep | Action::Opaque(_) => Vec::new(),
        }
    }
}

struct Linker<'l> {
    lhs: &'l Lhs,
    trigger: Trigger,
    has_code: bool,
}

impl Linker<'_> {
    fn is_pass(&self) -> bool {
        matches!(self.trigger, Trigger::Phase(_))
    }

    fn capture(&self, variable: &Variable) -> Option<(Slot, &CaptureInfo)> {
        let mut captures = (0..).map(Slot).zip(&self.lhs.captures);
        match variable {
            Variable::Capture(slot) => captures.nth(slot.index()),
            Variable::Field(name) => captures.find(|(_, capture)| capture.field.as_deref() == Some(name)),
            Variable::Whole | Variable::Computed(_) | Variable::Opaque => None,
        }
    }

    /// The slot of `variable`, if the guard that really runs applies just this predicate to that capture's text.
    fn operand(&self, variable: &Variable, predicate: &Predicate) -> Option<Slot> {
        let (slot, capture) = self.capture(variable)?;
        let is_interpreted = !self.is_pass() && !self.has_code;
        let is_faithful = match (predicate, capture.field_type) {
            _ if is_interpreted => true,
            (Predicate::Equals(_), FieldType::Unchanged) => true,
            (Predicate::Integer(test), FieldType::Integer(ty)) => test.is_faithful_for(ty),
            _ => false,
        };
        (is_faithful && capture.holds == CaptureType::Text && capture.count == Count::One).then_some(slot)
    }

    fn template(&self, Template { form, splices }: Template) -> Action<Rhs> {
        if form.notation == Notation::Code {
            return Action::Opaque(Opaque::CodeTemplate);
        }
        if form.has_shapes() {
            return Action::Opaque(Opaque::RepeatedShape);
        }
        // In an S-expression, Rust code decides which atom a text becomes.
        let is_understood = |value: &Value| form.notation != Notation::Sexp || value.holds == CaptureType::Tree;
        let values = form.references().zip(&splices);
        let values = values.map(|(reference, splice)| self.value(reference, splice).filter(is_understood));
        let rhs = values.collect::<Option<_>>().and_then(|values| Rhs::new(form, values));
        rhs.map_or(Action::Opaque(Opaque::RustValue), Action::Fill)
    }

    /// `None` if only Rust knows what the reference adds.
    fn value(&self, reference: &Reference, Splice { variable, call }: &Splice) -> Option<Value> {
        let single = |source, holds| Value { source, holds, count: Count::One, is_reprinted: false, call: *call };
        let value = match *variable {
            Variable::Whole => single(Source::Whole, CaptureType::Tree),
            Variable::Computed(output) => single(Source::Computed { output }, CaptureType::Text),
            _ => {
                let (slot, capture) = self.capture(variable)?;
                // A pass puts in the field, and a transducer the capture itself.
                let is_reprinted = match capture.field_type {
                    _ if !self.is_pass() => false,
                    FieldType::Unchanged => false,
                    FieldType::Integer(_) if capture.count == Count::One => true,
                    FieldType::Integer(_) | FieldType::Opaque => return None,
                };
                Value { count: capture.count, is_reprinted, ..single(Source::Capture { slot }, capture.holds) }
            }
        };
        // With a separator a pass calls `iter`, and on a single value only some trait of the user's has that.
        let calls_unknown_iter = self.is_pass() && reference.separator.is_some() && value.count == Count::One;
        (!calls_unknown_iter).then_some(value)
    }
}
