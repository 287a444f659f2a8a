//! A parallel directory walk with ignore files, as in ripgrep.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use ignore::{DirEntry, WalkBuilder, WalkState};

use crate::args::Files;
use crate::globs::{GlobMatch, Globs};
use crate::input::{self, File, Route};
use crate::repository;

/// A file that no rule leaves out.
pub struct WalkedFile {
    pub file: File,
    /// Whether a glob asked for it.
    pub is_chosen: bool,
}

enum Visit {
    File(WalkedFile),
    /// It needs a walk of its own.
    Repository(PathBuf),
    /// A folder that is not entered.
    Excluded,
    Nothing,
}

pub struct FolderWalk<'a> {
    files: &'a Files,
    globs: &'a Globs,
    root: &'a Path,
    real_root: PathBuf,
    /// The way to the root from the current folder, if it is below that.
    relative_root: Option<PathBuf>,
}

impl<'a> FolderWalk<'a> {
    pub fn new(root: &'a Path, files: &'a Files, globs: &'a Globs) -> io::Result<Self> {
        let real_root = input::resolve(root)?;
        let current_folder = Path::new(".").canonicalize().ok();
        let relative_root = current_folder.and_then(|folder| Some(real_root.strip_prefix(folder).ok()?.into()));
        Ok(FolderWalk { files, globs, root, real_root, relative_root })
    }

    /// The files, in no order.
    pub fn run(&self) -> Vec<Result<WalkedFile, ignore::Error>> {
        let mut results = Vec::new();
        let mut pending = vec![(self.root.to_path_buf(), repository::root_of(&self.real_root).is_some())];
        while let Some((folder, is_in_repository)) = pending.pop() {
            for visit in self.visit_all(&folder, is_in_repository) {
                match visit {
                    Ok(Visit::File(found)) => results.push(Ok(found)),
                    Ok(Visit::Repository(root)) => pending.push((root, true)),
                    Ok(Visit::Excluded | Visit::Nothing) => {}
                    Err(error) if is_link_to_nothing_new(&error) => {}
                    Err(error) => results.push(Err(error)),
                }
            }
        }
        results
    }

    /// With `require_git` a .gitignore stops at a repository's root, as it must, but counts
    /// for nothing outside any. So it is off there, and each repository is left for another walk.
    fn visit_all(&self, folder: &Path, is_in_repository: bool) -> mpsc::IntoIter<Result<Visit, ignore::Error>> {
        let mut walker = WalkBuilder::new(folder);
        walker.standard_filters(!self.files.no_ignore).hidden(false).require_git(is_in_repository);
        walker.follow_links(self.files.follow).threads(self.files.jobs());
        let (sender, receiver) = mpsc::channel();
        walker.build_parallel().run(|| {
            let sender = sender.clone();
            Box::new(move |entry| {
                let visit = entry.and_then(|entry| self.visit(&entry, is_in_repository));
                let is_skipped = matches!(visit, Ok(Visit::Excluded | Visit::Repository(_)));
                sender.send(visit).expect("the receiver outlives the walk");
                if is_skipped { WalkState::Skip } else { WalkState::Continue }
            })
        });
        receiver.into_iter()
    }

    fn visit(&self, entry: &DirEntry, is_in_repository: bool) -> Result<Visit, ignore::Error> {
        if entry.depth() == 0 {
            return Ok(Visit::Nothing);
        }
        let path = entry.path();
        let inner_path = path.strip_prefix(self.root).expect("a walk stays below its root");
        let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
        let verdict = self.verdict(inner_path, is_folder);
        if is_folder {
            return Ok(match verdict {
                GlobMatch::Excluded => Visit::Excluded,
                _ if self.is_hidden(entry) => Visit::Excluded,
                _ if !is_in_repository && repository::is_root(path) => Visit::Repository(path.into()),
                _ => Visit::Nothing,
            });
        }
        let is_chosen = verdict == GlobMatch::Chosen;
        let is_wanted = is_chosen || (verdict == GlobMatch::Unmatched && !self.globs.must_choose());
        let is_link = entry.path_is_symlink();
        let is_file = if is_link { path.is_file() } else { entry.file_type().is_some_and(|kind| kind.is_file()) };
        if !(is_wanted && is_file) {
            return Ok(Visit::Nothing);
        }
        let direct_path = self.real_root.join(inner_path);
        let real_path = if is_link || self.files.follow { real_path(path)? } else { direct_path.clone() };
        let route = if real_path == direct_path { Route::Direct } else { self.route_of_link(&real_path) };
        Ok(Visit::File(WalkedFile { file: File { path: without_dot(path).into(), real_path, route }, is_chosen }))
    }

    /// A glob may be written from the folder that is walked, from the current one, or as the paths are printed.
    fn verdict(&self, inner_path: &Path, is_folder: bool) -> GlobMatch {
        let printed = self.root.join(inner_path);
        let relative = self.relative_root.as_ref().map(|root| root.join(inner_path));
        let spellings = [inner_path, without_dot(&printed), relative.as_deref().unwrap_or(inner_path)];
        self.globs.verdict(&spellings, is_folder)
    }

    /// A repository's database stays hidden even with `--hidden`, because a write there could ruin it.
    fn is_hidden(&self, folder: &DirEntry) -> bool {
        let name = folder.file_name();
        let is_database = repository::MARKERS.iter().any(|marker| name == *marker);
        is_database || (!self.files.hidden && name.as_encoded_bytes().starts_with(b"."))
    }

    fn route_of_link(&self, target: &Path) -> Route {
        let Ok(inner_path) = target.strip_prefix(&self.real_root) else { return Route::Escape };
        let mut steps = inner_path.ancestors().filter(|step| !step.as_os_str().is_empty());
        let is_excluded = steps.any(|step| self.verdict(step, step != inner_path) == GlobMatch::Excluded);
        if is_excluded { Route::Escape } else { Route::Link }
    }
}

fn without_dot(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}

fn real_path(path: &Path) -> Result<PathBuf, ignore::Error> {
    path.canonicalize().map_err(|error| ignore::Error::WithPath { path: path.into(), err: Box::new(error.into()) })
}

/// Whether the error is about a link that dangles, or leads back to a folder that is being walked.
fn is_link_to_nothing_new(error: &ignore::Error) -> bool {
    match error {
        ignore::Error::Loop { .. } => true,
        ignore::Error::WithDepth { err, .. } => is_link_to_nothing_new(err),
        ignore::Error::WithPath { path, .. } => {
            path.is_symlink() && path.metadata().is_err_and(|error| error.kind() != ErrorKind::PermissionDenied)
        }
        _ => false,
    }
}
