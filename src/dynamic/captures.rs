//! What a run-time pattern captured.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use treeregex_runtime::support::{Found, Slot};
use treeregex_runtime::{Context, Node, Place, Slice};
use treeregex_syntax::template::Member;
use treeregex_syntax::{self as syntax, CaptureType, Count};

/// The value of one capture.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Capture<'t> {
    /// A tree.
    Tree(Node<'t>),
    /// A tree with a hole.
    Context(Context<'t>),
    /// Characters only.
    Text(Slice<'t>),
    /// Characters and trees.
    Slice(Slice<'t>),
    /// Every time that a repeated part matched. Lists do not nest.
    List(Vec<Capture<'t>>),
}

impl<'t> Capture<'t> {
    /// All its characters in order, without markers.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let tree = tree!("(%[(%a%)(%b%)]%)");
    /// let captures = Pattern::new(r"(%\[(?:@items)*\]%)")?.matches(&tree).unwrap();
    /// assert_eq!(captures.name("items").unwrap().text(), "ab");
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn text(&self) -> Cow<'t, str> {
        match self {
            Capture::Tree(node) => node.text(),
            Capture::Context(context) => context.node().text(),
            Capture::Text(slice) | Capture::Slice(slice) => slice.text(),
            Capture::List(members) => Cow::Owned(members.iter().map(Capture::text).collect()),
        }
    }

    /// Where it was read from. A list has no place of its own.
    ///
    /// ```
    /// # use treeregex::{Pattern, languages::Language};
    /// let tree = Language::javascript().parse("let x;\nsend(x);")?.into_tree();
    /// let (_, captures) = Pattern::code("send(%argument)")?.find(&tree).unwrap();
    /// assert_eq!(captures.name("argument").unwrap().place().unwrap().line(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn place(&self) -> Option<Place<'t>> {
        match self {
            Capture::Tree(node) => node.place(),
            Capture::Context(context) => context.node().place(),
            Capture::Text(slice) | Capture::Slice(slice) => slice.place(),
            Capture::List(_) => None,
        }
    }

    /// The tree, if that is what it is.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let tree = tree!("(%-(%1%)%)");
    /// let captures = Pattern::new("(%(?<sign>.)@operand%)")?.matches(&tree).unwrap();
    /// assert_eq!(captures.name("operand").unwrap().as_tree(), tree.child(0));
    /// assert_eq!(captures.name("sign").unwrap().as_tree(), None);
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn as_tree(&self) -> Option<Node<'t>> {
        if let Capture::Tree(node) = self { Some(*node) } else { None }
    }

    /// `separator` goes between the members of a list.
    /// What a template adds for it: the members of a list, or else itself.
    pub(super) fn members(&self) -> Vec<Member<'t>> {
        vec![match self {
            Capture::Tree(node) => Member::Tree(node.to_tree()),
            Capture::Context(context) => Member::Context(*context),
            Capture::Text(slice) => Member::Text(slice.text().into()),
            Capture::Slice(slice) => Member::Slice(*slice),
            Capture::List(members) => return members.iter().flat_map(Capture::members).collect(),
        }]
    }
}

/// The captures of one match of a [`Pattern`](crate::Pattern).
#[derive(Clone)]
pub struct Captures<'t> {
    form: Arc<syntax::Pattern>,
    /// By number, so the matched tree comes first.
    values: Vec<Option<Capture<'t>>>,
}

impl<'t> Captures<'t> {
    pub(super) fn new(form: &Arc<syntax::Pattern>, node: Node<'t>, found: Found<'_, 't>) -> Self {
        let values = (0..).map(Slot).zip(&form.captures).map(|(slot, capture)| {
            let mut values: Vec<_> = match capture.holds {
                CaptureType::Tree => found.values(slot).map(Capture::Tree).collect(),
                CaptureType::Context => found.values(slot).map(Capture::Context).collect(),
                CaptureType::Text => found.values(slot).map(Capture::Text).collect(),
                CaptureType::Slice => found.values(slot).map(Capture::Slice).collect(),
            };
            if capture.count == Count::List { Some(Capture::List(values)) } else { values.pop() }
        });
        Captures { form: Arc::clone(form), values: [Some(Capture::Tree(node))].into_iter().chain(values).collect() }
    }

    /// A capture by number, unless it is absent. 0 is the matched tree.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let tree = tree!("(%(%1%)+(%2%)%)");
    /// let captures = Pattern::new(r"(%@\+@%)")?.matches(&tree).unwrap();
    /// assert_eq!(captures.get(0).unwrap().text(), "1+2");
    /// assert_eq!(captures.get(2).unwrap().text(), "2");
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn get(&self, number: usize) -> Option<&Capture<'t>> {
        self.values.get(number)?.as_ref()
    }

    /// A capture by name, unless it is absent.
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let tree = tree!("(%let (%x%)%)");
    /// let captures = Pattern::new("(%let @name(?: = @value)?%)")?.matches(&tree).unwrap();
    /// assert_eq!(captures.name("name").unwrap().text(), "x");
    /// assert_eq!(captures.name("value"), None);
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn name(&self, name: &str) -> Option<&Capture<'t>> {
        self.get(self.form.captures.iter().position(|capture| capture.name.as_deref() == Some(name))? + 1)
    }

    /// Every capture from number 1, in the order of [`Pattern::capture_names`](crate::Pattern::capture_names).
    ///
    /// ```
    /// # use treeregex::{Pattern, tree};
    /// let tree = tree!("(%let (%x%)%)");
    /// let captures = Pattern::new("(%let @name(?: = @value)?%)")?.matches(&tree).unwrap();
    /// assert!(captures.iter().map(|capture| capture.is_some()).eq([true, false]));
    /// # Ok::<(), treeregex::PatternError>(())
    /// ```
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<&Capture<'t>>> {
        self.values[1..].iter().map(Option::as_ref)
    }
}

impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbered = self.form.captures.iter().zip(1_usize..);
        let keys = numbered.map(|(capture, number)| capture.name.clone().unwrap_or_else(|| number.to_string()));
        f.debug_map().entries(keys.zip(self.iter())).finish()
    }
}
