//! The one walk of a transducer. Its stacks are on the heap.

use std::ops::Range;

use treeregex_runtime::support::{Cache, Draft, Found, Value};
use treeregex_runtime::{Item, Kind, MatchError, Node, PassError, PassErrorKind, Tree};
use treeregex_syntax::{CaptureType, Count};
use typed_arena::Arena;

use super::fuse::{Contents, NoVariables};
use super::plan::{Op, Pending, Plans, Probe, Stack, Sym};
use super::registers::{Inputs, Outputs, Register};
use crate::eval::{Eval, made_kind, passes};
use crate::rules::{Action, Rule, Source};
use crate::terms::{Question, State};
use crate::world::{RuleId, Step, World};

enum Work<'t> {
    /// Adds the bytes of the walk's text from here on.
    Text(usize),
    Open(Opening<'t>),
    /// Adds the tree that is open to the one around it.
    Close,
    /// Adds what these steps make of a tree, which may be the root.
    Visit(Node<'t>, Stack, bool),
    /// Runs these steps on the items that are open.
    Resume(Stack, bool),
}

enum Opening<'t> {
    Kind(Kind<'t>),
    Like(Node<'t>),
    /// What follows is run only for its errors.
    Dropped,
    /// What follows is built for [`Work::Resume`].
    Between,
}

#[derive(Default)]
struct Registers<'t> {
    values: Vec<Register<'t>>,
    items: Vec<Item<'t>>,
    buffer: String,
    outputs: Outputs,
    /// 0, 1, 2 and so on.
    counting: Vec<u32>,
}

struct Walk<'t> {
    world: &'t World,
    cache: Cache<'t>,
    registers: Registers<'t>,
    work: Vec<Work<'t>>,
    text: String,
}

/// Runs `steps`, of which there is at least one.
pub(super) fn run(
    world: &World,
    plans: &mut Plans,
    steps: impl Iterator<Item = Step>,
    tree: &Tree,
) -> Result<Tree, PassError> {
    let between = Arena::with_capacity(0);
    let work = vec![Work::Visit(tree.node(), plans.stacks.of(steps), true)];
    let mut walk =
        Walk { world, cache: Cache::limited(tree.node()), registers: Registers::default(), work, text: String::new() };
    // `None` for a tree that is dropped.
    let (mut draft, mut around) = (Some(Draft::new(None)), Vec::new());
    while let Some(work) = walk.work.pop() {
        match work {
            Work::Text(start) => {
                draft.iter_mut().for_each(|draft| draft.text(&walk.text[start..]));
                walk.text.truncate(start);
            }
            Work::Visit(node, 0, _) => draft.iter_mut().for_each(|draft| draft.tree(node.to_tree())),
            Work::Visit(node, stack, is_root) => walk.visit(plans, node, stack, is_root)?,
            Work::Open(opening) => {
                let new = match opening {
                    Opening::Between => Some(Draft::new(None)),
                    Opening::Kind(kind) if draft.is_some() => Some(Draft::new(kind)),
                    Opening::Like(node) if draft.is_some() => Some(Draft::like(node)),
                    _ => None,
                };
                around.push(std::mem::replace(&mut draft, new));
            }
            Work::Close | Work::Resume(..) => {
                let Some(inner) = std::mem::replace(&mut draft, around.pop().flatten()) else { continue };
                if inner.is_too_large() {
                    return Err(PassError::__new(PassErrorKind::TooLarge, &world.book(0).name, None, tree.node()));
                }
                match work {
                    Work::Resume(stack, true) => {
                        walk.work.push(Work::Visit(
                            between.alloc(inner.into_fragment().into_tree()).node(),
                            stack,
                            true,
                        ));
                    }
                    Work::Resume(stack, false) => {
                        let items: Vec<_> = between.alloc(inner.into_tree()).items().collect();
                        schedule_items(&mut walk.work, &mut walk.text, &items, stack);
                    }
                    _ => draft.iter_mut().zip([inner]).for_each(|(draft, inner)| draft.tree(inner.into_tree())),
                }
            }
        }
    }
    Ok(draft.map(Draft::into_fragment).unwrap_or_default().into_tree())
}

fn schedule_items<'t>(work: &mut Vec<Work<'t>>, text: &mut String, items: &[Item<'t>], stack: Stack) {
    for item in items.iter().rev() {
        match *item {
            Item::Text(own) => {
                work.push(Work::Text(text.len()));
                text.push_str(own);
            }
            Item::Tree(node) => work.push(Work::Visit(node, stack, false)),
        }
    }
}

