//! Measures the speed targets as ratios within one run. `benches/run [GROUP…]` starts it.

mod agreement;
mod bc;
mod case_studies;
mod command;
mod growth;
mod inputs;
mod measure;
mod queries;
mod reading;
mod recursion;
mod rules;
mod scale;
mod searching;
mod transducers;

use std::process::ExitCode;

type Group = (&'static str, fn());

const USUAL: &[Group] = &[
    ("read", reading::serialized),
    ("search", searching::parsed),
    ("parse", reading::source),
    ("command", command::speed),
    ("bc", bc::run),
    ("recursion", recursion::run),
    ("rules", rules::run),
    ("query", queries::speed),
    ("taggers", transducers::taggers),
    ("fusion", transducers::fusion),
    ("growth", growth::run),
    ("scale", scale::run),
    ("ast-grep", agreement::with_ast_grep),
    ("lodash", agreement::lodash),
    ("eslint", case_studies::lint),
    ("istanbul", case_studies::coverage),
    ("lizard-gcc", queries::agreement),
];

/// These need `benches/fetch all`.
const LARGE: &[Group] = &[
    ("round-trip", agreement::round_trip),
    ("linux", command::linux),
    ("c-checks", case_studies::c_checks),
    ("c-queries", queries::linux),
];

fn main() -> ExitCode {
    let names: Vec<_> = std::env::args().skip(1).collect();
    if names == [reading::CHILD] {
        reading::report_peak_memory();
        return ExitCode::SUCCESS;
    }
    if names == [growth::CHILD] {
        growth::child();
        return ExitCode::SUCCESS;
    }
    if let [flag, arguments @ ..] = &names[..]
        && flag == scale::CHILD
    {
        scale::child(arguments);
        return ExitCode::SUCCESS;
    }
    let all = [USUAL, LARGE].concat();
    let named: Option<Vec<_>> = names.iter().map(|name| all.iter().copied().find(|group| group.0 == name)).collect();
    let Some(named) = named else {
        eprintln!("the groups are {}", all.iter().map(|group| group.0).collect::<Vec<_>>().join(", "));
        return ExitCode::FAILURE;
    };
    for (_, run) in if named.is_empty() { USUAL } else { &named } {
        run();
    }
    ExitCode::SUCCESS
}
