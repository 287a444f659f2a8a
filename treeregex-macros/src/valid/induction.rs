//! A proof by structural induction, for a pass whose rules all come after the children and give one tree.
//!
//! The hypothesis is that the pass takes each language of its input into a *counterpart*, and each tree that a pattern
//! spells out into the same pattern with counterparts for its references. A tree whose children have been through the pass
//! then matches that renamed pattern, and what is left to show is one step of the rules at its root: an [`Obligation`].
//!
//! It is sufficient and not necessary. It never asks what the pass makes of a child, and so is much cheaper than the exact
//! proof where a rule can match what another has made.

use treeregex_runtime::support::COMMENT;
use treeregex_syntax::form::{Part, Seq, TreePattern};

use super::linked::declared;
use super::matcher::Matcher;

/// The rules, tried at the root alone, take each tree of `before` to one of `after`.
#[derive(PartialEq, Eq)]
pub(super) struct Obligation {
    pub before: TreePattern,
    pub after: TreePattern,
}

struct Induction<'c> {
    call: &'c [Matcher],
    /// Each language with its counterpart. It is the work list too.
    counterparts: Vec<(&'c Matcher, &'c Matcher)>,
    obligations: Vec<Obligation>,
}

/// `None` if the input has a pattern that the hypothesis says nothing about.
pub(super) fn obligations(input: &Matcher, output: &Matcher, call: &[Matcher]) -> Option<Vec<Obligation>> {
    let mut induction = Induction { call, counterparts: vec![(input, output)], obligations: Vec::new() };
    let mut done = 0;
    while let Some(&(language, counterpart)) = induction.counterparts.get(done) {
        induction.pair_references(language, counterpart);
        for variant in &language.variants {
            let before = induction.with_new_children(&variant.pattern.tree)?;
            induction.require(before, reference(counterpart));
        }
        done += 1;
    }
    Some(induction.obligations)
}

fn reference(language: &Matcher) -> TreePattern {
    TreePattern::Reference(language.title.clone(), 0..0)
}

fn any(kinds: &[String], comment: bool) -> TreePattern {
    TreePattern::Any { kinds: kinds.to_vec(), comment, span: 0..0 }
}

impl<'c> Induction<'c> {
    fn require(&mut self, before: TreePattern, after: TreePattern) {
        let obligation = Obligation { before, after };
        if !self.obligations.contains(&obligation) {
            self.obligations.push(obligation);
        }
    }

    fn require_kept(&mut self, pattern: TreePattern) {
        self.require(pattern.clone(), pattern);
    }

    /// Guesses counterparts from the variants that both languages have. A wrong guess only makes an obligation fail.
    fn pair_references(&mut self, language: &Matcher, counterpart: &Matcher) {
        for variant in &language.variants {
            let same = counterpart.variants.iter().find(|other| other.pattern.source == variant.pattern.source);
            let pairs =
                variant.pattern.references.iter().zip(same.into_iter().flat_map(|same| &same.pattern.references));
            for (old, new) in pairs {
                if let Some((old, new)) = declared(self.call, &old.name).zip(declared(self.call, &new.name)) {
                    self.counterpart(old, new);
                }
            }
        }
    }

