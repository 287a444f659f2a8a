//! From the paths on the command line to the inputs, in order.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use treeregex::languages::Language;

use crate::args::Files;
use crate::error::Error;
use crate::globs::Globs;
use crate::input::{File, Format, Input};
use crate::walk::{Found, Walk};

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

    /// The input for a file that the user named, or for `-`.
    pub fn named(self, path: &Path) -> Result<Input, Error> {
        let format = match self {
            Wanted::Known => Format::of_named(path, None),
            Wanted::Source(language) => Format::of_named(path, Some(language)),
            Wanted::Trees => Ok(Format::Trees),
        };
        if path == Path::new("-") {
            return Ok(Input { file: None, format: format.unwrap_or(Format::Trees) });
        }
        let input =
            File::named(path).map_err(Error::from).and_then(|file| Ok(Input { file: Some(file), format: format? }));
        input.map_err(|error| error.in_input(&path.display().to_string()))
    }

    /// `is_chosen` says that a glob asked for the file.
    fn found(self, path: &Path, is_chosen: bool) -> Option<Format> {
        let format = Format::of(path);
        match self {
            Wanted::Known => format,
            // `-l c` selects headers, but does not make C of those that are C++.
            Wanted::Source(language) if language.name() == Some("c") && matches!(format, Some(Format::Header)) => {
                format
            }
            Wanted::Source(language) => {
                (language.is_for(path) || (is_chosen && format.is_none())).then(|| Format::Source(language.clone()))
            }
            Wanted::Trees => format.filter(|format| matches!(format, Format::Trees)),
        }
    }
}

/// The inputs, sorted by path and each once, and the paths that give none.
pub struct Inputs {
    pub list: Vec<Input>,
    pub errors: Vec<Error>,
}

impl Inputs {
    pub fn find(files: &Files, wanted: Wanted<'_>) -> Result<Self, Error> {
        let default = [PathBuf::from(if input_is_piped() { "-" } else { "." })];
        let paths = if files.paths.is_empty() { &default } else { &files.paths[..] };
        let globs = Globs::new(&files.globs)?;
        let mut inputs = Inputs { list: Vec::new(), errors: Vec::new() };
        for path in paths {
            if path == Path::new("-") || !path.is_dir() {
                inputs.add(wanted.named(path));
                continue;
            }
            match Walk::new(path, files, &globs) {
                Ok(walk) => walk.run().into_iter().for_each(|found| inputs.add_found(found, wanted)),
                Err(error) => inputs.errors.push(Error::from(error).in_input(&path.display().to_string())),
            }
        }
        inputs.sort_and_deduplicate();
        Ok(inputs)
    }

    fn add(&mut self, input: Result<Input, Error>) {
        match input {
            Ok(input) => self.list.push(input),
            Err(error) => self.errors.push(error),
        }
    }

    fn add_found(&mut self, found: Result<Found, ignore::Error>, wanted: Wanted<'_>) {
        match found {
            Ok(Found { file, is_chosen }) => {
                let format = wanted.found(&file.path, is_chosen);
                self.list.extend(format.map(|format| Input { file: Some(file), format }));
            }
            Err(error) => self.errors.push(error.into()),
        }
    }

    fn sort_and_deduplicate(&mut self) {
        let path = |input: &Input| input.path().map(|path| path.as_os_str().to_owned());
        self.list.sort_by_cached_key(|input| (input.file.as_ref().map(|file| file.route), path(input)));
        let mut seen = HashSet::new();
        self.list.retain(|input| seen.insert(input.file.as_ref().map(|file| file.real_path.clone())));
        self.list.sort_by_cached_key(path);
        self.errors.sort_by_cached_key(Error::to_string);
    }
}

/// False for a terminal, and for the null device that a program in the background gets.
fn input_is_piped() -> bool {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;
        use std::os::unix::fs::FileTypeExt;
        let metadata =
            std::io::stdin().as_fd().try_clone_to_owned().and_then(|stdin| std::fs::File::from(stdin).metadata());
        metadata.is_ok_and(|metadata| !metadata.file_type().is_char_device())
    }
    #[cfg(not(unix))]
    !std::io::IsTerminal::is_terminal(&std::io::stdin())
}
