//! From the checked form to a program for the engine.

mod code;
mod first_last;
mod map;
mod prefixes;
mod required;
mod summary;

use std::collections::HashMap;

use treeregex_runtime::support::{
    Boundary, CallTarget, Callee, ClassIndex, Inst, InstIndex, ItemTest, JoinIndex, Mapping, Prefilter, Program,
    RoleRange, Routine, RoutineIndex, SourceMap, Variant,
};

pub use self::required::{Required, only_tokens, required};
pub use self::summary::prefilter;
use crate::form::{Layout, Part, Repetition, Seq, TreePattern};
use crate::{CharSet, Pattern};

/// A matcher or run-time pattern.
pub struct Definition<'p> {
    /// What errors call it.
    pub name: String,
    /// Its patterns, with the names of the variants if it is an enum.
    pub variants: Vec<(String, &'p Pattern)>,
}

/// A program without its externs, and what generated code needs to call into it.
pub struct Lowered {
    /// The program.
    pub program: Program,
    /// The set behind each of the program's classes.
    pub classes: Vec<CharSet>,
}

/// Compiles definitions, each of which accepts what any of its patterns does.
///
/// Definition `i` becomes routine `i`, which `resolve` can give as `Callee::Named(i)`.
pub fn lower(definitions: &[Definition<'_>], resolve: &dyn Fn(&str) -> Callee) -> Lowered {
    let jobs = definitions
        .iter()
        .map(|own| (Job::Either(own.variants.iter().map(|variant| &variant.1.tree).collect()), false, 0))
        .collect();
    let roots = definitions.iter().flat_map(|own| &own.variants).map(|variant| std::ptr::from_ref(&variant.1.tree));
    let (roots, mappings, known) = (roots.zip(0..).collect(), Vec::new(), HashMap::new());
    let mut lowering = Lowering {
        resolve,
        insts: Vec::new(),
        classes: Vec::new(),
        roles: Vec::new(),
        jobs,
        known,
        joins: 0,
        roots,
        source: 0,
        mappings,
    };
    let main = definitions.first().map_or(&[][..], |main| &main.variants);
    let variants = main.iter().map(|(name, pattern)| Variant {
        name: name.clone().into(),
        source: pattern.source.clone().into(),
        routine: if main.len() == 1 { RoutineIndex::MAIN } else { lowering.routine_of(&pattern.tree) },
        sketch: prefixes::sketch(&pattern.tree).into(),
        prefixes: prefixes::prefixes(&pattern.tree).into(),
        first_last: first_last::first_last(&pattern.tree),
    });
    let variants = variants.collect();
    let mut routines = Vec::new();
    while routines.len() < lowering.jobs.len() {
        routines.push(lowering.routine(routines.len()));
    }
    let shared = required::common(main.iter().map(|variant| required(&variant.1.tree)));
    let program = Program {
        name: definitions.first().map(|main| main.name.clone()).unwrap_or_default().into(),
        variants,
        insts: lowering.insts.into(),
        classes: lowering.classes.iter().map(CharSet::to_class).collect(),
        externs: Vec::new().into(),
        roles: lowering.roles.into(),
        required: required::longest(&shared).unwrap_or_default().to_owned().into(),
        has_backreference: routines.iter().any(|routine| routine.has_backreference),
        routines: routines.into(),
        map: Some(SourceMap { sources: map::sources(definitions).into(), mappings: lowering.mappings.into() }),
        observer: None,
    };
    Lowered { program, classes: lowering.classes }
}

/// A program that accepts any tree.
pub fn anything() -> Program {
    let any = Pattern::bare(TreePattern::Any { kinds: Vec::new(), comment: true, span: 0..0 });
    lower(&[Definition { name: String::new(), variants: vec![(String::new(), &any)] }], &|_| {
        Callee::Named(RoutineIndex::MAIN)
    })
    .program
}

/// What a routine tests.
#[derive(Clone)]
enum Job<'p> {
    Either(Vec<&'p TreePattern>),
    /// The search of a context for its hole.
    Descent(&'p TreePattern),
}

struct Lowering<'p> {
    resolve: &'p dyn Fn(&str) -> Callee,
    insts: Vec<Inst>,
    roles: Vec<RoleRange>,
    classes: Vec<CharSet>,
    /// One for each routine, with whether its answers are remembered, and its source.
    jobs: Vec<(Job<'p>, bool, u32)>,
    /// The copies that a count makes share their routines.
    known: HashMap<*const TreePattern, RoutineIndex>,
    joins: u32,
    /// The number of each whole pattern among the sources.
    roots: HashMap<*const TreePattern, u32>,
    /// The one that is being lowered.
    source: u32,
    mappings: Vec<Mapping>,
}

impl<'p> Lowering<'p> {
    fn schedule(&mut self, job: Job<'p>, is_memoized: bool) -> RoutineIndex {
        self.jobs.push((job, is_memoized, self.source));
        RoutineIndex::new(self.jobs.len() - 1)
    }

    fn routine_of(&mut self, tree: &'p TreePattern) -> RoutineIndex {
        if let Some(&index) = self.known.get(&std::ptr::from_ref(tree)) {
            return index;
        }
        let index = self.schedule(Job::Either(vec![tree]), false);
        self.known.insert(tree, index);
        index
    }

    fn callee(&mut self, tree: &'p TreePattern) -> Callee {
        match tree {
            TreePattern::Reference(name, _) => (self.resolve)(name),
            _ => Callee::Part(self.routine_of(tree)),
        }
    }

    fn routine(&mut self, index: usize) -> Routine {
        let (start, (job, is_memoized, source)) = (self.here(), self.jobs[index].clone());
        self.source = source;
        let open = Prefilter { kinds: Vec::new().into(), comment: true, min_children: 0, max_children: usize::MAX };
        let (prefilter, trees) = match job {
            Job::Either(trees) => {
                match trees[..] {
                    [only] => self.tree(only),
                    _ => self.either(&trees, |this, tree| this.call(tree, CallTarget::This)),
                }
                (trees.iter().map(|tree| prefilter(tree)).reduce(summary::either).unwrap_or(open), trees)
            }
            Job::Descent(hole) => {
                self.mark_part(Part::Tree(hole));
                self.descent(hole, RoutineIndex::new(index));
                (open, vec![hole])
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
                self.mark(&(span.end.saturating_sub(2)..span.end));
                self.insts.push(Inst::End);
            }
            TreePattern::Context(slot, hole) => {
                let descent = Callee::Part(self.schedule(Job::Descent(hole), true));
                self.insts.extend([Inst::Call(descent, CallTarget::This), Inst::CaptureContext(*slot)]);
            }
            TreePattern::Code(code) => self.code(code),
            TreePattern::Reference(..) => self.call(tree, CallTarget::This),
            TreePattern::Either(trees) => self.either(trees, |this, tree| this.call(tree, CallTarget::This)),
            TreePattern::All(trees) => trees.iter().for_each(|tree| self.call(tree, CallTarget::This)),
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

    fn descent(&mut self, hole: &'p TreePattern, own: RoutineIndex) {
        let at = self.here();
        let (hole, own) = (self.callee(hole), Callee::Part(own));
        self.insts.extend([
            Inst::Split { first: at + 1, second: at + 5 },
            Inst::Call(hole, CallTarget::This),
            Inst::HoleHere,
            Inst::Return,
            Inst::One(ItemTest::Any),
            Inst::SkipText,
            Inst::Split { first: at + 7, second: at + 4 },
            Inst::Call(own, CallTarget::Next),
            Inst::HoleInChild,
        ]);
    }

    fn call(&mut self, tree: &'p TreePattern, target: CallTarget) {
        self.mark_part(Part::Tree(tree));
        let callee = self.callee(tree);
        self.insts.push(Inst::Call(callee, target));
    }

    fn seq(&mut self, seq: &'p Seq) {
        self.mark_part(Part::Seq(seq));
        match seq {
            Seq::Literal(text, spans) => {
                self.mappings.pop();
                spans.iter().for_each(|span| self.also_mark(span));
                self.insts.push(Inst::Literal(text.clone().into()));
            }
            Seq::Break(_) => self.insts.push(Inst::Break),
            Seq::Class(..) | Seq::AnyItem(_) => {
                let test = self.test(seq);
                self.insts.extend(test.map(Inst::One));
            }
            Seq::Assert(boundary, _) => self.insts.push(Inst::Assert(*boundary)),
            Seq::Tree(tree) => self.call(tree, CallTarget::Next),
            Seq::Layout(layout) => self.layout(layout),
            Seq::Ahead { negated, past_layout, tree } => {
                let callee = self.callee(tree);
                // Each position in a stretch of layout asks about the same tree.
                if let Callee::Part(index) = callee {
                    self.jobs[index.index()].1 |= past_layout;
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
        let (apart, exact) = (Inst::Assert(Boundary::OutsideWord), Inst::Literal(written.clone().into()));
        self.insts.extend([Inst::IfVerbatim(at + 4), run, apart, Inst::Jump(at + 5), exact]);
    }

    fn either<'o, T>(&mut self, options: &'o [T], emit: impl Fn(&mut Self, &'o T)) {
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

    fn here(&self) -> InstIndex {
        InstIndex::new(self.insts.len())
    }

    /// Room for an instruction whose target is not known yet.
    fn reserve(&mut self) -> InstIndex {
        let at = self.here();
        self.insts.push(Inst::Fail);
        at
    }

    fn new_join(&mut self) -> JoinIndex {
        self.joins += 1;
        JoinIndex(self.joins - 1)
    }

    fn join(&mut self) -> InstIndex {
        let at = self.here();
        let join = self.new_join();
        self.insts.push(Inst::Join(join));
        at
    }
}
