//! The rules of a pass, without their actions. A rule is known by its index in the order in which they were written.

use std::rc::Rc;

use crate::engine::{Cache, DispatchIndex, Program};
use crate::error::MatchError;
use crate::tree::Node;
use crate::zipper::Zipper;

/// When a rule is tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Before the tree's children are visited.
    Pre,
    /// After them.
    Post,
}

/// How many rules may fire at one tree in one phase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Selection {
    /// Each is tried, on the result of the one before.
    #[default]
    EveryMatch,
    /// The first whose action runs is the last.
    FirstMatch,
}

/// What a walk knows about a rule.
#[derive(Clone, Copy)]
pub struct RuleInfo<'p> {
    /// When it is tried.
    pub phase: Phase,
    /// What errors and counts call it.
    pub name: &'p str,
    /// Whether its pattern gains from memoization that lasts for the whole walk.
    pub remembers: bool,
    /// Its pattern.
    pub program: &'p Program,
    /// Its `in` and its `where`.
    pub condition: Option<Condition>,
}

/// What must hold for a rule to fire, in the order in which it is tried: the test of its pattern is quicker than a query.
#[derive(Clone, Copy)]
pub struct Condition {
    /// The language to which the grammar must refer where the tree stands.
    pub(crate) position: Option<&'static Program>,
    pub(crate) test: for<'t> fn(Node<'t>, &mut Cache<'t>) -> Result<bool, MatchError>,
    pub(crate) query: Option<Where>,
}

/// Who solves the query of a rule.
#[derive(Clone, Copy)]
pub enum Where {
    /// The walk does, before it tries the rule.
    Apart(Predicate),
    /// The rule does, since they share variables. The walk hands it a [`Focus`].
    Shared,
}

/// The tree that a rule is tried on, with its ancestors. Only a rule with [`Where::Shared`] gets one.
pub type Focus<'f, 't> = Option<&'f Rc<Zipper<'t>>>;

/// A question about a tree and its ancestors. The walk knows no more of queries than this.
type Predicate = fn(Rc<Zipper<'_>>) -> bool;

/// The rules of a pass, indexed.
pub struct RuleTable<'p> {
    pub(crate) name: &'p str,
    pub(crate) rules: Vec<RuleInfo<'p>>,
    pub(super) selection: Selection,
    /// The input language, if a rule is limited to a position in it.
    pub(super) grammar: Option<&'static Program>,
    pre: DispatchIndex,
    post: DispatchIndex,
}

impl<'p> RuleTable<'p> {
    /// The table of the pass `name`.
    pub fn new(name: &'p str, rules: impl IntoIterator<Item = RuleInfo<'p>>) -> Self {
        let rules: Vec<_> = rules.into_iter().collect();
        let [pre, post] = [Phase::Pre, Phase::Post].map(|phase| {
            let of_phase = rules.iter().enumerate().filter(|(_, info)| info.phase == phase);
            DispatchIndex::new(of_phase.map(|(rule, info)| (rule, info.program, &*info.program.variants)).collect())
        });
        RuleTable { name, rules, selection: Selection::default(), grammar: None, pre, post }
    }

    /// The same table, with another selection.
    pub fn selecting(self, selection: Selection) -> Self {
        RuleTable { selection, ..self }
    }

    /// The same table, for rules that are limited to positions in `grammar`.
    pub fn with_grammar(self, grammar: &'static Program) -> Self {
        RuleTable { grammar: Some(grammar), ..self }
    }

    #[inline]
    pub(super) fn index(&self, phase: Phase) -> &DispatchIndex {
        match phase {
            Phase::Pre => &self.pre,
            Phase::Post => &self.post,
        }
    }
}
