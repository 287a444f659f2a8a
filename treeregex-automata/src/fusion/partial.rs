//! Partial evaluation of one step on a residual.
//!
//! The residual becomes a term, the evaluator applies the step, and a collecting DFA turns the result back into a
//! residual. The oracle *replays* the probes that the run has answered so far. At the first that it has not, the
//! evaluation is suspended, and is started again from the top once there is an answer.

use std::cell::OnceCell;

use super::residual::{self, Pending, Probe, Residual, Snapshot};
use super::step_lists::{StepListId, StepLists};
use crate::alphabet::Alphabet;
use crate::eval::{Eval, Evaluated, Memo, Oracle, Stop};
use crate::id::Interner;
use crate::problem::{Problem, RuleId, StepId};
use crate::rules::{OutputShape, RegisterId};
use crate::terms::{DfaId, DfaState, Hedge, Question, TermId, TreeTerm, Var};

/// The largest [size](residual::size) of a residual.
const MAX_SIZE: usize = 400;

/// The most parts that may each be empty or not. Every combination is tried.
const MAX_POSSIBLY_EMPTY: usize = 6;

/// The work for one step on one residual.
pub(super) const WORK: u64 = 200_000;

/// The probes that have been answered since a snapshot.
pub(super) type Trail = Vec<(Probe, DfaId)>;

pub(super) enum Progress {
    Next(Snapshot),
    Needs(Probe),
    /// The step has to see a real tree.
    Stuck,
}

/// What the partial evaluations of one transducer share.
pub(super) struct Specializer {
    pub memo: Memo,
    pub lists: StepLists,
    /// A character of each minterm, once that is needed, and unless there are too many.
    representatives: OnceCell<Option<Vec<char>>>,
}

impl Specializer {
    pub fn new() -> Self {
        Specializer { memo: Memo::new(WORK), lists: StepLists::new(), representatives: OnceCell::new() }
    }

    pub fn apply(&mut self, problem: &Problem, snapshot: &Snapshot, step: StepId, trail: &Trail) -> Progress {
        let is_one_tree = match &snapshot.items[..] {
            [Residual::Instance { .. } | Residual::Like { .. }] => true,
            [Residual::Pending(pending)] => pending.shape == OutputShape::OneTree,
            _ => false,
        };
        if snapshot.is_root && !is_one_tree {
            return Progress::Stuck;
        }
        self.memo.work = WORK;
        let replay = Replay {
            lists: &mut self.lists,
            representatives: &self.representatives,
            unknowns: Interner::default(),
            trail,
            first_free: snapshot.free_register,
            unanswered: None,
            computed: Vec::new(),
        };
        let mut eval = Eval::new(problem, &mut self.memo, replay);
        match eval.next_snapshot(snapshot, step) {
            Ok(next) => Progress::Next(next),
            Err(Stop::Suspended) => Progress::Needs(eval.oracle.unanswered.expect("only a probe suspends fusion")),
            // If the step fails, it says why once it runs on the real tree.
            Err(Stop::Abort(_) | Stop::OutOfWork | Stop::Unanswerable) => Progress::Stuck,
            Err(Stop::Infeasible) => unreachable!("fusion guesses nothing"),
        }
    }
}

/// What an unknown of the evaluator stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unknown {
    Text(RegisterId),
    Pending(Pending),
}

struct Replay<'r> {
    lists: &'r mut StepLists,
    representatives: &'r OnceCell<Option<Vec<char>>>,
    unknowns: Interner<Var, Unknown>,
    trail: &'r Trail,
    /// The first register that is free before the trail.
    first_free: RegisterId,
    /// The probe that suspended the evaluation.
    unanswered: Option<Probe>,
    /// For each rule that has fired on a term, the first register that it computed.
    computed: Vec<((RuleId, TermId), RegisterId)>,
}

impl Replay<'_> {
    fn residual(&self, var: Var) -> Residual {
        match self.unknowns[var] {
            Unknown::Text(register) => Residual::Text(register),
            Unknown::Pending(pending) => Residual::Pending(pending),
        }
    }
}

