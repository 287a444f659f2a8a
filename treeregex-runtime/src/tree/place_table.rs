//! The places of all trees of a flat block.

use std::sync::OnceLock;

use triomphe::Arc;

use super::marker::{Marker, for_each_marker};
use super::place::{ByteRange, OwnedPlace, Place, SourceText};

/// Each list has one member for each node of the block.
pub(super) enum PlaceTable {
    /// The block was read from serialized text. Few readers ask for a place, so the ranges are found on first use.
    Serialized { source: Arc<SourceText>, ranges: OnceLock<Vec<ByteRange>> },
    /// A parser made the trees from one source.
    Parsed { source: Arc<SourceText>, ranges: Vec<ByteRange> },
    /// Rules made the trees from those of one source, so their text is not the text at their places.
    Inherited { source: Arc<SourceText>, ranges: Vec<ByteRange> },
    /// The trees were copied from any number of sources.
    Mixed(Vec<Option<OwnedPlace>>),
}

impl PlaceTable {
    #[inline]
    pub fn get(&self, index: usize) -> Option<Place<'_>> {
        let (source, ranges) = match self {
            PlaceTable::Serialized { source, ranges } => {
                (source, ranges.get_or_init(|| serialized_ranges(source.text())))
            }
            PlaceTable::Parsed { source, ranges } | PlaceTable::Inherited { source, ranges } => (source, ranges),
            PlaceTable::Mixed(places) => return places[index].as_ref().map(OwnedPlace::place),
        };
        Some(Place { source, bytes: ranges[index] })
    }
}

/// The bytes of `source` that each node of its block covers. The first is the holder, which covers all.
pub(super) fn serialized_ranges(source: &str) -> Vec<ByteRange> {
    let mut ranges = vec![ByteRange { start: 0, end: source.len() as u32 }];
    let mut open = Vec::new();
    let Ok(()) = for_each_marker::<std::convert::Infallible>(source, |marker, start, end| {
        match marker {
            Marker::Open(_) => {
                open.push(ranges.len());
                ranges.push(ByteRange { start: start as u32, end: end as u32 });
            }
            Marker::Close => ranges[open.pop().expect("reading has refused a stray `%)`")].end = end as u32,
            Marker::Escape => {}
        }
        Ok(())
    });
    ranges
}

/// Turns an offset in a tree's text into one in its serialized `source`.
///
/// It starts at `at`, passes `text_bytes` bytes of text, and then any `%)` that stand there. No tree starts on the way,
/// except at `at` itself if `at_open_marker` is set.
pub(super) fn offset_after(source: &str, mut at: usize, at_open_marker: bool, mut text_bytes: usize) -> usize {
    if at_open_marker && let Some((_, length)) = Marker::at(source, at) {
        at += length;
    }
    loop {
        match Marker::at(source, at) {
            Some((Marker::Close, length)) => at += length,
            _ if text_bytes == 0 => return at,
            escape => {
                at += escape.map_or(1, |(_, length)| length);
                text_bytes -= 1;
            }
        }
    }
}
