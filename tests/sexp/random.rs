//! Seeded random source text.

use fastrand::Rng;

const ATOMS: [&str; 14] =
    ["a", "b-c", "12", "#t", ".", "@x", "%", "é", r#""s ) ;\"""#, r"#\(", r"#\;", r"#\ ", "|x )|", "#{y (}#"];
const LAYOUT: [&str; 9] =
    [" ", " ", "  ", "\n", "\r\n\t", " ; c )\n", " #| a #| ( |# |# ", " #;(x #;y z) ", " #! s !# "];

pub fn layout(rng: &mut Rng) -> &'static str {
    rng.choice(LAYOUT).unwrap()
}

pub fn optional_layout(rng: &mut Rng) -> &'static str {
    if rng.u8(..4) == 0 { layout(rng) } else { "" }
}

/// A list of these members, with any layout and brackets.
pub fn list(rng: &mut Rng, members: &[String]) -> String {
    let (open, close) = rng.choice([("(", ")"), ("(", ")"), ("[", "]")]).unwrap();
    let mut text = open.to_owned();
    for (index, member) in members.iter().enumerate() {
        text += if index == 0 { optional_layout(rng) } else { layout(rng) };
        text += member;
    }
    text + optional_layout(rng) + close
}

pub fn form(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..if depth == 0 { 1 } else { 6 }) {
        0 => rng.choice(ATOMS).unwrap().into(),
        1 => [rng.choice(["'", "`", ", ", ",@", "#'"]).unwrap(), optional_layout(rng), &form(rng, depth - 1)].concat(),
        shape => {
            let members: Vec<_> = (0..rng.usize(..5)).map(|_| form(rng, depth - 1)).collect();
            [if shape == 2 { "#" } else { "" }, &list(rng, &members)].concat()
        }
    }
}

pub fn file(rng: &mut Rng) -> String {
    (0..rng.usize(..4)).map(|_| [optional_layout(rng), &form(rng, 4), layout(rng)].concat()).collect()
}
