//! One row of a precedence table.

/// How tightly an operator binds. A higher level binds tighter, and each language names its own.
pub type Level = u8;

/// An operator form: the level of its result, and the lowest level that each operand may have without parentheses.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    /// The kinds of its trees.
    pub kinds: &'static [&'static str],
    /// What its token starts with, in any case. If there are none, every tree of those kinds is this operator.
    pub tokens: &'static [&'static str],
    /// The level of its result.
    pub level: Level,
    /// For the operand that it starts with, if it does.
    pub left: Option<Level>,
    /// For an operand between its tokens, if that is not like an argument.
    pub inner: Option<Level>,
    /// For the operand that it ends with, if it does.
    pub right: Option<Level>,
    /// Whether it may be the operand of a tighter operator where its open side faces away, as in Rust's `a + return b`.
    pub is_lenient: bool,
    /// Whether it is a primary when it does not end with an operand, as `new A()` and `sizeof(int)` are.
    pub may_close: bool,
}

impl Operator {
    /// A form that has no operand at either end, and yet is no primary.
    pub const fn closed(level: Level, kinds: &'static [&'static str]) -> Self {
        Operator {
            kinds,
            tokens: &[],
            level,
            left: None,
            inner: None,
            right: None,
            is_lenient: false,
            may_close: false,
        }
    }

    /// As in `- - a`.
    pub const fn prefix(level: Level, kinds: &'static [&'static str]) -> Self {
        Operator::closed(level, kinds).right(level)
    }

    /// As in `a[i][j]`.
    pub const fn postfix(level: Level, kinds: &'static [&'static str]) -> Self {
        Operator::closed(level, kinds).left(level)
    }

    /// As in `a - b - c`.
    pub const fn left_associative(level: Level, kinds: &'static [&'static str]) -> Self {
        Operator::postfix(level, kinds).right(level + 1)
    }

    /// As in `a = b = c`.
    pub const fn right_associative(level: Level, kinds: &'static [&'static str]) -> Self {
        Operator::prefix(level, kinds).left(level + 1)
    }

    /// An infix operator that is no operand of its own level. A chain such as `a < b < c` is an error, or one tree.
    pub const fn non_associative(level: Level, kinds: &'static [&'static str]) -> Self {
        Operator::closed(level, kinds).left(level + 1).inner(level + 1).right(level + 1)
    }

    /// Sets [`tokens`](Self::tokens).
    pub const fn spelled(self, tokens: &'static [&'static str]) -> Self {
        Operator { tokens, ..self }
    }

    /// Sets the level of the left operand.
    pub const fn left(self, level: Level) -> Self {
        Operator { left: Some(level), ..self }
    }

    /// Sets the level of an inner operand.
    pub const fn inner(self, level: Level) -> Self {
        Operator { inner: Some(level), ..self }
    }

    /// Sets the level of the right operand.
    pub const fn right(self, level: Level) -> Self {
        Operator { right: Some(level), ..self }
    }

    /// Sets [`is_lenient`](Self::is_lenient).
    pub const fn lenient(self) -> Self {
        Operator { is_lenient: true, ..self }
    }

    /// Sets [`may_close`](Self::may_close).
    pub const fn closable(self) -> Self {
        Operator { may_close: true, ..self }
    }

    /// The length of its longest token that `text` starts with.
    pub(super) fn token_length(&self, text: &str) -> Option<usize> {
        let starts = |token: &&&str| {
            text.as_bytes().get(..token.len()).is_some_and(|start| start.eq_ignore_ascii_case(token.as_bytes()))
        };
        self.tokens.iter().filter(starts).map(|token| token.len()).max().or(self.tokens.is_empty().then_some(0))
    }
}
