//! The indented view of a tree.

use std::fmt::{self, Formatter};

use super::block::Node;
use super::cursor::Item;
use super::walk::Event;

impl<'t> Node<'t> {
    /// An indented view for people, with one tree a line.
    ///
    /// ```
    /// # use treeregex::Tree;
    /// let tree: Tree = r"(%\k{sum}(%\k{number}2%) + (%x%)%)".parse()?;
    /// assert_eq!(tree.outline().to_string(), "sum @ \" + \" @\n  number \"2\"\n  _ \"x\"\n");
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn outline(self) -> impl fmt::Display {
        Outline(self)
    }
}

/// Deeper trees show their depth as a number, so that the output stays linear in size.
const MAX_INDENT: usize = 40;

/// Each line has a kind (`_` for none) and the tree's items: quoted text, and
/// `@` for each child. The children follow, indented.
struct Outline<'t>(Node<'t>);

impl fmt::Display for Outline<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        const INDENT: &str = match std::str::from_utf8(&[b' '; 2 * MAX_INDENT]) {
            Ok(spaces) => spaces,
            Err(_) => panic!("spaces are UTF-8"),
        };
        let mut walk = self.0.walk();
        while let Some(event) = walk.next() {
            let Event::Enter(node) = event else { continue };
            let depth = walk.depth() - 1;
            f.write_str(&INDENT[..2 * depth.min(MAX_INDENT)])?;
            if depth > MAX_INDENT {
                write!(f, "[{depth}] ")?;
            }
            f.write_str(node.kind().unwrap_or("_"))?;
            if node.is_verbatim() {
                f.write_str("!")?;
            }
            for item in node.items() {
                match item {
                    Item::Text(text) => write!(f, " {text:?}")?,
                    Item::Tree(_) => f.write_str(" @")?,
                }
            }
            f.write_str("\n")?;
        }
        Ok(())
    }
}
