//! Finds every answer that a question has on some tree, and a tree for each.
//!
//! Trees are sorted into classes by the answers that they give. A class is a
//! list of cases. A case of a tree is a class of kinds and a class of rows, and
//! a case of a row is a class of texts, then perhaps a class of trees and of
//! further rows. Asking a class something new *splits* it: each case is
//! evaluated, and asks the classes of its parts in turn, going on once for each
//! answer that those turn out to have. No class is ever empty, so each answer
//! comes with an example, and the search ends when no split finds a new answer.
//!
//! Nothing is built that no question needs, which keeps the automata small.

mod case;
mod examples;
mod graph;
mod oracle;
mod texts;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use treeregex_runtime::Kind;
use treeregex_runtime::support::COMMENT;

use self::case::{Case, HIDDEN, KIND, Part, UNROLLED};
pub(crate) use self::examples::Members;
use self::oracle::Trial;
use self::texts::{KnownMoves, Product, Texts};
use crate::eval::{Eval, Flow, Memory};
use crate::letters::Alphabet;
use crate::terms::{Abort, Interner, Machine, Question, State, Subject, Var};
use crate::world::{Routine, RuleId, World};

type ClassId = u32;

const KINDS: ClassId = 0;
const TEXTS: ClassId = 1;
const TREES: ClassId = 2;
const ROWS: ClassId = 3;

enum Content {
    /// Indices of the solver's kinds.
    Kinds(Vec<u32>),
    Texts(Texts),
    Trees(Vec<Case>),
    Rows(Vec<Case>),
}

type Facts = Vec<(u32, State)>;

struct Class {
    content: Content,
    /// The answers that all its members give, sorted by the number of the question.
    facts: Facts,
    /// A class that includes it and is quicker to split, or itself.
    wider: ClassId,
    /// The split that finds its cases.
    origin: u32,
    splits: SmallVec<[u32; 4]>,
    /// Its smallest case, and the trees and characters in that.
    best: usize,
    size: u64,
}

struct Split {
    class: ClassId,
    question: u32,
    answers: SmallVec<[(State, ClassId); 2]>,
    /// The evaluations that go on with each answer, with the variable that asked.
    waiting: Vec<(Task, Var)>,
}

#[derive(Clone)]
struct Task {
    split: u32,
    case: Case,
}

/// What stands for a part that no tree shows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Hidden {
    Guard(RuleId, Subject),
    Computed(RuleId, u32, Subject),
    StandIn(Subject),
}

/// The classes, and the work that is left to do on them.
pub(crate) struct Classes {
    classes: Vec<Class>,
    by_facts: FxHashMap<(bool, Facts), ClassId>,
    splits: Vec<Split>,
    split_of: FxHashMap<(ClassId, u32), u32>,
    hidden: Interner<Hidden>,
    /// Tasks by the size of their case, so that small examples are found first.
    queue: Vec<VecDeque<Task>>,
    smallest: usize,
    alphabet: Alphabet,
    kinds: Vec<(Option<String>, bool)>,
    moves: KnownMoves,
    product: Product,
    /// What a machine becomes by reading a text or tree of a class, where that is the same for all of them.
    effects: FxHashMap<(State, ClassId), State>,
    /// How deep a question about the output of a pass may be before a stand-in takes it.
    exact_depth: u32,
    named: Vec<Routine>,
    /// Whether an answer came from a stand-in, and so may be one that no tree gives.
    pub has_stand_ins: bool,
}

pub(crate) struct Solver<'w> {
    world: &'w World,
    pub memory: Memory,
    pub classes: Classes,
}

/// Why a search could not go on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OutOfWork;

