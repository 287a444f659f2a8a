//! What a pass, or a state of a transducer, makes of a tree, and whether it makes anything.
//!
//! `run_pass` mirrors the runtime's walk at one tree. Children are never visited here: they are left as
//! [`TreeTerm::Visited`], and looked at only when a question needs them.

use treeregex_runtime::support::Selection;

use super::evaluator::{Eval, Evaluated, Oracle, Stop};
use crate::problem::{RuleId, StepId};
use crate::rules::{Action, RuleSetKind, Source};
use crate::terms::{Abort, DfaId, DfaState, Hedge, Question, TermId, TreeTerm};

/// What stands at one place of a pass's walk.
#[derive(Clone, Copy)]
struct Current {
    items: Hedge,
    /// If the items are one tree. Rules are tried only on that.
    tree: Option<TermId>,
    is_skipped: bool,
}

impl<O: Oracle> Eval<'_, O> {
    /// How often a `pre` rule may fire in what it has itself made.
    const MAX_FEEDING: usize = 3;

    fn matches(&mut self, rule: RuleId, tree: TermId) -> Evaluated<bool> {
        let pattern = self.problem.pattern(rule);
        if !self.accepts(pattern, tree)? {
            return Ok(false);
        }
        for &earlier in &self.problem.rule(rule).lhs.earlier {
            if self.accepts(pattern.sibling(earlier), tree)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn fires(&mut self, rule: RuleId, tree: TermId) -> Evaluated<bool> {
        O::fires(self, rule, tree, |eval| Ok(eval.matches(rule, tree)? && O::guard(eval, rule, tree)?))
    }

    /// What `step` makes of a tree that can be looked into, and on which it is defined.
    pub(super) fn output(&mut self, step: StepId, tree: TermId) -> Evaluated<Hedge> {
        if self.problem.is_pass(step) {
            return self.run_pass(step, tree, None);
        }
        for rule in self.problem.rules_of(step) {
            if self.fires(rule, tree)? {
                return self.result(rule, tree);
            }
        }
        Err(Abort::NoRule.into())
    }

    fn result(&mut self, rule: RuleId, matched: TermId) -> Evaluated<Hedge> {
        Ok(match self.problem.rule(rule).action {
            Action::Keep => Hedge::Tree(matched),
            Action::Descend(state) => {
                Hedge::Tree(self.term(TreeTerm::Visited { step: rule.callee(state), tree: matched }))
            }
            Action::Fill(_) | Action::Opaque(_) => Hedge::template(rule, self.rhs(rule)?.all(), matched),
        })
    }

    /// Runs a pass at one tree. `visitor` is given the items whose trees the pass goes on to visit.
    fn run_pass(&mut self, step: StepId, tree: TermId, visitor: Option<DfaId>) -> Evaluated<Hedge> {
        let start = Current { items: Hedge::Tree(tree), tree: Some(tree), is_skipped: false };
        if self.problem.rule_set(step.rule_set).kind == RuleSetKind::PassAtRoot {
            return Ok(self.run_phase(step, false, start)?.items);
        }
        let entered = self.run_phase(step, true, start)?;
        if entered.is_skipped {
            return Ok(entered.items);
        }
        if let Some(visitor) = visitor {
            let after = match entered.tree {
                Some(tree) => self.ask(tree, Question::Items(visitor))?,
                None => self.feed(visitor, entered.items)?,
            };
            self.raise(after)?;
        }
        let Some(tree) = entered.tree else {
            return Ok(Hedge::Mapped { step, items: self.memo.terms.hedges.intern(entered.items) });
        };
        let visited = self.term(TreeTerm::Visited { step, tree });
        Ok(self.run_phase(step, false, Current { items: Hedge::Tree(visited), tree: Some(visited), ..entered })?.items)
    }

    /// Tries each rule of one phase once, on the result of the one before.
    fn run_phase(&mut self, step: StepId, is_pre: bool, mut current: Current) -> Evaluated<Current> {
        let problem = self.problem;
        for rule in problem.rules_of(step).filter(|&rule| problem.rule(rule).is_pre() == is_pre) {
            let Some(tree) = current.tree else { break };
            if !self.fires(rule, tree)? {
                continue;
            }
            if is_pre && self.times_fed(rule, tree) >= Self::MAX_FEEDING {
                return Err(Abort::FeedsItself(rule).into());
            }
            let items = self.result(rule, tree)?;
            let is_skipped = problem.rule(rule).skip;
            current = Current { items, tree: if is_skipped { None } else { self.only_tree(items)? }, is_skipped };
            if problem.rule_set(step.rule_set).selection == Selection::FirstMatch {
                break;
            }
        }
        Ok(current)
    }

    /// How many of the trees that `tree` comes from were made by `rule`.
    fn times_fed(&self, rule: RuleId, mut tree: TermId) -> usize {
        let mut times = 0;
        loop {
            tree = match self.memo.terms[tree] {
                TreeTerm::Instance { rule: maker, matched, .. }
                | TreeTerm::Refilled { rule: maker, matched, .. }
                | TreeTerm::Only(Hedge::Template { rule: maker, matched, .. }) => {
                    times += usize::from(maker == rule);
                    matched
                }
                TreeTerm::Only(Hedge::Captured { matched, .. }) => matched,
                _ => return times,
            };
        }
    }

    pub(super) fn is_defined(&mut self, step: StepId, tree: TermId) -> Evaluated<bool> {
        Ok(self.problem.state(step).is_total || self.holds(tree, Question::Defined(step))?)
    }

    /// Follows the whole run, even where its result is dropped.
    pub(super) fn decide_defined(&mut self, step: StepId, tree: TermId) -> Evaluated<bool> {
        if self.problem.is_pass(step) {
            return self.pass_ends(step, tree).map(|()| true);
        }
        match self.rule_taken(step, tree) {
            Ok(Some(rule)) => self.calls_are_defined(rule, tree),
            Ok(None) | Err(Stop::Abort(Abort::Conversion)) => Ok(false),
            Err(stop) => Err(stop),
        }
    }

    /// Aborts unless the pass comes to an end.
    fn pass_ends(&mut self, step: StepId, tree: TermId) -> Evaluated<()> {
        let all_defined = self.dfa(DfaState::AllDefined(step));
        match self.run_pass(step, tree, Some(all_defined)) {
            // Only a `pre` rule that hands its own tree back can recurse here.
            Err(Stop::Abort(Abort::TooDeep)) => Err(self.blame_for_depth(step, tree)?.into()),
            other => other.map(drop),
        }
    }

    fn blame_for_depth(&mut self, step: StepId, tree: TermId) -> Evaluated<Abort> {
        for rule in self.problem.rules_of(step) {
            let linked = self.problem.rule(rule);
            if linked.is_pre() && matches!(linked.action, Action::Fill(_)) && self.fires(rule, tree)? {
                return Ok(Abort::FeedsItself(rule));
            }
        }
        Ok(Abort::TooDeep)
    }

    /// The first rule of a transducer's state that fires. It aborts where a field does not convert on the way.
    fn rule_taken(&mut self, step: StepId, tree: TermId) -> Evaluated<Option<RuleId>> {
        for rule in self.problem.rules_of(step) {
            if self.problem.rule(rule).conversions().next().is_some() && self.matches(rule, tree)? {
                self.convert_fields(rule, tree)?;
            }
            if self.fires(rule, tree)? {
                return Ok(Some(rule));
            }
        }
        Ok(None)
    }

    fn calls_are_defined(&mut self, rule: RuleId, matched: TermId) -> Evaluated<bool> {
        if let Action::Descend(state) = self.problem.rule(rule).action {
            let all_defined = self.dfa(DfaState::AllDefined(rule.callee(state)));
            return self.holds(matched, Question::Items(all_defined));
        }
        for (_, value) in self.rhs(rule)?.values() {
            let (Some(state), Source::Capture { slot }) = (value.call, value.source) else { continue };
            let callee = rule.callee(state);
            if self.problem.state(callee).is_total {
                continue;
            }
            let all_defined = self.dfa(DfaState::AllDefined(callee));
            let arguments = Hedge::Captured { routine: self.problem.pattern(rule), slot, matched };
            if self.feed(all_defined, arguments)? == DfaId::FALSE {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
