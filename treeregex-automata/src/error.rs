//! Why an analysis has no answer.

use std::{error, fmt};

use treeregex_runtime::Tree;

use crate::problem::{MissingExtern, Problem, RoutineId, RuleId};
use crate::rules::{Action, Opaque};
use crate::terms::Abort;

/// An analysis could not tell. That is never taken for a yes or a no.
#[derive(Clone, PartialEq, Eq)]
pub struct Undecided(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    obstacle: Obstacle,
    /// The rule or pattern that is in the way.
    culprit: Option<String>,
    rule_index: Option<usize>,
    extern_index: Option<usize>,
    example: Option<Tree>,
}

/// What stands in the way of an analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// The action of a rule is Rust code.
    RustAction,
    /// A template holds a value of the pass's state, or a field that is not text or an integer.
    RustValue,
    /// The answer depends on a guard, a query or computed text that cannot be followed.
    RustCondition,
    /// A pattern repeats a name.
    RepeatedName,
    /// A pattern or template is written as code.
    Code,
    /// A `pre` rule can fire again and again in its own result.
    FeedsItself,
    /// A macro met a name that is declared in another call.
    OtherCall,
    /// Every example that was found fails when it is run, as when a number is too large for the field of a pass.
    NoRealExample,
    /// The work limit was reached.
    WorkLimit,
    /// A template repeats a shape over lists.
    RepeatedShape,
}

impl Undecided {
    pub(crate) fn new(obstacle: Obstacle) -> Self {
        Undecided(Box::new(Details { obstacle, culprit: None, rule_index: None, extern_index: None, example: None }))
    }

    pub(crate) fn in_rule(obstacle: Obstacle, problem: &Problem, rule: RuleId) -> Self {
        let mut undecided = Undecided::new(obstacle);
        undecided.0.culprit = Some(problem.rule(rule).name.clone());
        undecided.0.rule_index = Some(rule.index.index());
        undecided
    }

    fn in_pattern(obstacle: Obstacle, problem: &Problem, routine: RoutineId) -> Self {
        if let Some(rule) = problem.all_rules().find(|&rule| problem.pattern(rule) == routine) {
            return Undecided::in_rule(obstacle, problem, rule);
        }
        let variant = problem.program(routine).variants.iter().find(|variant| variant.routine == routine.index);
        let mut undecided = Undecided::new(obstacle);
        undecided.0.culprit = variant.map(|variant| variant.source.to_string());
        undecided
    }

    pub(crate) fn aborted(abort: Abort, problem: &Problem, example: Option<Tree>) -> Self {
        let mut undecided = match abort {
            Abort::OpaqueAction(rule) => {
                let obstacle = match problem.rule(rule).action {
                    Action::Opaque(Opaque::CodeTemplate) => Obstacle::Code,
                    Action::Opaque(Opaque::RepeatedShape) => Obstacle::RepeatedShape,
                    Action::Opaque(Opaque::RustAction) => Obstacle::RustAction,
                    _ => Obstacle::RustValue,
                };
                Undecided::in_rule(obstacle, problem, rule)
            }
            Abort::OpaqueGuard(rule) => Undecided::in_rule(Obstacle::RustCondition, problem, rule),
            Abort::FeedsItself(rule) => Undecided::in_rule(Obstacle::FeedsItself, problem, rule),
            Abort::CodePattern(routine) => Undecided::in_pattern(Obstacle::Code, problem, routine),
            Abort::Backreference(routine) => Undecided::in_pattern(Obstacle::RepeatedName, problem, routine),
            Abort::MissingExtern(MissingExtern(index)) => {
                let mut undecided = Undecided::new(Obstacle::OtherCall);
                undecided.0.extern_index = Some(index.index());
                undecided
            }
            Abort::TooDeep => Undecided::new(Obstacle::WorkLimit),
            Abort::Untabulated { .. } | Abort::NoRule | Abort::Conversion => {
                unreachable!("{abort:?} is dealt with where it arises")
            }
        };
        undecided.0.example = example;
        undecided
    }