impl<'t> Walk<'t> {
    fn visit(&mut self, plans: &mut Plans, node: Node<'t>, stack: Stack, is_root: bool) -> Result<(), PassError> {
        let first = plans.stacks.steps(stack)[0];
        let (rule, contents) = self.choose(first, node)?;
        let mut op = plans.start(self.world, (stack, rule, is_root, contents));
        let done = loop {
            match &plans.ops[op as usize] {
                Op::Probe { probe, integers, next, point, .. } => {
                    let answer = match (probe, integers) {
                        (&Probe::Read(register, state, is_last), _) => match self.registers.values[register as usize] {
                            Register::Integer(number) if integers[usize::from(number >= 0)].is_some() => {
                                integers[usize::from(number >= 0)]
                            }
                            other => {
                                plans.memory.work = u64::MAX;
                                let (start, text) = (self.text.len(), &mut self.text);
                                other.write(&self.registers.buffer, text);
                                let mut eval = Eval::new(self.world, &mut plans.memory, NoVariables);
                                let read = eval.step_text(state, &text[start..]).ok();
                                text.truncate(start);
                                read.map(|read| if is_last { eval.seal(read) } else { read })
                            }
                        },
                        _ => self.probe(probe, node),
                    };
                    // The step fails, and says why once it runs by itself.
                    let Some(answer) = answer else { break point.done };
                    op = match next.iter().find(|(own, _)| *own == answer) {
                        Some(&(_, next)) => next,
                        None => plans.extend(self.world, op, answer),
                    };
                }
                Op::Emit(point) => {
                    self.schedule(&point.items);
                    for &pending in &point.dropped {
                        self.work.push(Work::Close);
                        self.schedule(&[Sym::Pending(pending)]);
                        self.work.push(Work::Open(Opening::Dropped));
                    }
                    return Ok(());
                }
                Op::Split(done) => break *done,
            }
        };
        let steps = plans.stacks.steps(stack).to_vec();
        let [before, after] = [&steps[..done], &steps[done..]].map(|part| plans.stacks.of(part.iter().copied()));
        self.work.extend([
            Work::Resume(after, is_root),
            Work::Visit(node, before, is_root),
            Work::Open(Opening::Between),
        ]);
        Ok(())
    }

    /// Finds the rule of `step` for `node`, and fills the registers as [`super::fuse::first`] says.
    fn choose(&mut self, step: Step, node: Node<'t>) -> Result<(RuleId, u64), PassError> {
        let (book, state, registers) = (self.world.book(step.0), self.world.state(step), &mut self.registers);
        for &index in &state.rules {
            let rule = &book.rules[index as usize];
            let fail =
                |error: MatchError| PassError::__new(PassErrorKind::Match(error), &book.name, Some(&rule.name), node);
            let Some(found) = rule.test.capture(node, &mut self.cache).map_err(fail)? else { continue };
            registers.values.clear();
            registers.items.clear();
            registers.buffer.clear();
            registers
                .values
                .extend(rule.arguments.iter().map(|&slot| Register::Text(found.one(slot).unwrap_or_default())));
            let mut counting = std::mem::take(&mut registers.counting);
            counting.extend(counting.len() as u32..rule.arguments.len() as u32);
            let holds = registers.run(rule, &counting, node);
            registers.counting = counting;
            if holds.map_err(fail)? {
                return Ok((RuleId(step.0, index), registers.load(rule, node, found)));
            }
        }
        Err(PassError::__new(PassErrorKind::NoRule, &book.name, Some(&state.name), node))
    }

    #[inline]
    fn probe(&mut self, probe: &Probe, node: Node<'t>) -> Option<State> {
        let registers = &mut self.registers;
        match *probe {
            Probe::Code(rule, ref arguments) => {
                registers.run(self.world.rule(rule), arguments, node).ok().map(State::of)
            }
            Probe::Tree(register, question) => match (registers.values[register as usize], question) {
                (Register::Tree(tree), Question::Kind(test)) => {
                    Some(State::of(passes(self.world, Kind::__new(tree.kind(), tree.is_verbatim()), test)))
                }
                (Register::Tree(tree), Question::Accepts(routine)) => {
                    self.cache.test(self.world.program(routine), routine.1, tree).ok().map(State::of)
                }
                _ => None,
            },
            Probe::Load(ref parts) => {
                let start = self.text.len();
                parts.iter().for_each(|part| registers.write(part, &mut self.text));
                registers
                    .values
                    .push(Register::Stored(registers.buffer.len(), registers.buffer.len() + self.text.len() - start));
                registers.buffer.push_str(self.text.drain(start..).as_str());
                Some(State::TRUE)
            }
            Probe::Read(..) => None,
        }
    }

