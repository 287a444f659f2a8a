//! One row for each language.

use super::Dialect;

/// For trees of no known language: the operators that most have, and nothing else.
pub const ANY: Dialect = Dialect {
    names: &[],
    extensions: &[],
    operators: "== != <= >= === !== && || ++ -- += -= *= /= %= &= |= ^= << >> <<= >>= -> => :: := ** ...",
    quotes: &[],
    line_comment: None,
    block_comment: None,
    ignores_case: false,
};

const C: Dialect = Dialect {
    names: &["c"],
    extensions: &["c", "h"],
    operators: "== != <= >= && || ++ -- += -= *= /= %= &= |= ^= << >> <<= >>= -> ... ##",
    quotes: &["\"", "'"],
    line_comment: Some("//"),
    block_comment: Some(("/*", "*/")),
    ..ANY
};

const JAVASCRIPT: Dialect = Dialect {
    names: &["javascript", "js", "jsx"],
    extensions: &["js", "jsx", "mjs", "cjs"],
    operators: "== != === !== <= >= && || ?? &&= ||= ??= ++ -- += -= *= /= %= &= |= ^= ** **= << >> >>> <<= >>= >>>= => ?. ...",
    quotes: &["\"", "'", "`"],
    ..C
};

const XML: Dialect = Dialect {
    names: &["xml"],
    extensions: &["xml", "svg", "xsd", "xsl", "xslt"],
    operators: "</ /> <? ?> <!",
    quotes: &["\"", "'"],
    block_comment: Some(("<!--", "-->")),
    ..ANY
};

/// Where two have one extension, the first gets it.
#[rustfmt::skip]
pub static DIALECTS: &[Dialect] = &[
    JAVASCRIPT,
    Dialect { names: &["typescript", "ts"], extensions: &["ts", "mts", "cts"], ..JAVASCRIPT },
    Dialect { names: &["tsx"], extensions: &["tsx"], ..JAVASCRIPT },
    Dialect {
        names: &["python", "py"], extensions: &["py", "pyi"], quotes: &["\"\"\"", "'''", "\"", "'"], line_comment: Some("#"),
        operators: "== != <= >= += -= *= /= %= &= |= ^= @= ** **= // //= << >> <<= >>= -> := ...", ..ANY
    },
    Dialect {
        names: &["rust", "rs"], extensions: &["rs"], quotes: &["\""],
        operators: "== != <= >= && || += -= *= /= %= &= |= ^= << >> <<= >>= -> => :: .. ..= ...", ..C
    },
    C,
    Dialect {
        names: &["cpp", "c++", "cxx"], extensions: &["cpp", "cc", "cxx", "hpp", "hh", "hxx", "h"],
        operators: "== != <= >= <=> && || ++ -- += -= *= /= %= &= |= ^= << >> <<= >>= -> ->* .* :: ... ##", ..C
    },
    Dialect {
        names: &["java"], extensions: &["java"], quotes: &["\"\"\"", "\"", "'"],
        operators: "== != <= >= && || ++ -- += -= *= /= %= &= |= ^= << >> >>> <<= >>= >>>= -> :: ...", ..C
    },
    Dialect {
        names: &["go", "golang"], extensions: &["go"], quotes: &["\"", "'", "`"],
        operators: "== != <= >= && || ++ -- += -= *= /= %= &= |= ^= &^ &^= << >> <<= >>= <- := ...", ..C
    },
    Dialect { names: &["json"], extensions: &["json", "jsonc"], operators: "", quotes: &["\""], ..C },
    Dialect { names: &["html"], extensions: &["html", "htm"], ignores_case: true, ..XML },
    XML,
    Dialect {
        names: &["sql"], extensions: &["sql"], quotes: &["'", "\""], line_comment: Some("--"), ignores_case: true,
        operators: "<> != <= >= || :: := -> ->> << >>", ..C
    },
];
