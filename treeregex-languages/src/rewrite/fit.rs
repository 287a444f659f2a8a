//! The check of a result: whether each capture, replacement and bystander came back from the parser as one piece.

use std::ops::Range;

use treeregex_runtime::Node;
use treeregex_runtime::support::{KindRole, is_word};
use treeregex_syntax::dialect::{Site, Structure, Verdict};

use super::file::File;
use super::original::Original;
use super::output::{BLANKS, LINE_ENDS};
use super::rendered::{Moved, Rendered};
use super::unit::{Enclosure, Form, PerUnit, Unit};
use crate::symbols::ERROR;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// It did, or nothing could help it.
    Whole,
    /// Its neighbours took parts of it, or the language needs parentheses there.
    Split,
    /// There is a new syntax error in it or next to it.
    AtError,
    /// It is a statement that took an `else`.
    NeedsBraces,
    /// It has parentheses in a string or comment.
    Quoted,
    /// It has several statements, and only the first is in the body that it was put into.
    Escapes,
    /// Its parentheses were read as a call of the line before.
    Called,
    /// The language allows no such thing there.
    Misplaced,
    /// It starts a comment that takes in code, or ends a string or comment that it is in.
    Leaks,
}

pub struct FitChecker<'a> {
    pub old: &'a Original<'a>,
    pub new: &'a File<'a>,
    pub rendered: &'a Rendered,
    pub new_errors: &'a [Range<usize>],
    /// The tree of each span, if the language has a rule that needs them.
    pub nodes: &'a [Node<'a>],
}

/// Whether one of `sorted`, which do not overlap, touches `range`.
pub fn any_touches(sorted: &[Range<usize>], range: &Range<usize>) -> bool {
    sorted.get(sorted.partition_point(|other| other.end < range.start)).is_some_and(|next| next.start <= range.end)
}

fn starts_with_word(text: &str, word: &str) -> bool {
    text.strip_prefix(word).is_some_and(|rest| !rest.starts_with(is_word))
}

