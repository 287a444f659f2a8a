//! The guards that an analysis understands: tests of one capture against a constant, and `!`, `&&`, `||`.

use std::cmp::Ordering;

use treeregex_syntax::limits::NESTING;

/// A guard, with its captures as slots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Guard {
    All(Vec<Guard>),
    Any(Vec<Guard>),
    Not(Box<Guard>),
    Number(u32, NumberTest),
    Text(u32, String),
}

/// Holds if a number, or its remainder, has this relation to the constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NumberTest {
    pub modulus: Option<u64>,
    pub relation: Ordering,
    pub constant: i128,
}

/// What a variable is compared with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operand {
    Number,
    Text,
}

impl Guard {
    /// `None` for any other expression. `slot` finds a variable, if it can be such an operand.
    pub fn parse(text: &str, slot: &dyn Fn(&str, Operand) -> Option<u32>) -> Option<Guard> {
        let mut parser = Parser { rest: text, slot };
        parser.any(0).filter(|_| parser.rest.trim().is_empty())
    }

    /// The slots that it reads, with repetitions.
    pub fn slots(&self) -> Vec<u32> {
        match self {
            Guard::All(parts) | Guard::Any(parts) => parts.iter().flat_map(Guard::slots).collect(),
            Guard::Not(inner) => inner.slots(),
            Guard::Number(slot, _) | Guard::Text(slot, _) => vec![*slot],
        }
    }

