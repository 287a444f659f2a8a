//! Checks each built-in dialect against its grammar. `UPDATE_KINDS=1` rewrites the lists of kinds.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;
use treeregex_runtime::support::COMMENT;
use treeregex_syntax::dialect::{ANY, DIALECTS, Dialect};

use super::grammars::{BUILT_IN, BuiltIn};
use crate::description::unknown_kind;
use crate::symbols::{ERROR, SymbolClass, SymbolTable};

const KINDS_START: &str = "const KINDS: &[&str] = &[";
const LINE_WIDTH: usize = 120;

fn file_of(dialect: &Dialect) -> String {
    format!("{}/../treeregex-syntax/src/dialect/languages/{}.rs", env!("CARGO_MANIFEST_DIR"), dialect.name())
}

/// The dialect's file, up to its list of kinds.
fn written_by_hand(dialect: &Dialect) -> String {
    fs::read_to_string(file_of(dialect)).unwrap().split_once(KINDS_START).unwrap().0.into()
}

/// The named kinds that are mentioned in `value`. For a node type, the first is its own.
fn mentioned(value: &Value) -> Vec<&str> {
    let kind = value["type"].as_str().filter(|_| value["named"] == true);
    let inner =
        value.as_object().into_iter().flat_map(|object| object.values()).chain(value.as_array().into_iter().flatten());
    kind.into_iter().chain(inner.flat_map(mentioned)).collect()
}

/// Follows children from each kind that is nobody's child, as the conversion would.
fn reachable_kinds(row: &BuiltIn) -> BTreeSet<String> {
    let symbols = row.language().symbols;
    let mut types: Vec<Value> = serde_json::from_str(row.node_types).unwrap();
    types.retain(|node| node["named"] == true);
    let children: BTreeSet<_> = types.iter().flat_map(|node| mentioned(node).split_off(1)).collect();
    let roots = types.iter().filter(|node| node["root"] == true || !children.contains(mentioned(node)[0]));
    let mut pending: Vec<_> = roots.map(|node| (mentioned(node)[0], false)).collect();
    let mut kinds = BTreeSet::from([COMMENT.into(), ERROR.into()]);
    let mut seen = BTreeSet::new();
    while let Some(next @ (kind, in_verbatim)) = pending.pop() {
        let Some(node) = types.iter().find(|node| node["type"] == kind).filter(|_| seen.insert(next)) else { continue };
        let symbol = symbols.named().find(|&(name, _)| name == kind && node["subtypes"].is_null());
        let inside = match symbol.map(|(_, class)| class) {
            Some(SymbolClass::Comment) => continue,
            Some(class) if !in_verbatim || class == SymbolClass::Interpolation => {
                kinds.insert(kind.into());
                class == SymbolClass::Verbatim
            }
            _ => in_verbatim,
        };
        pending.extend(mentioned(node).into_iter().skip(1).map(|child| (child, inside)));
    }
    kinds
}

fn write_kinds(dialect: &Dialect, kinds: &BTreeSet<String>) {
    let mut text = written_by_hand(dialect) + KINDS_START;
    let mut column = LINE_WIDTH;
    for entry in kinds.iter().map(|kind| format!(" {kind:?},")) {
        if column + entry.len() > LINE_WIDTH {
            let indentation = "   ";
            text = text + "\n" + indentation;
            column = indentation.len();
        }
        text += &entry;
        column += entry.len();
    }
    fs::write(file_of(dialect), text + "\n];\n").unwrap();
}

#[test]
fn each_dialect_has_a_grammar() {
    assert!(BUILT_IN.iter().map(|row| row.dialect).eq(DIALECTS.iter().copied()));
}

#[test]
fn the_listed_kinds_are_those_of_the_grammars() {
    for row in BUILT_IN {
        let kinds = reachable_kinds(row);
        if std::env::var_os("UPDATE_KINDS").is_some() {
            write_kinds(row.dialect, &kinds);
        } else {
            assert!(kinds.iter().eq(row.dialect.parsed_kinds), "{:?}: run this with UPDATE_KINDS=1", row.dialect);
        }
    }
}

#[test]
fn every_kind_that_a_dialect_names_exists() {
    let snake_case = regex::bytes::RegexBuilder::new(r#""([a-z]+(?:_[a-z]+)+)""#).unicode(false).build().unwrap();
    for row in BUILT_IN {
        // Dialects that share their roles, as JavaScript and TypeScript do, name one another's kinds.
        let roles = row.dialect.roles;
        let family = BUILT_IN
            .iter()
            .filter(|other| other.dialect == row.dialect || !roles.is_empty() && other.dialect.roles == roles);
        let tables: Vec<_> = family.map(|other| other.language().symbols).collect();
        let known: Vec<_> = tables.iter().flat_map(|table| table.named()).map(|(kind, _)| kind).collect();
        assert_eq!(unknown_kind(row.dialect, &known), None, "{:?}", row.dialect);

        let mut operators = row.dialect.precedence.operators.iter().flat_map(|operator| operator.kinds);
        assert_eq!(operators.find(|kind| !known.contains(kind)), None, "{:?}", row.dialect);

        // Its functions name kinds too.
        for literal in snake_case.captures_iter(written_by_hand(row.dialect).as_bytes()) {
            let kind = str::from_utf8(&literal[1]).unwrap();
            let is_token = row.dialect.precedence.operators.iter().any(|operator| operator.tokens.contains(&kind));
            assert!(known.contains(&kind) || is_token, "{:?} names `{kind}`", row.dialect);
        }
    }
}

#[test]
fn no_dialect_overlooks_a_comment_or_string_that_has_a_usual_name() {
    for language in BUILT_IN.iter().map(|row| row.language()) {
        let by_convention = SymbolTable::new(&language.grammar, &ANY);
        for (usual, stated) in by_convention.named().zip(language.symbols.named()) {
            // SQL has a statement `COMMENT ON`.
            let is_keyword = usual.0 == "keyword_comment";
            assert!(usual.1 == SymbolClass::Tree || is_keyword || usual == stated, "{language:?}: {usual:?}");
        }
    }
}

#[test]
fn the_prefilter_looks_past_every_built_in_comment() {
    for dialect in DIALECTS {
        let language = treeregex::languages::Language::from_name(dialect.name()).unwrap();
        let pattern = treeregex::Pattern::builder().language(&language).build_code("1 2").unwrap();
        let line = dialect.lexicon.line_comment.map(|open| (open, "\n"));
        for (open, close) in line.into_iter().chain(dialect.lexicon.block_comment) {
            assert!(pattern.may_occur_in(&format!("1 {open} why {close} 2")), "{dialect:?}: {open}");
        }
    }
}
