//! How machines read trees and rows.

use super::matching::Next;
use super::{Effect, Eval, Flow, Oracle, Stop};
use crate::rules::Outline;
use crate::terms::{Count, Cover, Form, Machine, Question, Row, State, Subject};
use crate::world::Routine;

impl<O: Oracle> Eval<'_, O> {
    /// What `state` becomes by reading `row`.
    pub fn feed(&mut self, state: State, row: Row) -> Flow {
        if self.memory.terms.is_final(state) {
            return Ok(state);
        }
        match row {
            Row::Char(c) => self.step_char(state, c),
            Row::Tree(subject) => self.step_tree(state, subject),
            Row::Text(_) | Row::Unknown(_) => self.read(state, row, false),
            Row::Template(rule, start, end, matched) => self.nested(|this| this.fill(state, rule, start..end, matched)),
            Row::Captured(routine, slot, matched) => self.ask(matched, Question::Captured(routine, slot, state)),
            Row::Mapped(step, inner) => {
                let each = self.state(Machine::Each(step, state));
                let each = self.feed(each, self.memory.terms.rows[inner])?;
                Ok(self.memory.terms.unwrap(each))
            }
            Row::Output(step, subject) if !self.is_opaque(subject) => self.ask(subject, Question::Through(step, state)),
            Row::Output(..) if matches!(self.memory.terms[state], Machine::Collect(_)) => Ok(self.collect(state, row)),
            Row::Output(step, subject) => match self.count(row)? {
                Count::Nothing => Ok(state),
                Count::OneTree => {
                    let output = self.subject(Form::Output(step, subject));
                    self.step_tree(state, output)
                }
                Count::Other => self.read(state, row, false),
            },
        }
    }

    fn count(&mut self, row: Row) -> Flow<Count> {
        if matches!(row, Row::Output(step, _) if self.world.state(step).outline == Outline::Tree) {
            return Ok(Count::OneTree);
        }
        let nothing = self.state(Machine::Count(Count::Nothing));
        let counted = match row {
            Row::Output(step, subject) => self.ask(subject, Question::Through(step, nothing))?,
            _ => self.feed(nothing, row)?,
        };
        let counted = self.raise(counted)?;
        if let Machine::Count(count) = self.memory.terms[counted] { Ok(count) } else { Err(Stop::Halt) }
    }

    /// The tree, if `row` is exactly one.
    pub(super) fn sole(&mut self, row: Row) -> Flow<Option<Subject>> {
        let plain = match row {
            Row::Tree(subject) => Some(subject),
            Row::Template(rule, start, end, matched)
                if start < end && self.template(rule)?.ends[start as usize] == end =>
            {
                self.tree_at(rule, start, matched)?
            }
            _ => None,
        };
        if plain.is_some() || self.count(row)? != Count::OneTree {
            return Ok(plain);
        }
        Ok(Some(self.subject(if let Row::Output(step, inner) = row {
            Form::Output(step, inner)
        } else {
            Form::Only(row)
        })))
    }

    /// Reads a row that is known only by its effect on machines. `is_last` says that no character follows it.
    ///
    /// The row is asked about the simplest machines that will do. That lets more
    /// questions share an answer, and keeps machines from nesting without end.
    pub fn read(&mut self, state: State, row: Row, is_last: bool) -> Flow {
        let is_text = matches!(row, Row::Text(_));
        let around = |this: &mut Self, inner, is_last, make: &dyn Fn(State) -> Machine| {
            let inner = this.read(inner, row, is_last)?;
            Ok(this.memory.terms.around(inner, make))
        };
        match self.memory.terms[state].clone() {
            _ if self.memory.terms.is_final(state) => Ok(state),
            Machine::Collect(_) => Ok(self.collect(state, row)),
            Machine::Ask(_) | Machine::AllDefined(_) if is_text => Ok(state),
            Machine::Each(step, inner) if is_text => {
                // The tree that comes next may turn into text, or into nothing.
                let is_last = is_last && self.world.state(step).outline == Outline::Tree;
                around(self, inner, is_last, &|inner| Machine::Each(step, inner))
            }
            Machine::Each(step, inner) if matches!(self.memory.terms[inner], Machine::Collect(_)) => {
                let row = Row::Mapped(step, self.memory.terms.rows.number(row));
                let inner = self.collect(inner, row);
                Ok(self.state(Machine::Each(step, inner)))
            }
            Machine::Sealing(inner) => around(self, inner, is_last, &Machine::Sealing),
            Machine::Joined(rule, piece, started, inner) => {
                around(self, inner, false, &|inner| Machine::Joined(rule, piece, started, inner))
            }
            // A payload reads a row only when that is not empty.
            Machine::Cover(cover) => Ok(self.state(Machine::Cover(Cover { inside: true, ..cover }))),
            Machine::Match(matching) if matching.slot.is_some() => self.read_captured(state, &matching, row, is_last),
            _ => self.read_whole(state, row, is_last),
        }
    }

    pub(super) fn read_whole(&mut self, state: State, row: Row, is_last: bool) -> Flow {
        match row {
            Row::Text(var) | Row::Unknown(var) => O::ask(self, var, Question::Read(state, is_last)),
            Row::Output(step, subject) => self.ask(subject, Question::Through(step, state)),
            _ => self.feed(state, row),
        }
    }

    pub(super) fn collect(&mut self, state: State, row: Row) -> State {
        self.looks += 1;
        let Machine::Collect(list) = self.memory.terms[state] else { return state };
        let rows = self.memory.terms.lists[list].iter().copied().chain([row]).collect();
        let list = self.memory.terms.lists.number(rows);
        self.state(Machine::Collect(list))
    }

    pub fn step_tree(&mut self, state: State, tree: Subject) -> Flow {
        self.kept(state, Effect::AnyTree, |this| this.compute_tree(state, tree))
    }

    fn compute_tree(&mut self, state: State, tree: Subject) -> Flow {
        let around =
            |this: &mut Self, inner: Flow, make: &dyn Fn(State) -> Machine| Ok(this.memory.terms.around(inner?, make));
        let machine = match self.memory.terms[state].clone() {
            Machine::Constant(_) | Machine::Aborted(_) | Machine::Answered(_) | Machine::Fill(..) => return Ok(state),
            Machine::Ask(question) => Machine::Answered(self.ask(tree, question)?),
            Machine::Match(matching) => return self.advance(&matching, Next::Tree(tree)),
            Machine::AllDefined(step) => return Ok(if self.defined(step, tree)? { state } else { State::FALSE }),
            Machine::Count(Count::Nothing) => Machine::Count(Count::OneTree),
            Machine::Count(_) => Machine::Count(Count::Other),
            Machine::Number(..) | Machine::Equals(..) | Machine::Printed(..) => return Ok(State::FALSE),
            Machine::Cover(cover) => Machine::Cover(Cover { inside: true, ..cover }),
            Machine::Collect(_) => return Ok(self.collect(state, Row::Tree(tree))),
            Machine::Sealing(inner) => return self.step_tree(inner, tree),
            Machine::Each(step, inner) => {
                self.looks += 1;
                let inner = self.feed(inner, Row::Output(step, tree));
                return around(self, inner, &|inner| Machine::Each(step, inner));
            }
            Machine::Joined(rule, piece, started, inner) => {
                let inner = self.step_tree(inner, tree);
                return around(self, inner, &|inner| Machine::Joined(rule, piece, started, inner));
            }
            Machine::Trimmed(kept, now) => {
                let inner = self.step_tree(now.unwrap_or(kept), tree);
                return around(self, inner, &|inner| Machine::Trimmed(inner, Some(inner)));
            }
            Machine::Replace(descent, table, inner) if self.accepts(descent, tree)? => {
                let filled = self.filled(tree, descent, table)?;
                return self.step_tree(inner, filled);
            }
            Machine::Replace(descent, table, inner) => {
                let inner = self.step_tree(inner, tree);
                return around(self, inner, &|inner| Machine::Replace(descent, table, inner));
            }
        };
        Ok(self.state(machine))
    }

    /// `tree`, in which `descent` finds a hole, with a known tree there.
    pub(super) fn filled(&mut self, tree: Subject, descent: Routine, table: u32) -> Flow<Subject> {
        let is_hole = self.is_hole(descent, tree)?;
        Ok(self.subject(if is_hole { Form::Known(table) } else { Form::Filled(tree, descent, table) }))
    }

    /// Tells a payload that a member of its capture starts.
    pub(super) fn start_member(&mut self, state: State) -> Flow {
        match self.memory.terms[state] {
            Machine::Joined(rule, piece, started, inner) => {
                let separator = if started { self.template(rule)?.separator(piece) } else { "" };
                let inner = self.step_text(inner, separator)?;
                Ok(self.memory.terms.around(inner, |inner| Machine::Joined(rule, piece, true, inner)))
            }
            Machine::Cover(cover) if cover.sees_members => Ok(self.state(cover.partial())),
            _ => Ok(state),
        }
    }

    /// The answer of a machine that has read all items of a tree.
    pub fn finish(&mut self, state: State) -> Flow {
        self.kept(state, Effect::Finish, |this| match this.memory.terms[state].clone() {
            Machine::Match(matching) => this.advance(&matching, Next::End),
            Machine::Each(_, inner) | Machine::Replace(.., inner) => this.finish(inner),
            Machine::AllDefined(_) => Ok(State::TRUE),
            _ => Ok(state),
        })
    }
}

impl Cover {
    pub(super) fn partial(self) -> Machine {
        Machine::Cover(Cover { inside: true, outside: true, ..self })
    }
}
