//! Tells a short flag with its value attached from a pattern that starts with `-`.
//!
//! A pattern or template may start with `-`, so `clap` would take `-j1` for one.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::error::CommandError;
use crate::input::Format;
use crate::syntax::Syntax;

/// Characters of patterns and templates that a glob hardly ever has.
const CODE_CHARACTERS: [char; 5] = ['%', '$', '@', '(', ' '];
/// Parts of globs that an expression hardly ever has.
const GLOB_PARTS: [&str; 5] = ["*.", "**", "*/", "/*", ".{"];

/// `arguments`, with `-j1` as `-j` and `1` wherever it could be taken for a pattern or template.
pub fn detach_values(command: &clap::Command, arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments = arguments.into_iter();
    let mut detached = Vec::from_iter(arguments.next());
    let subcommand = arguments.find_map(|argument| {
        let subcommand = command.find_subcommand(&argument);
        detached.push(argument);
        subcommand
    });
    let mut subcommand = subcommand.filter(|found| found.get_positionals().any(clap::Arg::is_allow_hyphen_values_set));
    for argument in arguments {
        subcommand = subcommand.filter(|_| argument != "--");
        match subcommand.zip(argument.to_str()).and_then(|(subcommand, text)| split(subcommand, text)) {
            Some(parts) => detached.extend(parts.map(OsString::from)),
            None => detached.push(argument),
        }
    }
    detached
}

/// The flag and its value, if `argument` starts with a short flag and the rest is a value for that.
fn split<'a>(subcommand: &clap::Command, argument: &'a str) -> Option<[&'a str; 2]> {
    let short = argument.strip_prefix('-')?.chars().next()?;
    let flag = subcommand.get_arguments().find(|flag| flag.get_short() == Some(short))?;
    let (name, rest) = argument.split_at('-'.len_utf8() + short.len_utf8());
    if let Some(value) = rest.strip_prefix('=') {
        return (!value.contains(CODE_CHARACTERS)).then_some([name, value]);
    }
    let fits = match flag.get_long()? {
        "jobs" => rest.parse::<usize>().is_ok(),
        "lang" => Syntax::named(rest).is_some(),
        "glob" => is_glob(rest),
        _ => false,
    };
    fits.then_some([name, rest])
}

/// Any text is a valid glob, but `-gain` and `-g(%x)` are more likely to be code.
fn is_glob(text: &str) -> bool {
    let has_glob_shape = text.starts_with('!')
        || text.ends_with(['*', '/'])
        || GLOB_PARTS.iter().any(|part| text.contains(part))
        || Format::of(Path::new(text)).is_some();
    has_glob_shape && !text.contains(CODE_CHARACTERS)
}

/// A mistyped flag is taken for the pattern or template, which shifts the real one to the `paths`.
/// Then no file may be changed.
pub fn check_not_shifted(texts: &[&str], paths: &[PathBuf]) -> Result<(), CommandError> {
    let flag = texts.iter().find(|text| resembles_flag(text));
    let missing = paths.first().filter(|path| *path != Path::new("-") && !path.exists());
    flag.zip(missing)
        .map_or(Ok(()), |(flag, path)| Err(CommandError::Shifted { flag: flag.to_string(), path: path.clone() }))
}

fn resembles_flag(text: &str) -> bool {
    let name = text.trim_start_matches('-');
    name != text && name.starts_with(|c: char| c.is_ascii_alphabetic()) && !name.contains(CODE_CHARACTERS)
}
