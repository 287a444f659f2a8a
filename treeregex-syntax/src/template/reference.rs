//! What starts with `$` in tree notation.

use super::form::{CaptureRef, Reference};
use crate::error::{PatternError, PatternErrorKind as Kind};
use crate::parse::name_length;

/// The reference that starts at byte `start`, if one does.
pub(super) fn reference(source: &str, start: usize) -> Result<Option<Reference>, PatternError> {
    let Some(rest) = source[start..].strip_prefix('$') else { return Ok(None) };
    let (braced, rest) = rest.strip_prefix('{').map_or((false, rest), |rest| (true, rest));
    let (state, inside) = rest.split_at(name_length(rest));
    let inside = inside.strip_prefix('(').filter(|_| braced && !state.is_empty());
    let (call, rest) = inside.map_or((None, rest), |inside| (Some(state.to_owned()), inside));
    let (target, rest) = match (rest.bytes().take_while(u8::is_ascii_digit).count(), name_length(rest)) {
        (0, length) if matches!(&rest[..length], "" | "_") => return Ok(None),
        (0, length) => (CaptureRef::Name(rest[..length].into()), &rest[length..]),
        // A number that overflows names no capture either.
        (digits, _) => (CaptureRef::Number(rest[..digits].parse().unwrap_or(usize::MAX)), &rest[digits..]),
    };
    let rest = match call {
        None => rest,
        Some(_) => rest.strip_prefix(')').ok_or_else(|| {
            let (message, hint) = ("this call needs one capture and then `)`", "write `${state(name)}`");
            PatternError::new(Kind::Unclosed, source, start..start + 2, message, hint)
        })?,
    };
    let (separator, rest) = if braced { closing(source, start, rest)? } else { (None, rest) };
    Ok(Some(Reference { target, separator, call, span: start..source.len() - rest.len() }))
}

/// The `${expression}` that starts at byte `start`.
pub(super) fn expression(source: &str, start: usize, is_balanced: fn(&str) -> bool) -> Result<Reference, PatternError> {
    let inside = &source[start + "${".len()..];
    let mut splits = inside.match_indices(['|', '}']).map(|(end, _)| inside.split_at(end));
    let (code, rest) = splits.find(|(code, _)| is_balanced(code)).ok_or_else(|| {
        let hint = r"close its brackets and quotes and then write `}`, or write `\$` for a dollar sign";
        PatternError::new(Kind::Unclosed, source, start..start + 2, "this `${` is never closed", hint)
    })?;
    let (separator, rest) = closing(source, start, rest)?;
    let target = CaptureRef::Expression(code.into());
    Ok(Reference { target, separator, call: None, span: start..source.len() - rest.len() })
}

/// Reads the `}` or `|separator}` of the `${` at byte `start`. It gives the separator, and the text that is left.
pub(super) fn closing<'s>(
    source: &str,
    start: usize,
    rest: &'s str,
) -> Result<(Option<String>, &'s str), PatternError> {
    let mut rest = rest.chars();
    let mut separator = None::<String>;
    loop {
        match (rest.next(), &mut separator) {
            (Some('}'), _) => return Ok((separator, rest.as_str())),
            (Some('|'), None) => separator = Some(String::new()),
            (Some('\\'), Some(text)) if rest.as_str().starts_with(['}', '\\', '(', ')', '%', '$']) => {
                text.extend(rest.next())
            }
            (Some(c), Some(text)) => text.push(c),
            _ => {
                let hint = r"write `${name}` or `${name|separator}`, or `\$` for a dollar sign";
                return Err(PatternError::new(
                    Kind::Unclosed,
                    source,
                    start..start + 2,
                    "this `${` needs a name and then `}`",
                    hint,
                ));
            }
        }
    }
}
