//! Finding every match in a tree.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use memchr::memmem::Finder;

use crate::engine::{Cache, Program, Reach};
use crate::{Descendants, MatchError, MatchErrorKind, Matcher, Node};

/// The state of a search, for compiled and run-time patterns alike.
pub struct Search<'p, 't> {
    /// `None` once the work limit has ended the search.
    trees: Option<Descendants<'t>>,
    /// Finds the text that every match holds, so that subtrees without it are passed over.
    required: Option<Finder<'p>>,
    cache: Cache<'t>,
}

impl<'p, 't> Search<'p, 't> {
    /// Below this size, preparing to look for the required text costs more than it saves.
    const SMALL_TREE: usize = 200;

    /// A search of `root` for the patterns of `program`.
    pub fn new(program: &'p Program, root: Node<'t>, cache: Cache<'t>) -> Self {
        program.observe(root, Reach::Everywhere);
        let pays = !program.required.is_empty() && root.size() > Self::SMALL_TREE;
        let required = pays.then(|| Finder::new(program.required.as_bytes()));
        Search { trees: Some(root.descendants()), required, cache }
    }

    /// The next tree for which `attempt` gives something.
    #[inline]
    pub fn next_with<T>(
        &mut self,
        mut attempt: impl FnMut(Node<'t>, &mut Cache<'t>) -> Result<Option<T>, MatchError>,
    ) -> Option<Result<(Node<'t>, T), MatchError>> {
        let trees = self.trees.as_mut()?;
        loop {
            let node = match &self.required {
                Some(required) => trees.next_holding(required)?,
                None => trees.next()?,
            };
            match attempt(node, &mut self.cache) {
                Ok(None) => {}
                Ok(Some(found)) => return Some(Ok((node, found))),
                Err(error) => {
                    if *error.kind() == MatchErrorKind::WorkLimit {
                        self.trees = None;
                    }
                    return Some(Err(error));
                }
            }
        }
    }

    /// Leaves out the matches inside the last one.
    pub fn skip_subtree(&mut self) {
        if let Some(trees) = &mut self.trees {
            trees.skip_subtree();
        }
    }
}

macro_rules! search_iterator {
    ($(#[$doc:meta])* $name:ident, |$root:ident| $cache:expr) => {
        $(#[$doc])*
        #[must_use = "a search does nothing until it is iterated"]
        pub struct $name<'t, M>(Search<'static, 't>, PhantomData<fn() -> M>);

        impl<'t, M: Matcher> $name<'t, M> {
            pub(crate) fn new($root: Node<'t>) -> Self {
                $name(Search::new(M::__program(), $root, $cache), PhantomData)
            }

            /// Leaves out the matches inside the one that was returned last.
            pub fn skip_subtree(&mut self) {
                self.0.skip_subtree();
            }
        }

        impl<M: Matcher> FusedIterator for $name<'_, M> {}

        impl<M: Matcher> fmt::Debug for $name<'_, M> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&M::__NAME).finish()
            }
        }
    };
}

search_iterator! {
    /// The iterator of [`Matcher::find_iter`].
    Matches, |root| Cache::unlimited(root)
}

search_iterator! {
    /// The iterator of [`Matcher::try_find_iter`].
    TryMatches, |root| Cache::limited(root)
}

impl<'t, M: Matcher> Iterator for Matches<'t, M> {
    type Item = (Node<'t>, M::Captures<'t>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Ok(found) = self.0.next_with(M::__capture)? {
                return Some(found);
            }
        }
    }
}

impl<'t, M: Matcher> Iterator for TryMatches<'t, M> {
    type Item = Result<(Node<'t>, M::Captures<'t>), MatchError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next_with(M::__capture)
    }
}
