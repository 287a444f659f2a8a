//! Equality and hashing: structural, and by tokens for the backreferences of layout mode.

use std::hash::{Hash, Hasher};

use super::block::{Node, Tree};
use super::chars::{is_space, is_word};
use super::cursor::Item;
use super::fragment::Fragment;
use super::slice::{Items, Slice};
use super::walk::{Event, Walk};

/// Comparing so many bytes at once counts as one step of work.
const BYTES_PER_STEP: u64 = 32;

/// Whether two trees are equal. Adds the steps that it took to `work`.
fn same_tree(a: Node<'_>, b: Node<'_>, work: &mut u64) -> bool {
    let (mut left, mut right) = (a.walk(), b.walk());
    loop {
        *work += 1;
        match (left.next(), right.next()) {
            (Some(Event::Enter(a)), Some(Event::Enter(b))) => {
                if a.id() == b.id() {
                    left.skip_subtree();
                    right.skip_subtree();
                } else if a.size() != b.size() || a.full_kind() != b.full_kind() {
                    return false;
                }
            }
            (Some(Event::Text(a)), Some(Event::Text(b))) if same_text(a, b, work) => {}
            (Some(Event::Leave(_)), Some(Event::Leave(_))) => {}
            (None, None) => return true,
            _ => return false,
        }
    }
}

fn same_text(a: &str, b: &str, work: &mut u64) -> bool {
    if a.len() == b.len() {
        *work += a.len() as u64 / BYTES_PER_STEP;
    }
    a == b
}

/// Whether two captures are equal. Adds the steps that it took to `work`.
pub fn same_items(a: Compared<'_>, b: Compared<'_>, work: &mut u64) -> bool {
    match (a, b) {
        (Compared::Tree(a), Compared::Tree(b)) => a.size() == b.size() && same_tree(a, b, work),
        (Compared::Slice(a), Compared::Slice(b)) => {
            let mut right = b.items();
            let same_start = a.items().all(|item| {
                *work += 1;
                match (item, right.next()) {
                    (Item::Text(a), Some(Item::Text(b))) => same_text(a, b, work),
                    (Item::Tree(a), Some(Item::Tree(b))) => same_tree(a, b, work),
                    _ => false,
                }
            });
            same_start && right.next().is_none()
        }
        _ => false,
    }
}

/// Whether two captures have the same tokens, whatever their layout, kinds and
/// nesting. Adds the steps that it took to `work`.
pub fn same_tokens(a: Compared<'_>, b: Compared<'_>, work: &mut u64) -> bool {
    let (mut left, mut right) = (Tokens::new(a), Tokens::new(b));
    loop {
        match (left.next(work), right.next(work)) {
            (None, None) => return true,
            (a, b) if a == b => {}
            _ => return false,
        }
    }
}

/// Whether two trees are equal apart from their layout and kinds. Adds the steps that it took to `work`.
pub fn same_nesting(a: Node<'_>, b: Node<'_>, work: &mut u64) -> bool {
    let (mut left, mut right) = (Nesting::new(a), Nesting::new(b));
    loop {
        match (left.next(work), right.next(work)) {
            (None, None) => return true,
            (a, b) if a == b => {}
            _ => return false,
        }
    }
}

#[derive(PartialEq, Eq)]
enum Symbol {
    Enter,
    Char(char),
    Leave,
}

/// A walk that leaves layout out.
struct Nesting<'t> {
    walk: Walk<'t>,
    /// What is left of the current run of text.
    run: std::str::Chars<'t>,
    run_has_layout: bool,
}

impl<'t> Nesting<'t> {
    fn new(root: Node<'t>) -> Self {
        Nesting { walk: root.walk(), run: "".chars(), run_has_layout: false }
    }

    fn next(&mut self, work: &mut u64) -> Option<Symbol> {
        let has_layout = |tree: Option<Node<'_>>| tree.is_some_and(|tree| tree.flags().has_layout());
        loop {
            *work += 1;
            match self.run.next() {
                Some(c) if self.run_has_layout && is_space(c) => continue,
                Some(c) => return Some(Symbol::Char(c)),
                None => {}
            }
            match self.walk.next()? {
                Event::Enter(node) if node.is_comment() && has_layout(self.walk.path().nth_back(1)) => {
                    self.walk.skip_subtree();
                    self.walk.next();
                }
                Event::Enter(_) => return Some(Symbol::Enter),
                Event::Leave(_) => return Some(Symbol::Leave),
                Event::Text(text) => {
                    self.run = text.chars();
                    self.run_has_layout = has_layout(self.walk.path().next_back());
                }
            }
        }
    }
}

