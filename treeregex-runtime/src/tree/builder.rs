//! Making a flat tree from a parser's calls.
//!
//! Nodes are recorded in post-order, in which a parent can be added after its children, as an operator-precedence
//! parser needs. `finish` permutes them into pre-order.

use std::{error, fmt};

use triomphe::Arc;

use super::block::{Flat, FlatNode, MAX_SIZE, Node, Tree};
use super::kind::{Kind, KindTable, Label};
use super::place::{ByteRange, Place, SourceText};
use super::place_table::PlaceTable;
use super::walk::Event;

/// Lets any parser make a tree without going through the serialized form.
///
/// Mistakes are kept and reported by [`finish`](Self::finish), so the other
/// calls need no checking. The manual's page on trees has a whole parser.
///
/// ```
/// use treeregex::Builder;
///
/// let mut builder = Builder::for_source("2 + x");
/// let start = builder.mark();
/// builder.open("number").text("2").close();
/// builder.text("+");
/// builder.at(4).open("name").text("x").close();
/// // Only now does a parser know that all this is a sum.
/// builder.wrap(start, None);
///
/// let tree = builder.finish()?;
/// assert_eq!(tree.to_string(), r"(%(%\k{number}2%)+(%\k{name}x%)%)");
/// assert_eq!(tree.child(1).and_then(|x| x.place()).unwrap().column(), 5);
/// # Ok::<(), treeregex::BuildError>(())
/// ```
#[derive(Clone)]
pub struct Builder {
    /// The closed trees, in post-order.
    nodes: Vec<FlatNode>,
    text: String,
    kinds: KindTable,
    /// Where each open tree starts, outermost first.
    open: Vec<(Mark, Label)>,
    source: Option<Arc<SourceText>>,
    /// One for each node, if there is a source.
    ranges: Vec<ByteRange>,
    /// The offset in the source at which the next item stands.
    offset: usize,
    error: Option<BuildError>,
}

/// A point between items, from which [`Builder::wrap`] can start a tree later.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    /// The number of closed trees before it.
    nodes: u32,
    /// The length of the text before it.
    text: u32,
    /// Its offset in the source.
    offset: usize,
}

impl Builder {
    /// A builder whose trees have no places.
    ///
    /// ```
    /// # use treeregex::Builder;
    /// let mut builder = Builder::new();
    /// builder.open(None).text("x").close();
    /// assert_eq!(builder.finish()?.place(), None);
    /// # Ok::<(), treeregex::BuildError>(())
    /// ```
    pub fn new() -> Self {
        Builder {
            nodes: Vec::new(),
            text: String::new(),
            kinds: KindTable::new(),
            open: Vec::new(),
            source: None,
            ranges: Vec::new(),
            offset: 0,
            error: None,
        }
    }

    /// A builder whose trees have places in `source`.
    ///
    /// The place moves on with each piece of text. A parser that leaves some
    /// of the source out calls [`at`](Self::at) to keep it right.
    ///
    /// ```
    /// # use treeregex::Builder;
    /// let mut builder = Builder::for_source("-x");
    /// builder.open(None).text("-").open(None).text("x").close().close();
    /// assert_eq!(builder.finish()?.child(0).unwrap().place().unwrap().range(), 1..2);
    /// # Ok::<(), treeregex::BuildError>(())
    /// ```
    pub fn for_source(source: &str) -> Self {
        let mut builder = Builder::new();
        if source.len() < MAX_SIZE {
            builder.text.reserve(source.len());
            builder.source = Some(SourceText::new(source.to_owned()));
        } else {
            builder.fail(BuildError::TooLarge);
        }
        builder
    }

    /// Says that what comes next stands at byte `offset` of the source.
    ///
    /// ```
    /// # use treeregex::Builder;
    /// let mut builder = Builder::for_source("\n  x");
    /// builder.at(3).open(None).text("x").close();
    /// assert_eq!(builder.finish()?.place().unwrap().to_string(), "2:3");
    /// # Ok::<(), treeregex::BuildError>(())
    /// ```
    #[inline]
    pub fn at(&mut self, offset: usize) -> &mut Self {
        self.offset = offset;
        self
    }

