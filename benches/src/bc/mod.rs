//! The `bc` example beside a hand-written compiler that gives the same output.

mod by_hand;
#[path = "../../../examples/bc/compiler.rs"]
mod compiler;
#[path = "../../../examples/bc/error.rs"]
mod error;
#[path = "../../../examples/bc/lexer.rs"]
mod lexer;
#[path = "../../../examples/bc/parser.rs"]
mod parser;
#[path = "../../../examples/bc/tests/random.rs"]
mod random;

use treeregex::Runner;

use crate::measure::{Target, race, row};

pub const SIZES: [(&str, usize); 3] = [("160 kB", 160_000), ("1.6 MB", 1_600_000), ("16 MB", 16_000_000)];

pub fn run() {
    let bytes_a_function = random::program(1, 1000).len() / 1000;
    let times = SIZES.map(|(label, size)| {
        let source = random::program(1, size / bytes_a_function);
        let ours = || compiler::compile(&source, &mut Runner::new()).unwrap();
        let [ours, hand] = race([&ours, &|| by_hand::compile(&source).unwrap()]);
        row(&format!("bc to MIPS, {label}"), ours, "hand-written", hand, Target::AtMost(3.0));
        ours
    });
    row("bc to MIPS, 16 MB", times[2], "a tenth of the input", times[1], Target::AtMost(15.0));
}
