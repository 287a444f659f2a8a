//! Finding every match in a tree.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use memchr::memmem::Finder;

use crate::engine::{Cache, Program, Reach, Ways};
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
        loop {
            let node = self.next_tree()?;
            match attempt(node, &mut self.cache) {
                Ok(None) => {}
                Ok(Some(found)) => return Some(Ok((node, found))),
                Err(error) => return Some(Err(self.fail(error))),
            }
        }
    }

    #[inline]
    fn next_tree(&mut self) -> Option<Node<'t>> {
        let trees = self.trees.as_mut()?;
        match &self.required {
            Some(required) => trees.next_holding(required),
            None => trees.next(),
        }
    }

    #[cold]
    fn fail(&mut self, error: MatchError) -> MatchError {
        if *error.kind() == MatchErrorKind::WorkLimit {
            self.trees = None;
        }
        error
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
        // With no limit, an error can only be that of a field. This is compiled for each matcher, so it is kept plain.
        while let Some(node) = self.0.next_tree() {
            if let Ok(Some(captures)) = M::__capture(node, &mut self.0.cache, None) {
                return Some((node, captures));
            }
        }
        None
    }
}

impl<'t, M: Matcher> Iterator for TryMatches<'t, M> {
    type Item = Result<(Node<'t>, M::Captures<'t>), MatchError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next_with(|node, cache| M::__capture(node, cache, None))
    }
}

/// The iterator of [`Matcher::all_matches`].
#[must_use = "a search does nothing until it is iterated"]
pub struct AllMatches<'t, M> {
    node: Node<'t>,
    ways: Ways<'static, 't>,
    cache: Cache<'t>,
    matcher: PhantomData<fn() -> M>,
}

impl<'t, M: Matcher> AllMatches<'t, M> {
    pub(crate) fn new(node: Node<'t>) -> Self {
        AllMatches { node, ways: Ways::new(M::__program(), node), cache: Cache::unlimited(node), matcher: PhantomData }
    }
}

impl<'t, M: Matcher> Iterator for AllMatches<'t, M> {
    type Item = M::Captures<'t>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Ok(Some(captures)) = M::__capture(self.node, &mut self.cache, Some(&self.ways.advance()?)) {
                return Some(captures);
            }
        }
    }
}

impl<M: Matcher> FusedIterator for AllMatches<'_, M> {}

impl<M: Matcher> fmt::Debug for AllMatches<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AllMatches").field(&M::__NAME).finish()
    }
}
