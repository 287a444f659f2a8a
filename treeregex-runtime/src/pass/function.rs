//! A function on typed trees as a pass.

use std::convert::Infallible;
use std::fmt;
use std::marker::PhantomData;

use super::compose::{Chain, Pass, UntilStable, inherent};
use super::run::Run;
use super::stage::{Fits, Stage};
use crate::matcher::Matcher;
use crate::rewrite::{Fails, Join, PassError, PassErrorKind};
use crate::tree::Tree;
use crate::typed::Typed;
use crate::typed_node::TypedNode;

/// The pass of [`from_fn`] or [`try_from_fn`]. It takes the language `L`, and `Failure` says whether it can fail.
#[must_use = "a pass does nothing until it is run"]
pub struct FromFn<F, L, Failure = Infallible>(F, PhantomData<fn() -> (L, Failure)>);

/// A function from a typed tree to a [`Typed`] or a [`Tree`], as a pass. Its result is not checked again.
///
/// ```
/// use treeregex::{Typed, TypedNode, from_fn, match_tree, tree, treeregex};
///
/// treeregex! {
///     enum Expr { Number = r"(%\d%)", Add = r"(%(?&Expr)\+(?&Expr)%)", Group = r"(%\[(?&Expr)\]%)" }
///     enum Core: Expr { -Group }
///     pass DropZero: Core => Core { post r"(%@x\+(%0%)%)" => "$x" }
/// }
///
/// fn ungroup(expr: TypedNode<'_, Expr>) -> Typed<Core> {
///     match_tree!(expr: Expr => Core {
///         r"(%\[@inner\]%)" => ungroup(inner),
///         _ => descend(ungroup),
///     })
/// }
///
/// let input = Expr::check(tree!("(%(%1%)+(%[(%0%)]%)%)"))?;
/// assert_eq!(from_fn(ungroup).then(DropZero).run(input)?.text(), "1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn from_fn<F: FnMut(TypedNode<'_, L>) -> Output, L: Matcher, Output: Stage>(function: F) -> FromFn<F, L> {
    FromFn(function, PhantomData)
}

/// Like [`from_fn`], for a function that returns a `Result`. Its error becomes a [`PassErrorKind::Action`].
///
/// ```
/// use treeregex::{Typed, TypedNode, tree, treeregex, try_from_fn};
///
/// treeregex! { struct Word = r"(%\w+%)"; }
///
/// fn short(word: TypedNode<'_, Word>) -> Result<Typed<Word>, &'static str> {
///     if word.text().len() < 4 { Ok(word.to_typed()) } else { Err("too long") }
/// }
///
/// let error = try_from_fn(short).run(Word::check(tree!("(%lengthy%)"))?).unwrap_err();
/// assert_eq!(error.to_string(), "too long (in pass `short`)");
/// # Ok::<(), treeregex::CheckError>(())
/// ```
pub fn try_from_fn<F, L: Matcher, Output: Stage, E>(function: F) -> FromFn<F, L, Fails<E>>
where
    F: FnMut(TypedNode<'_, L>) -> Result<Output, E>,
{
    FromFn(function, PhantomData)
}

impl<F: FnMut(TypedNode<'_, L>) -> Output, L: Matcher, Output: Stage> Pass for FromFn<F, L> {
    type Input = Typed<L>;
    type Output = Output;
    type Error = Infallible;
    type __Failure = Infallible;

    fn __apply(&mut self, tree: Tree, run: &mut Run<'_, '_>) -> Result<Tree, PassError> {
        apply(name::<F>(), tree, run, |node| Ok(self.0(node)))
    }
}

impl<F: FnMut(TypedNode<'_, L>) -> Result<Output, E>, L: Matcher, Output: Stage, E> Pass for FromFn<F, L, Fails<E>> {
    type Input = Typed<L>;
    type Output = Output;
    type Error = E;
    type __Failure = Fails<E>;

    fn __apply(&mut self, tree: Tree, run: &mut Run<'_, '_>) -> Result<Tree, PassError<E>> {
        apply(name::<F>(), tree, run, &mut self.0)
    }
}

inherent!([F: FnMut(TypedNode<'_, L>) -> Output, L: Matcher, Output: Stage] FromFn<F, L>);
inherent!([F: FnMut(TypedNode<'_, L>) -> Result<Output, E>, L: Matcher, Output: Stage, E] FromFn<F, L, Fails<E>>);

fn apply<L: Matcher, Output: Stage, E>(
    name: &str,
    tree: Tree,
    run: &mut Run<'_, '_>,
    function: impl FnOnce(TypedNode<'_, L>) -> Result<Output, E>,
) -> Result<Tree, PassError<E>> {
    // This is free, except in a later round of `until_stable`, whose input may be in another language.
    let input: Typed<L> = run.check(tree)?;
    let failed = |error| PassError::new(PassErrorKind::Action(error), None, input.node()).in_pass(name);
    let output = function(input.typed_node()).map_err(failed)?;
    let tree = run.report(name, input.into_tree(), Some(output.into()));
    run.language = Output::__language();
    Ok(tree)
}

/// The name of the function, or of the one that has the closure, without its module and parameters.
fn name<F>() -> &'static str {
    let mut path = std::any::type_name::<F>().split('<').take(1).flat_map(|path| path.rsplit("::"));
    path.find(|segment| !segment.is_empty() && !segment.starts_with('{')).unwrap_or("function")
}

impl<F: Clone, L, Failure> Clone for FromFn<F, L, Failure> {
    fn clone(&self) -> Self {
        FromFn(self.0.clone(), PhantomData)
    }
}

impl<F, L, Failure> fmt::Debug for FromFn<F, L, Failure> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("FromFn").field(&name::<F>()).finish()
    }
}
