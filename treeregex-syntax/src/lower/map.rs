//! Where in its pattern each instruction comes from.

use treeregex_runtime::support::{Mapping, PatternSource};

use super::{Definition, Lowering};
use crate::form::{CodePart, Part, Seq, TreePattern};
use crate::{Notation, Span};

pub(super) fn sources(definitions: &[Definition<'_>]) -> Vec<PatternSource> {
    let variants = definitions.iter().flat_map(|own| own.variants.iter().map(move |variant| (own, variant)));
    let source = |(definition, (variant, pattern)): (&Definition<'_>, &(String, &crate::Pattern))| {
        let names = (1..)
            .zip(&pattern.captures)
            .map(|(number, own)| own.name.clone().unwrap_or_else(|| u32::to_string(&number)));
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
fn extent(part: Part<'_>) -> Option<Span> {
    let mut pending = vec![part];
    let mut extent = None::<Span>;
    while let Some(part) = pending.pop() {
        let own = match part {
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
        extent = Some(extent.map_or(own.clone(), |known| known.start.min(own.start)..known.end.max(own.end)));
    }
    extent
}

impl Lowering<'_> {
    /// Says that the next instructions come from `span`.
    pub(super) fn mark(&mut self, span: &Span) {
        let pc = self.here();
        self.mappings.pop_if(|last| last.pc == pc);
        self.also_mark(span);
    }

    /// Adds the next character of a literal.
    pub(super) fn also_mark(&mut self, span: &Span) {
        self.mappings.push(Mapping {
            pc: self.here(),
            source: self.source,
            start: span.start as u32,
            end: span.end as u32,
        });
    }

    /// Says that the next instructions come from `part`, which may be a whole pattern.
    pub(super) fn mark_part(&mut self, part: Part<'_>) {
        if let Part::Tree(tree) = part {
            self.source = self.roots.get(&std::ptr::from_ref(tree)).copied().unwrap_or(self.source);
        }
        if let Some(span) = extent(part) {
            self.mark(&span);
        }
    }
}
