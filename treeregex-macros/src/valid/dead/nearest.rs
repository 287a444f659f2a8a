//! The variant that a pattern or template comes closest to, and what to write in order to meet it.
//!
//! The measure is the edit distance from one sample of a tree's items to the regular expression over a variant's items.

use treeregex_syntax::form::{Part, Seq, TreePattern};
use treeregex_syntax::lower::prefilter;

use super::shape;
use crate::names::plain;
use crate::valid::matcher::{Matcher, Variant};

/// The characters that a writer may take for text, though they are operators in a pattern.
const OPERATORS: &str = "?*+|.[^$";

/// Longer samples are cut, because the distance takes quadratic time.
const MAX_SAMPLE: usize = 80;

/// To leave something out is a likelier slip than to write what does not belong.
const MISSING_ITEM: usize = 1;
const EXTRA_ITEM: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Item {
    Char(char),
    Tree,
}

pub struct Nearest<'c> {
    matcher: &'c Matcher,
    variant: &'c Variant,
    /// The tree in the variant that is closest.
    tree: &'c TreePattern,
    items: &'c Seq,
    sample: Vec<Item>,
    pub distance: usize,
}

/// The variant of `matchers` that comes closest to a tree with these items.
pub fn nearest<'c>(items: &Seq, matchers: &[&'c Matcher]) -> Option<Nearest<'c>> {
    let mut sample = sample(items);
    sample.truncate(MAX_SAMPLE);
    let ruler = Ruler { sample: &sample, missing_item: MISSING_ITEM };
    let mut candidates = Vec::new();
    for &matcher in matchers {
        for variant in &matcher.variants {
            for (tree, items) in shape::spelled_trees(Part::Tree(&variant.pattern.tree)) {
                let distance = ruler.distance(items);
                candidates.push(Nearest { matcher, variant, tree, items, sample: sample.clone(), distance });
            }
        }
    }
    // Of two that are as close, the one that spells out more of the sample is meant.
    candidates.into_iter().min_by_key(|candidate| (candidate.distance, std::cmp::Reverse(candidate.shared_chars())))
}

impl Nearest<'_> {
    pub fn note(&self) -> String {
        let variant = self.variant.name.as_ref().map(|name| format!("::{}", plain(name))).unwrap_or_default();
        format!("the nearest is `{}{variant}`: `{}`", self.matcher.name(), self.variant.pattern.source)
    }

    fn shared_chars(&self) -> usize {
        let literals = Part::Tree(self.tree).descendants().filter_map(|part| match part {
            Part::Seq(Seq::Literal(text, _)) => Some(text),
            _ => None,
        });
        literals.flat_map(|text| text.chars()).filter(|&c| self.sample.contains(&Item::Char(c))).count()
    }

    /// The hint for an operator in `pattern` that the variant has as text.
    pub fn unescaped_operator(&self, pattern: &str) -> Option<String> {
        let is_meant_as_text = |&(before, c): &(char, char)| {
            OPERATORS.contains(c) && before != '\\' && self.variant.pattern.source.contains(&format!("{before}\\{c}"))
        };
        let (_, operator) = pattern.chars().zip(pattern.chars().skip(1)).find(is_meant_as_text)?;
        Some(format!("`{operator}` is an operator in a pattern; write `\\{operator}` for the character"))
    }

    /// The hint for a wrong number of children or of spaces, if the rest of the text is right.
    pub fn miscount(&self) -> Option<String> {
        let text: Vec<_> =
            self.sample.iter().copied().filter(|item| !matches!(item, Item::Tree | Item::Char(' '))).collect();
        let has_foreign_text = Ruler { sample: &text, missing_item: 0 }.distance(self.items) > 0;
        if has_foreign_text {
            return None;
        }
        let children = self.sample.iter().filter(|&&item| item == Item::Tree).count();
        let allowed = prefilter(self.tree);
        let expected = match (allowed.min_children, allowed.max_children) {
            (min, max) if (min..=max).contains(&children) => {
                let is_doubled = self.sample.windows(2).any(|pair| pair == [Item::Char(' '); 2]);
                let hint = "each space counts; write one where there are two";
                return (is_doubled && !self.variant.pattern.source.contains("  ")).then(|| hint.into());
            }
            (min, max) if min == max => min.to_string(),
            (min, _) if children < min => format!("at least {min}"),
            (_, max) => format!("at most {max}"),
        };
        Some(format!("write as many children as that has: {expected}, not {children}"))
    }
}

