//! The world that taggers see, the test for a conflict, and random taggers.

use fastrand::Rng;
use treeregex::automata::{Transducer, TransducerBuilder, TreeLanguage, Undecided};
use treeregex::{Pattern, PatternError, Tree, treeregex};

treeregex! {
    /// A list of places. Each has a number, its tags, and the next place.
    enum Untagged { End = "(%%)", Place = r"(%[0-9]+(%%)(?&Untagged)%)" }

    /// Somewhere a tag holds another.
    struct TaggedTwice = r"(*[0-9]+(%[a-z]+(%[a-z]+@%)%)@*)";
}

/// A world in which both tag one place, if there is any.
pub fn conflict(first: &Transducer, second: &Transducer) -> Result<Option<Tree>, Undecided> {
    let both = first.compose(second).restrict_input(&TreeLanguage::of::<Untagged>());
    both.restrict_output(&TreeLanguage::of::<TaggedTwice>()).domain().example()
}

/// Taggers of 1 to 95 states, of which three on average put a tag on their place.
///
/// Each state has a guarded rule, and one for the other places, which sometimes passes over a state.
pub fn random(count: usize, seed: u64) -> Result<Vec<Transducer>, PatternError> {
    let (place, any) = (Pattern::new(r"(%(?<n>[0-9]+)@tags@next%)")?, Pattern::new("@")?);
    let rng = &mut Rng::with_seed(seed);
    let tagger = |_| {
        let (states, mut builder) = (rng.usize(1..=95), TransducerBuilder::new("Random"));
        let surely = rng.usize(..states);
        for state in 0..states {
            let next = |step: usize| {
                if state + step < states { format!("${{s{}(next)}}", state + step) } else { "$next".into() }
            };
            let tags = if state == surely || rng.usize(..states) < 2 { "(%tag$tags%)" } else { "$tags" };
            let (name, step) = (format!("s{state}"), 1 + usize::from(rng.u8(..16) == 0));
            builder = builder
                .rule_if(&name, &place, &guard(rng), &format!("(%$n{tags}{}%)", next(1)))
                .rule(&name, &place, &format!("(%$n$tags{}%)", next(step)))
                .rule(&name, &any, "$0");
        }
        builder.build()
    };
    (0..count).map(tagger).collect()
}

fn guard(rng: &mut Rng) -> String {
    let (modulus, bound) = (rng.u32(2..10), rng.u32(1..1000));
    match rng.u8(..4) {
        0 => format!("n < {bound}"),
        1 => format!("n > {bound}"),
        2 => format!("n % {modulus} == {}", rng.u32(..modulus)),
        _ => format!("n >= {bound} && n % {modulus} == {}", rng.u32(..modulus)),
    }
}
