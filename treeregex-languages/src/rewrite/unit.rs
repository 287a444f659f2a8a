//! The units of a rewrite, which are its replacements and captures, and the choices that are made for each.
//!
//! Every rendering of one rewrite has the same units in the same order, so an id holds from one to the next.

use std::collections::HashSet;
use std::ops::{Deref, Index, IndexMut, Range};

use treeregex_syntax::dialect::SpanId;

/// A unit's position in pre-order.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct UnitId(usize);

/// A table with a row for each unit.
#[derive(Clone, PartialEq, Eq)]
pub struct PerUnit<T>(pub Vec<T>);

impl<T> PerUnit<T> {
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = UnitId> + use<T> {
        (0..self.0.len()).map(UnitId)
    }

    /// The id of the row that is pushed next.
    pub fn next_id(&self) -> UnitId {
        UnitId(self.0.len())
    }
}

impl PerUnit<Unit> {
    /// The units that hold the byte at `offset` of the new text, from the innermost.
    pub fn around(&self, offset: usize) -> impl Iterator<Item = UnitId> {
        let last = self.partition_point(|unit| unit.range.start <= offset).checked_sub(1).map(UnitId);
        std::iter::successors(last, |&id| self[id].outer).filter(move |&id| self[id].range.contains(&offset))
    }
}

impl<T> Default for PerUnit<T> {
    fn default() -> Self {
        PerUnit(Vec::new())
    }
}

impl<T> Deref for PerUnit<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> Index<UnitId> for PerUnit<T> {
    type Output = T;

    fn index(&self, id: UnitId) -> &T {
        &self.0[id.0]
    }
}

impl<T> IndexMut<UnitId> for PerUnit<T> {
    fn index_mut(&mut self, id: UnitId) -> &mut T {
        &mut self.0[id.0]
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Parentheses {
    /// As the precedence table says.
    #[default]
    Planned,
    /// The check has asked for them.
    Added,
    /// They were there, and did not help.
    Useless,
}

/// What the check has asked for one unit.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Choice {
    pub parentheses: Parentheses,
    pub has_braces: bool,
    /// Whether a replacement keeps no gaps.
    pub joins_lines: bool,
    /// Whether all loose comments of a replacement go to its front.
    pub fronts_comments: bool,
}

/// What the check has asked for so far.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Choices {
    /// It is empty until the first rendering has shown which units there are.
    pub units: PerUnit<Choice>,
    /// The line ends of templates, by number, after which nothing is indented.
    pub quoted_breaks: HashSet<usize>,
}

impl Choices {
    pub fn of(&self, unit: UnitId) -> Choice {
        self.units.get(unit.0).copied().unwrap_or_default()
    }
}

/// What a unit is, as far as is known before the result is parsed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// An operator with its operands. It is refused unless it stays one tree.
    Operation,
    /// Another single tree.
    Operand,
    /// A spread or keyword argument. It must stay one tree without parentheses.
    Member,
    /// One or more statements.
    Statements,
    /// Members of a list, or a replacement that is the capture of another. It gets no parentheses itself.
    Several,
    /// Tokens that may be anything.
    Unknown,
}

impl Form {
    pub fn takes_parentheses(self) -> bool {
        matches!(self, Form::Operation | Form::Operand | Form::Unknown)
    }

    pub fn may_be_several(self) -> bool {
        matches!(self, Form::Statements | Form::Several | Form::Unknown)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Enclosure {
    Parentheses,
    Braces,
}

/// A replacement or capture, which must come back from the parser as one piece.
#[derive(Clone)]
pub struct Unit {
    /// In the new text, with its comments and its enclosure.
    pub range: Range<usize>,
    pub enclosure: Option<Enclosure>,
    /// The match, in the old text.
    pub origin: Range<usize>,
    /// The match or the capture, in the old tree.
    pub old: Option<SpanId>,
    pub outer: Option<UnitId>,
    pub is_replacement: bool,
    pub form: Form,
    /// The unit before it in a captured list.
    pub follows: Option<UnitId>,
    /// Whether it is, or is in, a replacement that has the text of its match.
    pub is_unchanged: bool,
}

impl Unit {
    pub fn new(origin: Range<usize>, old: Option<SpanId>, form: Form) -> Self {
        let range = 0..0;
        Unit {
            range,
            enclosure: None,
            origin,
            old,
            outer: None,
            is_replacement: false,
            form,
            follows: None,
            is_unchanged: false,
        }
    }

    pub fn has_parentheses(&self) -> bool {
        self.enclosure == Some(Enclosure::Parentheses)
    }
}
