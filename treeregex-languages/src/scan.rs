//! Regular expressions for a look at a file before it is parsed.

use regex::bytes::{Regex, RegexBuilder};

/// One that matches bytes, whatever their encoding.
pub(crate) fn try_regex(pattern: &str) -> Result<Regex, regex::Error> {
    RegexBuilder::new(pattern).unicode(false).build()
}

/// The same, for a pattern that is known to be valid.
pub(crate) fn regex(pattern: &str) -> Regex {
    try_regex(pattern).expect("tests check the built-in regexes, and `Description::language` those of users")
}
