//! A summary of a tree that owes nothing to the serialized form. Releases have recorded it, so it must not change.

use treeregex::{Event, Item};

// No UTF-8 text has these bytes.
const OPEN: u8 = 0xff;
const END_OF_KIND: u8 = 0xfe;
const CLOSE: u8 = 0xfd;

/// The numbers of trees and bytes, the depth, and a hash of all structure, kinds, verbatim marks and text.
pub fn summary<'t>(items: impl IntoIterator<Item = Item<'t>>) -> String {
    let events = items.into_iter().flat_map(|item| match item {
        Item::Text(text) => vec![Event::Text(text)],
        Item::Tree(node) => node.walk().collect(),
    });
    let mut encoded = Vec::new();
    let (mut trees, mut bytes) = (0, 0);
    let (mut depth, mut deepest) = (0, 0);
    for event in events {
        match event {
            Event::Enter(node) => {
                encoded.extend([OPEN, node.is_verbatim().into()]);
                encoded.extend(node.kind().unwrap_or("").bytes());
                encoded.push(END_OF_KIND);
                trees += 1;
                depth += 1;
                deepest = deepest.max(depth);
            }
            Event::Text(text) => {
                encoded.extend(text.bytes());
                bytes += text.len();
            }
            Event::Leave(_) => {
                encoded.push(CLOSE);
                depth -= 1;
            }
        }
    }
    format!("trees={trees} bytes={bytes} depth={deepest} hash={:016x}", fnv1a(&encoded))
}

fn fnv1a(bytes: &[u8]) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    bytes.iter().fold(OFFSET_BASIS, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
}
