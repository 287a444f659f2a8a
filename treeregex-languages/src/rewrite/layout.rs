//! Which layout of a match stays: that between two atoms which are neighbours in the template too.
//!
//! An *atom* is a capture, a word or one other character. The two rows of atoms are aligned by seed and extend:
//! from each capture and from both ends, for as long as they agree. A *gap* is the layout between two atoms.

use std::collections::HashMap;
use std::ops::Range;

use treeregex_runtime::support::{is_space, is_word};
use treeregex_syntax::dialect::Structure;

use super::original::Original;
use super::output::LINE_ENDS;

/// One item of a replacement.
#[derive(Clone)]
pub enum Part<'s> {
    Text(&'s str),
    /// With its range in the source, if it has one there.
    Capture(Option<Range<usize>>),
}

/// A gap of the source that takes the place of one of the template.
pub struct KeptGap {
    /// The text that it is in, or the capture that it comes before. It may be one past the last part.
    pub part: usize,
    /// What it replaces of that text.
    pub written: Range<usize>,
    pub old: Range<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key<'s> {
    Token(&'s str),
    Capture(Option<Range<usize>>),
}

struct Atom<'s> {
    key: Key<'s>,
    /// In the source, or in the text of its part.
    range: Range<usize>,
    part: usize,
}

fn token_length(text: &str) -> usize {
    (text.len() - text.trim_start_matches(is_word).len()).max(text.chars().next().map_or(0, char::len_utf8))
}

/// A comma before a closing bracket is a part of the gap.
fn push<'s>(atoms: &mut Vec<Atom<'s>>, atom: Atom<'s>) {
    if let [.., member, Atom { key: Key::Token(","), .. }] = &atoms[..]
        && matches!(atom.key, Key::Token(")" | "]" | "}" | ">"))
        && !matches!(member.key, Key::Token("(" | "[" | "{" | ","))
    {
        atoms.pop();
    }
    atoms.push(atom);
}

fn template_atoms<'s>(parts: &[Part<'s>]) -> Vec<Atom<'s>> {
    let mut atoms = Vec::new();
    for (part, item) in parts.iter().enumerate() {
        let text = match item {
            Part::Text(text) => *text,
            Part::Capture(range) => {
                atoms.push(Atom { key: Key::Capture(range.clone()), range: 0..0, part });
                continue;
            }
        };
        let mut rest = text.trim_start_matches(is_space);
        while !rest.is_empty() {
            let start = text.len() - rest.len();
            let (token, after) = rest.split_at(token_length(rest));
            push(&mut atoms, Atom { key: Key::Token(token), range: start..start + token.len(), part });
            rest = after.trim_start_matches(is_space);
        }
    }
    atoms
}

/// The captures that are inside `origin`, in order and each once.
fn captures_in(origin: &Range<usize>, parts: &[Part<'_>]) -> Vec<Range<usize>> {
    let ranges = parts.iter().filter_map(|part| if let Part::Capture(range) = part { range.clone() } else { None });
    let mut captures: Vec<_> = ranges.filter(|range| origin.start <= range.start && range.end <= origin.end).collect();
    captures.sort_by_key(|range| range.start);
    captures.dedup_by(|later, earlier| later.start < earlier.end);
    captures
}

/// Two rows of atoms, and for the gap after each atom of the template the atom of the source that has the same one.
struct Alignment<'s> {
    old: Vec<Atom<'s>>,
    new: Vec<Atom<'s>>,
    gaps: Vec<Option<usize>>,
    is_taken: Vec<bool>,
    ignores_case: bool,
    /// Whether one word may stand for another, as in a renaming.
    allows_renaming: bool,
}

