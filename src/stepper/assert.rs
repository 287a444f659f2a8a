//! `assert_match!`.

use treeregex_runtime::Node;
use treeregex_runtime::support::{Cache, Program, Reach, RoutineIndex};

use super::recording::explain;

/// Panics unless `program` matches the whole of `node`.
#[doc(hidden)]
#[track_caller]
pub fn assert_matches(program: &Program, node: Node<'_>) {
    if Cache::unlimited(node).test(program, RoutineIndex::MAIN, node) != Ok(true) {
        let matches_inside = explain(program, node, Reach::Everywhere).is_match();
        let note = if matches_inside { "\nnote: a tree inside it does match" } else { "" };
        panic!("{}{note}", explain(program, node, Reach::Root));
    }
}

/// Panics with an [`Explanation`](crate::stepper::Explanation) unless the whole tree matches.
///
/// It takes a matcher, a pattern in a string, or a reference to a [`Pattern`](crate::Pattern).
///
/// ```should_panic
/// use treeregex::{assert_match, tree, treeregex};
///
/// treeregex! { struct Sum = r"(%@a\+@b%)"; }
///
/// assert_match!(Sum, &tree!("(%(%1%)+(%2%)%)"));
/// assert_match!(r"(%@a\+@a%)", &tree!("(%(%1%)+(%2%)%)"));
/// ```
#[macro_export]
macro_rules! assert_match {
    (& $pattern:expr, $tree:expr $(,)?) => {
        $crate::__private::stepper::assert($crate::Pattern::__program(&$pattern), $crate::__private::Into::into($tree))
    };
    ($matcher:path, $tree:expr $(,)?) => {
        $crate::__private::stepper::assert(
            <$matcher as $crate::Matcher>::__program(),
            $crate::__private::Into::into($tree),
        )
    };
    ($pattern:literal, $tree:expr $(,)?) => {{
        $crate::treeregex! { struct Expected = $pattern; }
        $crate::assert_match!(Expected, $tree)
    }};
}
