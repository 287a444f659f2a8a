//! Trees from classes: the smallest, or random ones.

use fastrand::Rng;
use treeregex_runtime::{Builder, Tree};

use super::graph::Ends;
use super::{Case, ClassId, Classes, Content};

/// The most parts in an example.
const LARGEST: u64 = 400_000;

/// Draws members of a class.
pub(crate) struct Members {
    pub classes: Classes,
    pub class: ClassId,
    pub rng: Rng,
}

impl Members {
    /// A member of about `size` trees and characters more than the smallest, at most.
    pub fn draw(&mut self, size: usize) -> Option<Tree> {
        let room = self.rng.u64(..=size as u64);
        self.classes.build(self.class, None, &mut Chance { rng: Some(&mut self.rng), room })
    }
}

/// Makes random choices while there is room, and the smallest after that.
struct Chance<'r> {
    rng: Option<&'r mut Rng>,
    room: u64,
}

impl Chance<'_> {
    /// One of the options, which come with how much they add to the smallest.
    fn pick<T>(&mut self, options: impl Iterator<Item = (T, u64)>) -> Option<T> {
        let rng = self.rng.as_mut().filter(|_| self.room > 0)?;
        let mut options: Vec<_> = options.filter(|(_, extra)| *extra <= self.room).collect();
        let (option, extra) = options.swap_remove(rng.choice(0..options.len())?);
        self.room -= extra;
        Some(option)
    }
}

impl Classes {
    /// The smallest tree of `class`, or of one of its cases. `None` if that is too large.
    pub fn example(&self, class: ClassId, case: Option<usize>) -> Option<Tree> {
        self.build(class, case, &mut Chance { rng: None, room: 0 })
    }

    fn build(&self, class: ClassId, mut first: Option<usize>, chance: &mut Chance<'_>) -> Option<Tree> {
        // `None` closes a tree.
        let (mut builder, mut pending, mut left) = (Builder::new(), vec![Some(class)], LARGEST + 5 * chance.room);
        while let Some(next) = pending.pop() {
            left = left.checked_sub(1)?;
            let Some(class) = next else {
                builder.close();
                continue;
            };
            let (own, cases) = (self.class(class), self.cases(class));
            match &own.content {
                Content::Kinds(kinds) => {
                    let is_odd = chance.rng.as_mut().is_some_and(|rng| rng.u8(..8) == 0);
                    let odd = chance.pick(kinds.iter().filter(|_| is_odd).map(|&kind| (kind, 0)));
                    builder.open(self.kind(odd.unwrap_or(kinds[0])));
                }
                Content::Texts(texts) => _ = builder.text(&self.text(texts.ends(&self.moves), chance)),
                Content::Trees(_) | Content::Rows(_) => {
                    let is_tree = matches!(own.content, Content::Trees(_));
                    let extra = |case: &Case| (self.size(case) + u64::from(is_tree)).saturating_sub(own.size);
                    let random = || chance.pick((0..).zip(cases.iter().map(extra)));
                    let case = &cases[first.take().or_else(random).unwrap_or(own.best)];
                    pending.extend(is_tree.then_some(None));
                    pending.extend(case.parts().rev().map(Some));
                }
            }
        }
        builder.finish().ok()
    }

    fn text(&self, texts: &Ends, chance: &mut Chance<'_>) -> String {
        let (mut text, mut node, distances) = (String::new(), 0, texts.distances());
        loop {
            let distance = distances[node as usize];
            if distance == 0 && chance.rng.as_mut().is_none_or(|rng| rng.u8(..3) > 0) {
                return text;
            }
            let options = texts.edges(node).flat_map(|(letters, to)| letters.iter().map(move |letter| (letter, to)));
            let random =
                chance.pick(options.map(|option| (option, u64::from(distances[option.1 as usize] + 1 - distance))));
            let nearer = texts.edges(node).filter(|&(_, to)| distances[to as usize] < distance);
            let Some((letter, to)) = random.or(nearer.map(|(letters, to)| (letters.first(), to)).min()) else {
                return text;
            };
            let chars = &self.alphabet.0[letter];
            text.push(*chance.rng.as_mut().and_then(|rng| rng.choice(chars)).unwrap_or(&chars[0]));
            node = to;
        }
    }
}
