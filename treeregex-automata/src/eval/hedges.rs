//! The transitions of a DFA state on a tree, on a whole hedge, and at the end.

use super::evaluator::{Eval, Evaluated, Oracle, Transition};
use super::nfa::Input;
use crate::problem::RoutineId;
use crate::rules::OutputShape;
use crate::terms::{AnswerTableId, Coverage, DfaId, DfaState, Hedge, Question, TermId, TreeCount, TreeTerm};

impl<O: Oracle> Eval<'_, O> {
    /// What `reader` becomes by reading `hedge`.
    pub fn feed(&mut self, reader: DfaId, hedge: Hedge) -> Evaluated {
        if self.is_sink(reader) {
            return Ok(reader);
        }
        match hedge {
            Hedge::Char(c) => self.step_char(reader, c),
            Hedge::Tree(tree) => self.step_tree(reader, tree),
            Hedge::Text(_) | Hedge::Unknown(_) => self.read_unknown(reader, hedge, false),
            Hedge::Template { rule, start, end, matched } => {
                self.nested(|eval| eval.read_template(reader, rule, start..end, matched))
            }
            Hedge::Captured { routine, slot, matched } => {
                self.ask(matched, Question::Captured { routine, slot, reader })
            }
            Hedge::Mapped { step, items } => {
                let mapping = self.dfa(DfaState::Mapping { step, inner: reader });
                let after = self.feed(mapping, self.memo.terms.hedges[items])?;
                Ok(self.memo.terms.without_adapter(after))
            }
            Hedge::Output { step, input } if !self.memo.terms[input].is_opaque() => {
                self.ask(input, Question::Output { step, reader })
            }
            Hedge::Output { .. } if self.is_collecting(reader) => Ok(self.collect(reader, hedge)),
            Hedge::Output { step, input } => match self.count(hedge)? {
                TreeCount::Nothing => Ok(reader),
                TreeCount::OneTree => {
                    let output = self.term(TreeTerm::Output { step, input });
                    self.step_tree(reader, output)
                }
                TreeCount::Other => self.read_unknown(reader, hedge, false),
            },
        }
    }

    fn count(&mut self, hedge: Hedge) -> Evaluated<TreeCount> {
        if matches!(hedge, Hedge::Output { step, .. } if self.problem.state(step).shape == OutputShape::OneTree) {
            return Ok(TreeCount::OneTree);
        }
        let counter = self.dfa(DfaState::Counting(TreeCount::Nothing));
        let counted = self.read_as_is(counter, hedge, false)?;
        let DfaState::Counting(count) = self.memo.terms[self.raise(counted)?] else {
            unreachable!("a counter stays a counter")
        };
        Ok(count)
    }

    /// The tree, if `hedge` is exactly one.
    pub(super) fn only_tree(&mut self, hedge: Hedge) -> Evaluated<Option<TermId>> {
        let evident = match hedge {
            Hedge::Tree(tree) => Some(tree),
            Hedge::Template { rule, start, end, matched } if start < end && self.rhs(rule)?.end(start) == end => {
                self.tree_of_piece(rule, start, matched)?
            }
            _ => None,
        };
        if evident.is_some() || self.count(hedge)? != TreeCount::OneTree {
            return Ok(evident);
        }
        Ok(Some(self.term(match hedge {
            Hedge::Output { step, input } => TreeTerm::Output { step, input },
            _ => TreeTerm::Only(hedge),
        })))
    }

    /// Reads a hedge that is known only by its effect on DFAs. `is_last` says that no character follows it.
    ///
    /// The hedge is asked about the simplest states that will do. That lets more
    /// questions share an answer, and keeps states from nesting without end.
    pub fn read_unknown(&mut self, reader: DfaId, hedge: Hedge, is_last: bool) -> Evaluated {
        let is_text = matches!(hedge, Hedge::Text(_));
        let state = self.memo.terms[reader].clone();
        let inner_after = match state {
            _ if state.is_sink() => return Ok(reader),
            DfaState::Collecting(_) => return Ok(self.collect(reader, hedge)),
            DfaState::Asking(_) | DfaState::AllDefined(_) | DfaState::AllIn(_) if is_text => return Ok(reader),
            DfaState::Mapping { step, inner } if is_text => {
                // The tree that comes next may turn into text, or into nothing.
                let is_last = is_last && self.problem.state(step).shape == OutputShape::OneTree;
                self.read_unknown(inner, hedge, is_last)?
            }
            DfaState::Mapping { step, inner } if self.is_collecting(inner) => {
                let items = self.memo.terms.hedges.intern(hedge);
                self.collect(inner, Hedge::Mapped { step, items })
            }
            DfaState::Sealing { inner } => self.read_unknown(inner, hedge, is_last)?,
            DfaState::Joining { inner, .. } => self.read_unknown(inner, hedge, false)?,
            // A thread's reader is given a hedge only when that is not empty.
            DfaState::Covering(coverage) => {
                return Ok(self.dfa(DfaState::Covering(Coverage { took_some: true, ..coverage })));
            }
            DfaState::Matching(set) if set.slot.is_some() => {
                return self.read_while_capturing(reader, &set, hedge, is_last);
            }
            _ => return self.read_as_is(reader, hedge, is_last),
        };
        Ok(self.memo.terms.simplified(state.with_inner(inner_after)))
    }

    /// Reads a hedge with no attempt to simplify `reader`.
    pub(super) fn read_as_is(&mut self, reader: DfaId, hedge: Hedge, is_last: bool) -> Evaluated {
        match hedge {
            Hedge::Text(var) | Hedge::Unknown(var) => O::ask(self, var, Question::Read { reader, is_last }),
            Hedge::Output { step, input } => self.ask(input, Question::Output { step, reader }),
            _ => self.feed(reader, hedge),
        }
    }

    pub(super) fn is_collecting(&self, reader: DfaId) -> bool {
        matches!(self.memo.terms[reader], DfaState::Collecting(_))
    }

    pub(super) fn collect(&mut self, collector: DfaId, hedge: Hedge) -> DfaId {
        self.looks += 1;
        let DfaState::Collecting(list) = self.memo.terms[collector] else { unreachable!("the state collects") };
        let longer = self.memo.terms.hedge_lists[list].iter().copied().chain([hedge]).collect();
        let longer = self.memo.terms.hedge_lists.intern(longer);
        self.dfa(DfaState::Collecting(longer))
    }

    pub fn step_tree(&mut self, reader: DfaId, tree: TermId) -> Evaluated {
        self.memoized(reader, Transition::AnyTree, |eval| eval.tree_transition(reader, tree))
    }

    fn tree_transition(&mut self, reader: DfaId, tree: TermId) -> Evaluated {
        let state = self.memo.terms[reader].clone();
        let next = match state {
            DfaState::Constant(_) | DfaState::Aborted(_) | DfaState::Answered(_) | DfaState::AwaitingContext { .. } => {
                return Ok(reader);
            }
            DfaState::Asking(question) => DfaState::Answered(self.ask(tree, question)?),
            DfaState::Matching(set) => return self.advance(&set, Input::Tree(tree)),
            DfaState::AllDefined(step) => return Ok(if self.is_defined(step, tree)? { reader } else { DfaId::FALSE }),
            DfaState::AllIn(routine) => return Ok(if self.accepts(routine, tree)? { reader } else { DfaId::FALSE }),
            DfaState::Counting(TreeCount::Nothing) => DfaState::Counting(TreeCount::OneTree),
            DfaState::Counting(_) => DfaState::Counting(TreeCount::Other),
            DfaState::Integer { .. }
            | DfaState::Equals { .. }
            | DfaState::Printing { .. }
            | DfaState::Sealing { .. } => {
                unreachable!("a text capture holds no tree")
            }
            DfaState::Covering(coverage) => DfaState::Covering(Coverage { took_some: true, ..coverage }),
            DfaState::Collecting(_) => return Ok(self.collect(reader, Hedge::Tree(tree))),
            DfaState::Mapping { step, inner } => {
                self.looks += 1;
                state.with_inner(self.feed(inner, Hedge::Output { step, input: tree })?)
            }
            DfaState::Plugging { descent, filler, inner } if self.accepts(descent, tree)? => {
                let plugged = self.plugged(tree, descent, filler)?;
                return self.step_tree(inner, plugged);
            }
            DfaState::Joining { inner, .. } | DfaState::Plugging { inner, .. } => {
                state.with_inner(self.step_tree(inner, tree)?)
            }
            DfaState::Trimming { inner, with_space } => {
                let inner = self.step_tree(with_space.unwrap_or(inner), tree)?;
                DfaState::Trimming { inner, with_space: Some(inner) }
            }
        };
        Ok(self.memo.terms.simplified(next))
    }

    /// `tree`, with a tabulated tree in the hole that `descent` finds in it.
    pub(super) fn plugged(&mut self, tree: TermId, descent: RoutineId, filler: AnswerTableId) -> Evaluated<TermId> {
        let is_hole = self.is_hole(descent, tree)?;
        Ok(self.term(if is_hole { TreeTerm::Tabulated(filler) } else { TreeTerm::Plugged { tree, descent, filler } }))
    }

    /// Tells a thread's reader that a member of its capture starts.
    pub(super) fn start_member(&mut self, reader: DfaId) -> Evaluated {
        match self.memo.terms[reader] {
            DfaState::Joining { rule, piece, has_started, inner } => {
                let separator = if has_started { self.rhs(rule)?.separator(piece) } else { "" };
                let inner = self.step_text(inner, separator)?;
                Ok(self.memo.terms.simplified(DfaState::Joining { rule, piece, has_started: true, inner }))
            }
            DfaState::Covering(coverage) if coverage.sees_members => Ok(self.dfa(coverage.partial())),
            _ => Ok(reader),
        }
    }

    /// The answer of a DFA that has read all items of a tree.
    pub fn finish(&mut self, reader: DfaId) -> Evaluated {
        self.memoized(reader, Transition::Finish, |eval| match eval.memo.terms[reader].clone() {
            DfaState::Matching(set) => eval.advance(&set, Input::End),
            DfaState::Mapping { inner, .. } | DfaState::Plugging { inner, .. } => eval.finish(inner),
            DfaState::AllDefined(_) | DfaState::AllIn(_) => Ok(DfaId::TRUE),
            _ => Ok(reader),
        })
    }
}
