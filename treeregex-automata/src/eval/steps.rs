//! What passes, states and templates make of a tree.

use std::ops::Range;

use treeregex_syntax::template::Piece;
use treeregex_syntax::{CaptureType, Count};

use super::{Eval, Flow, Oracle, Stop};
use crate::rules::{Action, Outline, Source, Template, Value};
use crate::terms::{Abort, Form, Machine, Question, Row, State, Subject};
use crate::world::{Routine, RuleId, Step};

impl<'e, O: Oracle> Eval<'e, O> {
    /// How often a `pre` rule may fire in what it has itself made.
    const MAX_FEEDING: usize = 3;

    pub(super) fn template(&self, rule: RuleId) -> Flow<&'e Template> {
        match &self.world.rule(rule).action {
            Action::Template(template) => Ok(template),
            _ => Err(Abort::Action(rule).into()),
        }
    }

    fn rules(&self, step: Step) -> impl Iterator<Item = RuleId> + use<'e, O> {
        self.world.state(step).rules.iter().map(move |&rule| RuleId(step.0, rule))
    }

    fn fires(&mut self, rule: RuleId, subject: Subject) -> Flow<bool> {
        O::fires(self, rule, subject, |this| this.decide(rule, subject))
    }

    fn decide(&mut self, rule: RuleId, subject: Subject) -> Flow<bool> {
        let test = self.world.test(rule);
        if !self.accepts(test, subject)? {
            return Ok(false);
        }
        for &earlier in &self.world.rule(rule).test.earlier {
            if self.accepts(Routine(test.0, earlier), subject)? {
                return Ok(false);
            }
        }
        O::guard(self, rule, subject)
    }

    /// Whether the part of a guard that is understood holds.
    pub fn known_guard(&mut self, rule: RuleId, subject: Subject) -> Flow<bool> {
        let Some(guard) = &self.world.rule(rule).guard else { return Ok(true) };
        guard.decide(&mut |slot, check| {
            let checker = self.checker(check);
            let read = self.text_capture(checker, self.world.test(rule), slot, subject)?;
            let sealed = self.seal(read);
            Ok(self.raise(sealed)? == State::TRUE)
        })
    }

    /// Gives `state` a text capture, after which no character comes.
    fn text_capture(&mut self, state: State, routine: Routine, slot: u32, matched: Subject) -> Flow {
        let sealing = self.state(Machine::Sealing(state));
        let read = self.feed(sealing, Row::Captured(routine, slot, matched))?;
        Ok(self.memory.terms.unwrap(read))
    }

    /// What `step` makes of a tree that can be looked into.
    pub fn output(&mut self, step: Step, subject: Subject) -> Flow<Row> {
        if self.world.book(step.0).is_pass {
            return self.pass(step, subject, None);
        }
        let rule = self.choose(step, subject)?.ok_or(Abort::NoRule)?;
        self.result(rule, subject)
    }

    fn choose(&mut self, step: Step, subject: Subject) -> Flow<Option<RuleId>> {
        for rule in self.rules(step) {
            if self.fires(rule, subject)? {
                return Ok(Some(rule));
            }
        }
        Ok(None)
    }

    pub fn result(&mut self, rule: RuleId, subject: Subject) -> Flow<Row> {
        Ok(match self.world.rule(rule).action {
            Action::Nothing => Row::Tree(subject),
            Action::Descend(state) => Row::Tree(self.subject(Form::Visited(Step(rule.0, state), subject))),
            _ => Row::Template(rule, 0, self.template(rule)?.len(), subject),
        })
    }

    /// Runs the rules of a pass at one tree. With `check`, that machine reads what is visited in turn.
    fn pass(&mut self, step: Step, subject: Subject, check: Option<State>) -> Flow<Row> {
        let (mut row, mut tree) = (Row::Tree(subject), Some(subject));
        for is_pre in [true, false] {
            for rule in self.rules(step).filter(|&rule| self.world.rule(rule).is_pre == is_pre) {
                let Some(current) = tree else { break };
                if !self.fires(rule, current)? {
                    continue;
                }
                if is_pre && self.times_fed(rule, current) >= Self::MAX_FEEDING {
                    return Err(Abort::FeedsItself(rule).into());
                }
                row = self.result(rule, current)?;
                if self.world.rule(rule).skip {
                    return Ok(row);
                }
                tree = self.sole(row)?;
            }
            if is_pre {
                match (check, tree) {
                    (Some(check), Some(tree)) => _ = self.ask(tree, Question::Items(check))?,
                    (Some(check), None) => _ = self.feed(check, row).and_then(|read| self.raise(read))?,
                    (None, _) => {}
                }
                tree = tree.map(|tree| self.subject(Form::Visited(step, tree)));
                row = tree.map_or_else(|| Row::Mapped(step, self.memory.terms.rows.number(row)), Row::Tree);
            }
        }
        Ok(row)
    }

    /// How many of the trees that `subject` comes from were made by `rule`.
    fn times_fed(&self, rule: RuleId, mut subject: Subject) -> usize {
        let mut times = 0;
        loop {
            subject = match self.memory.terms[subject] {
                Form::Made(maker, _, from)
                | Form::Refilled(maker, _, from)
                | Form::Only(Row::Template(maker, .., from)) => {
                    times += usize::from(maker == rule);
                    from
                }
                Form::Only(Row::Captured(.., from)) => from,
                _ => return times,
            };
        }
    }

    pub(super) fn defined(&mut self, step: Step, subject: Subject) -> Flow<bool> {
        Ok(self.world.state(step).is_total || self.holds(subject, Question::Defined(step))?)
    }

    /// Follows the whole run, even where its result is dropped. A pass is defined unless that aborts.
    pub(super) fn is_defined(&mut self, step: Step, subject: Subject) -> Flow<bool> {
        if self.world.book(step.0).is_pass {
            let check = self.state(Machine::AllDefined(step));
            return match self.pass(step, subject, Some(check)) {
                // Only a `pre` rule that hands its own tree back can recurse here.
                Err(Stop::Abort(Abort::TooDeep)) => Err(self.deepest(step, subject)?.into()),
                other => other.map(|_| true),
            };
        }
        let Some(rule) = self.choose(step, subject)? else { return Ok(false) };
        if let Action::Descend(state) = self.world.rule(rule).action {
            let check = self.state(Machine::AllDefined(Step(step.0, state)));
            return self.holds(subject, Question::Items(check));
        }
        for value in self.template(rule)?.values.iter().flatten() {
            let (Some(state), Source::Capture(slot)) = (value.call, value.source) else { continue };
            let callee = Step(step.0, state);
            if !self.world.state(callee).is_total {
                let check = self.state(Machine::AllDefined(callee));
                if self.feed(check, Row::Captured(self.world.test(rule), slot, subject))? == State::FALSE {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Whom to blame for an evaluation of `step` that went too deep.
    fn deepest(&mut self, step: Step, subject: Subject) -> Flow<Abort> {
        for rule in self.rules(step) {
            let own = self.world.rule(rule);
            if own.is_pre && matches!(own.action, Action::Template(_)) && self.fires(rule, subject)? {
                return Ok(Abort::FeedsItself(rule));
            }
        }
        Ok(Abort::TooDeep)
    }

    /// The tree that a piece of a template stands for, if it is plain that it is exactly one.
    pub(super) fn tree_at(&mut self, rule: RuleId, piece: u32, matched: Subject) -> Flow<Option<Subject>> {
        let template = self.template(rule)?;
        Ok(match (&template.form.pieces[piece as usize], template.values[piece as usize]) {
            (Piece::Open { .. }, _) => Some(self.subject(Form::Made(rule, piece, matched))),
            (_, Some(value)) if value.call.is_none() => self.captured_tree(rule, piece, value, matched),
            _ => None,
        })
    }

    fn captured_tree(&mut self, rule: RuleId, piece: u32, value: Value, matched: Subject) -> Option<Subject> {
        let (routine, is_context) = (self.world.test(rule), value.holds == CaptureType::Context);
        match value.source {
            _ if !value.is_one_tree() => None,
            Source::Capture(_) if is_context => Some(self.subject(Form::Refilled(rule, piece, matched))),
            Source::Capture(slot) if !self.world.summary(routine).own_slots.contains(&slot) => {
                Some(self.subject(Form::Only(Row::Captured(routine, slot, matched))))
            }
            _ => Some(matched),
        }
    }

    /// Gives `state` some pieces of the template of `rule`.
    pub(super) fn fill(&mut self, mut state: State, rule: RuleId, pieces: Range<u32>, matched: Subject) -> Flow {
        let template = self.template(rule)?;
        for piece in template.outermost(pieces.start, pieces.end) {
            state = match (&template.form.pieces[piece as usize], template.values[piece as usize]) {
                _ if self.memory.terms.is_final(state) => break,
                (Piece::Text(text), _) => self.step_text(state, text)?,
                (_, Some(value)) => self.give(state, rule, piece, value, matched)?,
                _ => {
                    let made = self.subject(Form::Made(rule, piece, matched));
                    self.step_tree(state, made)?
                }
            };
        }
        Ok(state)
    }

    fn give(&mut self, state: State, rule: RuleId, piece: u32, value: Value, matched: Subject) -> Flow {
        let (template, routine) = (self.template(rule)?, self.world.test(rule));
        let callee = value.call.map(|callee| Step(rule.0, callee));
        let is_collected = matches!(self.memory.terms[state], Machine::Collect(_));
        let slot = match (value.source, self.captured_tree(rule, piece, value, matched)) {
            (Source::Computed(index), _) => return O::computed(self, rule, index, matched, state),
            (Source::Capture(slot), tree) if tree.is_none() || (is_collected && tree != Some(matched)) => slot,
            (_, tree) => {
                let tree = tree.unwrap_or(matched);
                return self.feed(state, callee.map_or(Row::Tree(tree), |callee| Row::Output(callee, tree)));
            }
        };
        let row = Row::Captured(routine, slot, matched);
        if value.is_number {
            return self.printed(state, |this, printed| this.feed(printed, row));
        }
        if value.holds == CaptureType::Text && self.skips_text(state) {
            return Ok(state);
        }
        if value.holds == CaptureType::Text && value.count != Count::List {
            let is_tree = |next: Value| {
                next.is_one_tree()
                    && next.call.is_none_or(|own| self.world.state(Step(rule.0, own)).outline == Outline::Tree)
            };
            let next = piece as usize + 1;
            let is_last = matches!(template.form.pieces.get(next), Some(Piece::Open { .. } | Piece::Close))
                || template.values.get(next).is_some_and(|next| next.is_some_and(is_tree));
            return if is_last { self.text_capture(state, routine, slot, matched) } else { self.feed(state, row) };
        }
        let is_joined = !template.separator(piece).is_empty();
        let mut reader = callee.map_or(state, |callee| self.state(Machine::Each(callee, state)));
        if is_joined {
            reader = self.state(Machine::Joined(rule, piece, false, reader));
        }
        let mut read = self.feed(reader, row)?;
        for _ in 0..usize::from(is_joined) + usize::from(callee.is_some()) {
            read = self.memory.terms.unwrap(read);
        }
        Ok(read)
    }

    /// Asks a context with its filler. The filler cannot go down to the hole, so its answers do, as they are needed.
    pub(super) fn ask_refilled(&mut self, rule: RuleId, piece: u32, matched: Subject, question: Question) -> Flow {
        let Some(Value { source: Source::Capture(slot), .. }) = self.template(rule)?.values[piece as usize] else {
            return Err(Abort::Action(rule).into());
        };
        let filler = self.tree_at(rule, piece + 1, matched)?.ok_or(Abort::Action(rule))?;
        let (routine, mut answers) = (self.world.test(rule), Vec::new());
        loop {
            let table = self.memory.terms.tables.number(answers.clone());
            let result = self.relay(question, |this, ask| {
                let fill = this.state(Machine::Fill(table, ask));
                this.ask(matched, Question::Captured(routine, slot, fill))
            });
            match result {
                Err(Stop::Abort(Abort::Need(own, needed))) if own == table => {
                    let needed = self.memory.terms.questions[needed];
                    let answer = self.ask(filler, needed);
                    answers.push((needed, self.catch(answer)?));
                }
                other => return other,
            }
        }
    }
}
