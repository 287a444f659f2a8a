//! What several trees have in common, and the pattern that says so.

use treeregex_runtime::support::is_word;
use treeregex_syntax::limits::NESTING;

use super::token::{Reader, Token};
use crate::Node;

/// Leaves room in a pattern for the brackets of a capture.
pub const MAX_DEPTH: usize = NESTING - 2;

pub enum Shape<'t> {
    Text(String),
    /// Each part comes with whether some example has layout before it.
    Tree(Option<&'t str>, Vec<(bool, Shape<'t>)>),
    Hole(Hole<'t>),
}

/// A place at which the examples differ.
pub struct Hole<'t> {
    /// The tokens that each has there.
    pub values: Vec<Vec<Token<'t>>>,
}

impl Hole<'_> {
    fn keys(&self) -> impl Iterator<Item = Vec<(bool, &str)>> {
        self.values.iter().map(|tokens| tokens.iter().map(|token| (token.tree.is_some(), &*token.key)).collect())
    }

    fn pattern(&self, name: &str) -> String {
        match () {
            () if self.values.iter().all(|tokens| matches!(&tokens[..], [only] if only.tree.is_some())) => {
                format!("@{name}")
            }
            () if self.values.iter().flatten().all(|token| token.tree.is_none()) => format!("(?<{name}>.*)"),
            () => format!(r"(?<{name}>\_*)"),
        }
    }
}

/// `a` to `z`, and then with a number.
pub fn name(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 { letter.into() } else { format!("{letter}{}", index / 26) }
}

impl<'t> Shape<'t> {
    pub fn of(reader: Reader, nodes: &[Node<'t>]) -> Self {
        Shape::of_trees(reader, nodes, 0).unwrap_or(Shape::Hole(Hole { values: Vec::new() }))
    }

    /// `None` if the trees share nothing.
    fn of_trees(reader: Reader, nodes: &[Node<'t>], depth: usize) -> Option<Self> {
        let first = nodes[0];
        let is_alike = |node: &Node<'_>| node.kind() == first.kind() && (!node.is_verbatim() || *node == first);
        (depth < MAX_DEPTH && nodes.iter().all(is_alike)).then_some(())?;
        let rows: Vec<_> = nodes.iter().map(|&node| reader.tokens(node)).collect();
        let shortest = rows.iter().map(Vec::len).min()?;
        let from_start = |at: usize| rows.iter().map(|row| &row[at]).collect::<Vec<_>>();
        let from_end = |at: usize| rows.iter().map(|row| &row[row.len() - 1 - at]).collect::<Vec<_>>();
        let part = |column: Vec<&Token<'t>>| {
            (column.iter().any(|token| !token.space.is_empty()), Shape::of_column(reader, &column, depth))
        };

        let parts: Vec<_> = if rows.iter().all(|row| row.len() == shortest) {
            (0..shortest).map(from_start).map(part).collect()
        } else {
            let start = shared((0..shortest).map(from_start));
            let end = shared((0..shortest - start).map(from_end));
            let middle = Hole { values: rows.iter().map(|row| row[start..row.len() - end].to_vec()).collect() };
            let is_spaced =
                middle.values.iter().filter_map(|tokens| tokens.first()).any(|token| !token.space.is_empty());
            let (before, after) = ((0..start).map(from_start).map(part), (0..end).rev().map(from_end).map(part));
            before.chain([(is_spaced, Shape::Hole(middle))]).chain(after).collect()
        };
        (parts.is_empty() || parts.iter().any(|(_, part)| part.weight() > 0)).then(|| Shape::Tree(first.kind(), parts))
    }

    fn of_column(reader: Reader, column: &[&Token<'t>], depth: usize) -> Self {
        let shared = match column.iter().map(|token| token.tree).collect::<Option<Vec<_>>>() {
            Some(nodes) => Shape::of_trees(reader, &nodes, depth + 1),
            None => {
                column.iter().all(|token| token.lines_up_with(column[0])).then(|| Shape::Text(column[0].key.clone()))
            }
        };
        shared
            .unwrap_or_else(|| Shape::Hole(Hole { values: column.iter().map(|&token| vec![token.clone()]).collect() }))
    }

    /// How much it pins down.
    pub fn weight(&self) -> usize {
        match self {
            Shape::Text(text) => text.trim().len(),
            Shape::Tree(_, parts) => 1 + parts.iter().map(|(_, part)| part.weight()).sum::<usize>(),
            Shape::Hole(_) => 0,
        }
    }

    /// The pattern, and its captures in the order of their names.
    pub fn pattern(&self) -> (String, Vec<&Hole<'t>>) {
        let (mut text, mut holes) = (String::new(), Vec::new());
        self.write(&mut text, &mut holes);
        (text, holes)
    }

    fn write<'s>(&'s self, out: &mut String, holes: &mut Vec<&'s Hole<'t>>) {
        match self {
            Shape::Text(text) => {
                for c in text.chars() {
                    match c {
                        '\\' | '.' | '+' | '*' | '?' | '(' | ')' | '|' | '[' | '{' | '^' | '$' | '@' | '%' => {
                            out.extend(['\\', c])
                        }
                        _ if c.is_control() => out.push_str(&format!(r"\u{{{:x}}}", u32::from(c))),
                        _ => out.push(c),
                    }
                }
            }
            Shape::Tree(kind, parts) => {
                out.push_str(&kind.map_or("(%".into(), |kind| format!(r"(%\k{{{kind}}}")));
                for (index, (is_spaced, part)) in parts.iter().enumerate() {
                    let follows_name =
                        index > 0 && matches!(parts[index - 1].1, Shape::Hole(_)) && out.ends_with(is_word);
                    match part {
                        _ if *is_spaced && index > 0 => out.push(' '),
                        Shape::Text(text) if follows_name && text.starts_with(is_word) => out.push_str("(?#)"),
                        _ => {}
                    }
                    part.write(out, holes);
                }
                out.push_str("%)");
            }
            Shape::Hole(hole) => {
                let index = holes.iter().position(|known| known.keys().eq(hole.keys())).unwrap_or(holes.len());
                holes.extend((index == holes.len()).then_some(hole));
                out.push_str(&hole.pattern(&name(index)));
            }
        }
    }
}

/// How many of `columns` line up, not counting different trees at the end of those.
fn shared<'c, 't: 'c>(columns: impl Iterator<Item = Vec<&'c Token<'t>>>) -> usize {
    let lined_up = columns.take_while(|column| column.iter().all(|token| token.lines_up_with(column[0])));
    let equal = lined_up.enumerate().filter(|(_, column)| column.iter().all(|token| token.key == column[0].key));
    equal.last().map_or(0, |(index, _)| index + 1)
}
