//! Thompson's construction: each part of a pattern becomes a stretch of instructions that falls through to the next.
//!
//! A test of a child becomes a call, and its routine is queued to be compiled after the current one, so that the
//! instructions of a routine stand together. Counts are written out.
//!
//! Invariant, on which the engine's linear time rests: wherever two paths can come to one position, there is a join.

use std::collections::HashMap;

use treeregex_runtime::support::{
    Boundary, CallTarget, Callee, ClassIndex, Inst, InstIndex, ItemTest, JoinIndex, Mapping, RoleRange, Routine,
    RoutineIndex,
};

use super::definition::Definition;
use super::prefilter::{any_tree, prefilter, union};
use super::source_map::extent;
use crate::chars::CharSet;
use crate::error::Span;
use crate::form::{Layout, Part, Repetition, Seq, TreePattern};

/// What a routine tests.
#[derive(Clone)]
enum RoutineBody<'p> {
    Either(Vec<&'p TreePattern>),
    /// The search of a context for its hole.
    Descent(&'p TreePattern),
}

/// A routine that has its index, and may not have been compiled yet.
#[derive(Clone)]
struct Job<'p> {
    body: RoutineBody<'p>,
    is_memoized: bool,
    /// The whole pattern that it is a part of, as a position among the sources of the source map.
    source: u32,
}

pub(super) struct Compiler<'p> {
    resolve: &'p dyn Fn(&str) -> Callee,
    pub insts: Vec<Inst>,
    pub roles: Vec<RoleRange>,
    pub classes: Vec<CharSet>,
    pub mappings: Vec<Mapping>,
    /// The work list, by [`RoutineIndex`].
    jobs: Vec<Job<'p>>,
    /// By address, so that the copies that a count makes share their routines.
    known: HashMap<*const TreePattern, RoutineIndex>,
    /// How many joins the current routine has so far.
    joins: u32,
    /// The position of each whole pattern among the sources.
    roots: HashMap<*const TreePattern, u32>,
    /// That of the pattern that is being compiled.
    source: u32,
}

