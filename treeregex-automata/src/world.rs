//! Everything that one analysis is about: programs, rules and languages, each under a number.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use treeregex_runtime::support::{Callee, Inst, Keep, Program, Span, Target, Test};

use crate::language::{Set, TreeLanguage};
use crate::rules::{Book, Rule, SharedProgram, State};
use crate::transducer::Stage;

/// A routine of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Routine(pub u32, pub u32);

/// A pass, or a state of a transducer: a book and an index in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step(pub u32, pub u32);

/// A book and an index among its rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RuleId(pub u32, pub u32);

/// A language, with the languages in it as indices.
pub(crate) enum Formula {
    Matches(Routine),
    All(Vec<u32>),
    Any(Vec<u32>),
    Not(u32),
    /// The trees that get through these stages.
    Through(Vec<Link>),
}

#[derive(Clone, Copy)]
pub(crate) enum Link {
    Step(Step),
    Check(u32),
}

pub(crate) struct Loaded {
    pub program: SharedProgram,
    /// The number of each extern. In a macro they are not known, and this is empty.
    externs: Vec<u32>,
    pub routines: Vec<Summary>,
    /// For each `Open`, what its `Close` says.
    pub opens: FxHashMap<u32, (Keep, Span)>,
}

/// What the instructions of a routine hold.
#[derive(Default)]
pub(crate) struct Summary {
    /// The slots that it and its parts fill.
    pub slots: Vec<u32>,
    /// The slots that capture its whole tree.
    pub own_slots: Vec<u32>,
    pub sees_layout: bool,
    pub sees_words: bool,
    pub is_code: bool,
    /// Whether its gate is all that it tests.
    pub is_gate: bool,
}

#[derive(Default)]
pub(crate) struct World {
    pub programs: Vec<Loaded>,
    /// Each with the program of each of its rules.
    pub books: Vec<(Arc<Book>, Vec<u32>)>,
    pub formulas: Vec<Formula>,
    /// What is loaded, by its address.
    known: FxHashMap<usize, u32>,
}

impl World {
    pub fn add_program(&mut self, program: &SharedProgram) -> u32 {
        let (first, mut pending) = (self.programs.len(), Vec::new());
        let number = self.number(program.clone(), &mut pending);
        let mut next = first;
        while let Some(program) = pending.get(next - first).cloned() {
            self.programs.push(load(program.clone()));
            let externs = program.externs.iter().map(|own| self.number(SharedProgram::Static(own()), &mut pending));
            self.programs[next].externs = externs.collect();
            next += 1;
        }
        number
    }

    /// The number of `program`. A new one is added to `pending`, which holds all that are new in order.
    fn number(&mut self, program: SharedProgram, pending: &mut Vec<SharedProgram>) -> u32 {
        let loaded = |world: &World, own: &SharedProgram| world.known.get(&address::<Program>(own)).copied();
        loaded(self, &program).unwrap_or_else(|| {
            let number =
                pending.last().and_then(|last| loaded(self, last)).map_or(self.programs.len() as u32, |n| n + 1);
            self.known.insert(address::<Program>(&program), number);
            pending.push(program);
            number
        })
    }

    /// The first state of `book`.
    pub fn add_book(&mut self, book: &Arc<Book>) -> Step {
        if let Some(&number) = self.known.get(&address::<Book>(book)) {
            return Step(number, 0);
        }
        let programs = book.rules.iter().map(|rule| self.add_program(&rule.test.program)).collect();
        self.known.insert(address::<Book>(book), self.books.len() as u32);
        self.books.push((book.clone(), programs));
        Step(self.books.len() as u32 - 1, 0)
    }

    pub fn add_language(&mut self, language: &TreeLanguage) -> u32 {
        if let Some(&number) = self.known.get(&address::<Set>(&language.0)) {
            return number;
        }
        let mut each = |parts: &[TreeLanguage]| parts.iter().map(|part| self.add_language(part)).collect();
        let formula = match &*language.0 {
            Set::All(parts) => Formula::All(each(parts)),
            Set::Any(parts) => Formula::Any(each(parts)),
            Set::Not(inner) => Formula::Not(self.add_language(inner)),
            Set::Matches(program, routine) => Formula::Matches(Routine(self.add_program(program), *routine)),
            Set::Domain(transducer) => {
                let links = transducer.stages().iter().map(|stage| match stage {
                    Stage::Step(book) => Link::Step(self.add_book(book)),
                    Stage::Check(language) => Link::Check(self.add_language(language)),
                });
                Formula::Through(links.collect())
            }
        };
        let number = self.add_formula(formula);
        self.known.insert(address::<Set>(&language.0), number);
        number
    }

