//! What a value of each type adds to a template, and which values may follow it.

use std::borrow::Cow;
use std::cell::{Ref, RefMut};
use std::fmt::{Display, Write};
use std::ops::Deref;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::{Arc, MutexGuard, RwLockReadGuard, RwLockWriteGuard};

use treeregex_runtime::support::Draft;
use treeregex_runtime::{Context, Fragment, Item, Node, Slice, Tree, Typed, TypedNode};

use super::sort::{Chars, In, Many, Mixed, Multiplicity, One, Sort, Untyped};

/// A value that a template adds as items, and not as the text that it displays as.
pub trait ToItems {
    /// [`OneTree`], [`Unfilled`] or [`OtherItems`].
    type Role: Default;
    /// How many members it has. A template with a language trusts this and `Member`.
    type Multiplicity: Multiplicity;
    /// What those are. See [`Sort::member`].
    type Member: Default;

    /// Adds the value to `draft`.
    fn splice<'a>(&'a self, draft: &mut Draft<'a>);
}

/// The role of exactly one tree.
#[derive(Clone, Copy, Default)]
pub struct OneTree;

/// The role of a context.
#[derive(Clone, Copy, Default)]
pub struct Unfilled;

/// The role of everything else, and of the end of a tree.
#[derive(Clone, Copy, Default)]
pub struct OtherItems;

/// Holds if a value of this role can stand before one of role `Next`.
#[diagnostic::on_unimplemented(
    message = "a context in this template is not filled",
    label = "a context must be followed directly by what goes into its hole",
    note = "write a tree after it, as in `$context(%…%)` or `$context$tree`; the filler cannot be optional or a list"
)]
pub trait Precedes<Next> {}

#[diagnostic::do_not_recommend]
impl<Next> Precedes<Next> for OneTree {}
#[diagnostic::do_not_recommend]
impl<Next> Precedes<Next> for OtherItems {}
#[diagnostic::do_not_recommend]
impl<Next: Filler> Precedes<Next> for Unfilled {}

/// The roles that can fill a hole.
pub trait Filler {}

impl Filler for OneTree {}
impl Filler for Unfilled {}

/// Fails the build unless `A` can stand before `B`.
#[inline]
pub fn in_order<A: Precedes<B>, B>(_: A, _: B) {}

macro_rules! splice {
    ($($type:ty: $role:ident, $member:ident, |$this:ident, $draft:ident| $add:expr;)*) => {$(
        impl ToItems for $type {
            type Role = $role;
            type Multiplicity = One;
            type Member = $member;

            #[inline]
            fn splice<'a>(&'a self, $draft: &mut Draft<'a>) {
                let $this = self;
                $add
            }
        }
    )*};
}

splice! {
    Tree: OneTree, Untyped, |tree, draft| draft.tree(tree.clone());
    Node<'_>: OneTree, Untyped, |node, draft| draft.tree(node.to_tree());
    Context<'_>: Unfilled, Mixed, |context, draft| draft.context(*context);
    Slice<'_>: OtherItems, Mixed, |slice, draft| draft.items(slice.items());
    Fragment: OtherItems, Mixed, |fragment, draft| draft.fragment(fragment);
    Item<'_>: OtherItems, Mixed, |item, draft| draft.item(*item);
    str: OtherItems, Chars, |text, draft| draft.text(text);
    String: OtherItems, Chars, |text, draft| draft.text(text);
}

/// These would work as displayed text anyway. Listing them lets them stand in an `Option` or a `Vec`.
macro_rules! splice_displayed {
    ($($type:ty)*) => { splice! { $($type: OtherItems, Chars, |value, draft| display(value, draft);)* } };
}

splice_displayed!(bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl<L> ToItems for Typed<L> {
    type Role = OneTree;
    type Multiplicity = One;
    type Member = In<L>;

    fn splice<'a>(&'a self, draft: &mut Draft<'a>) {
        draft.tree(self.into());
    }
}

impl<L> ToItems for TypedNode<'_, L> {
    type Role = OneTree;
    type Multiplicity = One;
    type Member = In<L>;

    #[inline]
    fn splice<'a>(&'a self, draft: &mut Draft<'a>) {
        draft.tree(self.to_tree());
    }
}

/// The standard pointers that display as what they point to, which for a tree is its serialized form.
macro_rules! splice_pointee {
    ($($type:ty $(where T: $bound:path)?),*) => {$(
        impl<T: ToItems + ?Sized $(+ $bound)?> ToItems for $type {
            type Role = T::Role;
            type Multiplicity = T::Multiplicity;
            type Member = T::Member;

            #[inline]
            fn splice<'a>(&'a self, draft: &mut Draft<'a>) {
                T::splice(self, draft);
            }
        }
    )*};
}

