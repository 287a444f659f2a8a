//! Conflicts between taggers, and fused steps.

#[path = "../../examples/deforest/steps.rs"]
mod steps;
#[path = "../../examples/taggers/world.rs"]
mod world;

use std::time::Instant;

use treeregex::{Tree, tree, treeregex};

use crate::measure::{Target, print_row, race, row};

pub fn taggers() {
    let taggers = world::random(100, 1).unwrap();
    let pairs = (0..taggers.len()).flat_map(|first| (0..first).map(move |second| (first, second)));
    let (mut seconds, mut conflicts) = (Vec::new(), 0);
    for (first, second) in pairs {
        let start = Instant::now();
        conflicts += usize::from(world::conflict(&taggers[first], &taggers[second]).unwrap().is_some());
        seconds.push(start.elapsed().as_secs_f64());
    }
    let (mean, most) =
        (seconds.iter().sum::<f64>() / seconds.len() as f64, seconds.iter().copied().fold(0.0, f64::max));
    let work = format!("{} pairs of taggers, {conflicts} in conflict", seconds.len());
    print_row(
        &work,
        &format!("{:.1} ms a pair, {:.0} ms at most", mean * 1e3, most * 1e3),
        "10 ms",
        mean / 0.01,
        Target::AtMost(1.0),
    );
}

treeregex! {
    pass Map { post r"(%(?<n>[0-9]+)%)" { n: u32 } => { let m = (n + 5) % 26; tree!("(%$m%)") } }
    pass Filter { post r"(%(?<n>[0-9]+)%)" { n: u32 } if n >= 26 => "" }
}

pub fn fusion() {
    let (list, fused) = (steps::list(), steps::fused(512));
    let passes = || (0..256).fold(list.clone(), |list: Tree, _| Filter.then(Map).run(list).unwrap());
    let first = || steps::fused(512).run(&list).unwrap();
    let [ours, first, unfused, passes] =
        race([&|| fused.run(&list).unwrap(), &first, &|| steps::unfused(512, &list).unwrap(), &passes]);
    row("512 fused steps on 4,096 integers", ours, "one by one", unfused, Target::FasterBy(10.0));
    row("The same, with the time to fuse them", first, "one by one", unfused, Target::FasterBy(10.0));
    row("The same, fused before", ours, "512 compiled passes", passes, Target::FasterBy(1.0));
}
