//! Runs one step on the result of the steps before it, without building that result.

use rustc_hash::FxHashSet;
use treeregex_syntax::template::Piece;
use treeregex_syntax::{CaptureType, Count};

use super::plan::{Pending, Plans, Point, Probe, Stacks, Start, Sym};
use crate::eval::{Eval, Flow, Memory, Oracle, Stop};
use crate::letters::Alphabet;
use crate::rules::{Action, Outline, Source, Template};
use crate::terms::{Form, Interner, Machine, Question, Row, State, Subject, Var};
use crate::world::{RuleId, Step, World};

/// The most parts in a result that is not built.
const MAX_SYMS: usize = 400;

/// The most parts that may each be empty or not. Every combination is tried.
const MAX_OPEN: usize = 6;

/// The work for one step on one result.
const WORK: u64 = 200_000;

/// What the items in a register are like, in some bits of a [`Start`].
#[derive(Clone, Copy)]
pub(super) enum Contents {
    Items,
    TreeFirst,
    Trees,
    Tree,
    Nothing,
}

impl Contents {
    pub const BITS: u32 = 3;
}

/// The result of the first step.
///
/// The registers hold the arguments of the rule's code, what that computes, the
/// tree, and then the captures in the order of the template. One that can hold
/// several items takes two: the text that it starts with, and the rest.
pub(super) fn first(world: &World, stacks: &mut Stacks, (stack, rule, is_root, contents): Start) -> Point {
    let own = world.rule(rule);
    let tree = (own.arguments.len() + own.computed.len()) as u32;
    let mut layout = Layout { world, stacks, rule, tree, registers: tree + 1, contents };
    let items = match &own.action {
        Action::Template(template) => layout.template(template, 0, template.len()),
        Action::Descend(state) => vec![Sym::Like(tree, layout.items(Some(*state)))],
        Action::Nothing | Action::Unknown(_) => vec![layout.pending(tree, Outline::Tree, true, None)],
    };
    Point { stack, is_root, done: 1, items, dropped: Vec::new(), registers: layout.registers }
}

struct Layout<'l> {
    world: &'l World,
    stacks: &'l mut Stacks,
    rule: RuleId,
    tree: u32,
    registers: u32,
    contents: u64,
}

impl Layout<'_> {
    fn next(&mut self) -> u32 {
        self.registers += 1;
        self.registers - 1
    }

    fn pending(&mut self, register: u32, outline: Outline, starts_with_tree: bool, call: Option<u32>) -> Sym {
        let real = Pending { register, stack: 0, outline, starts_with_tree };
        Sym::Pending(call.map_or(real, |state| after(self.world, self.stacks, real, Step(self.rule.0, state))))
    }

    fn items(&mut self, call: Option<u32>) -> Vec<Sym> {
        let (contents, text, rest) = (self.contents % (1 << Contents::BITS), self.next(), self.next());
        self.contents >>= Contents::BITS;
        let is = |own: Contents| contents == own as u64;
        let outline = match () {
            () if is(Contents::Nothing) => return vec![Sym::Text(text)],
            () if is(Contents::Tree) => Outline::Tree,
            () if is(Contents::Trees) => Outline::Trees,
            () => Outline::Items,
        };
        vec![Sym::Text(text), self.pending(rest, outline, !is(Contents::Items), call)]
    }

    fn template(&mut self, template: &Template, start: u32, end: u32) -> Vec<Sym> {
        let mut items = Vec::new();
        for piece in template.outermost(start, end) {
            let Some(value) = template.values[piece as usize] else {
                items.push(match &template.form.pieces[piece as usize] {
                    Piece::Text(text) => Sym::Literal(text.clone()),
                    _ => Sym::Made(
                        self.rule,
                        piece,
                        self.template(template, piece + 1, template.ends[piece as usize] - 1),
                    ),
                });
                continue;
            };
            match value.source {
                Source::Whole => items.push(self.pending(self.tree, Outline::Tree, true, None)),
                Source::Computed(index) => {
                    items.push(Sym::Text(self.world.rule(self.rule).arguments.len() as u32 + index))
                }
                Source::Capture(_) if value.is_one_tree() => {
                    let register = self.next();
                    items.push(self.pending(register, Outline::Tree, true, value.call));
                }
                Source::Capture(_) if value.holds == CaptureType::Text && value.count != Count::List => {
                    items.push(Sym::Text(self.next()));
                }
                Source::Capture(_) => items.extend(self.items(value.call)),
            }
        }
        items
    }
}