impl<'w> Solver<'w> {
    pub fn new(world: &'w World, work: u64, exact_depth: u32) -> Result<Self, OutOfWork> {
        let mut classes = Classes {
            classes: Vec::new(),
            by_facts: FxHashMap::default(),
            splits: Vec::new(),
            split_of: FxHashMap::default(),
            hidden: Interner::default(),
            queue: Vec::new(),
            smallest: 0,
            alphabet: Alphabet::of(world).ok_or(OutOfWork)?,
            kinds: kinds(world),
            moves: FxHashMap::default(),
            product: Product::default(),
            effects: FxHashMap::default(),
            exact_depth,
            named: if exact_depth == u32::MAX { Vec::new() } else { world.named() },
            has_stand_ins: false,
        };
        let tree = Case::tree();
        let mut rows = vec![Case::default(); 2];
        rows.iter_mut().zip([false, true]).for_each(|(row, has_child)| row.unroll(0, has_child));
        classes.add(Content::Kinds((0..classes.kinds.len() as u32).collect()), Vec::new(), 0);
        classes.add(Content::Texts(Texts::all(classes.alphabet.0.len())), Vec::new(), 0);
        classes.add(Content::Trees(vec![tree]), Vec::new(), 1);
        classes.add(Content::Rows(rows), Vec::new(), 0);
        Ok(Solver { world, memory: Memory::new(work), classes })
    }

    /// Starts to sort all trees by whether they are in the language of `formula`.
    pub fn start(&mut self, formula: u32) -> u32 {
        let question = self.memory.terms.questions.number(Question::Member(formula));
        self.classes.split(TREES, question)
    }

    /// Does one task. False if none was left.
    pub fn work(&mut self) -> Result<bool, OutOfWork> {
        let Some(task) = self.classes.next_task() else { return Ok(false) };
        let mut eval =
            Eval::new(self.world, &mut self.memory, Trial { classes: &mut self.classes, task, narrow_answers: 0 });
        let answer = Trial::run(&mut eval);
        let answer: Flow = eval.catch(answer);
        let Trial { task, .. } = eval.oracle;
        if let Ok(answer) = answer {
            let cost = self.classes.record(task, answer);
            _ = self.memory.spend(cost);
        }
        if self.memory.work == 0 { Err(OutOfWork) } else { Ok(true) }
    }

    /// The class of the trees that are in the language of a search, with its number of cases so far.
    pub fn members(&self, search: u32) -> Option<(ClassId, usize)> {
        let (_, class) =
            *self.classes.splits[search as usize].answers.iter().find(|(answer, _)| *answer == State::TRUE)?;
        Some((class, self.classes.cases(class).len()))
    }

    /// What kept a search from deciding about some trees, each with the class of those.
    pub fn aborts(&self, search: u32) -> impl Iterator<Item = (Abort, ClassId)> {
        self.classes.splits[search as usize].answers.iter().filter_map(|&(answer, class)| {
            match self.memory.terms[answer] {
                Machine::Aborted(abort) if abort != Abort::Conversion => Some((abort, class)),
                _ => None,
            }
        })
    }

    /// The rules whose guards or text were left open.
    pub fn open_rules(&self) -> impl Iterator<Item = RuleId> {
        self.classes.hidden.values().iter().filter_map(|hidden| match hidden {
            Hidden::Guard(rule, _) | Hidden::Computed(rule, ..) => Some(*rule),
            Hidden::StandIn(_) => None,
        })
    }
}

/// Every kind that a pattern names, and enough others, plain ones first.
fn kinds(world: &World) -> Vec<(Option<String>, bool)> {
    let routines = world.programs.iter().flat_map(|loaded| loaded.program.routines.iter());
    let mut names: Vec<_> =
        routines.flat_map(|routine| routine.gate.kinds.iter()).map(|kind| kind.to_string()).collect();
    names.sort();
    names.dedup();
    names.retain(|name| name != COMMENT);
    let other = (0..).map(|count| format!("other{}", "_".repeat(count))).find(|other| !names.contains(other));
    let plain =
        [None].into_iter().chain(names.iter().cloned().chain([COMMENT.into()]).map(Some)).map(|name| (name, false));
    plain.chain(names.iter().cloned().chain(other).map(|name| (Some(name), true))).collect()
}

impl Classes {
    const LARGEST_QUEUE: u64 = 255;

