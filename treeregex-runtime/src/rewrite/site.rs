//! The place in a tree at which rules are being tried.

use typed_arena::Arena;

use super::{Outcome, PassError, PassErrorKind};
use crate::engine::Cache;
use crate::{Fragment, MAX_SIZE, MatchError, Node, Tree};

/// Why one attempt of a rule failed.
pub enum Fault<E> {
    /// Matching did.
    Match(MatchError),
    /// The action did.
    Action(E),
}

impl<E> From<MatchError> for Fault<E> {
    fn from(error: MatchError) -> Self {
        Fault::Match(error)
    }
}

/// What stands at a site.
pub(super) enum Current<'a> {
    /// The tree that was there.
    Original(Node<'a>),
    /// A new tree that lives until the run ends.
    Pinned(Node<'a>),
    /// New items.
    Fresh(Fragment),
}

impl Current<'_> {
    /// The new items, if there are any.
    #[inline]
    pub fn into_change(self) -> Option<Fragment> {
        match self {
            Current::Original(_) => None,
            Current::Pinned(node) => Some(node.into()),
            Current::Fresh(fragment) => Some(fragment),
        }
    }
}

/// The tree that rules are being tried on, and what lasts for the whole run.
pub struct Site<'a> {
    pub(super) current: Current<'a>,
    /// The cache knows trees by their address, so every tree that it has seen is kept here.
    pins: &'a Arena<Tree>,
    cache: Cache<'a>,
}

impl<'a> Site<'a> {
    pub(super) fn new(root: Node<'a>, pins: &'a Arena<Tree>) -> Self {
        Site { current: Current::Original(root), pins, cache: Cache::limited(root) }
    }

    /// The tree, or `None` once a rule has given anything but one tree.
    #[inline]
    pub fn node(&self) -> Option<Node<'_>> {
        match &self.current {
            Current::Original(node) | Current::Pinned(node) => Some(*node),
            Current::Fresh(fragment) => fragment.as_tree(),
        }
    }

    pub(super) fn pin(&self, fragment: &Fragment) -> Node<'a> {
        self.pins.alloc(fragment.node().to_tree()).node()
    }

    /// Tries the rule called `name`. It `remembers` if its pattern gains from a lasting cache.
    #[inline]
    pub fn apply<E>(
        &mut self,
        name: &str,
        remembers: bool,
        rule: impl for<'n> FnOnce(Node<'n>, &mut Cache<'n>) -> Result<Outcome, Fault<E>>,
    ) -> Result<(), PassError<E>> {
        let result = if remembers {
            let node = match &self.current {
                Current::Original(node) | Current::Pinned(node) => *node,
                Current::Fresh(fragment) if fragment.as_tree().is_some() => {
                    let node = self.pin(fragment);
                    self.current = Current::Pinned(node);
                    node
                }
                Current::Fresh(_) => return Ok(()),
            };
            rule(node, &mut self.cache)
        } else {
            let Some(node) = self.node() else { return Ok(()) };
            let mut cache = Cache::with_allowance(self.cache.allowance);
            let result = rule(node, &mut cache);
            let allowance = cache.allowance;
            drop(cache);
            self.cache.allowance = allowance;
            result
        };
        match result {
            Ok(Outcome { replacement: None }) => Ok(()),
            result => self.settle(name, result),
        }
    }

    fn settle<E>(&mut self, name: &str, result: Result<Outcome, Fault<E>>) -> Result<(), PassError<E>> {
        let Some(node) = self.node() else { return Ok(()) };
        let error = |kind| PassError::new(kind, Some(name), node);
        let outcome = result.map_err(|fault| match fault {
            Fault::Match(cause) => PassError::new(PassErrorKind::Match(cause.clone()), Some(name), cause.node()),
            Fault::Action(cause) => error(PassErrorKind::Action(cause)),
        })?;
        if let Some(mut replacement) = outcome.replacement {
            if replacement.node().size() > MAX_SIZE {
                return Err(error(PassErrorKind::TooLarge));
            }
            if let Some(place) = node.place() {
                replacement.inherit_place(place);
            }
            self.current = Current::Fresh(replacement);
        }
        Ok(())
    }
}