    /// Its value, given that of each test.
    pub fn decide<E>(&self, test: &mut impl FnMut(u32, Check<'_>) -> Result<bool, E>) -> Result<bool, E> {
        match self {
            Guard::All(parts) | Guard::Any(parts) => {
                let decisive = matches!(self, Guard::Any(_));
                for part in parts {
                    if part.decide(test)? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
            Guard::Not(inner) => inner.decide(test).map(|holds| !holds),
            Guard::Number(slot, number) => test(*slot, Check::Number(*number)),
            Guard::Text(slot, text) => test(*slot, Check::Text(text)),
        }
    }

    /// Calls `visit` with each of its tests.
    pub fn for_each(&self, visit: &mut impl FnMut(Check<'_>)) {
        match self {
            Guard::All(parts) | Guard::Any(parts) => parts.iter().for_each(|part| part.for_each(visit)),
            Guard::Not(inner) => inner.for_each(visit),
            Guard::Number(_, number) => visit(Check::Number(*number)),
            Guard::Text(_, text) => visit(Check::Text(text)),
        }
    }
}

/// The test of one capture.
#[derive(Clone, Copy)]
pub(crate) enum Check<'g> {
    Number(NumberTest),
    Text(&'g str),
}

impl Check<'_> {
    /// Whether it holds for `text`, or why that is not a number.
    pub fn holds(self, text: &str) -> Result<bool, std::num::ParseIntError> {
        Ok(match self {
            Check::Number(NumberTest { modulus, relation, constant }) => {
                let number: i128 = text.parse()?;
                modulus.map_or(number, |modulus| number % i128::from(modulus)).cmp(&constant) == relation
            }
            Check::Text(own) => own == text,
        })
    }
}

struct Parser<'p> {
    rest: &'p str,
    slot: &'p dyn Fn(&str, Operand) -> Option<u32>,
}

enum Term<'p> {
    Variable(&'p str, Option<u64>),
    Number(i128),
    Text(&'p str),
}

impl<'p> Parser<'p> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn list(&mut self, operator: &str, mut part: impl FnMut(&mut Self) -> Option<Guard>) -> Option<Vec<Guard>> {
        let mut parts = vec![part(self)?];
        while self.eat(operator) {
            parts.push(part(self)?);
        }
        Some(parts)
    }

    fn any(&mut self, depth: usize) -> Option<Guard> {
        self.list("||", |this| this.list("&&", |this| this.one(depth)).map(Guard::All)).map(Guard::Any)
    }

    fn one(&mut self, depth: usize) -> Option<Guard> {
        // `!` binds more tightly than a comparison, so it needs parentheses after it.
        let negated = self.eat("!");
        let (guard, negated) = match self.eat("(") {
            true if depth < NESTING => (self.any(depth + 1).filter(|_| self.eat(")"))?, negated),
            false if !negated => self.comparison()?,
            _ => return None,
        };
        Some(if negated { Guard::Not(Box::new(guard)) } else { guard })
    }

    /// The test, and whether it is negated.
    fn comparison(&mut self) -> Option<(Guard, bool)> {
        use Ordering::{Equal, Greater, Less};
        const OPERATORS: [(&str, Ordering, bool); 6] = [
            ("==", Equal, false),
            ("!=", Equal, true),
            ("<=", Greater, true),
            (">=", Less, true),
            ("<", Less, false),
            (">", Greater, false),
        ];
        let left = self.term()?;
        if let Term::Variable(name, None) = left
            && self.eat(".")
        {
            let modulus = (self.word() == "is_multiple_of" && self.eat("("))
                .then(|| self.modulus())?
                .filter(|_| self.eat(")"))?;
            let test = NumberTest { modulus: Some(modulus), relation: Equal, constant: 0 };
            return Some((Guard::Number((self.slot)(name, Operand::Number)?, test), false));
        }
        let (_, relation, negated) = OPERATORS.into_iter().find(|(operator, ..)| self.eat(operator))?;
        let (variable, constant, relation) = match (left, self.term()?) {
            (left @ Term::Variable(..), right) => (left, right, relation),
            (left, right) => (right, left, relation.reverse()),
        };
        let guard = match (variable, constant) {
            (Term::Variable(name, modulus), Term::Number(constant)) => {
                Guard::Number((self.slot)(name, Operand::Number)?, NumberTest { modulus, relation, constant })
            }
            (Term::Variable(name, None), Term::Text(text)) if relation == Equal => {
                Guard::Text((self.slot)(name, Operand::Text)?, text.into())
            }
            _ => return None,
        };
        Some((guard, negated))
    }

    fn term(&mut self) -> Option<Term<'p>> {
        if self.eat("\"") {
            let (text, rest) = self.rest.split_once('"').filter(|(text, _)| !text.contains('\\'))?;
            self.rest = rest;
            return Some(Term::Text(text));
        }
        if self.eat("-") {
            return self.number().map(|number| Term::Number(-number));
        }
        if self.rest.trim_start().starts_with(|c: char| c.is_ascii_digit()) {
            return self.number().map(Term::Number);
        }
        let name = self.word();
        Some(Term::Variable(name, if self.eat("%") { Some(self.modulus()?) } else { None }))
    }

    fn modulus(&mut self) -> Option<u64> {
        u64::try_from(self.number()?).ok().filter(|&modulus| modulus > 0)
    }

    fn word(&mut self) -> &'p str {
        let start = self.rest.trim_start();
        self.rest = start.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        &start[..start.len() - self.rest.len()]
    }

    fn number(&mut self) -> Option<i128> {
        let word = self.word();
        let digits = word.split(['i', 'u']).next().filter(|_| word.starts_with(|c: char| c.is_ascii_digit()))?;
        digits.replace('_', "").parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(guard: &str, n: &str) -> Option<bool> {
        let guard = Guard::parse(guard, &|name, _| (name == "n").then_some(0))?;
        guard.decide(&mut |_, check| check.holds(n)).ok()
    }

    #[test]
    fn a_guard_means_what_it_means_in_rust() {
        assert_eq!(value("n % 3 == -1 && !(n >= 1_000i64)", "-7"), Some(true));
        assert_eq!(value("n.is_multiple_of(3) && !(n . is_multiple_of (2))", "9"), Some(true));
        assert_eq!(value("5 < n || n == 2 && n != 2", "6"), Some(true));
        assert_eq!(value("(5 < n || n == 2) && n == 2", "6"), Some(false));
        assert_eq!(value("n != \"a b\"", "a b"), Some(false));
    }

    #[test]
    fn other_expressions_are_not_understood() {
        for guard in
            ["!n == 1", "n + 1 < 3", "n < 0x10", "n < 1.5", "m == 1", "n % 0 == 0", "n == \"\\n\"", "n < 1 & true", "n"]
        {
            assert_eq!(value(guard, "1"), None, "{guard}");
        }
    }
}