    /// What stands in the way.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::{Obstacle, TreeLanguage}};
    /// let twins = TreeLanguage::from(&Pattern::new("(%@x@x%)")?);
    /// let undecided = twins.is_empty().unwrap_err();
    /// assert_eq!(undecided.obstacle(), Obstacle::RepeatedName);
    /// assert_eq!(undecided.rule(), Some("(%@x@x%)"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn obstacle(&self) -> Obstacle {
        self.0.obstacle
    }

    /// The rule or pattern in which it is, if that is known.
    pub fn rule(&self) -> Option<&str> {
        self.0.culprit.as_deref()
    }

    /// A tree on which the analysis meets it.
    pub fn example(&self) -> Option<&Tree> {
        self.0.example.as_ref()
    }

    /// The position of its rule in the pass.
    #[doc(hidden)]
    pub fn __rule_index(&self) -> Option<usize> {
        self.0.rule_index
    }

    /// The position of the missing name among the externs of the macro's program.
    #[doc(hidden)]
    pub fn __extern_index(&self) -> Option<usize> {
        self.0.extern_index
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Obstacle::RustAction => "an action is Rust code",
            Obstacle::RustValue => "a template holds a value that only Rust knows",
            Obstacle::RustCondition => "the answer depends on a guard or an expression that only Rust can evaluate",
            Obstacle::RepeatedName => "a pattern repeats a name",
            Obstacle::Code => "a pattern or template is written as code",
            Obstacle::RepeatedShape => "a template repeats a shape",
            Obstacle::FeedsItself => "a `pre` rule can keep firing in its own result",
            Obstacle::OtherCall => "a name is declared in another `treeregex!` call",
            Obstacle::NoRealExample => "no example that was found holds when it is run",
            Obstacle::WorkLimit => "the analysis reached its work limit",
        })
    }
}

impl fmt::Display for Undecided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.obstacle())?;
        self.rule().map_or(Ok(()), |rule| write!(f, "\n    in: {rule}"))?;
        self.example().map_or(Ok(()), |example| write!(f, "\n    on: {example}"))
    }
}

impl fmt::Debug for Undecided {
    /// `unwrap` and `main` print this, so it has the whole message.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.obstacle())
    }
}

impl error::Error for Undecided {}

/// Why a proof failed.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofError {
    /// The claim is false.
    Refuted(Counterexample),
    /// The analysis could not tell.
    Undecided(Undecided),
}

/// An input whose output is not in the language that it should be in. It has been run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The tree that goes in.
    pub input: Tree,
    /// The tree that comes out.
    pub output: Tree,
    /// Each with its position in the pass.
    pub(crate) rules: Vec<(usize, String)>,
}

impl Counterexample {
    /// The rules of a pass that fired on the way, each once.
    pub fn rules(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().map(|(_, rule)| rule.as_str())
    }

    #[doc(hidden)]
    pub fn __last_rule(&self) -> Option<usize> {
        self.rules.last().map(|(index, _)| *index)
    }
}

impl From<Undecided> for ProofError {
    fn from(undecided: Undecided) -> Self {
        ProofError::Undecided(undecided)
    }
}

impl Counterexample {
    /// What it displays as, with its trees written by `show`.
    #[doc(hidden)]
    pub fn __describe(&self, show: impl Fn(&Tree) -> String) -> String {
        let rules: String = self.rules.iter().flat_map(|(_, rule)| ["\n      rule: ", rule]).collect();
        format!("     input: {}\n    output: {}{rules}", show(&self.input), show(&self.output))
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.__describe(Tree::to_string))
    }
}

impl fmt::Display for ProofError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ProofError::Refuted(example) => write!(f, "an output is outside the language\n{example}"),
            ProofError::Undecided(undecided) => write!(f, "it cannot be proven, because {undecided}"),
        }
    }
}

impl fmt::Debug for ProofError {
    /// `unwrap` and `main` print this, so it has the whole message.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl error::Error for ProofError {}
