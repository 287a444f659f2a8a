//! Sets of trees.

use std::fmt;
use std::sync::Arc;

use treeregex_runtime::support::Cache;
use treeregex_runtime::{Matcher, Node, PassErrorKind, Tree};

use crate::rules::SharedProgram;
use crate::search::{self, WORK};
use crate::solver::{Members, Solver};
use crate::world::World;
use crate::{Transducer, Undecided};

/// A set of trees, made of matchers and patterns. It is cheap to clone.
///
/// Combining languages takes no time. The work is done when one is asked for an [`example`](Self::example).
///
/// ```
/// use treeregex::automata::TreeLanguage;
/// use treeregex::treeregex;
///
/// treeregex! {
///     enum Sum { One = "(%1%)", Add = r"(%(?&Sum)\+(?&Sum)%)" }
///     enum LeftSum { One = "(%1%)", Add = r"(%(?&LeftSum)\+(%1%)%)" }
/// }
///
/// let (sums, left) = (TreeLanguage::of::<Sum>(), TreeLanguage::of::<LeftSum>());
/// assert!(left.is_subset(&sums)?);
/// assert_eq!(sums.difference(&left).example()?.unwrap().to_string(), "(%(%1%)+(%(%1%)+(%1%)%)%)");
/// assert!(sums.members(7)?.take(100).all(|tree| Sum::is_match(&tree)));
/// # Ok::<(), treeregex::automata::Undecided>(())
/// ```
#[derive(Clone)]
pub struct TreeLanguage(pub(crate) Arc<Set>);

pub(crate) enum Set {
    Matches(SharedProgram, u32),
    All(Vec<TreeLanguage>),
    Any(Vec<TreeLanguage>),
    Not(TreeLanguage),
    Domain(Transducer),
}

impl TreeLanguage {
    /// The trees that the matcher `M` matches.
    pub fn of<M: Matcher>() -> Self {
        TreeLanguage::__matching(SharedProgram::Static(M::__program()), 0)
    }

    #[doc(hidden)]
    pub fn __matching(program: SharedProgram, routine: u32) -> Self {
        TreeLanguage::new(Set::Matches(program, routine))
    }

    /// Every tree.
    pub fn all() -> Self {
        TreeLanguage::new(Set::All(Vec::new()))
    }

    /// No tree.
    pub fn empty() -> Self {
        TreeLanguage::new(Set::Any(Vec::new()))
    }

    pub(crate) fn new(set: Set) -> Self {
        TreeLanguage(Arc::new(set))
    }

