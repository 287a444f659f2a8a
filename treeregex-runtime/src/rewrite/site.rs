//! The place in a tree at which rules are being tried.

use typed_arena::Arena;

use super::{Entry, Outcome, PassError, PassErrorKind};
use crate::engine::Cache;
use crate::{Fragment, MAX_SIZE, MatchError, Node, Tree};

/// What came of trying a rule: `None` unless its action ran.
pub type Attempted<E> = Result<Option<Outcome>, Fault<E>>;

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
pub(super) struct Site<'a> {
    pub current: Current<'a>,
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

    /// Tries a rule. It gives `None` unless the action ran.
    #[inline]
    pub fn attempt<E>(
        &mut self,
        entry: &Entry<'_>,
        rule: impl for<'n> FnOnce(Node<'n>, &mut Cache<'n>) -> Attempted<E>,
    ) -> Attempted<E> {
        if entry.remembers {
            let node = match &self.current {
                Current::Original(node) | Current::Pinned(node) => *node,
                Current::Fresh(fragment) => {
                    let node = self.pin(fragment);
                    self.current = Current::Pinned(node);
                    node
                }
            };
            return rule(node, &mut self.cache);
        }
        let Some(node) = self.node() else { return Ok(None) };
        let mut cache = Cache::with_allowance(node, self.cache.allowance);
        let result = rule(node, &mut cache);
        let allowance = cache.allowance;
        drop(cache);
        self.cache.allowance = allowance;
        result
    }

    /// Puts `replacement` in the place of the tree.
    #[inline]
    pub fn replace<E>(&mut self, entry: &Entry<'_>, mut replacement: Fragment) -> Result<(), PassError<E>> {
        if replacement.node().size() > MAX_SIZE {
            return Err(self.error(entry, PassErrorKind::TooLarge));
        }
        if let Some(place) = self.holder().place() {
            replacement.inherit_place(place);
        }
        self.current = Current::Fresh(replacement);
        Ok(())
    }

    #[inline]
    fn holder(&self) -> Node<'_> {
        match &self.current {
            Current::Original(node) | Current::Pinned(node) => *node,
            Current::Fresh(fragment) => fragment.node(),
        }
    }

    pub fn error<E>(&self, entry: &Entry<'_>, kind: PassErrorKind<E>) -> PassError<E> {
        PassError::new(kind, Some(entry.name), self.holder())
    }

    pub fn fault<E>(&self, entry: &Entry<'_>, fault: Fault<E>) -> PassError<E> {
        match fault {
            Fault::Match(cause) => PassError::new(PassErrorKind::Match(cause.clone()), Some(entry.name), cause.node()),
            Fault::Action(cause) => self.error(entry, PassErrorKind::Action(cause)),
        }
    }
}
