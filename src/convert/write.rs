//! From a value to a tree, with an explicit stack: a value says what it consists of, and does not write its parts itself.

use std::fmt::Display;

use treeregex_runtime::{BuildError, Builder, Event, Kind, Node, Tree};

use super::parts::Strings;

/// A type whose values can be written as trees. Derive it, or implement `to_tree`.
///
/// ```
/// use treeregex::convert::ToTree;
/// use treeregex::{Tree, sexp};
///
/// struct Register(u8);
///
/// impl ToTree for Register {
///     fn to_tree(&self) -> Tree {
///         sexp::atom(&format!("r{}", self.0))
///     }
/// }
///
/// assert_eq!([Register(1), Register(2)].to_tree().text(), "(r1 r2)");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as a tree",
    label = "this type does not implement `ToTree`",
    note = "derive `ToTree` for it, or give the field `#[tree(with = module)]` or `#[tree(skip)]`"
)]
pub trait ToTree {
    /// The tree of this value.
    ///
    /// # Panics
    /// If the tree would be larger than [`MAX_SIZE`](crate::MAX_SIZE).
    fn to_tree(&self) -> Tree;

    /// Writes exactly one tree.
    #[doc(hidden)]
    fn __write<'v>(&'v self, _: Strings, writer: &mut Writer<'v>) {
        writer.tree(self.to_tree());
    }
}

/// The tree of a value that has a `__write` of its own.
pub fn write<T: ToTree + ?Sized>(value: &T) -> Tree {
    let mut writer = Writer { builder: Builder::new(), steps: Vec::new(), outer_steps: 0, at_list_start: false };
    value.__write(Strings::Quoted, &mut writer);
    loop {
        writer.steps[writer.outer_steps..].reverse();
        let Some(step) = writer.steps.pop() else { break };
        writer.outer_steps = writer.steps.len();
        writer.take(step);
    }
    writer.builder.finish().unwrap_or_else(|error| panic!("{error}"))
}

enum Step<'v> {
    Open(Kind<'static>),
    OpenList(&'static str),
    /// The space before a member of a list, unless it is the first.
    Member,
    Text(&'static str),
    Display(&'v dyn Display),
    Close,
    Value(&'v dyn ToTree, Strings),
    Tree(Tree),
}

/// What a value writes itself to.
pub struct Writer<'v> {
    builder: Builder,
    /// What is still to be done: the steps of the values around the current one, last first, and then its own, in order.
    steps: Vec<Step<'v>>,
    /// How many of them belong to the values around.
    outer_steps: usize,
    at_list_start: bool,
}

impl<'v> Writer<'v> {
    /// Starts a tree.
    pub fn open(&mut self, kind: Kind<'static>) -> &mut Self {
        self.add(Step::Open(kind))
    }

    /// Starts a list with this bracket or mark.
    pub fn open_list(&mut self, opener: &'static str) -> &mut Self {
        self.add(Step::OpenList(opener))
    }

    /// Comes before each member of a list.
    pub fn member(&mut self) -> &mut Self {
        self.add(Step::Member)
    }

    /// Adds characters.
    pub fn text(&mut self, text: &'static str) -> &mut Self {
        self.add(Step::Text(text))
    }

    /// Adds a value as characters.
    pub fn display(&mut self, value: &'v impl Display) -> &mut Self {
        self.add(Step::Display(value))
    }

    /// Ends a tree or list.
    pub fn close(&mut self) -> &mut Self {
        self.add(Step::Close)
    }

    /// Adds a copy of a tree.
    pub fn tree(&mut self, tree: Tree) -> &mut Self {
        self.add(Step::Tree(tree))
    }

    /// Adds the tree of a value.
    pub fn value(&mut self, value: &'v impl ToTree, strings: Strings) -> &mut Self {
        self.steps.push(Step::Value(value, strings));
        self
    }

    /// Adds each value as a member of the current list.
    pub fn members<T: ToTree + 'v>(&mut self, values: impl Iterator<Item = &'v T>, strings: Strings) -> &mut Self {
        values.fold(self, |writer, value| writer.member().value(value, strings))
    }

    /// Adds the tree of each value, with `separator` between them.
    pub fn separated<T: ToTree + 'v>(
        &mut self,
        values: impl Iterator<Item = &'v T>,
        separator: &'static str,
        strings: Strings,
    ) -> &mut Self {
        for (index, value) in values.enumerate() {
            self.text(if index == 0 { "" } else { separator }).value(value, strings);
        }
        self
    }

    /// Writes the current value as one atom.
    pub(super) fn atom(&mut self, kind: Kind<'_>, text: &str) {
        debug_assert_eq!(self.steps.len(), self.outer_steps, "an atom is all that its value writes");
        self.builder.open(kind).text(text).close();
    }

    /// A step waits only if one before it does.
    #[inline]
    fn add(&mut self, step: Step<'v>) -> &mut Self {
        if self.steps.len() == self.outer_steps {
            self.take(step)
        } else {
            self.steps.push(step)
        }
        self
    }

    fn take(&mut self, step: Step<'v>) {
        let was_at_list_start = std::mem::replace(&mut self.at_list_start, matches!(step, Step::OpenList(_)));
        match step {
            Step::Open(kind) => _ = self.builder.open(kind),
            Step::OpenList(opener) => _ = self.builder.open(None).text(opener),
            Step::Member => _ = self.builder.text(if was_at_list_start { "" } else { " " }),
            Step::Text(text) => _ = self.builder.text(text),
            Step::Display(value) => _ = self.builder.text(&value.to_string()),
            Step::Close => _ = self.builder.close(),
            Step::Value(value, strings) => value.__write(strings, self),
            Step::Tree(tree) => self.copy(tree.node()),
        }
    }

    fn copy(&mut self, tree: Node<'_>) {
        assert!(!tree.__is_too_large(), "{}", BuildError::TooLarge);
        for event in tree.walk() {
            match event {
                Event::Enter(node) => self.builder.open(Kind::__new(node.kind(), node.is_verbatim())),
                Event::Text(text) => self.builder.text(text),
                Event::Leave(_) => self.builder.close(),
            };
        }
    }
}

/// The `to_tree` of a type that has a `__write` of its own.
macro_rules! by_writer {
    () => {
        fn to_tree(&self) -> treeregex_runtime::Tree {
            $crate::convert::write::write(self)
        }
    };
}

pub(super) use by_writer;
