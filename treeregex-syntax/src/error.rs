//! Why a pattern or template was refused.

use std::ops::Range;
use std::{error, fmt};

use unicode_width::UnicodeWidthStr;

/// Bytes of a pattern or template.
pub type Span = Range<usize>;

/// Why a pattern or template was refused.
///
/// It displays as a message, the text with a caret under the fault, and a hint.
///
/// ```
/// use treeregex::{Pattern, PatternErrorKind};
///
/// let source = "(%[a-z%)";
/// let error = Pattern::new(source).unwrap_err();
/// assert_eq!(error.kind(), PatternErrorKind::Unclosed);
/// assert_eq!(&source[error.span()], "[");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct PatternError(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: PatternErrorKind,
    span: Span,
    message: String,
    caret: String,
    hint: String,
}

/// The cause of a [`PatternError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PatternErrorKind {
    /// A bracket is never closed.
    Unclosed,
    /// A bracket closes nothing, or not the innermost open one.
    Unopened,
    /// A character class is malformed.
    BadClass,
    /// A backslash is followed by something that has no meaning.
    BadEscape,
    /// `(?` is followed by something that has no meaning.
    BadGroup,
    /// A name is malformed.
    BadName,
    /// A `\k{…}` is malformed or misplaced.
    BadKind,
    /// A repetition follows nothing, another repetition, or layout, or its counts are reversed.
    BadRepetition,
    /// Something that can match nothing is repeated without bound.
    EmptyLoop,
    /// A pattern or look-ahead does not describe exactly one tree.
    NotOneTree,
    /// Text parentheses are used as if they were a group.
    MeantAsGroup,
    /// An operator stands where text was probably meant.
    MeantAsText,
    /// An anchor or a numbered back-reference.
    Unsupported,
    /// A name is used again in a way that is not allowed.
    RepeatedName,
    /// A reference names nothing.
    UnknownName,
    /// A pattern refers to itself without going into a child.
    LeftRecursion,
    /// A reference in a template does not fit its capture, as when a context is not filled.
    BadReference,
    /// A variable of a code pattern stands inside a string.
    InQuotes,
    /// A kind never occurs in the language's trees.
    UnknownKind,
    /// The guard of a transducer that is built at run time is not made of comparisons with constants.
    BadGuard,
    /// A limit on nesting, counts, captures or size is exceeded.
    TooLarge,
}

impl PatternError {
    #[doc(hidden)]
    pub fn new(
        kind: PatternErrorKind,
        source: &str,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Self {
        let caret = caret(source, &span);
        PatternError(Box::new(Details { kind, span, message: message.into(), caret, hint: hint.into() }))
    }

    /// The cause.
    pub fn kind(&self) -> PatternErrorKind {
        self.0.kind
    }

    /// The bytes of the pattern or template that are at fault.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}\nhelp: {}", self.0.message, self.0.caret, self.0.hint)
    }
}

impl fmt::Debug for PatternError {
    /// `unwrap` and `main` print this, so it shows the caret too.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl error::Error for PatternError {}

/// The line of `source` on which `span` starts, with carets under the span.
pub fn caret(source: &str, span: &Span) -> String {
    const SHOWN: usize = 60;
    fn printable(chars: impl Iterator<Item = char>) -> String {
        chars.map(|c| if c.is_control() { ' ' } else { c }).collect()
    }
    let line_start = source[..span.start].rfind('\n').map_or(0, |at| at + 1);
    let line_end = source[span.start..].find('\n').map_or(source.len(), |at| span.start + at);
    let (before, rest) = (&source[line_start..span.start], &source[span.start..line_end]);
    let dots = |cut: bool| if cut { "…" } else { "" };
    let cut = before.chars().count().saturating_sub(SHOWN);
    let before = format!("{}{}", dots(cut > 0), printable(before.chars().skip(cut)));
    let marked = printable(source[span.start..span.end.min(line_end)].chars().take(SHOWN));
    let shown = printable(rest.chars().take(SHOWN));
    let more = dots(rest.chars().nth(SHOWN).is_some());
    format!("    {before}{shown}{more}\n    {}{}", " ".repeat(before.width()), "^".repeat(marked.width().max(1)))
}

/// The candidate that `name` is probably a misspelling of.
pub(crate) fn nearest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    /// One slip is forgiven for so many characters, and one in a shorter name.
    const CHARS_PER_SLIP: usize = 3;
    let scored = candidates.into_iter().map(|candidate| (strsim::osa_distance(name, candidate), candidate));
    scored
        .filter(|&(distance, _)| distance <= (name.len() / CHARS_PER_SLIP).max(1) && distance < name.len())
        .min()
        .map(|(_, candidate)| candidate)
}

/// A hint for `name`, which is not one of `known`. `what` is the plural for those.
pub fn suggest<'k>(name: &str, known: impl IntoIterator<Item = &'k str>, what: &str) -> String {
    let mut known: Vec<_> = known.into_iter().collect();
    known.dedup();
    match nearest(name, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None if known.is_empty() => format!("there are no {what}"),
        None => format!("the {what} are `{}`", known.join("`, `")),
    }
}
