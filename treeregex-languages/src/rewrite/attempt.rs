//! One way to write a tree, parsed and checked.

use std::collections::HashSet;
use std::ops::Range;

use treeregex_syntax::dialect::{Outline, Span};

use super::doubts;
use super::error::{RewriteError, RewriteErrorKind};
use super::file::File;
use super::fit::{Fit, FitChecker, any_touches};
use super::macro_calls;
use super::original::Original;
use super::render::Job;
use super::rendered::Rendered;
use super::unit::{Choices, Form, Parentheses, PerUnit, UnitId};
use crate::convert::{self, ErrorSpan};
use crate::error::ParseError;
use crate::source::Source;

/// The parse of the text, from which a `Source` can be made.
struct Parse {
    spans: Vec<Span>,
    comments: Vec<Range<usize>>,
    errors: Vec<ErrorSpan>,
}

pub struct Attempt {
    pub rendered: Rendered,
    pub fits: PerUnit<Fit>,
    /// The syntax errors, unless the old source had them all.
    pub new_errors: Vec<Range<usize>>,
    parse: Parse,
    /// The line ends of templates that turned out to be inside strings.
    quoted_breaks: Vec<usize>,
    /// The replacements that have kept a gap which means something else now.
    bad_gaps: Vec<UnitId>,
    /// The replacements that have put a comment where it is none.
    bad_comments: Vec<UnitId>,
    /// The first tree around or beside a change that is a tree no more.
    broken_bystander: Option<Range<usize>>,
}

fn too_much(old: &Source, error: &ParseError) -> RewriteError {
    match *error {
        ParseError::TimedOut(limit) => RewriteError::new(RewriteErrorKind::TimedOut(limit), old, 0),
        _ => RewriteError::new(RewriteErrorKind::TooLarge, old, 0),
    }
}

fn ranges(errors: &[ErrorSpan]) -> Vec<Range<usize>> {
    errors.iter().map(|error| error.range.clone()).collect()
}

/// Those of `errors` that cannot be old ones.
fn new_errors(old: &Source, errors: &[ErrorSpan], rendered: &Rendered) -> Vec<Range<usize>> {
    let [before, mut after] = [&old.errors[..], errors].map(ranges);
    let clean = rendered
        .units
        .iter()
        .filter(|unit| unit.outer.is_none() && !unit.is_unchanged && !any_touches(&before, &unit.origin));
    let clean: Vec<_> = clean.map(|unit| unit.range.clone()).collect();
    let has_more = after.len() > before.len();
    let old_texts: HashSet<_> = before.iter().map(|range| &old.text()[range.clone()]).collect();
    let all = after.clone();
    let is_old = |range: &Range<usize>| old_texts.contains(&rendered.text[range.clone()]);
    after.retain(|range| any_touches(&clean, range) || (has_more && !is_old(range)));
    if has_more && after.is_empty() { all } else { after }
}

impl Attempt {
    pub fn new(job: &mut Job<'_>, choices: &Choices) -> Result<Self, RewriteError> {
        let rendered = job.render(choices);
        let old = job.old;
        let language = &old.source.language;
        let (mut outline, errors) =
            language.outline(&rendered.text, None).map_err(|error| too_much(old.source, &error))?;
        let new_errors = new_errors(old.source, &errors, &rendered);
        let parse = Parse { spans: outline.spans.clone(), comments: outline.comments.clone(), errors };
        let tree = old.rewriting.needs_parentheses.map(|_| convert::tree(&outline)).transpose();
        let tree = tree.map_err(|_| too_much(old.source, &ParseError::TooLarge))?;
        // These are the trees that have a span once those without a token are dropped.
        let nodes = tree.iter().flat_map(|tree| tree.descendants().enumerate());
        let has_span = |at: usize, range: Range<usize>| at == 0 || !outline.trim(range).is_empty();
        let nodes = nodes.filter(|(at, node)| node.place().is_some_and(|place| has_span(*at, place.range())));
        let nodes: Vec<_> = nodes.map(|(_, node)| node).collect();
        if !old.rewriting.macro_frames.is_empty() {
            let changed = rendered.units.iter().filter(|unit| !unit.is_unchanged);
            macro_calls::parse_arguments(
                &mut outline,
                language,
                &changed.map(|unit| unit.range.start).collect::<Vec<_>>(),
            );
        }
        let new = File::new(outline, language);
        let checker = FitChecker { old, new: &new, rendered: &rendered, new_errors: &new_errors, nodes: &nodes };

        let is_changed = |id: UnitId| !rendered.units[id].is_unchanged;
        let is_quoted = |number: &usize| rendered.breaks[*number].is_some_and(|at| new.quotes_around(at).is_some());
        let bad_gaps = rendered.gaps.iter().filter(|(id, gap)| is_changed(*id) && !checker.is_harmless(gap));
        let is_comment = |at: usize| {
            new.outline
                .comment_at(at)
                .is_some_and(|comment| comment.start == at || rendered.text[..at].ends_with([' ', '\t']))
        };
        let bad_comments = rendered.comments.iter().filter(|&&(id, at)| is_changed(id) && !is_comment(at));
        let old_errors = ranges(&old.source.errors);
        let mut bystanders = rendered.bystanders.iter().filter(|tree| !any_touches(&old_errors, &tree.old));
        Ok(Attempt {
            fits: checker.fits(),
            quoted_breaks: (0..rendered.breaks.len()).filter(is_quoted).collect(),
            bad_gaps: bad_gaps.map(|(id, _)| *id).collect(),
            bad_comments: bad_comments.map(|(id, _)| *id).collect(),
            broken_bystander: bystanders.rfind(|tree| !checker.is_intact(tree)).map(|tree| rendered.clamp(&tree.new)),
            parse,
            new_errors,
            rendered,
        })
    }

