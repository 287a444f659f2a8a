//! `blame capture { … }`: an error of the action points at that capture, and not at the whole match.

use super::action::AttemptError;
use crate::tree::{Node, Slice, Tree};

/// A capture that has a place, so that an error can point at it.
#[diagnostic::on_unimplemented(
    message = "an error cannot blame a value of type `{Self}`, which has no place",
    label = "expected a capture that is a tree or a slice",
    note = "for text or a converted field, blame the tree around it"
)]
pub trait Blamable {
    /// The tree to point at. `None` leaves the blame with the whole match.
    fn culprit(&self) -> Option<Tree>;
}

impl Blamable for Node<'_> {
    fn culprit(&self) -> Option<Tree> {
        Some(self.to_tree())
    }
}

impl Blamable for Tree {
    fn culprit(&self) -> Option<Tree> {
        Some(self.clone())
    }
}

impl Blamable for Slice<'_> {
    fn culprit(&self) -> Option<Tree> {
        let mut items = self.to_fragment();
        if let Some(place) = self.place() {
            items.inherit_place(place);
        }
        Some(items.into_tree())
    }
}

impl<T: Blamable> Blamable for Option<T> {
    fn culprit(&self) -> Option<Tree> {
        self.as_ref()?.culprit()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Blamable + ?Sized> Blamable for &T {
    fn culprit(&self) -> Option<Tree> {
        T::culprit(self)
    }
}

impl<E> AttemptError<E> {
    /// Lays the error of an action on `culprit`.
    #[cold]
    pub fn blaming(self, culprit: Option<Tree>) -> Self {
        match (self, culprit) {
            (AttemptError::Action(cause), Some(culprit)) => AttemptError::Blamed { cause, culprit },
            (other, _) => other,
        }
    }
}
