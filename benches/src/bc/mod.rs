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

use std::time::Instant;

use treeregex::Runner;

use crate::measure::{Target, race, row, times};

pub const SIZES: [(&str, usize); 3] = [("160 kB", 160_000), ("1.6 MB", 1_600_000), ("16 MB", 16_000_000)];

pub fn run() {
    let bytes_a_function = random::program(1, 1000).len() / 1000;
    let seconds = SIZES.map(|(label, size)| {
        let source = random::program(1, size / bytes_a_function);
        let ours = || compiler::compile(&source, &mut Runner::new()).unwrap();
        let [ours, hand] = race([&ours, &|| by_hand::compile(&source).unwrap()]);
        row(&format!("bc to MIPS, {label}"), ours, "hand-written", hand, Target::AtMost(3.0));
        ours
    });
    row("bc to MIPS, 16 MB", seconds[2], "a tenth of the input", seconds[1], Target::AtMost(15.0));
    stages(&random::program(1, SIZES[1].1 / bytes_a_function));
}

/// Prints where the time goes. A pass counts with the check that comes before it.
fn stages(source: &str) {
    let mut stages = Vec::<(String, f64)>::new();
    let mut ours = || {
        let (mut last, mut index) = (Instant::now(), 0);
        let mut lap = |name: &str| {
            let seconds = std::mem::replace(&mut last, Instant::now()).elapsed().as_secs_f64();
            stages.extend((index == stages.len()).then(|| (name.into(), seconds)));
            stages[index].1 = stages[index].1.min(seconds);
            index += 1;
        };
        compiler::compile(source, &mut Runner::new().inspect(|pass, _| lap(pass))).unwrap();
        lap("the last check, printing and freeing");
    };
    let [_, hand, parse] =
        times([&mut ours, &mut || drop(by_hand::compile(source)), &mut || drop(parser::parse(source))]);
    stages[0].1 -= parse;
    let shares =
        [("parsing".into(), parse)].into_iter().chain(stages).map(|(name, own)| format!("{name} {:.1}", own / hand));
    println!("\nIn times of the whole hand-written compiler: {}\n", shares.collect::<Vec<_>>().join(", "));
}
