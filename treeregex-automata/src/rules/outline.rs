//! What can be told about the results of a state from its templates alone.

use treeregex_syntax::form::TreePattern;
use treeregex_syntax::template::Piece;
use treeregex_syntax::{CaptureType, Count};

use super::{Action, Book, Rule, Template};

/// What some items can be. Each includes the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Outline {
    /// Exactly one tree.
    Tree,
    /// Any number of trees.
    Trees,
    /// Trees and text.
    Items,
}

impl Book {
    /// Works out the outline of each state, and whether it is total.
    pub(super) fn settle(&mut self) {
        // States tend to call later ones, so going backwards takes few rounds.
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for index in (0..self.states.len()).rev() {
                let rules = || self.states[index].rules.iter().map(|&rule| &self.rules[rule as usize]);
                let outline = rules().map(|rule| self.outline(rule)).max().unwrap_or(Outline::Tree);
                let is_total = !self.is_pass
                    && rules().any(Rule::always_fires)
                    && rules().flat_map(Rule::calls).all(|state| self.states[state as usize].is_total);
                let state = &mut self.states[index];
                is_settled &= (state.outline, state.is_total) == (outline, is_total);
                (state.outline, state.is_total) = (outline, is_total);
            }
        }
    }

    fn outline(&self, rule: &Rule) -> Outline {
        match &rule.action {
            Action::Nothing | Action::Descend(_) => Outline::Tree,
            Action::Template(template) => self.outline_of(template),
            Action::Unknown(_) => Outline::Items,
        }
    }

    pub(crate) fn outline_of(&self, template: &Template) -> Outline {
        let (mut outline, mut count) = (Outline::Tree, 0);
        for piece in template.outermost(0, template.len()) {
            let own = match (&template.form.pieces[piece as usize], template.values[piece as usize]) {
                (Piece::Open { .. }, _) => Outline::Tree,
                (_, Some(value)) if value.holds == CaptureType::Context => Outline::Tree,
                (_, Some(value)) if value.holds == CaptureType::Tree && template.separator(piece).is_empty() => {
                    let each = value.call.map_or(Outline::Tree, |state| self.states[state as usize].outline);
                    each.max(if value.count == Count::One { Outline::Tree } else { Outline::Trees })
                }
                _ => Outline::Items,
            };
            (outline, count) = (outline.max(own), count + 1);
        }
        if count == 1 { outline } else { outline.max(Outline::Trees) }
    }
}

impl Rule {
    fn always_fires(&self) -> bool {
        let mut tree = &self.test.pattern.tree;
        while let TreePattern::Capture(_, inner) = tree {
            tree = inner;
        }
        let is_any = matches!(tree, TreePattern::Any { kinds, comment: true, .. } if kinds.is_empty());
        is_any && self.guard.is_none() && !self.is_conditional
    }
}
