//! How machines read characters, and the machines that test text.

use std::cmp::Ordering;

use treeregex_runtime::support::is_space;

use super::matching::Next;
use super::{Effect, Eval, Flow, Oracle};
use crate::rules::{Check, NumberTest};
use crate::terms::{Abort, Count, Cover, Digits, Machine, Number, Row, State};

impl<O: Oracle> Eval<'_, O> {
    pub fn step_text(&mut self, state: State, text: &str) -> Flow {
        text.chars().try_fold(state, |state, c| self.step_char(state, c))
    }

    /// It asks nothing, and fails only when the work has run out.
    pub fn step_char(&mut self, state: State, c: char) -> Flow {
        if let Some(&next) = self.memory.chars.get(&(state, c)) {
            return Ok(next);
        }
        self.memory.spend(1)?;
        let next = self.compute_step(state, c)?;
        self.memory.chars.insert((state, c), next);
        Ok(next)
    }

    pub fn compute_step(&mut self, state: State, c: char) -> Flow {
        let around = |this: &mut Self, inner, make: &dyn Fn(State) -> Machine| {
            let inner = this.step_char(inner, c)?;
            Ok(this.memory.terms.around(inner, make))
        };
        let machine = match self.memory.terms[state].clone() {
            Machine::Match(matching) => return self.advance(&matching, Next::Char(c)),
            Machine::Each(step, inner) => return around(self, inner, &|inner| Machine::Each(step, inner)),
            Machine::Sealing(inner) => return around(self, inner, &Machine::Sealing),
            Machine::Joined(rule, piece, started, inner) => {
                return around(self, inner, &|inner| Machine::Joined(rule, piece, started, inner));
            }
            Machine::Replace(descent, table, inner) => {
                return around(self, inner, &|inner| Machine::Replace(descent, table, inner));
            }
            Machine::Trimmed(kept, now) if is_space(c) => {
                Machine::Trimmed(kept, now.map(|now| self.step_char(now, c)).transpose()?)
            }
            Machine::Trimmed(kept, now) => {
                return around(self, now.unwrap_or(kept), &|inner| Machine::Trimmed(inner, Some(inner)));
            }
            Machine::Printed(digits, inner) => match digits.after(c) {
                Some(next @ Digits::Significant { negative }) => {
                    let inner = if negative && digits != next { self.step_char(inner, '-')? } else { inner };
                    return around(self, inner, &|inner| Machine::Printed(next, inner));
                }
                Some(next) => Machine::Printed(next, inner),
                None => Machine::Aborted(Abort::Conversion),
            },
            Machine::Number(test, number) => match number.after(self.memory.terms.number_tests[test], c) {
                Some(next) => Machine::Number(test, next),
                None => Machine::Aborted(Abort::Conversion),
            },
            Machine::Equals(text, at) => match self.memory.terms.strings[text][at as usize..].starts_with(c) {
                true => Machine::Equals(text, at + c.len_utf8() as u32),
                false => Machine::Constant(false),
            },
            Machine::Count(_) => Machine::Count(Count::Other),
            Machine::Cover(cover) => Machine::Cover(Cover { inside: true, ..cover }),
            Machine::Collect(_) => return Ok(self.collect(state, Row::Char(c))),
            _ => return Ok(state),
        };
        Ok(self.state(machine))
    }

    /// The machine for one test of a guard.
    pub fn checker(&mut self, check: Check<'_>) -> State {
        let machine = match check {
            Check::Number(test) => Machine::Number(self.memory.terms.number_tests.number(test), Number::START),
            Check::Text(text) => Machine::Equals(self.memory.terms.strings.number(text.into()), 0),
        };
        self.state(machine)
    }

    /// A machine that does the same as `state` if no character comes next, and has forgotten the rest.
    pub fn seal(&mut self, state: State) -> State {
        let machine = match self.memory.terms[state].clone() {
            Machine::Match(matching) => {
                return self.kept(state, Effect::Seal, |this| Ok(this.without_readers(&matching))).unwrap_or(state);
            }
            Machine::Number(test, number) => number
                .holds(self.memory.terms.number_tests[test])
                .map_or(Machine::Aborted(Abort::Conversion), Machine::Constant),
            Machine::Equals(text, at) => Machine::Constant(self.memory.terms.strings[text].len() == at as usize),
            _ => return state,
        };
        self.state(machine)
    }

    /// Gives `inner` an integer as Rust would print it. `read` gives that text to a machine.
    pub fn printed(&mut self, inner: State, read: impl FnOnce(&mut Self, State) -> Flow) -> Flow {
        let printed = self.state(Machine::Printed(Digits::Start, inner));
        let printed = read(self, printed)?;
        match self.memory.terms[printed] {
            Machine::Printed(Digits::Zeros { .. }, inner) => self.step_char(inner, '0'),
            Machine::Printed(Digits::Significant { .. }, inner) => Ok(inner),
            Machine::Printed(..) => Err(Abort::Conversion.into()),
            _ => self.raise(printed),
        }
    }
}