fn after(world: &World, stacks: &mut Stacks, pending: Pending, step: Step) -> Pending {
    let own = world.state(step).outline;
    let starts_with_tree =
        pending.starts_with_tree && (own == Outline::Tree || pending.outline.max(own) < Outline::Items);
    Pending { stack: stacks.push(pending.stack, step), outline: pending.outline.max(own), starts_with_tree, ..pending }
}

pub(super) enum Progress {
    Next(Point),
    Needs(Probe),
    /// The step has to see a real tree.
    Stuck,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variable {
    Text(u32),
    Pending(Pending),
}

/// Answers from what the run has told so far.
struct Replay<'r> {
    stacks: &'r mut Stacks,
    alphabet: &'r mut Option<Option<Alphabet>>,
    variables: Interner<Variable>,
    trail: &'r [(Probe, State)],
    /// How many registers are filled before the trail.
    registers: u32,
    /// The probe that ended the evaluation.
    needed: Option<Probe>,
    /// The first register that each rule has computed for a tree.
    computed: Vec<(RuleId, Subject, u32)>,
}

pub(super) fn step(world: &World, plans: &mut Plans, point: &Point, step: Step, trail: &[(Probe, State)]) -> Progress {
    let is_one_tree = matches!(
        point.items[..],
        [Sym::Made(..) | Sym::Like(..) | Sym::Pending(Pending { outline: Outline::Tree, .. })]
    );
    if point.is_root && !is_one_tree {
        return Progress::Stuck;
    }
    plans.memory.work = WORK;
    let (variables, registers) = (Interner::default(), point.registers);
    let replay = Replay {
        stacks: &mut plans.stacks,
        alphabet: &mut plans.alphabet,
        variables,
        trail,
        registers,
        needed: None,
        computed: Vec::new(),
    };
    let mut eval = Eval::new(world, &mut plans.memory, replay);
    match eval.fuse(point, step) {
        Ok(next) => Progress::Next(next),
        Err(_) => eval.oracle.needed.map_or(Progress::Stuck, Progress::Needs),
    }
}

/// Every pending part in `items`, and the number of all parts.
fn pendings(items: &[Sym], found: &mut Vec<Pending>) -> usize {
    let count = |sym: &Sym| match sym {
        Sym::Made(.., inner) | Sym::Like(_, inner) => 1 + pendings(inner, found),
        Sym::Pending(pending) => {
            found.push(*pending);
            1
        }
        Sym::Literal(text) => 1 + text.len() / 8,
        Sym::Text(_) => 1,
    };
    items.iter().map(count).sum()
}

/// `items` without the pending parts of `registers`.
fn without(items: &[Sym], registers: &[u32]) -> Vec<Sym> {
    let mut kept = Vec::new();
    for sym in items {
        match sym {
            Sym::Pending(pending) if registers.contains(&pending.register) => {}
            Sym::Made(rule, piece, inner) => kept.push(Sym::Made(*rule, *piece, without(inner, registers))),
            Sym::Like(register, inner) => kept.push(Sym::Like(*register, without(inner, registers))),
            other => push(&mut kept, other.clone()),
        }
    }
    kept
}

fn push(items: &mut Vec<Sym>, sym: Sym) {
    match (items.last_mut(), sym) {
        (Some(Sym::Literal(text)), Sym::Literal(more)) => text.push_str(&more),
        (_, sym) => items.push(sym),
    }
}

