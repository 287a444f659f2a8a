//! S-expressions, a pattern and a template, with zero bytes between them. Reading keeps every byte, and printing every token.

#![no_main]

use treeregex::sexp::{atom, print, read, read_all, string, string_value};
use treeregex::{Node, Pattern, Template};

/// The number of children of each tree, and the text of each atom and comment.
fn shape(root: Node<'_>) -> Vec<(usize, String)> {
    let describe = |node: Node<'_>| match (node.child_count(), node.kind()) {
        (0, Some(_)) => (0, node.text().into()),
        (0, None) => (0, node.tokens().collect()),
        (count, _) => (count, String::new()),
    };
    root.descendants().map(describe).collect()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.split('\0');
    let [source, pattern, template] = ["", "(%x %*ys)", "(%*([%x %ys]%))"].map(|usual| parts.next().unwrap_or(usual));
    assert_eq!(read(&atom(source).text()).unwrap(), atom(source));
    assert_eq!(string_value(&read(&string(source).text()).unwrap()).unwrap(), source);
    let file = match read_all(source) {
        Ok(file) => file,
        Err(error) => return assert!(source.is_char_boundary(error.offset()) && read(source).is_err()),
    };
    assert_eq!(file.text(), source);
    assert_eq!(read(source).is_ok(), file.children().filter(|child| !child.is_comment()).count() == 1);
    assert_eq!(shape(read_all(&print(&file, source.len() % 40)).unwrap().node()), shape(file.node()));

    let pattern = match Pattern::builder().sexp().build_code(pattern) {
        Ok(built) => built,
        Err(error) => return assert!(pattern.get(error.span()).is_some()),
    };
    let Ok(found) = pattern.try_find(&file) else { return };
    assert!(found.is_none() || pattern.may_occur_in(source));
    match Template::code(&pattern, template) {
        Ok(template) => _ = template.replace_all(&file),
        Err(error) => assert!(template.get(error.span()).is_some()),
    }
});
