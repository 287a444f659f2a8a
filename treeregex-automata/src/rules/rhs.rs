//! The right-hand side of a linked rule: a template whose references are resolved to captures.

use std::ops::Range;

use treeregex_runtime::support::Slot;
use treeregex_syntax::template::{self, Piece};
use treeregex_syntax::{CaptureType, Count};

use super::lhs::{CaptureInfo, Lhs};
use super::rule::StateId;
use crate::id::{IdVec, ids};

ids! {
    /// A piece of a template, or the end of the template.
    pub(crate) struct PieceId;
}

impl PieceId {
    pub fn next(self) -> PieceId {
        PieceId::new(self.index() + 1)
    }
}

pub(crate) struct Rhs {
    pub form: template::Template,
    /// For the pieces that are references.
    values: IdVec<PieceId, Option<Value>>,
    /// For each piece, the one after it, after its inside and after its filler.
    ends: IdVec<PieceId, PieceId>,
}

/// What a reference puts into the result.
#[derive(Clone, Copy)]
pub(crate) struct Value {
    pub source: Source,
    pub holds: CaptureType,
    pub count: Count,
    /// Whether its text is parsed as an integer and printed anew, so that `007` becomes `7`.
    pub is_reprinted: bool,
    /// The state that its trees are handed to.
    pub call: Option<StateId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    Whole,
    Capture { slot: Slot },
    Computed { output: u32 },
}

impl Value {
    pub fn is_one_tree(self) -> bool {
        self.count == Count::One && matches!(self.holds, CaptureType::Tree | CaptureType::Context)
    }

    /// Whether it is one run of text, or absent.
    pub fn is_plain_text(self) -> bool {
        self.holds == CaptureType::Text && self.count != Count::List
    }
}

impl Rhs {
    /// There is one value for each reference. `None` if nothing follows a context, which no built pass allows.
    pub(super) fn new(form: template::Template, values: Vec<Value>) -> Option<Self> {
        let mut values = values.into_iter();
        let value_of = |piece: &Piece| {
            matches!(piece, Piece::Reference(_)).then(|| values.next().expect("each reference has a value"))
        };
        let values: IdVec<PieceId, _> = form.pieces.iter().map(value_of).collect();
        let mut ends: IdVec<PieceId, _> = values.ids().map(PieceId::next).collect();
        let mut closers = Vec::new();
        for piece in values.ids().rev() {
            match (&form.pieces[piece.index()], values[piece]) {
                (Piece::Close, _) => closers.push(piece),
                (Piece::Open { .. }, _) => ends[piece] = closers.pop().expect("a template is balanced").next(),
                (_, Some(Value { holds: CaptureType::Context, .. })) => {
                    let filler = form.pieces.get(piece.next().index()).filter(|next| **next != Piece::Close);
                    ends[piece] = filler.map(|_| ends[piece.next()])?;
                }
                _ => {}
            }
        }
        Some(Rhs { form, values, ends })
    }

    /// `None` at the end.
    pub fn get(&self, piece: PieceId) -> Option<&Piece> {
        self.form.pieces.get(piece.index())
    }

    pub fn piece(&self, piece: PieceId) -> &Piece {
        &self.form.pieces[piece.index()]
    }

    /// `None` unless the piece is a reference.
    pub fn value(&self, piece: PieceId) -> Option<Value> {
        *self.values.get(piece)?
    }

    /// Each reference, in order.
    pub fn values(&self) -> impl Iterator<Item = (PieceId, Value)> {
        self.values.ids().filter_map(|piece| Some((piece, self.values[piece]?)))
    }

    pub fn all(&self) -> Range<PieceId> {
        PieceId::new(0)..self.values.next_id()
    }

    /// The piece after `piece`, after its inside and after its filler.
    pub fn end(&self, piece: PieceId) -> PieceId {
        self.ends[piece]
    }

    /// The pieces between `open` and the one that closes it.
    pub fn inside(&self, open: PieceId) -> Range<PieceId> {
        debug_assert!(matches!(self.piece(open), Piece::Open { .. }));
        open.next()..PieceId::new(self.end(open).index() - 1)
    }

    /// Those of `pieces` that are not inside another, or the filler of one.
    pub fn outermost(&self, pieces: Range<PieceId>) -> impl Iterator<Item = PieceId> {
        let following = std::iter::successors(Some(pieces.start), |&piece| self.ends.get(piece).copied());
        following.take_while(move |&piece| piece < pieces.end)
    }

    /// What goes between the members of the list that `piece` refers to.
    pub fn separator(&self, piece: PieceId) -> &str {
        let Piece::Reference(reference) = self.piece(piece) else { unreachable!("only a reference has a separator") };
        reference.separator.as_deref().unwrap_or("")
    }

    /// Whether it may put one tree of the match into its result twice: whether the rule is not *linear*.
    pub fn may_duplicate(&self, lhs: &Lhs) -> bool {
        let mut extents = Vec::<Range<u32>>::new();
        for (_, value) in self.values().filter(|(_, value)| value.holds != CaptureType::Text) {
            let extent = match value.source {
                Source::Capture { slot } if lhs.captures[slot.index()].may_repeat_a_tree => return true,
                Source::Capture { slot } => lhs.captures[slot.index()].extent.clone(),
                Source::Whole | Source::Computed { .. } => CaptureInfo::EVERYWHERE,
            };
            if extents.iter().any(|earlier| earlier.start < extent.end && extent.start < earlier.end) {
                return true;
            }
            extents.push(extent);
        }
        false
    }
}
