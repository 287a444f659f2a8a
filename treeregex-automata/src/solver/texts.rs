//! Classes of texts, as finite automata over letters.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Content;
use super::oracle::Trial;
use crate::eval::{Eval, Flow};
use crate::letters::Letters;
use crate::terms::State;

/// Where a machine goes, with the letters that take it there.
pub(super) type Moves = Rc<[(Letters, State)]>;

/// The edges of each node. Node 0 is the start.
type Graph = Vec<Vec<(Letters, u32)>>;

/// The texts that lead to some nodes of a graph.
#[derive(Clone)]
pub(super) struct Texts(Rc<Ends>);

struct Ends {
    graph: Rc<Graph>,
    nodes: Vec<u32>,
    distances: std::cell::OnceCell<Vec<u32>>,
}

const NEVER: u32 = u32::MAX;

impl Texts {
    pub fn all(letters: usize) -> Self {
        let mut every = Letters::default();
        (0..letters).for_each(|letter| every.insert(letter));
        Texts::new(Rc::new(vec![vec![(every, 0)]]), vec![0])
    }

    fn new(graph: Rc<Graph>, nodes: Vec<u32>) -> Self {
        Texts(Rc::new(Ends { graph, nodes, distances: std::cell::OnceCell::new() }))
    }

    /// For each node, the fewest letters to an end.
    pub fn distances(&self) -> &[u32] {
        let Ends { graph, nodes, distances } = &*self.0;
        distances.get_or_init(|| {
            let mut edges: Vec<_> =
                (0..).zip(&**graph).flat_map(|(from, own)| own.iter().map(move |edge| (edge.1, from))).collect();
            edges.sort_unstable();
            let (mut distances, mut reached) = (vec![NEVER; graph.len()], nodes.clone());
            nodes.iter().for_each(|&node| distances[node as usize] = 0);
            let mut next = 0;
            while let Some(&node) = reached.get(next) {
                let first = edges.partition_point(|edge| edge.0 < node);
                for &(_, from) in edges[first..].iter().take_while(|edge| edge.0 == node) {
                    if distances[from as usize] == NEVER {
                        distances[from as usize] = distances[node as usize] + 1;
                        reached.push(from);
                    }
                }
                next += 1;
            }
            distances
        })
    }

    /// The edges from `node` on which an end can still be reached.
    pub fn edges(&self, node: u32) -> impl Iterator<Item = (Letters, u32)> {
        let distances = self.distances();
        self.0.graph[node as usize].iter().copied().filter(|&(_, to)| distances[to as usize] != NEVER)
    }

    /// Sorts the texts by what `start` becomes by reading them. Each part comes with its shortest length.
    pub fn divide(
        &self,
        eval: &mut Eval<'_, Trial<'_>>,
        start: State,
        is_last: bool,
    ) -> Flow<Vec<(State, Content, u64)>> {
        let (mut pairs, mut graph) = (vec![(0, start, 0)], Graph::new());
        let mut numbers = FxHashMap::from_iter([((0, start), 0)]);
        let (mut parts, mut part_of) = (Vec::<(State, Vec<u32>, u64)>::new(), FxHashMap::default());
        while let Some(&(node, state, length)) = pairs.get(graph.len()) {
            if self.distances()[node as usize] == 0 {
                let answer = if is_last { eval.seal(state) } else { state };
                let part = *part_of.entry(answer).or_insert(parts.len());
                if part == parts.len() {
                    parts.push((answer, Vec::new(), length));
                }
                parts[part].1.push(graph.len() as u32);
            }
            let (moves, mut edges) = (moves(eval, state)?, Vec::new());
            for (own, to) in self.edges(node) {
                for &(letters, next) in &*moves {
                    let Some(shared) = own.shared(letters) else { continue };
                    let number = *numbers.entry((to, next)).or_insert(pairs.len() as u32);
                    if number as usize == pairs.len() {
                        pairs.push((to, next, length + 1));
                    }
                    edges.push((shared, number));
                }
            }
            eval.memory.spend(1 + edges.len() / 2)?;
            graph.push(edges);
        }
        let graph = Rc::new(graph);
        let content = |nodes| Content::Texts(Texts::new(graph.clone(), nodes));
        Ok(parts.into_iter().map(|(answer, nodes, length)| (answer, content(nodes), length)).collect())
    }
}

fn moves(eval: &mut Eval<'_, Trial<'_>>, state: State) -> Flow<Moves> {
    if let Some(known) = eval.oracle.classes.moves.get(&state) {
        return Ok(known.clone());
    }
    let mut moves = Vec::<(Letters, State)>::new();
    for letter in 0..eval.oracle.classes.alphabet.0.len() {
        let next = eval.compute_step(state, eval.oracle.classes.alphabet.0[letter][0])?;
        let index = moves.iter().position(|(_, own)| *own == next).unwrap_or_else(|| {
            moves.push((Letters::default(), next));
            moves.len() - 1
        });
        moves[index].0.insert(letter);
    }
    let moves = Moves::from(moves);
    eval.oracle.classes.moves.insert(state, moves.clone());
    Ok(moves)
}
