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
    /// The tree, or the one that holds the items.
    #[inline]
    pub fn holder(&self) -> Node<'_> {
        match self {
            Current::Original(node) | Current::Pinned(node) => *node,
            Current::Fresh(fragment) => fragment.node(),
        }
    }

    /// The new items, if there are any.
    #[inline]
    pub fn into_change(self) -> Option<Fragment> {
        match self {
            Current::Original(_) => None,
            Current::Pinned(node) => Some(node.into()),
            Current::Fresh(fragment) => Some(fragment),
        }
    }

    /// Puts `replacement` in the place of the tree.
    #[inline(always)]
    pub fn replace(&mut self, entry: &Entry<'_>, mut replacement: Fragment) -> Result<(), PassError<()>> {
        if replacement.node().size() > MAX_SIZE {
            return Err(self.error(entry, PassErrorKind::TooLarge));
        }
        if let Some(place) = self.holder().place() {
            replacement.inherit_place(place);
        }
        if let Current::Fresh(old) = std::mem::replace(self, Current::Fresh(replacement)) {
            old.recycle();
        }
        Ok(())
    }

    #[cold]
    pub fn error(&self, entry: &Entry<'_>, kind: PassErrorKind<()>) -> PassError<()> {
        PassError::new(kind, Some(entry.name), self.holder())
    }

    #[cold]
    pub fn fault(&self, entry: &Entry<'_>, fault: Fault<()>) -> PassError<()> {
        match fault {
            Fault::Match(cause) => PassError::new(PassErrorKind::Match(cause.clone()), Some(entry.name), cause.node()),
            Fault::Action(cause) => self.error(entry, PassErrorKind::Action(cause)),
        }
    }
}

/// What lasts from one site to the next.
pub(super) struct Site<'a> {
    /// The cache knows trees by their address, so every tree that it has seen is kept here.
    pins: &'a Arena<Tree>,
    cache: Cache<'a>,
}

impl<'a> Site<'a> {
    pub(super) fn new(root: Node<'a>, pins: &'a Arena<Tree>) -> Self {
        Site { pins, cache: Cache::limited(root) }
    }

    pub(super) fn pin(&self, fragment: &Fragment) -> Node<'a> {
        self.pins.alloc(fragment.node().to_tree()).node()
    }

    /// Tries a rule on `current`, which is one tree. It gives `None` unless the action ran.
    #[inline(always)]
    pub fn attempt(
        &mut self,
        entry: &Entry<'_>,
        current: &mut Current<'a>,
        rule: impl for<'n> FnOnce(Node<'n>, &mut Cache<'n>) -> Attempted<()>,
    ) -> Attempted<()> {
        let node = match current {
            Current::Original(node) | Current::Pinned(node) => *node,
            Current::Fresh(fragment) if entry.remembers => {
                let node = self.pin(fragment);
                *current = Current::Pinned(node);
                node
            }
            Current::Fresh(fragment) => {
                let mut cache = Cache::with_allowance(self.cache.allowance);
                let result = rule(fragment.node(), &mut cache);
                self.cache.allowance = cache.allowance;
                return result;
            }
        };
        rule(node, &mut self.cache)
    }
}
