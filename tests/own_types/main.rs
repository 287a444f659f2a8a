//! Trees from users' own types and parsers.

mod derived;
mod json;
mod languages;
mod names;
mod parses;
mod shapes;

/// Text that would be structure, if it did not stay text.
fn awkward_text(random: &mut fastrand::Rng) -> String {
    const PIECES: [&str; 32] = [
        "(%",
        "%)",
        r"\k{string}",
        "\\",
        "\"",
        "'",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        ",",
        ":",
        ";",
        "#|",
        "|",
        "#",
        "%x",
        "$a",
        " ",
        "\n",
        "\r",
        "\t",
        "\0",
        "\u{2028}",
        "\u{feff}",
        "é",
        "🌳",
        "a",
        "1",
        "-",
    ];
    (0..random.usize(..6)).map(|_| PIECES[random.usize(..PIECES.len())]).collect()
}

fn finite_float(random: &mut fastrand::Rng) -> f64 {
    std::iter::repeat_with(|| f64::from_bits(random.u64(..))).find(|float| float.is_finite()).unwrap()
}

fn read(source: &str) -> treeregex::Tree {
    treeregex::sexp::read(source).unwrap()
}
