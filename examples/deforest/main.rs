//! Runs up to 512 steps of `filter` and `map` over 4,096 integers, one by one and fused into one walk.
//!
//! `cargo run --release --example deforest`

mod steps;

use std::error::Error;
use std::io::{self, Write};
use std::time::Instant;

use treeregex::{PassError, Tree};

/// The result, the milliseconds and the allocations of a second run.
fn measure(run: impl Fn() -> Result<Tree, PassError>) -> Result<(Tree, f64, u64), PassError> {
    let (result, start) = (run()?, Instant::now());
    let allocations = allocation_counter::measure(|| drop(run())).count_total;
    Ok((result, start.elapsed().as_secs_f64() * 1e3, allocations))
}

fn main() -> Result<(), Box<dyn Error>> {
    let (list, mut out) = (steps::list(), io::stdout().lock());
    writeln!(out, "steps   unfused ms  allocations    fused ms  allocations")?;
    for count in (1..=9).map(|power| 1 << power) {
        let fused = steps::fused(count);
        let (apart, together) = (measure(|| steps::unfused(count, &list))?, measure(|| fused.run(&list))?);
        if apart.0 != together.0 {
            return Err(format!("{count} steps give another result when they are fused").into());
        }
        writeln!(out, "{count:5} {:12.1} {:12} {:11.1} {:12}", apart.1, apart.2, together.1, together.2)?;
    }
    Ok(())
}

#[test]
fn fused_steps_give_the_right_numbers_and_allocate_as_one_map_does() {
    let list = steps::list();
    let [(_, _, few), (result, _, many)] =
        [2, 512].map(steps::fused).map(|fused| measure(|| fused.run(&list)).unwrap());
    let expected = (0..4096).map(|index| index % 27).filter(|n| *n < 26).map(|n| ((n + 5 * 256) % 26).to_string());
    assert!(result.children().map(|number| number.text()).eq(expected));
    assert_eq!(result.child_count(), steps::unfused(4, &list).unwrap().child_count());
    assert!(many < few + 20, "{many} {few}");
}
