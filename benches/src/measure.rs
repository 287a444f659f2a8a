//! Timing, and the rows of the report.

use std::fmt::Debug;
use std::hint::black_box;
use std::process::Command;
use std::sync::Once;
use std::time::{Duration, Instant};

const MIN_ROUNDS: usize = 5;
const MIN_TIME: Duration = Duration::from_secs(2);

/// The median time of each contender, in seconds. They take turns, so that drift hits all alike.
pub fn times<const N: usize>(mut contenders: [&mut dyn FnMut(); N]) -> [f64; N] {
    let (mut samples, begin) = ([const { Vec::new() }; N], Instant::now());
    while samples[0].len() < MIN_ROUNDS || begin.elapsed() < MIN_TIME {
        for (contender, samples) in contenders.iter_mut().zip(&mut samples) {
            let start = Instant::now();
            contender();
            samples.push(start.elapsed());
        }
    }
    samples.map(|mut samples| {
        samples.sort();
        samples[samples.len() / 2].as_secs_f64()
    })
}

/// Like [`times`], for contenders that must give the same result.
pub fn race<T: PartialEq + Debug, const N: usize>(contenders: [&dyn Fn() -> T; N]) -> [f64; N] {
    let expected = contenders[0]();
    contenders.iter().skip(1).for_each(|contender| assert_eq!(contender(), expected));
    let mut runs = contenders.map(|contender| move || drop(black_box(contender())));
    times(runs.each_mut().map(|run| run as &mut dyn FnMut()))
}

/// The numbers that `command` prints. It must succeed, and print exactly so many.
pub fn figures<const N: usize>(command: &mut Command) -> [f64; N] {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {output:?}");
    let figures: Vec<f64> =
        String::from_utf8_lossy(&output.stdout).split_whitespace().map(|figure| figure.parse().unwrap()).collect();
    figures.try_into().unwrap()
}

pub enum Target {
    /// Ours divided by the other.
    AtMost(f64),
    /// The other divided by ours.
    FasterBy(f64),
}

/// Compares two times.
pub fn row(work: &str, ours: f64, against: &str, other: f64, target: Target) {
    let show = |seconds: f64| {
        format!("{:.*} ms", if seconds < 0.1 { 1 + usize::from(seconds < 0.01) } else { 0 }, seconds * 1e3)
    };
    print_row(work, &show(ours), &format!("{against}: {}", show(other)), ours / other, target);
}

pub fn print_row(work: &str, ours: &str, against: &str, ratio: f64, target: Target) {
    static HEADER: Once = Once::new();
    HEADER.call_once(|| println!("| Work | Ours | Against | Ratio | Target | Met |\n|---|---|---|---|---|---|"));
    let (figures, met) = match target {
        Target::AtMost(most) => (format!("{ratio:.2}× | ≤ {most}×"), ratio <= most),
        Target::FasterBy(least) => (format!("{:.1}× faster | ≥ {least}×", 1.0 / ratio), 1.0 / ratio >= least),
    };
    println!("| {work} | {ours} | {against} | {figures} | {} |", if met { "yes" } else { "**no**" });
}