impl<'p> Compiler<'p> {
    /// Queues one routine for each definition.
    pub fn new(definitions: &[Definition<'p>], resolve: &'p dyn Fn(&str) -> Callee) -> Self {
        let trees = |definition: &Definition<'p>| -> Vec<&'p TreePattern> {
            definition.variants.iter().map(|&(_, pattern)| &pattern.tree).collect()
        };
        let job = |definition| Job { body: RoutineBody::Either(trees(definition)), is_memoized: false, source: 0 };
        Compiler {
            resolve,
            insts: Vec::new(),
            roles: Vec::new(),
            classes: Vec::new(),
            mappings: Vec::new(),
            jobs: definitions.iter().map(job).collect(),
            known: HashMap::new(),
            joins: 0,
            roots: definitions.iter().flat_map(trees).map(std::ptr::from_ref).zip(0..).collect(),
            source: 0,
        }
    }

    /// Compiles the routines that are queued, and those that they call.
    pub fn routines(&mut self) -> Vec<Routine> {
        let mut routines = Vec::new();
        while routines.len() < self.jobs.len() {
            routines.push(self.routine(RoutineIndex::new(routines.len())));
        }
        routines
    }

    fn schedule(&mut self, body: RoutineBody<'p>, is_memoized: bool) -> RoutineIndex {
        self.jobs.push(Job { body, is_memoized, source: self.source });
        RoutineIndex::new(self.jobs.len() - 1)
    }

    pub(super) fn routine_of(&mut self, tree: &'p TreePattern) -> RoutineIndex {
        if let Some(&index) = self.known.get(&std::ptr::from_ref(tree)) {
            return index;
        }
        let index = self.schedule(RoutineBody::Either(vec![tree]), false);
        self.known.insert(tree, index);
        index
    }

    fn callee(&mut self, tree: &'p TreePattern) -> Callee {
        match tree {
            TreePattern::Reference(name, _) => (self.resolve)(name),
            _ => Callee::Part(self.routine_of(tree)),
        }
    }

    fn routine(&mut self, index: RoutineIndex) -> Routine {
        let start = self.here();
        let Job { body, is_memoized, source } = self.jobs[index.index()].clone();
        self.source = source;

        let (prefilter, trees) = match body {
            RoutineBody::Either(trees) => {
                match trees[..] {
                    [only] => self.tree(only),
                    _ => self.either(&trees, |this, tree| this.call(tree, CallTarget::This)),
                }
                (trees.iter().map(|tree| prefilter(tree)).reduce(union).unwrap_or_else(any_tree), trees)
            }
            RoutineBody::Descent(hole) => {
                self.mark_part(Part::Tree(hole));
                self.descent(hole, index);
                (any_tree(), vec![hole])
            }
        };
        self.insts.push(Inst::Return);
        let has_backreference = trees.iter().any(|tree| Part::Tree(tree).has_backreference());
        Routine { start, joins: std::mem::take(&mut self.joins), prefilter, has_backreference, is_memoized }
    }

    /// Tests the routine's own tree, which has passed the prefilter.
    fn tree(&mut self, tree: &'p TreePattern) {
        self.mark_part(Part::Tree(tree));
        match tree {
            TreePattern::Any { .. } => {}
            TreePattern::Items(_, items, span) => {
                self.seq(items);
                self.mark(&(span.end.saturating_sub("%)".len())..span.end));
                self.insts.push(Inst::End);
            }
            TreePattern::Context(slot, hole) => {
                let descent = Callee::Part(self.schedule(RoutineBody::Descent(hole), true));
                self.insts.extend([Inst::Call(descent, CallTarget::This), Inst::CaptureContext(*slot)]);
            }
            TreePattern::Code(code) => self.code(code),
            TreePattern::Reference(..) => self.call(tree, CallTarget::This),
            TreePattern::Either(trees) => self.either(trees, |this, tree| this.call(tree, CallTarget::This)),
            TreePattern::All(trees) => match tree.allowing_comments() {
                // The prefilter has refused comments.
                Some(inner @ (TreePattern::Items(..) | TreePattern::Reference(..))) => self.tree(inner),
                _ => trees.iter().for_each(|tree| self.call(tree, CallTarget::This)),
            },
            TreePattern::Not(inner) => {
                let callee = self.callee(inner);
                self.insts.push(Inst::Reject(callee, CallTarget::This));
            }
            TreePattern::Capture(site, inner) => {
                self.insts.push(Inst::CaptureTree(*site));
                self.tree(inner);
            }
        }
    }

    /// The routine `itself`, which looks for `hole` in pre-order: in its own tree, and then in each child by recursion.
    ///
    /// Its loop needs no join, since it has only one path to each child. The automata and the stepper know this shape.
    fn descent(&mut self, hole: &'p TreePattern, itself: RoutineIndex) {
        let at = self.here();
        let [try_tree, pass_child, next_child, try_child] = [1, 4, 5, 7].map(|offset| at + offset);
        let hole = self.callee(hole);
        self.insts.extend([
            Inst::Split { first: try_tree, second: next_child },
            Inst::Call(hole, CallTarget::This),
            Inst::HoleHere,
            Inst::Return,
            Inst::One(ItemTest::Any),
            Inst::SkipText,
            Inst::Split { first: try_child, second: pass_child },
            Inst::Call(Callee::Part(itself), CallTarget::Next),
            Inst::HoleInChild,
        ]);
    }

    pub(super) fn call(&mut self, tree: &'p TreePattern, target: CallTarget) {
        self.mark_part(Part::Tree(tree));
        let callee = self.callee(tree);
        self.insts.push(Inst::Call(callee, target));
    }

    fn seq(&mut self, seq: &'p Seq) {
        self.mark_part(Part::Seq(seq));
        match seq {
            Seq::Literal(text, spans) => {
                // Each character has a mapping, in place of one for all.
                self.mappings.pop();
                spans.iter().for_each(|span| self.also_mark(span));
                self.insts.push(Inst::Literal(text.clone().into()));
            }
            Seq::Break(_) => self.insts.push(Inst::Break),
            Seq::Class(..) | Seq::AnyItem(_) => {
                let test = self.test(seq).expect("it takes one item");
                self.insts.push(Inst::One(test));
            }
            Seq::Assert(boundary, _) => self.insts.push(Inst::Assert(*boundary)),
            Seq::Tree(tree) => self.call(tree, CallTarget::Next),
            Seq::Layout(layout) => self.layout(layout),
            Seq::Ahead { negated, past_layout, tree } => {
                let callee = self.callee(tree);
                // Each position in a stretch of layout asks about the same tree.
                if let Callee::Part(index) = callee {
                    self.jobs[index.index()].is_memoized |= past_layout;
                }
                let target = if *past_layout { CallTarget::PastLayout } else { CallTarget::Ahead };
                self.insts.push(if *negated { Inst::Reject(callee, target) } else { Inst::Call(callee, target) });
            }
            Seq::Concat(parts) => parts.iter().for_each(|part| self.seq(part)),
            Seq::Either(parts) => self.either(parts, Self::seq),
            Seq::Repeat(repetition, inner) => self.repeat(*repetition, inner),
            Seq::Capture(site, shape, inner) => {
                self.insts.push(Inst::Open { repeated: site.comparison.is_some() });
                self.seq(inner);
                self.mark_part(Part::Seq(inner));
                self.insts.push(Inst::Close(*site, *shape));
            }
        }
    }

    /// The test of a part that takes one item without calling a routine.
    fn test(&mut self, seq: &Seq) -> Option<ItemTest> {
        let set = match seq {
            Seq::AnyItem(_) => return Some(ItemTest::Any),
            Seq::Class(set, _) => set,
            _ => return None,
        };
        let index = self.classes.iter().position(|known| known == set).unwrap_or_else(|| {
            self.classes.push(set.clone());
            self.classes.len() - 1
        });
        Some(ItemTest::Class(ClassIndex::new(index)))
    }

    fn layout(&mut self, layout: &Layout) {
        let run = Inst::Run(if layout.comments { ItemTest::Layout } else { ItemTest::Space }, self.new_join());
        let Some(written) = &layout.written else { return self.insts.push(run) };
        let at = self.here();
        let [verbatim, end] = [4, 5].map(|offset| at + offset);
        self.insts.extend([
            Inst::IfVerbatim(verbatim),
            run,
            Inst::Assert(Boundary::OutsideWord),
            Inst::Jump(end),
            Inst::Literal(written.clone().into()),
        ]);
        debug_assert_eq!(self.here(), end, "the offsets count the instructions");
    }

    /// Alternation: `emit` compiles each option, and they are tried in order.
    pub(super) fn either<'o, T>(&mut self, options: &'o [T], emit: impl Fn(&mut Self, &'o T)) {
        let Some((last, others)) = options.split_last() else { return self.insts.push(Inst::Fail) };
        let mut exits = Vec::new();
        for option in others {
            let split = self.reserve();
            emit(self, option);
            exits.push(self.reserve());
            self.insts[split.index()] = Inst::Split { first: split + 1, second: self.here() };
        }
        emit(self, last);
        let end = self.join();
        exits.into_iter().for_each(|exit| self.insts[exit.index()] = Inst::Jump(end));
    }

    fn repeat(&mut self, Repetition { min, max, greedy }: Repetition, inner: &'p Seq) {
        (0..min).for_each(|_| self.seq(inner));
        let mut splits = Vec::new();
        self.mark_part(Part::Seq(inner));
        let end = match (max, self.test(inner)) {
            (Some(max), _) if max == min => return,
            (None, Some(test)) if greedy => {
                let join = self.new_join();
                return self.insts.push(Inst::Run(test, join));
            }
            (None, _) => {
                let top = self.join();
                splits.push(self.reserve());
                self.seq(inner);
                self.insts.push(Inst::Jump(top));
                self.here()
            }
            (Some(max), _) => {
                for _ in min..max {
                    splits.push(self.reserve());
                    self.seq(inner);
                }
                self.join()
            }
        };
        for at in splits {
            self.insts[at.index()] = if greedy {
                Inst::Split { first: at + 1, second: end }
            } else {
                Inst::Split { first: end, second: at + 1 }
            };
        }
    }

    /// The index that the next instruction will get.
    pub(super) fn here(&self) -> InstIndex {
        InstIndex::new(self.insts.len())
    }

    /// Room for an instruction whose target is not known yet.
    fn reserve(&mut self) -> InstIndex {
        let at = self.here();
        self.insts.push(Inst::Fail);
        at
    }

    pub(super) fn new_join(&mut self) -> JoinIndex {
        self.joins += 1;
        JoinIndex(self.joins - 1)
    }

    /// Adds a `Join`, and returns where it is.
    pub(super) fn join(&mut self) -> InstIndex {
        let at = self.here();
        let join = self.new_join();
        self.insts.push(Inst::Join(join));
        at
    }

    /// Says that the next instructions come from `span`.
    pub(super) fn mark(&mut self, span: &Span) {
        let pc = self.here();
        self.mappings.pop_if(|last| last.pc == pc);
        self.also_mark(span);
    }

    /// Adds the next character of a literal.
    fn also_mark(&mut self, span: &Span) {
        self.mappings.push(Mapping {
            pc: self.here(),
            source: self.source,
            start: span.start as u32,
            end: span.end as u32,
        });
    }

    /// Says that the next instructions come from `part`, which may be a whole pattern.
    pub(super) fn mark_part(&mut self, part: Part<'_>) {
        if let Part::Tree(tree) = part {
            self.source = self.roots.get(&std::ptr::from_ref(tree)).copied().unwrap_or(self.source);
        }
        if let Some(span) = extent(part) {
            self.mark(&span);
        }
    }
}
