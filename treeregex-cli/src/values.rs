//! Reads the values of flags.

use std::time::Duration;
use std::{error, fmt};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use treeregex::languages::Encoding;

use crate::syntax::Syntax;

#[derive(Debug)]
pub enum InvalidValue {
    Encoding,
    Size,
    Seconds,
}

impl fmt::Display for InvalidValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            InvalidValue::Encoding => "expected an encoding such as utf-8, utf-16le, latin1, windows-1252 or shift_jis",
            InvalidValue::Size => "expected a number of bytes, such as 4096, 500K, 200M or 1G",
            InvalidValue::Seconds => "expected a number of seconds above 0, such as 300 or 0.5",
        })
    }
}

impl error::Error for InvalidValue {}

pub fn encoding(label: &str) -> Result<Encoding, InvalidValue> {
    Encoding::for_label(label).ok_or(InvalidValue::Encoding)
}

/// As in ripgrep, `K`, `M` and `G` are powers of 1024.
pub fn size(text: &str) -> Result<u64, InvalidValue> {
    parse_size::Config::new().with_binary().parse_size(text).map_err(|_| InvalidValue::Size)
}

pub fn seconds(text: &str) -> Result<Duration, InvalidValue> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or(InvalidValue::Seconds)
}

/// Offers the names in help and completions, and takes their short forms too.
#[derive(Clone)]
pub struct LanguageParser;

impl TypedValueParser for LanguageParser {
    type Value = Syntax;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<Syntax, clap::Error> {
        value.to_str().and_then(Syntax::named).ok_or_else(|| {
            let refusal = PossibleValuesParser::new(Syntax::names()).parse_ref(command, arg, value).err();
            refusal.unwrap_or_else(|| clap::Error::new(clap::error::ErrorKind::InvalidValue))
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = clap::builder::PossibleValue> + '_>> {
        Some(Box::new(Syntax::names().map(Into::into)))
    }
}
