//! Logic variables: how a goal names one, what it can be bound to, and how Rust code reads it.

use std::rc::Rc;

use treeregex_runtime::support::{CaptureValue, Comparison, FromValue, Zipper};
use treeregex_runtime::{Context, Node, Slice};

/// Where a variable or parameter is declared, seen from where it is used.
#[derive(Clone, Copy)]
pub struct LexicalAddress {
    /// How many closures lie between the use and the declaration.
    pub depth: u32,
    /// The position among the variables, or among the parameters, that are declared there.
    pub index: u32,
}

/// One use of a variable.
#[derive(Clone, Copy)]
pub enum Variable {
    /// A variable of the query that the use is written in.
    Local(LexicalAddress),
    /// A parameter that takes a value, which is another name for the variable that the caller gave.
    Parameter(LexicalAddress),
}

/// What a variable is bound to. It holds no variables itself, so unification is only binding or comparing.
#[derive(Clone)]
pub enum Binding<'t> {
    /// A tree, or something else that a pattern captured.
    Value {
        value: CaptureValue<'t>,
        /// A tree at or around the value, from which `with` and `is` find the value's own ancestors.
        within: Rc<Zipper<'t>>,
    },
    /// Text that was given to a query, and so lies in no tree.
    Text(&'t str),
    /// An index or a count.
    Number(usize),
    /// The result of `collect`.
    Trees(Rc<[Node<'t>]>),
}

impl Binding<'_> {
    pub(super) fn agrees_with(&self, other: &Self, comparison: Comparison) -> bool {
        match (self, other) {
            (Binding::Value { value: a, .. }, Binding::Value { value: b, .. }) => {
                // A query has no work limit.
                let mut ignored_work = 0;
                comparison.holds(a.compared(), b.compared(), &mut ignored_work)
            }
            (Binding::Text(text), any) | (any, Binding::Text(text)) => <&str>::from_binding(any) == Some(text),
            (Binding::Number(a), Binding::Number(b)) => a == b,
            (Binding::Trees(a), Binding::Trees(b)) => a == b,
            _ => false,
        }
    }
}

/// The variables that a guard or a result can see.
pub trait Variables<'t> {
    /// `None` while the variable is unbound.
    fn binding(&self, variable: Variable) -> Option<&Binding<'t>>;
}

impl<'t> dyn Variables<'t> + '_ {
    /// The value of a variable, if it is bound.
    #[inline]
    pub fn get<T: FromBinding<'t>>(&self, variable: Variable) -> Option<T> {
        T::from_binding(self.binding(variable)?)
    }
}

/// The type that a variable has in guards and results.
pub trait FromBinding<'t>: Sized {
    /// `None` for a binding of another type.
    fn from_binding(binding: &Binding<'t>) -> Option<Self>;
}

macro_rules! captured_types {
    ($($type:ty),*) => {$(
        impl<'t> FromBinding<'t> for $type {
            #[inline]
            fn from_binding(binding: &Binding<'t>) -> Option<Self> {
                if let Binding::Value { value, .. } = *binding { FromValue::from_value(value) } else { None }
            }
        }
    )*};
}

captured_types!(Node<'t>, Slice<'t>, Context<'t>);

impl<'t> FromBinding<'t> for &'t str {
    #[inline]
    fn from_binding(binding: &Binding<'t>) -> Option<Self> {
        match *binding {
            Binding::Value { value, .. } => FromValue::from_value(value),
            Binding::Text(text) => Some(text),
            Binding::Number(_) | Binding::Trees(_) => None,
        }
    }
}

impl FromBinding<'_> for usize {
    #[inline]
    fn from_binding(binding: &Binding<'_>) -> Option<Self> {
        if let Binding::Number(number) = *binding { Some(number) } else { None }
    }
}

impl<'t> FromBinding<'t> for Vec<Node<'t>> {
    fn from_binding(binding: &Binding<'t>) -> Option<Self> {
        if let Binding::Trees(trees) = binding { Some(trees.to_vec()) } else { None }
    }
}
