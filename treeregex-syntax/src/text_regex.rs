//! Checks the `text("…")` of a query, so that the `regex` crate cannot refuse it at run time.

use regex_syntax::ast::{self, AssertionKind, Ast, ClassPerlKind, ClassSet, ClassSetItem, Flag, Flags, FlagsItemKind};
use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use crate::error::{PatternError, PatternErrorKind, Span, caret};
use crate::limits;

/// A regex that the `regex` crate accepts.
pub enum CheckedRegex {
    /// The one that was written.
    Unchanged,
    /// That with ASCII for `\d`, `\s`, `\w` and `\b`, and without the flag `u`.
    Ascii {
        /// Its text.
        source: String,
        /// Why the one that was written does not do, with a caret.
        cause: String,
    },
}

struct Refusal {
    kind: PatternErrorKind,
    span: Span,
    message: String,
}

impl CheckedRegex {
    /// Reads `source`. It falls back on ASCII if it could match part of a character, is too large, or repeats flags.
    pub fn parse(source: &str) -> Result<Self, PatternError> {
        let Err(Refusal { kind, span, message }) = check(source) else { return Ok(CheckedRegex::Unchanged) };
        match with_ascii_classes(source).filter(|ascii| check(ascii).is_ok()) {
            Some(ascii) => {
                Ok(CheckedRegex::Ascii { source: ascii, cause: format!("{message}\n{}", caret(source, &span)) })
            }
            None => Err(PatternError::new(kind, source, span, message, "this is a regex of the `regex` crate")),
        }
    }
}

fn check(source: &str) -> Result<(), Refusal> {
    let bytes = |span: &ast::Span| span.start.offset..span.end.offset;
    let hir = regex_syntax::parse(source).map_err(|error| {
        let (span, message) = match &error {
            regex_syntax::Error::Parse(error) => (bytes(error.span()), error.kind().to_string()),
            regex_syntax::Error::Translate(error) => (bytes(error.span()), error.kind().to_string()),
            other => (0..source.len(), other.to_string()),
        };
        Refusal { kind: PatternErrorKind::Unsupported, span, message }
    })?;
    if transitions(&hir) > limits::REGEX_TRANSITIONS {
        let message = "this regex is too large once its counts are written out".into();
        return Err(Refusal { kind: PatternErrorKind::TooLarge, span: 0..source.len(), message });
    }
    Ok(())
}

/// An estimate of the size of the NFA over bytes. The parser has limited the nesting.
fn transitions(hir: &Hir) -> usize {
    let inside = hir.kind().subs().iter().map(transitions).fold(1, usize::saturating_add);
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Class(Class::Bytes(class)) => class.ranges().len().max(1),
        HirKind::Class(Class::Unicode(class)) => {
            let sequences = class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
            sequences.map(|sequence| sequence.len()).sum::<usize>().max(1)
        }
        HirKind::Repetition(repetition) => {
            inside.saturating_mul(repetition.max.unwrap_or(repetition.min).max(1) as usize)
        }
        _ => inside,
    }
}

fn with_ascii_classes(source: &str) -> Option<String> {
    let mut source = source.to_owned();
    loop {
        match ast::parse::Parser::new().parse(&source) {
            Ok(mut ast) => {
                restrict(&mut ast);
                return Some(ast.to_string());
            }
            Err(error) if *error.kind() == ast::ErrorKind::RepetitionMissing => {
                source = with_repetition_before_flags(&source, error.span().start.offset)?;
            }
            Err(_) => return None,
        }
    }
}

/// Turns `a(?i)*`, whose operator is at `at`, into `a*(?i)`.
fn with_repetition_before_flags(source: &str, at: usize) -> Option<String> {
    let (before, rest) = source.split_at(at);
    let is_flag = |c: char| c.is_ascii_alphabetic() || c == '-';
    let operand = before.trim_end().strip_suffix(')')?.trim_end_matches(is_flag).strip_suffix("(?")?;
    let flags = &before[operand.len()..];
    let (operator, after) = match rest.strip_prefix('?') {
        // After another operator, a `?` would make that lazy.
        Some(after) => ("{0,1}", after),
        None if rest.starts_with('{') => rest.split_at(rest.find('}')? + 1),
        None => rest.split_at_checked(1)?,
    };
    // Whether it is lazy does not change whether there is a match.
    let after = after.strip_prefix('?').unwrap_or(after);
    Some(format!("{operand}{operator}{flags}{after}"))
}

fn restrict(ast: &mut Ast) {
    match ast {
        Ast::Flags(set) => {
            remove_unicode_flag(&mut set.flags);
            if set.flags.items.is_empty() {
                *ast = Ast::empty(set.span);
            }
        }
        Ast::Assertion(assertion) => {
            use AssertionKind::{EndLine, EndText, StartLine, StartText};
            if !matches!(assertion.kind, StartLine | EndLine | StartText | EndText) {
                *ast = ast::parse::Parser::new().parse(&format!("(?-u:{ast})")).expect("a boundary can be in a group");
            }
        }
        Ast::ClassPerl(class) => {
            let kind = ClassSet::Item(ascii_class(class));
            *ast = Ast::class_bracketed(ast::ClassBracketed { span: class.span, negated: false, kind });
        }
        Ast::ClassBracketed(class) => restrict_set(&mut class.kind),
        Ast::Repetition(repetition) => restrict(&mut repetition.ast),
        Ast::Group(group) => {
            if let ast::GroupKind::NonCapturing(flags) = &mut group.kind {
                remove_unicode_flag(flags);
            }
            restrict(&mut group.ast);
        }
        Ast::Alternation(alternation) => alternation.asts.iter_mut().for_each(restrict),
        Ast::Concat(concat) => concat.asts.iter_mut().for_each(restrict),
        Ast::Empty(_) | Ast::Literal(_) | Ast::Dot(_) | Ast::ClassUnicode(_) => {}
    }
}

fn restrict_set(set: &mut ClassSet) {
    match set {
        ClassSet::Item(item) => restrict_item(item),
        ClassSet::BinaryOp(operation) => {
            restrict_set(&mut operation.lhs);
            restrict_set(&mut operation.rhs);
        }
    }
}

fn restrict_item(item: &mut ClassSetItem) {
    match item {
        ClassSetItem::Perl(class) => *item = ascii_class(class),
        ClassSetItem::Bracketed(class) => restrict_set(&mut class.kind),
        ClassSetItem::Union(union) => union.items.iter_mut().for_each(restrict_item),
        _ => {}
    }
}

fn ascii_class(class: &ast::ClassPerl) -> ClassSetItem {
    let kind = match class.kind {
        ClassPerlKind::Digit => ast::ClassAsciiKind::Digit,
        ClassPerlKind::Space => ast::ClassAsciiKind::Space,
        ClassPerlKind::Word => ast::ClassAsciiKind::Word,
    };
    ClassSetItem::Ascii(ast::ClassAscii { span: class.span, kind, negated: class.negated })
}

fn remove_unicode_flag(flags: &mut Flags) {
    flags.items.retain(|item| item.kind != FlagsItemKind::Flag(Flag::Unicode));
    flags.items.pop_if(|last| last.kind.is_negation());
}
