//! Answers questions about trees that are partly unknown.
//!
//! This is the meaning of patterns, templates, passes and transducers, written
//! so that all it needs to know about an unknown part is the answer to a few
//! questions. An [`Oracle`] gives those: the solver by trying each possible
//! answer, and fusion by leaving a test for run time.

mod machines;
mod matching;
mod steps;
mod text;

use rustc_hash::FxHashMap;
use treeregex_runtime::Kind;
use treeregex_runtime::support::COMMENT;
use treeregex_syntax::template::Piece;

use crate::rules::Action;
use crate::terms::{Abort, Form, KindTest, Machine, Question, Row, State, Subject, Terms, Var};
use crate::world::{Formula, Link, Routine, RuleId, World};

/// Why there is no answer.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stop {
    Abort(Abort),
    /// The oracle ends the evaluation, or the work has run out.
    Halt,
}

impl From<Abort> for Stop {
    fn from(abort: Abort) -> Self {
        Stop::Abort(abort)
    }
}

pub(crate) type Flow<T = State> = Result<T, Stop>;

/// Knows the variables.
pub(crate) trait Oracle: Sized {
    fn ask(eval: &mut Eval<'_, Self>, var: Var, question: Question) -> Flow;

    /// Whether the guard of `rule` holds for a tree that its pattern matches.
    fn guard(eval: &mut Eval<'_, Self>, rule: RuleId, subject: Subject) -> Flow<bool>;

    /// Gives `state` a text that `rule` computes.
    fn computed(eval: &mut Eval<'_, Self>, rule: RuleId, index: u32, subject: Subject, state: State) -> Flow;

    /// Whether `rule` fires on `subject`, which `decide` works out unless the oracle has kept it.
    fn fires(
        eval: &mut Eval<'_, Self>,
        _: RuleId,
        _: Subject,
        decide: impl FnOnce(&mut Eval<'_, Self>) -> Flow<bool>,
    ) -> Flow<bool> {
        decide(eval)
    }

    /// A simpler tree to ask in place of the output of a pass.
    fn stand_in(_: &mut Eval<'_, Self>, _output: Subject, _: Question) -> Flow<Option<Subject>> {
        Ok(None)
    }
}

/// What outlives one evaluation.
pub(crate) struct Memory {
    pub terms: Terms,
    chars: FxHashMap<(State, char), State>,
    /// For each machine, the [`Effect`]s that have been worked out.
    effects: Vec<[Option<State>; 5]>,
    /// The machine for the items of a routine, by its slot, its payload and whether there is layout.
    starts: FxHashMap<(Routine, Option<u32>, State, bool), State>,
    /// The steps that are left.
    pub work: u64,
}

/// Something done to a machine whose result can be kept, as long as it asked nothing.
#[derive(Clone, Copy)]
enum Effect {
    Finish,
    Seal,
    AnyTree,
    CoverForText,
    CoverForItems,
}

impl Memory {
    pub fn new(work: u64) -> Self {
        Memory {
            terms: Terms::new(),
            chars: FxHashMap::default(),
            effects: Vec::new(),
            starts: FxHashMap::default(),
            work,
        }
    }

    pub fn spend(&mut self, work: usize) -> Flow<()> {
        self.work = self.work.saturating_sub(work as u64);
        if self.work == 0 { Err(Stop::Halt) } else { Ok(()) }
    }
}

pub(crate) struct Eval<'e, O> {
    pub world: &'e World,
    pub memory: &'e mut Memory,
    pub oracle: O,
    /// The calls of `ask` that are under way.
    depth: u32,
    /// Counts the times that a subject was looked at or kept.
    looks: u32,
}

impl<'e, O: Oracle> Eval<'e, O> {
    /// It keeps the evaluation within a small stack.
    const MAX_DEPTH: u32 = 100;

    pub fn new(world: &'e World, memory: &'e mut Memory, oracle: O) -> Self {
        Eval { world, memory, oracle, depth: 0, looks: 0 }
    }

    pub fn state(&mut self, machine: Machine) -> State {
        self.memory.terms.state(machine)
    }

    pub fn subject(&mut self, form: Form) -> Subject {
        self.memory.terms.subject(form)
    }

    /// Turns an abort into an answer.
    pub fn catch(&mut self, result: Flow) -> Flow {
        if let Err(Stop::Abort(abort)) = result { Ok(self.state(Machine::Aborted(abort))) } else { result }
    }

    /// The reverse of `catch`.
    pub fn raise(&self, state: State) -> Flow {
        if let Machine::Aborted(abort) = self.memory.terms[state] { Err(abort.into()) } else { Ok(state) }
    }

    pub fn holds(&mut self, subject: Subject, question: Question) -> Flow<bool> {
        Ok(self.ask(subject, question)? == State::TRUE)
    }

    pub fn ask(&mut self, subject: Subject, question: Question) -> Flow {
        self.looks += 1;
        let answer = self.nested(|this| this.answer(subject, question))?;
        self.raise(answer)
    }

    fn kept(&mut self, state: State, effect: Effect, compute: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let (index, looks) = (state.0 as usize, self.looks);
        if let Some(known) = self.memory.effects.get(index).and_then(|effects| effects[effect as usize]) {
            return Ok(known);
        }
        let result = compute(self)?;
        if self.looks == looks {
            let effects = &mut self.memory.effects;
            effects.resize(effects.len().max(index + 1), [None; 5]);
            effects[index][effect as usize] = Some(result);
        }
        Ok(result)
    }

    pub fn nested<T>(&mut self, run: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        self.memory.spend(1)?;
        if self.depth == Self::MAX_DEPTH {
            return Err(Abort::TooDeep.into());
        }
        self.depth += 1;
        let result = run(self);
        self.depth -= 1;
        result
    }

    fn answer(&mut self, subject: Subject, question: Question) -> Flow {
        let form = self.memory.terms[subject];
        match form {
            Form::Var(var) => return O::ask(self, var, question),
            Form::Output(step, inner) => {
                if let Some(simpler) = O::stand_in(self, subject, question)? {
                    return self.ask(simpler, question);
                }
                return self.relay(question, |this, ask| this.ask(inner, Question::Through(step, ask)));
            }
            Form::Only(row) => return self.relay(question, |this, ask| this.feed(ask, row)),
            Form::Refilled(rule, piece, matched) => return self.ask_refilled(rule, piece, matched, question),
            Form::Known(table) => {
                let known = self.memory.terms.tables[table].iter().find(|(own, _)| *own == question);
                let known = known.map(|(_, answer)| *answer);
                return known.ok_or_else(|| Abort::Need(table, self.memory.terms.questions.number(question)).into());
            }
            _ => {}
        }
        match question {
            Question::Kind(test) => self.kind(form, test),
            Question::Items(state) | Question::Read(state, _) => self.items(form, state),
            Question::Accepts(routine) => self.enter(routine, subject, None),
            Question::Captured(routine, slot, state) => self.enter(routine, subject, Some((slot, state))),
            Question::Through(step, state) => {
                let row = self.output(step, subject)?;
                self.feed(state, row)
            }
            Question::Defined(step) => self.is_defined(step, subject).map(State::of),
            Question::Member(formula) => self.is_member(formula, subject).map(State::of),
        }
    }

    /// Asks the tree that `read` gives to a machine.
    fn relay(&mut self, question: Question, read: impl FnOnce(&mut Self, State) -> Flow) -> Flow {
        let ask = self.state(Machine::Ask(question));
        let read = read(self, ask)?;
        match self.memory.terms[read] {
            Machine::Answered(answer) => Ok(answer),
            Machine::Aborted(abort) => Err(abort.into()),
            // The answers of a stand-in have contradicted those of the real tree.
            _ => Err(Stop::Halt),
        }
    }

    fn kind(&mut self, form: Form, test: KindTest) -> Flow {
        let kind = match form {
            Form::Parts(kind, _) => return O::ask(self, kind, Question::Kind(test)),
            Form::Visited(_, like) | Form::Filled(like, ..) | Form::Built(like, _) => {
                return self.ask(like, Question::Kind(test));
            }
            Form::Made(rule, piece, _) => made_kind(self.world, rule, piece),
            _ => Kind::default(),
        };
        Ok(State::of(passes(self.world, kind, test)))
    }

    fn items(&mut self, form: Form, mut state: State) -> Flow {
        if self.memory.terms.is_final(state) {
            return Ok(state);
        }
        match form {
            Form::Parts(_, items) => return O::ask(self, items, Question::Items(state)),
            Form::Visited(step, inner) => {
                let each = self.state(Machine::Each(step, state));
                return self.ask(inner, Question::Items(each));
            }
            Form::Filled(inner, descent, table) => {
                let replace = self.state(Machine::Replace(descent, table, state));
                return self.ask(inner, Question::Items(replace));
            }
            Form::Made(rule, piece, matched) => {
                let end = self.template(rule)?.ends[piece as usize] - 1;
                state = self.feed(state, Row::Template(rule, piece + 1, end, matched))?;
            }
            Form::Wrapped(row) => state = self.feed(state, row)?,
            Form::Built(_, list) => {
                let rows = self.memory.terms.lists[list].clone();
                for (index, &row) in rows.iter().enumerate() {
                    let is_last = matches!(rows.get(index + 1), None | Some(Row::Tree(_)));
                    state =
                        if let Row::Text(_) = row { self.read(state, row, is_last)? } else { self.feed(state, row)? };
                }
            }
            _ => {}
        }
        self.finish(state)
    }

    fn is_member(&mut self, formula: u32, subject: Subject) -> Flow<bool> {
        match &self.world.formulas[formula as usize] {
            Formula::Matches(routine) => self.accepts(*routine, subject),
            Formula::Not(inner) => Ok(!self.holds(subject, Question::Member(*inner))?),
            whole @ (Formula::All(parts) | Formula::Any(parts)) => {
                let decisive = matches!(whole, Formula::Any(_));
                for &part in parts {
                    if self.holds(subject, Question::Member(part))? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
            Formula::Through(links) => {
                let mut subject = subject;
                for link in links {
                    match *link {
                        Link::Check(language) if self.holds(subject, Question::Member(language))? => {}
                        Link::Step(step) if self.defined(step, subject)? => {
                            let row = if self.is_opaque(subject) {
                                Row::Output(step, subject)
                            } else {
                                self.output(step, subject)?
                            };
                            subject = self.sole(row)?.unwrap_or_else(|| self.subject(Form::Wrapped(row)));
                        }
                        _ => return Ok(false),
                    }
                }
                Ok(true)
            }
        }
    }

    /// Whether questions about the tree are answered elsewhere.
    fn is_opaque(&self, subject: Subject) -> bool {
        matches!(
            self.memory.terms[subject],
            Form::Var(_) | Form::Output(..) | Form::Only(_) | Form::Known(_) | Form::Refilled(..)
        )
    }
}

/// The kind that a piece of a template opens.
pub(crate) fn made_kind(world: &World, rule: RuleId, piece: u32) -> Kind<'_> {
    let Action::Template(template) = &world.rule(rule).action else { return Kind::default() };
    let Piece::Open { kind, verbatim } = &template.form.pieces[piece as usize] else { return Kind::default() };
    Kind::__new(kind.as_deref(), *verbatim)
}

pub(crate) fn passes(world: &World, kind: Kind<'_>, test: KindTest) -> bool {
    let is_comment = kind.name() == Some(COMMENT);
    match test {
        KindTest::Gate(routine) => {
            let gate = &world.routine(routine).gate;
            (gate.comment || !is_comment) && (gate.kinds.is_empty() || gate.lists(kind.name()))
        }
        KindTest::HasLayout => !is_comment && !kind.is_verbatim(),
        KindTest::IsComment => is_comment,
    }
}
