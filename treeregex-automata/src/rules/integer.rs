//! Tests of an integer, and the DFA that decides one digit by digit.
//!
//! A comparison with a constant and a remainder are both regular in the decimal digits, so guards fit into the same
//! automata as patterns. The integers are unbounded; [`IntegerTest::Fits`] is what ties one to a Rust type.

use std::cmp::Ordering;

/// A primitive integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct IntegerType {
    /// Whether it has negative values.
    pub is_signed: bool,
    /// Its width.
    pub bits: u32,
}

impl IntegerType {
    /// The largest magnitude among its values of one sign.
    fn largest(self, is_negative: bool) -> u128 {
        let max = u128::MAX >> (u128::BITS - self.bits + u32::from(self.is_signed));
        max + u128::from(self.is_signed && is_negative)
    }

    fn has(self, value: i128) -> bool {
        (self.is_signed || value >= 0) && value.unsigned_abs() <= self.largest(value < 0)
    }
}

/// A property of an integer `n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntegerTest {
    /// `n.cmp(&constant) == relation`
    #[expect(missing_docs, reason = "the formula names them")]
    Compare { relation: Ordering, constant: i128 },
    /// `(n % modulus).cmp(&constant) == relation`. As in Rust, the remainder has the sign of `n`.
    #[expect(missing_docs, reason = "the formula names them")]
    Remainder { modulus: u64, relation: Ordering, constant: i128 },
    /// `n.is_multiple_of(modulus)`
    MultipleOf(u64),
    /// `FromStr` of this type accepts the text of `n`.
    Fits(IntegerType),
}

impl IntegerTest {
    /// Whether the Rust expression that it was lowered from really means this test when `n` is a `ty`.
    ///
    /// A literal outside the type wraps where its lint is allowed, and on a signed
    /// integer `is_multiple_of` can only be the method of some trait.
    pub(crate) fn is_faithful_for(self, ty: IntegerType) -> bool {
        match self {
            IntegerTest::Compare { constant, .. } => ty.has(constant),
            IntegerTest::Remainder { modulus, constant, .. } => ty.has(modulus.into()) && ty.has(constant),
            IntegerTest::MultipleOf(modulus) => !ty.is_signed && ty.has(modulus.into()),
            IntegerTest::Fits(_) => true,
        }
    }

    /// Whether it holds for the integer that `text` spells. `None` if that is no integer.
    pub(crate) fn holds(self, text: &str) -> Option<bool> {
        match (self, text.parse::<i128>()) {
            (IntegerTest::Compare { relation, constant }, Ok(number)) => Some(number.cmp(&constant) == relation),
            (IntegerTest::Remainder { modulus, relation, constant }, Ok(number)) => {
                Some((number % i128::from(modulus)).cmp(&constant) == relation)
            }
            _ => self.scan(text),
        }
    }

    /// Like [`holds`](Self::holds), which takes a quicker way for small numbers.
    fn scan(self, text: &str) -> Option<bool> {
        text.chars().try_fold(IntegerScan::START, |scan, c| scan.step(self, c))?.verdict(self)
    }

    /// What the scan has to find out about the magnitude of a number of this sign.
    fn measure(self, is_negative: bool) -> Measure {
        match self {
            IntegerTest::Compare { constant, .. } => Measure::Against(constant.unsigned_abs()),
            IntegerTest::Fits(ty) => Measure::Against(ty.largest(is_negative)),
            IntegerTest::Remainder { modulus, .. } | IntegerTest::MultipleOf(modulus) => Measure::Modulo(modulus),
        }
    }
}

enum Measure {
    Against(u128),
    Modulo(u64),
}

/// The state of the DFA for the syntax of an integer, `[-+]?[0-9]+`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Digits {
    Start,
    Sign { is_negative: bool },
    LeadingZeros { is_negative: bool },
    Significant { is_negative: bool },
}

impl Digits {
    /// `None` if no integer goes on like this.
    pub fn step(self, c: char) -> Option<Digits> {
        let is_negative = self.is_negative();
        Some(match (self, c) {
            (Digits::Start, '+' | '-') => Digits::Sign { is_negative: c == '-' },
            (Digits::Significant { .. }, '0') | (_, '1'..='9') => Digits::Significant { is_negative },
            (_, '0') => Digits::LeadingZeros { is_negative },
            _ => return None,
        })
    }

    fn is_negative(self) -> bool {
        match self {
            Digits::Start => false,
            Digits::Sign { is_negative }
            | Digits::LeadingZeros { is_negative }
            | Digits::Significant { is_negative } => is_negative,
        }
    }
}

/// The state of the DFA for one [`IntegerTest`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct IntegerScan {
    digits: Digits,
    /// The remainder so far, or else the number of significant digits, up to as many as the bound has.
    tally: u64,
    /// How those digits compare with as many of the bound.
    order: Ordering,
}

