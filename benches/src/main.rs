//! Measures the speed targets as ratios within one run. `benches/run [GROUP…]` starts it.

mod bc;
mod growth;
mod inputs;
mod measure;
mod reading;
mod rules;
mod searching;

use std::process::ExitCode;

const GROUPS: &[(&str, fn())] = &[
    ("read", reading::serialized),
    ("search", searching::parsed),
    ("parse", reading::source),
    ("growth", growth::run),
    ("bc", bc::run),
    ("rules", rules::run),
];

fn main() -> ExitCode {
    let names: Vec<_> = std::env::args().skip(1).collect();
    if names == [reading::CHILD] {
        reading::report_peak_memory();
        return ExitCode::SUCCESS;
    }
    if let Some(unknown) = names.iter().find(|name| GROUPS.iter().all(|group| group.0 != *name)) {
        let known: Vec<_> = GROUPS.iter().map(|group| group.0).collect();
        eprintln!("there is no group `{unknown}`; the groups are {}", known.join(", "));
        return ExitCode::FAILURE;
    }
    println!("| Work | Ours | Against | Ratio | Target | Met |\n|---|---|---|---|---|---|");
    GROUPS
        .iter()
        .filter(|group| names.is_empty() || names.iter().any(|name| name == group.0))
        .for_each(|group| group.1());
    ExitCode::SUCCESS
}
