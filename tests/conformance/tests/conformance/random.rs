//! Seeded random patterns, as syntax trees that the naive matcher can run.

use std::fmt;

use fastrand::Rng;

pub struct Pattern {
    pub layout: bool,
    pub root: Part,
}

pub enum Part {
    Char(char),
    Space,
    /// As written, and the characters of the tests' alphabet that it matches.
    Class(&'static str, &'static str),
    AnyItem,
    Boundary,
    Any(Option<String>, Kind),
    Tree(Kind, Box<Part>),
    Context(String, Kind, Box<Part>),
    Nest,
    Ahead(bool, Box<Part>),
    Group(String, Holds, Box<Part>),
    Concat(Vec<Part>),
    Either(Vec<Part>),
    Repeat(usize, Option<usize>, bool, Box<Part>),
}

pub type Kind = Option<&'static str>;

#[derive(Clone, Copy, PartialEq)]
pub enum Holds {
    Tree,
    Text,
    Slice,
}

/// What a sequence may be made of.
#[derive(Clone, Copy, PartialEq)]
enum Parts {
    All,
    Text,
    TextAndAnyItem,
}

struct Generator {
    rng: Rng,
    layout: bool,
    names: usize,
    negated: bool,
    in_list: bool,
}

pub fn pattern(seed: u64) -> Pattern {
    let mut generator =
        Generator { rng: Rng::with_seed(seed), layout: seed % 2 == 1, names: 0, negated: false, in_list: false };
    let mut root = generator.tree(4);
    match generator.rng.u8(..8) {
        0 => root = Part::Concat(vec![generator.ahead(2), root]),
        1 => root = Part::Either(vec![root, generator.tree(3)]),
        _ => {}
    }
    Pattern { layout: generator.layout, root }
}

/// A sequence without trees, which the `regex` crate reads the same way.
pub fn text_pattern(seed: u64) -> Part {
    let mut generator =
        Generator { rng: Rng::with_seed(seed), layout: false, names: 0, negated: false, in_list: false };
    Part::Concat((0..3).map(|_| generator.group(2, Holds::Text, false)).collect())
}

impl Generator {
    fn name(&mut self, repeated: &str, may_repeat: bool) -> String {
        self.names += 1;
        if may_repeat && !self.in_list && self.rng.u8(..3) == 0 { repeated.into() } else { format!("c{}", self.names) }
    }

    fn kind(&mut self) -> Kind {
        [Some("k"), Some("comment")].get(self.rng.usize(..12)).copied().flatten()
    }

    fn tree(&mut self, depth: u32) -> Part {
        let kind = self.kind();
        match self.rng.u8(..10) {
            0 if depth < 4 => Part::Nest,
            1 if depth > 0 && !self.negated => {
                Part::Context(self.name("", false), kind, Box::new(self.concat(depth - 1, Parts::All)))
            }
            2..=4 if depth > 0 => Part::Tree(kind, Box::new(self.concat(depth - 1, Parts::All))),
            _ if depth == 4 => Part::Tree(kind, Box::new(self.concat(depth - 1, Parts::All))),
            _ if self.negated => Part::Any((self.rng.u8(..4) == 0).then(|| "x".into()), kind),
            _ => Part::Any(Some(self.name("x", true)), kind),
        }
    }

    fn ahead(&mut self, depth: u32) -> Part {
        let (negated, outer) = (self.rng.bool(), self.negated);
        self.negated |= negated;
        let inner = self.tree(depth);
        self.negated = outer;
        Part::Ahead(negated, Box::new(inner))
    }

    fn concat(&mut self, depth: u32, parts: Parts) -> Part {
        Part::Concat((0..self.rng.usize(1..=3)).map(|_| self.part(depth, parts)).collect())
    }

    fn group(&mut self, depth: u32, holds: Holds, may_repeat: bool) -> Part {
        let (name, inner) = match holds {
            Holds::Tree => (self.name("x", true), Part::Either(vec![Part::Nest, self.tree(depth)])),
            Holds::Text => (self.name("w", may_repeat), self.concat(depth, Parts::Text)),
            Holds::Slice => {
                let parts = if self.layout { Parts::TextAndAnyItem } else { Parts::All };
                let any = Part::Repeat(0, None, self.rng.bool(), Box::new(Part::AnyItem));
                (self.name("s", true), Part::Concat(vec![any, self.part(depth, parts)]))
            }
        };
        Part::Group(name, holds, Box::new(inner))
    }

