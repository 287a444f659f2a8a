//! A template as one NFA for each of its trees, which accepts the items that the tree can come to have.
//!
//! The macro does not know the type of an inserted value. So a *hole*, which is a reference, has a branch for each
//! thing that it might add: text, nothing, one tree, or several.

use treeregex_syntax::template::{Piece, Template};

/// The position of a reference among those of its template.
pub type Hole = usize;
pub type State = usize;
/// A position in [`Shape::trees`].
pub type TreeIndex = usize;

/// How many trees a value has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Multiplicity {
    One,
    Optional,
    Many,
}

#[derive(Clone, Copy)]
pub enum Label {
    Char(char),
    Child(TreeIndex),
    /// Any character of inserted text.
    Text(Hole),
    /// An inserted tree.
    Member(Hole, Multiplicity),
    /// No item. Such an edge leads to a later state.
    Absent(Hole),
}

pub struct Nfa {
    pub kind: Option<String>,
    pub is_verbatim: bool,
    /// The edges that leave each state.
    pub edges: Vec<Vec<(Label, State)>>,
    pub end: State,
    /// The holes in it, at any depth.
    pub holes: Vec<Hole>,
    /// Its text, with `(` for the start of each tree and `@` for each hole.
    pub sketch: String,
}

pub struct Shape {
    /// Each tree comes after those inside it. The last holds the items of the whole template.
    pub trees: Vec<Nfa>,
}

impl Shape {
    pub fn of(template: &Template) -> Shape {
        let mut trees = Vec::new();
        let mut around = Vec::new();
        let mut current = Nfa::new(None, false);
        let mut next_hole = 0;
        for piece in &template.pieces {
            match piece {
                Piece::Text(text) => {
                    current.end = current.path(current.end, text);
                    current.sketch += text;
                }
                Piece::Open { kind, verbatim } => {
                    around.push(std::mem::replace(&mut current, Nfa::new(kind.clone(), *verbatim)));
                }
                Piece::Close => {
                    let outer = around.pop().expect("the trees of a template are balanced");
                    let inner = std::mem::replace(&mut current, outer);
                    current.end = current.step(current.end, Label::Child(trees.len()));
                    current.holes.extend(&inner.holes);
                    current.sketch += &inner.sketch;
                    trees.push(inner);
                }
                Piece::Reference(reference) => {
                    current.add_hole(next_hole, reference.separator.as_deref());
                    next_hole += 1;
                }
            }
        }
        trees.push(current);
        Shape { trees }
    }
}

impl Nfa {
    pub const START: State = 0;

    fn new(kind: Option<String>, is_verbatim: bool) -> Nfa {
        Nfa { kind, is_verbatim, edges: vec![Vec::new()], end: Nfa::START, holes: Vec::new(), sketch: "(".into() }
    }

    /// Adds an edge to a new state.
    fn step(&mut self, from: State, label: Label) -> State {
        let to = self.edges.len();
        self.edges.push(Vec::new());
        self.edges[from].push((label, to));
        to
    }

    fn path(&mut self, from: State, text: &str) -> State {
        text.chars().fold(from, |state, c| self.step(state, Label::Char(c)))
    }

    /// A list has two members or more here, so that it fits only where a tree can be repeated.
    fn add_hole(&mut self, hole: Hole, separator: Option<&str>) {
        let start = self.end;
        let member = Label::Member(hole, Multiplicity::Many);
        let after_member = self.step(start, member);
        let before_member = self.path(after_member, separator.unwrap_or(""));
        let end = self.step(before_member, member);
        self.edges[before_member].push((member, after_member));

        let text = Label::Text(hole);
        let in_text = self.step(start, text);
        self.edges[in_text].extend([(text, in_text), (text, end)]);
        self.edges[start].push((text, end));

        if separator.is_none() {
            self.edges[start].extend([(Label::Member(hole, Multiplicity::One), end), (Label::Absent(hole), end)]);
        }
        self.end = end;
        self.holes.push(hole);
        self.sketch.push('@');
    }
}
