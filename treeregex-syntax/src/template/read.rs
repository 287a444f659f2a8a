//! The text of a template to its pieces.

use treeregex_runtime::support::Marker;

use super::form::{CaptureRef, Piece, Reference, Template, push};
use super::reference::{closing, expression, reference};
use super::sexp;
use crate::error::{PatternError, PatternErrorKind as Kind};
use crate::limits;
use crate::mode::Notation;
use crate::parse::Percent;
use crate::pattern::Pattern;

const SHAPE_START: &str = "${each:";

/// Which `${` start an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expressions {
    /// All that start no other reference.
    All,
    /// Only those that are not text in other templates, as `${&x}` and `${f()}` are.
    ExceptText,
}

/// Reads the reference that starts at a byte of a template, if one does.
type ReadReference<'r> = &'r dyn Fn(&str, usize) -> Result<Option<Reference>, PatternError>;

impl Template {
    /// Reads a template.
    pub fn parse(source: &str, notation: Notation) -> Result<Self, PatternError> {
        let template = Template::read(source, notation, None, &reference)?;
        let Some(call) = template.references().find(|reference| reference.call.is_some()) else { return Ok(template) };
        let hint = r"compute the value first, or write `\$` for a dollar sign";
        Err(template.error(Kind::BadReference, call, "only a transducer can call a state".into(), hint))
    }

    /// Reads the template of a transducer.
    pub fn parse_with_calls(source: &str, notation: Notation) -> Result<Self, PatternError> {
        let template = Template::read(source, notation, None, &reference)?;
        let Some((_, span)) = template.shapes().next() else { return Ok(template) };
        let hint = "hand the list to a state, whose rule has the shape";
        Err(PatternError::new(Kind::Unsupported, source, span.clone(), "a transducer cannot repeat a shape", hint))
    }

    /// Reads the template of `tree!`, in which a `${` that starts no other reference can start an expression.
    ///
    /// That ends at the first `|` or `}` before which it `is_balanced`: outside Rust's brackets and literals.
    pub fn parse_with_expressions(
        source: &str,
        notation: Notation,
        expressions: Expressions,
        is_balanced: fn(&str) -> bool,
    ) -> Result<Self, PatternError> {
        Template::read(source, notation, Some(is_balanced), &|source, start| match reference(source, start) {
            Ok(Some(Reference { call: Some(_), .. })) | Err(_) => expression(source, start, is_balanced).map(Some),
            Ok(None) if expressions == Expressions::All && source[start..].starts_with("${") => {
                expression(source, start, is_balanced).map(Some)
            }
            plain => plain,
        })
    }

    /// `is_balanced` is there if it can have expressions.
    fn read(
        source: &str,
        notation: Notation,
        is_balanced: Option<fn(&str) -> bool>,
        reference: ReadReference<'_>,
    ) -> Result<Self, PatternError> {
        let pieces = match notation {
            Notation::Tree => tree_pieces(source, reference)?,
            Notation::Code => Template::code_pieces(source)?,
            Notation::Sexp => sexp::pieces(source, is_balanced)?,
        };
        let template = Template { source: source.into(), notation, pieces };
        template.check_lists(&template.shapes_around().concat())?;
        Ok(template)
    }

    fn code_pieces(source: &str) -> Result<Vec<Piece>, PatternError> {
        let mut pieces = Vec::new();
        let mut at = 0;
        while let Some(c) = source[at..].chars().next() {
            let (piece, length) = match Percent::at(&source[at..]) {
                Some((Percent::Variable { name: "_", .. }, length)) => {
                    let hint = "give the variable a name in the pattern, or write `%%` for a percent sign";
                    return Err(PatternError::new(
                        Kind::UnknownName,
                        source,
                        at..at + length,
                        "`%_` captures nothing",
                        hint,
                    ));
                }
                Some((Percent::Variable { name, .. }, length)) => {
                    let target = CaptureRef::Name(name.into());
                    (Piece::Reference(Reference { target, separator: None, call: None, span: at..at + length }), length)
                }
                Some((Percent::Sign, length)) => (Piece::Text("%".into()), length),
                _ => (Piece::Text(c.into()), c.len_utf8()),
            };
            at += length;
            push(&mut pieces, piece);
        }
        Ok(pieces)
    }
}