impl Eval<'_, Replay<'_>> {
    fn next_snapshot(&mut self, snapshot: &Snapshot, step: StepId) -> Evaluated<Snapshot> {
        let items = self.map_residuals(&snapshot.items, step)?;
        if residual::size(&items) > MAX_SIZE {
            return Err(Stop::Unanswerable);
        }
        self.require_emptiness_to_commute(&snapshot.items, step, &items)?;
        let lists = &*self.oracle.lists;
        let kept = residual::pendings(&items);
        let is_kept = |old: &Pending| {
            let continues = |new: &Pending| new.steps == old.steps || lists.without_last(new.steps) == Some(old.steps);
            kept.iter().any(|new| new.register == old.register && continues(new))
        };
        let can_fail = |old: &Pending| lists.backwards(old.steps).any(|step| !self.problem.state(step).is_total);
        let newly_dropped =
            residual::pendings(&snapshot.items).into_iter().filter(|old| !is_kept(old) && can_fail(old));
        Ok(Snapshot {
            done: snapshot.done + 1,
            items,
            dropped: snapshot.dropped.iter().copied().chain(newly_dropped).collect(),
            free_register: self.free_register_after(self.oracle.trail.len()),
            ..*snapshot
        })
    }

    /// The step was evaluated as if no pending part of `before` were empty. That is not
    /// known until they are run, so taking any of them out must just take them out of `after`.
    fn require_emptiness_to_commute(&mut self, before: &[Residual], step: StepId, after: &[Residual]) -> Evaluated<()> {
        let mut parts = residual::pendings(before);
        parts.retain(|part| part.shape != OutputShape::OneTree);
        // Parts are taken out by their register, which must therefore tell them apart.
        let shares_register =
            |part: &Pending| parts.iter().any(|other| other.register == part.register && other != part);
        if parts.len() > MAX_POSSIBLY_EMPTY || parts.iter().any(shares_register) {
            return Err(Stop::Unanswerable);
        }
        for subset in 1..1 << parts.len() {
            let chosen = parts.iter().enumerate().filter(|(position, _)| subset >> position & 1 == 1);
            let empty: Vec<_> = chosen.map(|(_, part)| part.register).collect();
            if self.map_residuals(&residual::without(before, &empty), step)? != residual::without(after, &empty) {
                return Err(Stop::Unanswerable);
            }
        }
        Ok(())
    }

    /// `items` with each tree replaced by what `step` makes of it.
    fn map_residuals(&mut self, items: &[Residual], step: StepId) -> Evaluated<Vec<Residual>> {
        let hedges = self.hedges_of(items);
        self.collect_residuals(|eval, collector| {
            let mapping = eval.dfa(DfaState::Mapping { step, inner: collector });
            let after = hedges.iter().try_fold(mapping, |mapping, &hedge| eval.feed(mapping, hedge))?;
            Ok(eval.memo.terms.without_adapter(after))
        })
    }

    fn hedges_of(&mut self, items: &[Residual]) -> Vec<Hedge> {
        let mut hedges = Vec::new();
        for residual in items {
            match *residual {
                Residual::Literal(ref text) => hedges.extend(text.chars().map(Hedge::Char)),
                Residual::Text(register) => {
                    hedges.push(Hedge::Text(self.oracle.unknowns.intern(Unknown::Text(register))))
                }
                Residual::Pending(pending) if pending.shape == OutputShape::OneTree => {
                    hedges.push(Hedge::Tree(self.unknown_tree(pending)));
                }
                Residual::Pending(pending) => {
                    hedges.push(Hedge::Unknown(self.oracle.unknowns.intern(Unknown::Pending(pending))));
                }
                Residual::Instance { rule, open, ref items } => {
                    // Only its kind is taken, so what the rule matched does not matter.
                    let matched = self.any_tree();
                    let like = self.term(TreeTerm::Instance { rule, open, matched });
                    hedges.push(self.built(like, items));
                }
                Residual::Like { register, ref items } => {
                    let like = self.unknown_tree(Pending::real_tree(register));
                    hedges.push(self.built(like, items));
                }
            }
        }
        hedges
    }