    /// Starts a tree, of a kind or of `None`.
    ///
    /// ```
    /// # use treeregex::Builder;
    /// let mut builder = Builder::new();
    /// builder.open("negation").text("-").open(None).text("x").close().close();
    /// assert_eq!(builder.finish()?.to_string(), r"(%\k{negation}-(%x%)%)");
    /// # Ok::<(), treeregex::BuildError>(())
    /// ```
    #[inline]
    pub fn open<'k>(&mut self, kind: impl Into<Kind<'k>>) -> &mut Self {
        let label = self.label(kind.into());
        if self.has_room(1) {
            self.open.push((self.mark(), label));
        }
        self
    }

    /// Adds characters to the current tree. They stay text, whatever they are.
    ///
    /// ```
    /// # use treeregex::Builder;
    /// let mut builder = Builder::new();
    /// builder.open(None).text("(%x%)").close();
    /// assert_eq!(builder.finish()?.child_count(), 0);
    /// # Ok::<(), treeregex::BuildError>(())
    /// ```
    #[inline]
    pub fn text(&mut self, text: &str) -> &mut Self {
        if self.has_room(text.len()) {
            self.text.push_str(text);
            self.offset = self.offset.saturating_add(text.len());
        }
        self
    }

    /// Ends the tree that was opened last. See [`open`](Self::open).
    #[inline]
    pub fn close(&mut self) -> &mut Self {
        match self.open.pop() {
            Some((mark, label)) => self.add(mark, label),
            None => self.fail(BuildError::Unopened),
        }
        self
    }

    /// The current point, for [`wrap`](Self::wrap), which has an example.
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { nodes: self.nodes.len() as u32, text: self.text.len() as u32, offset: self.offset }
    }

    /// Makes one tree of everything since `mark`. A mark can be used again, for
    /// the next tree around that one.
    ///
    /// ```
    /// # use treeregex::Builder;
    /// let mut builder = Builder::new();
    /// let start = builder.mark();
    /// builder.text("a");
    /// for operand in ["b", "c"] {
    ///     builder.text("-").text(operand).wrap(start, None);
    /// }
    /// assert_eq!(builder.finish()?.to_string(), "(%(%a-b%)-c%)");
    /// # Ok::<(), treeregex::BuildError>(())
    /// ```
    #[inline]
    pub fn wrap<'k>(&mut self, mark: Mark, kind: impl Into<Kind<'k>>) -> &mut Self {
        let label = self.label(kind.into());
        if self.open.last().is_some_and(|(open, _)| open.nodes > mark.nodes || open.text > mark.text) {
            self.fail(BuildError::MisplacedMark);
        } else if self.has_room(1) {
            self.add(mark, label);
        }
        self
    }

    /// The tree.
    ///
    /// ```
    /// # use treeregex::{BuildError, Builder};
    /// let mut builder = Builder::new();
    /// builder.open(None).text("x");
    /// assert_eq!(builder.clone().finish(), Err(BuildError::Unclosed));
    /// builder.close();
    /// assert_eq!(builder.finish()?.text(), "x");
    /// # Ok::<(), treeregex::BuildError>(())
    /// ```
    ///
    /// # Errors
    /// The first mistake that was made, or if the calls did not make exactly one tree.
    pub fn finish(mut self) -> Result<Tree, BuildError> {
        let source = self.source.take();
        let ranges = std::mem::take(&mut self.ranges);
        self.into_tree(|order| {
            let source = source?;
            let clamp = |offset: u32| offset.min(source.text().len() as u32);
            let ranges = order.iter().map(|&index| {
                let ByteRange { start, end } = ranges[index as usize];
                ByteRange { start: clamp(start), end: clamp(end.max(start)) }
            });
            let ranges = ranges.collect();
            Some(PlaceTable::Parsed { source, ranges })
        })
    }

    /// `places` gets the post-order index of each tree, in pre-order.
    fn into_tree(self, places: impl FnOnce(&[u32]) -> Option<PlaceTable>) -> Result<Tree, BuildError> {
        if let Some(error) = self.error {
            return Err(error);
        }
        if !self.open.is_empty() {
            return Err(BuildError::Unclosed);
        }
        let covers_all = |root: &FlatNode| {
            root.trees as usize == self.nodes.len() && root.start == 0 && root.end as usize == self.text.len()
        };
        if !self.nodes.last().is_some_and(covers_all) {
            return Err(BuildError::NotOneTree);
        }
        let order = pre_order(&self.nodes);
        let flat = Flat {
            nodes: order.iter().map(|&index| self.nodes[index as usize]).collect(),
            text: self.text,
            kinds: self.kinds.into_names(),
            places: places(&order).map(Box::new),
        };
        Ok(Tree { block: flat.into_block(), index: 0 })
    }

    /// Adds a parent for the trees since `mark`. Stepping back over them must end exactly at the mark.
    #[inline]
    fn add(&mut self, mark: Mark, label: Label) {
        let first = mark.nodes as usize;
        let mut index = self.nodes.len();
        let mut children = 0;
        let mut start = self.text.len() as u32;
        while index > first {
            let child = &self.nodes[index - 1];
            index -= child.trees as usize;
            children += 1;
            start = child.start;
        }
        let previous_end = self.nodes[..index].last().map_or(0, |previous| previous.end);
        if index != first
            || !(previous_end..=start).contains(&mark.text)
            || !self.text.is_char_boundary(mark.text as usize)
        {
            return self.fail(BuildError::MisplacedMark);
        }
        let trees = (self.nodes.len() - first) as u32 + 1;
        self.nodes.push(FlatNode { start: mark.text, end: self.text.len() as u32, trees, children, label });
        if self.source.is_some() {
            let narrow = |offset: usize| offset.min(MAX_SIZE) as u32;
            self.ranges.push(ByteRange { start: narrow(mark.offset), end: narrow(self.offset) });
        }
    }

    #[inline]
    fn label(&mut self, kind: Kind<'_>) -> Label {
        self.kinds.label(kind).unwrap_or_else(|| {
            self.fail(BuildError::InvalidKind(kind.name.expect("only a name can be invalid").to_owned()));
            Label::default()
        })
    }

    #[inline]
    fn has_room(&mut self, size: usize) -> bool {
        let has_room = self.nodes.len() + self.open.len() + self.text.len() + size <= MAX_SIZE;
        if !has_room {
            self.fail(BuildError::TooLarge);
        }
        has_room
    }

    #[cold]
    fn fail(&mut self, error: BuildError) {
        self.error.get_or_insert(error);
    }
}