impl IntegerScan {
    pub const START: IntegerScan = IntegerScan { digits: Digits::Start, tally: 0, order: Ordering::Equal };

    /// `None` if no integer goes on like this.
    pub fn step(self, test: IntegerTest, c: char) -> Option<IntegerScan> {
        let digits = self.digits.step(c)?;
        let Digits::Significant { is_negative } = digits else { return Some(IntegerScan { digits, ..self }) };
        let digit = u128::from(c.to_digit(10).expect("only a digit leads to this state"));
        Some(match test.measure(is_negative) {
            Measure::Modulo(modulus) => {
                let remainder = (u128::from(self.tally) * 10 + digit) % u128::from(modulus);
                IntegerScan { digits, tally: remainder as u64, ..self }
            }
            Measure::Against(bound) => match length(bound).checked_sub(self.tally + 1) {
                None => IntegerScan { digits, order: Ordering::Greater, ..self },
                Some(place) => {
                    // Once the digits have differed, only their number matters.
                    let order = self.order.then_with(|| digit.cmp(&(bound / 10u128.pow(place as u32) % 10)));
                    IntegerScan { digits, tally: self.tally + 1, order }
                }
            },
        })
    }

    /// Whether `test` holds for what was read. `None` if that is no integer.
    pub fn verdict(self, test: IntegerTest) -> Option<bool> {
        let is_negative = self.digits.is_negative();
        let sign = match self.digits {
            Digits::Start | Digits::Sign { .. } => return None,
            Digits::LeadingZeros { .. } => 0,
            Digits::Significant { .. } if is_negative => -1,
            Digits::Significant { .. } => 1,
        };
        let against = |bound: u128| self.tally.cmp(&length(bound)).then(self.order);
        Some(match test {
            IntegerTest::Compare { relation, constant } => {
                let magnitudes = against(constant.unsigned_abs());
                let same_sign = if sign < 0 { magnitudes.reverse() } else { magnitudes };
                sign.cmp(&constant.signum()).then(same_sign) == relation
            }
            IntegerTest::Remainder { relation, constant, .. } => {
                (sign * i128::from(self.tally)).cmp(&constant) == relation
            }
            IntegerTest::MultipleOf(_) => self.tally == 0,
            IntegerTest::Fits(ty) => (ty.is_signed || !is_negative) && against(ty.largest(is_negative)).is_le(),
        })
    }
}

/// The number of significant digits.
fn length(magnitude: u128) -> u64 {
    magnitude.checked_ilog10().map_or(0, |log| u64::from(log) + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts() -> impl Iterator<Item = String> {
        let odd = ["", "-", "+7", "-0", "0120", "1-", "x", "٣"].map(String::from);
        (-1300..1300).map(|n: i32| n.to_string()).chain(odd)
    }

    #[test]
    fn reading_digit_by_digit_agrees_with_arithmetic() {
        for text in texts() {
            let number = text.parse::<i128>().ok();
            assert_eq!(IntegerTest::MultipleOf(7).scan(&text), number.map(|n| n % 7 == 0), "{text}");
            for constant in [-120, -3, 0, 3, 10, 120] {
                for relation in [Ordering::Less, Ordering::Equal, Ordering::Greater] {
                    let compare = IntegerTest::Compare { relation, constant };
                    assert_eq!(compare.scan(&text), number.map(|n| n.cmp(&constant) == relation), "{text} {compare:?}");
                    for modulus in [1, 7] {
                        let test = IntegerTest::Remainder { modulus, relation, constant };
                        let expected = number.map(|n| (n % i128::from(modulus)).cmp(&constant) == relation);
                        assert_eq!(test.scan(&text), expected, "{text} {test:?}");
                    }
                }
            }
        }
    }

    #[test]
    fn a_number_fits_a_type_exactly_if_it_parses_as_one() {
        let edges = [i128::MIN.to_string(), i128::MAX.to_string(), u128::MAX.to_string()];
        let near_edges = edges.iter().flat_map(|edge| (0..10).map(|last| format!("{}{last}", &edge[..edge.len() - 1])));
        for text in texts().chain(near_edges) {
            let fits = |is_signed, bits| IntegerTest::Fits(IntegerType { is_signed, bits }).holds(&text) == Some(true);
            assert_eq!(fits(false, 8), text.parse::<u8>().is_ok(), "{text}");
            assert_eq!(fits(true, 8), text.parse::<i8>().is_ok(), "{text}");
            assert_eq!(fits(false, 128), text.parse::<u128>().is_ok(), "{text}");
            assert_eq!(fits(true, 128), text.parse::<i128>().is_ok(), "{text}");
        }
    }
}
