//! A language's precedence table, and the question that it answers: may this operand stand in that place?

use super::kind_set::KindSet;
use super::operator::{Level, Operator};
use super::outline::Outline;
use super::site::Site;

/// The kind that most grammars give an expression in parentheses.
pub(super) const PARENTHESIZED: &str = "parenthesized_expression";

/// How the operators of a language group, by its specification. Expressions, types and patterns share one table.
#[derive(Clone, Copy, Debug)]
pub struct Precedence {
    /// Every form that is no primary. It is empty if only the grammar knows.
    pub operators: &'static [Operator],
    /// The trees that are a part of an operator, such as keywords and argument lists.
    pub operator_parts: KindSet,
    /// The lowest level of a child of these kinds, which are no operators.
    pub places: &'static [(&'static [&'static str], Level)],
    /// The lowest level anywhere else, as for an argument.
    pub argument: Level,
    /// The statements whose parentheses are their own, though the grammar makes an expression of them.
    pub conditions: KindSet,
    /// What only a list can hold, such as a spread or a keyword argument. Parentheses never help it.
    pub members: KindSet,
    /// The operators that the language splits where it needs to, as Rust does in `&&a`.
    pub divisible: &'static [&'static str],
    /// The frames in which a template is parsed. The first that it fits is taken.
    pub frames: &'static [Frame],
    /// The rules that levels cannot express. They come first.
    pub exceptions: fn(place: Site<'_>, operand: Site<'_>) -> Option<Verdict>,
    /// The nodes that the grammar may have read wrongly, because only types or a vendor's manual could tell.
    pub guesses: for<'o> fn(&'o Outline<'o>) -> Vec<Site<'o>>,
}

/// The text around a template that makes a file of it.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// The kinds of match, or of the tree around one, that it is for.
    pub kinds: KindSet,
    /// What comes before the template.
    pub before: &'static str,
    /// What comes after it.
    pub after: &'static str,
}

impl Frame {
    /// One for any match.
    pub const fn new(before: &'static str, after: &'static str) -> Self {
        Frame { kinds: KindSet(&["*"]), before, after }
    }

    /// The same for these kinds only.
    pub const fn only_for(self, kinds: &'static [&'static str]) -> Self {
        Frame { kinds: KindSet(kinds), ..self }
    }
}

/// Whether an operand may stand in a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// As it is.
    Fits,
    /// Only in parentheses.
    NeedsParentheses,
    /// Not even in parentheses.
    Never,
}

/// [`Verdict::NeedsParentheses`], if `condition` holds.
pub(super) fn parentheses_if(condition: bool) -> Option<Verdict> {
    condition.then_some(Verdict::NeedsParentheses)
}

/// Whether `operand` is in parentheses at `place`, as the left operand of the same operator.
///
/// Where the language makes one flat tree of `a or b or c`, they mean nothing but show in its tree, so they stay.
pub(super) fn is_grouped_in_flat_chain(place: Site<'_>, operand: Site<'_>) -> bool {
    let level = |site: Site<'_>| site.operator().map(|operator| operator.level);
    operand.parent() == Some(place)
        && place.text().starts_with('(')
        && place.is_left_operand()
        && place.parent().and_then(level) == level(operand)
}

impl Precedence {
    /// For a language whose operators are not known.
    pub const UNKNOWN: Precedence = Precedence {
        operators: &[],
        operator_parts: KindSet::EMPTY,
        places: &[],
        argument: 0,
        conditions: KindSet::EMPTY,
        members: KindSet::EMPTY,
        divisible: &[],
        frames: &[],
        exceptions: |_, _| None,
        guesses: |_| Vec::new(),
    };

    /// Whether a row of the table has `kind`.
    pub fn has_kind(&self, kind: &str) -> bool {
        self.operators.iter().any(|row| row.kinds.contains(&kind))
    }

    /// Whether the text of `operand` may stand where `place` does. They can be of different outlines, or the same node.
    pub fn verdict(&self, place: Site<'_>, operand: Site<'_>) -> Verdict {
        if let Some(verdict) = (self.exceptions)(place, operand) {
            return verdict;
        }
        let loses_parentheses = place.kind() == PARENTHESIZED && operand.kind() != PARENTHESIZED;
        let needs_parentheses = (loses_parentheses && self.conditions.contains(place.parent_kind()))
            || operand.operator().is_some_and(|operator| self.is_too_loose(operator, place));
        if needs_parentheses { Verdict::NeedsParentheses } else { Verdict::Fits }
    }

    fn is_too_loose(&self, operator: &Operator, place: Site<'_>) -> bool {
        let lowest = match place.parent().and_then(Site::operator) {
            Some(around) if place.is_left_operand() => {
                around.left.filter(|_| !operator.is_lenient || operator.right.is_some())
            }
            Some(around) if place.is_right_operand() => {
                around.right.filter(|_| !operator.is_lenient || operator.left.is_some())
            }
            Some(around) => around.inner.or(Some(self.argument)),
            None => {
                let listed = self.places.iter().find(|(kinds, _)| kinds.contains(&place.parent_kind()));
                Some(listed.map_or(self.argument, |&(_, level)| level))
            }
        };
        lowest.is_some_and(|lowest| operator.level < lowest)
    }
}
