//! A query with its names resolved. `emit` writes it as the plan that the solver in the `treeregex` crate runs.

use syn::{Attribute, Block, Ident, Path};
use treeregex_runtime::support::Comparison;
use treeregex_runtime::support::Slot;
use treeregex_syntax::CaptureType;

use crate::input::{Head, Parameter, QueryOrigin, Takes};
use crate::valid::matcher::Matcher;

/// The position of a query among those of one call of the macro.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct QueryId(pub usize);

/// An index into [`Query::variables`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VariableId(pub usize);

pub struct Query {
    pub origin: QueryOrigin,
    pub head: Head,
    pub parameters: Vec<ParameterType>,
    pub results: Vec<SolutionField>,
    pub variables: Vec<Variable>,
    pub goal: Goal,
    /// Its inline patterns.
    pub matchers: Vec<Matcher>,
    /// How its variables are compared.
    pub comparison: Comparison,
    /// Whether it has an error, so that its goal only fails and is not analysed.
    pub broken: bool,
    /// Whether every solution has run each argument, and each after those before it.
    pub runs_in_order: bool,
    /// Whether its variables are bound only if the queries of other calls run their arguments in order.
    pub relies_on_order: bool,
}

/// A field of the struct that holds a solution.
pub struct SolutionField {
    pub attrs: Vec<Attribute>,
    pub name: Ident,
    pub variable: VariableId,
    pub is_optional: bool,
}

pub struct Variable {
    /// As it is written where it is first used.
    pub name: Ident,
    pub ty: VariableType,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum VariableType {
    Capture(CaptureType),
    Number,
    Trees,
}

impl VariableType {
    pub const TREE: Self = VariableType::Capture(CaptureType::Tree);
    pub const TEXT: Self = VariableType::Capture(CaptureType::Text);
}

/// What a parameter takes, without the names of its own parameters.
#[derive(Clone, PartialEq, Eq)]
pub enum ParameterType {
    Value(CaptureType),
    Query(Vec<ParameterType>),
}

impl ParameterType {
    pub(super) const TREE: Self = ParameterType::Value(CaptureType::Tree);
    pub const TEXT: Self = ParameterType::Value(CaptureType::Text);
    pub(super) const PLAIN_QUERY: Self = ParameterType::Query(Vec::new());

    pub fn is_value(&self) -> bool {
        matches!(self, ParameterType::Value(_))
    }

    pub(super) fn of(parameter: &Parameter) -> Self {
        match &parameter.takes {
            Takes::Value(holds) => ParameterType::Value(*holds),
            Takes::Query(parameters) => ParameterType::query(parameters),
        }
    }

    pub(super) fn query(parameters: &[Parameter]) -> Self {
        ParameterType::Query(parameters.iter().map(ParameterType::of).collect())
    }
}

/// One use of a variable or parameter.
#[derive(Clone)]
pub struct Use {
    pub name: Ident,
    pub meaning: Meaning,
    /// How many closures lie between the use and the declaration.
    pub depth: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Meaning {
    Variable(VariableId),
    QueryParameter { position: usize },
    ClosureParameter { position: usize },
}

pub enum Number {
    Literal(usize),
    Variable(Use),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Child,
    Descendant,
    Parent,
    Ancestor,
    Next,
    Previous,
}

/// The solver's `Goal` says what each means.
pub enum Goal {
    All(Vec<Goal>),
    Any(Vec<Goal>),
    If {
        condition: Box<Goal>,
        then: Box<Goal>,
        otherwise: Box<Goal>,
    },
    Unify(Use),
    UnifyText {
        variable: Use,
        text: String,
    },
    Is(Use),
    With {
        variable: Use,
        goal: Box<Goal>,
    },
    Move {
        axis: Axis,
        goal: Box<Goal>,
    },
    NthChild {
        index: Number,
        goal: Box<Goal>,
    },
    ChildCount(Number),
    Matcher(Path),
    Kind(Vec<String>),
    Text {
        regex: String,
    },
    Pattern {
        /// An index into [`Query::matchers`].
        matcher: usize,
        captures: Vec<CaptureUse>,
    },
    Guard {
        block: Block,
        reads: Vec<(Use, VariableType)>,
    },
    Call(Call),
    Apply {
        parameter: Use,
        arguments: Vec<Argument>,
    },
    Count {
        count: Number,
        goal: Box<Goal>,
    },
    Collect {
        list: Use,
        member: Use,
        goal: Box<Goal>,
    },
}

impl Goal {
    pub(super) const TRUE: Goal = Goal::All(Vec::new());
    pub(super) const FALSE: Goal = Goal::Any(Vec::new());

    pub(super) fn if_then_else(condition: Goal, then: Goal, otherwise: Goal) -> Goal {
        Goal::If { condition: Box::new(condition), then: Box::new(then), otherwise: Box::new(otherwise) }
    }
}

/// A named capture of a pattern, which is a use of the variable of that name.
pub struct CaptureUse {
    pub slot: Slot,
    pub variable: Use,
    pub is_optional: bool,
}

pub struct Call {
    pub path: Path,
    /// `None` for a foreign query: one that another call of the macro declares, so that only the compiler can see it.
    pub callee: Option<QueryId>,
    pub arguments: Vec<Argument>,
}

pub struct Argument {
    pub goal: Goal,
    /// The types of parameter that it does for. A variable has two: it is a tree, and the query that unifies with it.
    pub possible_types: Vec<ParameterType>,
    /// Whether it is given for a parameter that takes a value, or, to a foreign query, may be.
    pub may_be_value: bool,
}
