//! Templates: serialized fragments with references.

use std::fmt;

use treeregex_runtime::Fragment;
use treeregex_runtime::support::{CodeDraft, Draft, Marker};

use crate::captures::{Capture, CaptureType, Count};
use crate::error::{PatternError, PatternErrorKind as Kind, Span, nearest, suggest};
use crate::limits;
use crate::mode::Notation;
use crate::parse::{Percent, name_length};
use crate::pattern::Pattern;

/// A template whose trees are balanced.
#[derive(Clone, Debug)]
pub struct Template {
    /// Its text.
    pub source: String,
    /// How that is written. A code template has no `Open` or `Close`.
    pub notation: Notation,
    /// Its parts in order.
    pub pieces: Vec<Piece>,
}

/// A part of a template.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// Characters.
    Text(String),
    /// The start of a tree.
    Open {
        /// Its kind.
        kind: Option<String>,
        /// Whether it is verbatim.
        verbatim: bool,
    },
    /// The end of a tree.
    Close,
    /// A value.
    Reference(Reference),
}

/// `$name`, `$1` or `${name|, }`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    /// What it refers to.
    pub target: CaptureRef,
    /// What goes between the members of a list.
    pub separator: Option<String>,
    /// The state in `${state(name)}`, which a transducer hands the trees to.
    pub call: Option<String>,
    /// Where it stands.
    pub span: Span,
}

/// What a reference refers to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CaptureRef {
    /// A named capture, or a variable.
    Name(String),
    /// A capture by number. 0 is the whole match.
    Number(usize),
    /// Rust code, which only [`Template::parse_with_expressions`] gives.
    Expression(String),
}

impl fmt::Display for CaptureRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            CaptureRef::Name(name) => write!(f, "${name}"),
            CaptureRef::Number(number) => write!(f, "${number}"),
            CaptureRef::Expression(code) => write!(f, "${{{code}}}"),
        }
    }
}

