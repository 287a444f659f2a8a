//! Content sniffing: tells two languages apart where the extension does not, as for C and C++ in a `.h` file.

use once_cell::sync::Lazy;
use regex::bytes::Regex;
use treeregex_syntax::dialect::Dialect;

use super::grammars::BUILT_IN;
use crate::language::Language;
use crate::scan::regex;

/// The compiled regexes of one dialect.
struct Sniffer {
    dialect: &'static Dialect,
    look_alike: Regex,
    marker: Regex,
}

static SNIFFERS: Lazy<Vec<Sniffer>> = Lazy::new(|| {
    let sniffers = BUILT_IN.iter().filter_map(|row| {
        let sniffing = row.dialect.sniffing?;
        let any_of = |patterns: &[&str]| regex(&patterns.join("|"));
        Some(Sniffer {
            dialect: row.dialect,
            look_alike: any_of(sniffing.look_alikes),
            marker: any_of(sniffing.markers),
        })
    });
    sniffers.collect()
});

/// Whether `text` has something that only `rival` has, or else only that grammar takes it.
pub(super) fn is_in(rival: &Language, by_path: &Language, text: &str) -> bool {
    let sniffer = SNIFFERS.iter().find(|sniffer| sniffer.dialect == rival.dialect).expect("a rival has sniffing");
    // A parse that fails here fails again, and is reported, when the file is read.
    let has_errors = |language: &Language| language.run_grammar(text).ok().map(|tree| tree.root_node().has_error());
    sniffer.marker.is_match(&sniffer.look_alike.replace_all(text.as_bytes(), b" "))
        || (has_errors(by_path) == Some(true) && has_errors(rival) == Some(false))
}
