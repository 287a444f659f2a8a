//! Checking a tree whose inserted subtrees are known to be in languages, without walking those again.

use std::ptr;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::check::CheckError;
use crate::engine::{Backtracker, Cache, Callee, Program};
use crate::indices::RoutineIndex;
use crate::matcher::{Matcher, check};
use crate::rounds::UnequalLists;
use crate::tree::{Node, NodeAddress, Tree};
use crate::typed::Typed;
use crate::typed_node::Witness;

/// How the references of a language are used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Polarity {
    /// None is negated, so a tree that matches with some of them refused matches in truth.
    Positive,
    /// Some may be negated.
    Mixed,
}

/// What to answer about an inserted tree and a language that it is not known to be in.
#[derive(Clone, Copy)]
enum Unknown {
    Refuse,
    Walk,
}

/// What is known about the trees that a template has inserted.
pub struct Assumptions {
    polarity: Polarity,
    inserted: FxHashMap<NodeAddress, Inserted>,
}

struct Inserted {
    /// Keeps the address from being used again.
    _tree: Tree,
    languages: SmallVec<[&'static Program; 2]>,
}

impl Assumptions {
    /// Nothing is known.
    #[inline]
    pub fn new(polarity: Polarity) -> Self {
        Assumptions { polarity, inserted: FxHashMap::default() }
    }

    /// Notes that each child of `parent` is in each of `languages`. If there are none, `parent` is not called.
    #[inline]
    pub fn about_children(mut self, languages: &[Option<&'static Program>], parent: impl FnOnce() -> Tree) -> Self {
        if languages.iter().any(Option::is_some) {
            self.add(languages, parent().node());
        }
        self
    }

    fn add(&mut self, languages: &[Option<&'static Program>], parent: Node<'_>) {
        for child in parent.children() {
            let new = || Inserted { _tree: child.to_tree(), languages: SmallVec::new() };
            let known = &mut self.inserted.entry(child.id()).or_insert_with(new).languages;
            for &language in languages.iter().flatten() {
                if !has(known, language) {
                    known.push(language);
                }
            }
        }
    }

    /// What `L::check` gives.
    pub fn check<L: Matcher>(self, _: Witness<L>, tree: Tree) -> Result<Typed<L>, CheckError> {
        let accepts = |unknown| self.accepts(L::__program(), tree.node(), unknown);
        let is_accepted = !self.inserted.is_empty()
            && (self.polarity == Polarity::Positive && accepts(Unknown::Refuse) || accepts(Unknown::Walk));
        if is_accepted { Ok(Typed::unchecked(tree)) } else { check(tree) }
    }

    /// False also at the work limit.
    fn accepts(&self, program: &'static Program, root: Node<'_>, unknown: Unknown) -> bool {
        let mut oracle = |language: Option<&'static Program>, node: Node<'_>| {
            let is_known = has(&self.inserted.get(&node.id())?.languages, language.unwrap_or(program));
            match unknown {
                Unknown::Refuse => Some(is_known),
                Unknown::Walk => is_known.then_some(true),
            }
        };
        let mut allowance = Cache::limited(root).allowance;
        let callee = Callee::Named(RoutineIndex::MAIN);
        matches!(Backtracker::default().run(program, callee, root, &mut allowance, Some(&mut oracle)), Ok(true))
    }
}

fn has(languages: &[&Program], language: &Program) -> bool {
    languages.iter().any(|known| ptr::eq(*known, language))
}

impl<L: Matcher> Witness<L> {
    /// The program of the language, whose address stands for it.
    #[inline]
    pub fn program(self) -> &'static Program {
        L::__program()
    }

    /// Whether `node` is in the language. False also at the work limit.
    #[inline]
    pub fn holds(self, node: Node<'_>) -> bool {
        matches!(L::__test(node, &mut Cache::limited(node)), Ok(true))
    }

    /// The error of a template for the language that cannot be filled.
    #[cold]
    pub fn unfilled(self, lists: UnequalLists) -> CheckError {
        CheckError::unfilled(L::__program(), lists)
    }
}

/// The tree of `tree!`, which panics where `try_tree!` fails.
#[inline]
#[track_caller]
pub fn expect_in_language<L>(checked: Result<Typed<L>, CheckError>) -> Typed<L> {
    match checked {
        Ok(tree) => tree,
        Err(error) => panic!("{error}"),
    }
}
