//! The standard types that hold other values, and trees themselves. The derive has the pattern of each.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use treeregex_runtime::{Kind, Matcher, Node, Tree, Typed, TypedNode};

use super::error::FromTreeError;
use super::parts::{Strings, atom_text, exactly, forms, head, members};
use super::read::{FromTree, Language, Read, Reader, by_reader};
use super::write::{ToTree, Writer, by_writer};

/// Implements `ToTree` with this body of `__write`.
macro_rules! to_tree {
    ([$($parameter:tt)*] $type:ty, |$value:ident, $strings:pat_param, $writer:ident| $body:expr) => {
        impl<$($parameter)*> ToTree for $type {
            by_writer!();

            fn __write<'v>(&'v self, $strings: Strings, $writer: &mut Writer<'v>) {
                let $value = self;
                $body;
            }
        }
    };
}

/// Implements `FromTree` with this body of `__read`, and perhaps a language.
macro_rules! from_tree {
    ([$($parameter:tt)*] $type:ty $(: $language:expr)?, |$node:ident, $strings:pat_param, $reader:pat_param| $body:expr) => {
        impl<$($parameter)*> FromTree for $type {
            by_reader!();
            $(const __LANGUAGE: Option<Language> = $language;)?

            fn __read<'t>($node: Node<'t>, $strings: Strings, $reader: &mut Reader<'t>) -> Read<Self> {
                $body
            }
        }
    };
}

// A tree is itself.

impl ToTree for Tree {
    fn to_tree(&self) -> Tree {
        self.clone()
    }
}

impl ToTree for Node<'_> {
    fn to_tree(&self) -> Tree {
        Tree::from(*self)
    }
}

impl<L> ToTree for Typed<L> {
    fn to_tree(&self) -> Tree {
        Tree::from(self)
    }
}

impl<L> ToTree for TypedNode<'_, L> {
    fn to_tree(&self) -> Tree {
        Tree::from(*self)
    }
}

from_tree!([] Tree, |node, _, _| Ok(Some(node.to_tree())));
from_tree!([L: Matcher + 'static] Typed<L>: Some(Language::of::<L>()), |node, _, _| {
    L::check(node).map(Some).map_err(|error| FromTreeError::of_check(&error))
});

// A pointer is what it points to.