impl Eval<'_, Replay<'_>> {
    fn fuse(&mut self, point: &Point, step: Step) -> Flow<Point> {
        let mut before = Vec::new();
        pendings(&point.items, &mut before);
        let items = self.apply(&point.items, step)?;
        let mut after = Vec::new();
        // Whether these are empty is not known until they are run, so it must make no difference.
        let open: Vec<_> = before.iter().filter(|own| own.outline != Outline::Tree).collect();
        let is_shared = |index: usize| {
            open[..index].iter().any(|other| other.register == open[index].register && *other != open[index])
        };
        if pendings(&items, &mut after) > MAX_SYMS || open.len() > MAX_OPEN || (0..open.len()).any(is_shared) {
            return Err(Stop::Halt);
        }
        for choice in 1..1 << open.len() {
            let empty: Vec<_> =
                (0..open.len()).filter(|index| choice >> index & 1 == 1).map(|index| open[index].register).collect();
            if self.apply(&without(&point.items, &empty), step)? != without(&items, &empty) {
                return Err(Stop::Halt);
            }
        }
        let (stacks, mut dropped) = (&mut *self.oracle.stacks, point.dropped.clone());
        let can_fail = |step: Step| !self.world.state(step).is_total || self.world.book(step.0).converts;
        for old in before {
            let goes_on = |new: &Pending| {
                new.register == old.register && (new.stack == old.stack || stacks.before(new.stack) == old.stack)
            };
            if !after.iter().any(goes_on) && stacks.backwards(old.stack).any(can_fail) {
                dropped.push(old);
            }
        }
        let registers = self.oracle.register_after(self.oracle.trail.len(), self.world);
        Ok(Point { done: point.done + 1, items, dropped, registers, ..*point })
    }

    fn apply(&mut self, items: &[Sym], step: Step) -> Flow<Vec<Sym>> {
        let rows = self.rows(items);
        self.gather(|eval, collect| {
            let each = eval.state(Machine::Each(step, collect));
            let each = rows.iter().try_fold(each, |each, &row| eval.feed(each, row))?;
            Ok(eval.memory.terms.unwrap(each))
        })
    }

    fn rows(&mut self, items: &[Sym]) -> Vec<Row> {
        let mut rows = Vec::new();
        for sym in items {
            let (like, inner) = match sym {
                Sym::Literal(text) => {
                    rows.extend(text.chars().map(Row::Char));
                    continue;
                }
                Sym::Text(register) => {
                    rows.push(Row::Text(self.oracle.var(Variable::Text(*register))));
                    continue;
                }
                Sym::Pending(pending) => {
                    let var = self.oracle.var(Variable::Pending(*pending));
                    rows.push(if pending.outline == Outline::Tree {
                        Row::Tree(self.subject(Form::Var(var)))
                    } else {
                        Row::Unknown(var)
                    });
                    continue;
                }
                Sym::Made(rule, piece, inner) => (Form::Made(*rule, *piece, self.subject(Form::Known(0))), inner),
                Sym::Like(register, inner) => {
                    let real =
                        Pending { register: *register, stack: 0, outline: Outline::Tree, starts_with_tree: true };
                    (Form::Var(self.oracle.var(Variable::Pending(real))), inner)
                }
            };
            let (like, inner) = (self.subject(like), self.rows(inner));
            let list = self.memory.terms.lists.number(inner.into());
            rows.push(Row::Tree(self.subject(Form::Built(like, list))));
        }
        rows
    }

    /// What `read` gives to a machine.
    fn gather(&mut self, read: impl FnOnce(&mut Self, State) -> Flow) -> Flow<Vec<Sym>> {
        let nothing = self.memory.terms.lists.number([].into());
        let collect = self.state(Machine::Collect(nothing));
        let collected = read(self, collect)?;
        let Machine::Collect(list) = self.memory.terms[collected] else { return Err(Stop::Halt) };
        let mut items = Vec::new();
        for &row in self.memory.terms.lists[list].clone().iter() {
            push(&mut items, self.nested(|eval| eval.sym(row))?);
        }
        Ok(items)
    }