/// The indices of post-order nodes, sorted into pre-order.
fn pre_order(nodes: &[FlatNode]) -> Vec<u32> {
    let mut order = vec![0; nodes.len()];
    // The first node of each ancestor's subtree.
    let mut ancestors: Vec<usize> = Vec::new();
    for (index, stored) in nodes.iter().enumerate().rev() {
        while ancestors.pop_if(|first| *first > index).is_some() {}
        let first = index + 1 - stored.trees as usize;
        // Before it in pre-order come its ancestors, and all that was closed before its subtree began.
        order[first + ancestors.len()] = index as u32;
        ancestors.push(first);
    }
    order
}

impl Node<'_> {
    /// A copy in storage of its own, so that what this tree shares can be freed.
    ///
    /// ```
    /// # use treeregex::Tree;
    /// let file: Tree = "(%(%wanted%) and much more%)".parse()?;
    /// let wanted = file.child(0).unwrap().compact()?;
    /// drop(file);
    /// assert_eq!(wanted.text(), "wanted");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the tree has grown past [`MAX_SIZE`] by sharing subtrees.
    pub fn compact(self) -> Result<Tree, BuildError> {
        if self.size() > MAX_SIZE {
            return Err(BuildError::TooLarge);
        }
        let mut builder = Builder::new();
        for event in self.walk() {
            match event {
                Event::Enter(node) => builder.open(node.full_kind()),
                Event::Text(text) => builder.text(text),
                Event::Leave(_) => builder.close(),
            };
        }
        let places = self.descendants().map(|node| node.place().map(Place::to_owned_place));
        builder.into_tree(|_| Some(PlaceTable::Mixed(places.collect())))
    }
}

impl Default for Builder {
    fn default() -> Self {
        Builder::new()
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("depth", &self.open.len()).field("error", &self.error).finish_non_exhaustive()
    }
}

/// Why a [`Builder`] has no tree to give.
///
/// ```
/// # use treeregex::{BuildError, Builder};
/// let mut builder = Builder::new();
/// builder.open("a-b").close();
/// assert_eq!(builder.finish(), Err(BuildError::InvalidKind("a-b".into())));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildError {
    /// An `open` had no `close`.
    Unclosed,
    /// A `close` had no `open`.
    Unopened,
    /// There is no tree, or there are items beside it.
    NotOneTree,
    /// A mark was taken in another tree than the one in which it was used.
    MisplacedMark,
    /// This name has something other than ASCII letters, digits and `_`, or is empty.
    InvalidKind(String),
    /// The tree is larger than [`MAX_SIZE`].
    TooLarge,
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            BuildError::Unclosed => f.write_str("a tree was opened and never closed"),
            BuildError::Unopened => f.write_str("`close` was called with no tree open"),
            BuildError::NotOneTree => f.write_str("the builder must hold exactly one tree, with nothing beside it"),
            BuildError::MisplacedMark => f.write_str("`wrap` was given a mark from inside another tree"),
            BuildError::InvalidKind(name) => write!(f, "{name:?} is not a kind: use ASCII letters, digits and `_`"),
            BuildError::TooLarge => write!(f, "a tree may hold at most {MAX_SIZE} trees and bytes of text"),
        }
    }
}

impl error::Error for BuildError {}
