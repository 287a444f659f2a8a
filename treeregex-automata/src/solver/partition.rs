//! The classes, their splits, and the worklist.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use treeregex_runtime::Kind;
use treeregex_runtime::support::COMMENT;

use super::case::{Case, ClassId, GuessId};
use super::texts::{Product, Texts, TransitionTable};
use crate::alphabet::Alphabet;
use crate::id::{IdVec, Interner, ids};
use crate::problem::{Problem, RoutineId, RuleId};
use crate::terms::{DfaId, QuestionId, TermId, Var};

ids! {
    pub(crate) struct SplitId;
    /// One of the kinds that an analysis tells apart. The first is "no kind".
    pub(super) struct KindId;
}

pub(super) enum Members {
    Kinds(Vec<KindId>),
    Texts(Texts),
    Trees(Vec<Case>),
    Hedges(Vec<Case>),
}

/// Answers, sorted by their question.
type Facts = Vec<(QuestionId, DfaId)>;

pub(super) struct Class {
    pub members: Members,
    /// The answers that all its members give.
    pub facts: Facts,
    /// A class that includes it and is quicker to split, or itself.
    pub wider: ClassId,
    /// The split that finds its cases, if it has any to find.
    origin: Option<SplitId>,
    splits: SmallVec<[SplitId; 4]>,
    /// The position of its smallest case.
    pub smallest_case: usize,
    /// The trees and characters in its smallest member.
    pub size: u64,
}

/// The division of a class by the answers to one question.
pub(super) struct Split {
    class: ClassId,
    pub question: QuestionId,
    /// The answers that have been found so far, each with the class of the members that give it.
    pub answers: SmallVec<[(DfaId, ClassId); 2]>,
    /// The evaluations that go on with each answer, with the unknown that they asked.
    pub waiting: Vec<(Task, Var)>,
}

/// The evaluation of one case for one split.
#[derive(Clone)]
pub(super) struct Task {
    pub split: SplitId,
    pub case: Case,
}

/// Something that no tree shows, and that is therefore taken to be anything.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Guess {
    /// Whether the query and the opaque conditions of a rule hold.
    Condition { rule: RuleId, matched: TermId },
    /// Whether the fields of a rule convert to their opaque types.
    Conversion { rule: RuleId, matched: TermId },
    /// A text that the code of a rule computes.
    Computed { rule: RuleId, output: u32, matched: TermId },
    /// A tree that takes the place of this output of a pass.
    StandIn { output: TermId },
}

/// When a stand-in takes the place of the output of a pass.
pub(super) struct Abstraction {
    /// Questions that nest no more deeply than this are answered exactly.
    pub exact_depth: u32,
    /// A stand-in agrees with the real tree on these.
    pub named: Vec<RoutineId>,
}

pub(crate) struct Partition {
    pub(super) classes: IdVec<ClassId, Class>,
    /// The classes of trees (`true`) and of hedges. The same answers in another order make the same class.
    by_facts: FxHashMap<(bool, Facts), ClassId>,
    pub(super) splits: IdVec<SplitId, Split>,
    pub(super) split_of: FxHashMap<(ClassId, QuestionId), SplitId>,
    pub(super) guesses: Interner<GuessId, Guess>,
    /// A bucket queue of tasks by the size of their case, so that small examples are found first.
    queue: Vec<VecDeque<Task>>,
    /// No bucket before this one has a task.
    first_bucket: usize,
    pub(super) alphabet: Alphabet,
    /// Each name, with whether it is verbatim.
    kinds: IdVec<KindId, (Option<String>, bool)>,
    pub(super) transitions: TransitionTable,
    /// Scratch space, kept so that it is not allocated again.
    pub(super) product: Product,
    /// Memoizes what a DFA state becomes by reading a text or tree of a class, where that is the same for all.
    pub(super) effects: FxHashMap<(DfaId, ClassId), DfaId>,
    pub(super) abstraction: Option<Abstraction>,
    /// Whether an answer came from a stand-in, and so may be one that no tree gives.
    pub has_stand_ins: bool,
}

