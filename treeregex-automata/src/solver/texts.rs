//! Classes of texts, as finite automata over letters.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Content;
use super::graph::{Ends, Graph, Nodes};
use super::oracle::Trial;
use crate::eval::{Eval, Flow};
use crate::letters::Letters;
use crate::terms::State;

/// What one machine does with each letter.
pub(super) struct Moves {
    /// Where it goes, with the letters that take it there.
    next: Vec<(Letters, State)>,
    /// For each letter, its index in `next`.
    by_letter: SmallVec<[u8; 32]>,
    /// What it is if no character follows.
    sealed: State,
}

pub(super) type KnownMoves = FxHashMap<State, Rc<Moves>>;

/// A class of texts.
#[derive(Clone)]
pub(super) struct Texts(Rc<Source>);

enum Source {
    Ready(Ends),
    /// The texts of another class to which a reading gives this answer. Most such classes are never looked into.
    Deferred(Texts, Reading, State, OnceCell<Ends>),
}

/// A machine, and whether no character follows the text that it reads.
#[derive(Clone, Copy)]
pub(super) struct Reading(pub State, pub bool);

/// An answer, the nodes of a product that give it, and the length of the shortest text that does.
type Part = (State, Nodes, u64);

/// The product of a class and a machine. One division leaves its memory to the next.
#[derive(Default)]
pub(super) struct Product {
    /// For each node, that of the class, the machine, and the length of the shortest text that leads there.
    pairs: Vec<(u32, State, u32)>,
    /// The moves of each node's machine.
    pair_moves: Vec<Rc<Moves>>,
    /// Each node, by that of the class and the machine.
    numbers: FxHashMap<(u32, State), u32>,
    graph: Graph,
}

impl Product {
    /// Builds it, up to the node at which there are `enough` answers.
    fn explore(
        &mut self,
        ends: &Ends,
        Reading(start, is_last): Reading,
        enough: usize,
        mut moves: impl FnMut(State, usize) -> Flow<Rc<Moves>>,
    ) -> Flow<Vec<Part>> {
        let Product { pairs, pair_moves, numbers, graph } = self;
        pair_moves.clear();
        graph.clear();
        pairs.clear();
        pairs.push((0, start, 0));
        numbers.clear();
        numbers.insert((0, start), 0);
        let (mut parts, distances) = (Vec::<Part>::new(), ends.distances());
        while let Some(&(node, _, length)) = pairs.get(graph.len()) {
            // A node answers as soon as it is found, so most of the nodes before it need no edges.
            while let Some(&(node, state, length)) = pairs.get(pair_moves.len()) {
                let (own, moves) = (pair_moves.len() as u32, moves(state, 1 + parts.len() / 16)?);
                let answer = if is_last { moves.sealed } else { state };
                pair_moves.push(moves);
                if distances[node as usize] == 0 {
                    match parts.iter_mut().find(|part| part.0 == answer) {
                        Some(part) => part.1.push(own),
                        None => parts.push((answer, smallvec![own], length.into())),
                    }
                    if parts.len() == enough {
                        return Ok(parts);
                    }
                }
            }
            let moves = &*pair_moves[graph.len()];
            let by_letter = &moves.by_letter[..];
            for (mut left, to) in ends.edges(node) {
                while !left.is_empty() {
                    let (letters, next) = moves.next[usize::from(by_letter[left.first()])];
                    let number = *numbers.entry((to, next)).or_insert_with(|| {
                        pairs.push((to, next, length + 1));
                        pairs.len() as u32 - 1
                    });
                    graph.add_edge(left.take(letters), number);
                }
            }
            graph.end_node();
        }
        Ok(parts)
    }
}

impl Texts {
    pub fn all(letters: usize) -> Self {
        let (mut every, mut graph) = (Letters::default(), Graph::default());
        (0..letters).for_each(|letter| every.insert(letter));
        graph.add_edge(every, 0);
        graph.end_node();
        Texts(Rc::new(Source::Ready(Ends::new(Rc::new(graph), smallvec![0]))))
    }

    pub fn ends(&self, known: &KnownMoves) -> &Ends {
        match &*self.0 {
            Source::Ready(ends) => ends,
            Source::Deferred(wider, reading, answer, ends) => ends.get_or_init(|| {
                let mut product = Product::default();
                let moves = |state, _| Ok(known[&state].clone());
                let parts = product.explore(wider.ends(known), *reading, usize::MAX, moves);
                let own = parts.into_iter().flatten().find(|part| part.0 == *answer);
                Ends::new(Rc::new(product.graph), own.map(|part| part.1).unwrap_or_default())
            }),
        }
    }

    /// Sorts the texts by the answer of `reading`. Each part comes with its shortest length.
    ///
    /// `most` is the number of answers that a wider class has been found to have, with all the moves for that.
    pub fn divide(
        &self,
        eval: &mut Eval<'_, Trial<'_>>,
        reading: Reading,
        most: Option<usize>,
    ) -> Flow<Vec<(State, Content, u64)>> {
        let (mut product, ends) =
            (std::mem::take(&mut eval.oracle.classes.product), self.ends(&eval.oracle.classes.moves));
        let parts = product.explore(ends, reading, most.unwrap_or(usize::MAX), |state, work| {
            eval.memory.spend(work)?;
            moves(eval, state)
        })?;
        let graph = (most.is_none() && parts.len() > 1).then(|| Rc::new(product.graph.clone()));
        eval.oracle.classes.product = product;
        let source = |answer, nodes| match &graph {
            Some(graph) => Source::Ready(Ends::new(graph.clone(), nodes)),
            None => Source::Deferred(self.clone(), reading, answer, OnceCell::new()),
        };
        let part = |(answer, nodes, length)| (answer, Content::Texts(Texts(Rc::new(source(answer, nodes)))), length);
        Ok(parts.into_iter().map(part).collect())
    }
}

fn moves(eval: &mut Eval<'_, Trial<'_>>, state: State) -> Flow<Rc<Moves>> {
    if let Some(known) = eval.oracle.classes.moves.get(&state) {
        return Ok(known.clone());
    }
    let mut moves = Moves { next: Vec::new(), by_letter: SmallVec::new(), sealed: eval.seal(state) };
    for letter in 0..eval.oracle.classes.alphabet.0.len() {
        let next = eval.compute_step(state, eval.oracle.classes.alphabet.0[letter][0])?;
        let index = moves.next.iter().position(|(_, own)| *own == next).unwrap_or_else(|| {
            moves.next.push((Letters::default(), next));
            moves.next.len() - 1
        });
        moves.next[index].0.insert(letter);
        moves.by_letter.push(index as u8);
    }
    eval.memory.spend(moves.by_letter.len() / 4)?;
    let moves = Rc::new(moves);
    eval.oracle.classes.moves.insert(state, moves.clone());
    Ok(moves)
}
