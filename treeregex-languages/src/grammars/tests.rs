//! Keeps the kinds that `#[language(…)]` accepts in step with the grammars. `UPDATE_KINDS=1` rewrites them.
#![cfg(all(
    feature = "javascript",
    feature = "typescript",
    feature = "tsx",
    feature = "python",
    feature = "rust",
    feature = "c",
    feature = "cpp",
    feature = "java",
    feature = "go",
    feature = "json",
    feature = "html",
    feature = "xml",
    feature = "sql"
))]

use std::collections::BTreeSet;

use serde_json::Value;

use crate::Language;
use crate::convert::Role;

const NODE_TYPES: &[(&str, &str)] = &[
    ("javascript", tree_sitter_javascript::NODE_TYPES),
    ("typescript", tree_sitter_typescript::TYPESCRIPT_NODE_TYPES),
    ("tsx", tree_sitter_typescript::TSX_NODE_TYPES),
    ("python", tree_sitter_python::NODE_TYPES),
    ("rust", tree_sitter_rust::NODE_TYPES),
    ("c", tree_sitter_c::NODE_TYPES),
    ("cpp", tree_sitter_cpp::NODE_TYPES),
    ("java", tree_sitter_java::NODE_TYPES),
    ("go", tree_sitter_go::NODE_TYPES),
    ("json", tree_sitter_json::NODE_TYPES),
    ("html", tree_sitter_html::NODE_TYPES),
    ("xml", tree_sitter_xml::XML_NODE_TYPES),
    ("sql", tree_sitter_sequel::NODE_TYPES),
];

/// The named kinds that are mentioned in `value`.
fn mentioned(value: &Value) -> Vec<&str> {
    let own = value["type"].as_str().filter(|_| value["named"] == true);
    let inner =
        value.as_object().into_iter().flat_map(|object| object.values()).chain(value.as_array().into_iter().flatten());
    own.into_iter().chain(inner.flat_map(mentioned)).collect()
}

/// Follows children from each kind that is nobody's child, as the conversion would.
fn kinds(language: &Language, types: &[Value]) -> BTreeSet<String> {
    let named = || types.iter().filter(|own| own["named"] == true);
    let children: BTreeSet<_> = named().flat_map(|own| mentioned(own).split_off(1)).collect();
    let roots = named()
        .map(|own| (mentioned(own)[0], own))
        .filter(|(kind, own)| own["root"] == true || !children.contains(kind));
    let mut pending: Vec<_> = roots.map(|(kind, _)| (kind, false)).collect();
    let (mut kinds, mut seen) = (BTreeSet::from(["comment".into(), "ERROR".into()]), BTreeSet::new());
    while let Some(next @ (kind, in_verbatim)) = pending.pop() {
        let Some(own) = named().find(|own| own["type"] == kind).filter(|_| seen.insert(next)) else { continue };
        let roles = language.symbols.iter().filter(|(name, role)| name == kind && *role != Role::Token);
        let role = roles.map(|(_, role)| *role).next().filter(|_| own["subtypes"].is_null());
        let is_tree = role.is_some_and(|role| role != Role::Comment && (!in_verbatim || role == Role::Interpolation));
        kinds.extend(is_tree.then(|| kind.into()));
        let inside = if is_tree { role == Some(Role::Verbatim) } else { in_verbatim };
        pending.extend(
            mentioned(own).into_iter().skip(1).filter(|_| role != Some(Role::Comment)).map(|child| (child, inside)),
        );
    }
    kinds
}

#[test]
fn the_listed_kinds_are_those_of_the_grammars() {
    assert!(NODE_TYPES.iter().map(|(name, _)| *name).eq(Language::names()));
    let lines = NODE_TYPES.iter().map(|(name, types)| {
        let kinds = kinds(&Language::from_name(name).unwrap(), &serde_json::from_str::<Vec<_>>(types).unwrap());
        format!("{name}: {}\n", Vec::from_iter(kinds).join(" "))
    });
    let (expected, path) =
        (lines.collect::<String>(), concat!(env!("CARGO_MANIFEST_DIR"), "/../treeregex-syntax/src/dialect/kinds.txt"));
    if std::env::var_os("UPDATE_KINDS").is_some() {
        std::fs::write(path, &expected).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap().lines().eq(expected.lines()), "run this test with UPDATE_KINDS=1");
}
