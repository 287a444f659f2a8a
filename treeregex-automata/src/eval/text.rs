//! The transitions of a DFA state on a character. They ask nothing, so they are always memoized.

use treeregex_runtime::support::{Slot, is_space};

use super::evaluator::{Eval, Evaluated, Oracle, Transition};
use super::nfa::Input;
use crate::problem::RoutineId;
use crate::rules::Digits;
use crate::terms::{Abort, Coverage, DfaId, DfaState, Hedge, TermId, TreeCount};

impl<O: Oracle> Eval<'_, O> {
    pub fn step_text(&mut self, reader: DfaId, text: &str) -> Evaluated {
        text.chars().try_fold(reader, |reader, c| self.step_char(reader, c))
    }

    /// It fails only when the work has run out.
    pub fn step_char(&mut self, reader: DfaId, c: char) -> Evaluated {
        if let Some(&next) = self.memo.char_transitions.get(&(reader, c)) {
            return Ok(next);
        }
        self.memo.spend(1)?;
        let next = self.char_transition(reader, c)?;
        self.memo.char_transitions.insert((reader, c), next);
        Ok(next)
    }

    /// Like [`step_char`](Self::step_char), for a caller that has a table of its own.
    pub fn char_transition(&mut self, reader: DfaId, c: char) -> Evaluated {
        let not_an_integer = DfaState::Aborted(Abort::Conversion);
        let state = self.memo.terms[reader].clone();
        let next = match state {
            DfaState::Matching(set) => return self.advance(&set, Input::Char(c)),
            DfaState::Mapping { inner, .. }
            | DfaState::Sealing { inner }
            | DfaState::Joining { inner, .. }
            | DfaState::Plugging { inner, .. } => state.with_inner(self.step_char(inner, c)?),
            DfaState::Trimming { inner, with_space } if is_space(c) => DfaState::Trimming {
                inner,
                with_space: with_space.map(|reader| self.step_char(reader, c)).transpose()?,
            },
            DfaState::Trimming { inner, with_space } => {
                let inner = self.step_char(with_space.unwrap_or(inner), c)?;
                DfaState::Trimming { inner, with_space: Some(inner) }
            }
            DfaState::Printing { digits, inner } => match digits.step(c) {
                Some(next @ Digits::Significant { is_negative }) => {
                    let is_first_digit = digits != next;
                    let signed = if is_negative && is_first_digit { self.step_char(inner, '-')? } else { inner };
                    DfaState::Printing { digits: next, inner: self.step_char(signed, c)? }
                }
                Some(next) => DfaState::Printing { digits: next, inner },
                None => not_an_integer,
            },
            DfaState::Integer { test, scan } => match scan.step(self.memo.terms.integer_tests[test], c) {
                Some(scan) => DfaState::Integer { test, scan },
                None => not_an_integer,
            },
            DfaState::Equals { string, matched }
                if self.memo.terms.strings[string][matched as usize..].starts_with(c) =>
            {
                DfaState::Equals { string, matched: matched + c.len_utf8() as u32 }
            }
            DfaState::Equals { .. } => DfaState::Constant(false),
            DfaState::Counting(_) => DfaState::Counting(TreeCount::Other),
            DfaState::Covering(coverage) => DfaState::Covering(Coverage { took_some: true, ..coverage }),
            DfaState::Collecting(_) => return Ok(self.collect(reader, Hedge::Char(c))),
            DfaState::Constant(_)
            | DfaState::Aborted(_)
            | DfaState::Asking(_)
            | DfaState::Answered(_)
            | DfaState::AllDefined(_)
            | DfaState::AllIn(_)
            | DfaState::AwaitingContext { .. } => return Ok(reader),
        };
        Ok(self.memo.terms.simplified(next))
    }

    /// Tells `reader` that its text has ended. The DFA of a predicate gives its verdict here, as a constant or an abort.
    ///
    /// Any other DFA becomes a state that does the same if no character comes next, and has forgotten the rest.
    pub fn seal(&mut self, reader: DfaId) -> DfaId {
        let verdict = match self.memo.terms[reader].clone() {
            DfaState::Matching(set) => {
                let sealed = self.memoized(reader, Transition::Seal, |eval| Ok(eval.without_char_threads(&set)));
                return sealed.expect("dropping threads cannot fail");
            }
            DfaState::Integer { test, scan } => scan.verdict(self.memo.terms.integer_tests[test]),
            DfaState::Equals { string, matched } => Some(self.memo.terms.strings[string].len() == matched as usize),
            DfaState::Constant(_)
            | DfaState::Aborted(_)
            | DfaState::Asking(_)
            | DfaState::Answered(_)
            | DfaState::AllDefined(_)
            | DfaState::AllIn(_)
            | DfaState::Counting(_)
            | DfaState::Covering(_)
            | DfaState::Collecting(_)
            | DfaState::Mapping { .. }
            | DfaState::Sealing { .. }
            | DfaState::Printing { .. }
            | DfaState::Joining { .. }
            | DfaState::Trimming { .. }
            | DfaState::AwaitingContext { .. }
            | DfaState::Plugging { .. } => return reader,
        };
        self.dfa(verdict.map_or(DfaState::Aborted(Abort::Conversion), DfaState::Constant))
    }

    /// Gives `reader` a text capture after which no character comes.
    pub(super) fn read_last_text(
        &mut self,
        reader: DfaId,
        routine: RoutineId,
        slot: Slot,
        matched: TermId,
    ) -> Evaluated {
        let sealing = self.dfa(DfaState::Sealing { inner: reader });
        let after = self.feed(sealing, Hedge::Captured { routine, slot, matched })?;
        Ok(self.memo.terms.without_adapter(after))
    }

    /// Gives `reader` the integer that `text` spells, as Rust prints it.
    pub fn read_reprinted(&mut self, reader: DfaId, text: Hedge) -> Evaluated {
        let printing = self.dfa(DfaState::Printing { digits: Digits::Start, inner: reader });
        let after = self.feed(printing, text)?;
        match self.memo.terms[after] {
            DfaState::Printing { digits: Digits::LeadingZeros { .. }, inner } => self.step_char(inner, '0'),
            DfaState::Printing { digits: Digits::Significant { .. }, inner } => Ok(inner),
            DfaState::Printing { .. } => Err(Abort::Conversion.into()),
            _ => self.raise(after),
        }
    }
}
