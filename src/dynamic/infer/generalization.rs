//! Anti-unification: the least general generalization of several trees, and the pattern that says it.
//!
//! Each tree is a row of tokens. Rows of one length are generalized column by column. Of others, the common prefix and
//! suffix are, and one hole takes what lies between. Holes that hold the same in every example get one name, which
//! makes a backreference.

use treeregex_runtime::Node;
use treeregex_runtime::support::is_word;
use treeregex_syntax::limits::NESTING;

use super::token::{Token, Tokenizer, lines_up};

/// Leaves room in a pattern for the brackets of a capture.
pub const MAX_DEPTH: usize = NESTING - 2;

/// The characters that a pattern has to escape.
const METACHARACTERS: &str = r"\.+*?()|[{^$@%";

/// An empty comment, which ends a name.
const SEPARATOR: &str = "(?#)";

pub enum Generalization<'t> {
    Text(String),
    Tree { kind: Option<&'t str>, parts: Vec<Part<'t>> },
    Hole(Hole<'t>),
}

pub struct Part<'t> {
    /// Whether some example has layout before it.
    is_spaced: bool,
    shared: Generalization<'t>,
}

/// A place at which the examples differ.
pub struct Hole<'t> {
    /// The tokens that each has there.
    pub values: Vec<Vec<Token<'t>>>,
}

impl Hole<'_> {
    /// Equal for holes that hold the same in every example.
    fn keys(&self) -> impl Iterator<Item = Vec<(bool, &str)>> {
        self.values.iter().map(|tokens| tokens.iter().map(|token| (token.tree.is_some(), &*token.key)).collect())
    }

    /// The narrowest capture that fits: of a tree, of text, or of a slice.
    fn pattern(&self, name: &str) -> String {
        if self.values.iter().all(|tokens| matches!(&tokens[..], [only] if only.tree.is_some())) {
            format!("@{name}")
        } else if self.values.iter().flatten().all(|token| token.tree.is_none()) {
            format!("(?<{name}>.*)")
        } else {
            format!(r"(?<{name}>\_*)")
        }
    }
}

/// `a` to `z`, and then with a number.
pub fn capture_name(index: usize) -> String {
    const LETTERS: &[u8] = b"abcdefghijklmnopqrstuvwxyz";
    let letter = char::from(LETTERS[index % LETTERS.len()]);
    match index / LETTERS.len() {
        0 => letter.into(),
        round => format!("{letter}{round}"),
    }
}

