//! The terms that an analysis computes with. Each is stored once, and stands for itself by a number.
//!
//! A [`Question`] is asked of a [`Subject`], which is a tree. A [`Machine`] reads
//! the items of a [`Row`] from left to right, and is deterministic. Every answer is a machine.

use std::cmp::Ordering;
use std::hash::Hash;
use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::rules::NumberTest;
use crate::world::{Routine, RuleId, Step};

/// Numbers values in the order in which they are first seen.
pub(crate) struct Interner<T> {
    values: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { values: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    pub fn number(&mut self, value: T) -> u32 {
        self.find(&value).unwrap_or_else(|| self.add(value))
    }

    /// Numbers a value that is new.
    fn add(&mut self, value: T) -> u32 {
        self.numbers.insert(value.clone(), self.values.len() as u32);
        self.values.push(value);
        self.values.len() as u32 - 1
    }

    fn find(&self, value: &T) -> Option<u32> {
        self.numbers.get(value).copied()
    }
}

impl<T> Interner<T> {
    pub fn values(&self) -> &[T] {
        &self.values
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = T;

    fn index(&self, number: u32) -> &T {
        &self.values[number as usize]
    }
}

/// A machine, by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct State(pub u32);

impl State {
    pub const FALSE: State = State(0);
    pub const TRUE: State = State(1);

