//! From the checked form to a program for the engine: an NFA, and the prefilters that spare running it.
//!
//! Each prefilter is an over-approximation: it may let a tree through that does not match, but never stops one that does.

mod code;
mod compiler;
mod definition;
mod first_last;
mod prefilter;
mod prefixes;
mod required;
mod sketch;
mod source_map;

use treeregex_runtime::support::{Callee, Program, RoutineIndex, SourceMap, Variant};

use self::compiler::Compiler;
pub use self::definition::Definition;
pub use self::prefilter::prefilter;
pub use self::required::{Required, only_tokens, required};
pub use self::sketch::keyword;
use crate::chars::CharSet;
use crate::form::TreePattern;
use crate::pattern::Pattern;

/// A program without its externs, and what generated code needs to call into it.
pub struct Lowered {
    /// The program.
    pub program: Program,
    /// The set behind each of the program's classes.
    pub classes: Vec<CharSet>,
}

/// Compiles definitions, each of which accepts what any of its patterns does.
///
/// Definition `i` becomes routine `i`, which `resolve` can give as `Callee::Named`. The first is the main one.
pub fn lower(definitions: &[Definition<'_>], resolve: &dyn Fn(&str) -> Callee) -> Lowered {
    let mut compiler = Compiler::new(definitions, resolve);
    // An analysis of no patterns has no definition.
    let main = definitions.first().map_or(&[][..], |main| &main.variants);
    let variants = main.iter().map(|(name, pattern)| Variant {
        name: name.clone().into(),
        source: pattern.source.clone().into(),
        description: None,
        routine: if main.len() == 1 { RoutineIndex::MAIN } else { compiler.routine_of(&pattern.tree) },
        sketch: sketch::sketch(&pattern.tree).into(),
        keyword: keyword(&pattern.tree).map(|keyword| keyword.to_owned().into()),
        prefixes: prefixes::prefixes(&pattern.tree).into(),
        first_last: first_last::first_last(&pattern.tree),
    });
    let variants = variants.collect();
    let routines = compiler.routines();
    let shared = required::common(main.iter().map(|(_, pattern)| required(&pattern.tree)));
    let program = Program {
        name: definitions.first().map(|main| main.name.clone()).unwrap_or_default().into(),
        variants,
        insts: compiler.insts.into(),
        classes: compiler.classes.iter().map(CharSet::to_class).collect(),
        externs: Vec::new().into(),
        roles: compiler.roles.into(),
        required: required::longest(&shared).unwrap_or("").to_owned().into(),
        has_backreference: routines.iter().any(|routine| routine.has_backreference),
        routines: routines.into(),
        map: Some(SourceMap { sources: source_map::sources(definitions).into(), mappings: compiler.mappings.into() }),
        observer: None,
    };
    Lowered { program, classes: compiler.classes }
}

/// A program that accepts any tree.
pub fn anything() -> Program {
    let any = Pattern::bare(TreePattern::Any { kinds: Vec::new(), comment: true, span: 0..0 });
    lower(&[Definition { name: String::new(), variants: vec![(String::new(), &any)] }], &|_| {
        Callee::Named(RoutineIndex::MAIN)
    })
    .program
}