impl<'t> Generalization<'t> {
    /// `None` if the trees share nothing.
    pub fn of(tokenizer: Tokenizer, nodes: &[Node<'t>]) -> Option<Self> {
        Generalization::of_trees(tokenizer, nodes, 0)
    }

    fn of_trees(tokenizer: Tokenizer, nodes: &[Node<'t>], depth: usize) -> Option<Self> {
        let first = nodes[0];
        let is_alike = |node: &Node<'_>| node.kind() == first.kind() && (!node.is_verbatim() || *node == first);
        if depth >= MAX_DEPTH || !nodes.iter().all(is_alike) {
            return None;
        }
        let rows: Vec<_> = nodes.iter().map(|&node| tokenizer.tokens(node)).collect();
        let shortest = rows.iter().map(Vec::len).min().expect("there are examples");
        let from_start = |at: usize| rows.iter().map(|row| &row[at]).collect::<Vec<_>>();
        let from_end = |at: usize| rows.iter().map(|row| &row[row.len() - 1 - at]).collect::<Vec<_>>();
        let part = |column: Vec<&Token<'t>>| Part {
            is_spaced: column.iter().any(|token| !token.space.is_empty()),
            shared: Generalization::of_column(tokenizer, &column, depth),
        };

        let parts: Vec<_> = if rows.iter().all(|row| row.len() == shortest) {
            (0..shortest).map(from_start).map(part).collect()
        } else {
            let prefix = common_length((0..shortest).map(from_start));
            let suffix = common_length((0..shortest - prefix).map(from_end));
            let values: Vec<_> = rows.iter().map(|row| row[prefix..row.len() - suffix].to_vec()).collect();
            let is_spaced = values.iter().filter_map(|tokens| tokens.first()).any(|token| !token.space.is_empty());
            let middle = Part { is_spaced, shared: Generalization::Hole(Hole { values }) };
            let before = (0..prefix).map(from_start).map(part);
            let after = (0..suffix).rev().map(from_end).map(part);
            before.chain([middle]).chain(after).collect()
        };
        let shares_something = parts.is_empty() || parts.iter().any(|part| part.shared.specificity() > 0);
        shares_something.then(|| Generalization::Tree { kind: first.kind(), parts })
    }

    fn of_column(tokenizer: Tokenizer, column: &[&Token<'t>], depth: usize) -> Self {
        let shared = match column.iter().map(|token| token.tree).collect::<Option<Vec<_>>>() {
            Some(nodes) => Generalization::of_trees(tokenizer, &nodes, depth + 1),
            None => lines_up(column).then(|| Generalization::Text(column[0].key.clone())),
        };
        let hole = || Hole { values: column.iter().map(|&token| vec![token.clone()]).collect() };
        shared.unwrap_or_else(|| Generalization::Hole(hole()))
    }

    /// How much it pins down: one for each tree, and for each byte of text that is not white space.
    pub fn specificity(&self) -> usize {
        match self {
            Generalization::Text(text) => text.trim().len(),
            Generalization::Tree { parts, .. } => 1 + parts.iter().map(|part| part.shared.specificity()).sum::<usize>(),
            Generalization::Hole(_) => 0,
        }
    }

    /// The pattern, and its captures in the order of their names.
    pub fn pattern(&self) -> (String, Vec<&Hole<'t>>) {
        let mut text = String::new();
        let mut holes = Vec::new();
        self.write(&mut text, &mut holes);
        (text, holes)
    }

    fn write<'s>(&'s self, out: &mut String, holes: &mut Vec<&'s Hole<'t>>) {
        match self {
            Generalization::Text(text) => {
                for c in text.chars() {
                    match c {
                        _ if METACHARACTERS.contains(c) => out.extend(['\\', c]),
                        _ if c.is_control() => out.extend(c.escape_unicode()),
                        _ => out.push(c),
                    }
                }
            }
            Generalization::Tree { kind, parts } => {
                out.push_str(&kind.map_or("(%".into(), |kind| format!(r"(%\k{{{kind}}}")));
                for (index, Part { is_spaced, shared }) in parts.iter().enumerate() {
                    let follows_name = index > 0
                        && matches!(parts[index - 1].shared, Generalization::Hole(_))
                        && out.ends_with(is_word);
                    match shared {
                        _ if *is_spaced && index > 0 => out.push(' '),
                        Generalization::Text(text) if follows_name && text.starts_with(is_word) => {
                            out.push_str(SEPARATOR)
                        }
                        _ => {}
                    }
                    shared.write(out, holes);
                }
                out.push_str("%)");
            }
            Generalization::Hole(hole) => {
                let index = holes.iter().position(|known| known.keys().eq(hole.keys())).unwrap_or_else(|| {
                    holes.push(hole);
                    holes.len() - 1
                });
                out.push_str(&hole.pattern(&capture_name(index)));
            }
        }
    }
}

/// How many of `columns` line up, not counting different trees at the end of those.
fn common_length<'c, 't: 'c>(columns: impl Iterator<Item = Vec<&'c Token<'t>>>) -> usize {
    let lined_up = columns.take_while(|column| lines_up(column));
    let equal = lined_up.enumerate().filter(|(_, column)| column.iter().all(|token| token.key == column[0].key));
    equal.last().map_or(0, |(index, _)| index + 1)
}