    pub fn of(holds: bool) -> State {
        State(u32::from(holds))
    }
}

/// A [`Form`], by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Subject(u32);

/// A tree, text, row or kind that only the oracle knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Var(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    Kind(KindTest),
    /// What a machine answers once it has read all items of the tree, or the rest of them.
    Items(State),
    /// What a machine becomes by reading an unknown text or row. The flag says that no character follows.
    Read(State, bool),
    Accepts(Routine),
    /// What a machine becomes by reading a capture of a routine that accepts the tree.
    Captured(Routine, u32, State),
    /// What a machine becomes by reading what a step makes of the tree.
    Through(Step, State),
    /// Whether a step gives a result.
    Defined(Step),
    /// Whether the tree is in the language of a formula.
    Member(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum KindTest {
    /// Whether it gets through the gate of a routine.
    Gate(Routine),
    HasLayout,
    IsComment,
}

/// What a subject is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Var(Var),
    /// The tree that is being taken apart. Its kind and its items are these variables.
    Parts(Var, Var),
    /// The tree that a piece of a rule's template opens, for a match of the subject.
    Made(RuleId, u32, Subject),
    /// A tree with each child replaced by what a step makes of it.
    Visited(Step, Subject),
    /// What a step makes of a tree that cannot be looked into, when that is known to be one tree.
    Output(Step, Subject),
    /// The one item of a row.
    Only(Row),
    /// A tree without a kind around a row.
    Wrapped(Row),
    /// The context that a piece of a template refers to, with its filler.
    Refilled(RuleId, u32, Subject),
    /// A tree in which a routine finds a hole, with a [`Form::Known`] tree there.
    Filled(Subject, Routine, u32),
    /// A tree that is known only by a table of answers.
    Known(u32),
    /// A tree with the kind of a subject, and a list of rows.
    Built(Subject, u32),
}

/// Items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Row {
    Char(char),
    Tree(Subject),
    Text(Var),
    Unknown(Var),
    /// These pieces of a rule's template, for a match of the subject.
    Template(RuleId, u32, u32, Subject),
    Captured(Routine, u32, Subject),
    Output(Step, Subject),
    /// A row, by number, with each tree replaced by what a step makes of it.
    Mapped(Step, u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Machine {
    Constant(bool),
    Aborted(Abort),
    /// What [`Machine::Ask`] got.
    Answered(State),
    /// Asks the first tree.
    Ask(Question),
    Match(Arc<Matching>),
    /// Hands on what a step makes of each tree.
    Each(Step, State),
    /// True while a step is defined on each tree.
    AllDefined(Step),
    Count(Count),
    /// Reads a text capture, after which no character comes.
    Sealing(State),
    /// Tests an integer. The test is given by number, which keeps all machines small.
    Number(u32, Number),
    /// Compares text with a string, by number, from a byte.
    Equals(u32, u32),
    /// Hands on an integer as Rust prints it.
    Printed(Digits, State),
    /// Puts the separator of a piece before each member but the first. The flag says that there was one.
    Joined(RuleId, u32, bool, State),
    /// Drops white space at both ends. It has the machine as of the last other item, and as of now once there was one.
    Trimmed(State, Option<State>),
    /// Takes a context, and hands it on with a known tree in its hole.
    Fill(u32, State),
    /// Hands on the first child in which a routine finds a hole as [`Form::Filled`].
    Replace(Routine, u32, State),
    Cover(Cover),
    /// Keeps the rows that it is given, as a list by number.
    Collect(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Count {
    Nothing,
    OneTree,
    Other,
}

/// All ways in which a routine can still match, best first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Matching {
    pub routine: Routine,
    /// The capture that the payloads read.
    pub slot: Option<u32>,
    pub has_layout: bool,
    pub after_word: bool,
    pub threads: SmallVec<[Thread; 2]>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Thread {
    pub pc: u32,
    /// The bytes of a literal that are behind it.
    pub taken: u32,
    /// The look-aheads that wait for the end of layout.
    pub waiting: SmallVec<[u32; 2]>,
    /// Whether it is in the capture.
    pub inside: bool,
    /// The answer if this thread wins.
    pub payload: State,
}

impl Clone for Thread {
    /// A `SmallVec` clones itself item by item, which is slow even when it is empty.
    fn clone(&self) -> Self {
        let waiting = if self.waiting.is_empty() { SmallVec::new() } else { self.waiting.clone() };
        Thread { waiting, ..*self }
    }
}

/// A payload that only notes which part of a row the capture took.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cover {
    /// The thread that it started in.
    pub origin: u32,
    pub inside: bool,
    pub outside: bool,
    /// Whether the payload that it stands for notices where a member of a list starts.
    pub sees_members: bool,
}

/// How far an integer has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Digits {
    Start,
    Sign { negative: bool },
    Zeros { negative: bool },
    Significant { negative: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Number {
    pub digits: Digits,
    /// The remainder so far, or else the number of significant digits.
    pub tally: u64,
    /// How those compare with as many of the constant.
    pub order: Ordering,
}

/// An answer that ends every question that depends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Abort {
    /// Text is not the number that its field needs.
    Conversion,
    /// A state has no rule for the tree.
    NoRule,
    /// A [`Form::Known`] tree lacks the answer to a question, by number.
    Need(u32, u32),
    Action(RuleId),
    Guard(RuleId),
    FeedsItself(RuleId),
    Code(Routine),
    RepeatedName(Routine),
    Extern(u32),
    TooDeep,
}

pub(crate) struct Terms {
    machines: Interner<Machine>,
    /// What [`Terms::matching`] has given.
    matchings: FxHashMap<Arc<Matching>, State>,
    /// How many machines each is made of, one inside the other.
    depths: Vec<u32>,
    forms: Interner<Form>,
    pub rows: Interner<Row>,
    pub lists: Interner<Arc<[Row]>>,
    pub tables: Interner<Vec<(Question, State)>>,
    pub strings: Interner<String>,
    pub number_tests: Interner<NumberTest>,
    pub questions: Interner<Question>,
}

impl Terms {
    /// Deeper machines arise only from rules that nest them without end.
    const MAX_DEPTH: u32 = 96;

    pub fn new() -> Self {
        let mut terms = Terms {
            machines: Interner::default(),
            matchings: FxHashMap::default(),
            depths: Vec::new(),
            forms: Interner::default(),
            rows: Interner::default(),
            lists: Interner::default(),
            tables: Interner::default(),
            strings: Interner::default(),
            number_tests: Interner::default(),
            questions: Interner::default(),
        };
        terms.state(Machine::Constant(false));
        terms.state(Machine::Constant(true));
        terms
    }

    pub fn state(&mut self, machine: Machine) -> State {
        if let Some(known) = self.machines.find(&machine) {
            return State(known);
        }
        let depth = 1 + match &machine {
            Machine::Ask(question) => self.depth_of(*question),
            Machine::Match(matching) => matching.threads.iter().map(|own| self.depth(own.payload)).max().unwrap_or(0),
            other => other.inner().map_or(0, |inner| self.depth(inner)),
        };
        if depth > Terms::MAX_DEPTH {
            return self.state(Machine::Aborted(Abort::TooDeep));
        }
        self.depths.push(depth);
        State(self.machines.add(machine))
    }

    /// The [`Machine::Match`] of `matching`, which is boxed only if it is new.
    pub fn matching(&mut self, matching: Matching) -> State {
        if let Some(&known) = self.matchings.get(&matching) {
            return known;
        }
        let matching = Arc::new(matching);
        let state = self.state(Machine::Match(matching.clone()));
        self.matchings.insert(matching, state);
        state
    }

    /// `make(inner)`, unless `inner` has stopped reading.
    pub fn around(&mut self, inner: State, make: impl FnOnce(State) -> Machine) -> State {
        if self.is_final(inner) { inner } else { self.state(make(inner)) }
    }

    /// The machine inside one that [`around`](Self::around) made.
    pub fn unwrap(&self, state: State) -> State {
        self[state].inner().unwrap_or(state)
    }

    /// Whether no item changes it.
    pub fn is_final(&self, state: State) -> bool {
        matches!(
            self[state],
            Machine::Constant(_) | Machine::Aborted(_) | Machine::Answered(_) | Machine::Count(Count::Other)
        )
    }

    fn depth(&self, state: State) -> u32 {
        self.depths[state.0 as usize]
    }

    pub fn depth_of(&self, question: Question) -> u32 {
        match question {
            Question::Items(state)
            | Question::Read(state, _)
            | Question::Captured(.., state)
            | Question::Through(_, state) => self.depth(state),
            _ => 0,
        }
    }

    pub fn subject(&mut self, form: Form) -> Subject {
        Subject(self.forms.number(form))
    }
}

impl Machine {
    /// The machine that it hands items on to.
    pub fn inner(&self) -> Option<State> {
        match *self {
            Machine::Each(_, inner)
            | Machine::Sealing(inner)
            | Machine::Printed(_, inner)
            | Machine::Joined(.., inner)
            | Machine::Trimmed(inner, _)
            | Machine::Fill(_, inner)
            | Machine::Replace(.., inner) => Some(inner),
            _ => None,
        }
    }
}

impl Index<State> for Terms {
    type Output = Machine;

    fn index(&self, state: State) -> &Machine {
        &self.machines[state.0]
    }
}

impl Index<Subject> for Terms {
    type Output = Form;

    fn index(&self, subject: Subject) -> &Form {
        &self.forms[subject.0]
    }
}
