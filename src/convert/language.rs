//! What a derived type needs to be a language.

use std::marker::PhantomData;

use treeregex_runtime::support::{Cache, FieldInfo, Program, VariantMatch};
use treeregex_runtime::{MatchError, Matcher, Node};

use super::read::{FromTree, Language};

crate::treeregex! { struct AnyTree = "(?L)@"; }

/// Stands for the type of a field. So a type without `FromTree` is one error, and not one for each use of its language.
pub trait FieldType {
    /// A derive sees only a name, which may be of an alias or of a type that is converted by hand, and so have none.
    const LANGUAGE: Option<Language>;
}

/// The language of a field, or else any tree.
pub struct LanguageOf<T>(PhantomData<T>);

impl<T: FieldType> LanguageOf<T> {
    const LANGUAGE: Language = match T::LANGUAGE {
        Some(language) => language,
        None => Language::of::<AnyTree<'static>>(),
    };
}

#[diagnostic::do_not_recommend]
impl<T: FieldType> Matcher for LanguageOf<T> {
    type Captures<'t> = ();
    const __NAME: &'static str = "the language of a field";
    const __MEMOIZES: bool = true;

    #[inline]
    fn __program() -> &'static Program {
        (Self::LANGUAGE.program)()
    }

    #[inline]
    fn __test<'t>(node: Node<'t>, cache: &mut Cache<'t>) -> Result<bool, MatchError> {
        (Self::LANGUAGE.test)(node, cache)
    }

    fn __capture<'t>(
        node: Node<'t>,
        cache: &mut Cache<'t>,
        _: Option<&VariantMatch<'_, 't>>,
    ) -> Result<Option<()>, MatchError> {
        Ok(Self::__test(node, cache)?.then_some(()))
    }
}

/// The captures of a derived type are the value itself.
pub fn capture<'t, T: FromTree + Matcher>(node: Node<'t>, cache: &mut Cache<'t>) -> Result<Option<T>, MatchError> {
    let value = T::__test(node, cache)?.then(|| T::from_tree(node)).transpose();
    value.map_err(|error| FieldInfo { matcher: T::__NAME, name: "value", node }.error(error.message(), error.node()))
}