    /// That of `language`, which is `otherwise` if it has none yet.
    fn counterpart(&mut self, language: &'c Matcher, otherwise: &'c Matcher) -> &'c Matcher {
        let known = self.counterparts.iter().find(|(known, _)| std::ptr::eq(*known, language));
        known.map(|&(_, counterpart)| counterpart).unwrap_or_else(|| {
            self.counterparts.push((language, otherwise));
            otherwise
        })
    }

    /// What a tree of `pattern` matches once its children have been through the pass.
    fn with_new_children(&mut self, pattern: &TreePattern) -> Option<TreePattern> {
        Some(match pattern {
            TreePattern::Any { kinds, comment, .. } => any(kinds, *comment),
            TreePattern::Items(kinds, items, _) => TreePattern::Items(kinds.clone(), Box::new(self.seq(items)?), 0..0),
            // There is no left recursion.
            TreePattern::Reference(name, _) => {
                let variants = declared(self.call, name)?.variants.iter();
                TreePattern::Either(
                    variants.map(|variant| self.with_new_children(&variant.pattern.tree)).collect::<Option<_>>()?,
                )
            }
            TreePattern::Not(inner) => self.negation(inner)?,
            _ => self.combined(pattern, Self::with_new_children)?,
        })
    }

    /// What the pass takes a child of `pattern` to.
    fn rewritten(&mut self, pattern: &TreePattern) -> Option<TreePattern> {
        Some(match pattern {
            TreePattern::Any { .. } | TreePattern::Items(..) => {
                let kept = self.with_new_children(pattern)?;
                if !kept.is_any() {
                    self.require_kept(kept.clone());
                }
                kept
            }
            TreePattern::Reference(name, _) => {
                let language = declared(self.call, name)?;
                reference(self.counterpart(language, language))
            }
            TreePattern::Not(_) => any(&[], true),
            _ => self.combined(pattern, Self::rewritten)?,
        })
    }

    fn combined(
        &mut self,
        pattern: &TreePattern,
        map: fn(&mut Self, &TreePattern) -> Option<TreePattern>,
    ) -> Option<TreePattern> {
        let mut each = |parts: &[TreePattern]| parts.iter().map(|part| map(self, part)).collect::<Option<_>>();
        match pattern {
            TreePattern::Either(parts) => each(parts).map(TreePattern::Either),
            TreePattern::All(parts) => each(parts).map(TreePattern::All),
            TreePattern::Capture(_, inner) => map(self, inner),
            _ => None,
        }
    }

    /// A negation still holds if it tests no child, except for being a comment. Any other is dropped.
    fn negation(&mut self, inner: &TreePattern) -> Option<TreePattern> {
        if !self.ignores_children(inner) {
            return Some(any(&[], true));
        }
        let passes_comments = |part| matches!(part, Part::Seq(Seq::Layout(layout)) if layout.comments);
        let same = self.with_new_children(inner)?;
        if Part::Tree(&same).descendants().any(passes_comments) {
            self.require_kept(any(&[], false));
        }
        Some(TreePattern::Not(Box::new(same)))
    }

    /// If so, [`with_new_children`](Self::with_new_children) leaves it the trees that it has.
    fn ignores_children(&self, pattern: &TreePattern) -> bool {
        match pattern {
            TreePattern::Any { .. } => true,
            TreePattern::Items(_, items, _) => {
                let tests_child = |part| matches!(part, Part::Tree(_));
                !Part::Seq(items).descendants().any(tests_child) && !Part::Seq(items).has_backreference()
            }
            TreePattern::Reference(name, _) => declared(self.call, name).is_some_and(|language| {
                language.variants.iter().all(|variant| self.ignores_children(&variant.pattern.tree))
            }),
            TreePattern::Either(parts) | TreePattern::All(parts) => {
                parts.iter().all(|part| self.ignores_children(part))
            }
            TreePattern::Capture(site, inner) => site.comparison.is_none() && self.ignores_children(inner),
            TreePattern::Not(inner) => self.ignores_children(inner),
            TreePattern::Context(..) | TreePattern::Code(_) => false,
        }
    }

    /// Each child becomes one tree, so all that is about text and positions stays true.
    fn seq(&mut self, seq: &Seq) -> Option<Seq> {
        let mut each = |parts: &[Seq]| parts.iter().map(|part| self.seq(part)).collect::<Option<_>>();
        Some(match seq {
            Seq::Concat(parts) => Seq::Concat(each(parts)?),
            Seq::Either(parts) => Seq::Either(each(parts)?),
            Seq::Repeat(repetition, inner) => Seq::Repeat(*repetition, Box::new(self.seq(inner)?)),
            Seq::Capture(_, _, inner) => self.seq(inner)?,
            Seq::Tree(child) => Seq::Tree(self.rewritten(child)?),
            Seq::Ahead { .. } | Seq::Break(_) => Seq::Concat(Vec::new()),
            Seq::Layout(layout) => {
                if layout.comments {
                    self.require_kept(any(&[COMMENT.into()], true));
                }
                seq.clone()
            }
            Seq::Literal(..) | Seq::Class(..) | Seq::AnyItem(_) | Seq::Assert(..) => seq.clone(),
        })
    }
}
