//! The indented view of a tree.

use std::fmt::{self, Formatter};

use super::{Event, Item, Node};

/// Deeper trees show their depth as a number, so that the output stays linear in size.
const MAX_INDENT: usize = 40;

/// Each line has a kind (`_` for none) and the tree's items: quoted text, and
/// `@` for each child. The children follow, indented.
pub(super) struct Outline<'t>(pub Node<'t>);

impl fmt::Display for Outline<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        const INDENT: &str = match std::str::from_utf8(&[b' '; 2 * MAX_INDENT]) {
            Ok(spaces) => spaces,
            Err(_) => unreachable!(),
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