impl CaptureRef {
    /// The capture's number, if there is such a capture.
    pub fn number(&self, captures: &[Capture]) -> Option<usize> {
        match self {
            CaptureRef::Name(name) => {
                Some(captures.iter().position(|capture| capture.name.as_ref() == Some(name))? + 1)
            }
            CaptureRef::Number(number) => Some(*number).filter(|&number| number <= captures.len()),
            CaptureRef::Expression(_) => None,
        }
    }
}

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
        let template = Template::parse_with_calls(source, notation)?;
        let Some(call) = template.references().find(|reference| reference.call.is_some()) else { return Ok(template) };
        let hint = r"compute the value first, or write `\$` for a dollar sign";
        Err(template.error(Kind::BadReference, call, "only a transducer can call a state".into(), hint))
    }

    /// Reads the template of a transducer.
    pub fn parse_with_calls(source: &str, notation: Notation) -> Result<Self, PatternError> {
        Template::read(source, notation, &reference)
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
        Template::read(source, notation, &|source, start| match reference(source, start) {
            Ok(Some(Reference { call: Some(_), .. })) | Err(_) => expression(source, start, is_balanced).map(Some),
            Ok(None) if expressions == Expressions::All && source[start..].starts_with("${") => {
                expression(source, start, is_balanced).map(Some)
            }
            plain => plain,
        })
    }

    fn read(source: &str, notation: Notation, reference: ReadReference<'_>) -> Result<Self, PatternError> {
        let pieces = match notation {
            Notation::Tree => Template::tree_pieces(source, reference)?,
            Notation::Code => Template::code_pieces(source)?,
        };
        Ok(Template { source: source.into(), notation, pieces })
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

    fn tree_pieces(source: &str, reference: ReadReference<'_>) -> Result<Vec<Piece>, PatternError> {
        let error = |kind, at, message: &str, hint| Err(PatternError::new(kind, source, at..at + 2, message, hint));
        let mut pieces = Vec::new();
        let mut open = Vec::new();
        let mut at = 0;
        while let Some(c) = source[at..].chars().next() {
            let escaped = || Piece::Text(source[at + 1..at + 2].into());
            let (piece, length) = match Marker::at(source, at) {
                Some((Marker::Open(_), _)) if open.len() == limits::NESTING => {
                    let message = format!("trees nest more than {} deep", limits::NESTING);
                    return error(Kind::TooLarge, at, &message, "build the tree in several steps");
                }
                Some((Marker::Open(kind), length)) => {
                    open.push(at);
                    (Piece::Open { kind: kind.name().map(String::from), verbatim: kind.is_verbatim() }, length)
                }
                Some((Marker::Close, length)) => match open.pop() {
                    Some(_) => (Piece::Close, length),
                    None => return error(Kind::Unopened, at, "this `%)` closes nothing", r"write `\%)` for the text"),
                },
                Some((Marker::Escape, length)) => (escaped(), length),
                None if source[at..].starts_with(r"\$") => (escaped(), 2),
                None => match reference(source, at)? {
                    Some(found) => (Piece::Reference(found.clone()), found.span.len()),
                    None => (Piece::Text(c.into()), c.len_utf8()),
                },
            };
            at += length;
            push(&mut pieces, piece);
        }
        match open.pop() {
            Some(at) => error(
                Kind::Unclosed,
                at,
                "this `(%` is never closed",
                r"close it with `%)`, or write `\(%` for the text",
            ),
            None => Ok(pieces),
        }
    }

    /// Its references in order.
    pub fn references(&self) -> impl Iterator<Item = &Reference> {
        self.pieces
            .iter()
            .filter_map(|piece| if let Piece::Reference(reference) = piece { Some(reference) } else { None })
    }

    /// Its items. `add` gets the index of each piece that is a reference, and adds the value.
    pub fn fill<'t>(&self, mut add: impl FnMut(usize, &Reference, &mut Draft<'t>)) -> Fragment {
        if self.notation == Notation::Code {
            let mut code = CodeDraft::new();
            for (index, piece) in self.pieces.iter().enumerate() {
                match piece {
                    Piece::Text(text) => code.text(text),
                    Piece::Reference(reference) => code.value(|draft| add(index, reference, draft)),
                    Piece::Open { .. } | Piece::Close => {}
                }
            }
            return code.into_tree().into();
        }
        let mut draft = Draft::new(None);
        let mut around = Vec::new();
        for (index, piece) in self.pieces.iter().enumerate() {
            match piece {
                Piece::Text(text) => draft.text(text),
                Piece::Open { kind, verbatim } => {
                    let inner = Draft::new(treeregex_runtime::Kind::__new(kind.as_deref(), *verbatim));
                    around.push(std::mem::replace(&mut draft, inner));
                }
                Piece::Close => {
                    let outer = around.pop().expect("the trees of a template are balanced");
                    let inner = std::mem::replace(&mut draft, outer);
                    draft.tree(inner.into_tree());
                }
                Piece::Reference(reference) => add(index, reference, &mut draft),
            }
        }
        draft.into_fragment()
    }

    /// Whether the whole template is one `(%` … `%)`.
    pub fn is_one_tree(&self) -> bool {
        let mut depth = 0;
        let end = self.pieces.iter().position(|piece| {
            depth += i32::from(matches!(piece, Piece::Open { .. })) - i32::from(*piece == Piece::Close);
            depth == 0
        });
        end.is_some_and(|end| end > 0 && end + 1 == self.pieces.len())
    }

    /// An error at `reference`.
    pub fn error(&self, kind: Kind, reference: &Reference, message: String, hint: impl Into<String>) -> PatternError {
        PatternError::new(kind, &self.source, reference.span.clone(), message, hint)
    }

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
        let Some(context @ Reference { target, .. }) = unfilled else { return Ok(()) };
        let hint = format!(
            "follow it directly by `(%…%)`, or by a tree capture that is not optional or a list: `{target}(%…%)`"
        );
        Err(self.error(Kind::BadReference, context, format!("nothing fills the hole of the context `{target}`"), hint))
    }

    /// In a code template `$x` is text. It is a slip if it would lose the capture `x`.
    fn refuse_dollar(&self, captures: &[Capture]) -> Result<(), PatternError> {
        for (at, _) in self.source.match_indices('$').filter(|_| self.notation == Notation::Code) {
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
}

fn push(pieces: &mut Vec<Piece>, piece: Piece) {
    match (pieces.last_mut(), piece) {
        (Some(Piece::Text(text)), Piece::Text(more)) => text.push_str(&more),
        (_, piece) => pieces.push(piece),
    }
}

/// The error for a template in tree notation that uses a variable of the code `pattern`.
pub fn meant_as_code(template: &str, pattern: &Pattern, hint: &str) -> Option<PatternError> {
    let pieces = Template::code_pieces(template).ok().filter(|_| pattern.notation == Notation::Code)?;
    let mut references = pieces
        .into_iter()
        .filter_map(|piece| if let Piece::Reference(reference) = piece { Some(reference) } else { None });
    let Reference { span, .. } = references.find(|reference| reference.target.number(&pattern.captures).is_some())?;
    let is_tree = Template::tree_pieces(template, &reference)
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

fn unknown_hint(target: &CaptureRef, captures: &[Capture], notation: Notation) -> String {
    if let (CaptureRef::Name(name), Notation::Code) = (target, notation) {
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

/// The reference that starts at byte `start`, if one does.
fn reference(source: &str, start: usize) -> Result<Option<Reference>, PatternError> {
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
fn expression(source: &str, start: usize, is_balanced: fn(&str) -> bool) -> Result<Reference, PatternError> {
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
fn closing<'s>(source: &str, start: usize, rest: &'s str) -> Result<(Option<String>, &'s str), PatternError> {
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
