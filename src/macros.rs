//! The macros. Each passes `$crate` on, so that generated code works when this crate is renamed.

/// Declares matchers, passes, queries and transducers, whose patterns and templates are checked at build time.
///
/// ```
/// use treeregex::{Tree, treeregex};
///
/// treeregex! {
///     /// Named captures become fields. Doc comments and attributes carry over.
///     #[derive(Debug)]
///     pub struct If = r"(%if(@cond)@then(?: else @other)?%)";
///
///     /// A listed field is converted: text by `FromStr`, a tree by another matcher.
///     pub struct Number { value: i64 } = r"(%(?<value>\d+)%)";
///     pub struct Add { lhs: Number, rhs: Number } = r"(%@lhs\+@rhs%)";
///
///     /// With no names, a tuple struct of the numbered captures.
///     pub struct Pair = r"(%@,@%)";
///
///     /// The first variant that matches. Recursion makes it a language.
///     pub enum Expr {
///         Num { value: i64 } = r"(%(?<value>\d+)%)",
///         Sum = r"(%(?<lhs>(?&Expr))\+(?<rhs>(?&Expr))%)",
///     }
///
///     /// Rules that are tried at every tree.
///     pub pass DropZero: Expr => Expr {
///         post r"(%@x\+(%0%)%)" => "$x",
///     }
/// }
///
/// let tree: Tree = "(%if((%c%))(%(%2%)+(%0%)%)%)".parse()?;
/// let If { then, other, .. } = If::matches(&tree).unwrap();
/// assert!(other.is_none());
/// assert_eq!(Add::matches(then).unwrap().lhs.value, 2);
/// assert_eq!(DropZero.run(Expr::check(then)?)?.text(), "2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Every struct and enum gets the functions of [`Matcher`](crate::Matcher), and
/// every pass those of [`Pass`](crate::Pass). The manual has the rest:
/// [patterns](crate::manual::patterns), [matchers](crate::manual::matchers) and [passes](crate::manual::passes).
#[macro_export]
macro_rules! treeregex {
    ($($item:tt)*) => { $crate::__private::treeregex! { $crate $($item)* } };
}

/// Builds items from a [template](crate::manual::templates) whose `$names` are variables in scope.
///
/// A template that is one `(%` … `%)` gives a [`Tree`](crate::Tree), and any
/// other a [`Fragment`](crate::Fragment). Trees are shared, not copied, and text stays text.
///
/// ```
/// use treeregex::tree;
///
/// let (name, arguments) = ("max", [tree!("(%1%)"), tree!("(%2%)")]);
/// let call = tree!(r"(%\k{call}$name(${arguments|, })%)");
/// assert_eq!(call.to_string(), r"(%\k{call}max((%1%), (%2%))%)");
/// assert_eq!(tree!("(%${name.len()}:${arguments[0]}%)").to_string(), "(%3:(%1%)%)");
/// ```
///
/// After a language and a colon, it gives a [`Typed`](crate::Typed). The build refuses a template or
/// an inserted value that cannot fit, and inserted trees that are typed are not checked again.
///
/// ```
/// use treeregex::{Typed, tree, treeregex};
///
/// treeregex! { enum Sum { Number = r"(%\d+%)", Add = r"(%(?&Sum)\+(?&Sum)%)" } }
///
/// fn double(sum: &Typed<Sum>) -> Typed<Sum> {
///     tree!(Sum: "(%$sum+$sum%)")
/// }
///
/// assert_eq!(double(&tree!(Sum: "(%${3 * 7}%)")).text(), "21+21");
/// ```
///
/// # Panics
///
/// With a language, if what was inserted keeps the tree out of it. [`try_tree!`](crate::try_tree) returns the error.
#[macro_export]
macro_rules! tree {
    ($($template:tt)*) => { $crate::__private::tree!($crate $($template)*) };
}

/// Like [`tree!`] with a language, but gives a [`CheckError`](crate::CheckError) where that panics.
///
/// ```
/// use treeregex::{treeregex, try_tree};
///
/// treeregex! { struct Name = r"(%[a-z]+%)"; }
///
/// let name = |text: &str| try_tree!(Name: "(%$text%)");
/// assert_eq!(name("x")?.text(), "x");
/// assert_eq!(name("1").unwrap_err().node().text(), "1");
/// # Ok::<(), treeregex::CheckError>(())
/// ```
#[macro_export]
macro_rules! try_tree {
    ($($template:tt)*) => { $crate::__private::try_tree!($crate $($template)*) };
}

