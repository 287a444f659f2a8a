//! From the paths on the command line to the inputs, in order.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use ignore::overrides::OverrideBuilder;
use ignore::{WalkBuilder, WalkState};
use treeregex::languages::Language;

use crate::args::Files;
use crate::error::Error;
use crate::input::{Format, Input};

/// Which files of a folder are wanted, and how files are read.
#[derive(Clone, Copy)]
pub enum Wanted<'l> {
    Known,
    Source(&'l Language),
    Trees,
}

impl<'l> Wanted<'l> {
    pub fn of(language: Option<&'l Language>) -> Self {
        language.map_or(Wanted::Known, Wanted::Source)
    }

    fn named(self, path: &Path) -> Result<Format, Error> {
        match self {
            Wanted::Known => Format::of_named(path, None),
            Wanted::Source(language) => Format::of_named(path, Some(language)),
            Wanted::Trees => Ok(Format::Trees),
        }
    }

    /// `is_chosen` says that a glob asked for the file.
    fn found(self, path: &Path, is_chosen: bool) -> Option<Format> {
        let format = Format::of(path);
        match self {
            Wanted::Known => format,
            Wanted::Source(language) => {
                (language.is_for(path) || (is_chosen && format.is_none())).then(|| Format::Source(language.clone()))
            }
            Wanted::Trees => format.filter(|format| format.language().is_none()),
        }
    }
}

/// The inputs, sorted by path and each once, and the paths that give none.
pub struct Inputs {
    pub list: Vec<Input>,
    pub errors: Vec<Error>,
}

pub fn jobs(files: &Files) -> usize {
    files.jobs.or(std::thread::available_parallelism().ok()).map_or(1, |jobs| jobs.get().min(256))
}

pub fn inputs(files: &Files, wanted: Wanted<'_>) -> Result<Inputs, Error> {
    let default = [PathBuf::from(if input_is_piped() { "-" } else { "." })];
    let paths = if files.paths.is_empty() { &default } else { &files.paths[..] };
    let mut inputs = Inputs { list: Vec::new(), errors: Vec::new() };
    for path in paths {
        if path == Path::new("-") {
            inputs.list.push(Input {
                path: None,
                format: wanted.named(Path::new("-")).unwrap_or(Format::Trees),
                is_link: false,
            });
        } else if path.is_dir() {
            walk(path, files, wanted, &mut inputs)?;
        } else {
            match path.metadata().map_err(Error::from).and_then(|_| wanted.named(path)) {
                Ok(format) => inputs.list.push(Input { path: Some(path.clone()), format, is_link: path.is_symlink() }),
                Err(error) => inputs.errors.push(error.in_input(&path.display().to_string())),
            }
        }
    }
    // Of the names for one file, the first that is no link is kept.
    inputs.list.sort_by_cached_key(|input| (input.is_link, input.path.clone().map(PathBuf::into_os_string)));
    let (mut seen, mut folders) = (HashSet::new(), HashMap::new());
    inputs
        .list
        .retain(|input| seen.insert(input.path.as_ref().map(|path| real_path(path, input.is_link, &mut folders))));
    inputs.list.sort_by_cached_key(|input| input.path.clone().map(PathBuf::into_os_string));
    inputs.errors.sort_by_cached_key(Error::to_string);
    Ok(inputs)
}

/// `folders` remembers the real paths of folders, which spares most files a look-up.
fn real_path(path: &Path, is_link: bool, folders: &mut HashMap<PathBuf, PathBuf>) -> PathBuf {
    let real = |path: &Path| Path::new(".").join(path).canonicalize().unwrap_or(path.into());
    match path.parent().zip(path.file_name()).filter(|_| !is_link) {
        Some((folder, name)) => folders.entry(folder.into()).or_insert_with(|| real(folder)).join(name),
        None => real(path),
    }
}

fn walk(root: &Path, files: &Files, wanted: Wanted<'_>, inputs: &mut Inputs) -> Result<(), Error> {
    let mut globs = OverrideBuilder::new(".");
    for glob in &files.globs {
        globs.add(glob)?;
    }
    let (globs, (sender, receiver)) = (globs.build()?, mpsc::channel());
    let mut walker = WalkBuilder::new(root);
    walker.hidden(false).require_git(false).threads(jobs(files));
    walker.filter_entry(|entry| !(entry.file_name().as_encoded_bytes().starts_with(b".") && entry.path().is_dir()));
    walker.build_parallel().run(|| {
        Box::new(|entry| {
            let found = entry.map(|entry| {
                let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
                let is_folder = entry.file_type().is_some_and(|own| own.is_dir());
                // A glob may be written from the current folder or from the one that is walked.
                let verdicts =
                    [path, entry.path().strip_prefix(root).unwrap_or(path)].map(|path| globs.matched(path, is_folder));
                let is_chosen = verdicts.iter().any(|verdict| verdict.is_whitelist());
                let is_excluded = entry.depth() > 0 && !is_chosen && verdicts.iter().any(|verdict| verdict.is_ignore());
                // A link that leads nowhere is kept, so that it is reported.
                let is_file = entry.file_type().is_some_and(|own| own.is_file())
                    || (entry.path_is_symlink() && (path.is_file() || !path.exists()));
                let format = wanted.found(path, is_chosen).filter(|_| is_file && !is_excluded);
                (
                    format.map(|format| Input { path: Some(path.into()), format, is_link: entry.path_is_symlink() }),
                    is_excluded,
                )
            });
            let state = if matches!(found, Ok((_, true))) { WalkState::Skip } else { WalkState::Continue };
            sender.send(found).map_or(WalkState::Quit, |()| state)
        })
    });
    for found in receiver.try_iter() {
        match found {
            Ok((input, _)) => inputs.list.extend(input),
            Err(error) => inputs.errors.push(error.into()),
        }
    }
    Ok(())
}

/// False for a terminal, and for the null device that a program in the background gets.
fn input_is_piped() -> bool {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;
        use std::os::unix::fs::FileTypeExt;
        let metadata =
            std::io::stdin().as_fd().try_clone_to_owned().and_then(|own| std::fs::File::from(own).metadata());
        metadata.is_ok_and(|metadata| !metadata.file_type().is_char_device())
    }
    #[cfg(not(unix))]
    !std::io::IsTerminal::is_terminal(&std::io::stdin())
}
