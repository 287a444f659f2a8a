use std::time::Duration;

use treeregex::{FromTree, ToTree};

#[derive(ToTree)]
struct Timer(u8, Duration);

#[derive(FromTree)]
struct Name(&'static str);

struct Plain;

#[derive(FromTree)]
struct Holder(Plain, #[tree(skip)] Plain);

fn main() {}
