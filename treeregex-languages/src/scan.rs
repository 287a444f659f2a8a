//! Regular expressions for a look at a file before it is parsed.

use regex::bytes::{Regex, RegexBuilder};

/// One that matches bytes, whatever their encoding.
pub(crate) fn regex(pattern: &str) -> Regex {
    RegexBuilder::new(pattern).unicode(false).build().expect("the patterns of this crate are valid")
}
