//! Patterns of one call, compiled together with the matchers that they refer to, for an analysis.
//!
//! Each matcher gets one routine that chooses among its variants, and the routines of those follow it.

use std::sync::Arc;

use proc_macro2::Span;
use quote::format_ident;
use syn::{LitStr, Visibility};
use treeregex_automata::TreeLanguage;
use treeregex_automata::support::{Lhs, SharedProgram};
use treeregex_runtime::support::{Callee, ExternIndex, RoutineIndex};
use treeregex_syntax::form::{Part, PatternReference, TreePattern};
use treeregex_syntax::lower::{Definition, Lowered, lower};
use treeregex_syntax::{CharSet, Pattern};

use super::fields::Shape;
use super::matcher::{Matcher, Origin, Variant};
use super::unspaced::unspaced;
use crate::input::Head;
use crate::names::path_name;

pub struct Linked<'c> {
    pub program: SharedProgram,
    /// The set behind each class of the program.
    pub classes: Vec<CharSet>,
    routines: Routines<'c>,
    /// The names that the call does not declare, by `Callee::Extern`.
    pub externs: Vec<String>,
}

/// Each matcher, with its routine.
#[derive(Default)]
struct Routines<'c>(Vec<(&'c Matcher, RoutineIndex)>);

impl<'c> Routines<'c> {
    fn find(&self, matcher: &Matcher) -> Option<RoutineIndex> {
        self.0.iter().find(|(known, _)| std::ptr::eq(*known, matcher)).map(|&(_, routine)| routine)
    }

    fn add(&mut self, matcher: &'c Matcher) {
        if self.find(matcher).is_none() {
            let free = self.0.last().map_or(RoutineIndex::MAIN, |(last, routine)| {
                RoutineIndex::new(routine.index() + 1 + last.variants.len())
            });
            self.0.push((matcher, free));
        }
    }

    fn of(&self, matcher: &Matcher, variant: Option<usize>) -> RoutineIndex {
        let whole = self.find(matcher).expect("the matcher has been linked");
        variant.map_or(whole, |index| RoutineIndex::new(whole.index() + 1 + index))
    }
}

/// The matcher called `name`, unless it has an error or depends on a `cfg`.
pub fn declared<'c>(matchers: &'c [Matcher], name: &str) -> Option<&'c Matcher> {
    let mut named = matchers.iter().filter(|matcher| is_called(matcher, name));
    named.next().filter(|matcher| named.next().is_none() && matcher.is_settled())
}

pub fn is_called(matcher: &Matcher, name: &str) -> bool {
    matcher.title == name
        || matches!(&matcher.origin, Origin::Imported { paths, .. } if paths.iter().any(|path| path_name(path) == name))
}

impl<'c> Linked<'c> {
    pub fn new(roots: impl IntoIterator<Item = &'c Matcher>, call: &'c [Matcher]) -> Self {
        Linked::link(roots, call, &[], |_| None)
    }

    /// For questions about sets of trees and their tree captures only. The `omitted` variants match no tree.
    pub fn simplified(root: &'c Matcher, call: &'c [Matcher], omitted: &[&Variant]) -> Self {
        Linked::link([root], call, omitted, |patterns| unspaced(patterns.iter().map(|pattern| &pattern.tree)))
    }

