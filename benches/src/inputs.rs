//! The files that `benches/fetch` leaves.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use treeregex::Builder;

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("inputs").join(name)
}

pub fn read(name: &str) -> String {
    fs::read_to_string(path(name)).expect("run benches/fetch first")
}

pub fn large_source() -> String {
    read("typescript/lib/typescript.js")
}

/// The large file with one tree for each node of acorn's parse.
pub fn large_serialized() -> String {
    if !path("large.tree").exists() {
        let mut ranges = Vec::new();
        gather(&serde_json::from_str(&read("large.json")).unwrap(), &mut ranges);
        fs::write(path("large.tree"), serialize(&large_source(), ranges)).unwrap();
    }
    read("large.tree")
}

fn gather(value: &Value, ranges: &mut Vec<(usize, usize)>) {
    let offset = |key| Some(value.get(key)?.as_u64()? as usize);
    ranges.extend(offset("start").zip(offset("end")));
    let fields = value.as_object().into_iter().flat_map(|object| object.values());
    fields.chain(value.as_array().into_iter().flatten()).for_each(|inner| gather(inner, ranges));
}

/// `ranges` count UTF-16 units, as JavaScript does.
fn serialize(source: &str, mut ranges: Vec<(usize, usize)>) -> String {
    ranges.sort_by_key(|&(start, end)| (start, std::cmp::Reverse(end)));
    let units: Vec<_> = source.encode_utf16().collect();
    let (mut builder, mut ends, mut copied) = (Builder::new(), Vec::new(), 0);
    let mut copy = |builder: &mut Builder, to: usize| {
        builder.text(&String::from_utf16(&units[std::mem::replace(&mut copied, to)..to]).unwrap());
    };
    for (start, end) in ranges {
        while let Some(earlier) = ends.pop_if(|earlier| *earlier <= start) {
            copy(&mut builder, earlier);
            builder.close();
        }
        copy(&mut builder, start);
        builder.open(None);
        ends.push(end);
    }
    for end in ends.into_iter().rev() {
        copy(&mut builder, end);
        builder.close();
    }
    builder.finish().unwrap().to_string()
}
