//! What can be wrong with a program.

use std::collections::{HashMap, HashSet};
use std::fmt;

use treeregex::{BuildError, CheckError, PassError};

/// What the passes find.
#[derive(Debug)]
pub enum Mistake {
    UnknownFunction(String),
    ArgumentCount { name: String, expected: usize, given: usize },
    DefinedTwice(String),
    StrayBreak,
    StrayReturn,
    NumberTooLarge,
}

impl Mistake {
    pub fn check_call(name: &str, given: usize, arities: &HashMap<String, usize>) -> Result<(), Mistake> {
        match arities.get(name) {
            None => Err(Mistake::UnknownFunction(name.into())),
            Some(&expected) if expected != given => Err(Mistake::ArgumentCount { name: name.into(), expected, given }),
            Some(_) => Ok(()),
        }
    }

    pub fn check_definition(name: &str, parameters: &[&str], defined: &mut HashSet<String>) -> Result<(), Mistake> {
        let mut seen = HashSet::new();
        let parameter = parameters.iter().copied().find(|&parameter| !seen.insert(parameter));
        let twice = if defined.insert(name.into()) { parameter } else { Some(name) };
        twice.map_or(Ok(()), |name| Err(Mistake::DefinedTwice(name.into())))
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Mistake::UnknownFunction(name) => write!(f, "there is no function `{name}`"),
            Mistake::ArgumentCount { name, expected, given } => {
                let plural = if *expected == 1 { "" } else { "s" };
                write!(f, "`{name}` takes {expected} argument{plural}, but is called with {given}")
            }
            Mistake::DefinedTwice(name) => write!(f, "`{name}` is defined twice"),
            Mistake::StrayBreak => f.write_str("`break` stands outside a loop"),
            Mistake::StrayReturn => f.write_str("`return` stands outside a function"),
            Mistake::NumberTooLarge => f.write_str("this number does not fit in 32 bits"),
        }
    }
}

/// Why a program does not compile. It displays as `line:column: cause`.
#[derive(Debug)]
pub enum Error {
    Syntax {
        line: usize,
        column: usize,
        expected: &'static str,
    },
    Pass(PassError<Mistake>),
    TooLarge(BuildError),
    /// The parser has a fault.
    NotSurface(CheckError),
}

impl From<PassError<Mistake>> for Error {
    fn from(error: PassError<Mistake>) -> Self {
        Error::Pass(error)
    }
}

impl From<CheckError> for Error {
    fn from(error: CheckError) -> Self {
        Error::NotSurface(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Syntax { line, column, expected } => write!(f, "{line}:{column}: syntax error: expected {expected}"),
            Error::Pass(error) => match error.place() {
                Some(place) => write!(f, "{place}: {}", error.kind()),
                None => error.fmt(f),
            },
            Error::TooLarge(error) => write!(f, "1:1: {error}"),
            Error::NotSurface(error) => error.fmt(f),
        }
    }
}
