//! Regular tree languages, closed under the Boolean operations. Combining two only builds an expression.

use std::fmt;
use std::sync::Arc;

use treeregex_runtime::support::RoutineIndex;
use treeregex_runtime::{Matcher, Node, Tree};

use crate::error::Undecided;
use crate::expression::{Loader, Set};
use crate::rules::SharedProgram;
use crate::search::{self, WORK};
use crate::solver::{Sampler, Solver};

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

impl TreeLanguage {
    /// The trees that the matcher `M` matches.
    ///
    /// ```
    /// # use treeregex::{automata::TreeLanguage, tree, treeregex};
    /// treeregex! { enum Numeral { Zero = "(%0%)", Next = "(%s(?&Numeral)%)" } }
    /// assert!(TreeLanguage::of::<Numeral>().contains(&tree!("(%s(%0%)%)")));
    /// ```
    pub fn of<M: Matcher>() -> Self {
        TreeLanguage::__matching(SharedProgram::Static(M::__program()), RoutineIndex::MAIN)
    }

    #[doc(hidden)]
    pub fn __matching(program: SharedProgram, routine: RoutineIndex) -> Self {
        TreeLanguage::new(Set::Matches { program, routine })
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
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree};
    /// let a = TreeLanguage::from(&Pattern::new("(%a%)")?);
    /// let b = TreeLanguage::from(&Pattern::new("(%b%)")?);
    /// let either = TreeLanguage::from(&Pattern::new("(%[ab]%)")?);
    /// assert!(a.union(&b).is_equivalent(&either)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        let parts = |Self(set): &Self| if let Set::Any(parts) = &**set { parts.clone() } else { vec![set.clone()] };
        TreeLanguage::new(Set::Any([parts(self), parts(other)].concat()))
    }

    /// The trees in both.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree};
    /// let twos = TreeLanguage::from(&Pattern::new("(%(?:aa)+%)")?);
    /// let threes = TreeLanguage::from(&Pattern::new("(%(?:aaa)+%)")?);
    /// assert_eq!(twos.intersection(&threes).example()?, Some(tree!("(%aaaaaa%)")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let parts = |Self(set): &Self| if let Set::All(parts) = &**set { parts.clone() } else { vec![set.clone()] };
        TreeLanguage::new(Set::All([parts(self), parts(other)].concat()))
    }

    /// The trees that are not in this one.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree};
    /// let leaves = TreeLanguage::from(&Pattern::new("(%.*%)")?);
    /// assert_eq!(leaves.complement().example()?, Some(tree!("(%(%%)%)")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn complement(&self) -> Self {
        if let Set::Not(inner) = &*self.0 {
            TreeLanguage(inner.clone())
        } else {
            TreeLanguage::new(Set::Not(self.0.clone()))
        }
    }

    /// The trees in this one that are not in `other`. An example of it shows that this is no subset.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree};
    /// let digits = TreeLanguage::from(&Pattern::new("(%[0-9]+%)")?);
    /// let numbers = TreeLanguage::from(&Pattern::new("(%0|[1-9][0-9]*%)")?);
    /// assert_eq!(digits.difference(&numbers).example()?, Some(tree!("(%00%)")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        self.intersection(&other.complement())
    }

    /// The trees in just one of the two. An example of it shows that they are not equivalent.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree};
    /// let some = TreeLanguage::from(&Pattern::new("(%a+%)")?);
    /// let any = TreeLanguage::from(&Pattern::new("(%a*%)")?);
    /// assert_eq!(some.symmetric_difference(&any).example()?, Some(tree!("(%%)")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn symmetric_difference(&self, other: &Self) -> Self {
        self.difference(other).union(&other.difference(self))
    }

    /// Whether `tree` is in it.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree};
    /// let pairs = TreeLanguage::from(&Pattern::new("(%@,@%)")?);
    /// assert!(pairs.contains(&tree!("(%(%a%),(%b%)%)")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn contains<'t>(&self, tree: impl Into<Node<'t>>) -> bool {
        self.0.contains(tree.into())
    }

    /// A small tree of the language, or `None` if it has none.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree};
    /// let calls = TreeLanguage::from(&Pattern::new("(%[a-z]+((%[0-9]%))%)")?);
    /// assert_eq!(calls.example()?.unwrap().text(), "a(0)");
    /// assert_eq!(TreeLanguage::empty().example()?, None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If that cannot be decided.
    pub fn example(&self) -> Result<Option<Tree>, Undecided> {
        self.__example(WORK)
    }

    #[doc(hidden)]
    pub fn __example(&self, work: u64) -> Result<Option<Tree>, Undecided> {
        let mut loader = Loader::default();
        let formula = loader.load(&self.0);
        let mut solver = Solver::new(&loader.problem, work, None)?;
        search::find(&mut solver, formula, |tree| self.contains(&tree).then_some(tree))
    }

    /// Whether it has no tree.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree};
    /// let digits = TreeLanguage::from(&Pattern::new("(%[0-9]+%)")?);
    /// let names = TreeLanguage::from(&Pattern::new("(%[a-z]+%)")?);
    /// assert!(digits.intersection(&names).is_empty()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If that cannot be decided.
    pub fn is_empty(&self) -> Result<bool, Undecided> {
        Ok(self.example()?.is_none())
    }

    /// Whether each of its trees is in `other`. See [`difference`](Self::difference) for one that is not.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree};
    /// let pairs = TreeLanguage::from(&Pattern::new("(%@@%)")?);
    /// let lists = TreeLanguage::from(&Pattern::new("(%@*%)")?);
    /// assert!(pairs.is_subset(&lists)?);
    /// assert!(!lists.is_subset(&pairs)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If that cannot be decided.
    pub fn is_subset(&self, other: &Self) -> Result<bool, Undecided> {
        self.difference(other).is_empty()
    }

    /// Whether the two have the same trees. See [`symmetric_difference`](Self::symmetric_difference) for one that tells them apart.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree};
    /// let left = TreeLanguage::from(&Pattern::new("(%(?:ab)*a%)")?);
    /// let right = TreeLanguage::from(&Pattern::new("(%a(?:ba)*%)")?);
    /// assert!(left.is_equivalent(&right)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If that cannot be decided.
    pub fn is_equivalent(&self, other: &Self) -> Result<bool, Undecided> {
        self.symmetric_difference(other).is_empty()
    }

    /// Random trees of the language, for a property test. The same seed gives the same trees.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree};
    /// let lists = TreeLanguage::from(&Pattern::new("(%(?:(%[a-z]+%))*%)")?);
    /// for list in lists.members(42)?.max_size(10).take(20) {
    ///     assert!(list.children().all(|word| word.child_count() == 0));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If some trees cannot be decided, so that they would never be drawn.
    pub fn members(&self, seed: u64) -> Result<RandomMembers, Undecided> {
        let mut loader = Loader::default();
        let formula = loader.load(&self.0);
        let mut solver = Solver::new(&loader.problem, WORK, None)?;
        let search = solver.start(formula);
        while solver.work()? {}
        search::require_no_abort(&solver, search)?;
        let rng = fastrand::Rng::with_seed(seed);
        let sampler = solver.members(search).map(|class| Sampler { partition: solver.partition, class, rng });
        Ok(RandomMembers { language: self.clone(), sampler, size: RandomMembers::USUAL_SIZE })
    }
}

