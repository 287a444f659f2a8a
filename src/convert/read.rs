//! From a tree to a value: recursive descent in *layers*, so that the stack stays shallow.
//!
//! A layer is [`LAYER_DEPTH`] values deep. What lies below it is *deferred*, and starts a layer of its own. Most trees are
//! one layer, which is read once. Otherwise all layers are first read from the top down, which finds every error, and
//! then again from the bottom up, each with the values below it. So no error has to drop a deep value, which would recurse.

use std::any::{Any, type_name};
use std::ops::Range;
use std::vec;

use treeregex_runtime::support::{Cache, Program};
use treeregex_runtime::{BuildError, MatchError, Matcher, Node};

use super::error::FromTreeError;
use super::parts::{Strings, atom_text, head};

const LAYER_DEPTH: usize = 48;

/// A value, or `None` if a part of it is deferred.
pub type Read<T> = Result<Option<T>, FromTreeError>;

/// A type whose values can be read from trees. Derive it, or implement `from_tree`.
///
/// ```
/// use treeregex::convert::{FromTree, FromTreeError};
/// use treeregex::{Node, sexp};
///
/// #[derive(Debug, PartialEq)]
/// struct Register(u8);
///
/// impl FromTree for Register {
///     fn from_tree<'t>(tree: impl Into<Node<'t>>) -> Result<Self, FromTreeError> {
///         let node = tree.into();
///         let number = node.text().strip_prefix('r').and_then(|digits| digits.parse().ok());
///         number.map(Register).ok_or_else(|| FromTreeError::new(node, "a register"))
///     }
/// }
///
/// assert_eq!(Vec::from_tree(&sexp::read("(r1 r2)")?), Ok(vec![Register(1), Register(2)]));
/// # Ok::<(), sexp::ReadError>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a tree",
    label = "this type does not implement `FromTree`",
    note = "derive `FromTree` for it, or give the field `#[tree(with = module)]` or `#[tree(skip)]`",
    note = "a value does not borrow from its tree: use `String` for `&str`, and `Tree` for `Node`"
)]
pub trait FromTree: Sized + 'static {
    /// The value of a tree of any depth.
    ///
    /// # Errors
    /// If the tree is no value of this type. The error names the subtree at fault.
    fn from_tree<'t>(tree: impl Into<Node<'t>>) -> Result<Self, FromTreeError>;

    /// Reads every part through `reader`, also after one has been deferred.
    #[doc(hidden)]
    fn __read<'t>(node: Node<'t>, _: Strings, _: &mut Reader<'t>) -> Read<Self> {
        Self::from_tree(node).map(Some)
    }

    #[doc(hidden)]
    const __LANGUAGE: Option<Language> = None;
}

/// The language of a type, for code that does not know whether it has one.
#[derive(Clone, Copy)]
pub struct Language {
    pub(super) program: fn() -> &'static Program,
    pub(super) test: for<'t> fn(Node<'t>, &mut Cache<'t>) -> Result<bool, MatchError>,
}

impl Language {
    /// That of a matcher.
    pub const fn of<M: Matcher>() -> Self {
        Language { program: M::__program, test: M::__test }
    }
}

#[derive(Clone, Copy)]
struct Layer<'t> {
    root: Node<'t>,
    strings: Strings,
    read: fn(Node<'t>, Strings, &mut Reader<'t>) -> Read<Box<dyn Any>>,
}

/// What the first reading of a layer has given.
enum Scanned {
    Value(Box<dyn Any>),
    /// The indices of the layers right below it.
    Waiting(Range<usize>),
    /// The layer above it has its value.
    Taken,
}

/// What a value reads its parts through.
pub struct Reader<'t> {
    cache: Cache<'t>,
    root: Node<'t>,
    layer_root: Node<'t>,
    depth: usize,
    /// All that have been deferred. Each comes after the one above it.
    layers: Vec<Layer<'t>>,
    /// In the second reading, the values below the current layer, in order.
    below: Option<vec::IntoIter<Box<dyn Any>>>,
}

/// The value of a tree, for a type that has a `__read` of its own.
pub fn read<T: FromTree>(root: Node<'_>) -> Result<T, FromTreeError> {
    if root.__is_too_large() {
        return Err(FromTreeError::new(root, "a smaller tree").because(BuildError::TooLarge));
    }
    let mut reader =
        Reader { cache: Cache::unlimited(root), root, layer_root: root, depth: 0, layers: Vec::new(), below: None };
    if let Some(value) = T::__read(root, Strings::Quoted, &mut reader)? {
        return Ok(value);
    }
    let top = 0..reader.layers.len();

    let mut scanned = Vec::new();
    while let Some(&layer) = reader.layers.get(scanned.len()) {
        let first_below = reader.layers.len();
        let value = reader.layer(layer)?;
        scanned.push(value.map_or(Scanned::Waiting(first_below..reader.layers.len()), Scanned::Value));
    }

    for index in (0..scanned.len()).rev() {
        if let Scanned::Waiting(below) = &scanned[index] {
            let below = below.clone();
            reader.below = Some(take_values(&mut scanned[below]));
            scanned[index] = Scanned::Value(reader.layer(reader.layers[index])?.expect(NOTHING_DEFERRED));
        }
    }
    reader.below = Some(take_values(&mut scanned[top]));
    Ok(T::__read(root, Strings::Quoted, &mut reader)?.expect(NOTHING_DEFERRED))
}

