//! A recursive-descent parser for the guards that users give as text at run time.

use treeregex_runtime::support::Slot;
use treeregex_syntax::limits::NESTING;
use treeregex_syntax::{CaptureType, Count, Pattern, PatternError, PatternErrorKind};

use super::guard::{Comparison, Guard, Operand};
use super::rule::Variable;

/// Reads a guard over the text captures of `pattern`.
///
/// # Errors
/// If it is not of a form that analyses understand.
pub fn parse_guard(text: &str, pattern: &Pattern) -> Result<Guard<Variable>, PatternError> {
    let mut parser = Parser { rest: text, pattern };
    parser.disjunction(0).filter(|_| parser.rest.trim().is_empty()).ok_or_else(|| {
        let hint = r#"compare text captures with constants, as in `n % 2 == 0 && (n < 10 || name != "a")`"#;
        PatternError::new(PatternErrorKind::BadGuard, text, 0..text.len(), "this guard cannot be read", hint)
    })
}

struct Parser<'p> {
    rest: &'p str,
    pattern: &'p Pattern,
}

impl<'p> Parser<'p> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn separated<T>(&mut self, separator: &str, mut part: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut parts = vec![part(self)?];
        while self.eat(separator) {
            parts.push(part(self)?);
        }
        Some(parts)
    }

    fn disjunction(&mut self, depth: usize) -> Option<Guard<Variable>> {
        self.separated("||", |parser| parser.conjunction(depth)).map(Guard::Any)
    }

    fn conjunction(&mut self, depth: usize) -> Option<Guard<Variable>> {
        self.separated("&&", |parser| parser.atom(depth)).map(Guard::All)
    }

    fn atom(&mut self, depth: usize) -> Option<Guard<Variable>> {
        let is_negated = self.eat("!");
        let inner = match self.eat("(") {
            true if depth == NESTING => return None,
            true => self.disjunction(depth + 1).filter(|_| self.eat(")"))?,
            false => self.test(is_negated)?,
        };
        Some(if is_negated { Guard::Not(Box::new(inner)) } else { inner })
    }

    fn test(&mut self, is_after_not: bool) -> Option<Guard<Variable>> {
        match self.operand()? {
            Operand::Variable(receiver) if self.eat(".") => {
                let method = self.word();
                Guard::method_call(receiver, method, &self.arguments()?)
            }
            // `!` binds more tightly than a comparison, though less than a method call.
            _ if is_after_not => None,
            left => {
                let (_, operator) = Comparison::ALL.into_iter().find(|(written, _)| self.eat(written))?;
                Guard::comparison(left, operator, self.operand()?)
            }
        }
    }

    fn arguments(&mut self) -> Option<Vec<Operand<Variable>>> {
        if !self.eat("(") {
            return None;
        }
        if self.eat(")") {
            return Some(Vec::new());
        }
        self.separated(",", Self::operand).filter(|_| self.eat(")"))
    }

    fn operand(&mut self) -> Option<Operand<Variable>> {
        if self.eat("\"") {
            let (text, rest) = self.rest.split_once('"').filter(|(text, _)| !text.contains('\\'))?;
            self.rest = rest;
            return Some(Operand::Text(text.into()));
        }
        if self.eat("-") {
            return Some(Operand::Integer(-self.integer()?));
        }
        if self.rest.trim_start().starts_with(|c: char| c.is_ascii_digit()) {
            return self.integer().map(Operand::Integer);
        }
        let variable = self.variable()?;
        Some(if self.eat("%") { Operand::Remainder(variable, self.integer()?) } else { Operand::Variable(variable) })
    }

    /// The name of a text capture that is always there.
    fn variable(&mut self) -> Option<Variable> {
        let name = self.word();
        let (slot, capture) =
            (0..).map(Slot).zip(&self.pattern.captures).find(|(_, capture)| capture.name.as_deref() == Some(name))?;
        (capture.holds == CaptureType::Text && capture.count == Count::One).then_some(Variable::Capture(slot))
    }

    fn word(&mut self) -> &'p str {
        let start = self.rest.trim_start();
        self.rest = start.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        &start[..start.len() - self.rest.len()]
    }

    /// A decimal literal. A suffix such as `u8` is passed over.
    fn integer(&mut self) -> Option<i128> {
        let word = self.word();
        let digits = word.split(['i', 'u']).next().filter(|_| word.starts_with(|c: char| c.is_ascii_digit()))?;
        digits.replace('_', "").parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use treeregex_syntax::{Mode, Notation};

    use super::*;

    fn value(guard: &str, n: &str) -> Option<bool> {
        let pattern = Pattern::parse("(%(?<n>.*)%)", Notation::Tree, Mode::Exact, &Default::default()).unwrap();
        parse_guard(guard, &pattern).ok()?.evaluate(&mut |_, predicate| predicate.holds(n).ok_or(())).ok()
    }

    #[test]
    fn a_guard_means_what_it_means_in_rust() {
        assert_eq!(value("n % 3 == -1 && !(n >= 1_000i64)", "-7"), Some(true));
        assert_eq!(value("n.is_multiple_of(3) && !(n . is_multiple_of (2))", "9"), Some(true));
        assert_eq!(value("!n.is_multiple_of(2) && n == 9", "9"), Some(true));
        assert_eq!(value("!n.is_multiple_of(3)", "9"), Some(false));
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
