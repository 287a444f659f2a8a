//! The template that gives each example's result from its captures.
//!
//! It reads all results side by side, and is greedy: it takes the longest capture that comes next in every one of them.
//! Where there is none, the results have to agree on a token.

use treeregex_runtime::{Fragment, Node};

use super::error::InferError;
use super::generalization::{Hole, MAX_DEPTH, capture_name};
use super::token::{Token, Tokenizer, lines_up};

/// A subtree of an example, and what it becomes.
#[derive(Clone, Copy)]
pub struct Edit<'t> {
    pub before: Node<'t>,
    pub after: Node<'t>,
}

/// What a `$name` can stand for.
struct Referent<'a, 't> {
    name: String,
    /// Its tokens in each example.
    values: &'a [Vec<Token<'t>>],
}

impl Referent<'_, '_> {
    fn comes_next_in(&self, rows: &[&[Token<'_>]]) -> bool {
        let starts_with = |row: &[Token<'_>], value: &[Token<'_>]| {
            row.len() >= value.len() && row.iter().zip(value).all(|(a, b)| a.key == b.key)
        };
        rows.iter().zip(self.values).all(|(row, value)| starts_with(row, value))
    }
}

struct TemplateWriter<'a, 't> {
    tokenizer: Tokenizer,
    referents: &'a [Referent<'a, 't>],
    out: String,
}

pub fn write<'t>(tokenizer: Tokenizer, edits: &[Edit<'t>], holes: &[&Hole<'t>]) -> Result<String, InferError> {
    let row = |node| vec![Token { space: "", tree: Some(node), key: tokenizer.key(node) }];
    let matched: Vec<_> = edits.iter().map(|edit| row(edit.before)).collect();
    let results: Vec<_> = edits.iter().map(|edit| row(edit.after)).collect();
    let captures =
        holes.iter().enumerate().map(|(index, hole)| Referent { name: capture_name(index), values: &hole.values });
    let whole_match = Referent { name: "0".into(), values: &matched };
    let referents: Vec<_> = captures.chain([whole_match]).collect();
    let mut writer = TemplateWriter { tokenizer, referents: &referents, out: String::new() };
    writer.items(&results, 0)?;
    Ok(writer.out)
}

impl<'t> TemplateWriter<'_, 't> {
    /// `results` has the tokens that are to be made, for each example.
    fn items(&mut self, results: &[Vec<Token<'t>>], depth: usize) -> Result<(), InferError> {
        let mut rows: Vec<_> = results.iter().map(Vec::as_slice).collect();
        while let Some(next) = rows.iter().find_map(|row| row.first()) {
            self.out.push_str(next.space);
            // Reversed, so that the first of equally long ones wins.
            let fitting = self.referents.iter().rev().filter(|referent| referent.comes_next_in(&rows));
            match fitting.max_by_key(|referent| referent.values.iter().flatten().count()) {
                Some(referent) => self.reference(referent, &mut rows),
                None => self.token(&mut rows, depth)?,
            }
        }
        Ok(())
    }

    /// Writes a reference, and takes its tokens off each row.
    fn reference(&mut self, Referent { name, values }: &Referent<'_, 't>, rows: &mut [&[Token<'t>]]) {
        for (row, value) in rows.iter_mut().zip(*values) {
            *row = &row[value.len()..];
        }
        let touches_word =
            rows[0].first().is_some_and(|next| next.directly_starts_with(|c| c.is_alphanumeric() || c == '_'));
        self.out += &if touches_word { format!("${{{name}}}") } else { format!("${name}") };
    }

    /// Writes the text or tree that starts every row, and takes it off each.
    fn token(&mut self, rows: &mut [&[Token<'t>]], depth: usize) -> Result<(), InferError> {
        let column: Option<Vec<_>> = rows.iter().map(|row| row.first()).collect();
        let Some(column) = column.filter(|column| depth < MAX_DEPTH && lines_up(column)) else {
            let show = |token: &Token<'_>| token.tree.map_or(token.key.clone(), |tree| tree.text().into());
            let parts = rows.iter().map(|row| row.first().map_or_else(String::new, show)).collect();
            return Err(InferError::Unexplained { parts });
        };
        for row in rows.iter_mut() {
            *row = &row[1..];
        }
        match column[0].tree {
            None => self.text(&column[0].key, rows[0].first()),
            Some(first) => {
                let kind = first.kind().filter(|_| !self.tokenizer.skips_layout_in(first));
                let mark = if first.is_verbatim() { "!" } else { "" };
                self.out += &kind.map_or("(%".into(), |kind| format!(r"(%\k{{{kind}{mark}}}"));
                let trees = column.iter().map(|token| token.tree.expect("a tree lines up only with trees"));
                let inner: Vec<_> = trees.map(|tree| self.tokenizer.tokens(tree)).collect();
                self.items(&inner, depth + 1)?;
                self.out += "%)";
            }
        }
        Ok(())
    }

    fn text(&mut self, text: &str, next: Option<&Token<'_>>) {
        self.out += &Fragment::from(text).to_string().replace('$', r"\$");
        // A `(` or `%` at the end of one token must not make a marker with the next, or with the `%)` after the last.
        let may_make_marker = next.is_none_or(|next| next.directly_starts_with(|c| matches!(c, '%' | ')')));
        if may_make_marker && self.out.ends_with(['(', '%']) {
            self.out.insert(self.out.len() - 1, '\\');
        }
    }
}