    /// Asks for what may mend the faults that the check has found. Returns whether there is anything new to ask for.
    pub fn improve(&self, choices: &mut Choices) -> bool {
        let units = &self.rendered.units;
        choices.units.0.resize(units.len(), Default::default());
        let before = choices.clone();
        choices.quoted_breaks.extend(&self.quoted_breaks);
        self.bad_gaps.iter().for_each(|&id| choices.units[id].joins_lines = true);
        self.bad_comments
            .iter()
            .filter(|_| self.new_errors.is_empty())
            .for_each(|&id| choices.units[id].fronts_comments = true);
        if choices.units != before.units {
            return true;
        }
        // A syntax error also upsets what is near it, so only the parentheses at it are blamed.
        let has_culprit =
            units.ids().any(|id| choices.units[id].parentheses == Parentheses::Added && self.fits[id] == Fit::AtError);
        let mut has_news_inside = PerUnit(vec![false; units.len()]);
        for id in units.ids().rev() {
            let unit = &units[id];
            let choice = &mut choices.units[id];
            let ends_with_outer =
                |outer: UnitId| self.fits[outer] == Fit::NeedsBraces && units[outer].range.end == unit.range.end;
            match (choice.parentheses, self.fits[id]) {
                (_, Fit::NeedsBraces) => choice.has_braces = !unit.outer.is_some_and(ends_with_outer),
                (_, Fit::Quoted) => choice.parentheses = Parentheses::Useless,
                (Parentheses::Planned, Fit::Split | Fit::AtError) if !unit.has_parentheses() => {
                    choice.parentheses = Parentheses::Added
                }
                _ if has_news_inside[id] => {}
                (Parentheses::Added, Fit::AtError) => choice.parentheses = Parentheses::Useless,
                (Parentheses::Added, Fit::Split) if !has_culprit => choice.parentheses = Parentheses::Useless,
                _ => {}
            }
            if let Some(outer) = unit.outer {
                has_news_inside[outer] |= has_news_inside[id] || *choice != before.units[id];
            }
        }
        if *choices != before {
            return true;
        }
        // The last resort is to do without what the plan had asked for.
        let has_gaps: HashSet<_> = self.rendered.gaps.iter().map(|&(id, _)| id).collect();
        for id in units.ids().filter(|&id| self.fits[id] == Fit::AtError) {
            let choice = &mut choices.units[id];
            if has_gaps.contains(&id) && !choice.joins_lines {
                choice.joins_lines = true;
            } else if units[id].has_parentheses() {
                choice.parentheses = Parentheses::Useless;
            }
        }
        self.bad_comments.iter().for_each(|&id| choices.units[id].fronts_comments = true);
        *choices != before
    }

    /// Refuses it, if it has a fault.
    pub fn verdict(&self, old: &Original<'_>) -> Result<(), RewriteError> {
        let refuse = |kind, at| Err(RewriteError::new(kind, old.source, at));
        let units = &self.rendered.units;
        let first_with = |fit: Fit| units.ids().find(|&id| self.fits[id] == fit).map(|id| units[id].origin.start);
        if let Some(at) = first_with(Fit::Leaks) {
            return refuse(RewriteErrorKind::Quoting, at);
        }
        if let Some(error) = self.new_errors.first() {
            let text = self.rendered.line_at(error).into();
            return refuse(RewriteErrorKind::Syntax { text }, self.rendered.origin(error, old.text));
        }
        for id in units.ids() {
            let kind = match self.fits[id] {
                Fit::Escapes | Fit::NeedsBraces => RewriteErrorKind::LeavesBody,
                Fit::Misplaced => RewriteErrorKind::Misplaced,
                Fit::Quoted | Fit::Leaks => RewriteErrorKind::Quoting,
                Fit::Called => RewriteErrorKind::Binding,
                Fit::Split if units[id].form == Form::Operation || units[id].has_parentheses() => {
                    RewriteErrorKind::Binding
                }
                Fit::Split | Fit::Whole | Fit::AtError => continue,
            };
            return refuse(kind, units[id].origin.start);
        }
        if let Some(&id) = self.bad_comments.first() {
            return refuse(RewriteErrorKind::Quoting, units[id].origin.start);
        }
        if let Some(at) = doubts::missing_operand(old, &self.rendered) {
            return refuse(RewriteErrorKind::MissingOperand, at);
        }
        if let Some(&id) = self.bad_gaps.first() {
            return refuse(RewriteErrorKind::Binding, units[id].origin.start);
        }
        self.broken_bystander
            .as_ref()
            .map_or(Ok(()), |range| refuse(RewriteErrorKind::Binding, self.rendered.origin(range, old.text)))
    }

    pub fn into_source(self, old: &Source) -> Result<Source, RewriteError> {
        let mut outline = Outline::new(self.rendered.text.into(), &old.language.symbols);
        outline.spans = self.parse.spans;
        outline.comments = self.parse.comments;
        let source = old.language.source(&outline, self.parse.errors).map_err(|error| too_much(old, &error))?;
        Ok(Source { encoding: old.encoding, evidence: old.evidence, ..source })
    }
}
