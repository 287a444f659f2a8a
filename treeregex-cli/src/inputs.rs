//! From the paths on the command line to the inputs, in order.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use treeregex::languages::Language;

use crate::args::Files;
use crate::error::CommandError;
use crate::globs::Globs;
use crate::input::{File, Format, InputFile};
use crate::syntax::Syntax;
use crate::walk::{FolderWalk, WalkedFile};

/// Which files of a folder are wanted, and how files are read.
#[derive(Clone, Copy)]
pub enum Selection<'l> {
    Known,
    Source(&'l Language),
    Sexp,
    Trees,
}

impl<'l> Selection<'l> {
    pub fn of(syntax: Option<&'l Syntax>) -> Self {
        match syntax {
            None => Selection::Known,
            Some(Syntax::Source(language)) => Selection::Source(language),
            Some(Syntax::Sexp) => Selection::Sexp,
            Some(Syntax::Trees) => Selection::Trees,
        }
    }

    /// The input for a file that the user named, or for `-`.
    pub fn named(self, path: &Path) -> Result<InputFile, CommandError> {
        let format = match self {
            Selection::Known => Format::of_named(path, None),
            Selection::Source(language) => Format::of_named(path, Some(&Syntax::Source(language.clone()))),
            Selection::Sexp => Format::of_named(path, Some(&Syntax::Sexp)),
            Selection::Trees => Ok(Format::Trees),
        };
        if path == Path::new("-") {
            return Ok(InputFile { file: None, format: format.unwrap_or(Format::Trees) });
        }
        let input = File::named(path)
            .map_err(CommandError::from)
            .and_then(|file| Ok(InputFile { file: Some(file), format: format? }));
        input.map_err(|error| error.in_input(&path.display().to_string()))
    }

    /// `is_chosen` says that a glob asked for the file.
    fn found(self, path: &Path, is_chosen: bool) -> Option<Format> {
        let format = Format::of(path);
        match self {
            Selection::Known => format,
            // `-l c` selects headers, but does not make C of those that are C++.
            Selection::Source(language) if format.as_ref().is_some_and(|format| format.presumes(language)) => format,
            Selection::Source(language) => {
                (language.is_for(path) || (is_chosen && format.is_none())).then(|| Format::Source(language.clone()))
            }
            Selection::Sexp => {
                format.map_or(is_chosen, |format| matches!(format, Format::Sexp)).then_some(Format::Sexp)
            }
            Selection::Trees => format.filter(|format| matches!(format, Format::Trees)),
        }
    }
}

/// The inputs, sorted by path and each once, and the paths that give none.
pub struct InputFiles {
    pub list: Vec<InputFile>,
    pub errors: Vec<CommandError>,
}

impl InputFiles {
    pub fn find(files: &Files, selection: Selection<'_>) -> Result<Self, CommandError> {
        let default = [PathBuf::from(if input_is_piped() { "-" } else { "." })];
        let paths = if files.paths.is_empty() { &default } else { &files.paths[..] };
        let globs = Globs::new(&files.globs)?;
        let mut inputs = InputFiles { list: Vec::new(), errors: Vec::new() };
        for path in paths {
            if path == Path::new("-") || !path.is_dir() {
                inputs.add(selection.named(path));
                continue;
            }
            match FolderWalk::new(path, files, &globs) {
                Ok(walk) => walk.run().into_iter().for_each(|found| inputs.add_found(found, selection)),
                Err(error) => inputs.errors.push(CommandError::from(error).in_input(&path.display().to_string())),
            }
        }
        inputs.sort_and_deduplicate();
        Ok(inputs)
    }

    fn add(&mut self, input: Result<InputFile, CommandError>) {
        match input {
            Ok(input) => self.list.push(input),
            Err(error) => self.errors.push(error),
        }
    }

    fn add_found(&mut self, found: Result<WalkedFile, ignore::Error>, selection: Selection<'_>) {
        match found {
            Ok(WalkedFile { file, is_chosen }) => {
                if let Some(format) = selection.found(&file.path, is_chosen) {
                    self.list.push(InputFile { file: Some(file), format });
                }
            }
            Err(error) => self.errors.push(error.into()),
        }
    }

    fn sort_and_deduplicate(&mut self) {
        let path = |input: &InputFile| input.path().map(|path| path.as_os_str().to_owned());
        self.list.sort_by_cached_key(|input| (input.file.as_ref().map(|file| file.route), path(input)));
        let mut seen = HashSet::new();
        self.list.retain(|input| seen.insert(input.file.as_ref().map(|file| file.real_path.clone())));
        self.list.sort_by_cached_key(path);
        self.errors.sort_by_cached_key(CommandError::to_string);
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
