//! From the grammar's tree to the language's: repairs, and operator-precedence parsing of each chain of operators.
//!
//! A *chain* is an operator with those of its left and right operands that are operators too, and theirs. Its tokens
//! stay as they are, so regrouping it only changes where each operator's tree starts and ends.

use std::ops::Range;

use treeregex_syntax::dialect::{Level, Outline, Repair, Site, Span, SpanId};

use crate::language::Language;

/// Makes `outline`, which is as the grammar gave it, the language's.
pub(crate) fn correct(outline: &mut Outline<'_>, language: &Language) {
    if repair(outline, language) {
        outline.nest_by_range();
    }
    if !language.dialect.precedence.operators.is_empty() && regroup(outline) {
        outline.nest_by_range();
    }
}

/// Returns whether a range has changed.
fn repair(outline: &mut Outline<'_>, language: &Language) -> bool {
    let mut has_moved = false;
    for (kind, repairer) in language.dialect.parsing.repairs {
        let is_of_kind: Vec<_> = outline.symbols.iter().map(|symbol| symbol.kind == *kind).collect();
        let sites = outline.sites().filter(|site| is_of_kind[usize::from(site.span().symbol)]);
        let repairs: Vec<_> = sites.filter_map(|site| Some((site.id as usize, repairer(site)?))).collect();
        for (id, repair) in repairs {
            has_moved |= !matches!(repair, Repair::Plain);
            apply(repair, id, outline, language);
        }
    }
    has_moved
}

fn apply(repair: Repair, id: usize, outline: &mut Outline<'_>, language: &Language) {
    let symbol = |kind| language.symbols.position_of(kind).expect("a dialect names only its grammar's kinds");
    let span = outline.spans[id];
    match repair {
        Repair::Plain => outline.spans[id].is_verbatim = false,
        Repair::Shorten { end, comment } => {
            outline.spans[id].end = end as u32;
            outline.comments.extend(comment);
        }
        Repair::Unbracket(kind) => {
            let inside = span.range().start + 1..span.range().end - 1;
            outline.spans[id] = Span::new(span.symbol, false, &outline.trim(inside));
            outline.spans.push(Span { symbol: symbol(kind), ..span });
        }
        Repair::Prefix(kind) => {
            let start = outline.skip_layout(outline.spans[id + 1].range().end);
            outline.spans[id] = Span::new(symbol(kind), false, &(start..span.range().end));
            outline.spans[id + 1].end = span.end;
        }
        Repair::Adopt(kind, range) => outline.spans.push(Span::new(symbol(kind), true, &range)),
    }
}

/// An operand of a chain, or an operator without its left and right operands.
#[derive(Clone)]
enum Link {
    Operand(Range<usize>),
    Operator {
        id: SpanId,
        level: Level,
        /// Where it starts, if it has no left operand.
        start: Option<usize>,
        right: Right,
    },
}

#[derive(Clone, Copy)]
enum Right {
    /// It has no right operand, and ends here.
    Closed(usize),
    /// It has one, of at least this level.
    Open(Level),
}

enum Step<'o> {
    Visit(Site<'o>),
    Emit(Link),
}

/// Returns whether a range has changed.
fn regroup(outline: &mut Outline<'_>) -> bool {
    let mut is_linked = vec![false; outline.spans.len()];
    let mut steps = Vec::new();
    let mut chain = Vec::new();
    let mut moves = Vec::new();
    for root in outline.sites() {
        if is_linked[root.id as usize] || outline.symbols[usize::from(root.span().symbol)].operators.is_empty() {
            continue;
        }
        steps.push(Step::Visit(root));
        while let Some(step) = steps.pop() {
            match step {
                Step::Visit(site) => {
                    is_linked[site.id as usize] = true;
                    visit(site, &mut steps);
                }
                Step::Emit(link) => chain.push(link),
            }
        }
        // With one operator there is nothing to choose.
        if chain.iter().filter(|link| matches!(link, Link::Operator { .. })).nth(1).is_some() {
            shunting_yard(&chain, |id, range| moves.extend((outline.site(id).range() != range).then_some((id, range))));
        }
        chain.clear();
    }
    for (id, range) in &moves {
        let span = &mut outline.spans[*id as usize];
        *span = Span::new(span.symbol, span.is_verbatim, range);
    }
    !moves.is_empty()
}

/// Pushes the parts of `site` from right to left.
fn visit<'o>(site: Site<'o>, steps: &mut Vec<Step<'o>>) {
    let operation = site.operator().map(|operator| (operator, site.operands_as(operator)));
    let Some((operator, [left, right])) = operation.filter(|(_, operands)| operands.iter().any(Option::is_some)) else {
        return steps.push(Step::Emit(Link::Operand(site.range())));
    };
    steps.extend(right.map(Step::Visit));
    steps.push(Step::Emit(Link::Operator {
        id: site.id,
        level: operator.level,
        start: left.is_none().then(|| site.range().start),
        right: right.and(operator.right).map_or(Right::Closed(site.range().end), Right::Open),
    }));
    steps.extend(left.map(Step::Visit));
}

/// Dijkstra's algorithm. `place` is told the range of each operator's tree.
fn shunting_yard(chain: &[Link], mut place: impl FnMut(SpanId, Range<usize>)) {
    /// An operator whose right operand is not yet complete.
    struct Waiting {
        id: SpanId,
        start: usize,
        lowest: Level,
    }
    let mut waiting = Vec::<Waiting>::new();
    let mut operand = 0..0;
    for link in chain {
        match *link {
            Link::Operand(ref range) => operand = range.clone(),
            Link::Operator { id, level, start, right } => {
                while let Some(complete) = waiting.pop_if(|top| start.is_none() && top.lowest > level) {
                    operand.start = complete.start;
                    place(complete.id, operand.clone());
                }
                let start = start.unwrap_or(operand.start);
                match right {
                    Right::Open(lowest) => waiting.push(Waiting { id, start, lowest }),
                    Right::Closed(end) => {
                        operand = start..end;
                        place(id, operand.clone());
                    }
                }
            }
        }
    }
    for complete in waiting.into_iter().rev() {
        place(complete.id, complete.start..operand.end);
    }
}
