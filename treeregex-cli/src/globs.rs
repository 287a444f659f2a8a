//! `--glob`, where the last glob that matches decides.

use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// What the globs say about a file or folder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GlobMatch {
    /// A plain glob asks for it.
    Chosen,
    /// A `!` glob leaves it out.
    Excluded,
    Unmatched,
}

/// Each has a matcher to itself. A path has several spellings, and one
/// matcher for all would not tell which of the globs that match them is last.
pub struct Globs(Vec<Gitignore>);

impl Globs {
    pub fn new(globs: &[String]) -> Result<Self, ignore::Error> {
        let matchers = globs.iter().map(|glob| {
            GitignoreBuilder::new(".").allow_unclosed_class(false).add_line(None, &without_dot(glob))?.build()
        });
        matchers.collect::<Result<_, _>>().map(Globs)
    }

    /// Whether a file must be [`GlobMatch::Chosen`] to be taken.
    pub fn must_choose(&self) -> bool {
        self.0.iter().any(|matcher| matcher.num_ignores() > 0)
    }

    /// For the file or folder that has these `spellings`.
    pub fn verdict(&self, spellings: &[&Path], is_folder: bool) -> GlobMatch {
        let mut matches =
            self.0.iter().rev().flat_map(|matcher| spellings.iter().map(move |path| matcher.matched(path, is_folder)));
        // In a .gitignore, `!` means the opposite.
        match matches.find(|found| !found.is_none()) {
            Some(found) if found.is_whitelist() => GlobMatch::Excluded,
            Some(_) => GlobMatch::Chosen,
            None => GlobMatch::Unmatched,
        }
    }
}

/// `./src` would match nothing. It means `/src`.
fn without_dot(glob: &str) -> String {
    let (negation, path) = glob.split_at(usize::from(glob.starts_with('!')));
    path.strip_prefix("./").map_or(glob.into(), |rest| format!("{negation}/{rest}"))
}
