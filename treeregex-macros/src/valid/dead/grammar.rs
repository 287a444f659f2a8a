//! A regular tree grammar that over-approximates the trees of a run, as in the flow analysis of Jones and Andersen.
//!
//! Wherever a child stands, any result of a rule may stand too. So the grammar is closed under rewriting, in any order
//! and for any number of rounds. With no results it gives the trees of a language, and their subtrees.

use std::sync::Arc;

use treeregex_automata::TreeLanguage;
use treeregex_automata::support::SharedProgram;
use treeregex_runtime::support::{Callee, RoutineIndex};
use treeregex_syntax::Pattern;
use treeregex_syntax::form::{Seq, TreePattern};
use treeregex_syntax::lower::{Definition, lower};

use super::shape::{self, CAPTURED};
use crate::valid::linked::declared;
use crate::valid::matcher::Matcher;

/// A nonterminal, which becomes the routine of the same number.
#[derive(Clone, Copy)]
pub struct Nonterminal(usize);

impl Nonterminal {
    /// Every tree of the grammar, at any depth.
    pub const SUBTREE: Self = Nonterminal(0);
    /// Those of them whose items a pattern or template spells out.
    pub const SPELLED: Self = Nonterminal(1);
    /// The results that are one tree.
    const RESULT: Self = Nonterminal(2);

    fn reference(self) -> TreePattern {
        TreePattern::Reference(self.0.to_string(), 0..0)
    }
}

/// How much a grammar tells of the children of a tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// Only where they stand. That finds a slip in the text, and takes little work in a language of any size.
    Shallow,
    /// Also what they are.
    Full,
}

pub struct Grammar<'c> {
    depth: Depth,
    call: &'c [Matcher],
    /// The alternatives of each nonterminal.
    productions: Vec<Vec<TreePattern>>,
    /// The references and the spelled trees that have a nonterminal.
    known: Vec<(TreePattern, Nonterminal)>,
    /// What may stand in place of any child.
    replacements: Vec<Seq>,
    /// Whether any tree at all may occur in it.
    is_open: bool,
}

impl<'c> Grammar<'c> {
    /// `results` are the shapes of what the rules make.
    pub fn new(depth: Depth, results: &[&Seq], call: &'c [Matcher]) -> Self {
        let productions = vec![Vec::new(); Nonterminal::RESULT.0 + 1];
        let mut grammar =
            Grammar { depth, call, productions, known: Vec::new(), replacements: Vec::new(), is_open: false };
        let trees: Vec<_> = results.iter().filter_map(|result| shape::only_tree(result)).collect();
        let splices: Vec<_> = results.iter().copied().filter(|result| shape::only_tree(result).is_none()).collect();
        if !trees.is_empty() && depth == Depth::Full {
            grammar.replacements.push(Seq::Tree(Nonterminal::RESULT.reference()));
        }
        // A spliced tree can itself give way to a splice, and so on without end.
        let mut spliced_items = vec![grammar.within_depth(Nonterminal::SUBTREE.reference())];
        spliced_items.extend(splices.iter().any(|splice| shape::has_text(splice)).then(shape::any_char));
        let respliced = shape::repeated(Seq::Either(spliced_items));
        grammar
            .replacements
            .extend(splices.iter().map(|splice| shape::map_children(splice, &mut |_| respliced.clone())));

        grammar.productions[Nonterminal::RESULT.0] = trees.into_iter().map(|tree| grammar.translate(tree)).collect();
        for splice in splices {
            // At the root, a new tree goes around the items.
            grammar.add(&shape::tree_around(splice.clone()));
        }
        grammar
    }

    /// Adds the trees that `pattern` matches, and all that rewriting inside them makes of them.
    pub fn add(&mut self, pattern: &TreePattern) -> Nonterminal {
        if let Some(&(_, nonterminal)) = self.known.iter().find(|(known, _)| known == pattern) {
            return nonterminal;
        }
        let nonterminal = Nonterminal(self.productions.len());
        self.productions.push(Vec::new());
        self.known.push((pattern.clone(), nonterminal));
        self.productions[nonterminal.0] = match pattern {
            TreePattern::Items(kinds, items, _) => {
                self.productions[Nonterminal::SPELLED.0].push(nonterminal.reference());
                let items = shape::map_children(items, &mut |child| self.child(child));
                vec![TreePattern::Items(kinds.clone(), Box::new(items), 0..0)]
            }
            TreePattern::Reference(name, _) => match declared(self.call, name) {
                Some(matcher) => matcher.variants.iter().map(|variant| self.translate(&variant.pattern.tree)).collect(),
                None => vec![self.open()],
            },
            other => vec![self.translate(other)],
        };
        nonterminal
    }

    fn child(&mut self, pattern: &TreePattern) -> Seq {
        let translated = self.translate(pattern);
        let original = self.within_depth(translated);
        if self.replacements.is_empty() {
            original
        } else {
            Seq::Either([vec![original], self.replacements.clone()].concat())
        }
    }

    fn within_depth(&self, child: TreePattern) -> Seq {
        Seq::Tree(if self.depth == Depth::Full { child } else { shape::any_tree() })
    }

    fn translate(&mut self, pattern: &TreePattern) -> TreePattern {
        match pattern {
            TreePattern::Reference(name, _) if name == CAPTURED => Nonterminal::SUBTREE.reference(),
            TreePattern::Reference(name, _) => self.add(&TreePattern::Reference(name.clone(), 0..0)).reference(),
            TreePattern::Items(..) => self.add(pattern).reference(),
            TreePattern::Capture(_, inner) => self.translate(inner),
            TreePattern::Either(trees) => TreePattern::Either(trees.iter().map(|tree| self.translate(tree)).collect()),
            TreePattern::All(trees) => match trees.iter().find(|tree| !matches!(tree, TreePattern::Not(_))) {
                Some(required) => self.translate(required),
                None => self.open(),
            },
            TreePattern::Any { .. } | TreePattern::Context(..) | TreePattern::Not(_) | TreePattern::Code(_) => {
                self.open()
            }
        }
    }

    fn open(&mut self) -> TreePattern {
        self.is_open = true;
        shape::any_tree()
    }

    /// Whether [`Nonterminal::SUBTREE`] is every tree, so that there is nothing to learn from it.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// Compiles it, to give the language of each nonterminal.
    pub fn languages(mut self) -> impl Fn(Nonterminal) -> TreeLanguage + use<> {
        let subtree = if self.is_open { shape::any_tree() } else { Nonterminal::SPELLED.reference() };
        self.productions[Nonterminal::SUBTREE.0] = vec![subtree];
        let choice = |trees: Vec<_>| match trees.is_empty() {
            true => TreePattern::Not(Box::new(shape::any_tree())),
            false => TreePattern::Either(trees),
        };
        let patterns: Vec<_> = self.productions.into_iter().map(choice).map(Pattern::bare).collect();
        let definitions: Vec<_> = patterns
            .iter()
            .map(|pattern| Definition { name: String::new(), variants: vec![(String::new(), pattern)] })
            .collect();
        let resolve = |name: &str| Callee::Named(RoutineIndex(name.parse().expect("a nonterminal is a number")));
        let program = SharedProgram::Built(Arc::new(lower(&definitions, &resolve).program));
        move |nonterminal| TreeLanguage::__matching(program.clone(), RoutineIndex::new(nonterminal.0))
    }
}
