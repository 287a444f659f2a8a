//! Typed indices, and the tables that they index.

use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

/// The index of one table. Declare one with [`ids!`].
pub(crate) trait Id: Copy {
    fn from_index(index: usize) -> Self;
    fn to_index(self) -> usize;
}

macro_rules! ids {
    ($($(#[$attribute:meta])* $visibility:vis struct $name:ident;)*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            /// The id of the entry at `index`.
            #[inline]
            pub const fn new(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize, "the work limit keeps tables small");
                $name(index as u32)
            }

            /// The position of its entry.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::id::Id for $name {
            #[inline]
            fn from_index(index: usize) -> Self {
                $name::new(index)
            }

            #[inline]
            fn to_index(self) -> usize {
                self.index()
            }
        }
    )*};
}

pub(crate) use ids;

/// A vector that only an `I` can index.
#[derive(Clone, Debug)]
pub(crate) struct IdVec<I, T> {
    entries: Vec<T>,
    id: PhantomData<I>,
}

impl<I: Id, T> IdVec<I, T> {
    /// The id that the next entry will get.
    pub fn next_id(&self) -> I {
        I::from_index(self.entries.len())
    }

    pub fn push(&mut self, entry: T) -> I {
        let id = self.next_id();
        self.entries.push(entry);
        id
    }

    pub fn get(&self, id: I) -> Option<&T> {
        self.entries.get(id.to_index())
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn clear(&mut self) {
        self.entries.clear();
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.entries.len()).map(I::from_index)
    }

    pub fn iter(&self) -> std::slice::Iter<'_, T> {
        self.entries.iter()
    }

    /// The entry of `id`, in a table that grows on demand.
    pub fn entry(&mut self, id: I) -> &mut T
    where
        T: Default,
    {
        if self.entries.len() <= id.to_index() {
            self.entries.resize_with(id.to_index() + 1, T::default);
        }
        &mut self[id]
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(entries: Vec<T>) -> Self {
        IdVec { entries, id: PhantomData }
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<E: IntoIterator<Item = T>>(entries: E) -> Self {
        Vec::from_iter(entries).into()
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.entries[id.to_index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.entries[id.to_index()]
    }
}

/// Hash-consing: equal values get the same id, so ids can be compared and hashed in their place.
pub(crate) struct Interner<I, T> {
    values: IdVec<I, T>,
    ids: FxHashMap<T, I>,
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Interner { values: IdVec::default(), ids: FxHashMap::default() }
    }
}

impl<I: Id, T: Clone + Eq + Hash> Interner<I, T> {
    pub fn intern(&mut self, value: T) -> I {
        self.find(&value).unwrap_or_else(|| self.insert_new(value))
    }

    pub fn find(&self, value: &T) -> Option<I> {
        self.ids.get(value).copied()
    }

    /// Adds a value that [`find`](Self::find) did not find.
    pub fn insert_new(&mut self, value: T) -> I {
        let id = self.values.push(value.clone());
        let earlier = self.ids.insert(value, id);
        debug_assert!(earlier.is_none(), "the value is new");
        id
    }

    pub fn iter(&self) -> std::slice::Iter<'_, T> {
        self.values.iter()
    }
}

impl<I: Id, T> Index<I> for Interner<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.values[id]
    }
}
