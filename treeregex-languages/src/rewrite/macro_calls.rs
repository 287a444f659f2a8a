//! The trees of the arguments of macro calls, which the grammar leaves as tokens.

use std::ops::Range;

use treeregex_runtime::support::KindRole;
use treeregex_syntax::dialect::{Outline, Site, Span};

use crate::language::Language;

/// How many calls deep arguments are parsed. Each depth costs another parse of them.
const MAX_DEPTH: usize = 4;
const SEPARATORS: [&str; 3] = [",", ";", "=>"];

/// Gives those arguments their trees that parse as code, and hold one of the sorted `offsets`.
pub fn parse_arguments(outline: &mut Outline<'_>, language: &Language, offsets: &[usize]) {
    let holds_change = |range: &Range<usize>| {
        offsets.get(offsets.partition_point(|&at| at < range.start)).is_some_and(|at| range.contains(at))
    };
    let is_tokens = |site: Site<'_>| language.roles.listed(site.kind()) == Some(KindRole::Tokens);
    let mut parsed_before = Vec::new();
    for _ in 0..MAX_DEPTH {
        let is_call =
            |&site: &Site<'_>| holds_change(&site.range()) && is_tokens(site) && !site.parent().is_some_and(is_tokens);
        let calls: Vec<_> = outline
            .sites()
            .filter(is_call)
            .filter(|call| parsed_before.binary_search(&call.range().start).is_err())
            .collect();
        let mut grafts = Vec::new();
        for &call in &calls {
            let all = call.range().start + 1..call.range().end - 1;
            let each = || {
                arguments(call)
                    .into_iter()
                    .filter(holds_change)
                    .filter_map(|range| parse(outline, range, language))
                    .collect()
            };
            grafts.extend(parse(outline, all, language).map_or_else(each, |graft| vec![graft]));
        }
        parsed_before.extend(calls.iter().map(|call| call.range().start));
        parsed_before.sort_unstable();
        if grafts.is_empty() {
            return;
        }
        grafts.sort_by_key(|(range, _)| range.start);
        outline.spans.retain(|span| {
            let graft = grafts.get(grafts.partition_point(|(range, _)| range.end < span.range().end));
            graft.is_none_or(|(range, _)| span.range().start < range.start)
        });
        outline.spans.extend(grafts.into_iter().flat_map(|(_, spans)| spans));
        outline.nest_by_range();
    }
}

/// The text between the separators of `call`.
fn arguments(call: Site<'_>) -> Vec<Range<usize>> {
    let Range { start, end } = call.range();
    let mut arguments = Vec::from_iter(std::iter::once(start + 1..end - 1));
    let mut at = start + 1;
    for child in call.children().map(Site::range).chain(std::iter::once(end - 1..end)) {
        while at < child.start {
            at = call.outline.skip_layout(at);
            let separator = SEPARATORS
                .iter()
                .find(|separator| at < child.start && call.outline.text[at..].starts_with(**separator));
            if let (Some(separator), Some(last)) = (separator, arguments.last_mut()) {
                last.end = at;
                arguments.push(at + separator.len()..end - 1);
            }
            at = call.outline.text.ceil_char_boundary(at + 1);
        }
        at = child.end;
    }
    arguments
}

/// The spans of the text at `range`, if it fits a frame.
fn parse(outline: &Outline<'_>, range: Range<usize>, language: &Language) -> Option<(Range<usize>, Vec<Span>)> {
    let code = outline.text.get(range.clone())?;
    language.dialect.rewriting.macro_frames.iter().find_map(|(before, after)| {
        let text = [before, code, after].concat();
        let (framed, _) = language.outline(&text, None).ok().filter(|(_, errors)| errors.is_empty())?;
        let inside = |span: &&Span| before.len() <= span.range().start && span.range().end <= before.len() + code.len();
        let offset = |at: usize| at - before.len() + range.start;
        let spans = framed.spans.iter().filter(inside);
        let spans = spans.map(|span| {
            Span::new(span.symbol, span.is_verbatim, &(offset(span.range().start)..offset(span.range().end)))
        });
        Some((range.clone(), spans.collect()))
    })
}
