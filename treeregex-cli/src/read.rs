//! From an input to its bytes, text and language, within the limits.

use std::fs;
use std::io::{self, Read};

use treeregex::languages::Decoded;

use crate::args::ReadOptions;
use crate::error::CommandError;
use crate::input::{Format, InputFile};
use crate::limits::{ByteSemaphore, DEFAULT_SOURCE_SIZE, MAX_FILE_SIZE, Permit, SHARED_SIZE};
use crate::syntax::Syntax;

pub struct InputLoader<'a> {
    options: &'a ReadOptions,
    budget: ByteSemaphore,
}

/// An input that has been read. Other threads may be waiting for it to be dropped.
pub struct LoadedInput<'a> {
    pub input: &'a InputFile,
    pub bytes: Vec<u8>,
    options: &'a ReadOptions,
    _permit: Permit<'a>,
}

impl<'a> InputLoader<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        let shared_size = options.max_filesize.map_or(SHARED_SIZE, |limit| limit.min(SHARED_SIZE));
        InputLoader { options, budget: ByteSemaphore::new(shared_size) }
    }

    pub fn load(&'a self, input: &'a InputFile) -> Result<LoadedInput<'a>, CommandError> {
        let limit = self.options.max_filesize.map_or(MAX_FILE_SIZE, |limit| limit.min(MAX_FILE_SIZE));
        let too_large = CommandError::TooLarge { limit };
        let file = input.path().map(fs::File::open).transpose()?;
        // A pipe does not tell its size.
        let metadata = file.as_ref().map(fs::File::metadata).transpose()?;
        let size = metadata.filter(fs::Metadata::is_file).map(|metadata| metadata.len());
        if size.is_some_and(|size| size > limit) {
            return Err(too_large);
        }
        let permit = size.map(|size| self.budget.acquire(size));
        let mut bytes = Vec::new();
        bytes.try_reserve(size.unwrap_or(0) as usize + 1).map_err(io::Error::from)?;
        match file {
            Some(file) => file.take(limit + 1).read_to_end(&mut bytes)?,
            None => io::stdin().take(limit + 1).read_to_end(&mut bytes)?,
        };
        if bytes.len() as u64 > limit {
            return Err(too_large);
        }
        let permit = permit.unwrap_or_else(|| self.budget.acquire(bytes.len() as u64));
        Ok(LoadedInput { input, bytes, options: self.options, _permit: permit })
    }
}

impl LoadedInput<'_> {
    pub fn decode(&self) -> Result<Decoded<'_>, CommandError> {
        Ok(Decoded::new(&self.bytes, self.input.format.syntax().language(), self.options.encoding)?)
    }

    /// The syntax in which to read the input's `text`.
    pub fn syntax(&self, text: &str) -> Result<Syntax, CommandError> {
        let syntax = self.input.format.syntax();
        let limit = self.options.max_filesize.unwrap_or(DEFAULT_SOURCE_SIZE);
        if !matches!(syntax, Syntax::Trees) && self.bytes.len() as u64 > limit {
            return Err(CommandError::TooLarge { limit });
        }
        let Syntax::Source(language) = syntax else { return Ok(syntax) };
        let language = language.time_limit(self.options.max_parse_time);
        Ok(Syntax::Source(match (&self.input.format, self.input.path()) {
            (Format::Ambiguous { .. }, Some(path)) => language.by_content(path, text),
            _ => language,
        }))
    }
}
