//! The parts of a source map: the patterns, and the bytes that each part of them is written in.

use treeregex_runtime::support::PatternSource;

use super::definition::Definition;
use crate::error::Span;
use crate::form::{CodePart, Part, Seq, TreePattern};
use crate::mode::Notation;
use crate::pattern::Pattern;

pub(super) fn sources(definitions: &[Definition<'_>]) -> Vec<PatternSource> {
    let variants =
        definitions.iter().flat_map(|definition| definition.variants.iter().map(move |variant| (definition, variant)));
    let source = |(definition, (variant, pattern)): (&Definition<'_>, &(String, &Pattern))| {
        let names = (1..)
            .zip(&pattern.captures)
            .map(|(number, capture)| capture.name.clone().unwrap_or_else(|| u32::to_string(&number)));
        PatternSource {
            title: if variant.is_empty() { definition.name.clone() } else { format!("{}::{variant}", definition.name) }
                .into(),
            text: pattern.source.clone().into(),
            is_code: pattern.notation == Notation::Code,
            captures: names.map(Into::into).collect(),
            breaks: pattern.outer_breaks.iter().map(|span| (span.start as u32, span.end as u32)).collect(),
        }
    };
    variants.map(source).collect()
}

/// From the first thing that is written in `part` to the last.
pub(super) fn extent(part: Part<'_>) -> Option<Span> {
    let mut pending = vec![part];
    let mut extent = None::<Span>;
    while let Some(part) = pending.pop() {
        let written = match part {
            Part::Tree(
                TreePattern::Any { span, .. } | TreePattern::Items(.., span) | TreePattern::Reference(_, span),
            )
            | Part::Seq(Seq::Class(_, span) | Seq::AnyItem(span) | Seq::Assert(_, span) | Seq::Break(span)) => {
                span.clone()
            }
            Part::Seq(Seq::Literal(_, spans)) => spans.first()?.start..spans.last()?.end,
            Part::Code(CodePart::Token(token)) => token.span.clone(),
            Part::Code(CodePart::List(list)) => list.span.clone(),
            Part::Seq(Seq::Layout(layout)) if layout.written.is_some() => layout.span.clone(),
            _ => {
                part.add_parts(&mut pending);
                continue;
            }
        };
        extent =
            Some(extent.map_or(written.clone(), |known| known.start.min(written.start)..known.end.max(written.end)));
    }
    extent
}
