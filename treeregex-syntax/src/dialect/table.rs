//! One row for each language.

use super::Dialect;

/// For trees of no known language: the operators that most have, and nothing else.
pub const ANY: Dialect = Dialect {
    names: &[],
    operators: "== != <= >= === !== && || ++ -- += -= *= /= %= &= |= ^= << >> <<= >>= -> => :: := ** ...",
    quotes: &[],
    line_comment: None,
    block_comment: None,
    ignores_case: false,
};

const C: Dialect = Dialect {
    names: &["c"],
    operators: "== != <= >= && || ++ -- += -= *= /= %= &= |= ^= << >> <<= >>= -> ... ##",
    quotes: &["\"", "'"],
    line_comment: Some("//"),
    block_comment: Some(("/*", "*/")),
    ..ANY
};

const JAVASCRIPT: Dialect = Dialect {
    names: &["javascript", "js", "jsx"],
    operators: "== != === !== <= >= && || ?? &&= ||= ??= ++ -- += -= *= /= %= &= |= ^= ** **= << >> >>> <<= >>= >>>= => ?. ...",
    quotes: &["\"", "'", "`"],
    ..C
};

const XML: Dialect = Dialect {
    names: &["xml"],
    operators: "</ /> <? ?> <!",
    quotes: &["\"", "'"],
    block_comment: Some(("<!--", "-->")),
    ..ANY
};

/// Every language that has a grammar.
#[rustfmt::skip]
pub static DIALECTS: &[Dialect] = &[
    JAVASCRIPT,
    Dialect { names: &["typescript", "ts"], ..JAVASCRIPT },
    Dialect { names: &["tsx"], ..JAVASCRIPT },
    Dialect {
        names: &["python", "py"], quotes: &["\"\"\"", "'''", "\"", "'"], line_comment: Some("#"),
        operators: "== != <= >= += -= *= /= %= &= |= ^= @= ** **= // //= << >> <<= >>= -> := ...", ..ANY
    },
    Dialect {
        names: &["rust", "rs"], quotes: &["\""],
        operators: "== != <= >= && || += -= *= /= %= &= |= ^= << >> <<= >>= -> => :: .. ..= ...", ..C
    },
    C,
    Dialect {
        names: &["cpp", "c++", "cxx"],
        operators: "== != <= >= <=> && || ++ -- += -= *= /= %= &= |= ^= << >> <<= >>= -> ->* .* :: ... ##", ..C
    },
    Dialect {
        names: &["java"], quotes: &["\"\"\"", "\"", "'"],
        operators: "== != <= >= && || ++ -- += -= *= /= %= &= |= ^= << >> >>> <<= >>= >>>= -> :: ...", ..C
    },
    Dialect {
        names: &["go", "golang"], quotes: &["\"", "'", "`"],
        operators: "== != <= >= && || ++ -- += -= *= /= %= &= |= ^= &^ &^= << >> <<= >>= <- := ...", ..C
    },
    Dialect { names: &["json"], operators: "", quotes: &["\""], ..C },
    Dialect { names: &["html"], ignores_case: true, ..XML },
    XML,
    Dialect {
        names: &["sql"], quotes: &["'", "\""], line_comment: Some("--"), ignores_case: true,
        operators: "<> != <= >= || :: := -> ->> << >>", ..C
    },
];
