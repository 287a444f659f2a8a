//! A template as one NFA for each of its trees, which accepts the items that the tree can come to have.
//!
//! The macro does not know the type of an inserted value. So a *hole*, which is a reference, has a branch for each
//! thing that it might add: text, nothing, one tree, or several.

use treeregex_syntax::Notation;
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
    /// No item, whatever the holes hold. Such an edge leads to a later state too.
    Skip,
    /// One space or none. Only layout is sure to take it.
    Gap,
    /// Any number of rounds of these items. Only a repetition is sure to take them.
    Rounds(TreeIndex),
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
    /// Whether the last item is a tree, which in an S-expression puts a space before the next.
    follows_tree: Certainty,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Certainty {
    No,
    Maybe,
    Yes,
}

pub struct Shape {
    /// Each tree comes after those inside it. The last holds the items of the whole template.
    pub trees: Vec<Nfa>,
    pub is_sexp: bool,
}

impl Shape {
    /// A repeated shape has one round or more here, so that its holes are asked about.
    pub fn of(template: &Template) -> Shape {
        let is_sexp = template.notation == Notation::Sexp;
        let mut trees = Vec::new();
        let mut around = Vec::new();
        let mut repeats = Vec::new();
        let mut current = Nfa::new(None, false);
        let mut next_hole = 0;
        for piece in &template.pieces {
            match piece {
                Piece::Text(text) => {
                    current.end = current.path(current.end, text);
                    current.sketch += text;
                    current.follows_tree = Certainty::No;
                }
                Piece::Open { kind, verbatim } => {
                    if is_sexp {
                        current.start_form();
                    }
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
                    if is_sexp {
                        current.add_forms(next_hole, trees.len(), reference.separator.is_some());
                        trees.push(Nfa::atom(next_hole));
                    } else {
                        current.add_hole(next_hole, reference.separator.as_deref());
                    }
                    next_hole += 1;
                }
                Piece::Repeat { separator, .. } => {
                    current.follows_tree = Certainty::Maybe;
                    repeats.push((current.end, separator));
                }
                Piece::EndRepeat => {
                    let (start, separator) = repeats.pop().expect("the shapes of a template are balanced");
                    current.repeat(start, separator);
                }
            }
        }
        trees.push(current);
        Shape { trees, is_sexp }
    }

    /// The shape for a proof, which must hold for lists of every length. In an S-expression each hole holds trees, and each
    /// list is one edge. Other templates can be proven only without lists.
    pub fn for_proof(template: &Template) -> Option<Shape> {
        if template.notation != Notation::Sexp {
            return (!template.has_shapes()).then(|| Shape::of(template));
        }
        let mut trees = Vec::new();
        let mut open = vec![Nfa::new(None, false)];
        let mut next_hole = 0;
        let mut close = |open: &mut Vec<Nfa>, label: fn(TreeIndex) -> Label| {
            let inner = open.pop().expect("a template is balanced");
            open.last_mut().expect("the whole template stays open").holes.extend(&inner.holes);
            Nfa::append(open, label(trees.len()));
            trees.push(inner);
        };
        for piece in &template.pieces {
            match piece {
                Piece::Text(text) => text.chars().for_each(|c| Nfa::append(&mut open, Label::Char(c))),
                Piece::Open { kind, verbatim } => open.push(Nfa::new(kind.clone(), *verbatim)),
                Piece::Close => close(&mut open, Label::Child),
                Piece::Repeat { .. } => open.push(Nfa::new(None, false)),
                Piece::EndRepeat => close(&mut open, Label::Rounds),
                Piece::Reference(reference) => {
                    open.extend(reference.separator.as_ref().map(|_| Nfa::new(None, false)));
                    open.last_mut().expect("the whole template stays open").holes.push(next_hole);
                    Nfa::append(&mut open, Label::Member(next_hole, Multiplicity::One));
                    next_hole += 1;
                    if reference.separator.is_some() {
                        close(&mut open, Label::Rounds);
                    }
                }
            }
        }
        trees.extend(open);
        Some(Shape { trees, is_sexp: true })
    }

    /// The text of the first child of a tree, if that is written out.
    pub fn keyword(&self, tree: TreeIndex) -> Option<&str> {
        let mut labels = self.trees[tree].edges.iter().flatten().map(|(label, _)| label);
        let Label::Child(first) = labels.find(|label| !matches!(label, Label::Char(_)))? else { return None };
        self.trees[*first].sketch.strip_prefix('(')
    }
}

impl Nfa {
    pub const START: State = 0;

    fn new(kind: Option<String>, is_verbatim: bool) -> Nfa {
        Nfa {
            kind,
            is_verbatim,
            edges: vec![Vec::new()],
            end: Nfa::START,
            holes: Vec::new(),
            sketch: "(".into(),
            follows_tree: Certainty::No,
        }
    }

    /// Adds an item to the innermost of `open`. Each form inside the root may have a space after it.
    fn append(open: &mut [Nfa], label: Label) {
        let [outer @ .., current] = open else { unreachable!("the whole template stays open") };
        current.end = current.step(current.end, label);
        if matches!(label, Label::Child(_) | Label::Member(..)) && !outer.is_empty() {
            current.end = current.step(current.end, Label::Gap);
        }
    }

    /// Whether it is written out, and has no children.
    pub fn is_literal(&self) -> bool {
        self.edges.iter().flatten().all(|(label, _)| matches!(label, Label::Char(_)))
    }

    /// The atom that the text in a hole of an S-expression becomes.
    fn atom(hole: Hole) -> Nfa {
        let mut atom = Nfa::new(None, false);
        atom.end = atom.step(Nfa::START, Label::Text(hole));
        atom.edges[atom.end].push((Label::Text(hole), atom.end));
        atom.holes.push(hole);
        atom
    }

    fn start_form(&mut self) {
        let before = self.end;
        if self.follows_tree != Certainty::No {
            self.end = self.step(before, Label::Char(' '));
        }
        if self.follows_tree == Certainty::Maybe {
            self.edges[before].push((Label::Skip, self.end));
        }
        self.follows_tree = Certainty::Yes;
    }

    /// A hole of an S-expression. As in [`add_hole`](Self::add_hole), a list has two members or more.
    fn add_forms(&mut self, hole: Hole, atom: TreeIndex, is_list: bool) {
        let member = Label::Member(hole, if is_list { Multiplicity::Many } else { Multiplicity::One });
        let mut before = self.end;
        for _ in 0..=usize::from(is_list) {
            before = self.end;
            self.start_form();
            let start = self.end;
            self.end = self.step(start, member);
            self.edges[start].push((Label::Child(atom), self.end));
        }
        if is_list {
            self.repeat(before, "");
        }
        self.holes.push(hole);
        self.sketch.push('@');
    }

    /// Lets all from `start` to the end come again. The edges back are copies of the first ones, so none skips backwards.
    fn repeat(&mut self, start: State, separator: &str) {
        let last = self.end;
        let again = self.path(last, separator);
        let mut pending = vec![start];
        let mut first_steps = Vec::new();
        while let Some(state) = pending.pop() {
            for &(label, next) in &self.edges[state] {
                match label {
                    Label::Absent(_) | Label::Skip => pending.push(next),
                    _ => first_steps.push((label, next)),
                }
            }
        }
        self.edges[again].extend(first_steps);
        self.end = self.step(last, Label::Skip);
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