impl<'a> FitChecker<'a> {
    fn text(&self) -> &'a str {
        &self.rendered.text
    }

    pub fn fits(&self) -> PerUnit<Fit> {
        let units = &self.rendered.units;
        let mut fits = PerUnit(units.iter().map(|unit| self.fit(unit)).collect());
        // The parser may overlook such a line end, but the language does not.
        if let Structure::Indented { multiline, .. } = self.old.rewriting.structure {
            for at in self.new.brackets.bare_line_ends() {
                let around = self.new.outline.around(at);
                if !(self.new.is_statement(around) || multiline.contains(around.kind()))
                    && let Some(id) = units.around(at).next()
                    && fits[id] == Fit::Whole
                    && units[id].form.takes_parentheses()
                    && !units[id].is_unchanged
                {
                    fits[id] = Fit::Split;
                }
            }
        }
        fits
    }

    /// The tokens of a unit, inside its parentheses.
    fn tokens(&self, unit: &Unit) -> Range<usize> {
        let edge = usize::from(unit.has_parentheses());
        self.new.outline.trim(unit.range.start + edge..unit.range.end - edge)
    }

    fn fit(&self, unit: &Unit) -> Fit {
        if unit.is_unchanged || unit.range.is_empty() {
            return Fit::Whole;
        }
        if unit.is_replacement && self.swallows_code(unit) {
            return Fit::Leaks;
        }
        let around = self.new.outline.around(unit.range.start);
        let is_text = around.span().is_verbatim && self.new.is_in_text(around);
        match self.new.quotes_around(unit.range.start) {
            quotes if unit.enclosure.is_some() && (is_text || quotes.is_some()) => return Fit::Quoted,
            Some(quotes) if !is_text && unit.range.end > quotes.end => return Fit::Leaks,
            quotes if is_text || quotes.is_some() => return Fit::Whole,
            _ => {}
        }
        let tokens = self.tokens(unit);
        if !self.old.rewriting.structure.has_parentheses() || tokens.is_empty() {
            return Fit::Whole;
        }
        let fit = match unit.enclosure {
            Some(Enclosure::Parentheses) => self.fit_in_parentheses(unit, &tokens),
            Some(Enclosure::Braces) => return Fit::Whole,
            None => self.fit_alone(unit, &tokens),
        };
        let text = self.text();
        let is_name = !text[tokens.start..].starts_with(|c: char| c.is_ascii_digit())
            && text[tokens.clone()].chars().all(is_word);
        let had_parentheses = unit.is_replacement && self.old.text[unit.origin.clone()].starts_with('(');
        let is_plain = is_name && !had_parentheses && unit.range == tokens && unit.form != Form::Operation;
        let around = text[..unit.range.start].trim_end().len()..text.len() - text[unit.range.end..].trim_start().len();
        match fit {
            Fit::Split if unit.form == Form::Member => Fit::Misplaced,
            Fit::Split | Fit::Whole if !unit.form.takes_parentheses() || is_plain => Fit::Whole,
            Fit::Whole if unit.has_parentheses() => Fit::Whole,
            Fit::Split | Fit::Whole if any_touches(self.new_errors, &around) => Fit::AtError,
            other => other,
        }
    }

    /// Whether a comment starts in `unit`, and takes in more after it than a `;` and other comments.
    fn swallows_code(&self, unit: &Unit) -> bool {
        let lexicon = &self.new.dialect.lexicon;
        let comment = self.new.outline.comment_at(unit.range.end).filter(|comment| unit.range.contains(&comment.start));
        comment.is_some_and(|comment| {
            let taken = self.text()[unit.range.end..comment.end].trim().trim_start_matches(';').trim_start();
            let is_line_comment = lexicon.line_comment.is_some_and(|open| taken.starts_with(open));
            let is_block_comment = lexicon.block_comment.is_some_and(|(open, close)| {
                taken.starts_with(open) && taken.find(close).is_some_and(|at| at + close.len() == taken.len())
            });
            !(taken.is_empty() || is_line_comment || is_block_comment)
        })
    }

    fn fit_in_parentheses(&self, unit: &Unit, tokens: &Range<usize>) -> Fit {
        let Some(place) = self.new.place(&unit.range) else {
            let is_in_tokens = self.new.role(self.new.outline.around(unit.range.start)) == Some(KindRole::Tokens);
            return if is_in_tokens { Fit::Whole } else { Fit::Split };
        };
        let starts_line = self.text()[..unit.range.start].trim_end_matches(BLANKS).ends_with(LINE_ENDS);
        match self.new.role(place) {
            Some(KindRole::Arguments) if starts_line => Fit::Called,
            Some(KindRole::Arguments) => Fit::Split,
            _ if any_touches(self.new_errors, tokens) || place.kind() == ERROR => Fit::Split,
            _ if self.new.dialect.precedence.verdict(place, place.innermost()) == Verdict::Never => Fit::Misplaced,
            _ => Fit::Whole,
        }
    }

    /// `tokens` with the `;` after them, which a statement takes.
    fn with_semicolon(&self, tokens: &Range<usize>) -> Range<usize> {
        let next = self.new.outline.skip_layout(tokens.end);
        tokens.start..if self.text()[next..].starts_with(';') { next + 1 } else { tokens.end }
    }

    fn fit_alone(&self, unit: &Unit, tokens: &Range<usize>) -> Fit {
        let statement = self.with_semicolon(tokens);
        let first = self.first_tree(&statement);
        if first
            .zip(unit.follows)
            .is_some_and(|(first, previous)| self.are_parted(&self.rendered.units[previous], first))
        {
            return Fit::Escapes;
        }
        match self.fit_of_run(tokens, unit.form.may_be_several() || unit.is_replacement && unit.form != Form::Operation)
        {
            Fit::Split if self.takes_else(&statement) => Fit::NeedsBraces,
            Fit::Whole if self.is_cut_off_by_comment(unit, tokens) => Fit::Split,
            Fit::Whole => self.fit_in_place(unit, tokens, &statement),
            other => other,
        }
    }

    /// The outermost tree that `range` starts with. A whole body is looked at statement by statement.
    fn first_tree(&self, range: &Range<usize>) -> Option<Site<'a>> {
        let first = self.new.outline.first_in(range)?;
        let is_body = self.new.role(first) == Some(KindRole::Statements);
        Some(first.first_child().filter(|child| is_body && child.is_first()).unwrap_or(first))
    }

    /// Whether `tokens` are one tree, or if they `may_be_several`, neighbours in one list.
    fn fit_of_run(&self, tokens: &Range<usize>, may_be_several: bool) -> Fit {
        let outline = &self.new.outline;
        let statement = self.with_semicolon(tokens);
        let is_unparsed = |site: Site<'_>| self.new.role(site) == Some(KindRole::Tokens);
        if outline.exactly(tokens).is_some_and(|site| !self.new.is_statement(site)) {
            return Fit::Whole;
        }
        let Some(first) = self.first_tree(&statement) else {
            return if is_unparsed(outline.around(tokens.start)) { Fit::Whole } else { Fit::Split };
        };
        let list = self.new.role_around(first);
        let mut last = first;
        while outline.spans.get(last.span().next as usize).is_some_and(|next| next.range().start < tokens.end) {
            let next = outline.site(last.span().next);
            let gap = last.range().end..next.range().start;
            let is_sibling = next.parent() == first.parent();
            match &self.text()[outline.trim(gap.clone())] {
                "" if self.is_torn(gap) => return Fit::Split,
                "," | ";" if is_sibling && may_be_several => {}
                "" if is_sibling
                    && may_be_several
                    && (list == Some(KindRole::Statements) || self.is_attribute(last)) => {}
                "" | ";" if may_be_several && self.is_statement_level(next) && !is_sibling => return Fit::Escapes,
                _ if list == Some(KindRole::Tokens) && is_sibling => {}
                _ => return Fit::Split,
            }
            last = next;
        }
        let end = last.range().end;
        let beyond = self.text()[end.min(tokens.end)..tokens.end].trim_start();
        let is_covered = end <= statement.end && (matches!(beyond, "" | "," | ";") || list == Some(KindRole::Tokens));
        if is_covered { Fit::Whole } else { Fit::Split }
    }

    fn is_attribute(&self, site: Site<'_>) -> bool {
        self.old.rewriting.attributes.contains(site.kind())
    }

    /// Whether a statement starts with `range` and goes on with an `else` after it.
    fn takes_else(&self, range: &Range<usize>) -> bool {
        let outline = &self.new.outline;
        let outermost = outline.first_in(&(range.start..self.text().len()));
        self.old.rewriting.structure == Structure::Delimited
            && starts_with_word(&self.text()[outline.skip_layout(range.end)..], "else")
            && outermost
                .is_some_and(|site| self.old.rewriting.statements.contains(site.kind()) && site.range().end > range.end)
    }

    /// Whether the language allows `tokens`, which are whole trees, where they are.
    fn fit_in_place(&self, unit: &Unit, tokens: &Range<usize>, statement: &Range<usize>) -> Fit {
        let Some(place) = self.new.place(tokens).or_else(|| self.new.place(statement)) else { return Fit::Whole };
        let operand = place.innermost();
        let old_kind = unit.old.map(|id| self.old.file.outline.site(id).innermost().kind());
        if self.new.is_statement(operand) && unit.is_replacement && old_kind == Some(operand.kind()) {
            return Fit::Whole;
        }
        let asks_for_parentheses =
            self.old.rewriting.needs_parentheses.zip(self.new.outline.exactly(tokens)).is_some_and(|(test, site)| {
                site.parent().is_some_and(|parent| test(self.nodes[parent.id as usize], self.nodes[site.id as usize]))
            });
        match self.new.dialect.precedence.verdict(place, operand) {
            Verdict::Never => Fit::Misplaced,
            _ if unit.form == Form::Member
                && operand.kind().contains("assignment")
                && !operand.kind().ends_with("pattern") =>
            {
                Fit::Misplaced
            }
            Verdict::NeedsParentheses => Fit::Split,
            Verdict::Fits if asks_for_parentheses => Fit::Split,
            Verdict::Fits => Fit::Whole,
        }
    }

    /// Whether the line end of a comment in front of `tokens` ends the statement that they were to be in.
    fn is_cut_off_by_comment(&self, unit: &Unit, tokens: &Range<usize>) -> bool {
        self.text()[unit.range.start..tokens.start].contains(LINE_ENDS) && {
            let before = self.text()[..unit.range.start].trim_end_matches(BLANKS);
            let word = &before[before.trim_end_matches(is_word).len()..];
            let is_in_line = !before.is_empty() && !before.ends_with(['\n', '\r', '\u{feff}', ';', '{', '}', ':']);
            let outermost = self.new.outline.first_in(&(tokens.start..self.text().len()));
            self.old.rewriting.same_line_keywords.contains(&word)
                || (is_in_line && outermost.is_some_and(|site| self.is_statement_level(site)))
        }
    }

    /// Whether only a comment's line end parts the tokens around `gap`.
    fn is_torn(&self, gap: Range<usize>) -> bool {
        let breaks = &self.rendered.forced_breaks;
        let is_forced = breaks.get(breaks.partition_point(|&at| at < gap.start)).is_some_and(|at| gap.contains(at));
        is_forced && !self.text()[..gap.start].ends_with([';', '}'])
    }

    fn is_statement_level(&self, site: Site<'_>) -> bool {
        self.new.role_around(site) == Some(KindRole::Statements)
    }

    /// Whether the statement `site` is no longer in one list with `previous`.
    fn are_parted(&self, previous: &Unit, site: Site<'_>) -> bool {
        let tokens = self.tokens(previous);
        let is_next = |before: Site<'_>| {
            self.text()[tokens.end..site.range().start].trim_start().starts_with(|c| c != ',')
                || before.span().next == site.id
        };
        self.is_statement_level(site)
            && tokens.end <= site.range().start
            && self
                .first_tree(&(tokens.start..site.range().start))
                .is_some_and(|before| is_next(before) && before.parent() != site.parent())
    }

    /// Whether a tree around or beside a change is still one, or has become a run of them.
    pub fn is_intact(&self, bystander: &Moved) -> bool {
        let mut tokens = self.new.outline.trim(self.rendered.clamp(&bystander.new));
        // A `;` that guarded a line now belongs to the statement before it.
        if self.text()[tokens.clone()].starts_with(';') {
            tokens = self.new.outline.trim(tokens.start + 1..tokens.end);
        }
        // A statement that has no `;` has the text of its expression, and may become several.
        let old = self.old.file.outline.exactly(&self.old.file.outline.trim(bystander.old.clone()));
        let old = old.filter(|&old| !self.old.file.is_statement(old)).map(Site::innermost);
        let is_operation = old.is_some_and(|old| old.operator().is_some_and(|operator| operator.tokens != [","]));
        tokens.is_empty()
            || self.new.outline.exactly(&tokens).is_some()
            || self.new.quotes_around(tokens.start).is_some_and(|quotes| tokens.end <= quotes.end)
            || (!is_operation && self.fit_of_run(&tokens, true) == Fit::Whole)
    }

    /// Whether a gap that was kept means in its new place what it did in the old.
    pub fn is_harmless(&self, Moved { old, new }: &Moved) -> bool {
        let (before, after) = (&self.old.file, self.new);
        let new = self.rendered.clamp(new);
        let comma = |file: &File<'_>, gap: &Range<usize>| {
            let tokens = file.outline.trim(gap.clone());
            let is_trailing =
                !tokens.is_empty() && file.outline.text[file.outline.skip_layout(gap.end)..].starts_with([')', ']']);
            is_trailing && file.comma_counts(tokens.start)
        };
        let is_after_comment = |file: &File<'_>, at: usize| at > 0 && file.outline.comment_at(at - 1).is_some();
        let is_quoted = |file: &File<'_>, at: usize| file.quotes_around(at).is_some() || is_after_comment(file, at);
        let is_continued = self.old.text[old.clone()].trim_start().starts_with('\\');
        let changes_brackets = match (before.brackets.enclose(old.start), after.brackets.enclose(new.start)) {
            (true, false) => !is_continued,
            (false, true) => is_continued,
            _ => false,
        };
        self.old.rewriting.structure == Structure::Markup
            || new.is_empty()
            || !(changes_brackets
                || (comma(after, &new) && !comma(before, old))
                || (is_quoted(after, new.start) && !is_quoted(before, old.start))
                || (after.parts_statements(new.start) && !before.parts_statements(old.start)))
    }
}
