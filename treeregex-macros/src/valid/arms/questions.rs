//! Patterns that the macro has made, linked with the languages that they refer to: for the solver, or to be run.

use proc_macro2::Span;
use syn::Path;
use treeregex_automata::Undecided;
use treeregex_automata::support::{Inquiry, inquire};
use treeregex_runtime::support::{Program, RoutineIndex};
use treeregex_syntax::form::TreePattern;
use treeregex_syntax::{CharSet, Pattern};

use crate::valid::linked::{Linked, declared, holder};
use crate::valid::matcher::{Matcher, Variant};

/// For one round of one call. A language of hundreds of variants takes a small part of it.
const WORK: u64 = 2_000_000;

/// The patterns that one inquiry is about.
#[derive(Default)]
pub(super) struct Questions<'c> {
    patterns: Vec<TreePattern>,
    /// Variants that their language is taken not to have.
    pub omitted: Vec<&'c Variant>,
}

#[derive(Clone, Copy)]
pub(super) struct PatternId(usize);

/// The routine of each pattern.
pub(super) struct Routines(Vec<RoutineIndex>);

impl std::ops::Index<PatternId> for Routines {
    type Output = RoutineIndex;

    fn index(&self, id: PatternId) -> &RoutineIndex {
        &self.0[id.0]
    }
}

impl Questions<'_> {
    pub fn add(&mut self, tree: TreePattern) -> PatternId {
        PatternId(self.patterns.iter().position(|known| *known == tree).unwrap_or_else(|| {
            self.patterns.push(tree);
            self.patterns.len() - 1
        }))
    }

    pub fn ask<R>(
        self,
        call: &[Matcher],
        ask: impl FnOnce(&mut Inquiry<'_>, &Routines) -> Result<R, Undecided>,
    ) -> Result<R, Undecided> {
        let holder = holder(self.patterns);
        let linked = Linked::simplified(&holder, call, &self.omitted);
        // The routine of a language itself shares its answers with every reference to it.
        let routine = |(index, variant): (usize, &Variant)| match &variant.pattern.tree {
            TreePattern::Reference(name, _) => {
                linked.routine(declared(call, name).expect("every reference has been resolved"), None)
            }
            _ => linked.routine(&holder, Some(index)),
        };
        let routines = Routines(holder.variants.iter().enumerate().map(routine).collect());
        inquire(&linked.program, WORK, |inquiry| ask(inquiry, &routines))
    }
}

/// A pattern that is ready to be emitted. The first variant of the program is the pattern.
pub struct Compiled {
    pub pattern: Pattern,
    pub program: Program,
    pub classes: Vec<CharSet>,
    /// The matchers that it refers to by name, by `Callee::Extern`.
    pub externs: Vec<(String, Path)>,
}

impl Compiled {
    /// The program has a copy of each matcher of `call` that the pattern leads to, so their names need not be in scope.
    pub(super) fn new(pattern: Pattern, call: &[Matcher], span: Span) -> Self {
        let holder = holder(vec![pattern.tree.clone()]);
        let linked = Linked::new([&holder], call);
        let mut program = Program::clone(&linked.program);
        program.variants.to_mut()[0].routine = linked.routine(&holder, Some(0));
        program.map = None;
        let path = |name: &String| (name.clone(), crate::names::reference_path(name, crate::names::at(span)));
        Compiled { pattern, program, externs: linked.externs.iter().map(path).collect(), classes: linked.classes }
    }
}