    pub fn add_formula(&mut self, formula: Formula) -> u32 {
        self.formulas.push(formula);
        self.formulas.len() as u32 - 1
    }

    pub fn program(&self, routine: Routine) -> &Program {
        &self.programs[routine.0 as usize].program
    }

    pub fn routine(&self, routine: Routine) -> &treeregex_runtime::support::Routine {
        &self.program(routine).routines[routine.1 as usize]
    }

    pub fn summary(&self, routine: Routine) -> &Summary {
        &self.programs[routine.0 as usize].routines[routine.1 as usize]
    }

    /// What `caller` means by `callee`, or the index of an extern that is not known.
    pub fn callee(&self, caller: Routine, callee: Callee) -> Result<Routine, u32> {
        match callee {
            Callee::Part(index) | Callee::Named(index) => Ok(Routine(caller.0, index)),
            Callee::Extern(index) => {
                self.programs[caller.0 as usize].externs.get(index as usize).map(|&own| Routine(own, 0)).ok_or(index)
            }
        }
    }

    pub fn book(&self, number: u32) -> &Book {
        &self.books[number as usize].0
    }

    pub fn state(&self, step: Step) -> &State {
        &self.book(step.0).states[step.1 as usize]
    }

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.book(rule.0).rules[rule.1 as usize]
    }

    /// The routine of the pattern of `rule`.
    pub fn test(&self, rule: RuleId) -> Routine {
        Routine(self.books[rule.0 as usize].1[rule.1 as usize], self.rule(rule).test.routine)
    }

    /// Every routine that has a name, or is a language by itself.
    pub fn named(&self) -> Vec<Routine> {
        let mut named = Vec::new();
        for (number, loaded) in (0..).zip(&self.programs) {
            named.extend(loaded.program.insts.iter().filter_map(|inst| match *inst {
                Inst::Call(Callee::Part(_), _) | Inst::Reject(Callee::Part(_), _) => None,
                Inst::Call(callee, _) | Inst::Reject(callee, _) => self.callee(Routine(number, 0), callee).ok(),
                _ => None,
            }));
        }
        named.extend(
            self.formulas.iter().filter_map(|own| if let Formula::Matches(own) = own { Some(*own) } else { None }),
        );
        named.sort_by_key(|routine| (routine.0, routine.1));
        named.dedup();
        named
    }
}

fn address<T>(value: &T) -> usize {
    std::ptr::from_ref(value).addr()
}

fn load(program: SharedProgram) -> Loaded {
    let (mut routines, mut opens, mut open, mut parts) = (Vec::new(), FxHashMap::default(), Vec::new(), Vec::new());
    for (index, routine) in program.routines.iter().enumerate() {
        let end = program.routines.get(index + 1).map_or(program.insts.len() as u32, |next| next.start);
        let mut summary = Summary { is_gate: true, ..Summary::default() };
        for pc in routine.start..end {
            let inst = &program.insts[pc as usize];
            summary.is_gate &= matches!(inst, Inst::KeepTree(_) | Inst::Return);
            match *inst {
                Inst::Open { .. } => open.push(pc),
                Inst::Close(keep, span) => {
                    opens.extend(open.pop().map(|open| (open, (keep, span))));
                    summary.slots.push(keep.slot);
                    summary.sees_layout |= span == Span::TrimmedSlice;
                }
                Inst::KeepTree(keep) => {
                    summary.slots.push(keep.slot);
                    summary.own_slots.push(keep.slot);
                }
                Inst::KeepContext(slot) => summary.slots.extend(slot),
                Inst::Call(callee, target) | Inst::Reject(callee, target) => {
                    summary.sees_layout |= target == Target::PastLayout;
                    if let (Inst::Call(..), Callee::Part(part)) = (inst, callee) {
                        parts.push((index, part as usize));
                    }
                }
                Inst::Run(Test::Space | Test::Layout, _) | Inst::IfVerbatim(_) => summary.sees_layout = true,
                Inst::Assert(_) => summary.sees_words = true,
                Inst::Code(_) => summary.is_code = true,
                _ => {}
            }
        }
        routines.push(summary);
    }
    // A part comes after the routine that calls it.
    for (caller, part) in parts.into_iter().rev() {
        let inner = routines[part].slots.clone();
        let slots = &mut routines[caller].slots;
        slots.extend(inner);
        slots.sort_unstable();
        slots.dedup();
    }
    Loaded { program, externs: Vec::new(), routines, opens }
}
