//! The passes recurse, as they would on an enum, so a program may not nest without end.

use treeregex::{Event, Node};

use crate::error::{Error, Result};

/// Each operand of `and` or `+`, clause of `cond` and binding of `let*` counts as a level too.
const MAX_DEPTH: usize = 2_000;

/// Enough for the deepest program, in a debug build.
pub const STACK_BYTES: usize = 1 << 29;

pub fn limit_depth(program: Node<'_>) -> Result<()> {
    let mut walk = program.walk();
    while let Some(event) = walk.next() {
        if let Event::Enter(node) = event
            && walk.depth() > MAX_DEPTH
        {
            return Err(Error::at(node, format!("the program nests more than {MAX_DEPTH} levels deep here")));
        }
    }
    Ok(())
}
