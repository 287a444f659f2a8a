//! Answers a question about a tree term, by recursion on the term and on the question.

use treeregex_runtime::Kind;
use treeregex_runtime::support::COMMENT;
use treeregex_syntax::template::Piece;

use super::evaluator::{Eval, Evaluated, Oracle};
use crate::problem::{Formula, FormulaId, FormulaStage, Problem, RuleId};
use crate::rules::{Action, PieceId};
use crate::terms::{Abort, AnswerTableId, DfaId, DfaState, Hedge, KindTest, Question, TermId, TreeTerm};

impl<O: Oracle> Eval<'_, O> {
    pub fn holds(&mut self, tree: TermId, question: Question) -> Evaluated<bool> {
        let answer = self.ask(tree, question)?;
        self.truth(answer)
    }

    pub fn ask(&mut self, tree: TermId, question: Question) -> Evaluated {
        self.looks += 1;
        let answer = self.nested(|eval| eval.answer(tree, question))?;
        self.raise(answer)
    }

    fn answer(&mut self, tree: TermId, question: Question) -> Evaluated {
        match self.memo.terms[tree] {
            TreeTerm::Unknown(var) => O::ask(self, var, question),
            TreeTerm::Output { step, input } => match O::stand_in(self, tree, question)? {
                Some(stand_in) => self.ask(stand_in, question),
                None => self.ask_read(question, |eval, reader| eval.ask(input, Question::Output { step, reader })),
            },
            TreeTerm::Only(hedge) => self.ask_read(question, |eval, reader| eval.feed(reader, hedge)),
            TreeTerm::Refilled { rule, context, matched } => self.ask_refilled(rule, context, matched, question),
            TreeTerm::Tabulated(table) => self.look_up(table, question),
            _ => self.look_into(tree, question),
        }
    }

    /// Answers for a tree that is not opaque. Every question comes down to its kind and its items.
    fn look_into(&mut self, tree: TermId, question: Question) -> Evaluated {
        match question {
            Question::Kind(test) => self.test_kind(tree, test),
            Question::Items(reader) => self.read_items(tree, reader),
            Question::Accepts(routine) => self.run_exactly(routine, tree),
            Question::MayAccept(routine) => self.run_routine(routine, tree, None),
            Question::Captured { routine, slot, reader } => self.run_routine(routine, tree, Some((slot, reader))),
            Question::Output { step, reader } => {
                let output = self.output(step, tree)?;
                self.feed(reader, output)
            }
            Question::Defined(step) => self.decide_defined(step, tree).map(DfaId::of),
            Question::Satisfies(formula) => self.satisfies(formula, tree).map(DfaId::of),
            Question::Read { .. } => unreachable!("only an unknown text or hedge is asked this"),
        }
    }

    /// Puts `question` to the one tree that `feed` gives to a reader.
    pub(super) fn ask_read(
        &mut self,
        question: Question,
        feed: impl FnOnce(&mut Self, DfaId) -> Evaluated,
    ) -> Evaluated {
        let asking = self.dfa(DfaState::Asking(question));
        let after = feed(self, asking)?;
        match self.memo.terms[after] {
            DfaState::Answered(answer) => Ok(answer),
            DfaState::Aborted(abort) => Err(abort.into()),
            _ => Err(self.oracle.contradiction()),
        }
    }

    fn look_up(&mut self, table: AnswerTableId, question: Question) -> Evaluated {
        match self.memo.terms.answer_tables[table].iter().find(|(asked, _)| *asked == question) {
            Some(&(_, answer)) => Ok(answer),
            None => Err(Abort::Untabulated { table, question: self.memo.terms.questions.intern(question) }.into()),
        }
    }

    fn test_kind(&mut self, tree: TermId, test: KindTest) -> Evaluated {
        let kind = match self.memo.terms[tree] {
            TreeTerm::Parts { kind, .. } => return O::ask(self, kind, Question::Kind(test)),
            TreeTerm::Visited { tree: like, .. }
            | TreeTerm::Plugged { tree: like, .. }
            | TreeTerm::Built { like, .. } => {
                return self.ask(like, Question::Kind(test));
            }
            TreeTerm::Instance { rule, open, .. } => instance_kind(self.problem, rule, open),
            TreeTerm::Wrapped(_) => Kind::default(),
            opaque => unreachable!("{opaque:?} is not looked into"),
        };
        Ok(DfaId::of(kind_passes(self.problem, kind, test)))
    }

    fn read_items(&mut self, tree: TermId, reader: DfaId) -> Evaluated {
        if self.is_sink(reader) {
            return Ok(reader);
        }
        let at_end = match self.memo.terms[tree] {
            TreeTerm::Parts { items, .. } => return O::ask(self, items, Question::Items(reader)),
            TreeTerm::Visited { step, tree } => {
                let mapping = self.dfa(DfaState::Mapping { step, inner: reader });
                return self.ask(tree, Question::Items(mapping));
            }
            TreeTerm::Plugged { tree, descent, filler } => {
                let plugging = self.dfa(DfaState::Plugging { descent, filler, inner: reader });
                return self.ask(tree, Question::Items(plugging));
            }
            TreeTerm::Instance { rule, open, matched } => {
                let inside = self.rhs(rule)?.inside(open);
                self.feed(reader, Hedge::template(rule, inside, matched))?
            }
            TreeTerm::Wrapped(hedge) => self.feed(reader, hedge)?,
            TreeTerm::Built { items, .. } => {
                let hedges = self.memo.terms.hedge_lists[items].clone();
                self.read_list(reader, &hedges)?
            }
            opaque => unreachable!("{opaque:?} is not looked into"),
        };
        self.finish(at_end)
    }

    fn read_list(&mut self, mut reader: DfaId, hedges: &[Hedge]) -> Evaluated {
        for (index, &hedge) in hedges.iter().enumerate() {
            let is_last = matches!(hedges.get(index + 1), None | Some(Hedge::Tree(_)));
            reader = match hedge {
                Hedge::Text(_) => self.read_unknown(reader, hedge, is_last)?,
                _ => self.feed(reader, hedge)?,
            };
        }
        Ok(reader)
    }

    fn satisfies(&mut self, formula: FormulaId, tree: TermId) -> Evaluated<bool> {
        match &self.problem.formulas[formula] {
            Formula::Matches(routine) => self.accepts(*routine, tree),
            Formula::Not(inner) => Ok(!self.holds(tree, Question::Satisfies(*inner))?),
            whole @ (Formula::All(parts) | Formula::Any(parts)) => {
                let decisive = matches!(whole, Formula::Any(_));
                for &part in parts {
                    if self.holds(tree, Question::Satisfies(part))? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
            Formula::Survives(stages) => self.survives(stages, tree),
        }
    }

    fn survives(&mut self, stages: &[FormulaStage], mut tree: TermId) -> Evaluated<bool> {
        for &stage in stages {
            match stage {
                FormulaStage::Require(formula) if self.holds(tree, Question::Satisfies(formula))? => {}
                FormulaStage::Apply(step) if self.is_defined(step, tree)? => {
                    let output = match self.memo.terms[tree].is_opaque() {
                        true => Hedge::Output { step, input: tree },
                        false => self.output(step, tree)?,
                    };
                    tree = self.only_tree(output)?.unwrap_or_else(|| self.term(TreeTerm::Wrapped(output)));
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}

/// The kind of the tree that the piece `open` of the template of `rule` starts.
pub(crate) fn instance_kind(problem: &Problem, rule: RuleId, open: PieceId) -> Kind<'_> {
    let Action::Fill(rhs) = &problem.rule(rule).action else { unreachable!("only a template has pieces") };
    let Piece::Open { kind, verbatim } = rhs.piece(open) else { unreachable!("the piece starts a tree") };
    Kind::__new(kind.as_deref(), *verbatim)
}

pub(crate) fn kind_passes(problem: &Problem, kind: Kind<'_>, test: KindTest) -> bool {
    let is_comment = kind.name() == Some(COMMENT);
    match test {
        KindTest::AllowedBy(routine) => {
            let prefilter = &problem.routine(routine).prefilter;
            (prefilter.comment || !is_comment) && (prefilter.kinds.is_empty() || prefilter.lists(kind.name()))
        }
        KindTest::HasLayout => !is_comment && !kind.is_verbatim(),
        KindTest::IsComment => is_comment,
    }
}
