//! The short answer.

use std::fmt;
use std::ops::Range;

use treeregex_runtime::support::{PatternSource, excerpt};
use treeregex_syntax::caret;

use super::sheet::{MARKER, Sheet};
use super::steps::{Attempt, Note, State, Step, wide};

/// Why a pattern matches no tree, or which it matches.
///
/// It displays the attempt that came furthest: what it expected and what it found, with a caret under each.
#[derive(Clone, PartialEq, Eq)]
pub struct Explanation {
    pub(super) is_match: bool,
    pub(super) text: String,
}

impl Explanation {
    /// Whether a tree matches.
    pub fn is_match(&self) -> bool {
        self.is_match
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

pub(super) struct Writer<'w> {
    pub sheet: &'w Sheet,
    pub sources: &'w [PatternSource],
    pub attempt: &'w Attempt,
}

impl Writer<'_> {
    /// The most alternatives that are named.
    const EXPECTED: usize = 5;

    pub fn explanation(&self, name: &str) -> Explanation {
        let Attempt { states, is_match, furthest, .. } = self.attempt;
        let node = self.tree_at(states[0].tree.start);
        let place = node.and_then(|node| node.place()).map(|place| format!(" at {place}")).unwrap_or_default();
        // The end of a repetition is worth naming, but what follows it is the likelier fault.
        let failures = || furthest.iter().map(|&index| &states[index as usize]);
        let main = failures().rfind(|own| own.note != Note::NoMore).or(failures().next());
        let text = match (is_match, main, states.last()) {
            (Some(true), _, Some(last)) => {
                let step = Step { sheet: self.sheet, sources: self.sources, attempt: self.attempt, state: last };
                let captures =
                    step.captures().into_iter().take(20).map(|(name, text)| format!("\n    {name}: {}", excerpt(text)));
                format!("{name} matches the tree{place}\n{}{}", self.excerpt(last), captures.collect::<String>())
            }
            (None, ..) => format!("{name} was stopped at the limit of a trace, in the tree{place}"),
            (_, Some(main), _) => {
                let mut expected = Vec::new();
                for own in failures().map(|own| self.expected(own)) {
                    expected.extend((!expected.contains(&own) && expected.len() < Self::EXPECTED).then_some(own));
                }
                let PatternSource { title, text, .. } = &self.sources[main.source as usize];
                let inside = if name.trim_matches('`') == title || title == "Self" {
                    String::new()
                } else {
                    format!(", in `{title}`")
                };
                format!(
                    "{name} does not match. It came furthest in the tree{place}{inside}:\nexpected {}\n{}\nfound {}\n{}",
                    expected.join(" or "),
                    caret(text, &wide(&main.pattern)),
                    self.found(main),
                    self.excerpt(main),
                )
            }
            _ => format!("{name} does not match the tree{place}"),
        };
        Explanation { is_match: *is_match == Some(true), text }
    }

    /// The tree that starts at this byte of the sheet.
    fn tree_at(&self, start: usize) -> Option<crate::Node<'_>> {
        let index = self.sheet.trees.binary_search_by_key(&start, |(_, range)| range.start).ok()?;
        self.sheet.tree.descendants().nth(index)
    }

    fn expected(&self, state: &State) -> String {
        let written = excerpt(&self.sources[state.source as usize].text[wide(&state.pattern)]);
        match state.note {
            Note::NotEnd => "the end of the tree".into(),
            Note::NoMore => format!("another `{written}`"),
            Note::NoTree | Note::KnownNot => format!("a tree for `{written}`"),
            Note::WrongKind => format!("a tree of the kind that `{written}` allows"),
            Note::Differs => format!("the same as at the earlier use of the name of `{written}`"),
            Note::Forbidden => "a tree that the look-ahead does not match".into(),
            Note::NotWhole => "a tree that is neither a wrapper nor an argument list".into(),
            _ => format!("`{written}`"),
        }
    }

    fn is_code(&self) -> bool {
        self.sources[0].is_code
    }

    fn found(&self, state: &State) -> String {
        let Range { start, end } = state.tree;
        let text = &self.sheet.text[start..end];
        match self.tree_at(start).filter(|_| start < end) {
            Some(node) => {
                let kind = node.kind().map(|kind| format!(" of kind `{kind}`")).unwrap_or_default();
                format!("a tree{kind}, `{}`", excerpt(if self.is_code() { node.text() } else { text.into() }))
            }
            None if end - start == MARKER && self.sheet.trees.iter().any(|(_, own)| own.end == end) => {
                "the end of the tree".into()
            }
            None => format!("`{}`", excerpt(text)),
        }
    }

    /// The attempt's tree with a caret under the range of `state`. For a code pattern it is plain source.
    fn excerpt(&self, state: &State) -> String {
        let first = self.attempt.states[0].tree.start;
        let whole = self.sheet.trees.iter().find(|(_, own)| own.start == first).map_or(0..0, |(_, own)| own.clone());
        let Range { start, end } = state.tree;
        let part =
            |range: Range<usize>| if self.is_code() { self.sheet.plain(range) } else { self.sheet.text[range].into() };
        let (before, marked) = (part(whole.start..start), part(start..end));
        caret(&format!("{before}{marked}{}", part(end..whole.end)), &(before.len()..before.len() + marked.len()))
    }
}
