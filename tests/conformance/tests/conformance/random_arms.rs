//! Seeded random languages, each with the arms of a `match_tree!`.

use fastrand::Rng;
use treeregex_syntax::{CaptureType, Mode, Notation};

use crate::random::{self, Part, Pattern};

/// The variants of the enum `L`, and arms for it.
pub struct RandomMatch {
    pub variants: Vec<Pattern>,
    pub arms: Vec<Arm>,
}

pub enum Arm {
    Inline(Pattern),
    Variant(usize),
    Nest,
}

pub fn nest() -> Pattern {
    Pattern { layout: false, root: Part::Nest }
}

fn parsed(pattern: &Pattern) -> Option<treeregex_syntax::Pattern> {
    treeregex_syntax::Pattern::parse(&pattern.to_string(), Notation::Tree, Mode::Exact, &Default::default()).ok()
}

/// The seed of a short pattern that has trees inside and is not refused.
fn draw(rng: &mut Rng, may_repeat_names: bool) -> u64 {
    const MAX_LENGTH: usize = 70;
    let is_usable = |&seed: &u64| {
        let pattern = random::pattern(seed);
        let source = pattern.to_string();
        let is_regular = parsed(&pattern).map(|parsed| parsed.captures.iter().all(|capture| !capture.repeated));
        source.len() < MAX_LENGTH && source.contains(['@', '&']) && is_regular.is_some_and(|is| is || may_repeat_names)
    };
    std::iter::repeat_with(|| rng.u64(..)).find(is_usable).expect("the draws have no end")
}

/// The names of the captures of trees.
pub fn tree_captures(pattern: &Pattern) -> Vec<String> {
    let captures = parsed(pattern).expect("it is not refused").captures.into_iter();
    captures.filter(|capture| capture.holds == CaptureType::Tree).filter_map(|capture| capture.name).collect()
}

impl RandomMatch {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let seeds: Vec<_> = (0..rng.usize(1..=3)).map(|_| draw(rng, false)).collect();
        let mut arms = Vec::new();
        for (index, &seed) in seeds.iter().enumerate() {
            match rng.u8(..6) {
                0 => arms.push(Arm::Inline(random::pattern(draw(rng, true)))),
                1 => arms.push(Arm::Inline(holes_for(random::pattern(seed)))),
                _ => {}
            }
            match rng.u8(..7) {
                0 => {}
                1..=2 => arms.push(Arm::Inline(random::pattern(seed))),
                3..=4 => arms.push(Arm::Inline(holes_for(random::pattern(seed)))),
                _ => arms.push(Arm::Variant(index)),
            }
        }
        arms.insert(rng.usize(..=arms.len()), Arm::Nest);
        let variants = seeds.into_iter().map(random::pattern).chain([nest()]).collect();
        RandomMatch { variants, arms }
    }

    pub fn language(&self) -> String {
        let variant = |(index, pattern): (usize, &Pattern)| format!("V{index} = {:?},", pattern.to_string());
        let variants: String = self.variants.iter().enumerate().map(variant).collect();
        format!("#[allow(unreachable_patterns)] enum L {{ {variants} }}")
    }

    /// Its body gives the number of the arm, and the trees in each capture.
    pub fn arm(&self, index: usize) -> String {
        let (left, names) = match &self.arms[index] {
            Arm::Inline(pattern) => {
                (format!("#[allow(unreachable_patterns)] {:?}", pattern.to_string()), tree_captures(pattern))
            }
            &Arm::Variant(variant) => {
                let names = tree_captures(&self.variants[variant]);
                (
                    format!(
                        "L::V{variant} {{ {} .. }}",
                        names.iter().map(|name| name.clone() + ",").collect::<String>()
                    ),
                    names,
                )
            }
            Arm::Nest => return format!("whole @ Nest => {{ whole.seen(); Some(({index}, vec![])) }}"),
        };
        format!(
            "{left} => Some(({index}, vec![{}])),",
            names.iter().map(|name| format!("{name}.seen(),")).collect::<String>()
        )
    }
}

/// The pattern with a capture of any tree in place of each `(?&Nest)`, as an arm for a variant is written.
fn holes_for(mut pattern: Pattern) -> Pattern {
    fn replace(part: &mut Part, count: &mut usize) {
        match part {
            Part::Nest => {
                *count += 1;
                *part = Part::Any(Some(format!("hole{count}")), None);
            }
            Part::Tree(_, inner) | Part::Context(_, _, inner) | Part::Group(_, _, inner) | Part::Repeat(.., inner) => {
                replace(inner, count);
            }
            Part::Concat(parts) | Part::Either(parts) => parts.iter_mut().for_each(|part| replace(part, count)),
            _ => {}
        }
    }

    replace(&mut pattern.root, &mut 0);
    pattern
}
