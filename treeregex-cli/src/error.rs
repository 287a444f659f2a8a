//! What can go wrong, in the whole run or in one file.

use std::path::PathBuf;
use std::{fmt, io};

use treeregex::languages::{EncodingError, ParseError, RewriteError, RewriteErrorKind};
use treeregex::{InferError, MatchError, PassError, PatternError, ReadError};

use crate::limits::MAX_FILE_SIZE;

macro_rules! errors {
    ($($variant:ident($type:ty)),*; $($(#[$doc:meta])* $plain:ident => $message:literal),* $(,)?) => {
        pub enum CommandError {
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
            In { name: String, cause: Box<CommandError> },
        }

        $(impl From<$type> for CommandError {
            fn from(error: $type) -> Self {
                CommandError::$variant(error)
            }
        })*

        impl fmt::Display for CommandError {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(CommandError::$variant(error) => error.fmt(f),)*
                    $(CommandError::$plain => f.write_str($message),)*
                    CommandError::Output(error) => write!(f, "cannot write the output: {error}"),
                    CommandError::TooLarge { limit } => write!(f, "it has more than {limit} bytes"),
                    #[cfg(unix)]
                    CommandError::Attribute { name, cause } => {
                        let name = name.display();
                        write!(f, "it was left as it is, because its attribute {name} cannot be kept: {cause}")
                    }
                    CommandError::Shifted { flag, path } => write!(
                        f,
                        "{}: no such file; `{flag}` is not a flag, so it was read as a pattern or template",
                        path.display()
                    ),
                    CommandError::In { name, cause } if cause.starts_with_place() => write!(f, "{name}:{cause}"),
                    CommandError::In { name, cause } => write!(f, "{name}: {cause}"),
                }?;
                self.advice().map_or(Ok(()), |advice| write!(f, "; {advice}"))
            }
        }
    };
}

errors! {
    Io(io::Error), Walk(ignore::Error), Pattern(PatternError), Encoding(EncodingError), Parse(ParseError),
    Read(ReadError), Match(MatchError), Pass(PassError), Rewrite(RewriteError), Infer(InferError),
    Sexp(treeregex::sexp::ReadError), Filling(PassError<MatchError>);
    UnknownLanguage => "its extension is not one of a known language; name the language with -l",
    ChangedMeanwhile => "it changed while it was being rewritten, so it was left as it is now",
    ReadOnly => "it is read-only; --force changes it all the same",
    WriteToInput => "--write needs a path, and cannot change standard input",
    ReadsOtherwise => "it was left as it is, because the new text would not read as the forms that the template gives",
    NotOneInput => "debug takes one file, or standard input",
    UnevenResults => "give --to once for each example",
    ExampleHasErrors => "this example has a syntax error",
}

impl CommandError {
    pub fn in_input(self, name: &str) -> CommandError {
        match self {
            CommandError::Pattern(_) => self,
            _ => CommandError::In { name: name.into(), cause: Box::new(self) },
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
            CommandError::TooLarge { limit } if *limit < MAX_FILE_SIZE => Some("--max-filesize sets another limit"),
            CommandError::Parse(ParseError::TimedOut(_)) => Some(MORE_TIME),
            CommandError::Encoding(error) => for_encoding(error),
            CommandError::Rewrite(error) => match error.kind() {
                RewriteErrorKind::TimedOut(_) => Some(MORE_TIME),
                RewriteErrorKind::Encoding(error) => for_encoding(error),
                _ => None,
            },
            _ => None,
        }
    }

    fn starts_with_place(&self) -> bool {
        let is_placed = |error: &ReadError| error.kind() != treeregex::ReadErrorKind::TooLarge;
        matches!(self, CommandError::Match(_) | CommandError::Pass(_) | CommandError::Rewrite(_))
            || matches!(self, CommandError::Sexp(_) | CommandError::Filling(_))
            || matches!(self, CommandError::Read(error) if is_placed(error))
    }
}