to_tree!([T: ToTree + ?Sized] &T, |value, strings, writer| T::__write(value, strings, writer));
to_tree!([T: ToTree + ?Sized] &mut T, |value, strings, writer| T::__write(value, strings, writer));
to_tree!([] String, |value, strings, writer| str::__write(value, strings, writer));
to_tree!([T: ToTree] Vec<T>, |value, strings, writer| <[T]>::__write(value, strings, writer));
to_tree!([T: ToTree + ToOwned + ?Sized] Cow<'_, T>, |value, strings, writer| T::__write(value, strings, writer));
from_tree!([T: ToOwned<Owned: FromTree> + ?Sized + 'static] Cow<'static, T>, |node, strings, reader| {
    Ok(T::Owned::__read(node, strings, reader)?.map(Cow::Owned))
});

macro_rules! pointers {
    ($($pointer:ident)*) => {$(
        to_tree!([T: ToTree + ?Sized] $pointer<T>, |value, strings, writer| T::__write(value, strings, writer));
        from_tree!([T: FromTree] $pointer<T>: T::__LANGUAGE, |node, strings, reader| {
            Ok(T::__read(node, strings, reader)?.map($pointer::new))
        });
        from_tree!([] $pointer<str>, |node, strings, reader| Ok(String::__read(node, strings, reader)?.map(Into::into)));
        from_tree!([T: FromTree] $pointer<[T]>, |node, strings, reader| read_list::<T, _>(node, strings, reader));
    )*};
}

pointers!(Box Rc Arc);

// A collection is a list.

fn write_list<'v, T: ToTree + 'v>(values: impl Iterator<Item = &'v T>, strings: Strings, writer: &mut Writer<'v>) {
    writer.open_list("(").members(values, strings).text(")").close();
}

fn read_list<'t, T: FromTree, C: FromIterator<T>>(
    node: Node<'t>,
    strings: Strings,
    reader: &mut Reader<'t>,
) -> Read<C> {
    if reader.is_root(node)
        && let Some(forms) = forms(node)
    {
        return Ok(reader.values(forms, strings)?.map(C::from_iter));
    }
    let members = members(node).ok_or_else(|| FromTreeError::new(node, "a list"))?;
    Ok(reader.values(members, strings)?.map(C::from_iter))
}

fn of_length<const N: usize>(node: Node<'_>) -> Result<[Node<'_>; N], FromTreeError> {
    exactly(node).ok_or_else(|| FromTreeError::new(node, format_args!("a list of {N}")))
}

to_tree!([T: ToTree] [T], |values, strings, writer| write_list(values.iter(), strings, writer));
to_tree!([T: ToTree, const N: usize] [T; N], |values, strings, writer| write_list(values.iter(), strings, writer));
to_tree!([T: ToTree] VecDeque<T>, |values, strings, writer| write_list(values.iter(), strings, writer));
to_tree!([T: ToTree] BTreeSet<T>, |values, strings, writer| write_list(values.iter(), strings, writer));
to_tree!([T: ToTree, S] HashSet<T, S>, |values, strings, writer| write_list(values.iter(), strings, writer));

from_tree!([T: FromTree] Vec<T>, |node, strings, reader| read_list::<T, _>(node, strings, reader));
from_tree!([T: FromTree] VecDeque<T>, |node, strings, reader| read_list::<T, _>(node, strings, reader));
from_tree!([T: FromTree + Ord] BTreeSet<T>, |node, strings, reader| read_list::<T, _>(node, strings, reader));
from_tree!([T: FromTree + Eq + Hash, S: BuildHasher + Default + 'static] HashSet<T, S>, |node, strings, reader| {
    read_list::<T, _>(node, strings, reader)
});
from_tree!([T: FromTree, const N: usize] [T; N], |node, strings, reader| {
    let values = reader.values::<T>(of_length::<N>(node)?, strings)?;
    Ok(values.map(|values| values.try_into().unwrap_or_else(|_| unreachable!("each member gives one value"))))
});

// A map is a list of pairs. Keys are compared even while values are deferred, so the first reading finds each error.

macro_rules! map {
    ($map:ident [$($bound:tt)*] $($hasher:ident)?) => {
        to_tree!([K: ToTree, V: ToTree $(, $hasher)?] $map<K, V $(, $hasher)?>, |map, strings, writer| {
            writer.open_list("(");
            for (key, value) in map {
                writer.member().open_list("(").member().value(key, strings).member().value(value, strings);
                writer.text(")").close();
            }
            writer.text(")").close()
        });
        from_tree!(
            [K: FromTree + $($bound)*, V: FromTree $(, $hasher: BuildHasher + Default + 'static)?]
            $map<K, V $(, $hasher)?>,
            |node, strings, reader| {
                let mut map = $map::<K, Option<V>>::new();
                let mut has_all_keys = true;
                for pair in members(node).ok_or_else(|| FromTreeError::new(node, "a list of pairs"))? {
                    let [key_tree, value_tree] = of_length(pair)?;
                    let key = reader.value(key_tree, strings)?;
                    let value = reader.value(value_tree, strings)?;
                    has_all_keys &= key.is_some();
                    if key.is_some_and(|key| map.insert(key, value).is_some()) {
                        return Err(FromTreeError::new(key_tree, "a key that is not yet in the map"));
                    }
                }
                let map: Option<Self> = map.into_iter().map(|(key, value)| Some((key, value?))).collect();
                Ok(map.filter(|_| has_all_keys))
            }
        );
    };
}

map!(BTreeMap[Ord]);
map!(HashMap [Eq + Hash] S);

// A tuple is a list.

macro_rules! tuples {
    () => {};
    ($($type:ident $part:ident)+) => {
        to_tree!([$($type: ToTree),+] ($($type,)+), |tuple, strings, writer| {
            let ($($part,)+) = tuple;
            writer.open_list("(")$(.member().value($part, strings))+.text(")").close()
        });
        from_tree!([$($type: FromTree),+] ($($type,)+), |node, strings, reader| {
            let [$($part),+] = of_length(node)?;
            match ($(reader.value($part, strings)?,)+) {
                ($(Some($part),)+) => Ok(Some(($($part,)+))),
                _ => Ok(None),
            }
        });
        tuples!(@shorter $($type $part)+);
    };
    (@shorter $first:ident $first_part:ident $($rest:tt)*) => { tuples!($($rest)*); };
}

tuples!(A a B b C c D d E e F f G g H h);

to_tree!([](), |_unit, _, writer| writer.open_list("(").text(")").close());
to_tree!([T: ?Sized] PhantomData<T>, |_marker, _, writer| writer.open_list("(").text(")").close());
from_tree!([](), |node, _, _| of_length(node).map(|[]| Some(())));
from_tree!([T: ?Sized + 'static] PhantomData<T>, |node, _, _| of_length(node).map(|[]| Some(PhantomData)));

// `Option` and `Result` have the shapes that the derive would give them.

fn open_variant<'w, 'v>(name: &'static str, writer: &'w mut Writer<'v>) -> &'w mut Writer<'v> {
    writer.open_list("(").member().open(Kind::default()).text(name).close()
}

/// The field of `(name field)`.
fn field_of<'t>(name: &str, node: Node<'t>) -> Option<Node<'t>> {
    let [head, field] = exactly(node)?;
    (atom_text(head)? == name).then_some(field)
}

to_tree!([T: ToTree] Option<T>, |option, strings, writer| match option {
    Some(value) => open_variant("Some", writer).member().value(value, strings).text(")").close(),
    None => open_variant("None", writer).text(")").close(),
});
from_tree!([T: FromTree] Option<T>, |node, strings, reader| match field_of("Some", node) {
    Some(field) => Ok(reader.value(field, strings)?.map(Some)),
    None if exactly::<1>(node).is_some() && head(node).is_some_and(|head| head == "None") => Ok(Some(None)),
    None => Err(FromTreeError::new(node, "`(Some …)` or `(None)`")),
});

to_tree!([T: ToTree, E: ToTree] Result<T, E>, |result, strings, writer| match result {
    Ok(value) => open_variant("Ok", writer).member().value(value, strings).text(")").close(),
    Err(error) => open_variant("Err", writer).member().value(error, strings).text(")").close(),
});
from_tree!([T: FromTree, E: FromTree] Result<T, E>, |node, strings, reader| {
    match (field_of("Ok", node), field_of("Err", node)) {
        (Some(field), _) => Ok(reader.value(field, strings)?.map(Ok)),
        (_, Some(field)) => Ok(reader.value(field, strings)?.map(Err)),
        (None, None) => Err(FromTreeError::new(node, "`(Ok …)` or `(Err …)`")),
    }
});
