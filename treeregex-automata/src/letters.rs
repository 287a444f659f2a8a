//! The alphabet of an analysis. A letter is a set of characters that nothing in the analysis tells apart.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use treeregex_runtime::support::{Beyond, Class, Inst, is_space, is_word};
use treeregex_syntax::CharSet;

use crate::rules::Check;
use crate::world::World;

/// A set of letters, by their indices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Letters(u128, u128);

impl Letters {
    pub const MAX: usize = 256;

    pub fn insert(&mut self, letter: usize) {
        *if letter < 128 { &mut self.0 } else { &mut self.1 } |= 1 << (letter % 128);
    }

    /// Takes out those that are in `other`.
    pub fn take(&mut self, other: Letters) -> Letters {
        let taken = Letters(self.0 & other.0, self.1 & other.1);
        *self = Letters(self.0 & !other.0, self.1 & !other.1);
        taken
    }

    pub fn is_empty(self) -> bool {
        self.0 | self.1 == 0
    }

    /// [`Letters::MAX`] if there is none.
    pub fn first(self) -> usize {
        (if self.0 == 0 { 128 + self.1.trailing_zeros() } else { self.0.trailing_zeros() }) as usize
    }

    pub fn iter(self) -> impl Iterator<Item = usize> {
        (0..Letters::MAX).filter(move |&letter| if letter < 128 { self.0 } else { self.1 } >> (letter % 128) & 1 == 1)
    }
}

/// Some characters of each letter. Letters and characters that read well in an example come first.
pub(crate) struct Alphabet(pub Vec<Vec<char>>);

impl Alphabet {
    /// `None` if there would be too many letters.
    pub fn of(world: &World) -> Option<Self> {
        let (mut singles, mut classes) = (Vec::<char>::new(), Vec::<&Class>::new());
        let (mut sees_words, mut sees_layout) = (false, false);
        for loaded in &world.programs {
            for inst in loaded.program.insts.iter() {
                if let Inst::Literal(text) = inst {
                    singles.extend(text.chars());
                }
            }
            for class in loaded.program.classes.iter() {
                if !classes.contains(&class) {
                    classes.push(class);
                }
            }
            sees_words |= loaded.routines.iter().any(|routine| routine.sees_words);
            sees_layout |= loaded.routines.iter().any(|routine| routine.sees_layout);
        }
        let mut sees_numbers = false;
        for rule in world.books.iter().flat_map(|(book, _)| &book.rules) {
            sees_numbers |= !rule.test.conversions.is_empty() || !rule.computed.is_empty();
            rule.guard.iter().for_each(|guard| {
                guard.for_each(&mut |check| match check {
                    Check::Number(_) => sees_numbers = true,
                    Check::Text(text) => singles.extend(text.chars()),
                });
            });
        }
        singles.extend("+-0123456789".chars().filter(|_| sees_numbers));
        singles.sort_unstable();
        singles.dedup();

        let has_word_class = classes.iter().any(|class| !matches!(class.beyond, Beyond::Ranges(_)));
        let mut ranges: Vec<_> = singles.iter().map(|&c| (c, c)).collect();
        for class in &classes {
            ranges.extend(&*if let Beyond::Ranges(own) = &class.beyond {
                Cow::Borrowed(&**own)
            } else {
                Cow::default()
            });
        }
        if sees_words || has_word_class {
            ranges.extend(CharSet::word().ranges());
        }
        if sees_layout {
            ranges.extend(CharSet::space().ranges());
        }
        let (mut letters, mut indices) = (Vec::<Vec<char>>::new(), FxHashMap::default());
        for c in candidates(ranges) {
            let marks = [sees_words && is_word(c), sees_layout && is_space(c)];
            let single = singles.binary_search(&c).ok();
            let inside: Vec<_> = classes.iter().map(|class| class.contains(c)).collect();
            let index = *indices.entry((single, marks, inside)).or_insert(letters.len());
            if index == letters.len() {
                letters.push(Vec::new());
            }
            // A letter that has printable ASCII needs nothing stranger.
            if letters[index].first().is_none_or(|first| c.is_ascii_graphic() || !first.is_ascii_graphic()) {
                letters[index].push(c);
            }
            if letters.len() > Letters::MAX {
                return None;
            }
        }
        Some(Alphabet(letters))
    }
}

/// All of ASCII, and a character from each stretch of the rest in which no range starts or ends.
fn candidates(ranges: Vec<(char, char)>) -> impl Iterator<Item = char> {
    let mut starts = vec!['\u{80}', 'é'];
    for (first, last) in ranges.into_iter().filter(|(_, last)| !last.is_ascii()) {
        starts.extend((!first.is_ascii()).then_some(first).into_iter().chain((last..=char::MAX).nth(1)));
    }
    starts.sort_unstable();
    starts.dedup();
    let ascii = |test: fn(&char) -> bool| ('\0'..='\x7f').filter(test);
    let visible = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain(ascii(char::is_ascii_punctuation));
    visible.chain([' ', '\n', 'é']).chain(ascii(char::is_ascii_control)).chain(starts)
}
