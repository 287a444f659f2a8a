//! Gives a DFA the items of a rule's template, piece by piece.

use std::ops::Range;

use treeregex_syntax::template::Piece;
use treeregex_syntax::{CaptureType, Count, Notation};

use super::evaluator::{Eval, Evaluated, Oracle, Stop};
use crate::problem::RuleId;
use crate::rules::{Action, OutputShape, PieceId, Rhs, Source, Value};
use crate::terms::{Abort, DfaId, DfaState, Hedge, Question, TermId, TreeTerm};

impl<'e, O: Oracle> Eval<'e, O> {
    /// The template of `rule`. It aborts if the action is opaque.
    pub(super) fn rhs(&self, rule: RuleId) -> Evaluated<&'e Rhs> {
        match &self.problem.rule(rule).action {
            Action::Fill(rhs) => Ok(rhs),
            Action::Opaque(_) => Err(Abort::OpaqueAction(rule).into()),
            Action::Keep | Action::Descend(_) => unreachable!("the rule has no template"),
        }
    }

    /// The tree that a piece stands for, if it is plain that it is exactly one.
    pub(super) fn tree_of_piece(&mut self, rule: RuleId, piece: PieceId, matched: TermId) -> Evaluated<Option<TermId>> {
        let rhs = self.rhs(rule)?;
        Ok(match (rhs.piece(piece), rhs.value(piece)) {
            (Piece::Open { .. }, _) => Some(self.term(TreeTerm::Instance { rule, open: piece, matched })),
            (_, Some(value)) if value.call.is_none() => self.tree_of_value(rule, piece, value, matched),
            _ => None,
        })
    }

    /// The tree that a reference names, before any state is called on it.
    fn tree_of_value(&mut self, rule: RuleId, piece: PieceId, value: Value, matched: TermId) -> Option<TermId> {
        let routine = self.problem.pattern(rule);
        match value.source {
            _ if !value.is_one_tree() => None,
            Source::Capture { .. } if value.holds == CaptureType::Context => {
                Some(self.term(TreeTerm::Refilled { rule, context: piece, matched }))
            }
            Source::Capture { slot } if !self.problem.summary(routine).root_slots.contains(&slot) => {
                Some(self.term(TreeTerm::Only(Hedge::Captured { routine, slot, matched })))
            }
            _ => Some(matched),
        }
    }

    pub(super) fn read_template(
        &mut self,
        mut reader: DfaId,
        rule: RuleId,
        pieces: Range<PieceId>,
        matched: TermId,
    ) -> Evaluated {
        let rhs = self.rhs(rule)?;
        if rhs.form.notation == Notation::Sexp {
            return self.read_forms(reader, rule, pieces, matched);
        }
        for piece in rhs.outermost(pieces) {
            reader = match (rhs.piece(piece), rhs.value(piece)) {
                _ if self.is_sink(reader) => break,
                (Piece::Text(text), _) => self.step_text(reader, text)?,
                (_, value) => self.read_tree_or_value(reader, rule, piece, value, matched)?,
            };
        }
        Ok(reader)
    }

    /// The pieces of an S-expression, in which a space goes before each tree that follows a tree.
    fn read_forms(&mut self, mut reader: DfaId, rule: RuleId, pieces: Range<PieceId>, matched: TermId) -> Evaluated {
        let rhs = self.rhs(rule)?;
        let mut follows_tree = false;
        for piece in rhs.outermost(pieces) {
            (reader, follows_tree) = match (rhs.piece(piece), rhs.value(piece)) {
                _ if self.is_sink(reader) => break,
                (Piece::Text(text), _) => (self.step_text(reader, text)?, false),
                (
                    _,
                    Some(Value {
                        source: Source::Capture { slot }, count: Count::Optional | Count::List, call, ..
                    }),
                ) => {
                    let callee = call.map(|state| rule.callee(state));
                    let inner = callee.map_or(reader, |step| self.dfa(DfaState::Mapping { step, inner: reader }));
                    let joining = self.dfa(DfaState::Joining { rule, piece, has_started: follows_tree, inner });
                    let after =
                        self.feed(joining, Hedge::Captured { routine: self.problem.pattern(rule), slot, matched })?;
                    let has_started = matches!(self.memo.terms[after], DfaState::Joining { has_started: true, .. });
                    let adapters = 1 + usize::from(callee.is_some());
                    ((0..adapters).fold(after, |state, _| self.memo.terms.without_adapter(state)), has_started)
                }
                (_, value) => {
                    let spaced = self.step_text(reader, if follows_tree { " " } else { "" })?;
                    (self.read_tree_or_value(spaced, rule, piece, value, matched)?, true)
                }
            };
        }
        Ok(reader)
    }

    fn read_tree_or_value(
        &mut self,
        reader: DfaId,
        rule: RuleId,
        piece: PieceId,
        value: Option<Value>,
        matched: TermId,
    ) -> Evaluated {
        let Some(value) = value else {
            let instance = self.term(TreeTerm::Instance { rule, open: piece, matched });
            return self.step_tree(reader, instance);
        };
        self.read_value(reader, rule, piece, value, matched)
    }

    fn read_value(&mut self, reader: DfaId, rule: RuleId, piece: PieceId, value: Value, matched: TermId) -> Evaluated {
        let callee = value.call.map(|state| rule.callee(state));
        let slot = match (value.source, self.tree_of_value(rule, piece, value, matched)) {
            (Source::Computed { output }, _) => return O::computed(self, rule, output, matched, reader),
            (Source::Capture { slot }, None) => slot,
            // A collector must get the captured tree itself, and not a term that stands for it.
            (Source::Capture { slot }, Some(tree)) if tree != matched && self.is_collecting(reader) => slot,
            (_, tree) => {
                let input = tree.expect("the whole match is one tree");
                return self.feed(reader, callee.map_or(Hedge::Tree(input), |step| Hedge::Output { step, input }));
            }
        };
        let routine = self.problem.pattern(rule);
        let capture = Hedge::Captured { routine, slot, matched };
        if value.is_reprinted {
            return self.read_reprinted(reader, capture);
        }
        if value.holds == CaptureType::Text && self.skips_text(reader) {
            return Ok(reader);
        }
        if value.is_plain_text() {
            return match self.is_boundary(rule, piece.next())? {
                true => self.read_last_text(reader, routine, slot, matched),
                false => self.feed(reader, capture),
            };
        }
        let is_joined = !self.rhs(rule)?.separator(piece).is_empty();
        let mut adapted = callee.map_or(reader, |step| self.dfa(DfaState::Mapping { step, inner: reader }));
        if is_joined {
            adapted = self.dfa(DfaState::Joining { rule, piece, has_started: false, inner: adapted });
        }
        let after = self.feed(adapted, capture)?;
        let adapters = usize::from(is_joined) + usize::from(callee.is_some());
        Ok((0..adapters).fold(after, |state, _| self.memo.terms.without_adapter(state)))
    }

    /// Whether a tree is sure to start or end at `piece`, so that the text before it ends there.
    fn is_boundary(&self, rule: RuleId, piece: PieceId) -> Evaluated<bool> {
        let rhs = self.rhs(rule)?;
        let gives_one_tree = |state| self.problem.state(rule.callee(state)).shape == OutputShape::OneTree;
        let is_one_tree = |value: Value| value.is_one_tree() && value.call.is_none_or(gives_one_tree);
        Ok(matches!(rhs.get(piece), Some(Piece::Open { .. } | Piece::Close))
            || rhs.value(piece).is_some_and(is_one_tree))
    }

    /// Asks a context with its filler.
    ///
    /// The hole can be at any depth of an unknown tree, where the filler's term cannot follow. So a table of
    /// the filler's answers goes there. It starts empty, and grows by each answer that turns out to be needed.
    pub(super) fn ask_refilled(
        &mut self,
        rule: RuleId,
        context: PieceId,
        matched: TermId,
        question: Question,
    ) -> Evaluated {
        let Some(Value { source: Source::Capture { slot }, .. }) = self.rhs(rule)?.value(context) else {
            unreachable!("a context is a capture")
        };
        let filler = self.tree_of_piece(rule, context.next(), matched)?.ok_or(Abort::OpaqueAction(rule))?;
        let routine = self.problem.pattern(rule);
        let mut answers = Vec::new();
        loop {
            let table = self.memo.terms.answer_tables.intern(answers.clone());
            let result = self.ask_read(question, |eval, asking| {
                let reader = eval.dfa(DfaState::AwaitingContext { filler: table, inner: asking });
                eval.ask(matched, Question::Captured { routine, slot, reader })
            });
            match result {
                Err(Stop::Abort(Abort::Untabulated { table: lacking, question: needed })) if lacking == table => {
                    let needed = self.memo.terms.questions[needed];
                    let answer = self.ask(filler, needed);
                    answers.push((needed, self.catch(answer)?));
                }
                other => return other,
            }
        }
    }
}
