//! What can go wrong, in the whole run or in one file.

use std::path::PathBuf;
use std::{fmt, io};

use treeregex::languages::{EncodingError, ParseError, RewriteError, RewriteErrorKind};
use treeregex::{InferError, MatchError, PassError, PatternError, ReadError};

use crate::limits::MAX_FILE_SIZE;

macro_rules! errors {
    ($($variant:ident($type:ty)),*; $($(#[$doc:meta])* $plain:ident => $message:literal),* $(,)?) => {
        pub enum Error {
            $($variant($type),)*
            $($(#[$doc])* $plain,)*
            Output(io::Error),
            /// The input has more bytes than this.
            TooLarge { limit: u64 },
            /// This extended attribute cannot be made the same on the new file.
            #[cfg(unix)]
            Attribute { name: std::ffi::OsString, cause: io::Error },
            /// What looks like a flag was read as the pattern or template, and then there is no such path.
            Shifted { flag: String, path: PathBuf },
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
                    Error::TooLarge { limit } => write!(f, "it has more than {limit} bytes"),
                    #[cfg(unix)]
                    Error::Attribute { name, cause } => {
                        write!(f, "it was left as it is, because its attribute {} cannot be kept: {cause}", name.display())
                    }
                    Error::Shifted { flag, path } => write!(
                        f,
                        "{}: no such file; `{flag}` is not a flag, so it was read as a pattern or template",
                        path.display()
                    ),
                    Error::In(name, error) if error.starts_with_place() => write!(f, "{name}:{error}"),
                    Error::In(name, error) => write!(f, "{name}: {error}"),
                }?;
                self.advice().map_or(Ok(()), |advice| write!(f, "; {advice}"))
            }
        }
    };
}

errors! {
    Io(io::Error), Walk(ignore::Error), Pattern(PatternError), Encoding(EncodingError), Parse(ParseError), Read(ReadError),
    Match(MatchError), Pass(PassError), Rewrite(RewriteError), Infer(InferError);
    UnknownLanguage => "its extension is not one of a known language; name the language with -l",
    ChangedMeanwhile => "it changed while it was being rewritten, so it was left as it is now",
    ReadOnly => "it is read-only; --force changes it all the same",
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

    /// The flag that helps.
    fn advice(&self) -> Option<&'static str> {
        const MORE_TIME: &str = "--max-parse-time sets another";
        let for_encoding = |error: &EncodingError| match error {
            EncodingError::Guessed(_) => Some("name the encoding with --encoding"),
            EncodingError::NotLatin1(_) => Some("if it is in another, name that with --encoding"),
            EncodingError::Redeclared => Some("with --encoding the declaration is not checked"),
            _ => None,
        };
        match self {
            Error::TooLarge { limit } if *limit < MAX_FILE_SIZE => Some("--max-filesize sets another limit"),
            Error::Parse(ParseError::TimedOut(_)) => Some(MORE_TIME),
            Error::Encoding(error) => for_encoding(error),
            Error::Rewrite(error) => match error.kind() {
                RewriteErrorKind::TimedOut(_) => Some(MORE_TIME),
                RewriteErrorKind::Encoding(error) => for_encoding(error),
                _ => None,
            },
            _ => None,
        }
    }

    fn starts_with_place(&self) -> bool {
        let is_placed = |error: &ReadError| error.kind() != treeregex::ReadErrorKind::TooLarge;
        matches!(self, Error::Match(_) | Error::Pass(_) | Error::Rewrite(_))
            || matches!(self, Error::Read(error) if is_placed(error))
    }
}
