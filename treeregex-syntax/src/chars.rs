//! Sets of characters, as `regex-syntax` reads them.

use std::sync::Arc;

use once_cell::sync::Lazy;
use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};
use treeregex_runtime::support::{Class, NonAscii};

use crate::error::Span;

/// A set of characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CharSet(Arc<ClassUnicode>);

static WORD: Lazy<CharSet> = Lazy::new(|| CharSet::known(r"\w"));
static NOT_WORD: Lazy<CharSet> = Lazy::new(|| CharSet::known(r"\W"));
static SPACE: Lazy<CharSet> = Lazy::new(|| CharSet::known(r"[\s\u{feff}]"));

impl CharSet {
    /// The characters in these inclusive ranges.
    pub fn new(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        CharSet(Arc::new(ClassUnicode::new(
            ranges.into_iter().map(|(first, last)| ClassUnicodeRange::new(first, last)),
        )))
    }

    /// Every character.
    pub fn all() -> Self {
        CharSet::new([('\0', char::MAX)])
    }

    /// The white space of layout mode.
    pub fn space() -> Self {
        SPACE.clone()
    }

    /// The characters of `\w`.
    pub fn word() -> Self {
        WORD.clone()
    }

    /// `c` in every case.
    pub(crate) fn any_case(c: char) -> Self {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
        class.case_fold_simple();
        CharSet(Arc::new(class))
    }

    /// Reads one class or escape. The error is what `regex-syntax` says about it.
    pub(crate) fn parse(text: &str, ignore_case: bool) -> Result<Self, String> {
        let parsed = regex_syntax::ParserBuilder::new().case_insensitive(ignore_case).build().parse(text);
        let hir = parsed.map_err(|error| match error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            other => other.to_string(),
        })?;
        match hir.into_kind() {
            HirKind::Class(hir::Class::Unicode(class)) => Ok(CharSet(Arc::new(class))),
            HirKind::Class(class) if class.is_empty() => Ok(CharSet::new([])),
            HirKind::Literal(literal) => Ok(CharSet::new(String::from_utf8_lossy(&literal.0).chars().map(|c| (c, c)))),
            _ => Err("it does not stand for one character".into()),
        }
    }

    fn known(text: &str) -> Self {
        CharSet::parse(text, false).expect("the Unicode tables are compiled in")
    }

    /// The sorted, inclusive ranges.
    pub fn ranges(&self) -> impl Iterator<Item = (char, char)> {
        self.0.iter().map(|range| (range.start(), range.end()))
    }

    /// The character, if there is just one.
    pub fn single(&self) -> Option<char> {
        match self.0.ranges() {
            [only] if only.start() == only.end() => Some(only.start()),
            _ => None,
        }
    }

    /// The characters in either set.
    pub fn union(&self, other: &Self) -> Self {
        let mut class = ClassUnicode::clone(&self.0);
        class.union(&other.0);
        CharSet(Arc::new(class))
    }

    /// Whether a character is in both sets.
    pub fn overlaps(&self, other: &Self) -> bool {
        let mut class = ClassUnicode::clone(&self.0);
        class.intersect(&other.0);
        !class.ranges().is_empty()
    }

    fn beyond_ascii(&self) -> impl Iterator<Item = (char, char)> {
        self.ranges().filter(|(_, last)| !last.is_ascii()).map(|(first, last)| (first.max('\u{80}'), last))
    }

    /// One bit for each of its ASCII characters.
    pub(crate) fn ascii(&self) -> u128 {
        let ranges = self.ranges().take_while(|(first, _)| first.is_ascii());
        ranges
            .flat_map(|(first, last)| u32::from(first)..=u32::from(last).min(u32::from('\x7f')))
            .fold(0, |bits, code| bits | 1 << code)
    }

    pub(crate) fn to_class(&self) -> Class {
        let non_ascii = if self.beyond_ascii().eq(WORD.beyond_ascii()) {
            NonAscii::Word
        } else if self.beyond_ascii().eq(NOT_WORD.beyond_ascii()) {
            NonAscii::NotWord
        } else {
            NonAscii::Ranges(self.beyond_ascii().collect())
        };
        Class { ascii: self.ascii(), non_ascii }
    }
}

/// The characters, ranges and named classes that the class `text` lists, each with its bytes and its set.
pub fn class_members(text: &str, ignore_case: bool) -> Vec<(Span, CharSet)> {
    use regex_syntax::ast::{Ast, ClassSet, ClassSetItem, parse::Parser};
    let Ok(Ast::ClassBracketed(class)) = &Parser::new().parse(text) else { return Vec::new() };
    let items = match &class.kind {
        ClassSet::Item(ClassSetItem::Union(union)) => &union.items[..],
        ClassSet::Item(only) => std::slice::from_ref(only),
        ClassSet::BinaryOp(_) => &[],
    };
    let member = |item: &ClassSetItem| {
        let span = item.span().start.offset..item.span().end.offset;
        let escape = if &text[span.clone()] == "^" { "\\" } else { "" };
        Some((span.clone(), CharSet::parse(&format!("[{escape}{}]", &text[span]), ignore_case).ok()?))
    };
    items.iter().filter_map(member).collect()
}
