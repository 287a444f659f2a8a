//! The interpreter of templates. The limit on nesting bounds its recursion.

use treeregex_runtime::support::{CodeDraft, Draft, UnequalLists, rounds};
use treeregex_runtime::{Context, Fragment, Kind, Slice, Tree};

use super::form::{Piece, Reference, Template};
use crate::captures::Count;
use crate::mode::Notation;

/// What a reference stands for.
pub enum Value<'t> {
    /// A value that is always there.
    One(Member<'t>),
    /// A list, or a value that can be absent.
    List(Vec<Member<'t>>),
}

impl<'t> Value<'t> {
    /// The value of a capture with this count.
    pub fn new(count: Count, mut members: impl Iterator<Item = Member<'t>>) -> Self {
        match count {
            Count::One => Value::One(members.next().expect("such a capture is in every match")),
            Count::Optional | Count::List => Value::List(members.collect()),
        }
    }
}

/// One thing that a template can add.
pub enum Member<'t> {
    /// A tree.
    Tree(Tree),
    /// A tree whose hole the next tree fills.
    Context(Context<'t>),
    /// Characters.
    Text(String),
    /// Characters and trees.
    Slice(Slice<'t>),
    /// The same, owned.
    Fragment(Fragment),
}

struct Filler<'f, 't> {
    template: &'f Template,
    /// By piece.
    values: Vec<Option<Value<'t>>>,
}

impl Template {
    /// Its items. `value` is called for each reference in turn, with the index of its piece.
    ///
    /// # Errors
    /// If the lists of a shape differ in length.
    pub fn fill<'t>(&self, mut value: impl FnMut(usize, &Reference) -> Value<'t>) -> Result<Fragment, UnequalLists> {
        let value = |(index, piece): (usize, &Piece)| match piece {
            Piece::Reference(reference) => Some(value(index, reference)),
            _ => None,
        };
        let filler = Filler { template: self, values: self.pieces.iter().enumerate().map(value).collect() };
        if self.notation == Notation::Code {
            return Ok(filler.code().into());
        }
        let mut draft = Draft::new(None);
        filler.items(0, None, &mut draft)?;
        Ok(draft.into_fragment())
    }
}

impl<'t> Filler<'_, 't> {
    fn code(&self) -> Tree {
        let mut code = CodeDraft::new();
        for (index, piece) in self.template.pieces.iter().enumerate() {
            match piece {
                Piece::Text(text) => code.text(text),
                Piece::Reference(reference) => code.value(|draft| self.reference(index, reference, None, draft)),
                _ => unreachable!("a code template has only text and references"),
            }
        }
        code.into_tree()
    }

    /// Adds the pieces from `next` to the end of their tree or shape, and gives the index after that end.
    ///
    /// `round` is that of the innermost shape.
    fn items(&self, mut next: usize, round: Option<usize>, draft: &mut Draft<'t>) -> Result<usize, UnequalLists> {
        while let Some(piece) = self.template.pieces.get(next) {
            next += 1;
            match piece {
                Piece::Text(text) => draft.text(text),
                Piece::Reference(reference) => self.reference(next - 1, reference, round, draft),
                Piece::Open { kind, verbatim } => {
                    let mut inner = Draft::new(Kind::__new(kind.as_deref(), *verbatim));
                    next = self.items(next, round, &mut inner)?;
                    self.add(&Member::Tree(inner.into_tree()), draft);
                }
                Piece::Repeat { separator, .. } => {
                    let (count, end) = self.measure(next)?;
                    for round in 0..count {
                        draft.text(if round > 0 { separator } else { "" });
                        self.items(next, Some(round), draft)?;
                    }
                    next = end;
                }
                Piece::Close | Piece::EndRepeat => break,
            }
        }
        Ok(next)
    }

    /// The rounds of the shape whose inside starts at `start`, and the index after its end.
    fn measure(&self, start: usize) -> Result<(usize, usize), UnequalLists> {
        let Template { pieces, source, .. } = self.template;
        let mut lengths = Vec::new();
        let mut depth = 0;
        for (index, piece) in pieces.iter().enumerate().skip(start) {
            match (piece, &self.values[index]) {
                (Piece::EndRepeat, _) if depth == 0 => return Ok((rounds(&lengths)?, index + 1)),
                (Piece::EndRepeat, _) => depth -= 1,
                (Piece::Repeat { .. }, _) => depth += 1,
                (Piece::Reference(Reference { separator: None, span, .. }), Some(Value::List(list))) if depth == 0 => {
                    lengths.push((&source[span.clone()], Some(list.len())));
                }
                _ => {}
            }
        }
        unreachable!("the shapes of a template are balanced")
    }

    fn reference(&self, piece: usize, reference: &Reference, round: Option<usize>, draft: &mut Draft<'t>) {
        let separator = reference.separator.as_deref();
        match (self.values[piece].as_ref().expect("each reference has a value"), round) {
            (Value::One(member), _) => self.add(member, draft),
            (Value::List(members), Some(round)) if separator.is_none() => self.add(&members[round], draft),
            (Value::List(members), _) => {
                for (index, member) in members.iter().enumerate() {
                    draft.text(separator.filter(|_| index > 0).unwrap_or(""));
                    self.add(member, draft);
                }
            }
        }
    }

    fn add(&self, member: &Member<'t>, draft: &mut Draft<'t>) {
        let is_form = self.template.notation == Notation::Sexp;
        if is_form {
            draft.space_after_tree();
        }
        match member {
            Member::Tree(tree) => draft.tree(tree.clone()),
            Member::Context(context) => draft.context(*context),
            Member::Text(text) if is_form => draft.tree(treeregex_sexp::atom(text)),
            Member::Text(text) => draft.text(text),
            Member::Slice(slice) => draft.items(slice.items()),
            Member::Fragment(items) => draft.fragment(items),
        }
    }
}