const NOTHING_DEFERRED: &str = "the second reading defers nothing";

fn take_values(layers: &mut [Scanned]) -> vec::IntoIter<Box<dyn Any>> {
    let take = |layer: &mut Scanned| match std::mem::replace(layer, Scanned::Taken) {
        Scanned::Value(value) => value,
        Scanned::Waiting(_) | Scanned::Taken => unreachable!("a layer is finished before the one above it"),
    };
    layers.iter_mut().map(take).collect::<Vec<_>>().into_iter()
}

fn read_boxed<'t, T: FromTree>(node: Node<'t>, strings: Strings, reader: &mut Reader<'t>) -> Read<Box<dyn Any>> {
    Ok(T::__read(node, strings, reader)?.map(|value| Box::new(value) as _))
}

impl<'t> Reader<'t> {
    fn layer(&mut self, layer: Layer<'t>) -> Read<Box<dyn Any>> {
        self.layer_root = layer.root;
        (layer.read)(layer.root, layer.strings, self)
    }

    /// Whether `node` is the whole tree that is being read.
    pub(super) fn is_root(&self, node: Node<'t>) -> bool {
        node.__is(self.root)
    }

    /// Reads a part of the current value.
    #[inline]
    pub fn value<T: FromTree>(&mut self, node: Node<'t>, strings: Strings) -> Read<T> {
        if self.depth == LAYER_DEPTH {
            return self.defer(node, strings);
        }
        self.depth += 1;
        let value = T::__read(node, strings, self);
        self.depth -= 1;
        value
    }

    #[cold]
    fn defer<T: FromTree>(&mut self, node: Node<'t>, strings: Strings) -> Read<T> {
        if let Some(below) = &mut self.below {
            let value = below.next().and_then(|value| value.downcast().ok());
            return Ok(Some(*value.expect("both readings ask for the same values")));
        }
        if node.__is(self.layer_root) {
            let error = FromTreeError::new(node, format_args!("`{}`", type_name::<T>()));
            return Err(error.because("the type refers to itself on the same tree, which would never end"));
        }
        self.layers.push(Layer { root: node, strings, read: read_boxed::<T> });
        Ok(None)
    }

    /// Reads a value from each tree.
    pub fn values<T: FromTree>(&mut self, nodes: impl IntoIterator<Item = Node<'t>>, strings: Strings) -> Read<Vec<T>> {
        let nodes = nodes.into_iter();
        let mut values = Vec::with_capacity(nodes.size_hint().0);
        let mut is_complete = true;
        for node in nodes {
            match self.value(node, strings)? {
                Some(value) => values.push(value),
                None => is_complete = false,
            }
        }
        Ok(is_complete.then_some(values))
    }

    /// The variant that `node` is, with the trees of its fields. `heads` has the atom that a variant's list starts with, if
    /// it does, and the shape of that variant in words.
    #[inline]
    pub fn variant<M: Matcher>(
        &mut self,
        node: Node<'t>,
        heads: &[(&str, &str)],
    ) -> Result<M::Captures<'t>, FromTreeError> {
        match M::__capture(node, &mut self.cache, None) {
            Ok(Some(captures)) => Ok(captures),
            Ok(None) => Err(no_variant::<M>(node, heads)),
            Err(error) => unreachable!("a shape converts no field and repeats no name: {error}"),
        }
    }
}

#[cold]
fn no_variant<M: Matcher>(node: Node<'_>, heads: &[(&str, &str)]) -> FromTreeError {
    // `Nil` and `(nil)` are both meant as `(Nil)`.
    let written = head(node).or_else(|| atom_text(node));
    let is_meant = |atom: &str| written.as_ref().is_some_and(|written| written.eq_ignore_ascii_case(atom));
    let meant: Vec<_> = heads.iter().filter(|(atom, _)| is_meant(atom)).map(|meant| meant.1).collect();
    let error = M::check(node).expect_err("the tree has not matched");
    if error.node().__is(node) && !meant.is_empty() {
        FromTreeError::new(node, format_args!("`{}`", meant.join("` or `")))
    } else {
        FromTreeError::of_check(&error)
    }
}

/// The value of text in `node`, for a field of the type `name`.
pub fn parse<T: std::str::FromStr<Err: std::fmt::Display>>(text: &str, name: &str, node: Node<'_>) -> Read<T> {
    text.parse().map(Some).map_err(|cause| FromTreeError::new(node, format_args!("`{name}`")).because(cause))
}

/// The collection of a field whose elements are spliced.
pub fn collect<T, C: FromIterator<T>>(values: Vec<T>) -> C {
    C::from_iter(values)
}

/// The `Option` of a field that is spliced.
pub fn pop<T>(mut values: Vec<T>) -> Option<T> {
    values.pop()
}

/// The `from_tree` of a type that has a `__read` of its own.
macro_rules! by_reader {
    () => {
        fn from_tree<'t>(tree: impl Into<treeregex_runtime::Node<'t>>) -> Result<Self, $crate::convert::FromTreeError> {
            $crate::convert::read::read(tree.into())
        }
    };
}

pub(super) use by_reader;
