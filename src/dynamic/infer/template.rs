//! The template that gives each example's result from its captures.

use super::shape::{Hole, MAX_DEPTH, name};
use super::token::{Reader, Token};
use super::{InferError, Site};
use crate::Fragment;

struct Writer<'a, 't> {
    reader: Reader,
    /// Each reference, with its tokens in each example.
    references: Vec<(String, &'a [Vec<Token<'t>>])>,
    out: String,
}

pub fn write<'t>(reader: Reader, sites: &[Site<'t>], holes: &[&Hole<'t>]) -> Result<String, InferError> {
    let row = |node| vec![Token { space: "", tree: Some(node), key: reader.key(node) }];
    let (matches, results): (Vec<_>, Vec<_>) = sites.iter().map(|&(before, after)| (row(before), row(after))).unzip();
    let captures = holes.iter().enumerate().map(|(index, hole)| (name(index), &hole.values[..]));
    let mut writer =
        Writer { reader, references: captures.chain([("0".into(), &matches[..])]).collect(), out: String::new() };
    writer.items(results.iter().map(Vec::as_slice).collect(), 0)?;
    Ok(writer.out)
}

impl<'t> Writer<'_, 't> {
    /// `rows` has the tokens that are still to be made, for each example.
    fn items(&mut self, mut rows: Vec<&[Token<'t>]>, depth: usize) -> Result<(), InferError> {
        while let Some(space) = rows.iter().find_map(|row| Some(row.first()?.space)) {
            self.out.push_str(space);
            let comes_next = |values: &[Vec<Token<'_>>]| {
                let starts = |(row, value): (&&[Token<'_>], &Vec<Token<'_>>)| {
                    row.len() >= value.len() && row.iter().zip(value).all(|(a, b)| a.key == b.key)
                };
                rows.iter().zip(values).all(starts)
            };
            let fitting = self.references.iter().rev().filter(|(_, values)| comes_next(values));
            if let Some((name, values)) = fitting.max_by_key(|(_, values)| values.iter().flatten().count()) {
                rows.iter_mut().zip(*values).for_each(|(row, value)| *row = &row[value.len()..]);
                let touches_word = rows[0].first().is_some_and(|next| {
                    next.space.is_empty()
                        && next.tree.is_none()
                        && next.key.starts_with(|c: char| c.is_alphanumeric() || c == '_')
                });
                self.out += &if touches_word { format!("${{{name}}}") } else { format!("${name}") };
                continue;
            }
            let column: Option<Vec<_>> = rows.iter().map(|row| row.first()).collect();
            let Some(column) =
                column.filter(|column| depth < MAX_DEPTH && column.iter().all(|token| token.lines_up_with(column[0])))
            else {
                let show = |token: &Token<'_>| token.tree.map_or(token.key.clone(), |tree| tree.text().into());
                return Err(InferError::Unexplained {
                    parts: rows.iter().map(|row| row.first().map(show).unwrap_or_default()).collect(),
                });
            };
            match column[0].tree {
                None => self.out += &Fragment::from(&*column[0].key).to_string().replace('$', r"\$"),
                Some(first) => {
                    let kind = first.kind().filter(|_| !self.reader.skips_layout_in(first));
                    let mark = if first.is_verbatim() { "!" } else { "" };
                    self.out += &kind.map_or("(%".into(), |kind| format!(r"(%\k{{{kind}{mark}}}"));
                    let inner: Vec<_> =
                        column.iter().filter_map(|token| Some(self.reader.tokens(token.tree?))).collect();
                    self.items(inner.iter().map(Vec::as_slice).collect(), depth + 1)?;
                    self.out += "%)";
                }
            }
            // A `(` or `%` at the end of one token must not make a marker with the next.
            if rows[0]
                .get(1)
                .is_none_or(|next| next.space.is_empty() && next.key.starts_with(['%', ')']) && next.tree.is_none())
                && column[0].tree.is_none()
                && self.out.ends_with(['(', '%'])
            {
                self.out.insert(self.out.len() - 1, '\\');
            }
            rows.iter_mut().for_each(|row| *row = &row[1..]);
        }
        Ok(())
    }
}
