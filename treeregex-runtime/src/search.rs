//! Unanchored search: trying a pattern at every tree in pre-order, behind a literal prefilter.

use memchr::memmem::Finder;

use crate::engine::{Cache, Program, Reach};
use crate::error::{MatchError, MatchErrorKind};
use crate::tree::{Descendants, Node};

/// The state of a search, for compiled and run-time patterns alike.
pub struct Search<'p, 't> {
    /// `None` once the work limit has ended the search.
    trees: Option<Descendants<'t>>,
    /// The prefilter. It finds the text that every match holds, so that subtrees without it are passed over.
    required: Option<Finder<'p>>,
    pub(crate) cache: Cache<'t>,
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
    pub(crate) fn next_tree(&mut self) -> Option<Node<'t>> {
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