    fn unknown_tree(&mut self, pending: Pending) -> TermId {
        let var = self.oracle.unknowns.intern(Unknown::Pending(pending));
        self.term(TreeTerm::Unknown(var))
    }

    /// A tree that aborts the evaluation if it is asked anything.
    fn any_tree(&mut self) -> TermId {
        let no_answers = self.memo.terms.answer_tables.intern(Vec::new());
        self.term(TreeTerm::Tabulated(no_answers))
    }

    fn built(&mut self, like: TermId, items: &[Residual]) -> Hedge {
        let hedges = self.hedges_of(items);
        let items = self.memo.terms.hedge_lists.intern(hedges.into());
        Hedge::Tree(self.term(TreeTerm::Built { like, items }))
    }

    /// What `feed` gives to a reader.
    fn collect_residuals(&mut self, feed: impl FnOnce(&mut Self, DfaId) -> Evaluated) -> Evaluated<Vec<Residual>> {
        let nothing = self.memo.terms.hedge_lists.intern([].into());
        let collector = self.dfa(DfaState::Collecting(nothing));
        let after = feed(self, collector)?;
        let DfaState::Collecting(list) = self.memo.terms[after] else { return Err(Stop::Unanswerable) };
        let mut items = Vec::new();
        for &hedge in self.memo.terms.hedge_lists[list].clone().iter() {
            residual::push(&mut items, self.nested(|eval| eval.residual_of(hedge))?);
        }
        Ok(items)
    }

    fn residual_of(&mut self, hedge: Hedge) -> Evaluated<Residual> {
        let (step, input) = match hedge {
            Hedge::Char(c) => return Ok(Residual::Literal(c.into())),
            Hedge::Text(var) | Hedge::Unknown(var) => return Ok(self.oracle.residual(var)),
            Hedge::Tree(tree) => return self.residual_of_tree(tree),
            Hedge::Output { step, input } => (step, Hedge::Tree(input)),
            Hedge::Mapped { step, items } => (step, self.memo.terms.hedges[items]),
            Hedge::Template { .. } | Hedge::Captured { .. } => return Err(Stop::Unanswerable),
        };
        let Residual::Pending(pending) = self.residual_of(input)? else { return Err(Stop::Unanswerable) };
        Ok(Residual::Pending(pending.then(step, self.problem, self.oracle.lists)))
    }

    fn residual_of_tree(&mut self, tree: TermId) -> Evaluated<Residual> {
        if let TreeTerm::Unknown(var) = self.memo.terms[tree] {
            return Ok(self.oracle.residual(var));
        }
        let items = self.collect_residuals(|eval, collector| eval.ask(tree, Question::Items(collector)))?;
        let mut kind_source = self.memo.terms[tree];
        while let TreeTerm::Built { like, .. } | TreeTerm::Visited { tree: like, .. } = kind_source {
            kind_source = self.memo.terms[like];
        }
        match kind_source {
            TreeTerm::Instance { rule, open, .. } => Ok(Residual::Instance { rule, open, items }),
            TreeTerm::Unknown(var) => match self.oracle.unknowns[var] {
                Unknown::Pending(real) => Ok(Residual::Like { register: real.register, items }),
                Unknown::Text(_) => unreachable!("a text is no tree"),
            },
            _ => Err(Stop::Unanswerable),
        }
    }

    /// Whether `reader` only matches, and keeps nothing of what it reads.
    fn only_matches(&self, reader: DfaId) -> bool {
        let terms = &self.memo.terms;
        let DfaState::Matching(set) = &terms[reader] else { return false };
        set.threads.iter().all(|thread| matches!(terms[thread.reader], DfaState::Covering(_) | DfaState::Constant(_)))
    }

