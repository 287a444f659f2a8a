//! The place in a tree at which rules are being tried, and the lifetime of the trees that come and go there.
//!
//! The engine memoizes by the address of a tree, so a tree that its cache has seen must not be freed during the walk.
//! A new tree is therefore either *pinned* in an arena, or matched with a cache that is thrown away.

use typed_arena::Arena;

use super::action::{AttemptError, Attempted};
use super::error::{PassError, PassErrorKind};
use super::table::RuleInfo;
use crate::engine::Cache;
use crate::tree::{Fragment, MAX_SIZE, Node, Tree};

/// What stands at a site.
pub(super) enum Current<'a> {
    /// The tree that was there.
    Original(Node<'a>),
    /// A new tree that lives until the run ends.
    Pinned(Node<'a>),
    /// New items, which are freed as soon as they are replaced.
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
    pub fn replace(&mut self, info: &RuleInfo<'_>, mut replacement: Fragment) -> Result<(), PassError<()>> {
        if replacement.node().size() > MAX_SIZE {
            return Err(self.error(info, PassErrorKind::TooLarge));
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
    pub fn error(&self, info: &RuleInfo<'_>, kind: PassErrorKind<()>) -> PassError<()> {
        PassError::new(kind, Some(info.name), self.holder())
    }

    #[cold]
    pub fn fault(&self, info: &RuleInfo<'_>, fault: AttemptError<()>) -> PassError<()> {
        match fault {
            AttemptError::Match(cause) => {
                PassError::new(PassErrorKind::Match(cause.clone()), Some(info.name), cause.node())
            }
            AttemptError::Action(cause) => self.error(info, PassErrorKind::Action(cause)),
            AttemptError::Blamed { cause, culprit } => {
                PassError::new(PassErrorKind::Action(cause), Some(info.name), culprit.node())
            }
        }
    }
}

/// The cache that lasts for the whole walk.
pub(super) struct PinningCache<'a> {
    /// Keeps alive the new trees that the cache has seen.
    pins: &'a Arena<Tree>,
    pub cache: Cache<'a>,
}

impl<'a> PinningCache<'a> {
    pub(super) fn new(root: Node<'a>, pins: &'a Arena<Tree>) -> Self {
        PinningCache { pins, cache: Cache::limited(root) }
    }

    pub(super) fn pin(&self, fragment: &Fragment) -> Node<'a> {
        self.pins.alloc(fragment.node().to_tree()).node()
    }

    /// Keeps `current`, which is one tree, until the run ends.
    pub(super) fn pin_current(&self, current: &mut Current<'a>) -> Node<'a> {
        match current {
            Current::Original(node) | Current::Pinned(node) => *node,
            Current::Fresh(fragment) => {
                let node = self.pin(fragment);
                *current = Current::Pinned(node);
                node
            }
        }
    }

    /// Tries a rule on `current`, which is one tree. It gives `None` unless the action ran.
    #[inline(always)]
    pub fn attempt(
        &mut self,
        info: &RuleInfo<'_>,
        current: &mut Current<'a>,
        rule: impl for<'n> FnOnce(Node<'n>, &mut Cache<'n>) -> Attempted<()>,
    ) -> Attempted<()> {
        let node = match current {
            Current::Original(node) | Current::Pinned(node) => *node,
            Current::Fresh(_) if info.remembers => self.pin_current(current),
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