    fn sym(&mut self, row: Row) -> Flow<Sym> {
        let (step, inner) = match row {
            Row::Char(c) => return Ok(Sym::Literal(c.into())),
            Row::Text(var) | Row::Unknown(var) => return Ok(self.oracle.sym(var)),
            Row::Tree(subject) => return self.tree(subject),
            Row::Output(step, subject) => (step, Row::Tree(subject)),
            Row::Mapped(step, inner) => (step, self.memory.terms.rows[inner]),
            Row::Template(..) | Row::Captured(..) => return Err(Stop::Halt),
        };
        let Sym::Pending(pending) = self.sym(inner)? else { return Err(Stop::Halt) };
        Ok(Sym::Pending(after(self.world, self.oracle.stacks, pending, step)))
    }

    fn tree(&mut self, subject: Subject) -> Flow<Sym> {
        let mut like = self.memory.terms[subject];
        if let Form::Var(var) = like {
            return Ok(self.oracle.sym(var));
        }
        let items = self.gather(|eval, collect| eval.ask(subject, Question::Items(collect)))?;
        loop {
            like = match like {
                Form::Built(inner, _) | Form::Visited(_, inner) => self.memory.terms[inner],
                Form::Made(rule, piece, _) => return Ok(Sym::Made(rule, piece, items)),
                Form::Var(var) => match self.oracle.sym(var) {
                    Sym::Pending(real) => return Ok(Sym::Like(real.register, items)),
                    _ => return Err(Stop::Halt),
                },
                _ => return Err(Stop::Halt),
            };
        }
    }

    fn has_payload(&self, state: State) -> bool {
        let terms = &self.memory.terms;
        let Machine::Match(matching) = &terms[state] else { return true };
        matching.threads.iter().any(|thread| !matches!(terms[thread.payload], Machine::Cover(_) | Machine::Constant(_)))
    }

    /// What `start` becomes by reading pending items that are not empty, if they all have the same effect.
    fn effect(&mut self, start: State, pending: Pending) -> Flow {
        let table = self.memory.terms.tables.number(Vec::new());
        let unknown = self.subject(Form::Known(table));
        let after = self.step_tree(start, unknown)?;
        let chars = match pending.outline {
            Outline::Items => self
                .oracle
                .alphabet
                .get_or_insert_with(|| Alphabet::of(self.world))
                .as_ref()
                .ok_or(Stop::Halt)?
                .0
                .iter()
                .map(|letter| letter[0])
                .collect(),
            _ => Vec::new(),
        };
        let takes_any_text =
            |eval: &mut Self, state| chars.iter().all(|&c| eval.step_char(state, c).ok() == Some(after));
        let is_same = self.step_tree(after, unknown)? == after
            && takes_any_text(self, after)
            && (pending.starts_with_tree || takes_any_text(self, start));
        if is_same { self.raise(after) } else { Err(Stop::Halt) }
    }
}

impl Replay<'_> {
    fn var(&mut self, variable: Variable) -> Var {
        Var(self.variables.number(variable))
    }

    fn sym(&self, var: Var) -> Sym {
        match self.variables[var.0] {
            Variable::Text(register) => Sym::Text(register),
            Variable::Pending(pending) => Sym::Pending(pending),
        }
    }

    /// The next free register after so many probes.
    fn register_after(&self, probes: usize, world: &World) -> u32 {
        let filled = self.trail[..probes].iter().map(|probe| match probe {
            (Probe::Load(_), _) => 1,
            (Probe::Code(rule, _), State::TRUE) => world.rule(*rule).computed.len() as u32,
            _ => 0,
        });
        self.registers + filled.sum::<u32>()
    }

    /// The answer to `probe`, and the first register that it filled.
    fn probe(&mut self, probe: Probe, world: &World) -> Flow<(State, u32)> {
        let Some(index) = self.trail.iter().position(|(own, _)| *own == probe) else {
            self.needed = Some(probe);
            return Err(Stop::Halt);
        };
        Ok((self.trail[index].1, self.register_after(index, world)))
    }
}

