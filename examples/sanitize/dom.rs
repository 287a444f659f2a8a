//! Between HTML text and trees of elements, attributes and text.

use std::error::Error;

use treeregex::languages::Language;
use treeregex::{Builder, Event, Item, Node, Tree, treeregex};

treeregex! {
    struct Element = r"(%\k{element|script_element|style_element}(%<\s*(%\k{tag_name}(?<name>[a-zA-Z0-9-]+)%)(?<rest>\_*)%)\_*%)";
    struct Attribute = r#"(%\k{attribute}(%(?<name>[a-zA-Z0-9:-]+)%)[\s=]*(?:(%"(?<value>.*)"|'(?<value>.*)'|(?<value>.*)%))?%)"#;
    struct Markup = r"@\k{start_tag|self_closing_tag|end_tag|erroneous_end_tag|comment|doctype}";
}

const VOID: [&str; 11] = ["area", "br", "col", "hr", "img", "input", "param", "source", "track", "wbr", "keygen"];

/// Names are put in lower case. Comments go, and so do tags and attributes with other characters in their names.
pub fn read(html: &str) -> Result<Tree, Box<dyn Error>> {
    let source = Language::html().parse(html)?;
    let mut dom = Builder::new();
    dom.open("element");
    // `None` closes an element.
    let mut pending = vec![Some(Item::Tree(source.tree().node()))];
    while let Some(item) = pending.pop() {
        match item {
            None => _ = dom.close(),
            Some(Item::Text(text)) => _ = dom.open("text").text(text).close(),
            Some(Item::Tree(node)) if Markup::is_match(node) => {}
            Some(Item::Tree(node)) => {
                if let Some(Element { name, rest }) = Element::matches(node) {
                    dom.open("element").text(&name.to_lowercase());
                    for Attribute { name, value } in rest.trees().filter_map(Attribute::matches) {
                        dom.open("attribute").text(&name.to_lowercase());
                        dom.open("text").text(value.unwrap_or_default()).close().close();
                    }
                    pending.push(None);
                }
                pending.extend(node.items().collect::<Vec<_>>().into_iter().rev().map(Some));
            }
        }
    }
    dom.close();
    Ok(dom.finish()?)
}

fn name(node: Node<'_>) -> &str {
    if let Some(Item::Text(name)) = node.items().next() { name } else { "" }
}

pub fn write(dom: &Tree) -> String {
    let (mut html, mut in_tag, mut in_value) = (String::new(), false, false);
    for event in dom.walk() {
        let (Event::Enter(node) | Event::Leave(node)) = event else { continue };
        let (kind, name, starts) = (node.kind().unwrap_or_default(), name(node), matches!(event, Event::Enter(_)));
        if kind != "attribute" && !in_value && std::mem::take(&mut in_tag) {
            html.push('>');
        }
        match (kind, starts) {
            ("text", true) => html.push_str(name),
            ("attribute", true) => html.extend([" ", name, "=\""]),
            ("attribute", false) => html.push('"'),
            ("element", true) if !name.is_empty() => html.extend(["<", name]),
            ("element", false) if !name.is_empty() && !VOID.contains(&name) => html.extend(["</", name, ">"]),
            _ => {}
        }
        in_value = if kind == "attribute" { starts } else { in_value };
        in_tag |= kind == "element" && starts && !name.is_empty();
    }
    html
}