splice_pointee!(&T, &mut T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T> where T: ToOwned, Ref<'_, T>, RefMut<'_, T>);
splice_pointee!(MutexGuard<'_, T>, RwLockReadGuard<'_, T>, RwLockWriteGuard<'_, T>);

impl<P: ToItems + Deref<Target: ToItems>> ToItems for Pin<P> {
    type Role = <P::Target as ToItems>::Role;
    type Multiplicity = <P::Target as ToItems>::Multiplicity;
    type Member = <P::Target as ToItems>::Member;

    #[inline]
    fn splice<'a>(&'a self, draft: &mut Draft<'a>) {
        P::Target::splice(self, draft);
    }
}

macro_rules! splice_members {
    ($([$($parameter:tt)*] $type:ty: $multiplicity:ty),*) => {$(
        impl<T: ToItems<Role: Precedes<OtherItems>>, $($parameter)*> ToItems for $type {
            type Role = OtherItems;
            type Multiplicity = $multiplicity;
            type Member = T::Member;

            #[inline]
            fn splice<'a>(&'a self, draft: &mut Draft<'a>) {
                self.iter().for_each(|member| member.splice(draft));
            }
        }
    )*};
}

splice_members!([] Option<T>: <T::Multiplicity as Multiplicity>::OrNone);
splice_members!([] Vec<T>: Many, [] [T]: Many, [const N: usize] [T; N]: Many);

#[inline]
fn display(value: &(impl Display + ?Sized), draft: &mut Draft<'_>) {
    // A draft takes any text, so only a `Display` that breaks its contract can fail.
    let _ = write!(draft, "{value}");
}

fn add_atom(text: &str, draft: &mut Draft<'_>) {
    draft.space_after_tree();
    draft.tree(treeregex_sexp::atom(text));
}

/// The sort of what a `T` adds.
pub type SortOf<T> = Sort<<T as ToItems>::Multiplicity, <T as ToItems>::Member>;

/// The sort of a value that an S-expression takes as one form. `Value` is its type, for the message.
#[diagnostic::on_unimplemented(
    message = "`{Value}` is not one form of an S-expression",
    label = "`%name` takes one tree, or text for an atom",
    note = "write `%*name` for a list or an `Option`, or put it into a repeated shape: `%*(` … `%)`"
)]
pub trait Form<Value: ?Sized> {
    /// Whether it becomes an atom.
    const IS_TEXT: bool = false;
}

#[diagnostic::do_not_recommend]
impl<Value: ?Sized> Form<Value> for Sort<One, Untyped> {}
#[diagnostic::do_not_recommend]
impl<Value: ?Sized, L> Form<Value> for Sort<One, In<L>> {}
#[diagnostic::do_not_recommend]
impl<Value: ?Sized> Form<Value> for Sort<One, Chars> {
    const IS_TEXT: bool = true;
}

/// Adds by [`ToItems`].
#[derive(Default)]
pub struct AddItems;

impl AddItems {
    /// Adds `value`, and returns its role.
    #[inline]
    pub fn add<'a, T: ToItems + ?Sized>(self, value: &'a T, draft: &mut Draft<'a>) -> T::Role {
        value.splice(draft);
        T::Role::default()
    }

    /// Adds `value` as one form.
    #[inline]
    pub fn add_form<'a, T: ToItems + ?Sized>(self, value: &'a T, draft: &mut Draft<'a>)
    where
        SortOf<T>: Form<T>,
    {
        if !<SortOf<T>>::IS_TEXT {
            draft.space_after_tree();
            return value.splice(draft);
        }
        let mut text = Draft::new(None);
        value.splice(&mut text);
        add_atom(&text.into_tree().text(), draft);
    }

    /// The sort of what `add` adds.
    #[inline]
    pub fn sort<T: ToItems + ?Sized>(self, _: &T) -> SortOf<T> {
        Sort::VALUE
    }
}

/// Adds by `Display`.
pub struct AddText;

/// What a template can add as text.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be put into a template",
    label = "this refers to a value of that type",
    note = "a template takes trees, slices, fragments, contexts, and text from anything that implements `Display`",
    note = "an `Option` or `Vec` of your own type is written `${{name|}}`; a context cannot be optional or a list"
)]
pub trait Text: Display {}

#[diagnostic::do_not_recommend]
impl<T: Display + ?Sized> Text for T {}

impl AddText {
    /// Adds `value`, and returns its role.
    #[inline]
    pub fn add<T: Text + ?Sized>(self, value: &T, draft: &mut Draft<'_>) -> OtherItems {
        display(value, draft);
        OtherItems
    }

    /// Adds `value` as one atom.
    #[inline]
    pub fn add_form<T: Text + ?Sized>(self, value: &T, draft: &mut Draft<'_>) {
        add_atom(&value.to_string(), draft);
    }

    /// The sort of what `add` adds.
    #[inline]
    pub fn sort<T: ?Sized>(self, _: &T) -> Sort<One, Chars> {
        Sort::VALUE
    }
}
