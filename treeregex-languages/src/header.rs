//! Tells C++ from C, where the extension does not.

use once_cell::sync::Lazy;
use regex::bytes::Regex;

use crate::Language;
use crate::scan::regex;

/// What may look like C++ in a C file.
const LOOK_ALIKES: &[&str] = &[
    r"//[^\r\n]*",
    r"/\*(?s:.*?)(?:\*/|\z)",
    r#""(?:\\(?s:.)|[^"\\\r\n])*""#,
    r"'(?:\\.|[^'\\\r\n])*'",
    // `[[gnu::pure]]`, and the empty operand lists of `asm`.
    r"\[\[[^\]]*\]\]",
    r":::+",
    // Linux has a `struct class`, and Objective-C an `@class`.
    r"\b(?:struct|union)\s+(?:class|namespace)\b",
    r"@\w+",
];

/// What only C++ has. The C grammar takes several of these without an error.
const MARKERS: &[&str] = &[
    r"::[A-Za-z_~]",
    r"\btemplate\s*<",
    r"\bnamespace(?:\s+\w+)?\s*\{",
    r"\busing\s+(?:namespace\b|\w+\s*=)",
    r"\bclass\s+\w[\w\s]*[:{;]",
    r"\bstruct\s+\w+\s*:[\w\s,<>]+\{",
    r"(?mR)^\s*(?:public|protected|private)\s*:\s*[A-Za-z_~}]",
    r"\b(?:static|dynamic|const|reinterpret)_cast\s*<",
    r"\bvirtual\s+[A-Za-z_~]",
    r"#\s*include\s*<(?:\w+|[\w/]+\.hpp)>",
];

static LOOK_ALIKE: Lazy<Regex> = Lazy::new(|| regex(&LOOK_ALIKES.join("|")));
static MARKER: Lazy<Regex> = Lazy::new(|| regex(&MARKERS.join("|")));

/// Whether `text` has something that only C++ has, or else only the C++ grammar takes it.
pub(crate) fn is_cpp(text: &str, c: &Language, cpp: &Language) -> bool {
    // A parse that fails here fails again, and is reported, when the file is read.
    let has_errors = |language: &Language| language.run_grammar(text).ok().map(|tree| tree.root_node().has_error());
    MARKER.is_match(&LOOK_ALIKE.replace_all(text.as_bytes(), b" "))
        || (has_errors(c) == Some(true) && has_errors(cpp) == Some(false))
}