impl Oracle for Replay<'_> {
    fn ask(eval: &mut Eval<'_, Self>, var: Var, question: Question) -> Flow {
        let probe = match (eval.oracle.variables[var.0], question) {
            // A capture of only a part of the text would make a plan for each text.
            (_, Question::Read(state, _)) if eval.has_payload(state) => return Err(Stop::Halt),
            (Variable::Text(register), Question::Read(state, is_last)) => Probe::Read(register, state, is_last),
            (Variable::Pending(pending), Question::Read(state, _)) => return eval.effect(state, pending),
            (Variable::Pending(Pending { register, stack: 0, .. }), Question::Kind(_) | Question::Accepts(_)) => {
                Probe::Tree(register, question)
            }
            _ => return Err(Stop::Halt),
        };
        eval.oracle.probe(probe, eval.world).map(|(answer, _)| answer)
    }

    fn guard(eval: &mut Eval<'_, Self>, rule: RuleId, subject: Subject) -> Flow<bool> {
        let (own, mut arguments) = (eval.world.rule(rule), Vec::new());
        if own.code.is_none() && own.guard.is_none() {
            return Ok(true);
        }
        for &slot in &own.arguments {
            let text =
                eval.gather(|eval, collect| eval.feed(collect, Row::Captured(eval.world.test(rule), slot, subject)))?;
            arguments.push(match text[..] {
                [Sym::Text(register)] => register,
                _ if text.iter().any(|sym| matches!(sym, Sym::Pending(_))) => return Err(Stop::Halt),
                _ => eval.oracle.probe(Probe::Load(text), eval.world)?.1,
            });
        }
        let (holds, first) = eval.oracle.probe(Probe::Code(rule, arguments), eval.world)?;
        eval.oracle.computed.push((rule, subject, first));
        Ok(eval.raise(holds)? == State::TRUE)
    }

    fn computed(eval: &mut Eval<'_, Self>, rule: RuleId, index: u32, subject: Subject, state: State) -> Flow {
        let (.., first) =
            *eval.oracle.computed.iter().find(|own| (own.0, own.1) == (rule, subject)).ok_or(Stop::Halt)?;
        let text = eval.oracle.var(Variable::Text(first + index));
        eval.feed(state, Row::Text(text))
    }
}

/// An oracle for machines that read only characters.
pub(super) struct NoVariables;

impl Oracle for NoVariables {
    fn ask(_: &mut Eval<'_, Self>, _: Var, _: Question) -> Flow {
        Err(Stop::Halt)
    }

    fn guard(_: &mut Eval<'_, Self>, _: RuleId, _: Subject) -> Flow<bool> {
        Err(Stop::Halt)
    }

    fn computed(_: &mut Eval<'_, Self>, _: RuleId, _: u32, _: Subject, _: State) -> Flow {
        Err(Stop::Halt)
    }
}

/// The answer that every negative integer gives to `probe`, and that of every other, if there is just one.
pub(super) fn integers(world: &World, memory: &mut Memory, probe: &Probe) -> [Option<State>; 2] {
    let &Probe::Read(_, start, is_last) = probe else { return [None; 2] };
    memory.work = WORK;
    let mut eval = Eval::new(world, memory, NoVariables);
    ["-", ""].map(|sign| {
        let signed = eval.step_text(start, sign).ok()?;
        let (mut seen, mut pending, mut answers) = (FxHashSet::default(), vec![signed], FxHashSet::default());
        while let Some(state) = pending.pop() {
            for digit in '0'..='9' {
                let next = eval.step_char(state, digit).ok()?;
                if seen.insert(next) {
                    pending.push(next);
                    answers.insert(if is_last { eval.seal(next) } else { next });
                }
            }
        }
        answers.iter().next().copied().filter(|_| answers.len() == 1)
    })
}
