//! A code template of the `sexp` dialect, as the pieces of the trees that the reader would make of it.

use super::form::{CaptureRef, Piece, Reference, push};
use crate::error::{PatternError, PatternErrorKind as Kind, Span};
use crate::parse::name_length;
use crate::sexp::{self, Form, FormKind};

/// With `is_balanced`, braces can hold a Rust expression.
pub(super) fn pieces(source: &str, is_balanced: Option<fn(&str) -> bool>) -> Result<Vec<Piece>, PatternError> {
    let mut pieces = Vec::new();
    for form in sexp::forms(source, &mut |sign| target(source, sign, is_balanced))? {
        add(form, source, &mut pieces);
    }
    Ok(pieces)
}

/// What the variable after `sign` refers to, and its end.
fn target(
    source: &str,
    sign: Span,
    is_balanced: Option<fn(&str) -> bool>,
) -> Result<(CaptureRef, usize), PatternError> {
    let error = |kind, end, message, hint| Err(PatternError::new(kind, source, sign.start..end, message, hint));
    let rest = &source[sign.end..];
    let (inside, end) = match rest.strip_prefix('{') {
        None => (&rest[..name_length(rest)], sign.end + name_length(rest)),
        Some(braced) => {
            let mut candidates = braced.match_indices('}').map(|(length, _)| &braced[..length]);
            let Some(inside) = candidates.find(|inside| is_balanced.is_none_or(|test| test(inside))) else {
                let hint = "close its brackets and quotes, and then write `}`";
                return error(Kind::Unclosed, sign.end + 1, "this `{` is never closed", hint);
            };
            (inside.trim(), sign.end + inside.len() + "{}".len())
        }
    };
    match inside {
        "_" => error(Kind::UnknownName, end, "`%_` captures nothing", "give the variable a name in the pattern"),
        _ if !inside.is_empty() && name_length(inside) == inside.len() => Ok((CaptureRef::Name(inside.into()), end)),
        _ if is_balanced.is_some() => Ok((CaptureRef::Expression(inside.into()), end)),
        _ => {
            let hint = "write `%name`, or build the tree in Rust with `tree!`";
            error(Kind::BadReference, end, "only `tree!` takes an expression", hint)
        }
    }
}

fn add(Form { span, kind }: Form<CaptureRef>, source: &str, pieces: &mut Vec<Piece>) {
    let text = |bytes: Span| Piece::Text(source[bytes].into());
    let reference =
        |target, separator| Piece::Reference(Reference { target, separator, call: None, span: span.clone() });
    let open = Piece::Open { kind: None, verbatim: false };
    match kind {
        FormKind::Atom(kind, bytes) => {
            let open = Piece::Open { kind: kind.name().map(String::from), verbatim: kind.is_verbatim() };
            pieces.extend([open, text(bytes), Piece::Close]);
        }
        FormKind::List { opener, members } => {
            pieces.extend([open, text(opener)]);
            members.into_iter().for_each(|member| add(member, source, pieces));
            push(pieces, text(span.end - 1..span.end));
            pieces.push(Piece::Close);
        }
        FormKind::Quoted { mark, inner } => {
            pieces.extend([open, text(mark)]);
            add(*inner, source, pieces);
            pieces.push(Piece::Close);
        }
        FormKind::One(target) => pieces.push(reference(target, None)),
        FormKind::Many(target) => pieces.push(reference(target, Some(" ".into()))),
        FormKind::Shape(members) => {
            pieces.push(Piece::Repeat { separator: String::new(), span: span.start..span.start + "%*(".len() });
            members.into_iter().for_each(|member| add(member, source, pieces));
            pieces.push(Piece::EndRepeat);
        }
    }
}