/// Some items that `seq` matches, with each repetition taken once.
fn sample(seq: &Seq) -> Vec<Item> {
    match seq {
        Seq::Literal(text, _) => text.chars().map(Item::Char).collect(),
        Seq::Class(set, _) => {
            let plain = ['a', '0'].into_iter().find(|c| set.ranges().any(|(first, last)| (first..=last).contains(c)));
            plain.or(set.ranges().next().map(|(first, _)| first)).map(Item::Char).into_iter().collect()
        }
        Seq::Tree(_) | Seq::AnyItem(_) => vec![Item::Tree],
        Seq::Assert(..) | Seq::Break(_) | Seq::Ahead { .. } | Seq::Layout(_) => Vec::new(),
        Seq::Concat(parts) => parts.iter().flat_map(sample).collect(),
        Seq::Either(parts) => parts.iter().take(1).flat_map(sample).collect(),
        Seq::Repeat(_, inner) | Seq::Capture(_, _, inner) => sample(inner),
    }
}

/// Measures the distance from one sample.
struct Ruler<'s> {
    sample: &'s [Item],
    /// The cost of an item that the sample lacks.
    missing_item: usize,
}

impl Ruler<'_> {
    fn distance(&self, seq: &Seq) -> usize {
        let start: Vec<_> = (0..=self.sample.len()).map(|extra| extra * EXTRA_ITEM).collect();
        self.advance(&start, seq)[self.sample.len()]
    }

    /// `costs[i]` is the distance from the first `i` items of the sample to what comes before `seq`. Gives those after it.
    fn advance(&self, costs: &[usize], seq: &Seq) -> Vec<usize> {
        let least = |a: Vec<usize>, b: Vec<usize>| a.into_iter().zip(b).map(|(a, b)| a.min(b)).collect::<Vec<_>>();
        match seq {
            Seq::Literal(text, _) => {
                text.chars().fold(costs.to_vec(), |costs, c| self.step(&costs, |item| item == Item::Char(c)))
            }
            Seq::Class(set, _) => self.step(
                costs,
                |item| matches!(item, Item::Char(c) if set.ranges().any(|(first, last)| (first..=last).contains(&c))),
            ),
            Seq::Tree(_) => self.step(costs, |item| item == Item::Tree),
            Seq::AnyItem(_) => self.step(costs, |_| true),
            Seq::Assert(..) | Seq::Break(_) | Seq::Ahead { .. } | Seq::Layout(_) => costs.to_vec(),
            Seq::Concat(parts) => parts.iter().fold(costs.to_vec(), |costs, part| self.advance(&costs, part)),
            Seq::Either(parts) => {
                parts.iter().map(|part| self.advance(costs, part)).reduce(least).unwrap_or_else(|| costs.to_vec())
            }
            Seq::Capture(_, _, inner) => self.advance(costs, inner),
            Seq::Repeat(repetition, inner) => {
                let mut best = (0..repetition.min).fold(costs.to_vec(), |costs, _| self.advance(&costs, inner));
                for _ in repetition.min..repetition.max.unwrap_or(u32::MAX) {
                    let better = least(self.advance(&best, inner), best.clone());
                    if better == best {
                        break;
                    }
                    best = better;
                }
                best
            }
        }
    }

    /// One row of the Wagner-Fischer table. A wrong item counts as one extra and one missing.
    fn step(&self, costs: &[usize], fits: impl Fn(Item) -> bool) -> Vec<usize> {
        let mut next = vec![costs[0] + self.missing_item];
        for (index, &item) in self.sample.iter().enumerate() {
            let edited = (next[index] + EXTRA_ITEM).min(costs[index + 1] + self.missing_item);
            next.push(if fits(item) { edited.min(costs[index]) } else { edited });
        }
        next
    }
}
