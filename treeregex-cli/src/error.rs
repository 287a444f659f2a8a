//! What can go wrong, in the whole run or in one file.

use std::{fmt, io};

use treeregex::languages::{EncodingError, ParseError, RewriteError};
use treeregex::{InferError, MatchError, PassError, PatternError, ReadError};

macro_rules! errors {
    ($($variant:ident($type:ty)),*; $($(#[$doc:meta])* $plain:ident => $message:literal),* $(,)?) => {
        pub enum Error {
            $($variant($type),)*
            $($(#[$doc])* $plain,)*
            Output(io::Error),
            /// In the input with this name.
            In(String, Box<Error>),
        }

        $(impl From<$type> for Error {
            fn from(error: $type) -> Self {
                Error::$variant(error)
            }
        })*

        impl fmt::Display for Error {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Error::$variant(error) => error.fmt(f),)*
                    $(Error::$plain => f.write_str($message),)*
                    Error::Output(error) => write!(f, "cannot write the output: {error}"),
                    Error::In(name, error) if error.starts_with_place() => write!(f, "{name}:{error}"),
                    Error::In(name, error) => write!(f, "{name}: {error}"),
                }
            }
        }
    };
}

errors! {
    Io(io::Error), Walk(ignore::Error), Pattern(PatternError), Encoding(EncodingError), Parse(ParseError), Read(ReadError),
    Match(MatchError), Pass(PassError), Rewrite(RewriteError), Infer(InferError);
    UnknownLanguage => "its extension is not one of a known language; name the language with -l",
    ChangedMeanwhile => "it changed while it was being rewritten, so it was left as it is now",
    WriteToInput => "--write needs a path, and cannot change standard input",
    NotOneInput => "debug takes one file, or standard input",
    UnevenResults => "give --to once for each example",
    ExampleHasErrors => "this example has a syntax error",
}

impl Error {
    pub fn in_input(self, name: &str) -> Error {
        match self {
            Error::Pattern(_) => self,
            _ => Error::In(name.into(), Box::new(self)),
        }
    }

    fn starts_with_place(&self) -> bool {
        let is_placed = |error: &ReadError| error.kind() != treeregex::ReadErrorKind::TooLarge;
        matches!(self, Error::Match(_) | Error::Pass(_) | Error::Rewrite(_))
            || matches!(self, Error::Read(error) if is_placed(error))
    }
}
