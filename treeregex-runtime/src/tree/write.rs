//! Writing the serialized form.

use std::fmt::{self, Formatter, Write};

use super::block::{Node, Tree};
use super::cursor::Item;
use super::fragment::Fragment;
use super::slice::Slice;
use super::walk::Event;

/// Escapes what would read as a marker, and nothing else.
fn write_text(f: &mut Formatter<'_>, text: &str, ends_tree: bool) -> fmt::Result {
    let bytes = text.as_bytes();
    let mut written = 0;
    for at in memchr::memchr3_iter(b'\\', b'(', b'%', bytes) {
        let escape = match (bytes[at], bytes.get(at + 1)) {
            (b'\\', _) | (b'(', Some(b'%')) | (b'%', Some(b')')) => true,
            (b'(', None) => ends_tree,
            _ => false,
        };
        if escape {
            f.write_str(&text[written..at])?;
            f.write_char('\\')?;
            written = at;
        }
    }
    f.write_str(&text[written..])
}

fn write_tree(f: &mut Formatter<'_>, node: Node<'_>) -> fmt::Result {
    let mut walk = node.walk();
    while let Some(event) = walk.next() {
        match event {
            Event::Enter(node) => match node.kind().filter(|_| !f.alternate()) {
                Some(kind) => write!(f, "(%\\k{{{kind}{}}}", if node.is_verbatim() { "!" } else { "" }),
                None => f.write_str("(%"),
            },
            Event::Text(text) => write_text(f, text, walk.at_end_of_tree()),
            Event::Leave(_) => f.write_str("%)"),
        }?;
    }
    Ok(())
}

fn write_items<'t>(f: &mut Formatter<'_>, mut items: impl Iterator<Item = Item<'t>>) -> fmt::Result {
    items.try_for_each(|item| match item {
        Item::Text(text) => write_text(f, text, false),
        Item::Tree(node) => write_tree(f, node),
    })
}

macro_rules! serialized {
    ($($type:ty => |$f:ident, $this:ident| $write:expr;)*) => {$(
        impl fmt::Display for $type {
            /// Writes the serialized form. `{:#}` leaves the kinds out.
            fn fmt(&self, $f: &mut Formatter<'_>) -> fmt::Result {
                let $this = self;
                $write
            }
        }

        impl fmt::Debug for $type {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                write!(f, "{self}")
            }
        }
    )*};
}

serialized! {
    Node<'_> => |f, node| write_tree(f, *node);
    Tree => |f, tree| write_tree(f, tree.node());
    Slice<'_> => |f, slice| write_items(f, slice.items());
    Fragment => |f, fragment| write_items(f, fragment.items());
}
