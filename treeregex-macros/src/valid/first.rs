//! FIRST sets, as in LL(1) parsing: what a sequence can start with, and so whether a choice can be made for good.

use treeregex_syntax::CharSet;
use treeregex_syntax::form::{Seq, TreePattern};
use treeregex_syntax::lower::prefilter;

/// The first item that is not taken as layout. Comments are left to run time.
#[derive(Clone)]
pub struct FirstSet {
    pub chars: CharSet,
    /// Whether it can be a tree.
    pub tree: bool,
    /// Whether it can be the end of the items.
    pub end: bool,
    /// Whether layout may be taken before it.
    layout: bool,
    /// Whether something before it depends on exactly where it stands.
    is_position_sensitive: bool,
}

impl FirstSet {
    pub fn none() -> Self {
        FirstSet { chars: CharSet::new([]), tree: false, end: false, layout: false, is_position_sensitive: false }
    }

    pub fn end() -> Self {
        FirstSet { end: true, ..FirstSet::none() }
    }

    /// Of `seq`, with `follow` after it.
    pub fn of(seq: &Seq, follow: &FirstSet) -> Self {
        match seq {
            Seq::Literal(text, _) => {
                FirstSet { chars: CharSet::new(text.chars().take(1).map(|c| (c, c))), ..FirstSet::none() }
            }
            Seq::Class(set, _) => FirstSet { chars: set.clone(), ..FirstSet::none() },
            Seq::AnyItem(_) => FirstSet { chars: CharSet::all(), tree: true, ..FirstSet::none() },
            Seq::Tree(_) => FirstSet { tree: true, ..FirstSet::none() },
            Seq::Layout(_) => FirstSet { layout: true, ..follow.clone() },
            Seq::Ahead { past_layout: true, .. } | Seq::Break(_) => follow.clone(),
            Seq::Assert(..) | Seq::Ahead { .. } => FirstSet { is_position_sensitive: true, ..follow.clone() },
            Seq::Concat(parts) => parts.iter().rfold(follow.clone(), |follow, part| FirstSet::of(part, &follow)),
            Seq::Either(parts) => parts.iter().fold(FirstSet::none(), |all, part| all.or(&FirstSet::of(part, follow))),
            Seq::Repeat(repetition, inner) if repetition.min == 0 => FirstSet::of(inner, follow).or(follow),
            Seq::Repeat(_, inner) => FirstSet::of(inner, follow),
            Seq::Capture(site, _, inner) => {
                let first = FirstSet::of(inner, follow);
                FirstSet { is_position_sensitive: first.is_position_sensitive || site.comparison.is_some(), ..first }
            }
        }
    }

    pub fn or(&self, other: &FirstSet) -> FirstSet {
        FirstSet {
            chars: self.chars.union(&other.chars),
            tree: self.tree || other.tree,
            end: self.end || other.end,
            layout: self.layout || other.layout,
            is_position_sensitive: self.is_position_sensitive || other.is_position_sensitive,
        }
    }

    /// What follows the inside of a capture that is compared: where it ends decides whether it agrees.
    pub fn position_sensitive(&self) -> FirstSet {
        FirstSet { is_position_sensitive: true, ..self.clone() }
    }

    pub fn takes_space(&self) -> bool {
        self.chars.overlaps(&CharSet::space())
    }

    /// Whether layout that was taken before this might have to be given back.
    pub fn wants_layout_back(&self) -> bool {
        self.is_position_sensitive || self.takes_space()
    }

    /// Whether some input could go on both ways, which is an LL(1) conflict.
    pub fn overlaps(&self, other: &FirstSet) -> bool {
        self.chars.overlaps(&other.chars)
            || (self.tree && other.tree)
            || (self.end && other.end)
            || (self.layout && other.takes_space())
            || (other.layout && self.takes_space())
    }
}

/// Whether `seq` is nullable: it can match while taking nothing but layout.
pub fn can_be_empty(seq: &Seq) -> bool {
    FirstSet::of(seq, &FirstSet::end()).end
}

/// Whether `test` holds for a part of `seq`, not counting what is inside its trees.
pub fn any_part(seq: &Seq, test: &impl Fn(&Seq) -> bool) -> bool {
    test(seq)
        || match seq {
            Seq::Concat(parts) | Seq::Either(parts) => parts.iter().any(|part| any_part(part, test)),
            Seq::Repeat(_, inner) | Seq::Capture(_, _, inner) => any_part(inner, test),
            _ => false,
        }
}

pub fn can_be_comment(tree: &TreePattern) -> bool {
    let prefilter = prefilter(tree);
    prefilter.comment
        && (prefilter.kinds.is_empty()
            || prefilter.kinds.iter().any(|kind| kind == treeregex_runtime::support::COMMENT))
}
