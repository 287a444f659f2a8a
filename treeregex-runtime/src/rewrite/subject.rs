//! What `replace_all` takes and gives.

use super::action::Attempted;
use super::driver::{Tally, rewrite};
use super::error::PassError;
use super::table::{RuleInfo, RuleTable};
use crate::engine::Cache;
use crate::tree::{Fragment, Node, Tree};

/// What can be rewritten: `&Tree`, `&Typed` and [`Node`] give a [`Tree`], and `&Fragment` gives a [`Fragment`].
///
/// If a tree ends as anything but one tree, the result is a tree around those items. The trait is not meant to be implemented by hand.
pub trait Subject {
    /// The result.
    type Output;

    /// The tree to walk, and whether it is only there to hold the items of a fragment.
    #[doc(hidden)]
    fn __root(&self) -> (Node<'_>, bool);

    #[doc(hidden)]
    fn __output(items: Fragment) -> Self::Output;
}

macro_rules! tree_subject {
    ($($type:ty),*) => {$(
        impl Subject for $type {
            type Output = Tree;

            fn __root(&self) -> (Node<'_>, bool) {
                ((*self).into(), false)
            }

            fn __output(items: Fragment) -> Tree {
                items.into_tree()
            }
        }
    )*};
}

tree_subject!(Node<'_>, &Node<'_>, &Tree);

impl Subject for &Fragment {
    type Output = Fragment;

    fn __root(&self) -> (Node<'_>, bool) {
        (self.node(), self.as_tree().is_none())
    }

    fn __output(items: Fragment) -> Fragment {
        items
    }
}

/// Runs a pass of one `post` rule, which needs no budget.
pub fn replace_with<S: Subject, E>(
    subject: S,
    info: RuleInfo<'_>,
    mut attempt: impl for<'n> FnMut(Node<'n>, &mut Cache<'n>) -> Attempted<E>,
) -> Result<S::Output, PassError<E>> {
    let (root, is_holder) = subject.__root();
    let unchanged = || if is_holder { Fragment::held_by(root.to_tree()) } else { root.into() };
    let table = RuleTable::new("", [info]);
    let mut tally = Tally { fired: &mut [0], budget: u64::MAX, replaced: 0 };
    let changed = rewrite(root, is_holder, &table, &mut tally, |_, node, cache, _| attempt(node, cache))?;
    Ok(S::__output(changed.unwrap_or_else(unchanged)))
}
