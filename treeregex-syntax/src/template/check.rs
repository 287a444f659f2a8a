//! A template against the captures of its pattern.

use super::form::{CaptureRef, Piece, Reference, Template};
use crate::captures::{Capture, CaptureType, Count};
use crate::error::{PatternError, PatternErrorKind as Kind, nearest, suggest};
use crate::mode::Notation;
use crate::parse::name_length;

impl Template {
    /// Checks the references against the captures of a pattern. Names that are `variables` are left to the compiler.
    pub fn check(&self, captures: &[Capture], variables: &dyn Fn(&str) -> bool) -> Result<(), PatternError> {
        self.refuse_dollar(captures)?;
        // A context that the next piece has to fill.
        let mut unfilled = None;
        for piece in &self.pieces {
            let (fills, context) = match piece {
                Piece::Reference(Reference { target: CaptureRef::Name(name), .. }) if variables(name) => (true, None),
                Piece::Reference(reference) => match self.capture(reference, captures)? {
                    None | Some(Capture { holds: CaptureType::Tree, count: Count::One, .. }) => (true, None),
                    Some(Capture { holds: CaptureType::Context, .. }) => (true, Some(reference)),
                    Some(_) => (false, None),
                },
                other => (matches!(other, Piece::Open { .. }), None),
            };
            if unfilled.is_some() && !fills {
                break;
            }
            unfilled = context;
            if unfilled.is_some() && self.notation == Notation::Code {
                break;
            }
        }
        let Some(context @ Reference { target, .. }) = unfilled.filter(|_| self.notation != Notation::Sexp) else {
            return self.check_repetitions(captures, variables);
        };
        let hint = format!(
            "follow it directly by `(%…%)`, or by a tree capture that is not optional or a list: `{target}(%…%)`"
        );
        Err(self.error(Kind::BadReference, context, format!("nothing fills the hole of the context `{target}`"), hint))
    }

    /// In a code template `$x` is text. It is a slip if it would lose the capture `x`.
    fn refuse_dollar(&self, captures: &[Capture]) -> Result<(), PatternError> {
        for (at, _) in self.source.match_indices('$').filter(|_| self.notation != Notation::Tree) {
            let name = &self.source[at + 1..][..name_length(&self.source[at + 1..])];
            let target = CaptureRef::Name(name.into());
            if target.number(captures).is_some() && self.references().all(|reference| reference.target != target) {
                let hint =
                    format!("write `%{name}` for the variable; if `${name}` is meant, give the variable another name");
                let message = format!("in a code template `${name}` is plain text");
                return Err(PatternError::new(
                    Kind::BadReference,
                    &self.source,
                    at..at + 1 + name.len(),
                    message,
                    hint,
                ));
            }
        }
        Ok(())
    }

    /// The capture that `reference` means, or `None` for the whole match.
    fn capture<'c>(&self, reference: &Reference, captures: &'c [Capture]) -> Result<Option<&'c Capture>, PatternError> {
        let target = &reference.target;
        let Some(number) = target.number(captures) else {
            let message = format!("the pattern has no capture `{}`", &self.source[reference.span.clone()]);
            return Err(self.error(
                Kind::UnknownName,
                reference,
                message,
                unknown_hint(target, captures, self.notation),
            ));
        };
        let capture = number.checked_sub(1).map(|slot| &captures[slot]);
        let (message, hint) = match capture {
            _ if self.notation == Notation::Sexp => return Ok(capture),
            Some(context @ Capture { holds: CaptureType::Context, count: Count::Optional | Count::List, .. }) => (
                format!("`{target}` is {context}, which a template cannot fill"),
                "fill it in Rust, with `Context::fill`".into(),
            ),
            _ if reference.separator.is_some() && capture.is_none_or(|capture| capture.count != Count::List) => {
                (format!("`{target}` is not a list, so it takes no separator"), format!("write `{target}`"))
            }
            _ => return Ok(capture),
        };
        Err(self.error(Kind::BadReference, reference, message, hint))
    }

    /// Each shape needs a list to advance, and in an S-expression each list needs a repetition.
    fn check_repetitions(&self, captures: &[Capture], variables: &dyn Fn(&str) -> bool) -> Result<(), PatternError> {
        let mut advancing = Vec::new();
        for (reference, shapes) in self.references().zip(self.shapes_around()) {
            if matches!(&reference.target, CaptureRef::Name(name) if variables(name)) {
                advancing.extend(shapes);
                continue;
            }
            let capture = self.capture(reference, captures)?;
            if self.notation == Notation::Sexp {
                self.check_form(reference, capture, !shapes.is_empty())?;
            }
            let is_list = capture.is_some_and(|capture| capture.count != Count::One);
            advancing.extend(shapes.last().filter(|_| is_list && reference.separator.is_none()));
        }
        self.check_lists(&advancing)
    }

    /// `with_lists` are the positions of the shapes that may have a list of their own.
    pub(super) fn check_lists(&self, with_lists: &[usize]) -> Result<(), PatternError> {
        let Some((_, span)) = self.shapes().find(|(position, _)| !with_lists.contains(position)) else { return Ok(()) };
        let message = "this shape has no list that says how often to repeat it";
        let hint = "insert a list into it, written as a single value is";
        Err(PatternError::new(Kind::BadRepetition, &self.source, span.clone(), message, hint))
    }

    fn check_form(&self, reference: &Reference, capture: Option<&Capture>, in_shape: bool) -> Result<(), PatternError> {
        let (Some(capture), CaptureRef::Name(name)) = (capture, &reference.target) else { return Ok(()) };
        let hint = match (capture.holds, capture.count, &reference.separator) {
            (CaptureType::Slice | CaptureType::Context, ..) => "capture trees, or write a tree template".into(),
            (_, Count::One, Some(_)) => format!("write `%{name}`"),
            (_, Count::Optional | Count::List, None) if !in_shape => {
                format!("write `%*{name}`, or put it into a repeated shape: `%*(` … `%)`")
            }
            _ => return Ok(()),
        };
        let wanted = if reference.separator.is_some() { "a list of forms" } else { "one form" };
        Err(self.error(Kind::BadReference, reference, format!("`{name}` is {capture}, and not {wanted}"), hint))
    }
}

fn unknown_hint(target: &CaptureRef, captures: &[Capture], notation: Notation) -> String {
    if let (CaptureRef::Name(name), Notation::Code | Notation::Sexp) = (target, notation) {
        let names = captures.iter().filter_map(|capture| capture.name.as_deref());
        return format!("write `%%` for a percent sign; {}", suggest(name, names, "variables"));
    }
    if let CaptureRef::Name(name) = target
        && let Some(near) = nearest(name, captures.iter().filter_map(|capture| capture.name.as_deref()))
    {
        return format!("did you mean `${near}`?");
    }
    let known = (1..)
        .zip(captures)
        .map(|(number, capture)| capture.name.clone().map_or(CaptureRef::Number(number), CaptureRef::Name));
    let known: Vec<_> = [CaptureRef::Number(0)].into_iter().chain(known).map(|known| format!("`{known}`")).collect();
    format!(r"it has {}; write `\$` for a dollar sign", known.join(", "))
}