impl Digits {
    /// `None` if no integer goes on like this.
    fn after(self, c: char) -> Option<Digits> {
        let negative = self.is_negative();
        Some(match (self, c) {
            (Digits::Start, '+' | '-') => Digits::Sign { negative: c == '-' },
            (Digits::Significant { .. }, '0') | (_, '1'..='9') => Digits::Significant { negative },
            (_, '0') => Digits::Zeros { negative },
            _ => return None,
        })
    }

    fn is_negative(self) -> bool {
        match self {
            Digits::Start => false,
            Digits::Sign { negative } | Digits::Zeros { negative } | Digits::Significant { negative } => negative,
        }
    }
}

impl Number {
    const START: Number = Number { digits: Digits::Start, tally: 0, order: Ordering::Equal };

    /// The number of digits of the constant, and each of them.
    fn constant(test: NumberTest) -> (u64, impl Fn(u64) -> u64) {
        let magnitude = test.constant.unsigned_abs();
        let length = magnitude.checked_ilog10().map_or(0, |log| u64::from(log) + 1);
        (length, move |index| (magnitude / 10u128.pow((length - 1 - index) as u32) % 10) as u64)
    }

    fn after(self, test: NumberTest, c: char) -> Option<Number> {
        let digits = self.digits.after(c)?;
        let Some(digit) = c.to_digit(10).map(u64::from).filter(|_| matches!(digits, Digits::Significant { .. })) else {
            return Some(Number { digits, ..self });
        };
        let (tally, order) = match test.modulus {
            Some(modulus) => {
                (((u128::from(self.tally) * 10 + u128::from(digit)) % u128::from(modulus)) as u64, self.order)
            }
            None => match Number::constant(test) {
                (length, _) if self.tally >= length => (length, Ordering::Greater),
                // Once the digits have differed, only their number matters.
                (_, digit_at) => (self.tally + 1, self.order.then_with(|| digit.cmp(&digit_at(self.tally)))),
            },
        };
        Some(Number { digits, tally, order })
    }

    /// `None` if what was read is not an integer.
    fn holds(self, test: NumberTest) -> Option<bool> {
        let NumberTest { modulus, relation, constant } = test;
        let sign = match self.digits {
            Digits::Start | Digits::Sign { .. } => return None,
            Digits::Zeros { .. } => 0,
            Digits::Significant { negative } => 1 - 2 * i128::from(negative),
        };
        let magnitudes = self.tally.cmp(&Number::constant(test).0).then(self.order);
        let order = match modulus {
            Some(_) => (sign * i128::from(self.tally)).cmp(&constant),
            None => sign.cmp(&constant.signum()).then(if sign < 0 { magnitudes.reverse() } else { magnitudes }),
        };
        Some(order == relation)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reading_digit_by_digit_agrees_with_arithmetic() {
        let relations = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        for (modulus, constant) in
            [None, Some(1), Some(7)].into_iter().flat_map(|m| [-120, -3, 0, 3, 10, 120].map(|c| (m, c)))
        {
            for test in relations.map(|relation| NumberTest { modulus, relation, constant }) {
                let odd = ["", "-", "+7", "-0", "0120", "1-", "x"].map(String::from);
                for text in (-1300..1300).map(|n: i32| n.to_string()).chain(odd) {
                    let read = text.chars().try_fold(Number::START, |number, c| number.after(test, c));
                    let read = read.and_then(|number| number.holds(test));
                    assert_eq!(read, Check::Number(test).holds(&text).ok(), "{text} {test:?}");
                }
            }
        }
    }
}
