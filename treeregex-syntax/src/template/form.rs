//! What a template consists of.

use std::fmt;

use crate::captures::Capture;
use crate::error::{PatternError, PatternErrorKind as Kind, Span};
use crate::mode::Notation;

/// A template whose trees are balanced.
#[derive(Clone, Debug)]
pub struct Template {
    /// Its text.
    pub source: String,
    /// How that is written. A code template has no `Open` or `Close`.
    ///
    /// In [`Notation::Sexp`], no piece stands for the space between forms: one goes before each tree that follows a tree.
    /// There, a reference with a separator adds the members of a list, any other one form, and text becomes an atom.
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
    /// The start of a shape, which is repeated for each member of the lists in it. A list advances in the innermost
    /// repetitions around its reference, of which a separator is one.
    Repeat {
        /// What goes between the rounds.
        separator: String,
        /// Where its opener stands.
        span: Span,
    },
    /// The end of a shape.
    EndRepeat,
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
    /// Rust code, which only [`parse_with_expressions`](Template::parse_with_expressions) gives.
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

impl Template {
    /// Its references in order.
    pub fn references(&self) -> impl Iterator<Item = &Reference> {
        self.pieces
            .iter()
            .filter_map(|piece| if let Piece::Reference(reference) = piece { Some(reference) } else { None })
    }

    /// For each reference, the positions of the [`Piece::Repeat`]s around it, outermost first.
    pub fn shapes_around(&self) -> Vec<Vec<usize>> {
        let mut open = Vec::new();
        let mut around = Vec::new();
        for (index, piece) in self.pieces.iter().enumerate() {
            match piece {
                Piece::Repeat { .. } => open.push(index),
                Piece::EndRepeat => _ = open.pop(),
                Piece::Reference(_) => around.push(open.clone()),
                Piece::Text(_) | Piece::Open { .. } | Piece::Close => {}
            }
        }
        around
    }

    /// The position and the span of each [`Piece::Repeat`].
    pub(super) fn shapes(&self) -> impl Iterator<Item = (usize, &Span)> {
        let pieces = self.pieces.iter().enumerate();
        pieces.filter_map(
            |(index, piece)| if let Piece::Repeat { span, .. } = piece { Some((index, span)) } else { None },
        )
    }

    /// Whether it repeats a shape, and so can fail.
    pub fn has_shapes(&self) -> bool {
        self.pieces.contains(&Piece::EndRepeat)
    }

    /// Whether the whole template is one reference without a separator.
    pub fn is_one_reference(&self) -> bool {
        matches!(self.pieces[..], [Piece::Reference(Reference { separator: None, .. })])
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

    /// Makes any number of forms of an S-expression the tree of a file.
    pub fn make_one_tree(&mut self) {
        if self.notation == Notation::Sexp && !self.is_one_tree() && !self.is_one_reference() {
            self.pieces.insert(0, Piece::Open { kind: None, verbatim: false });
            self.pieces.push(Piece::Close);
        }
    }

    /// An error at `reference`.
    pub fn error(&self, kind: Kind, reference: &Reference, message: String, hint: impl Into<String>) -> PatternError {
        PatternError::new(kind, &self.source, reference.span.clone(), message, hint)
    }
}

pub(super) fn push(pieces: &mut Vec<Piece>, piece: Piece) {
    match (pieces.last_mut(), piece) {
        (Some(Piece::Text(text)), Piece::Text(more)) => text.push_str(&more),
        (_, piece) => pieces.push(piece),
    }
}