    fn part(&mut self, depth: u32, parts: Parts) -> Part {
        const CLASSES: [(&str, &str); 4] = [(".", "abé ,"), (r"\w", "abé"), ("[^a]", "bé ,"), ("[b,]", "b,")];
        match (self.rng.u8(..24), parts) {
            (0..=2, _) if depth > 0 => Part::Either(vec![self.concat(depth - 1, parts), self.concat(depth - 1, parts)]),
            (3..=7, _) if depth > 0 => {
                let (min, max) =
                    [(0, None), (1, None), (0, Some(1)), (0, Some(1)), (1, Some(2)), (2, Some(2))][self.rng.usize(..6)];
                let outer = self.in_list;
                self.in_list |= (min, max) != (0, Some(1));
                let inner = if self.rng.bool() { self.part(0, parts) } else { self.concat(depth - 1, parts) };
                self.in_list = outer;
                Part::Repeat(min, max, self.rng.u8(..4) > 0, Box::new(inner))
            }
            (8..=9, Parts::All) if depth > 0 && !self.negated => {
                let holds = [Holds::Tree, Holds::Text, Holds::Text, Holds::Slice][self.rng.usize(..4)];
                self.group(depth - 1, holds, true)
            }
            (10, Parts::All) if depth > 0 => self.ahead(depth - 1),
            (11..=15, Parts::All) => self.tree(depth),
            (16, Parts::All | Parts::TextAndAnyItem) => Part::AnyItem,
            (17, Parts::All) => Part::Char(','),
            (18, _) => Part::Space,
            (19..=20, _) => {
                let (written, members) = CLASSES[self.rng.usize(..CLASSES.len())];
                Part::Class(written, members)
            }
            (21, _) if self.rng.bool() => Part::Boundary,
            _ => Part::Char(['a', 'a', 'b', 'é'][self.rng.usize(..4)]),
        }
    }
}

impl Part {
    /// Serialized items that this part is likely, but not certain, to match.
    pub fn sample(&self, rng: &mut Rng, layout: bool, out: &mut String) {
        const NOISE: [&str; 9] = ["a", "b", "é", " ", ",", "(%a%)", "(%b%)", r"(%\k{comment}a%)", "(%(%a%) %)"];
        if layout && rng.u8(..12) == 0 {
            out.push_str([" ", " ", "  ", NOISE[7]][rng.usize(..4)]);
        }
        if rng.u8(..50) == 0 {
            return out.push_str(NOISE[rng.usize(..NOISE.len())]);
        }
        let open = |kind: &Kind, rng: &mut Rng| match kind {
            Some(kind) => format!(r"(%\k{{{kind}}}"),
            None => [r"(%\k{s!}", r"(%\k{comment}"].get(rng.usize(..20)).unwrap_or(&"(%").to_string(),
        };
        match self {
            Part::Char(c) => out.push(*c),
            Part::Space => out.push_str(if layout && rng.bool() { "" } else { " " }),
            Part::Class(_, members) => out.extend(members.chars().nth(rng.usize(..members.chars().count()))),
            Part::AnyItem => out.push_str(NOISE[rng.usize(..NOISE.len())]),
            Part::Boundary | Part::Ahead(..) => {}
            Part::Nest => out.push_str(["(%a%)", "(%a(%%)%)", "(%(%a(%b%)%)%)"][rng.usize(..3)]),
            Part::Any(_, kind) => *out += &(open(kind, rng) + ["a%)", "a%)", " a%)", "b%)", "(%a%)%)"][rng.usize(..5)]),
            Part::Tree(kind, inner) | Part::Context(_, kind, inner) => {
                let wraps = if matches!(self, Part::Context(..)) { rng.usize(..3) } else { 0 };
                *out += &("(%b(%a%)".repeat(wraps) + &open(kind, rng));
                inner.sample(rng, layout, out);
                *out += &("%)".to_string() + &"(%b%)%)".repeat(wraps));
            }
            Part::Group(_, _, inner) => inner.sample(rng, layout, out),
            Part::Concat(parts) => parts.iter().for_each(|part| part.sample(rng, layout, out)),
            Part::Either(parts) => parts[rng.usize(..parts.len())].sample(rng, layout, out),
            Part::Repeat(min, max, _, inner) => {
                (0..rng.usize(*min..=max.unwrap_or(3))).for_each(|_| inner.sample(rng, layout, out))
            }
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.layout { "(?L)" } else { "" }, self.root)
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = |kind: &Kind| kind.map(|kind| format!(r"\k{{{kind}}}")).unwrap_or_default();
        match self {
            Part::Char(c) => write!(f, "{c}"),
            Part::Space => f.write_str("(?: )"),
            Part::Class(written, _) => f.write_str(written),
            Part::AnyItem => f.write_str(r"\_"),
            Part::Boundary => f.write_str(r"\b"),
            Part::Any(name, own) => write!(f, "(?:@{}{})", name.as_deref().unwrap_or_default(), kind(own)),
            Part::Tree(own, inner) => write!(f, "(%{}{inner}%)", kind(own)),
            Part::Context(name, own, inner) => write!(f, "(?<{name}>(*{}{inner}*))", kind(own)),
            Part::Nest => f.write_str("(?&Nest)"),
            Part::Ahead(negated, inner) => write!(f, "(?{}{inner})", if *negated { '!' } else { '=' }),
            Part::Group(name, _, inner) => write!(f, "(?<{name}>{inner})"),
            Part::Concat(parts) => parts.iter().try_for_each(|part| part.fmt(f)),
            Part::Either(parts) => write!(f, "(?:{})", parts.iter().map(Part::to_string).collect::<Vec<_>>().join("|")),
            Part::Repeat(min, max, greedy, inner) => {
                let max = max.map(|max| max.to_string()).unwrap_or_default();
                write!(f, "(?:{inner}){{{min},{max}}}{}", if *greedy { "" } else { "?" })
            }
        }
    }
}
