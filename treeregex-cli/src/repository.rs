//! Where a repository starts.

use std::path::Path;

/// What `ignore` takes as the mark of a repository's root. It is a file in a submodule or worktree.
pub const MARKERS: [&str; 2] = [".git", ".jj"];

pub fn is_root(folder: &Path) -> bool {
    MARKERS.iter().any(|marker| folder.join(marker).exists())
}

/// The root of the repository that holds `real_path`.
pub fn root_of(real_path: &Path) -> Option<&Path> {
    real_path.ancestors().find(|folder| is_root(folder))
}