impl fmt::Debug for TreeLanguage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// For each language, whether it is certain that it has no tree. They share `work`, and what it finds out.
pub fn are_empty(languages: &[TreeLanguage], work: u64) -> Vec<bool> {
    let mut loader = Loader::default();
    let formulas: Vec<_> = languages.iter().map(|language| loader.load(&language.0)).collect();
    let Ok(mut solver) = Solver::new(&loader.problem, work, None) else { return vec![false; languages.len()] };
    formulas.into_iter().map(|formula| matches!(search::find(&mut solver, formula, Some), Ok(None))).collect()
}

/// The iterator of [`TreeLanguage::members`]. It ends only if it finds no tree.
#[must_use = "iterators are lazy"]
pub struct RandomMembers {
    language: TreeLanguage,
    /// `None` for an empty language.
    sampler: Option<Sampler>,
    size: usize,
}

impl RandomMembers {
    /// How many drawn trees in a row may turn out not to be members, as happens when Rust code decides.
    const TRIES: usize = 1000;

    const USUAL_SIZE: usize = 40;

    /// Sets how many more trees and characters than the smallest member a tree may have. It starts at 40.
    pub fn max_size(self, size: usize) -> Self {
        RandomMembers { size: size.min(treeregex_runtime::MAX_SIZE), ..self }
    }
}

impl Iterator for RandomMembers {
    type Item = Tree;

    fn next(&mut self) -> Option<Tree> {
        let sampler = self.sampler.as_mut()?;
        (0..Self::TRIES).map_while(|_| sampler.draw(self.size)).find(|tree| self.language.contains(tree))
    }
}

impl fmt::Debug for RandomMembers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RandomMembers").field("language", &self.language).finish_non_exhaustive()
    }
}
