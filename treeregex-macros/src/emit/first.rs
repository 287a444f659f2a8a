//! What a sequence can start with, which tells whether a choice can be made once and for all.

use treeregex_syntax::CharSet;
use treeregex_syntax::form::{Seq, TreePattern};
use treeregex_syntax::lower::prefilter;

/// The first item that is not taken as layout. Comments are left to run time.
#[derive(Clone)]
pub struct First {
    chars: CharSet,
    tree: bool,
    end: bool,
    /// Whether layout may be taken before it.
    layout: bool,
    /// Whether something before it depends on exactly where it stands.
    looks: bool,
}

impl First {
    pub fn none() -> Self {
        First { chars: CharSet::new([]), tree: false, end: false, layout: false, looks: false }
    }

    pub fn end() -> Self {
        First { end: true, ..First::none() }
    }

    /// Of `seq`, with `follow` after it.
    pub fn of(seq: &Seq, follow: &First) -> Self {
        match seq {
            Seq::Literal(text, _) => {
                First { chars: CharSet::new(text.chars().take(1).map(|c| (c, c))), ..First::none() }
            }
            Seq::Class(set, _) => First { chars: set.clone(), ..First::none() },
            Seq::AnyItem(_) => First { chars: CharSet::all(), tree: true, ..First::none() },
            Seq::Tree(_) => First { tree: true, ..First::none() },
            Seq::Layout(_) => First { layout: true, ..follow.clone() },
            Seq::Ahead { past_layout: true, .. } | Seq::Break(_) => follow.clone(),
            Seq::Assert(..) | Seq::Ahead { .. } => First { looks: true, ..follow.clone() },
            Seq::Concat(parts) => parts.iter().rfold(follow.clone(), |follow, part| First::of(part, &follow)),
            Seq::Either(parts) => parts.iter().fold(First::none(), |all, part| all.or(&First::of(part, follow))),
            Seq::Repeat(repetition, inner) if repetition.min == 0 => First::of(inner, follow).or(follow),
            Seq::Repeat(_, inner) => First::of(inner, follow),
            Seq::Capture(site, _, inner) => {
                let first = First::of(inner, follow);
                First { looks: first.looks || site.comparison.is_some(), ..first }
            }
        }
    }

    pub fn or(&self, other: &First) -> First {
        First {
            chars: self.chars.union(&other.chars),
            tree: self.tree || other.tree,
            end: self.end || other.end,
            layout: self.layout || other.layout,
            looks: self.looks || other.looks,
        }
    }

    /// What follows the inside of a capture that is compared: where it ends decides whether it agrees.
    pub fn looking(&self) -> First {
        First { looks: true, ..self.clone() }
    }

    pub fn takes_space(&self) -> bool {
        self.chars.overlaps(&CharSet::space())
    }

    /// Whether layout that was taken before this might have to be given back.
    pub fn wants_layout_back(&self) -> bool {
        self.looks || self.takes_space()
    }

    /// Whether some input could go on both ways.
    pub fn overlaps(&self, other: &First) -> bool {
        self.chars.overlaps(&other.chars)
            || (self.tree && other.tree)
            || (self.end && other.end)
            || (self.layout && other.takes_space())
            || (other.layout && self.takes_space())
    }
}

/// Whether `seq` can match while taking nothing but layout.
pub fn can_be_empty(seq: &Seq) -> bool {
    First::of(seq, &First::end()).end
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
