//! Patterns of one call, compiled together with the matchers that they refer to, for an analysis.

use std::sync::Arc;

use treeregex_automata::TreeLanguage;
use treeregex_automata::support::{SharedProgram, Test};
use treeregex_runtime::support::Callee;
use treeregex_syntax::Pattern;
use treeregex_syntax::form::TreePattern;
use treeregex_syntax::lower::{Definition, lower};

use super::{Matcher, Variant};

pub struct Linked<'c> {
    program: SharedProgram,
    /// Each with its routine. Those of its variants follow that.
    matchers: Vec<(&'c Matcher, u32)>,
    /// The names that the call does not declare.
    pub externs: Vec<String>,
}

/// The matcher called `name`, unless it has an error or depends on a `cfg`.
pub fn declared<'c>(matchers: &'c [Matcher], name: &str) -> Option<&'c Matcher> {
    let mut named = matchers.iter().filter(|matcher| matcher.title == name);
    named.next().filter(|matcher| named.next().is_none() && matcher.is_settled())
}

impl<'c> Linked<'c> {
    pub fn new(roots: impl IntoIterator<Item = &'c Matcher>, call: &'c [Matcher]) -> Self {
        let (mut all, mut externs) = (Vec::<&Matcher>::new(), Vec::<String>::new());
        let add = |all: &mut Vec<&'c Matcher>, new: &'c Matcher| {
            if !all.iter().any(|known| std::ptr::eq(*known, new)) {
                all.push(new);
            }
        };
        roots.into_iter().for_each(|root| add(&mut all, root));
        let (mut matchers, mut routines) = (Vec::new(), 0);
        while let Some(&matcher) = all.get(matchers.len()) {
            for reference in matcher.variants.iter().flat_map(|variant| &variant.pattern.references) {
                match declared(call, &reference.name) {
                    Some(known) => add(&mut all, known),
                    None if externs.contains(&reference.name) => {}
                    None => externs.push(reference.name.clone()),
                }
            }
            matchers.push((matcher, routines));
            routines += 1 + matcher.variants.len() as u32;
        }
        // A matcher refers to its variants by their routines, which no name can be taken for.
        let choices: Vec<_> = matchers.iter().map(|&(matcher, own)| choice(matcher, own)).collect();
        let mut definitions = Vec::new();
        for ((matcher, _), choice) in matchers.iter().zip(&choices) {
            let patterns = [choice].into_iter().chain(matcher.variants.iter().map(|variant| &variant.pattern));
            definitions
                .extend(patterns.map(|own| Definition { name: String::new(), variants: vec![(String::new(), own)] }));
        }
        let resolve = |name: &str| {
            let known =
                || declared(call, name).and_then(|own| matchers.iter().find(|other| std::ptr::eq(other.0, own)));
            let unknown = || Callee::Extern(externs.iter().position(|own| own == name).unwrap_or_default() as u32);
            name.parse().ok().or_else(|| known().map(|own| own.1)).map_or_else(unknown, Callee::Named)
        };
        let program = SharedProgram::Built(Arc::new(lower(&definitions, &resolve).program));
        Linked { program, matchers, externs }
    }

    fn routine(&self, matcher: &Matcher, variant: Option<usize>) -> u32 {
        let own = self.matchers.iter().find(|own| std::ptr::eq(own.0, matcher)).map_or(0, |own| own.1);
        variant.map_or(own, |index| own + 1 + index as u32)
    }

    /// The trees that a root, or one of its variants, matches.
    pub fn language(&self, matcher: &Matcher, variant: Option<usize>) -> TreeLanguage {
        TreeLanguage::__matching(self.program.clone(), self.routine(matcher, variant))
    }

    /// The test of a rule for a root, or for one of its variants.
    pub fn test(&self, matcher: &Matcher, variant: Option<usize>) -> Test {
        let own: &Variant = &matcher.variants[variant.unwrap_or(0)];
        Test {
            program: self.program.clone(),
            routine: self.routine(matcher, variant),
            earlier: (0..variant.unwrap_or(0)).map(|index| self.routine(matcher, Some(index))).collect(),
            pattern: Arc::new(own.pattern.clone()),
            conversions: own.conversions(),
        }
    }
}

fn choice(matcher: &Matcher, routine: u32) -> Pattern {
    let variants =
        (1..=matcher.variants.len() as u32).map(|index| TreePattern::Reference((routine + index).to_string(), 0..0));
    Pattern::bare(TreePattern::Either(variants.collect()))
}