impl Alignment<'_> {
    fn agree(&self, new: usize, old: usize) -> bool {
        match (self.new.get(new).map(|atom| &atom.key), self.old.get(old).map(|atom| &atom.key)) {
            (Some(Key::Token(a)), Some(Key::Token(b))) => {
                a == b
                    || (self.ignores_case && a.eq_ignore_ascii_case(b))
                    || (self.allows_renaming && a.starts_with(is_word) && b.starts_with(is_word))
            }
            (Some(a), Some(b)) => a == b,
            _ => false,
        }
    }

    /// Pairs the gaps after two atoms, if the atoms on both sides agree and both gaps are free.
    fn pair(&mut self, new: usize, old: usize) -> bool {
        let is_paired =
            self.agree(new, old) && self.agree(new + 1, old + 1) && self.gaps[new].is_none() && !self.is_taken[old];
        if is_paired {
            self.gaps[new] = Some(old);
            self.is_taken[old] = true;
        }
        is_paired
    }

    fn extend(&mut self, new: usize, old: usize) {
        for step in 0.. {
            if !self.pair(new + step, old + step) {
                break;
            }
        }
        for step in 1..=new.min(old) {
            if !self.pair(new - step, old - step) {
                break;
            }
        }
    }

    fn align(&mut self) {
        let seeds: Vec<_> = (self.new.iter().enumerate())
            .filter_map(|(new, atom)| {
                let Key::Capture(Some(range)) = &atom.key else { return None };
                Some((new, self.old.binary_search_by_key(&range.start, |atom| atom.range.start).ok()?))
            })
            .collect();
        self.allows_renaming = seeds.is_sorted_by_key(|&(_, old)| old);
        let ends = [(0, 0), (self.new.len() - 1, self.old.len() - 1)];
        for (new, old) in seeds.into_iter().chain(ends) {
            self.extend(new, old);
        }
        // What is left goes by its two neighbours alone.
        let keys = |atoms: &[Atom<'_>], at: usize| match (&atoms[at].key, &atoms[at + 1].key) {
            (Key::Token(a), Key::Token(b)) => Some(format!("{a} {b}")),
            _ => None,
        };
        let mut free = HashMap::<_, Vec<_>>::new();
        for old in (0..self.old.len() - 1).rev().filter(|&old| !self.is_taken[old]) {
            if self.old[old].range.end < self.old[old + 1].range.start {
                free.entry(keys(&self.old, old)).or_default().push(old);
            }
        }
        for new in 0..self.new.len() - 1 {
            if self.gaps[new].is_none()
                && let Some(old) = free.get_mut(&keys(&self.new, new)).and_then(Vec::pop)
            {
                self.pair(new, old);
            }
        }
    }

    /// The part that has the gap after the template's atom `at`, and where in its text that is.
    fn written(&self, at: usize, parts: &[Part<'_>]) -> Option<(usize, Range<usize>)> {
        let (before, after) = (&self.new[at], &self.new[at + 1]);
        let mut texts = (before.part..=after.part).filter_map(|part| match parts[part] {
            Part::Text(text) => Some((part, text)),
            Part::Capture(_) => None,
        });
        let Some((part, text)) = texts.next() else { return Some((after.part, 0..0)) };
        let start = if before.part == part { before.range.end } else { 0 };
        let end = if after.part == part { after.range.start } else { text.len() };
        texts.next().is_none().then_some((part, start..end))
    }
}

