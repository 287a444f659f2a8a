//! The folder from which a diff names its files.
//!
//! `git apply` and `patch` refuse a path with `..`, so that folder must hold every file.

use std::io;
use std::path::{Path, PathBuf};

use crate::input::File;
use crate::repository;

pub struct PatchRoot {
    folder: PathBuf,
    is_current_folder: bool,
}

impl PatchRoot {
    /// The current folder if it holds all the `files`. Otherwise the root of the file system if the others
    /// have absolute paths, else that of the repository that holds them all, else the nearest folder that does.
    pub fn of(files: &[&File]) -> io::Result<Self> {
        let current_folder = Path::new(".").canonicalize()?;
        let holds_all = |folder: &&Path| files.iter().all(|file| file.real_path.starts_with(folder));
        let outside: Vec<_> = files.iter().filter(|file| !file.real_path.starts_with(&current_folder)).collect();
        let folder = match outside.first() {
            None => Some(&*current_folder),
            Some(first) if outside.iter().all(|file| file.path.is_absolute()) => first.real_path.ancestors().last(),
            Some(first) => repository::root_of(&first.real_path)
                .filter(holds_all)
                .or_else(|| current_folder.ancestors().find(holds_all)),
        };
        // On Windows no folder holds files that are on two drives.
        let folder = folder.filter(holds_all).ok_or_else(|| io::Error::other("one diff cannot span two drives"))?;
        Ok(PatchRoot { is_current_folder: folder == current_folder, folder: folder.into() })
    }

    /// The path of the file itself, and not of a link to it.
    pub fn path_of<'f>(&self, file: &'f File) -> &'f Path {
        file.real_path.strip_prefix(&self.folder).expect("the root holds every file")
    }

    /// Where to apply the diff, unless that is the current folder.
    pub fn elsewhere(&self) -> Option<&Path> {
        (!self.is_current_folder).then_some(&self.folder)
    }
}
