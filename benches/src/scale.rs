//! Time and memory at ten times the size, on deep, wide and ordinary trees.

use std::process::Command;
use std::time::Instant;

use treeregex::{Tree, replace_all, treeregex};

use crate::measure::figures;
use crate::reading::peak_memory;

/// The argument on which the program does one job, and prints its time and peak memory.
pub const CHILD: &str = "--scale";

const JOBS: [&str; 5] = ["read", "search", "rewrite", "passes", "query"];
const SHAPES: [&str; 3] = ["deep", "wide", "ordinary"];
const SIZES: [usize; 2] = [300_000, 3_000_000];

treeregex! {
    enum Sums { One = "(%1%)", Add = r"(%(?&Sums)(?:\+(?&Sums))+%)" }
    enum Products { Two = "(%2%)", Times = r"(%(?&Products)(?:[+*](?&Products))+%)" }
    struct One = "(%1%)";
    pass Double: Sums => Products { post One => "(%2%)" }
    pass Multiply: Products => Products { pre r"(%@a\+@b%)" => "(%$a*$b%)" }
    query Operand = descendant(One && parent(_));
}

/// A sum of so many ones.
fn input(shape: &str, ones: usize) -> String {
    match shape {
        _ if ones == 1 => "(%1%)".into(),
        "deep" => "(%(%1%)+".repeat(ones - 1) + "(%1%)" + &"%)".repeat(ones - 1),
        "wide" => format!("(%{}(%1%)%)", "(%1%)+".repeat(ones - 1)),
        _ => format!("(%{}+{}%)", input(shape, ones.div_ceil(3)), input(shape, ones - ones.div_ceil(3))),
    }
}

pub fn child(arguments: &[String]) {
    let [job, shape, ones] = arguments else { return };
    let (ones, before) = (ones.parse().unwrap(), peak_memory());
    let (text, start) = (input(shape, ones), Instant::now());
    let tree = Tree::read(text).unwrap();
    let start = if job == "read" { start } else { Instant::now() };
    let count = match job.as_str() {
        "read" => ones,
        "search" => One::find_iter(&tree).count(),
        "rewrite" => replace_all!(&tree, One => "(%2%)").unwrap().text().matches('2').count(),
        "passes" => Double.then(Multiply).run(Sums::check(tree).unwrap()).unwrap().text().matches('2').count(),
        _ => Operand::solutions(&tree).count(),
    };
    assert_eq!(count, ones);
    println!("{} {}", start.elapsed().as_secs_f64(), peak_memory() - before);
}

/// The least seconds and bytes of three runs, each within 8 GB and two minutes.
fn measure(job: &str, shape: &str, ones: usize) -> [f64; 2] {
    let runs = (0..3).map(|_| {
        let mut command = Command::new("sh");
        command
            .args(["-c", r#"ulimit -v 8000000 && exec timeout 120 "$@""#, "sh"])
            .arg(std::env::current_exe().unwrap());
        figures::<2>(command.args([CHILD, job, shape, &ones.to_string()]))
    });
    runs.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1])]).unwrap()
}

pub fn run() {
    println!("\n| Job | {} |\n|---|---|---|---|", SHAPES.join(" | "));
    for job in JOBS {
        let cells = SHAPES.map(|shape| {
            let [[small, few], [large, many]] = SIZES.map(|ones| measure(job, shape, ones));
            format!("{large:.2} s ({:.0}×), {:.0} MB ({:.0}×)", large / small, many / 1e6, many / few)
        });
        println!("| {job} | {} |", cells.join(" | "));
    }
}