    fn kind(&self, index: u32) -> Kind<'_> {
        let (name, verbatim) = &self.kinds[index as usize];
        Kind::__new(name.as_deref(), *verbatim)
    }

    fn class(&self, class: ClassId) -> &Class {
        &self.classes[class as usize]
    }

    fn cases(&self, class: ClassId) -> &[Case] {
        match &self.class(class).content {
            Content::Trees(cases) | Content::Rows(cases) => cases,
            Content::Kinds(_) | Content::Texts(_) => &[],
        }
    }

    fn add(&mut self, content: Content, facts: Facts, size: u64) -> ClassId {
        let wider = self.classes.len() as ClassId;
        self.classes.push(Class { content, facts, wider, origin: u32::MAX, splits: SmallVec::new(), best: 0, size });
        self.classes.len() as ClassId - 1
    }

    fn fact(&self, class: ClassId, question: u32) -> Result<State, usize> {
        let facts = &self.class(class).facts;
        facts.binary_search_by_key(&question, |(own, _)| *own).map(|index| facts[index].1)
    }

    fn facts_with(&self, class: ClassId, question: u32, answer: State) -> Facts {
        let facts = &self.class(class).facts;
        match self.fact(class, question) {
            Ok(_) => facts.clone(),
            Err(index) => [&facts[..index], &[(question, answer)], &facts[index..]].concat(),
        }
    }

    fn size(&self, case: &Case) -> u64 {
        case.parts().fold(0, |sum, class| sum.saturating_add(self.class(class).size))
    }

    /// The split of `class` by `question`. A new one has all cases of the class to do.
    fn split(&mut self, class: ClassId, question: u32) -> u32 {
        let new = self.splits.len() as u32;
        let split = *self.split_of.entry((class, question)).or_insert(new);
        if split == new {
            self.splits.push(Split { class, question, answers: SmallVec::new(), waiting: Vec::new() });
            self.classes[class as usize].splits.push(split);
            for index in 0..self.cases(class).len() {
                self.schedule(Task { split, case: self.cases(class)[index].clone() });
            }
        }
        split
    }

    fn schedule(&mut self, task: Task) {
        let size = self.size(&task.case).min(Self::LARGEST_QUEUE) as usize;
        if self.queue.len() <= size {
            self.queue.resize_with(size + 1, VecDeque::new);
        }
        self.smallest = self.smallest.min(size);
        self.queue[size].push_back(task);
    }

    /// Lets `task` go on with `var` narrowed to `class`.
    fn resume(&mut self, mut task: Task, var: Var, class: ClassId) {
        task.case.set(var, class);
        self.schedule(task);
    }

    fn next_task(&mut self) -> Option<Task> {
        loop {
            match self.queue.get_mut(self.smallest)?.pop_front() {
                Some(task) => return Some(task),
                None => self.smallest += 1,
            }
        }
    }

    /// Adds the case of `task` to the class with `answer`, and returns the work that this took.
    fn record(&mut self, Task { split, case }: Task, answer: State) -> usize {
        let Split { class: parent, question, ref answers, .. } = self.splits[split as usize];
        let is_tree = matches!(self.class(parent).content, Content::Trees(_));
        let size = self.size(&case).saturating_add(u64::from(is_tree));
        let mut cost = 1;
        let class = answers.iter().find(|(own, _)| *own == answer).map(|(_, class)| *class).unwrap_or_else(|| {
            // The same answers in another order make the same class.
            let key = (is_tree, self.facts_with(parent, question, answer));
            cost += key.1.len() / 4 + self.splits[split as usize].waiting.len();
            let class = self.by_facts.get(&key).copied().unwrap_or_else(|| {
                let content = if is_tree { Content::Trees(Vec::new()) } else { Content::Rows(Vec::new()) };
                let class = self.add(content, key.1.clone(), size);
                self.classes[class as usize].origin = split;
                self.by_facts.insert(key, class);
                class
            });
            self.splits[split as usize].answers.push((answer, class));
            for index in 0..self.splits[split as usize].waiting.len() {
                let (task, var) = self.splits[split as usize].waiting[index].clone();
                self.resume(task, var, class);
            }
            class
        });
        let own = &mut self.classes[class as usize];
        if let (true, Content::Trees(cases) | Content::Rows(cases)) = (own.origin == split, &mut own.content) {
            if size < own.size {
                (own.best, own.size) = (cases.len(), size);
            }
            cases.push(case.clone());
            for index in 0..own.splits.len() {
                self.schedule(Task { split: self.class(class).splits[index], case: case.clone() });
                cost += 1;
            }
        }
        cost
    }
}
