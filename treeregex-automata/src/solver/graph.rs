//! Graphs whose edges are sets of letters.

use std::cell::OnceCell;
use std::rc::Rc;

use smallvec::SmallVec;

use crate::letters::Letters;

pub(super) type Nodes = SmallVec<[u32; 8]>;

/// The distance of a node from which no end can be reached.
const NEVER: u32 = u32::MAX;

/// Node 0 is the start. Nodes are added in order, each after its edges.
#[derive(Clone, Default)]
pub(super) struct Graph {
    edges: Vec<(Letters, u32)>,
    /// Where the edges of each node end.
    limits: Vec<u32>,
    backwards: OnceCell<Backwards>,
}

/// The edges that end at each node, as linked lists.
#[derive(Clone)]
struct Backwards {
    last: Vec<u32>,
    /// For each edge, its start and the edge before it.
    links: Vec<(u32, u32)>,
}

impl Graph {
    pub fn clear(&mut self) {
        self.edges.clear();
        self.limits.clear();
    }

    pub fn add_edge(&mut self, letters: Letters, to: u32) {
        self.edges.push((letters, to));
    }

    pub fn end_node(&mut self) {
        self.limits.push(self.edges.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.limits.len()
    }

    fn edges(&self, node: u32) -> &[(Letters, u32)] {
        let start = node.checked_sub(1).map_or(0, |before| self.limits[before as usize]);
        &self.edges[start as usize..self.limits[node as usize] as usize]
    }

    fn sources(&self, node: u32) -> impl Iterator<Item = u32> {
        let Backwards { last, links } = self.backwards.get_or_init(|| {
            let (mut last, mut links) = (vec![NEVER; self.len()], Vec::with_capacity(self.edges.len()));
            for from in 0..self.len() as u32 {
                for &(_, to) in self.edges(from) {
                    links.push((from, std::mem::replace(&mut last[to as usize], links.len() as u32)));
                }
            }
            Backwards { last, links }
        });
        std::iter::successors(links.get(last[node as usize] as usize), |link| links.get(link.1 as usize))
            .map(|link| link.0)
    }
}

/// The texts that lead to some nodes of a graph.
pub(super) struct Ends {
    graph: Rc<Graph>,
    nodes: Nodes,
    distances: OnceCell<Vec<u32>>,
}

impl Ends {
    pub fn new(graph: Rc<Graph>, nodes: Nodes) -> Self {
        Ends { graph, nodes, distances: OnceCell::new() }
    }

    /// For each node, the fewest letters to an end.
    pub fn distances(&self) -> &[u32] {
        self.distances.get_or_init(|| {
            let (mut distances, mut reached) = (vec![NEVER; self.graph.len()], Vec::with_capacity(self.graph.len()));
            reached.extend_from_slice(&self.nodes);
            self.nodes.iter().for_each(|&node| distances[node as usize] = 0);
            let mut next = 0;
            while let Some(&node) = reached.get(next) {
                for from in self.graph.sources(node) {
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
        self.graph.edges(node).iter().copied().filter(move |&(_, to)| distances[to as usize] != NEVER)
    }
}
