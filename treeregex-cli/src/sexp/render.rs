//! The text of a rewritten tree: its own, with a space between tokens that would join, and without the gap of a deleted form.

use treeregex::{Event, Node};
use treeregex_sexp::kind::CHARACTER;
use treeregex_sexp::lexer::{is_delimiter, is_line_comment};

use super::comments::is_deletion;

const BLANKS: [char; 2] = [' ', '\t'];

#[derive(Default)]
struct Renderer {
    output: String,
    /// Whether an atom has just ended that the next character could continue.
    follows_atom: bool,
    follows_deletion: bool,
    /// Where the last leaf ends, which may be with white space of its own.
    leaf_end: usize,
    /// Where the last line comment ends.
    comment_end: Option<usize>,
}

pub fn render(root: Node<'_>) -> String {
    let mut renderer = Renderer::default();
    for event in root.walk() {
        match event {
            Event::Enter(_) => {}
            Event::Text(text) => renderer.write(text),
            Event::Leave(node) if is_deletion(node) => renderer.follows_deletion = true,
            Event::Leave(node) if node.is_comment() => {
                renderer.comment_end = is_line_comment(&node.text()).then_some(renderer.output.len());
            }
            Event::Leave(node) if node.child_count() == 0 => {
                renderer.leaf_end = renderer.output.len();
                let is_closed = node.kind() != CHARACTER.name() && renderer.output.ends_with(is_delimiter);
                renderer.follows_atom = !is_closed && !renderer.output.is_empty();
            }
            Event::Leave(_) => {}
        }
    }
    renderer.output
}

impl Renderer {
    fn write(&mut self, text: &str) {
        let text = if std::mem::take(&mut self.follows_deletion) { self.close_gap(text) } else { text };
        let Some(first) = text.chars().next() else { return };
        let continues_atom = std::mem::take(&mut self.follows_atom) && !is_delimiter(first);
        if continues_atom || (first == '@' && self.output.ends_with(',')) {
            self.output.push(' ');
        }
        self.output += text;
    }

    /// Drops the white space on one side of a deleted form, or its whole line. It gives what is left of `next`.
    fn close_gap<'t>(&mut self, next: &'t str) -> &'t str {
        if self.follows_atom {
            return next;
        }
        let before = self.output.trim_end_matches(BLANKS);
        let after = next.trim_start_matches(BLANKS);
        let next_line = ["\r\n", "\n"].iter().find_map(|end| after.strip_prefix(end));
        let (kept, rest) = match next_line {
            Some(next_line) if before.is_empty() || before.ends_with('\n') => (before.len(), next_line),
            Some(_) => (before.len(), after),
            None if after.starts_with([')', ']']) => {
                let solid = self.output.trim_end().len();
                (if self.comment_end.is_some_and(|end| end >= solid) { self.output.len() } else { solid }, after)
            }
            None => (self.output.len(), after),
        };
        self.output.truncate(kept.max(self.leaf_end));
        rest
    }
}
