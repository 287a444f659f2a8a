//! Classes of texts. Each is a DFA over minterms, and the product construction splits it.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::graph::{Graph, NodeId, Nodes, TextDfa};
use crate::alphabet::{Alphabet, Minterm, MintermSet};
use crate::eval::{Eval, Evaluated, Oracle};
use crate::id::IdVec;
use crate::terms::DfaId;

/// All transitions of one DFA state on characters.
pub(super) struct Transitions {
    /// Where it goes, with the minterms that take it there.
    targets: Vec<(MintermSet, DfaId)>,
    /// For each minterm, its position in `targets`.
    by_minterm: SmallVec<[u8; 32]>,
    /// What it is if no character follows.
    sealed: DfaId,
}

pub(super) type TransitionTable = FxHashMap<DfaId, Rc<Transitions>>;

impl Transitions {
    /// So many transitions count as one step of work, besides what computing each takes.
    const PER_STEP: usize = 4;

    /// `representatives` has a character for each minterm.
    pub fn of<O: Oracle>(eval: &mut Eval<'_, O>, state: DfaId, representatives: &[char]) -> Evaluated<Self> {
        let sealed = eval.seal(state);
        let mut targets = Vec::<(MintermSet, DfaId)>::new();
        let mut by_minterm = SmallVec::new();
        for (index, &c) in representatives.iter().enumerate() {
            let target = eval.char_transition(state, c)?;
            let position = targets.iter().position(|&(_, known)| known == target).unwrap_or_else(|| {
                targets.push((MintermSet::default(), target));
                targets.len() - 1
            });
            targets[position].0.insert(Minterm::new(index));
            by_minterm.push(u8::try_from(position).expect("there are at most 256 minterms"));
        }
        eval.memo.spend(representatives.len() / Self::PER_STEP)?;
        Ok(Transitions { targets, by_minterm, sealed })
    }
}

/// A question to a text: what `reader` becomes by reading it, given whether no character follows.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub reader: DfaId,
    pub is_last: bool,
}

/// A class of texts.
#[derive(Clone)]
pub(super) struct Texts(Rc<Definition>);

enum Definition {
    Built(TextDfa),
    /// The texts of `wider` that give this answer. Most such classes are never looked into, and so never built.
    Deferred {
        wider: Texts,
        reading: Reading,
        answer: DfaId,
        dfa: OnceCell<TextDfa>,
    },
}

/// The texts of a class that give one answer.
pub(super) struct Block {
    pub answer: DfaId,
    /// The nodes of the product at which they end.
    accepting: Nodes,
    pub shortest: u32,
}

/// A node of a product.
#[derive(Clone, Copy)]
struct Pair {
    class_node: NodeId,
    reader: DfaId,
    /// The length of the shortest text that leads here.
    depth: u32,
}

/// The product of a class and a reader.
#[derive(Default)]
pub(super) struct Product {
    pairs: IdVec<NodeId, Pair>,
    /// Those of each pair's reader, as far as the pairs have been given their answer.
    transitions: IdVec<NodeId, Rc<Transitions>>,
    nodes: FxHashMap<(NodeId, DfaId), NodeId>,
    graph: Graph,
}

impl Product {
    /// Looking through so many blocks for a node's answer counts as one step of work.
    const BLOCKS_PER_STEP: usize = 16;

    /// Builds it breadth first, and returns a block for each answer. It stops early once it has `enough`.
    ///
    /// `transitions` also gets the work that a node takes.
    pub fn explore(
        &mut self,
        class: &TextDfa,
        Reading { reader: start, is_last }: Reading,
        enough: Option<usize>,
        mut transitions: impl FnMut(DfaId, usize) -> Evaluated<Rc<Transitions>>,
    ) -> Evaluated<Vec<Block>> {
        self.transitions.clear();
        self.graph.clear();
        self.pairs.clear();
        self.nodes.clear();
        self.node(Pair { class_node: NodeId::START, reader: start, depth: 0 });
        let distances = class.distances();
        let mut blocks = Vec::<Block>::new();
        while let Some(&pair) = self.pairs.get(self.graph.open_node()) {
            // A node answers as soon as it is found, so most of the nodes before the last answer need no edges.
            while let Some(&Pair { class_node, reader, depth }) = self.pairs.get(self.transitions.next_id()) {
                let of_reader = transitions(reader, 1 + blocks.len() / Self::BLOCKS_PER_STEP)?;
                let answer = if is_last { of_reader.sealed } else { reader };
                let node = self.transitions.push(of_reader);
                if distances[class_node] > 0 {
                    continue;
                }
                match blocks.iter_mut().find(|block| block.answer == answer) {
                    Some(block) => block.accepting.push(node),
                    None => blocks.push(Block { answer, accepting: smallvec![node], shortest: depth }),
                }
                if Some(blocks.len()) == enough {
                    return Ok(blocks);
                }
            }
            self.add_edges(class, pair);
        }
        Ok(blocks)
    }

    #[inline]
    fn add_edges(&mut self, class: &TextDfa, pair: Pair) {
        let transitions = self.transitions[self.graph.open_node()].clone();
        let by_minterm = &transitions.by_minterm[..];
        for (mut left, class_node) in class.live_edges(pair.class_node) {
            while let Some(minterm) = left.first() {
                let (minterms, reader) = transitions.targets[usize::from(by_minterm[minterm.index()])];
                let target = self.node(Pair { class_node, reader, depth: pair.depth + 1 });
                self.graph.add_edge(left.take(minterms), target);
            }
        }
        self.graph.close_node();
    }

    #[inline]
    fn node(&mut self, pair: Pair) -> NodeId {
        *self.nodes.entry((pair.class_node, pair.reader)).or_insert_with(|| self.pairs.push(pair))
    }

    /// A copy of its graph.
    pub fn share(&self) -> Rc<Graph> {
        Rc::new(self.graph.clone())
    }
}

impl Texts {
    pub fn all(alphabet: &Alphabet) -> Self {
        let mut every_minterm = MintermSet::default();
        alphabet.minterms().for_each(|minterm| every_minterm.insert(minterm));
        let mut graph = Graph::default();
        graph.add_edge(every_minterm, NodeId::START);
        graph.close_node();
        Texts(Rc::new(Definition::Built(TextDfa::new(Rc::new(graph), smallvec![NodeId::START]))))
    }

    /// The class of the texts of `block`. `graph` is that of the whole product, if it was built and kept.
    pub fn subclass(&self, reading: Reading, block: Block, graph: Option<Rc<Graph>>) -> Texts {
        Texts(Rc::new(match graph {
            Some(graph) => Definition::Built(TextDfa::new(graph, block.accepting)),
            None => Definition::Deferred { wider: self.clone(), reading, answer: block.answer, dfa: OnceCell::new() },
        }))
    }

    /// `table` has all transitions that a deferred class needs, since a wider class has been explored in full.
    pub fn dfa(&self, table: &TransitionTable) -> &TextDfa {
        match &*self.0 {
            Definition::Built(dfa) => dfa,
            Definition::Deferred { wider, reading, answer, dfa } => dfa.get_or_init(|| {
                let mut product = Product::default();
                let blocks = product.explore(wider.dfa(table), *reading, None, |state, _| Ok(table[&state].clone()));
                let mut blocks = blocks.expect("looking up transitions cannot fail").into_iter();
                let block = blocks.find(|block| block.answer == *answer).expect("no class is empty");
                TextDfa::new(Rc::new(product.graph), block.accepting)
            }),
        }
    }
}