impl<'s> Original<'s> {
    fn source_atoms(&self, origin: &Range<usize>, captures: &[Range<usize>]) -> Vec<Atom<'s>> {
        let mut atoms = Vec::new();
        let mut at = origin.start;
        for capture in captures.iter().map(Some).chain([None]) {
            let end = capture.map_or(origin.end, |capture| capture.start);
            while at < end && self.file.outline.skip_layout(at) < end {
                let start = self.file.outline.skip_layout(at);
                at = start + token_length(&self.text[start..end]);
                push(&mut atoms, Atom { key: Key::Token(&self.text[start..at]), range: start..at, part: 0 });
            }
            if let Some(capture) = capture {
                atoms.push(Atom { key: Key::Capture(Some(capture.clone())), range: capture.clone(), part: 0 });
                at = capture.end;
            }
        }
        atoms
    }

    /// Whether `gap`, or the end of the capture before it, holds a line end.
    fn has_line_end(&self, gap: &Range<usize>) -> bool {
        self.text[gap.clone()].contains(LINE_ENDS) || self.text[..gap.start].ends_with(LINE_ENDS)
    }

    /// Whether `gap` is white space that a reader of the page would see.
    fn is_text(&self, gap: &Range<usize>) -> bool {
        self.rewriting.structure == Structure::Markup
            && !gap.is_empty()
            && self.file.holds_text(self.file.outline.around(gap.start))
    }

    /// The layout on both sides of `capture`, if the match at `origin` is just that in parentheses.
    pub fn gaps_in_parentheses(&self, origin: &Range<usize>, capture: &Range<usize>) -> Option<[KeptGap; 2]> {
        let outline = &self.file.outline;
        let is_grouped = self.text[origin.clone()].starts_with('(')
            && outline.skip_layout(origin.start + 1) == capture.start
            && outline.skip_layout(capture.end) + 1 == origin.end;
        let gap = |part, old| KeptGap { part, written: 0..0, old };
        is_grouped.then(|| [gap(0, origin.start + 1..capture.start), gap(1, capture.end..origin.end - 1)])
    }

    /// The gaps of the match at `origin` that stay in its replacement, in order.
    pub fn kept_gaps(&self, origin: &Range<usize>, parts: &[Part<'s>]) -> Vec<KeptGap> {
        let captures = captures_in(origin, parts);
        let has_comment = |gap: &Range<usize>| !self.file.outline.comments_in(gap).is_empty();
        let starts = [origin.start].into_iter().chain(captures.iter().map(|capture| capture.end));
        let ends = captures.iter().map(|capture| capture.start).chain([origin.end]);
        let mut uncaptured = starts.zip(ends).map(|(start, end)| start..end);
        let may_keep = |text: Range<usize>| {
            (text.start > origin.start && self.has_line_end(&text))
                || self.text[text.clone()].contains(LINE_ENDS)
                || has_comment(&text)
        };
        if self.rewriting.structure != Structure::Markup && !uncaptured.any(may_keep) {
            return Vec::new();
        }
        let (old, new) = (self.source_atoms(origin, &captures), template_atoms(parts));
        if old.is_empty() || new.is_empty() {
            return Vec::new();
        }
        let mut alignment = Alignment {
            gaps: vec![None; new.len()],
            is_taken: vec![false; old.len()],
            old,
            new,
            ignores_case: self.file.dialect.lexicon.ignores_case,
            allows_renaming: false,
        };
        alignment.align();
        let mut kept = Vec::new();
        for (at, old) in alignment.gaps.iter().enumerate().filter_map(|(at, old)| Some((at, (*old)?))) {
            let old = alignment.old[old].range.end..alignment.old[old + 1].range.start;
            let Some((part, written)) = alignment.written(at, parts) else { continue };
            let text = if let Part::Text(text) = parts[part] { &text[written.clone()] } else { "" };
            let stays = self.has_line_end(&old)
                || (has_comment(&old) && !text.contains(LINE_ENDS))
                || (self.is_text(&old) && text.is_empty());
            kept.extend(stays.then_some(KeptGap { part, written, old }));
        }
        if self.rewriting.structure == Structure::Markup {
            kept.extend(self.text_beside_captures(origin, parts, &alignment));
            kept.sort_by_key(|gap| (gap.part, gap.written.start));
        }
        kept
    }

    /// White space in text goes with the capture beside it, if nothing else would part that from its new neighbour.
    fn text_beside_captures(
        &self,
        origin: &Range<usize>,
        parts: &[Part<'s>],
        alignment: &Alignment<'s>,
    ) -> Vec<KeptGap> {
        let Alignment { old, new, gaps, is_taken, .. } = alignment;
        let is_free =
            |at: usize| gaps[at].is_none() && alignment.written(at, parts).is_some_and(|(_, gap)| gap.is_empty());
        let gap_after = |at: usize| {
            Some(old[at].range.end..old.get(at + 1)?.range.start).filter(|gap| !is_taken[at] && self.is_text(gap))
        };
        let mut kept = Vec::new();
        for (at, atom) in new.iter().enumerate() {
            let Key::Capture(Some(range)) = &atom.key else { continue };
            let Ok(position) = old.binary_search_by_key(&range.start, |atom| atom.range.start) else { continue };
            let touches_last =
                at.checked_sub(1).map_or(atom.part == 0 && !self.text[..origin.start].ends_with(is_space), is_free);
            let touches_next = match at + 1 < new.len() {
                true => is_free(at),
                false => atom.part + 1 == parts.len() && !self.text[origin.end..].starts_with(is_space),
            };
            let before = position.checked_sub(1).and_then(gap_after).filter(|_| touches_last);
            let after = gap_after(position).filter(|_| touches_next);
            kept.extend(before.map(|old| KeptGap { part: atom.part, written: 0..0, old }));
            kept.extend(after.map(|old| KeptGap { part: atom.part + 1, written: 0..0, old }));
        }
        kept.dedup_by_key(|gap| gap.old.start);
        kept
    }
}