impl Partition {
    /// Larger cases share the last bucket.
    const LAST_BUCKET: u64 = 255;

    /// Copying and hashing so many facts counts as one step of work.
    const FACTS_PER_STEP: usize = 4;

    /// The coarsest partition: all kinds, all texts, all trees and all hedges.
    pub(super) fn new(problem: &Problem, alphabet: Alphabet, exact_depth: Option<u32>) -> Self {
        let mut partition = Partition {
            classes: IdVec::default(),
            by_facts: FxHashMap::default(),
            splits: IdVec::default(),
            split_of: FxHashMap::default(),
            guesses: Interner::default(),
            queue: Vec::new(),
            first_bucket: 0,
            alphabet,
            kinds: distinct_kinds(problem),
            transitions: TransitionTable::default(),
            product: Product::default(),
            effects: FxHashMap::default(),
            abstraction: exact_depth.map(|exact_depth| Abstraction { exact_depth, named: problem.named_routines() }),
            has_stand_ins: false,
        };
        let universes = [
            (ClassId::KINDS, Members::Kinds(partition.kinds.ids().collect()), 0),
            (ClassId::TEXTS, Members::Texts(Texts::all(&partition.alphabet)), 0),
            (ClassId::TREES, Members::Trees(vec![Case::any_tree()]), 1),
            (ClassId::HEDGES, Members::Hedges(vec![Case::any_hedge(false), Case::any_hedge(true)]), 0),
        ];
        for (id, members, size) in universes {
            assert_eq!(partition.add_class(members, Facts::new(), size), id);
        }
        partition
    }

