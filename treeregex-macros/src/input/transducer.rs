//! The syntax of transducers.

use syn::parse::ParseStream;
use syn::{Ident, braced};

use super::{Head, Phase, Rule, keyword};

pub struct Transducer {
    pub head: Head,
    pub states: Vec<(Ident, Vec<Rule>)>,
}

impl Transducer {
    pub fn parse(head: Head, input: ParseStream<'_>) -> syn::Result<Self> {
        let (body, mut states);
        braced!(body in input);
        states = Vec::new();
        while !body.is_empty() {
            if body.parse::<keyword::state>().is_err() {
                return Err(body.error("a transducer is a list of states\nhelp: write `state name { rule, … }`"));
            }
            let (name, inside, mut rules);
            name = body.parse()?;
            braced!(inside in body);
            rules = Vec::new();
            while !inside.is_empty() {
                rules.push(Rule::parse(Phase::Pre, &inside)?);
            }
            states.push((name, rules));
        }
        Ok(Transducer { head, states })
    }
}