    /// What `reader` becomes by reading pending items that are not empty, if all that they can be have the same effect.
    fn uniform_effect(&mut self, reader: DfaId, pending: Pending) -> Evaluated {
        let any_tree = self.any_tree();
        let after = self.step_tree(reader, any_tree)?;
        let chars = match pending.shape {
            OutputShape::OneTree | OutputShape::Trees => &[],
            OutputShape::Items => {
                let representatives = || Alphabet::of(self.problem).map(|alphabet| alphabet.representatives());
                self.oracle.representatives.get_or_init(representatives).as_deref().ok_or(Stop::Unanswerable)?
            }
        };
        let text_leads_there =
            |eval: &mut Self, from| chars.iter().all(|&c| eval.step_char(from, c).ok() == Some(after));
        let is_uniform = self.step_tree(after, any_tree)? == after
            && text_leads_there(self, after)
            && (pending.starts_with_tree || text_leads_there(self, reader));
        if is_uniform { self.raise(after) } else { Err(Stop::Unanswerable) }
    }

    /// The first register that is free after so many probes of the trail.
    fn free_register_after(&self, probes: usize) -> RegisterId {
        let filled = self.oracle.trail[..probes].iter().map(|answered| match *answered {
            (Probe::Concatenate(_), _) => 1,
            (Probe::Guard { rule, .. }, DfaId::TRUE) => self.problem.rule(rule).computed_count(),
            _ => 0,
        });
        self.oracle.first_free.plus(filled.sum())
    }

    /// The answer to `probe`, and the first register that it filled.
    fn replay(&mut self, probe: Probe) -> Evaluated<(DfaId, RegisterId)> {
        let Some(position) = self.oracle.trail.iter().position(|(asked, _)| *asked == probe) else {
            self.oracle.unanswered = Some(probe);
            return Err(Stop::Suspended);
        };
        Ok((self.oracle.trail[position].1, self.free_register_after(position)))
    }
}

impl Oracle for Replay<'_> {
    fn ask(eval: &mut Eval<'_, Self>, var: Var, question: Question) -> Evaluated {
        let probe = match (eval.oracle.unknowns[var], question) {
            // A capture of only a part of the text would make a branch of the plan for each text.
            (_, Question::Read { reader, .. }) if !eval.only_matches(reader) => return Err(Stop::Unanswerable),
            (Unknown::Text(text), Question::Read { reader, is_last }) => Probe::Read { text, reader, is_last },
            (Unknown::Pending(pending), Question::Read { reader, .. }) => return eval.uniform_effect(reader, pending),
            (Unknown::Pending(Pending { register: tree, steps: StepListId::EMPTY, .. }), Question::Kind(test)) => {
                Probe::Kind { tree, test }
            }
            (
                Unknown::Pending(Pending { register: tree, steps: StepListId::EMPTY, .. }),
                Question::Accepts(routine),
            ) => Probe::Accepts { tree, routine },
            _ => return Err(Stop::Unanswerable),
        };
        eval.replay(probe).map(|(answer, _)| answer)
    }

    fn guard(eval: &mut Eval<'_, Self>, rule: RuleId, matched: TermId) -> Evaluated<bool> {
        let linked = eval.problem.rule(rule);
        if linked.code.is_none() && linked.guard.is_none() {
            return Ok(true);
        }
        let mut arguments = Vec::new();
        for &slot in &linked.arguments {
            let capture = Hedge::Captured { routine: eval.problem.pattern(rule), slot, matched };
            let text = eval.collect_residuals(|eval, collector| eval.feed(collector, capture))?;
            arguments.push(match text[..] {
                [Residual::Text(register)] => register,
                _ if text.iter().any(|part| matches!(part, Residual::Pending(_))) => return Err(Stop::Unanswerable),
                _ => eval.replay(Probe::Concatenate(text))?.1,
            });
        }
        let (holds, first_computed) = eval.replay(Probe::Guard { rule, arguments })?;
        eval.oracle.computed.push(((rule, matched), first_computed));
        eval.truth(holds)
    }

    fn computed(eval: &mut Eval<'_, Self>, rule: RuleId, output: u32, matched: TermId, reader: DfaId) -> Evaluated {
        let fired = eval.oracle.computed.iter().find(|(firing, _)| *firing == (rule, matched));
        let &(_, first_computed) = fired.expect("a rule's guard is asked before its template is read");
        let text = eval.oracle.unknowns.intern(Unknown::Text(first_computed.plus(output as usize)));
        eval.feed(reader, Hedge::Text(text))
    }
}
