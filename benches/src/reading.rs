//! Serialized text and source files to trees.

use std::hint::black_box;
use std::process::Command;

use treeregex::Tree;
use treeregex::languages::{Language, tree_sitter};

use crate::inputs;
use crate::measure::{Target, figures, print_row, race, row, times};
use crate::searching::StrictEqual;

/// The argument on which the program only reads, searches and prints its peak memory.
pub const CHILD: &str = "--peak-memory";

fn ours() -> usize {
    StrictEqual::find_iter(&Tree::read(inputs::read("large.tree")).unwrap()).count()
}

/// Finds the markers, and neither checks them nor keeps the plain text.
fn floor() -> usize {
    struct Entry {
        start: u32,
        end: u32,
        trees: u32,
    }
    let text = inputs::read("large.tree");
    let (bytes, mut entries, mut open) = (text.as_bytes(), Vec::<Entry>::new(), Vec::new());
    let is_escaped = |at: usize| bytes[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
    for at in memchr::memchr_iter(b'%', bytes) {
        if bytes[at - 1] == b'(' && !is_escaped(at - 1) {
            open.push(entries.len());
            entries.push(Entry { start: at as u32 - 1, end: 0, trees: 0 });
        } else if bytes[at + 1] == b')' && !is_escaped(at) {
            let index = open.pop().unwrap();
            (entries[index].end, entries[index].trees) = (at as u32 + 2, (entries.len() - index) as u32);
        }
    }
    let is_match = |&index: &usize| {
        let entry = &entries[index];
        entry.trees >= 3 && {
            let left = &entries[index + 1];
            left.trees + 1 < entry.trees && {
                let right = &entries[index + 1 + left.trees as usize];
                left.start == entry.start + 2
                    && right.end + 2 == entry.end
                    && bytes[left.end as usize..right.start as usize].trim_ascii() == b"==="
            }
        }
    };
    (0..entries.len()).filter(is_match).count()
}

/// The most bytes that this process has had in memory, on Linux.
pub fn peak_memory() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes = status.split_once("VmHWM:").and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
    kibibytes.unwrap_or(f64::NAN) * 1024.0
}

pub fn report_peak_memory() {
    black_box(ours());
    print!("{}", peak_memory());
}

pub fn serialized() {
    let size = inputs::large_serialized().len() as f64;
    let [ours, floor] = race([&ours, &floor]);
    row("Read the serialized large file and search it", ours, "`memchr` and a loop", floor, Target::AtMost(2.0));
    let [peak] = figures(Command::new(std::env::current_exe().unwrap()).arg(CHILD));
    let (peak_shown, file) = (format!("{:.1} MB", peak / 1e6), format!("the file: {:.1} MB", size / 1e6));
    print_row("Its peak memory", &peak_shown, &file, peak / size, Target::AtMost(5.0));
}

pub fn source() {
    let text = inputs::large_source();
    let mut parse = || {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_javascript::LANGUAGE.into()).unwrap();
        black_box(parser.parse(&text, None));
    };
    let [ours, parse] = times([&mut || drop(black_box(Language::javascript().parse(&text))), &mut parse]);
    row("The large file to a tree", ours, "tree-sitter's parse", parse, Target::AtMost(1.35));
}
