//! Environments, with the variables and arguments of each call, and the trail that undoes bindings.
//!
//! Every table is a stack. A call that returns pops nothing, because a choice point may lead back into it. Only
//! backtracking pops, to a [`Checkpoint`]. Invariant: an entry refers only to environments that are older than itself, or
//! to its own, so popping leaves nothing dangling.

use std::rc::Rc;

use treeregex_runtime::support::{CaptureValue, Comparison, Zipper};

use super::plan::{Goal, Number, Plan};
use super::variable::{Binding, LexicalAddress, Variable, Variables};

#[derive(Clone, Copy)]
pub(super) struct EnvironmentId(usize);

impl EnvironmentId {
    /// That of the query which is being solved.
    pub const OUTERMOST: Self = EnvironmentId(0);
}

/// The place of one variable of one call.
#[derive(Clone, Copy)]
struct CellId(usize);

/// One call of a query or closure.
#[derive(Clone, Copy)]
struct Environment {
    first_cell: usize,
    first_argument: usize,
    /// The static link: the environment in which a closure was written. A named query links to itself.
    enclosing: EnvironmentId,
}

/// A goal, and the environment in which its names have their meaning. Every argument is one.
#[derive(Clone, Copy)]
pub(super) struct Closure<'p> {
    pub goal: &'p Goal<'p>,
    pub environment: EnvironmentId,
}

/// The heights of a store's stacks.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    environments: usize,
    arguments: usize,
    cells: usize,
    trail: usize,
}

#[derive(Default)]
pub(super) struct Store<'p, 't> {
    environments: Vec<Environment>,
    arguments: Vec<Closure<'p>>,
    /// `None` for a variable that is unbound.
    cells: Vec<Option<Binding<'t>>>,
    /// The cells that are bound, in the order in which that happened.
    trail: Vec<CellId>,
}

impl<'p, 't> Store<'p, 't> {
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            environments: self.environments.len(),
            arguments: self.arguments.len(),
            cells: self.cells.len(),
            trail: self.trail.len(),
        }
    }

    /// Undoes every binding and call since `checkpoint`.
    #[inline]
    pub fn restore(&mut self, checkpoint: Checkpoint) {
        debug_assert!(checkpoint.environments <= self.environments.len(), "checkpoints are restored newest first");
        for CellId(cell) in self.trail.drain(checkpoint.trail..) {
            self.cells[cell] = None;
        }
        self.environments.truncate(checkpoint.environments);
        self.arguments.truncate(checkpoint.arguments);
        self.cells.truncate(checkpoint.cells);
    }

    /// The body of `plan` in a new environment, for a call that is written in `caller`.
    #[inline]
    pub fn call(&mut self, plan: &'p Plan<'p>, arguments: &'p [Goal<'p>], caller: EnvironmentId) -> Closure<'p> {
        let itself = EnvironmentId(self.environments.len());
        let environment = self.push_environment(itself, arguments, caller);
        self.cells.resize(self.cells.len() + plan.variable_count, None);
        Closure { goal: &plan.goal, environment }
    }

    /// Adds bound variables to the newest environment, after those of its plan.
    pub fn add_inputs(&mut self, inputs: impl IntoIterator<Item = Binding<'t>>) {
        self.cells.extend(inputs.into_iter().map(Some));
    }

    /// Like `call`, for the closure that was given for `parameter`. Its variables are those of the query around it.
    #[inline]
    pub fn apply(
        &mut self,
        parameter: LexicalAddress,
        arguments: &'p [Goal<'p>],
        caller: EnvironmentId,
    ) -> Closure<'p> {
        let closure = self.argument(parameter, caller);
        if arguments.is_empty() {
            return closure;
        }
        Closure { environment: self.push_environment(closure.environment, arguments, caller), ..closure }
    }

    fn push_environment(
        &mut self,
        enclosing: EnvironmentId,
        arguments: &'p [Goal<'p>],
        caller: EnvironmentId,
    ) -> EnvironmentId {
        let id = EnvironmentId(self.environments.len());
        debug_assert!(enclosing.0 <= id.0 && caller.0 <= id.0, "no environment refers to a newer one");
        self.environments.push(Environment {
            first_cell: self.cells.len(),
            first_argument: self.arguments.len(),
            enclosing,
        });
        for goal in arguments {
            let closure = match *goal {
                // A parameter that is passed on is copied, so that recursion makes no chain of closures.
                Goal::Apply { parameter, arguments: [] } => self.argument(parameter, caller),
                _ => Closure { goal, environment: caller },
            };
            self.arguments.push(closure);
        }
        id
    }

    /// The environment that declares what `address` refers to.
    #[inline]
    fn declaring(&self, address: LexicalAddress, from: EnvironmentId) -> Environment {
        (0..address.depth).fold(self.environments[from.0], |inner, _| self.environments[inner.enclosing.0])
    }

    #[inline]
    pub fn argument(&self, parameter: LexicalAddress, environment: EnvironmentId) -> Closure<'p> {
        self.arguments[self.declaring(parameter, environment).first_argument + parameter.index as usize]
    }

    fn cell(&self, variable: Variable, environment: EnvironmentId) -> CellId {
        match variable {
            Variable::Local(address) => {
                CellId(self.declaring(address, environment).first_cell + address.index as usize)
            }
            Variable::Parameter(address) => match self.argument(address, environment) {
                Closure { goal: Goal::Unify { variable, .. }, environment } => self.cell(*variable, environment),
                _ => unreachable!("the argument for a parameter that takes a value is a variable"),
            },
        }
    }

    #[inline]
    pub fn scope(&self, environment: EnvironmentId) -> Scope<'_, 'p, 't> {
        Scope { store: self, environment }
    }

    /// The zipper of the tree that a variable holds, unless it is unbound.
    pub fn zipper(&self, variable: Variable, environment: EnvironmentId) -> Option<Rc<Zipper<'t>>> {
        match self.scope(environment).binding(variable)? {
            Binding::Value { value: CaptureValue::Tree(node), within } => within.locate(*node),
            _ => unreachable!("the variable of `with` or `is` has the type of a tree"),
        }
    }

    /// Binds a variable that is unbound. Otherwise tells whether it agrees with `new`.
    pub fn unify(
        &mut self,
        variable: Variable,
        environment: EnvironmentId,
        new: Binding<'t>,
        comparison: Comparison,
    ) -> bool {
        let cell = self.cell(variable, environment);
        match &mut self.cells[cell.0] {
            Some(old) => old.agrees_with(&new, comparison),
            unbound => {
                *unbound = Some(new);
                self.trail.push(cell);
                true
            }
        }
    }

    pub fn unify_number(&mut self, number: Number, environment: EnvironmentId, value: usize) -> bool {
        match number {
            Number::Literal(wanted) => wanted == value,
            Number::Variable(variable) => self.unify(variable, environment, Binding::Number(value), Comparison::Exact),
        }
    }
}

/// A store as it is seen from one environment.
pub(super) struct Scope<'s, 'p, 't> {
    store: &'s Store<'p, 't>,
    environment: EnvironmentId,
}

impl<'t> Variables<'t> for Scope<'_, '_, 't> {
    #[inline]
    fn binding(&self, variable: Variable) -> Option<&Binding<'t>> {
        self.store.cells[self.store.cell(variable, self.environment).0].as_ref()
    }
}
