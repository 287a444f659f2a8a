//! The symbol table of a grammar: what each of its kinds of node becomes.

use treeregex_syntax::dialect::Parsing;

/// The kind of what the parser could not place.
pub(crate) const ERROR: &str = "ERROR";

/// What a kind of node becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolClass {
    /// Text.
    Token,
    Tree,
    Comment,
    Verbatim,
    /// A tree, even inside a verbatim one.
    Interpolation,
}

/// The kind and class of each symbol, in the order of the grammar's ids. Several symbols can have one kind.
#[derive(Clone)]
pub(crate) struct SymbolTable(Vec<(String, SymbolClass)>);

impl SymbolTable {
    pub fn new(grammar: &tree_sitter::Language, parsing: &Parsing) -> Self {
        let symbols = (0..=u16::MAX).take(grammar.node_kind_count()).map(|id| {
            let name = grammar.node_kind_for_id(id).unwrap_or_default();
            let class = match name {
                _ if name.is_empty() || !grammar.node_kind_is_named(id) => SymbolClass::Token,
                _ if parsing.comments.contains(name) => SymbolClass::Comment,
                _ if parsing.verbatim.contains(name) => SymbolClass::Verbatim,
                _ if parsing.interpolations.contains(name) => SymbolClass::Interpolation,
                _ => SymbolClass::Tree,
            };
            (name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"), class)
        });
        SymbolTable(symbols.collect())
    }

    /// The kind and class of `node`. Only `ERROR` has an id past the table.
    pub fn of(&self, node: tree_sitter::Node<'_>) -> (&str, SymbolClass) {
        self.0.get(usize::from(node.kind_id())).map_or((ERROR, SymbolClass::Tree), |(kind, class)| (kind, *class))
    }

    /// All but the tokens.
    pub fn named(&self) -> impl Iterator<Item = (&str, SymbolClass)> {
        self.0.iter().map(|(kind, class)| (kind.as_str(), *class)).filter(|&(_, class)| class != SymbolClass::Token)
    }

    /// Gives the named symbols of this kind another class.
    pub fn reclassify(&mut self, wanted: &str, new: SymbolClass) {
        for (kind, class) in &mut self.0 {
            if kind == wanted && *class != SymbolClass::Token {
                *class = new;
            }
        }
    }
}
