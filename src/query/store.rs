//! The variables and arguments of the calls that are under way.

use std::rc::Rc;

use treeregex_runtime::support::{CaptureValue, Comparison, FromValue, Zipper, same_items, same_tokens};
use treeregex_runtime::{Context, Node, Slice};

use super::plan::{Goal, Ref};

/// What a variable holds.
#[derive(Clone)]
pub struct Bound<'t>(pub(super) Held<'t>);

#[derive(Clone)]
pub(super) enum Held<'t> {
    /// A capture, or the current tree, with a spot at or around it.
    Value(CaptureValue<'t>, Rc<Zipper<'t>>),
    Number(usize),
    Trees(Rc<[Node<'t>]>),
}

/// The type that a variable has in guards and results.
pub trait FromBound<'t>: Sized {
    /// `None` for a value of another type.
    fn from_bound(bound: &Bound<'t>) -> Option<Self>;
}

macro_rules! from_bound {
    ($($type:ty),*) => {$(
        impl<'t> FromBound<'t> for $type {
            fn from_bound(bound: &Bound<'t>) -> Option<Self> {
                if let Held::Value(value, _) = bound.0 { FromValue::from_value(value) } else { None }
            }
        }
    )*};
}

from_bound!(Node<'t>, &'t str, Slice<'t>, Context<'t>);

impl FromBound<'_> for usize {
    fn from_bound(bound: &Bound<'_>) -> Option<Self> {
        if let Held::Number(number) = bound.0 { Some(number) } else { None }
    }
}

impl<'t> FromBound<'t> for Vec<Node<'t>> {
    fn from_bound(bound: &Bound<'t>) -> Option<Self> {
        if let Held::Trees(trees) = &bound.0 { Some(trees.to_vec()) } else { None }
    }
}

/// A call of a query or closure: where its variables and arguments start, and the frame that a closure was written in.
#[derive(Clone, Copy)]
struct Frame {
    variables: usize,
    arguments: usize,
    outer: usize,
}

/// An argument: a goal, and the frame in which its names have their meaning.
pub(super) type Closure = (&'static Goal, usize);

/// It only grows, and backtracking cuts it back.
#[derive(Default)]
pub(super) struct Store<'t> {
    frames: Vec<Frame>,
    arguments: Vec<Closure>,
    variables: Vec<Option<Bound<'t>>>,
    /// The variables in the order in which they were bound.
    trail: Vec<usize>,
}

/// The sizes of a store.
#[derive(Clone, Copy)]
pub(super) struct Mark([usize; 4]);

impl<'t> Store<'t> {
    pub fn mark(&self) -> Mark {
        Mark([self.frames.len(), self.arguments.len(), self.variables.len(), self.trail.len()])
    }

    pub fn reset(&mut self, Mark([frames, arguments, variables, trail]): Mark) {
        self.trail.drain(trail..).for_each(|slot| self.variables[slot] = None);
        self.frames.truncate(frames);
        self.arguments.truncate(arguments);
        self.variables.truncate(variables);
    }

    /// A new frame inside `outer`, for a call that is written in the frame `caller`.
    pub fn call(&mut self, variables: usize, arguments: &'static [Goal], caller: usize, outer: usize) -> usize {
        self.frames.push(Frame { variables: self.variables.len(), arguments: self.arguments.len(), outer });
        self.variables.resize(self.variables.len() + variables, None);
        for argument in arguments {
            // A parameter that is passed on is copied, so that recursion makes no chain of them.
            let closure = if let Goal::Apply(parameter, []) = argument {
                self.closure(*parameter, caller)
            } else {
                (argument, caller)
            };
            self.arguments.push(closure);
        }
        self.frames.len() - 1
    }

    #[inline]
    fn frame(&self, from: usize, up: u32) -> Frame {
        (0..up).fold(self.frames[from], |frame, _| self.frames[frame.outer])
    }

    #[inline]
    pub fn closure(&self, (Ref::Parameter(up, index) | Ref::Variable(up, index)): Ref, frame: usize) -> Closure {
        self.arguments[self.frame(frame, up).arguments + index as usize]
    }

    /// The argument for a parameter that is a tree is a variable.
    fn slot(&self, name: Ref, frame: usize) -> Option<usize> {
        match name {
            Ref::Variable(up, index) => Some(self.frame(frame, up).variables + index as usize),
            Ref::Parameter(..) => match self.closure(name, frame) {
                (Goal::Bind(variable, _), frame) => self.slot(*variable, frame),
                _ => None,
            },
        }
    }

    pub fn get(&self, name: Ref, frame: usize) -> Option<&Bound<'t>> {
        self.variables[self.slot(name, frame)?].as_ref()
    }

    /// The spot of the tree that a variable holds.
    pub fn spot(&self, name: Ref, frame: usize) -> Option<Rc<Zipper<'t>>> {
        if let Held::Value(CaptureValue::Tree(node), around) = &self.get(name, frame)?.0 {
            around.locate(*node)
        } else {
            None
        }
    }

    /// Binds a variable, or tells whether it agrees.
    pub fn unify(&mut self, name: Ref, frame: usize, new: Held<'t>, comparison: Comparison) -> bool {
        let Some(slot) = self.slot(name, frame) else { return false };
        let same = if comparison == Comparison::Exact { same_items } else { same_tokens };
        match (&self.variables[slot], &new) {
            (Some(Bound(Held::Value(old, _))), Held::Value(new, _)) => same(old.compared(), new.compared(), &mut 0),
            (Some(Bound(Held::Number(old))), Held::Number(new)) => old == new,
            (Some(Bound(Held::Trees(old))), Held::Trees(new)) => old == new,
            (Some(_), _) => false,
            (None, _) => {
                self.variables[slot] = Some(Bound(new));
                self.trail.push(slot);
                true
            }
        }
    }
}

/// The variables that a guard or a result can see.
#[derive(Clone, Copy)]
pub struct Variables<'s, 't>(pub(super) &'s Store<'t>, pub(super) usize);

impl<'t> Variables<'_, 't> {
    /// The value of a variable, if it is bound.
    pub fn get<T: FromBound<'t>>(self, name: Ref) -> Option<T> {
        T::from_bound(self.0.get(name, self.1)?)
    }
}
