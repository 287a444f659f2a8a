//! The reasons why a file's matches may be missed or left, each in one line.

use treeregex::languages::{Decoded, Source};

use crate::input::{File, InputFile};

/// The first syntax error, and how many more there are.
pub fn syntax_errors(input: &InputFile, decoded: &Decoded<'_>, source: &Source) -> Option<String> {
    let mut errors = source.syntax_errors();
    let first = errors.next()?;
    let others = match errors.count() {
        0 => String::new(),
        count => format!(" (and {count} more)"),
    };
    let advice = if decoded.is_guess() { "; the encoding is a guess, so try --encoding" } else { "" };
    Some(format!("{}:{first}{others}, so matches may be missed{advice}", input.name()))
}

/// Only a pattern with other characters than ASCII depends on the guess.
pub fn guessed_encoding(input: &InputFile, decoded: &Decoded<'_>, pattern: &str) -> Option<String> {
    (decoded.is_guess() && !pattern.is_ascii()).then(|| {
        format!("{}: the encoding is a guess, so matches may be missed; name it with --encoding", input.name())
    })
}

pub fn escaping_link(file: &File) -> String {
    format!(
        "{}: not changed, because a link leads out of the walk, to {}; name the file to change it",
        file.path.display(),
        file.real_path.display()
    )
}