/// Chooses by the shape of a tree, like `match`. The first arm that holds wins.
///
/// An arm has a pattern or a matcher, perhaps a guard, and any Rust expression. Without a language, `_` is required.
///
/// ```
/// use treeregex::{match_tree, tree};
///
/// let tree = tree!("(%12/4%)");
/// let quotient = match_tree!(&tree {
///     r"(%(?<a>\d+)/(?<b>\d+)%)" { a: u32, b: u32 } if b > 0 => Some(a / b),
///     _ => None,
/// });
/// assert_eq!(quotient, Some(3));
/// ```
///
/// With a language, each capture is a [`TypedNode`](crate::TypedNode), no subtree is checked again, and a missing
/// case fails the build. `descend` rebuilds the cases that no arm spells out.
///
/// ```
/// use treeregex::{Typed, TypedNode, match_tree, tree, treeregex};
///
/// treeregex! {
///     enum Logic { Name = r"(%[a-z]%)", Not = r"(%!(?&Logic)%)", And = r"(%(?&Logic)&(?&Logic)%)" }
/// }
///
/// fn simplify(formula: TypedNode<'_, Logic>) -> Typed<Logic> {
///     match_tree!(formula: Logic {
///         r"(%!(%!@inner%)%)" => simplify(inner),
///         _ => descend(simplify),
///     })
/// }
///
/// let formula = Logic::check(tree!("(%(%p%)&(%!(%!(%q%)%)%)%)"))?;
/// assert_eq!(simplify(formula.typed_node()).text(), "p&q");
/// # Ok::<(), treeregex::CheckError>(())
/// ```
///
/// The manual has the rest: [functions on trees](crate::manual::functions).
#[macro_export]
macro_rules! match_tree {
    ($($input:tt)*) => { $crate::__private::match_tree!($crate $($input)*) };
}

/// Replaces every match by a [template](crate::manual::templates) that is checked at build time.
///
/// After the tree or fragment comes one [rule](crate::manual::passes): a pattern
/// or a matcher, perhaps a guard, and the template. The result is that of
/// [`Matcher::replace_all`](crate::Matcher::replace_all).
///
/// ```
/// use treeregex::{replace_all, tree, treeregex};
///
/// treeregex! { struct Sum = r"(%@a\+@b%)"; }
///
/// let tree = tree!("(%(%1%)+(%2%)%)");
/// assert_eq!(replace_all!(&tree, Sum => "(%$b+$a%)")?.text(), "2+1");
/// assert_eq!(replace_all!(&tree, r"(%(?<n>\d)%)" if n != "1" => "(%$n$n%)")?.text(), "1+22");
/// # Ok::<(), treeregex::PassError>(())
/// ```
#[macro_export]
macro_rules! replace_all {
    ($($rule:tt)*) => { $crate::__private::replace_all!($crate $($rule)*) };
}

/// Keeps generated items that only the feature `automata` uses.
#[cfg(feature = "automata")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_automata {
    ($($item:tt)*) => { $($item)* };
}

#[cfg(not(feature = "automata"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_automata {
    ($($item:tt)*) => {};
}

/// Keeps generated items that cannot do without the feature `automata`.
#[cfg(feature = "automata")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_automata {
    ($($item:tt)*) => { $($item)* };
}

#[cfg(not(feature = "automata"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_automata {
    ($($item:tt)*) => {
        ::core::compile_error!("a transducer needs the feature `automata` of `treeregex`\nhelp: run `cargo add treeregex --features automata`");
    };
}

/// Keeps generated items that only the feature `stepper` uses.
#[cfg(feature = "stepper")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_stepper {
    ($($item:tt)*) => { $($item)* };
}

#[cfg(not(feature = "stepper"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_stepper {
    ($($item:tt)*) => {};
}

/// Keeps the source map or observer of a program, which only the feature `stepper` reads.
#[cfg(feature = "stepper")]
#[doc(hidden)]
#[macro_export]
macro_rules! __stepper_map {
    ($($map:tt)*) => { $($map)* };
}

#[cfg(not(feature = "stepper"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __stepper_map {
    ($($map:tt)*) => {
        $crate::__private::None
    };
}

#[cfg(not(feature = "stepper"))]
#[doc(hidden)]
#[macro_export]
macro_rules! assert_match {
    ($($argument:tt)*) => {
        ::core::compile_error!("`assert_match!` needs the feature `stepper` of `treeregex`\nhelp: run `cargo add treeregex --dev --features stepper`")
    };
}