    /// The trees in either.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        let parts = |own: &Self| if let Set::Any(parts) = &*own.0 { parts.clone() } else { vec![own.clone()] };
        TreeLanguage::new(Set::Any([parts(self), parts(other)].concat()))
    }

    /// The trees in both.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let parts = |own: &Self| if let Set::All(parts) = &*own.0 { parts.clone() } else { vec![own.clone()] };
        TreeLanguage::new(Set::All([parts(self), parts(other)].concat()))
    }

    /// The trees that are not in this one.
    #[must_use]
    pub fn complement(&self) -> Self {
        if let Set::Not(inner) = &*self.0 { inner.clone() } else { TreeLanguage::new(Set::Not(self.clone())) }
    }

    /// The trees in this one that are not in `other`. An example of it shows that this is no subset.
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        self.intersection(&other.complement())
    }

    /// The trees in just one of the two. An example of it shows that they are not equivalent.
    #[must_use]
    pub fn symmetric_difference(&self, other: &Self) -> Self {
        self.difference(other).union(&other.difference(self))
    }

    /// Whether `tree` is in it.
    pub fn contains<'t>(&self, tree: impl Into<Node<'t>>) -> bool {
        self.decide(tree.into()) == Some(true)
    }

    /// `None` if a transducer fails on the tree for another reason than that it is not defined there.
    pub(crate) fn decide(&self, node: Node<'_>) -> Option<bool> {
        match &*self.0 {
            Set::Matches(program, routine) => Cache::unlimited(node).test(program, *routine, node).ok(),
            Set::All(parts) => {
                parts.iter().map(|part| part.decide(node)).find(|own| *own != Some(true)).unwrap_or(Some(true))
            }
            Set::Any(parts) => {
                parts.iter().map(|part| part.decide(node)).find(|own| *own != Some(false)).unwrap_or(Some(false))
            }
            Set::Not(inner) => inner.decide(node).map(|holds| !holds),
            Set::Domain(transducer) => match transducer.run(node) {
                Ok(_) => Some(true),
                Err(error) => {
                    matches!(error.kind(), PassErrorKind::NoRule | PassErrorKind::Restricted).then_some(false)
                }
            },
        }
    }

    /// A small tree of the language, or `None` if it has none.
    ///
    /// # Errors
    /// If that cannot be decided.
    pub fn example(&self) -> Result<Option<Tree>, Undecided> {
        self.__example(WORK)
    }

    #[doc(hidden)]
    pub fn __example(&self, work: u64) -> Result<Option<Tree>, Undecided> {
        let mut world = World::default();
        let formula = world.add_language(self);
        let mut solver = Solver::new(&world, work, u32::MAX)?;
        search::find(&mut solver, &world, formula, |tree| self.contains(&tree).then_some(tree))
    }

    /// Whether it has no tree.
    ///
    /// # Errors
    /// If that cannot be decided.
    pub fn is_empty(&self) -> Result<bool, Undecided> {
        Ok(self.example()?.is_none())
    }

    /// Whether each of its trees is in `other`. See [`difference`](Self::difference) for one that is not.
    ///
    /// # Errors
    /// If that cannot be decided.
    pub fn is_subset(&self, other: &Self) -> Result<bool, Undecided> {
        self.difference(other).is_empty()
    }

    /// Whether the two have the same trees. See [`symmetric_difference`](Self::symmetric_difference) for one that tells them apart.
    ///
    /// # Errors
    /// If that cannot be decided.
    pub fn is_equivalent(&self, other: &Self) -> Result<bool, Undecided> {
        self.symmetric_difference(other).is_empty()
    }

    /// Random trees of the language, for a property test. The same seed gives the same trees.
    ///
    /// # Errors
    /// If some trees cannot be decided, so that they would never be drawn.
    pub fn members(&self, seed: u64) -> Result<RandomMembers, Undecided> {
        let mut world = World::default();
        let formula = world.add_language(self);
        let mut solver = Solver::new(&world, WORK, u32::MAX)?;
        let search = solver.start(formula);
        while solver.work()? {}
        search::obstacle(&solver, &world, search)?;
        let rng = fastrand::Rng::with_seed(seed);
        let members = solver.members(search).map(|(class, _)| Members { classes: solver.classes, class, rng });
        Ok(RandomMembers { language: self.clone(), members, size: 40 })
    }
}

impl fmt::Debug for TreeLanguage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Set::Matches(program, _) if program.name == "Self" => program.variants[0].source.fmt(f),
            Set::Matches(program, _) => f.write_str(&program.name),
            Set::All(parts) => f.debug_tuple("Intersection").field(parts).finish(),
            Set::Any(parts) => f.debug_tuple("Union").field(parts).finish(),
            Set::Not(inner) => f.debug_tuple("Complement").field(inner).finish(),
            Set::Domain(transducer) => f.debug_tuple("Domain").field(transducer).finish(),
        }
    }
}

/// The iterator of [`TreeLanguage::members`]. It ends only if it finds no tree.
#[must_use = "iterators are lazy"]
pub struct RandomMembers {
    language: TreeLanguage,
    members: Option<Members>,
    size: usize,
}

impl RandomMembers {
    /// How many drawn trees in a row may turn out not to be members, as happens when Rust code decides.
    const TRIES: usize = 1000;

    /// Sets how many more trees and characters than the smallest member a tree may have. It starts at 40.
    pub fn max_size(self, size: usize) -> Self {
        RandomMembers { size: size.min(treeregex_runtime::MAX_SIZE), ..self }
    }
}

impl Iterator for RandomMembers {
    type Item = Tree;

    fn next(&mut self) -> Option<Tree> {
        let members = self.members.as_mut()?;
        (0..Self::TRIES).map_while(|_| members.draw(self.size)).find(|tree| self.language.contains(tree))
    }
}

impl fmt::Debug for RandomMembers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RandomMembers").field("language", &self.language).finish_non_exhaustive()
    }
}
