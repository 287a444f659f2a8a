//! A prefilter for many patterns at once: one look at a tree rules out most rules of a pass, or variants of an enum.
//!
//! It is a bit-vector classifier. Each feature of a tree (its number of children, its first and last characters, its
//! kind, the prefixes of its text) has a table from its values to the set of choices that allow them, and the
//! candidates are the intersection. The table for prefixes is a trie.
//!
//! Invariant: a choice that matches is always a candidate, so any feature can be skipped where it would not pay.

use rustc_hash::FxHashMap;

use super::program::{Program, Variant};
use crate::tree::{Cursor, MOST_PASSED, NO_EDGE, Node, is_space};

/// Trees with this many children or more are not told apart.
const MANY_CHILDREN: usize = 7;

/// The number of ASCII characters.
const ASCII: usize = 128;

/// A state of a trie. No transition leads to the root, so that stands for a missing one.
type TrieIndex = u32;
const ROOT: TrieIndex = 0;

/// One bit for each choice of a group.
type ChoiceSet = u128;

/// Finds the choices that a tree might match, by its child count, edges, kind and prefixes.
pub struct DispatchIndex(Vec<Group>);

/// A choice: its number, and the patterns of which one must match.
type Choice<'p> = (usize, &'p Program, &'p [Variant]);

/// As many choices as a [`ChoiceSet`] has bits.
struct Group {
    /// The number of the choice that the lowest bit stands for.
    first: usize,
    /// The last is for that many children or more.
    by_children: [ChoiceSet; MANY_CHILDREN + 1],
    /// By the characters of [`Node::edges`], unless they tell nothing.
    by_edges: Option<Box<[[ChoiceSet; NO_EDGE + 1]; 2]>>,
    /// The choices that allow every kind.
    any_kind: ChoiceSet,
    by_kind: FxHashMap<Box<str>, ChoiceSet>,
    /// For the tree, its first child, and so on.
    tries: Vec<Trie>,
    /// The choices that have prefixes.
    with_prefixes: ChoiceSet,
}

/// A trie of prefixes. The first state stands for no text.
struct Trie(Vec<TrieState>);

#[derive(Clone)]
struct TrieState {
    /// The choices with a prefix that ends here or earlier, or with none.
    accepted: ChoiceSet,
    /// The choices with a prefix that goes on.
    pending: ChoiceSet,
    /// By ASCII character.
    next: [TrieIndex; ASCII],
}

/// The choices that are left, in order.
#[derive(Clone, Copy)]
pub(crate) struct Candidates {
    /// Those of one group. It is empty at first only if those of all groups are.
    set: ChoiceSet,
    /// The number of that group's first choice.
    first: usize,
}

impl Candidates {
    pub const NONE: Candidates = Candidates { set: 0, first: usize::MAX };

    #[inline]
    pub fn is_empty(self) -> bool {
        self.set == 0
    }

    /// The number of the next. `index` and `node` are those that gave the candidates.
    #[inline(always)]
    pub fn next(&mut self, index: &DispatchIndex, node: Node<'_>) -> Option<usize> {
        if self.set == 0 {
            index.0.last().filter(|last| last.first > self.first)?;
            *self = index.candidates_of_later_groups(self.first, node);
        }
        let set = self.set;
        self.set &= set.checked_sub(1)?;
        Some(self.first + set.trailing_zeros() as usize)
    }
}

impl DispatchIndex {
    pub(crate) fn new(choices: Vec<Choice<'_>>) -> Self {
        debug_assert!(choices.is_sorted_by_key(|&(number, ..)| number), "the choices come in order");
        DispatchIndex(choices.chunk_by(|a, b| Group::first_of(a.0) == Group::first_of(b.0)).map(Group::new).collect())
    }

    /// The index of an enum.
    pub fn of_variants(program: &Program) -> Self {
        DispatchIndex::new(
            program.variants.chunks(1).enumerate().map(|(number, variant)| (number, program, variant)).collect(),
        )
    }

    /// The choices that `node` might match, in order.
    #[inline]
    pub fn candidates(&self, node: Node<'_>) -> impl Iterator<Item = usize> {
        let mut candidates = self.candidates_from(0, node);
        std::iter::from_fn(move || candidates.next(self, node))
    }

    /// Those whose number is at least `start`.
    #[inline(always)]
    pub(crate) fn candidates_from(&self, start: usize, node: Node<'_>) -> Candidates {
        for group in &self.0 {
            let passed = start.saturating_sub(group.first);
            let set = if passed < ChoiceSet::BITS as usize {
                group.candidates_among(ChoiceSet::MAX << passed, node)
            } else {
                0
            };
            if set != 0 {
                return Candidates { set, first: group.first };
            }
        }
        Candidates::NONE
    }

    #[inline(never)]
    fn candidates_of_later_groups(&self, first: usize, node: Node<'_>) -> Candidates {
        self.candidates_from(first + ChoiceSet::BITS as usize, node)
    }
}

impl Group {
    /// With fewer choices, trying them is quicker than reading the tree's kind and text twice.
    const FEW: usize = 3;

    fn first_of(number: usize) -> usize {
        number - number % ChoiceSet::BITS as usize
    }