/// What a repeated name captured.
#[derive(Clone, Copy)]
pub enum Compared<'t> {
    /// A tree.
    Tree(Node<'t>),
    /// Text or a slice.
    Slice(Slice<'t>),
}

/// See [`Node::tokens`]. A token never spans the edge of a tree.
struct Tokens<'t> {
    /// What is left of a slice, and whether the tree that it is in has layout.
    items: Option<(Items<'t>, bool)>,
    /// The walk of the tree that is being read.
    walk: Option<Walk<'t>>,
    /// What is left of the current run of text.
    run: &'t str,
    run_has_layout: bool,
}

impl<'t> Tokens<'t> {
    fn new(value: Compared<'t>) -> Self {
        let (items, walk) = match value {
            Compared::Tree(node) => (None, Some(node.walk())),
            Compared::Slice(slice) => (Some((slice.items(), slice.has_layout())), None),
        };
        Tokens { items, walk, run: "", run_has_layout: false }
    }

    fn next(&mut self, work: &mut u64) -> Option<&'t str> {
        loop {
            let before = self.run.len();
            if self.run_has_layout {
                self.run = self.run.trim_start_matches(is_space);
            }
            let Some(first) = self.run.chars().next() else {
                *work += 1 + before as u64;
                (self.run, self.run_has_layout) = self.next_run()?;
                continue;
            };
            let rest = match first {
                '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' => &self.run[1..],
                _ if is_word(first) => self.run.trim_start_matches(is_word),
                _ => self.run.trim_start_matches(first),
            };
            let token = &self.run[..self.run.len() - rest.len()];
            *work += (before - rest.len()) as u64;
            self.run = rest;
            return Some(token);
        }
    }

    /// Takes one step, and gives the text that it passed, which may be empty, and whether that has layout.
    fn next_run(&mut self) -> Option<(&'t str, bool)> {
        if let Some(walk) = &mut self.walk {
            match walk.next() {
                Some(Event::Text(text)) => return Some((text, walk.path().next_back()?.flags().has_layout())),
                Some(Event::Enter(node)) if node.is_comment() => {
                    // A comment that was captured by itself is not layout, nor is one in a tree that has none.
                    let in_slice = self.items.as_ref().is_some_and(|(_, has_layout)| *has_layout);
                    if walk.path().nth_back(1).map_or(in_slice, |parent| parent.flags().has_layout()) {
                        walk.skip_subtree();
                    }
                }
                Some(Event::Enter(_) | Event::Leave(_)) => {}
                None => self.walk = None,
            }
        } else {
            let (items, has_layout) = self.items.as_mut()?;
            match items.next()? {
                Item::Text(text) => return Some((text, *has_layout)),
                Item::Tree(node) => self.walk = Some(node.walk()),
            }
        }
        Some(("", false))
    }
}

impl<'t> Node<'t> {
    /// The tree's tokens, without layout: what a repeated name compares in layout mode.
    ///
    /// A token is a word, a run of one operator character, or any other character.
    ///
    /// ```
    /// # use treeregex::tree;
    /// let (a, b) = (tree!(r"(%(%x%) (%\k{comment}/**/%)== 1%)"), tree!("(%x==(%1%)%)"));
    /// assert!(a.tokens().eq(["x", "==", "1"]) && a.tokens().eq(b.tokens()));
    /// ```
    pub fn tokens(self) -> impl Iterator<Item = &'t str> {
        let mut tokens = Tokens::new(Compared::Tree(self));
        std::iter::from_fn(move || tokens.next(&mut 0))
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        same_tree(*self, *other, &mut 0)
    }
}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for event in self.walk() {
            std::mem::discriminant(&event).hash(state);
            match event {
                Event::Enter(node) => node.full_kind().hash(state),
                Event::Text(text) => text.hash(state),
                Event::Leave(_) => {}
            }
        }
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        self.node() == other.node()
    }
}

impl PartialEq<Node<'_>> for Tree {
    fn eq(&self, other: &Node<'_>) -> bool {
        self.node() == *other
    }
}

impl PartialEq<Tree> for Node<'_> {
    fn eq(&self, other: &Tree) -> bool {
        *self == other.node()
    }
}

impl Hash for Tree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.node().hash(state);
    }
}

macro_rules! by_items {
    ($($type:ty),*) => {$(
        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.items().eq(other.items())
            }
        }

        impl Eq for $type {}

        impl Hash for $type {
            fn hash<H: Hasher>(&self, state: &mut H) {
                let count = self.items().inspect(|item| item.hash(state)).count();
                count.hash(state);
            }
        }
    )*};
}

by_items!(Slice<'_>, Fragment);

impl Eq for Node<'_> {}

impl Eq for Tree {}
