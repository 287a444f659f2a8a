//! A pretty printer in two linear passes, as in Oppen's: the first measures each tree on one line, and the second
//! breaks those that do not fit.

use treeregex_runtime::support::is_space;
use treeregex_runtime::{Event, Item, Node};

use crate::lexer::is_line_comment;

/// The width of what cannot stand on one line.
const UNBOUNDED: usize = usize::MAX;

/// How far the arguments of an operator are indented.
const INDENT: usize = 2;

/// Lays a tree out over lines of `width` characters, where its atoms allow that. Comments are kept, and white space is not.
///
/// A list that does not fit has one member a line, except that its first argument stays beside an operator. Each form of
/// a file starts a line.
///
/// ```
/// use treeregex::sexp::{print, read};
///
/// let tree = read("(define (square x)   (* x x))")?;
/// assert_eq!(print(&tree, 80), "(define (square x) (* x x))");
/// assert_eq!(print(&tree, 20), "(define (square x)\n  (* x x))");
/// # Ok::<(), treeregex::sexp::ReadError>(())
/// ```
pub fn print<'t>(tree: impl Into<Node<'t>>, width: usize) -> String {
    let root = tree.into();
    let mut widths = flat_widths(root).into_iter();
    let mut printer = Printer { output: String::new(), width, column: 0, open: Vec::new(), gap: Gap::default() };
    for event in root.walk() {
        match event {
            Event::Enter(node) => printer.enter(node, widths.next().expect("each tree has been measured")),
            Event::Text(text) => printer.text(text),
            Event::Leave(node) => printer.leave(node),
        }
    }
    printer.output
}

/// The width of each tree on one line, in pre-order.
fn flat_widths(root: Node<'_>) -> Vec<usize> {
    let mut widths = Vec::<usize>::new();
    let mut open = Vec::new();
    for event in root.walk() {
        match event {
            Event::Enter(node) => {
                open.push((widths.len(), has_layout(node)));
                let spaces = node.child_count().saturating_sub(1);
                widths.push(if node.is_comment() && is_line_comment(&node.text()) { UNBOUNDED } else { spaces });
            }
            Event::Text(text) => {
                let &(index, has_layout) = open.last().expect("text is in a tree");
                let printed = text.chars().filter(|&c| !(has_layout && is_space(c)));
                let width = if !has_layout && text.contains(['\n', '\r']) { UNBOUNDED } else { printed.count() };
                widths[index] = widths[index].saturating_add(width);
            }
            Event::Leave(_) => {
                let (index, _) = open.pop().expect("a walk is balanced");
                if let Some(&(parent, _)) = open.last() {
                    widths[parent] = widths[parent].saturating_add(widths[index]);
                }
            }
        }
    }
    widths
}

fn has_layout(node: Node<'_>) -> bool {
    !node.is_verbatim() && !node.is_comment()
}

struct Printer {
    output: String,
    width: usize,
    /// In characters, from 0.
    column: usize,
    open: Vec<OpenTree>,
    gap: Gap,
}

struct OpenTree {
    has_layout: bool,
    is_broken: bool,
    /// The column of a member that starts a line.
    indent: usize,
    /// The forms so far.
    members: usize,
    /// Whether its first member is an atom.
    has_operator: bool,
    /// Whether it has had a bracket or quote mark. A file has none.
    has_opener: bool,
}

/// What stands between the last thing printed and the next.
#[derive(Default)]
struct Gap {
    /// Whether the last thing was a child, and not a bracket.
    follows_child: bool,
    follows_line_comment: bool,
    /// Whether the source has a line end here.
    has_line_end: bool,
}

impl Printer {
    fn enter(&mut self, node: Node<'_>, flat_width: usize) {
        self.start_child(node);
        let is_file = node.items().all(|item| !matches!(item, Item::Text(text) if !is_blank(text)));
        self.open.push(OpenTree {
            has_layout: has_layout(node),
            is_broken: is_file || self.column.saturating_add(flat_width) > self.width,
            indent: self.column,
            members: 0,
            has_operator: false,
            has_opener: false,
        });
    }

    fn start_child(&mut self, child: Node<'_>) {
        let gap = std::mem::take(&mut self.gap);
        let Some(parent) = self.open.last_mut().filter(|parent| parent.has_layout) else { return };
        let stays = match child.is_comment() {
            true => !gap.has_line_end,
            false => parent.has_operator && parent.members == 1,
        };
        let starts_line = gap.follows_line_comment || (gap.follows_child && parent.is_broken && !stays);
        let indent = parent.indent;
        if parent.members == 0 && parent.has_opener && !child.is_comment() && child.child_count() == 0 {
            parent.has_operator = true;
            parent.indent += INDENT - "(".len();
        }
        parent.members += usize::from(!child.is_comment());
        // After a comma, `@x` would make another quote mark.
        let would_join = self.output.ends_with(',') && child.child_count() == 0 && child.text().starts_with('@');
        if starts_line {
            self.start_line(indent);
        } else if gap.follows_child || would_join {
            self.write(" ");
        }
    }

    fn text(&mut self, text: &str) {
        let current = self.open.last().expect("text is in a tree");
        if !current.has_layout {
            return self.write(text);
        }
        let OpenTree { indent, has_opener, .. } = *current;
        self.gap.has_line_end = text.contains(['\n', '\r']);
        if is_blank(text) {
            return;
        }
        if std::mem::take(&mut self.gap).follows_line_comment {
            self.start_line(indent);
        }
        text.split(is_space).for_each(|mark| self.write(mark));
        if !has_opener {
            let current = self.open.last_mut().expect("text is in a tree");
            current.has_opener = true;
            current.indent = self.column;
        }
    }

    fn leave(&mut self, node: Node<'_>) {
        self.open.pop();
        self.gap.follows_child = true;
        self.gap.has_line_end = false;
        self.gap.follows_line_comment |= node.is_comment() && is_line_comment(&node.text());
    }

    /// Indentation stops at the width, so the output of a deep tree is linear in its size.
    fn start_line(&mut self, indent: usize) {
        self.column = indent.min(self.width);
        self.output.push('\n');
        self.output.extend(std::iter::repeat_n(' ', self.column));
    }

    fn write(&mut self, text: &str) {
        self.output += text;
        self.column = match text.rsplit_once(['\n', '\r']) {
            Some((_, last_line)) => last_line.chars().count(),
            None => self.column + text.chars().count(),
        };
    }
}

fn is_blank(text: &str) -> bool {
    text.chars().all(is_space)
}