    fn new(choices: &[Choice<'_>]) -> Self {
        let first = Group::first_of(choices[0].0);
        let by_edges = Group::by_edges(choices, first);
        let by_kind = FxHashMap::default();
        let mut group = Group {
            first,
            by_children: [0; MANY_CHILDREN + 1],
            by_edges,
            any_kind: 0,
            by_kind,
            tries: Vec::new(),
            with_prefixes: 0,
        };
        let is_few = choices.len() < Self::FEW;
        let prefixes = choices.iter().flat_map(|&(_, _, variants)| variants).flat_map(|variant| &*variant.prefixes);
        let depths = if is_few { 0 } else { prefixes.map(|prefix| prefix.depth + 1).fold(0, usize::max) };
        group.tries.resize_with(depths, || Trie(vec![TrieState::EMPTY]));
        for &(number, program, variants) in choices {
            let bit = 1 << (number - first);
            for variant in variants {
                let prefilter = &program.routines[variant.routine].prefilter;
                (prefilter.min_children.min(MANY_CHILDREN)..=prefilter.max_children.min(MANY_CHILDREN))
                    .for_each(|count| group.by_children[count] |= bit);
                if prefilter.kinds.is_empty() || is_few {
                    group.any_kind |= bit;
                } else {
                    prefilter
                        .kinds
                        .iter()
                        .for_each(|kind| *group.by_kind.entry(kind.as_ref().into()).or_default() |= bit);
                }
                if !variant.prefixes.is_empty() && !is_few {
                    group.with_prefixes |= bit;
                }
                for (depth, trie) in group.tries.iter_mut().enumerate() {
                    let mut prefixes =
                        variant.prefixes.iter().filter(|prefix| prefix.depth == depth).map(|prefix| &*prefix.text);
                    // With no prefix at this depth, the empty one lets every text through.
                    trie.add(prefixes.next().unwrap_or(""), bit);
                    prefixes.for_each(|prefix| trie.add(prefix, bit));
                }
            }
        }
        group.tries.iter_mut().for_each(Trie::finish);
        group
    }

    fn by_edges(choices: &[Choice<'_>], first: usize) -> Option<Box<[[ChoiceSet; NO_EDGE + 1]; 2]>> {
        let edges = choices.iter().flat_map(|&(number, _, variants)| {
            variants
                .iter()
                .map(move |variant| (1 << (number - first), [variant.first_last.first, variant.first_last.last]))
        });
        // `replace_all` has one choice, and makes an index at every call.
        if choices.len() == 1 || edges.clone().all(|(_, sides)| sides == [u128::MAX; 2]) {
            return None;
        }
        let mut tables = Box::new([[0; NO_EDGE + 1]; 2]);
        for (bit, sides) in edges {
            for (table, side) in tables.iter_mut().zip(sides) {
                (0..=NO_EDGE).filter(|&c| c == NO_EDGE || side >> c & 1 == 1).for_each(|c| table[c] |= bit);
            }
        }
        Some(tables)
    }

    #[inline(always)]
    fn candidates_among(&self, mut set: ChoiceSet, node: Node<'_>) -> ChoiceSet {
        set &= self.by_children[node.child_count().min(MANY_CHILDREN)];
        if set == 0 {
            return 0;
        }
        if let Some([by_first, by_last]) = self.by_edges.as_deref() {
            let [first, last] = node.edges();
            set &= by_first[first] & by_last[last];
        }
        if set & !self.any_kind == 0 && (has_at_most_one(set) || set & self.with_prefixes == 0) {
            set
        } else {
            self.narrow(set, node)
        }
    }

    /// The slower features: the kind and the prefixes.
    fn narrow(&self, mut set: ChoiceSet, mut node: Node<'_>) -> ChoiceSet {
        if set & !self.any_kind != 0 {
            set &= self.any_kind | node.kind().and_then(|kind| self.by_kind.get(kind)).unwrap_or(&0);
        }
        for (depth, trie) in self.tries.iter().enumerate() {
            // One choice is as quickly tried as ruled out.
            if has_at_most_one(set) {
                break;
            }
            if depth > 0 {
                // A comment may be layout, and then it is not the first child that the pattern means.
                match node.child(0) {
                    Some(child) if !child.is_comment() => node = child,
                    _ => break,
                }
            }
            set &= trie.accepted(set, node);
        }
        set
    }
}

#[inline(always)]
fn has_at_most_one(set: ChoiceSet) -> bool {
    set & set.wrapping_sub(1) == 0
}

impl TrieState {
    const EMPTY: TrieState = TrieState { accepted: 0, pending: 0, next: [ROOT; ASCII] };
}

impl Trie {
    fn add(&mut self, prefix: &str, bit: ChoiceSet) {
        let mut state = 0;
        for byte in prefix.bytes().map(usize::from) {
            if self.0[state].next[byte] == ROOT {
                self.0[state].next[byte] = self.0.len() as TrieIndex;
                self.0.push(TrieState::EMPTY);
            }
            self.0[state].pending |= bit;
            state = self.0[state].next[byte] as usize;
        }
        self.0[state].accepted |= bit;
    }

    /// Passes what each state accepts on to those after it, which were all made later.
    fn finish(&mut self) {
        for state in 0..self.0.len() {
            let TrieState { accepted, next, .. } = self.0[state];
            next.iter().filter(|&&next| next != ROOT).for_each(|&next| self.0[next as usize].accepted |= accepted);
        }
    }

    /// Reads the own text of `node` for as long as that tells something about `wanted`.
    #[inline]
    fn accepted(&self, wanted: ChoiceSet, node: Node<'_>) -> ChoiceSet {
        let mut state = &self.0[ROOT as usize];
        let mut cursor = Cursor::new(node);
        for _ in 0..MOST_PASSED {
            if state.pending & wanted == 0 {
                break;
            }
            for &byte in cursor.run_bytes() {
                match state.next.get(usize::from(byte)) {
                    // It may be white space, so the rest is unknown.
                    None => return state.accepted | state.pending,
                    Some(&ROOT) if is_space(byte.into()) => {}
                    Some(&ROOT) => return state.accepted,
                    Some(&next) => state = &self.0[next as usize],
                }
            }
            if cursor.next_child().is_none() {
                return state.accepted;
            }
        }
        state.accepted | state.pending
    }
}
