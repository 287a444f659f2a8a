//! Minterms: the classes of characters that nothing in an analysis tells apart.
//!
//! As in other symbolic automata, a DFA then needs one transition for each minterm, and not for each character.
//! Invariant: any two characters of one minterm take every DFA state of the analysis to states that behave alike.

use rustc_hash::FxHashMap;
use treeregex_runtime::support::{Class, Inst, NonAscii, is_space, is_word};
use treeregex_syntax::CharSet;

use crate::id::{IdVec, ids};
use crate::problem::Problem;
use crate::rules::{Guard, Predicate};

ids! {
    pub(crate) struct Minterm;
}

/// A bit set of minterms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct MintermSet {
    low: u128,
    high: u128,
}

impl MintermSet {
    const HALF: usize = u128::BITS as usize;
    const CAPACITY: usize = 2 * MintermSet::HALF;

    pub fn insert(&mut self, minterm: Minterm) {
        let half = if minterm.index() < Self::HALF { &mut self.low } else { &mut self.high };
        *half |= 1 << (minterm.index() % Self::HALF);
    }

    fn contains(self, minterm: Minterm) -> bool {
        let half = if minterm.index() < Self::HALF { self.low } else { self.high };
        half >> (minterm.index() % Self::HALF) & 1 == 1
    }

    /// Takes out those that are in `other`.
    pub fn take(&mut self, other: MintermSet) -> MintermSet {
        let taken = MintermSet { low: self.low & other.low, high: self.high & other.high };
        *self = MintermSet { low: self.low & !other.low, high: self.high & !other.high };
        taken
    }

    pub fn first(self) -> Option<Minterm> {
        match self {
            MintermSet { low: 0, high: 0 } => None,
            MintermSet { low: 0, high } => Some(Minterm::new(Self::HALF + high.trailing_zeros() as usize)),
            MintermSet { low, .. } => Some(Minterm::new(low.trailing_zeros() as usize)),
        }
    }

    pub fn iter(self) -> impl Iterator<Item = Minterm> {
        (0..Self::CAPACITY).map(Minterm::new).filter(move |&minterm| self.contains(minterm))
    }
}

/// Some characters of each minterm. Minterms and characters that read well in an example come first.
pub(crate) struct Alphabet(IdVec<Minterm, Vec<char>>);

impl Alphabet {
    /// `None` if a [`MintermSet`] could not hold all minterms.
    pub fn of(problem: &Problem) -> Option<Self> {
        let tests = CharTests::of(problem);
        let mut samples = IdVec::<Minterm, Vec<char>>::default();
        let mut by_signature = FxHashMap::default();
        for c in candidates(tests.ranges()) {
            let minterm = *by_signature.entry(tests.signature(c)).or_insert_with(|| samples.push(Vec::new()));
            // A minterm that has printable ASCII needs nothing stranger.
            if samples[minterm].first().is_none_or(|first| c.is_ascii_graphic() || !first.is_ascii_graphic()) {
                samples[minterm].push(c);
            }
            if samples.len() > MintermSet::CAPACITY {
                return None;
            }
        }
        Some(Alphabet(samples))
    }

    pub fn minterms(&self) -> impl Iterator<Item = Minterm> + use<> {
        self.0.ids()
    }

    /// It is never empty.
    pub fn samples(&self, minterm: Minterm) -> &[char] {
        &self.0[minterm]
    }

    /// For each minterm in order, a character that stands for all of it.
    pub fn representatives(&self) -> Vec<char> {
        self.0.iter().map(|samples| samples[0]).collect()
    }
}

/// Every test of one character that an analysis makes.
#[derive(Default)]
struct CharTests<'p> {
    /// The characters that are tested for by themselves, sorted.
    singles: Vec<char>,
    classes: Vec<&'p Class>,
    sees_words: bool,
    sees_layout: bool,
}

impl<'p> CharTests<'p> {
    const INTEGER_CHARS: &'static str = "+-0123456789";

    fn of(problem: &'p Problem) -> Self {
        let mut tests = CharTests::default();
        for loaded in problem.programs.iter() {
            for inst in loaded.program.insts.iter() {
                if let Inst::Literal(text) = inst {
                    tests.singles.extend(text.chars());
                }
            }
            for class in loaded.program.classes.iter() {
                if !tests.classes.contains(&class) {
                    tests.classes.push(class);
                }
            }
            tests.sees_words |= loaded.summary.routines.iter().any(|routine| routine.sees_words);
            tests.sees_layout |= loaded.summary.routines.iter().any(|routine| routine.sees_layout);
        }
        let mut sees_integers = false;
        for rule in problem.all_rules().map(|rule| problem.rule(rule)) {
            sees_integers |= rule.conversions().next().is_some() || rule.computed_count() > 0;
            for (_, predicate) in rule.guard.iter().flat_map(Guard::tests) {
                match predicate {
                    Predicate::Integer(_) => sees_integers = true,
                    Predicate::Equals(text) => tests.singles.extend(text.chars()),
                }
            }
        }
        if sees_integers {
            tests.singles.extend(Self::INTEGER_CHARS.chars());
        }
        tests.singles.sort_unstable();
        tests.singles.dedup();
        tests
    }

    /// Beyond ASCII, the outcome of a test changes only at the ends of these ranges.
    fn ranges(&self) -> Vec<(char, char)> {
        let mut ranges: Vec<_> = self.singles.iter().map(|&c| (c, c)).collect();
        let mut needs_words = self.sees_words;
        for class in &self.classes {
            match &class.non_ascii {
                NonAscii::Ranges(listed) => ranges.extend(listed.iter()),
                _ => needs_words = true,
            }
        }
        if needs_words {
            ranges.extend(CharSet::word().ranges());
        }
        if self.sees_layout {
            ranges.extend(CharSet::space().ranges());
        }
        ranges
    }

    /// The outcome of every test. It is the same for all characters of a minterm.
    fn signature(&self, c: char) -> (Option<usize>, Vec<bool>) {
        let in_classes = self.classes.iter().map(|class| class.contains(c));
        let outcomes = in_classes.chain([self.sees_words && is_word(c), self.sees_layout && is_space(c)]);
        (self.singles.binary_search(&c).ok(), outcomes.collect())
    }
}

/// All of ASCII, and a character from each stretch of the rest in which no range starts or ends.
fn candidates(ranges: Vec<(char, char)>) -> impl Iterator<Item = char> {
    let mut starts = vec!['\u{80}', 'é'];
    for (first, last) in ranges.into_iter().filter(|(_, last)| !last.is_ascii()) {
        starts.extend((!first.is_ascii()).then_some(first));
        starts.extend((last..=char::MAX).nth(1));
    }
    starts.sort_unstable();
    starts.dedup();
    let ascii = |test: fn(&char) -> bool| ('\0'..='\x7f').filter(test);
    let visible = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain(ascii(char::is_ascii_punctuation));
    visible.chain([' ', '\n', 'é']).chain(ascii(char::is_ascii_control)).chain(starts)
}