/// What is open in tree notation.
#[derive(Clone, Copy)]
enum Open {
    Tree { at: usize },
    Shape { at: usize, piece: usize },
}

fn tree_pieces(source: &str, reference: ReadReference<'_>) -> Result<Vec<Piece>, PatternError> {
    let error = |kind, at, message: &str, hint| Err(PatternError::new(kind, source, at..at + 2, message, hint));
    let mut pieces = Vec::new();
    let mut open = Vec::new();
    let mut at = 0;
    while let Some(c) = source[at..].chars().next() {
        let rest = &source[at..];
        let escaped = || Piece::Text(rest[1..2].into());
        let shape_start = rest.strip_prefix(SHAPE_START).filter(|inside| !inside.starts_with(':'));
        let marker = Marker::at(source, at);
        if open.len() == limits::NESTING && (shape_start.is_some() || matches!(marker, Some((Marker::Open(_), _)))) {
            let message = format!("trees nest more than {} deep", limits::NESTING);
            return error(Kind::TooLarge, at, &message, "build the tree in several steps");
        }
        let (piece, length) = match (marker, open.last().copied(), shape_start) {
            (Some((Marker::Open(kind), length)), ..) => {
                open.push(Open::Tree { at });
                (Piece::Open { kind: kind.name().map(String::from), verbatim: kind.is_verbatim() }, length)
            }
            (Some((Marker::Close, length)), Some(Open::Tree { .. }), _) => {
                open.pop();
                (Piece::Close, length)
            }
            (Some((Marker::Close, _)), Some(Open::Shape { .. }), _) => break,
            (Some((Marker::Close, _)), None, _) => {
                return error(Kind::Unopened, at, "this `%)` closes nothing", r"write `\%)` for the text");
            }
            (Some((Marker::Escape, length)), ..) => (escaped(), length),
            (None, ..) if rest.starts_with(r"\$") => (escaped(), 2),
            (None, _, Some(inside)) => {
                open.push(Open::Shape { at, piece: pieces.len() });
                let span = at..at + SHAPE_START.len();
                (Piece::Repeat { separator: String::new(), span }, rest.len() - inside.trim_start().len())
            }
            (None, Some(Open::Shape { .. }), _) if rest.starts_with(r"\|") || rest.starts_with(r"\}") => (escaped(), 2),
            (None, Some(Open::Shape { at: start, piece }), _) if matches!(c, '|' | '}') => {
                open.pop();
                let (written, after) = closing(source, start, rest)?;
                let Piece::Repeat { separator, .. } = &mut pieces[piece] else { unreachable!("it starts the shape") };
                separator.extend(written);
                (Piece::EndRepeat, rest.len() - after.len())
            }
            (None, ..) => match reference(source, at)? {
                Some(found) => (Piece::Reference(found.clone()), found.span.len()),
                None => (Piece::Text(c.into()), c.len_utf8()),
            },
        };
        at += length;
        push(&mut pieces, piece);
    }
    match open.pop() {
        Some(Open::Tree { at }) => {
            error(Kind::Unclosed, at, "this `(%` is never closed", r"close it with `%)`, or write `\(%` for the text")
        }
        Some(Open::Shape { at, .. }) => {
            error(Kind::Unclosed, at, "this `${` is never closed", "end the shape with `}` or `|separator}`")
        }
        None => Ok(pieces),
    }
}

/// The error for a template in tree notation that uses a variable of the code `pattern`.
pub fn meant_as_code(template: &str, pattern: &Pattern, hint: &str) -> Option<PatternError> {
    let pieces = Template::code_pieces(template).ok().filter(|_| pattern.notation == Notation::Code)?;
    let mut references = pieces
        .into_iter()
        .filter_map(|piece| if let Piece::Reference(reference) = piece { Some(reference) } else { None });
    let Reference { span, .. } = references.find(|reference| reference.target.number(&pattern.captures).is_some())?;
    let is_tree = tree_pieces(template, &reference)
        .is_ok_and(|pieces| pieces.iter().any(|piece| !matches!(piece, Piece::Text(_))));
    (!is_tree).then(|| {
        PatternError::new(
            Kind::BadReference,
            template,
            span,
            "this template looks like code, but is read as a tree",
            hint,
        )
    })
}
