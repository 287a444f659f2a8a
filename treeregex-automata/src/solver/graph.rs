//! DFAs over minterms, written out as graphs.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::rc::Rc;

use smallvec::SmallVec;

use crate::alphabet::MintermSet;
use crate::id::{IdVec, ids};

ids! {
    pub(super) struct NodeId;
    struct EdgeId;
}

impl NodeId {
    pub const START: NodeId = NodeId::new(0);
}

pub(super) type Nodes = SmallVec<[NodeId; 8]>;

/// The distance of a node from which no accepting one can be reached.
const UNREACHABLE: u32 = u32::MAX;

/// In compressed sparse rows: nodes are added in order, each after its edges.
#[derive(Clone, Default)]
pub(super) struct Graph {
    edges: Vec<(MintermSet, NodeId)>,
    /// Where the edges of each node end.
    edge_ends: IdVec<NodeId, u32>,
    reversed: OnceCell<Reversed>,
}

/// The edges that end at each node, as linked lists.
#[derive(Clone)]
struct Reversed {
    last_into: IdVec<NodeId, Option<EdgeId>>,
    /// For each edge, its source, and the edge before it that has the same target.
    links: IdVec<EdgeId, (NodeId, Option<EdgeId>)>,
}

impl Graph {
    pub fn clear(&mut self) {
        debug_assert!(self.reversed.get().is_none(), "only a copy of a scratch graph is searched");
        self.edges.clear();
        self.edge_ends.clear();
    }

    pub fn add_edge(&mut self, minterms: MintermSet, target: NodeId) {
        self.edges.push((minterms, target));
    }

    /// The node whose edges are being added.
    pub fn open_node(&self) -> NodeId {
        self.edge_ends.next_id()
    }

    pub fn close_node(&mut self) {
        self.edge_ends.push(self.edges.len() as u32);
    }

    fn edges(&self, node: NodeId) -> &[(MintermSet, NodeId)] {
        let start = node.index().checked_sub(1).map_or(0, |before| self.edge_ends[NodeId::new(before)]);
        &self.edges[start as usize..self.edge_ends[node] as usize]
    }

    fn sources(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let Reversed { last_into, links } = self.reversed.get_or_init(|| {
            let mut last_into = IdVec::from(vec![None; self.edge_ends.len()]);
            let mut links = IdVec::from(Vec::with_capacity(self.edges.len()));
            for source in self.edge_ends.ids() {
                for &(_, target) in self.edges(source) {
                    last_into[target] = Some(links.push((source, last_into[target])));
                }
            }
            Reversed { last_into, links }
        });
        std::iter::successors(last_into[node], |&edge| links[edge].1).map(|edge| links[edge].0)
    }
}

/// A graph with accepting nodes. The parts of one split share the graph.
pub(super) struct TextDfa {
    graph: Rc<Graph>,
    accepting: Nodes,
    distances: OnceCell<IdVec<NodeId, u32>>,
}

impl TextDfa {
    pub fn new(graph: Rc<Graph>, accepting: Nodes) -> Self {
        TextDfa { graph, accepting, distances: OnceCell::new() }
    }

    /// For each node, the fewest characters to an accepting one, by a breadth-first search backwards.
    pub fn distances(&self) -> &IdVec<NodeId, u32> {
        self.distances.get_or_init(|| {
            let node_count = self.graph.edge_ends.len();
            let mut distances = IdVec::from(vec![UNREACHABLE; node_count]);
            let mut queue = VecDeque::with_capacity(node_count);
            for &node in &self.accepting {
                distances[node] = 0;
                queue.push_back(node);
            }
            while let Some(node) = queue.pop_front() {
                for source in self.graph.sources(node) {
                    if distances[source] == UNREACHABLE {
                        distances[source] = distances[node] + 1;
                        queue.push_back(source);
                    }
                }
            }
            distances
        })
    }

    /// The edges from `node` after which some text is still accepted.
    pub fn live_edges(&self, node: NodeId) -> impl Iterator<Item = (MintermSet, NodeId)> {
        let distances = self.distances();
        self.graph.edges(node).iter().copied().filter(move |&(_, target)| distances[target] != UNREACHABLE)
    }
}
