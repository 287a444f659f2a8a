//! The syntax of transducers.

use syn::parse::ParseStream;
use syn::{Ident, braced};
use treeregex_runtime::support::Phase;

use super::common::{Head, keyword};
use super::pass::Rule;

pub struct Transducer {
    pub head: Head,
    pub states: Vec<(Ident, Vec<Rule>)>,
}

impl Transducer {
    pub fn parse(head: Head, input: ParseStream<'_>) -> syn::Result<Self> {
        let body;
        braced!(body in input);
        let mut states = Vec::new();
        while !body.is_empty() {
            if body.parse::<keyword::state>().is_err() {
                return Err(body.error("a transducer is a list of states\nhelp: write `state name { rule, … }`"));
            }
            let name = body.parse()?;
            let inside;
            braced!(inside in body);
            let mut rules = Vec::new();
            while !inside.is_empty() {
                rules.push(Rule::parse(Phase::Pre, &inside)?);
            }
            states.push((name, rules));
        }
        Ok(Transducer { head, states })
    }
}
