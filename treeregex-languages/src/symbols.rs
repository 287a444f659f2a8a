//! The symbol table of a grammar: what each of its kinds of node becomes.

use std::ops::Deref;

pub(crate) use treeregex_syntax::dialect::SymbolClass;
use treeregex_syntax::dialect::{Dialect, Symbol};

/// The kind of what the parser could not place.
pub(crate) const ERROR: &str = "ERROR";

/// The symbols in the order of the grammar's ids, and then `ERROR`. Several symbols can have one kind.
#[derive(Clone)]
pub(crate) struct SymbolTable(Vec<Symbol>);

impl SymbolTable {
    pub fn new(grammar: &tree_sitter::Language, Dialect { parsing, precedence, .. }: &Dialect) -> Self {
        let names = (0..=u16::MAX).take(grammar.node_kind_count());
        let names = names.map(|id| (grammar.node_kind_for_id(id).unwrap_or_default(), grammar.node_kind_is_named(id)));
        let symbols = names.chain([(ERROR, true)]).map(|(name, is_named)| {
            let class = match name {
                _ if name.is_empty() || !is_named => SymbolClass::Token,
                _ if parsing.comments.contains(name) => SymbolClass::Comment,
                _ if parsing.verbatim.contains(name) => SymbolClass::Verbatim,
                _ if parsing.interpolations.contains(name) => SymbolClass::Interpolation,
                _ => SymbolClass::Tree,
            };
            Symbol {
                kind: name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"),
                class,
                operators: precedence.operators.iter().filter(|row| is_named && row.kinds.contains(&name)).collect(),
                can_be_operand: !precedence.operator_parts.contains(name),
            }
        });
        SymbolTable(symbols.collect())
    }

    /// The position of the symbol of `node`. Only `ERROR` has an id past the grammar's.
    pub fn position(&self, node: tree_sitter::Node<'_>) -> u16 {
        node.kind_id().min(self.0.len() as u16 - 1)
    }

    /// The position of a named symbol of this kind.
    pub fn position_of(&self, kind: &str) -> Option<u16> {
        self.0.iter().position(|symbol| symbol.class != SymbolClass::Token && symbol.kind == kind).map(|at| at as u16)
    }

    /// All but the tokens.
    pub fn named(&self) -> impl Iterator<Item = (&str, SymbolClass)> {
        self.0.iter().map(|symbol| (&*symbol.kind, symbol.class)).filter(|&(_, class)| class != SymbolClass::Token)
    }

    /// Gives the named symbols of this kind another class.
    pub fn reclassify(&mut self, wanted: &str, new: SymbolClass) {
        for symbol in &mut self.0 {
            if symbol.kind == wanted && symbol.class != SymbolClass::Token {
                symbol.class = new;
            }
        }
    }
}

impl Deref for SymbolTable {
    type Target = [Symbol];

    fn deref(&self) -> &[Symbol] {
        &self.0
    }
}