    pub(super) fn kind(&self, id: KindId) -> Kind<'_> {
        let (name, is_verbatim) = &self.kinds[id];
        Kind::__new(name.as_deref(), *is_verbatim)
    }

    pub(super) fn cases(&self, class: ClassId) -> &[Case] {
        match &self.classes[class].members {
            Members::Trees(cases) | Members::Hedges(cases) => cases,
            Members::Kinds(_) | Members::Texts(_) => &[],
        }
    }

    /// How many cases of `class` have been found so far.
    pub fn case_count(&self, class: ClassId) -> usize {
        self.cases(class).len()
    }

    pub(super) fn answers(&self, split: SplitId) -> &[(DfaId, ClassId)] {
        &self.splits[split].answers
    }

    pub(super) fn add_class(&mut self, members: Members, facts: Facts, size: u64) -> ClassId {
        let wider = self.classes.next_id();
        self.classes.push(Class {
            members,
            facts,
            wider,
            origin: None,
            splits: SmallVec::new(),
            smallest_case: 0,
            size,
        })
    }

    /// The answer that all members of `class` are known to give.
    pub(super) fn fact(&self, class: ClassId, question: QuestionId) -> Option<DfaId> {
        let facts = &self.classes[class].facts;
        facts.binary_search_by_key(&question, |&(asked, _)| asked).ok().map(|position| facts[position].1)
    }

    pub(super) fn facts_with(&self, class: ClassId, question: QuestionId, answer: DfaId) -> Facts {
        let facts = &self.classes[class].facts;
        match facts.binary_search_by_key(&question, |&(asked, _)| asked) {
            Ok(_) => facts.clone(),
            Err(position) => [&facts[..position], &[(question, answer)], &facts[position..]].concat(),
        }
    }

    /// The trees and characters in the smallest parts of `case`.
    pub(super) fn size(&self, case: &Case) -> u64 {
        case.parts().fold(0, |sum, class| sum.saturating_add(self.classes[class].size))
    }

    /// The split of `class` by `question`. A new one has a task for each case of the class.
    pub(super) fn split(&mut self, class: ClassId, question: QuestionId) -> SplitId {
        let new = self.splits.next_id();
        let split = *self.split_of.entry((class, question)).or_insert(new);
        if split == new {
            self.splits.push(Split { class, question, answers: SmallVec::new(), waiting: Vec::new() });
            self.classes[class].splits.push(split);
            for position in 0..self.case_count(class) {
                self.schedule(Task { split, case: self.cases(class)[position].clone() });
            }
        }
        split
    }

    pub(super) fn schedule(&mut self, task: Task) {
        let bucket = self.size(&task.case).min(Self::LAST_BUCKET) as usize;
        if self.queue.len() <= bucket {
            self.queue.resize_with(bucket + 1, VecDeque::new);
        }
        self.first_bucket = self.first_bucket.min(bucket);
        self.queue[bucket].push_back(task);
    }

    /// Lets `task` go on with `var` narrowed to `class`.
    pub(super) fn resume(&mut self, mut task: Task, var: Var, class: ClassId) {
        task.case.set(var, class);
        self.schedule(task);
    }

    pub(super) fn next_task(&mut self) -> Option<Task> {
        while self.queue.get(self.first_bucket)?.is_empty() {
            self.first_bucket += 1;
        }
        self.queue[self.first_bucket].pop_front()
    }

    /// Adds the case of `task` to the class with `answer`, and returns the work that this took.
    pub(super) fn record(&mut self, Task { split, case }: Task, answer: DfaId) -> usize {
        let is_tree = matches!(self.classes[self.splits[split].class].members, Members::Trees(_));
        let size = self.size(&case).saturating_add(u64::from(is_tree));
        let mut cost = 1;
        let known = self.answers(split).iter().find(|(known, _)| *known == answer).map(|&(_, class)| class);
        let id = known.unwrap_or_else(|| {
            let id = self.add_answer(split, answer, is_tree, size);
            cost += self.classes[id].facts.len() / Self::FACTS_PER_STEP + self.splits[split].waiting.len();
            id
        });
        let class = &mut self.classes[id];
        // Another split that leads to the same class would only find the same members again.
        if class.origin != Some(split) {
            return cost;
        }
        let (Members::Trees(cases) | Members::Hedges(cases)) = &mut class.members else {
            unreachable!("only trees and hedges are split by tasks")
        };
        if size < class.size {
            class.smallest_case = cases.len();
            class.size = size;
        }
        cases.push(case.clone());
        let further_splits = class.splits.len();
        for position in 0..further_splits {
            self.schedule(Task { split: self.classes[id].splits[position], case: case.clone() });
        }
        cost + further_splits
    }

    /// Gives `split` a new answer, wakes the tasks that wait for one, and returns its class.
    fn add_answer(&mut self, split: SplitId, answer: DfaId, is_tree: bool, size: u64) -> ClassId {
        let Split { class: parent, question, .. } = self.splits[split];
        let key = (is_tree, self.facts_with(parent, question, answer));
        let class = self.by_facts.get(&key).copied().unwrap_or_else(|| {
            let members = if is_tree { Members::Trees(Vec::new()) } else { Members::Hedges(Vec::new()) };
            let class = self.add_class(members, key.1.clone(), size);
            self.classes[class].origin = Some(split);
            self.by_facts.insert(key, class);
            class
        });
        self.splits[split].answers.push((answer, class));
        for position in 0..self.splits[split].waiting.len() {
            let (task, var) = self.splits[split].waiting[position].clone();
            self.resume(task, var, class);
        }
        class
    }
}

/// Every kind that a pattern names, and enough others, plain ones first.
fn distinct_kinds(problem: &Problem) -> IdVec<KindId, (Option<String>, bool)> {
    let routines = problem.programs.iter().flat_map(|loaded| loaded.program.routines.iter());
    let mut names: Vec<_> =
        routines.flat_map(|routine| routine.prefilter.kinds.iter()).map(|kind| kind.to_string()).collect();
    names.sort();
    names.dedup();
    names.retain(|name| name != COMMENT);
    let unnamed = (0..).map(|count| format!("other{}", "_".repeat(count))).find(|other| !names.contains(other));
    let plain = [None].into_iter().chain(names.iter().cloned().chain([COMMENT.into()]).map(Some));
    let verbatim = names.iter().cloned().chain(unnamed).map(Some);
    plain.map(|name| (name, false)).chain(verbatim.map(|name| (name, true))).collect()
}
