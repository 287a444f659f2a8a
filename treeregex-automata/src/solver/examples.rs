//! Trees from classes: the smallest, or random ones.

use fastrand::Rng;
use treeregex_runtime::{Builder, Tree};

use super::case::{Case, ClassId};
use super::graph::{NodeId, TextDfa};
use super::partition::{Members, Partition};

/// The most parts in an example.
const MAX_PARTS: u64 = 400_000;

/// Each tree takes a kind, a text, a hedge, its own class and its end.
const PARTS_PER_TREE: u64 = 5;

/// One random tree in so many gets another kind than the plainest of its class.
const ODD_KIND_ODDS: u8 = 8;

/// A random text that could end goes on one time in so many.
const LONGER_TEXT_ODDS: u8 = 3;

/// Draws members of a class.
pub(crate) struct Sampler {
    pub partition: Partition,
    pub class: ClassId,
    pub rng: Rng,
}

impl Sampler {
    /// A member of about `size` trees and characters more than the smallest, at most.
    pub fn draw(&mut self, size: usize) -> Option<Tree> {
        let room = self.rng.u64(..=size as u64);
        self.partition.build(self.class, None, &mut Chance { rng: Some(&mut self.rng), room })
    }
}

/// Makes random choices while there is room, and none after that.
struct Chance<'r> {
    rng: Option<&'r mut Rng>,
    /// How many trees and characters may still be added to the smallest member.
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

    fn one_in(&mut self, odds: u8) -> bool {
        self.rng.as_mut().is_some_and(|rng| rng.u8(..odds) == 0)
    }
}

enum Step {
    Add(ClassId),
    CloseTree,
}

impl Partition {
    /// The smallest tree of `class`, or of the case at this position. `None` if that is too large.
    pub fn example(&self, class: ClassId, case: Option<usize>) -> Option<Tree> {
        self.build(class, case, &mut Chance { rng: None, room: 0 })
    }

    fn build(&self, root: ClassId, mut root_case: Option<usize>, chance: &mut Chance<'_>) -> Option<Tree> {
        let mut builder = Builder::new();
        let mut steps = vec![Step::Add(root)];
        let mut parts_left = MAX_PARTS + PARTS_PER_TREE * chance.room;
        while let Some(step) = steps.pop() {
            parts_left = parts_left.checked_sub(1)?;
            let Step::Add(id) = step else {
                builder.close();
                continue;
            };
            let class = &self.classes[id];
            match &class.members {
                Members::Kinds(kinds) => {
                    let is_odd = chance.one_in(ODD_KIND_ODDS);
                    let odd = chance.pick(kinds.iter().filter(|_| is_odd).map(|&kind| (kind, 0)));
                    builder.open(self.kind(odd.unwrap_or(kinds[0])));
                }
                Members::Texts(texts) => _ = builder.text(&self.text(texts.dfa(&self.transitions), chance)),
                Members::Trees(cases) | Members::Hedges(cases) => {
                    let is_tree = matches!(class.members, Members::Trees(_));
                    let extra = |case: &Case| (self.size(case) + u64::from(is_tree)).saturating_sub(class.size);
                    let random = || chance.pick(cases.iter().map(extra).enumerate());
                    let case = &cases[root_case.take().or_else(random).unwrap_or(class.smallest_case)];
                    steps.extend(is_tree.then_some(Step::CloseTree));
                    steps.extend(case.parts().rev().map(Step::Add));
                }
            }
        }
        builder.finish().ok()
    }

    /// A walk through `dfa` to an accepting node.
    fn text(&self, dfa: &TextDfa, chance: &mut Chance<'_>) -> String {
        let distances = dfa.distances();
        let mut text = String::new();
        let mut node = NodeId::START;
        while distances[node] > 0 || chance.one_in(LONGER_TEXT_ODDS) {
            let moves = dfa.live_edges(node).flat_map(|(set, target)| set.iter().map(move |minterm| (minterm, target)));
            let detour = |target: NodeId| u64::from(distances[target] + 1 - distances[node]);
            let random = chance.pick(moves.map(|(minterm, target)| ((minterm, target), detour(target))));
            let nearer = dfa.live_edges(node).filter(|&(_, target)| distances[target] < distances[node]);
            let plainest = nearer.filter_map(|(set, target)| Some((set.first()?, target))).min();
            let Some((minterm, target)) = random.or(plainest) else { break };
            let samples = self.alphabet.samples(minterm);
            text.push(*chance.rng.as_mut().and_then(|rng| rng.choice(samples)).unwrap_or(&samples[0]));
            node = target;
        }
        debug_assert_eq!(distances[node], 0, "only at an accepting node is there no way nearer to one");
        text
    }
}