    /// `simplify` may give other trees for all the patterns.
    fn link(
        roots: impl IntoIterator<Item = &'c Matcher>,
        call: &'c [Matcher],
        omitted: &[&Variant],
        simplify: impl FnOnce(&[&Pattern]) -> Option<Vec<TreePattern>>,
    ) -> Self {
        let is_kept = |variant: &Variant| omitted.iter().all(|other| !std::ptr::eq(*other, variant));
        let mut routines = Routines::default();
        roots.into_iter().for_each(|root| routines.add(root));
        let mut externs = Vec::new();
        let mut choices = Vec::new();
        while let Some(&(matcher, _)) = routines.0.get(choices.len()) {
            choices.push(choice(matcher, &routines, is_kept));
            for reference in matcher.variants.iter().flat_map(|variant| &variant.pattern.references) {
                match declared(call, &reference.name) {
                    Some(known) => routines.add(known),
                    None if externs.contains(&reference.name) => {}
                    None => externs.push(reference.name.clone()),
                }
            }
        }
        let no_tree = Pattern::bare(TreePattern::Either(Vec::new()));
        let mut patterns = Vec::new();
        for ((matcher, _), choice) in routines.0.iter().zip(&choices) {
            patterns.push(choice);
            patterns.extend(
                matcher.variants.iter().map(|variant| if is_kept(variant) { &variant.pattern } else { &no_tree }),
            );
        }
        let simpler = simplify(&patterns).filter(|_| externs.is_empty()).into_iter().flatten().zip(&patterns);
        let simpler: Vec<_> = simpler.map(|(tree, &pattern)| Pattern { tree, ..pattern.clone() }).collect();
        let patterns = if simpler.is_empty() { patterns } else { simpler.iter().collect() };
        let definition = |pattern| Definition { name: String::new(), variants: vec![(String::new(), pattern)] };
        let definitions: Vec<_> = patterns.into_iter().map(definition).collect();
        let resolve = |name: &str| match (name.parse(), declared(call, name)) {
            (Ok(routine), _) => Callee::Named(RoutineIndex(routine)),
            (_, Some(matcher)) => Callee::Named(routines.of(matcher, None)),
            (_, None) => Callee::Extern(ExternIndex::new(
                externs.iter().position(|known| known == name).expect("it has been listed"),
            )),
        };
        let Lowered { program, classes } = lower(&definitions, &resolve);
        Linked { program: SharedProgram::Built(Arc::new(program)), classes, routines, externs }
    }

    /// The routine of a matcher that has been linked, or of one of its variants.
    pub fn routine(&self, matcher: &Matcher, variant: Option<usize>) -> RoutineIndex {
        self.routines.of(matcher, variant)
    }

    /// The trees that a root, or one of its variants, matches.
    pub fn language(&self, matcher: &Matcher, variant: Option<usize>) -> TreeLanguage {
        TreeLanguage::__matching(self.program.clone(), self.routines.of(matcher, variant))
    }

    /// The left-hand side of a rule for a root, or for one of its variants.
    pub fn lhs(&self, matcher: &Matcher, variant: Option<usize>) -> Lhs {
        let earlier = variant.into_iter().flat_map(|chosen| 0..chosen);
        Lhs {
            program: self.program.clone(),
            routine: self.routines.of(matcher, variant),
            earlier: earlier.map(|index| self.routines.of(matcher, Some(index))).collect(),
            captures: variant.map_or_else(Vec::new, |index| matcher.variants[index].captures()),
        }
    }
}

/// A matcher refers to its variants by the numbers of their routines, which no name can be taken for.
fn choice(matcher: &Matcher, routines: &Routines<'_>, is_kept: impl Fn(&Variant) -> bool) -> Pattern {
    let reference = |index| TreePattern::Reference(routines.of(matcher, Some(index)).0.to_string(), 0..0);
    let kept = (0..matcher.variants.len()).filter(|&index| is_kept(&matcher.variants[index]));
    Pattern::bare(TreePattern::Either(kept.map(reference).collect()))
}

/// A matcher with one variant for each pattern.
pub fn holder(trees: Vec<TreePattern>) -> Matcher {
    let variant = |tree: TreePattern| {
        let references = Part::Tree(&tree).descendants().filter_map(|part| match part {
            Part::Tree(TreePattern::Reference(name, _)) => {
                Some(PatternReference { name: name.clone(), span: 0..0, at_root: false })
            }
            _ => None,
        });
        let references = references.collect();
        Variant::bare(Pattern { references, ..Pattern::bare(tree) })
    };
    let head = Head { attrs: Vec::new(), vis: Visibility::Inherited, name: format_ident!("__Patterns") };
    let variants = trees.into_iter().map(variant).collect();
    Matcher { head, title: String::new(), is_enum: true, variants, origin: Origin::Inline }
}

impl Variant {
    fn bare(pattern: Pattern) -> Self {
        let literal = LitStr::new("", Span::call_site());
        Variant {
            attrs: Vec::new(),
            name: None,
            literal,
            pattern,
            shape: Shape::Unit,
            fields: Vec::new(),
            description: None,
            broken: false,
        }
    }
}
