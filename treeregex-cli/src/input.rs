//! One file, or standard input.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use treeregex::languages::Language;

use crate::error::CommandError;
use crate::syntax::{Syntax, has_sexp_extension};

const TREE_EXTENSIONS: [&str; 2] = ["tree", "sexp"];

/// What an input holds.
#[derive(Clone)]
pub enum Format {
    Trees,
    Sexp,
    Source(Language),
    /// One of two languages, as a `.h` file is C or C++. The content decides.
    Ambiguous {
        by_path: Language,
        rival: Language,
    },
}

impl Format {
    /// By the extension, if that says anything.
    pub fn of(path: &Path) -> Option<Format> {
        let extension = path.extension()?;
        if TREE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
            return Some(Format::Trees);
        }
        if has_sexp_extension(path) {
            return Some(Format::Sexp);
        }
        let language = Language::from_path(path)?;
        Some(match language.__rival(path) {
            Some(rival) => Format::Ambiguous { by_path: language, rival },
            None => Format::Source(language),
        })
    }

    /// For a file that the user named.
    pub fn of_named(path: &Path, syntax: Option<&Syntax>) -> Result<Format, CommandError> {
        match (Format::of(path), syntax) {
            (Some(Format::Trees), _) => Ok(Format::Trees),
            (_, Some(syntax)) => Ok(syntax.clone().into()),
            (format, None) => format.ok_or(CommandError::UnknownLanguage),
        }
    }

    /// Whether the content decides, and `language` is what the path gives.
    pub fn presumes(&self, language: &Language) -> bool {
        matches!(self, Format::Ambiguous { by_path, .. } if by_path.name() == language.name())
    }

    /// The syntax, before the content is known.
    pub fn syntax(&self) -> Syntax {
        match self {
            Format::Trees => Syntax::Trees,
            Format::Sexp => Syntax::Sexp,
            Format::Source(language) | Format::Ambiguous { by_path: language, .. } => Syntax::Source(language.clone()),
        }
    }

    /// Each syntax that the input may turn out to have.
    pub fn candidates(&self) -> impl Iterator<Item = Syntax> {
        let rival = if let Format::Ambiguous { rival, .. } = self { Some(rival.clone()) } else { None };
        [self.syntax()].into_iter().chain(rival.map(Syntax::Source))
    }
}

impl From<Syntax> for Format {
    fn from(syntax: Syntax) -> Self {
        match syntax {
            Syntax::Trees => Format::Trees,
            Syntax::Sexp => Format::Sexp,
            Syntax::Source(language) => Format::Source(language),
        }
    }
}

/// How a path leads to its file. Of several paths to one file, the least is used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Route {
    Direct,
    /// Through a symbolic link that the user named, or that stays in the walk.
    Link,
    /// Through a link that a walk found, to a file that is outside its folder or that a glob leaves out.
    Escape,
}

pub struct File {
    /// As it is printed.
    pub path: PathBuf,
    /// Absolute, and without links.
    pub real_path: PathBuf,
    pub route: Route,
}

impl File {
    pub fn named(path: &Path) -> io::Result<Self> {
        fs::metadata(path)?;
        let real_path = resolve(path)?;
        Ok(File { path: path.into(), real_path, route: if path.is_symlink() { Route::Link } else { Route::Direct } })
    }
}

/// The real path of what the user named. A pipe such as /dev/fd/63 has none,
/// and a folder above the current one may be closed: then it is only made absolute.
pub fn resolve(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|_| std::path::absolute(path))
}

pub struct InputFile {
    /// `None` for standard input.
    pub file: Option<File>,
    pub format: Format,
}

impl InputFile {
    pub fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|file| &*file.path)
    }

    pub fn name(&self) -> String {
        self.path().map_or("<stdin>".into(), |path| path.display().to_string())
    }
}
