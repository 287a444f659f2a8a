//! The built-in languages, one in each file.

pub mod c;
pub mod cpp;
pub mod go;
pub mod html;
pub mod java;
pub mod javascript;
pub mod json;
pub mod python;
pub mod rust;
pub mod sql;
pub mod tsx;
pub mod typescript;
pub mod xml;

use super::facts::Dialect;

/// Every built-in language, in the order in which messages list them.
pub static DIALECTS: &[&Dialect] = &[
    &javascript::DIALECT,
    &typescript::DIALECT,
    &tsx::DIALECT,
    &python::DIALECT,
    &rust::DIALECT,
    &c::DIALECT,
    &cpp::DIALECT,
    &java::DIALECT,
    &go::DIALECT,
    &json::DIALECT,
    &html::DIALECT,
    &xml::DIALECT,
    &sql::DIALECT,
];

impl Dialect {
    /// The built-in language with this name or alias.
    pub fn named(name: &str) -> Option<&'static Dialect> {
        DIALECTS.iter().copied().find(|dialect| dialect.names.contains(&name))
    }

    /// False for a grammar that a user has described, whatever its name.
    pub(crate) fn is_built_in(&self) -> bool {
        DIALECTS.contains(&self)
    }
}
