//! The guards that an analysis understands: Boolean combinations of predicates on one capture each.
//!
//! Two front ends produce them, the macro from a `syn::Expr` and [`parse_guard`](super::parse_guard) from text. Both
//! only take syntax apart. What a comparison or a method call means is decided here, once.

use std::cmp::Ordering;

use super::integer::IntegerTest;

/// A guard over variables of type `V`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Guard<V> {
    /// `a && b`, from left to right.
    All(Vec<Guard<V>>),
    /// `a || b`, from left to right.
    Any(Vec<Guard<V>>),
    /// `!(a)`
    Not(Box<Guard<V>>),
    /// A predicate on the text of one variable.
    Test(V, Predicate),
}

/// A property of a text that a DFA can decide.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Predicate {
    /// It is this text.
    Equals(String),
    /// It spells an integer with this property. If it spells none, the rule fails.
    Integer(IntegerTest),
}

impl Predicate {
    /// Whether it holds for `text`. `None` if that should be an integer, and is not.
    pub(crate) fn holds(&self, text: &str) -> Option<bool> {
        match self {
            Predicate::Equals(expected) => Some(expected == text),
            Predicate::Integer(test) => test.holds(text),
        }
    }
}

/// One side of a comparison, or the receiver or argument of a method.
pub enum Operand<V> {
    /// `n`
    Variable(V),
    /// `n % 3`
    Remainder(V, i128),
    /// `-7`
    Integer(i128),
    /// `"if"`
    Text(String),
}

/// A comparison operator, as a relation that must hold or must not.
#[derive(Clone, Copy)]
pub struct Comparison {
    relation: Ordering,
    is_negated: bool,
}

impl Comparison {
    /// Each operator as it is written. None comes after one that it starts with.
    pub const ALL: [(&str, Comparison); 6] = [
        ("==", Comparison { relation: Ordering::Equal, is_negated: false }),
        ("!=", Comparison { relation: Ordering::Equal, is_negated: true }),
        ("<=", Comparison { relation: Ordering::Greater, is_negated: true }),
        (">=", Comparison { relation: Ordering::Less, is_negated: true }),
        ("<", Comparison { relation: Ordering::Less, is_negated: false }),
        (">", Comparison { relation: Ordering::Greater, is_negated: false }),
    ];
}

impl<V> Guard<V> {
    /// The guard for a comparison, if it is understood.
    pub fn comparison(left: Operand<V>, operator: Comparison, right: Operand<V>) -> Option<Self> {
        let (subject, relation, bound) = match left {
            Operand::Variable(_) | Operand::Remainder(..) => (left, operator.relation, right),
            Operand::Integer(_) | Operand::Text(_) => (right, operator.relation.reverse(), left),
        };
        let test = match (subject, bound) {
            (Operand::Variable(variable), Operand::Integer(constant)) => {
                Guard::Test(variable, Predicate::Integer(IntegerTest::Compare { relation, constant }))
            }
            (Operand::Remainder(variable, divisor), Operand::Integer(constant)) => {
                let test = IntegerTest::Remainder { modulus: modulus(divisor)?, relation, constant };
                Guard::Test(variable, Predicate::Integer(test))
            }
            (Operand::Variable(variable), Operand::Text(text)) if relation.is_eq() => {
                Guard::Test(variable, Predicate::Equals(text))
            }
            _ => return None,
        };
        Some(if operator.is_negated { Guard::Not(Box::new(test)) } else { test })
    }

    /// The guard for `receiver.method(arguments)`, if it is understood.
    pub fn method_call(receiver: V, method: &str, arguments: &[Operand<V>]) -> Option<Self> {
        let predicate = match (method, arguments) {
            ("is_multiple_of", [Operand::Integer(divisor)]) => {
                Predicate::Integer(IntegerTest::MultipleOf(modulus(*divisor)?))
            }
            _ => return None,
        };
        Some(Guard::Test(receiver, predicate))
    }

    /// Its tests, from left to right.
    pub fn tests(&self) -> Vec<(&V, &Predicate)> {
        match self {
            Guard::All(parts) | Guard::Any(parts) => parts.iter().flat_map(Guard::tests).collect(),
            Guard::Not(inner) => inner.tests(),
            Guard::Test(variable, predicate) => vec![(variable, predicate)],
        }
    }

    /// The same guard over other variables, if `translate` has one for each test.
    pub fn try_map<W>(&self, translate: &impl Fn(&V, &Predicate) -> Option<W>) -> Option<Guard<W>> {
        let each = |parts: &[Self]| parts.iter().map(|part| part.try_map(translate)).collect::<Option<_>>();
        Some(match self {
            Guard::All(parts) => Guard::All(each(parts)?),
            Guard::Any(parts) => Guard::Any(each(parts)?),
            Guard::Not(inner) => Guard::Not(Box::new(inner.try_map(translate)?)),
            Guard::Test(variable, predicate) => Guard::Test(translate(variable, predicate)?, predicate.clone()),
        })
    }

    /// Its value, given that of each test. It short-circuits as Rust does.
    pub(crate) fn evaluate<E>(&self, test: &mut impl FnMut(&V, &Predicate) -> Result<bool, E>) -> Result<bool, E> {
        match self {
            Guard::All(parts) | Guard::Any(parts) => {
                let decisive = matches!(self, Guard::Any(_));
                for part in parts {
                    if part.evaluate(test)? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
            Guard::Not(inner) => inner.evaluate(test).map(|holds| !holds),
            Guard::Test(variable, predicate) => test(variable, predicate),
        }
    }
}

fn modulus(divisor: i128) -> Option<u64> {
    u64::try_from(divisor).ok().filter(|&modulus| modulus > 0)
}
