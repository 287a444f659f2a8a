//! Which files are in which language.

use std::path::Path;

/// By the name of the language. Where two have one extension, the first gets it.
#[rustfmt::skip]
const EXTENSIONS: &[(&str, &[&str])] = &[
    ("javascript", &["js", "jsx", "mjs", "cjs"]),
    ("typescript", &["ts", "mts", "cts"]),
    ("tsx", &["tsx"]),
    ("python", &["py", "pyi", "pyw"]),
    ("rust", &["rs"]),
    ("c", &["c", "h"]),
    ("cpp", &[
        "cpp", "cc", "cxx", "c++", "hpp", "hh", "hxx", "h++", "h", "inl", "ipp", "tcc", "tpp", "txx", "cppm", "ixx",
    ]),
    ("java", &["java"]),
    ("go", &["go"]),
    ("json", &["json", "jsonc", "jsonld", "webmanifest"]),
    ("xml", &[
        "xml", "svg", "xsd", "xsl", "xslt", "xhtml", "wsdl", "rss", "atom", "xlf", "xliff", "pom", "xaml", "resx",
        "csproj", "fsproj", "vbproj", "vcxproj", "props", "targets", "nuspec",
    ]),
    ("html", &["html", "htm", "shtml", "xhtml"]),
    ("sql", &["sql", "ddl", "pgsql", "psql"]),
];

/// The names of the languages that `path` may be in, the likeliest first.
pub(crate) fn languages(path: &Path) -> impl Iterator<Item = &'static str> {
    let extension = path.extension().unwrap_or_default();
    let rows = EXTENSIONS.iter().filter(move |(_, known)| known.iter().any(|one| extension.eq_ignore_ascii_case(one)));
    // `.C` is C++ on Unix, and C in files that come from DOS.
    rows.map(|(name, _)| *name).chain((extension == "C").then_some("cpp"))
}