    /// Adds the work that builds `items`, last first.
    fn schedule(&mut self, items: &[Sym]) {
        for sym in items.iter().rev() {
            let (opening, inner) = match *sym {
                Sym::Literal(_) | Sym::Text(_) => {
                    self.work.push(Work::Text(self.text.len()));
                    self.registers.write(sym, &mut self.text);
                    continue;
                }
                Sym::Pending(Pending { register, stack, .. }) => {
                    match self.registers.values[register as usize] {
                        Register::Tree(node) => self.work.push(Work::Visit(node, stack, false)),
                        Register::Items(start, end) => {
                            schedule_items(&mut self.work, &mut self.text, &self.registers.items[start..end], stack);
                        }
                        _ => {}
                    }
                    continue;
                }
                Sym::Made(rule, piece, ref inner) => (Opening::Kind(made_kind(self.world, rule, piece)), inner),
                Sym::Like(register, ref inner) => match self.registers.values[register as usize] {
                    Register::Tree(node) => (Opening::Like(node), inner),
                    _ => continue,
                },
            };
            self.work.push(Work::Close);
            self.schedule(inner);
            self.work.push(Work::Open(opening));
        }
    }
}

impl<'t> Registers<'t> {
    fn write(&self, text: &Sym, out: &mut String) {
        match text {
            Sym::Literal(text) => out.push_str(text),
            Sym::Text(register) => self.values[*register as usize].write(&self.buffer, out),
            _ => {}
        }
    }

    /// Whether the guard of `rule` holds. If it does, what the rule computes is in the next registers.
    #[inline]
    fn run(&mut self, rule: &Rule, arguments: &[u32], node: Node<'t>) -> Result<bool, MatchError> {
        let inputs = Inputs { registers: &self.values, arguments, buffer: &self.buffer, node, owner: "a transducer" };
        let Some(code) = rule.code else {
            let mut test = |slot, check: crate::rules::Check<'_>| {
                let index = rule.arguments.iter().position(|&own| own == slot).unwrap_or_default();
                check.holds(&inputs.text(index)).or_else(|_| inputs.not_a_number(index).map_or(Ok(false), Err))
            };
            return rule.guard.as_ref().map_or(Ok(true), |guard| guard.decide(&mut test));
        };
        let holds = code(&inputs, &mut self.outputs)?;
        let offset = self.buffer.len();
        for &value in &self.outputs.registers {
            self.values.push(if let Register::Stored(start, end) = value {
                Register::Stored(offset + start, offset + end)
            } else {
                value
            });
        }
        self.outputs.registers.clear();
        if !self.outputs.buffer.is_empty() {
            self.buffer.push_str(self.outputs.buffer.drain(..).as_str());
        }
        Ok(holds)
    }

    /// Loads the tree and the captures, and returns the [`Contents`] of those that hold several items.
    fn load(&mut self, rule: &'t Rule, node: Node<'t>, found: Found<'_, 't>) -> u64 {
        self.values.push(Register::Tree(node));
        let Action::Template(template) = &rule.action else {
            self.items.extend(node.items());
            return self.load_items(0..self.items.len()) as u64;
        };
        let (mut contents, mut shift) = (0, 0);
        for (piece, value) in (0..).zip(&template.values) {
            let Some(value @ crate::rules::Value { source: Source::Capture(slot), .. }) = *value else { continue };
            if value.is_one_tree() {
                self.values.extend(found.one(slot).map(Register::Tree));
            } else if value.holds == CaptureType::Text && value.count != Count::List {
                self.values.push(Register::Text(found.one(slot).unwrap_or_default()));
            } else {
                let (start, separator) = (self.items.len(), template.separator(piece));
                for (index, member) in found.values::<Value<'t>>(slot).enumerate() {
                    self.items.extend((index > 0 && !separator.is_empty()).then_some(Item::Text(separator)));
                    self.items.extend(member.items());
                }
                let own = self.load_items(start..self.items.len()) as u64;
                contents |= if shift + Contents::BITS <= u64::BITS { own << shift } else { 0 };
                shift += Contents::BITS;
            }
        }
        contents
    }

    fn load_items(&mut self, Range { mut start, end }: Range<usize>) -> Contents {
        let text = if let Some(&Item::Text(text)) = self.items[start..end].first() { Some(text) } else { None };
        start += usize::from(text.is_some());
        let (rest, contents) = match &self.items[start..end] {
            [] => (None, Contents::Nothing),
            [Item::Tree(only)] => (Some(Register::Tree(*only)), Contents::Tree),
            [Item::Text(_), ..] => (None, Contents::Items),
            items if items.iter().all(|item| matches!(item, Item::Tree(_))) => (None, Contents::Trees),
            _ => (None, Contents::TreeFirst),
        };
        self.values.extend([Register::Text(text.unwrap_or_default()), rest.unwrap_or(Register::Items(start, end))]);
        contents
    }
}
