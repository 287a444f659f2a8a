//! Finds whether two taggers can put their tags on one place, and prints a world in which they do.
//!
//! `cargo run --release --example taggers -- [COUNT]` compares three taggers, or so many random ones.

mod world;

use std::error::Error;
use std::io::{self, Write};

use treeregex::automata::Transducer;
use treeregex::treeregex;

treeregex! {
    /// Tags the places whose number ends in 5.
    transducer Cafes {
        state each {
            r"(%(?<n>\d+)@tags@next%)" { n: u32 } if n % 10 == 5 => "(%$n(%cafe$tags%)${each(next)}%)",
            r"(%(?<n>\d+)@tags@next%)" => "(%$n$tags${each(next)}%)",
            _ => "$0",
        }
    }

    /// Tags the first even place.
    transducer Start {
        state each {
            r"(%(?<n>\d+)@tags@next%)" { n: u32 } if n.is_multiple_of(2) => "(%$n(%start$tags%)$next%)",
            r"(%(?<n>\d+)@tags@next%)" => "(%$n$tags${each(next)}%)",
            _ => "$0",
        }
    }

    /// Tags the second place, if its number is large and divides by 7.
    transducer Museums {
        state first { r"(%(?<n>\d+)@tags@next%)" => "(%$n$tags${second(next)}%)", _ => "$0" }
        state second { r"(%(?<n>\d+)@tags@next%)" { n: u32 } if n > 100 && n.is_multiple_of(7) => "(%$n(%museum$tags%)$next%)", _ => "$0" }
    }
}

fn report(taggers: &[(String, Transducer)], out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    for (index, (name, tagger)) in taggers.iter().enumerate() {
        for (other, second) in &taggers[index + 1..] {
            match world::conflict(tagger, second)? {
                Some(world) => writeln!(out, "{name} and {other} make {}", tagger.compose(second).run(&world)?)?,
                None => writeln!(out, "{name} and {other} never meet")?,
            }
        }
    }
    Ok(())
}

fn written() -> Vec<(String, Transducer)> {
    [("Cafes", &*Cafes), ("Start", &Start), ("Museums", &Museums)].map(|(name, own)| (name.into(), own.clone())).into()
}

fn main() -> Result<(), Box<dyn Error>> {
    let taggers = match std::env::args().nth(1) {
        Some(count) => {
            let count = count.parse().map_err(|_| format!("`{count}` is not a number of taggers"))?;
            (1..).map(|number: u32| number.to_string()).zip(world::random(count, 1)?).collect()
        }
        None => written(),
    };
    report(&taggers, &mut io::stdout().lock())
}

#[test]
fn the_numbers_decide_which_taggers_meet() {
    let mut out = Vec::new();
    report(&written(), &mut out).unwrap();
    let expected = "Cafes and Start never meet\n\
        Cafes and Museums make (%0(%%)(%105(%museum(%cafe(%%)%)%)(%%)%)%)\n\
        Start and Museums make (%1(%%)(%112(%museum(%start(%%)%)%)(%%)%)%)\n";
    assert_eq!(String::from_utf8(out).unwrap(), expected);
}

#[test]
fn a_random_tagger_meets_itself() {
    for tagger in world::random(4, 1).unwrap() {
        assert!(world::conflict(&tagger, &tagger).unwrap().is_some());
    }
}
