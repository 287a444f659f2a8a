//! The one top-down walk of a run. Its stack of jobs is on the heap, so a tree can have any depth.

use treeregex_runtime::support::{Cache, Draft};
use treeregex_runtime::{Item, Kind, MatchError, Node, PassError, PassErrorKind, Tree};
use typed_arena::Arena;

use super::layout::{Entry, PackedContents};
use super::plan::{Branch, Op, Plan};
use super::registers::Registers;
use super::residual::{Pending, Probe, Residual, Snapshot};
use super::step_lists::StepListId;
use crate::eval::{instance_kind, kind_passes};
use crate::problem::{Problem, RuleId, StepId};
use crate::rules::{Register, RegisterId};
use crate::terms::DfaId;

enum Job<'t> {
    /// Adds the bytes of the walk's text from `start` on.
    Text {
        start: usize,
    },
    Open(Opening<'t>),
    /// Adds the tree that is open to the one around it.
    Close,
    /// Adds what these steps make of a tree.
    Visit {
        node: Node<'t>,
        steps: StepListId,
        is_root: bool,
    },
    /// Closes an [`Opening::Intermediate`], and runs these steps on its items.
    Resume {
        steps: StepListId,
        is_root: bool,
    },
}

enum Opening<'t> {
    Kind(Kind<'t>),
    Like(Node<'t>),
    /// What follows is run only for its errors.
    Dropped,
    /// What follows is built for a step that could not be fused.
    Intermediate,
}

/// The jobs that are left, last first.
#[derive(Default)]
struct Agenda<'t> {
    jobs: Vec<Job<'t>>,
    /// The text of each [`Job::Text`], in the same order.
    text: String,
}

struct Walk<'t> {
    problem: &'t Problem,
    cache: Cache<'t>,
    registers: Registers<'t>,
    agenda: Agenda<'t>,
}

/// Runs `steps`, of which there is at least one.
pub(crate) fn run(problem: &Problem, plan: &mut Plan, steps: &[StepId], tree: &Tree) -> Result<Tree, PassError> {
    let intermediates = Arena::with_capacity(0);
    let cache = Cache::limited(tree.node());
    let mut walk = Walk { problem, cache, registers: Registers::default(), agenda: Agenda::default() };
    walk.agenda.jobs.push(Job::Visit { node: tree.node(), steps: plan.lists().intern(steps), is_root: true });
    // `None` for a tree that is dropped.
    let mut draft = Some(Draft::new(None));
    let mut outer_drafts = Vec::new();
    while let Some(job) = walk.agenda.jobs.pop() {
        match job {
            Job::Text { start } => {
                if let Some(draft) = &mut draft {
                    draft.text(&walk.agenda.text[start..]);
                }
                walk.agenda.text.truncate(start);
            }
            Job::Visit { node, steps: StepListId::EMPTY, .. } => {
                if let Some(draft) = &mut draft {
                    draft.tree(node.to_tree());
                }
            }
            Job::Visit { node, steps, is_root } => walk.visit(plan, node, steps, is_root)?,
            Job::Open(opening) => {
                let inner = match opening {
                    Opening::Intermediate => Some(Draft::new(None)),
                    Opening::Kind(kind) if draft.is_some() => Some(Draft::new(kind)),
                    Opening::Like(node) if draft.is_some() => Some(Draft::like(node)),
                    _ => None,
                };
                outer_drafts.push(std::mem::replace(&mut draft, inner));
            }
            Job::Close | Job::Resume { .. } => {
                let outer = outer_drafts.pop().expect("each job that closes has one that opens");
                let Some(inner) = std::mem::replace(&mut draft, outer) else { continue };
                if inner.is_too_large() {
                    let name = &problem.rule_set(steps[0].rule_set).name;
                    return Err(PassError::__new(PassErrorKind::TooLarge, name, None, tree.node()));
                }
                match job {
                    Job::Resume { steps, is_root: true } => {
                        let node = intermediates.alloc(inner.into_fragment().into_tree()).node();
                        walk.agenda.jobs.push(Job::Visit { node, steps, is_root: true });
                    }
                    Job::Resume { steps, is_root: false } => {
                        let items: Vec<_> = intermediates.alloc(inner.into_tree()).items().collect();
                        walk.agenda.add_items(&items, steps);
                    }
                    _ => draft.as_mut().expect("nothing is built inside a dropped tree").tree(inner.into_tree()),
                }
            }
        }
    }
    Ok(draft.expect("the root is not dropped").into_fragment().into_tree())
}

impl<'t> Walk<'t> {
    fn visit(&mut self, plan: &mut Plan, node: Node<'t>, steps: StepListId, is_root: bool) -> Result<(), PassError> {
        let (rule, contents) = self.choose_rule(plan.lists().steps(steps)[0], node)?;
        let mut op = plan.start(self.problem, Entry { steps, rule, is_root, contents });
        let done = loop {
            let branch = match &plan.ops[op] {
                Op::Branch(branch) => branch,
                Op::Materialize { done } => break *done,
                Op::Emit(snapshot) => {
                    self.emit(snapshot);
                    return Ok(());
                }
            };
            op = match self.probe(branch, node) {
                Probed::Answer(answer) => branch.next(answer).unwrap_or_else(|| plan.follow(self.problem, op, answer)),
                // The step says why once it runs by itself.
                Probed::Failure => break branch.snapshot.done,
                Probed::Unread { text, reader, is_last } => {
                    let start = self.agenda.text.len();
                    self.registers.write(&Residual::Text(text), &mut self.agenda.text);
                    let answer = plan.read(self.problem, reader, self.agenda.text.drain(start..).as_str(), is_last);
                    plan.follow(self.problem, op, answer)
                }
            };
        };
        let all_steps = plan.lists().steps(steps).to_vec();
        let (fused, later) = all_steps.split_at(done);
        self.agenda.jobs.extend([
            Job::Resume { steps: plan.lists().intern(later), is_root },
            Job::Visit { node, steps: plan.lists().intern(fused), is_root },
            Job::Open(Opening::Intermediate),
        ]);
        Ok(())
    }

