//! One file, or standard input.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use treeregex::languages::Language;

use crate::error::Error;

/// What an input holds.
#[derive(Clone)]
pub enum Format {
    Trees,
    Source(Language),
}

impl Format {
    /// By the extension, if that says anything.
    pub fn of(path: &Path) -> Option<Format> {
        let is_trees =
            path.extension().is_some_and(|own| ["tree", "sexp"].iter().any(|known| own.eq_ignore_ascii_case(known)));
        if is_trees { Some(Format::Trees) } else { Language::from_path(path).map(Format::Source) }
    }

    /// For a file that the user named.
    pub fn of_named(path: &Path, language: Option<&Language>) -> Result<Format, Error> {
        match (Format::of(path), language) {
            (Some(Format::Trees), _) => Ok(Format::Trees),
            (_, Some(language)) => Ok(Format::Source(language.clone())),
            (format, None) => format.ok_or(Error::UnknownLanguage),
        }
    }

    pub fn language(&self) -> Option<&Language> {
        if let Format::Source(language) = self { Some(language) } else { None }
    }
}

pub struct Input {
    /// `None` for standard input.
    pub path: Option<PathBuf>,
    pub format: Format,
    pub is_link: bool,
}

impl Input {
    pub fn name(&self) -> String {
        self.path.as_ref().map_or("<stdin>".into(), |path| path.display().to_string())
    }

    pub fn read(&self) -> io::Result<Vec<u8>> {
        // In UTF-16 the largest tree takes twice its size.
        let limit = 2 * treeregex::MAX_SIZE as u64;
        let too_large = || io::Error::new(io::ErrorKind::FileTooLarge, format!("it has more than {limit} bytes"));
        let mut bytes = Vec::new();
        match self.path.as_ref().map(fs::File::open).transpose()? {
            Some(file) => {
                let size = Some(file.metadata()?.len()).filter(|&size| size <= limit).ok_or_else(too_large)?;
                bytes.reserve(size as usize + 1);
                file.take(limit + 1).read_to_end(&mut bytes)?
            }
            None => io::stdin().take(limit + 1).read_to_end(&mut bytes)?,
        };
        if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
    }
}