    /// Finds the rule of `step` for `node`, and fills the registers.
    fn choose_rule(&mut self, step: StepId, node: Node<'t>) -> Result<(RuleId, PackedContents), PassError> {
        let transducer = &self.problem.rule_set(step.rule_set).name;
        for id in self.problem.rules_of(step) {
            let rule = self.problem.rule(id);
            let failed =
                |error: MatchError| PassError::__new(PassErrorKind::Match(error), transducer, Some(&rule.name), node);
            let Some(found) = rule.lhs.capture(node, &mut self.cache).map_err(failed)? else { continue };
            if self.registers.start(rule, node, found).map_err(failed)? {
                return Ok((id, self.registers.load(rule, node, found)));
            }
        }
        Err(PassError::__new(PassErrorKind::NoRule, transducer, Some(&self.problem.state(step).name), node))
    }

    #[inline(always)]
    fn probe(&mut self, branch: &Branch, node: Node<'t>) -> Probed {
        let holds = match branch.probe {
            Probe::Read { text, reader, is_last } => {
                let known = match self.registers.values[text] {
                    Register::Integer(..0) => branch.integer_answers.negative,
                    Register::Integer(_) => branch.integer_answers.other,
                    _ => None,
                };
                return known.map_or(Probed::Unread { text, reader, is_last }, Probed::Answer);
            }
            Probe::Guard { rule, ref arguments } => self.registers.run_guard(self.problem.rule(rule), arguments, node),
            Probe::Kind { tree, test } => {
                let tree = self.registers.tree(tree);
                Ok(kind_passes(self.problem, Kind::__new(tree.kind(), tree.is_verbatim()), test))
            }
            Probe::Accepts { tree, routine } => {
                self.cache.test(self.problem.program(routine), routine.index, self.registers.tree(tree))
            }
            Probe::Concatenate(ref parts) => {
                let start = self.agenda.text.len();
                parts.iter().for_each(|part| self.registers.write(part, &mut self.agenda.text));
                self.registers.store(self.agenda.text.drain(start..).as_str());
                Ok(true)
            }
        };
        holds.map_or(Probed::Failure, |holds| Probed::Answer(DfaId::of(holds)))
    }

    fn emit(&mut self, snapshot: &Snapshot) {
        self.add_residuals(&snapshot.items);
        for &pending in &snapshot.dropped {
            self.agenda.jobs.push(Job::Close);
            self.add_pending(pending);
            self.agenda.jobs.push(Job::Open(Opening::Dropped));
        }
    }

    /// Adds the jobs that build `items`.
    fn add_residuals(&mut self, items: &[Residual]) {
        for residual in items.iter().rev() {
            match *residual {
                Residual::Literal(_) | Residual::Text(_) => {
                    self.agenda.jobs.push(Job::Text { start: self.agenda.text.len() });
                    self.registers.write(residual, &mut self.agenda.text);
                }
                Residual::Pending(pending) => self.add_pending(pending),
                Residual::Instance { rule, open, ref items } => {
                    self.add_tree(Opening::Kind(instance_kind(self.problem, rule, open)), items);
                }
                Residual::Like { register, ref items } => {
                    self.add_tree(Opening::Like(self.registers.tree(register)), items)
                }
            }
        }
    }

    fn add_tree(&mut self, opening: Opening<'t>, items: &[Residual]) {
        self.agenda.jobs.push(Job::Close);
        self.add_residuals(items);
        self.agenda.jobs.push(Job::Open(opening));
    }

    fn add_pending(&mut self, Pending { register, steps, .. }: Pending) {
        match self.registers.values[register] {
            Register::Tree(node) => self.agenda.jobs.push(Job::Visit { node, steps, is_root: false }),
            Register::Items { start, end } => self.agenda.add_items(&self.registers.items[start..end], steps),
            _ => unreachable!("text is never pending"),
        }
    }
}

/// The outcome of a probe.
enum Probed {
    Answer(DfaId),
    /// A field did not convert, or matching reached its work limit.
    Failure,
    /// The text has to be read, which can add states to the plan.
    Unread {
        text: RegisterId,
        reader: DfaId,
        is_last: bool,
    },
}

impl<'t> Agenda<'t> {
    /// Adds the jobs that copy the text of `items`, and run `steps` on their trees.
    fn add_items(&mut self, items: &[Item<'t>], steps: StepListId) {
        for item in items.iter().rev() {
            match *item {
                Item::Text(text) => {
                    self.jobs.push(Job::Text { start: self.text.len() });
                    self.text.push_str(text);
                }
                Item::Tree(node) => self.jobs.push(Job::Visit { node, steps, is_root: false }),
            }
        }
    }
}
