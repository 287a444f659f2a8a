//! Every check of a call. What fails is reported, and kept in a form that still gives a type.
//!
//! Each module imports only from those above it in this table.
//!
//! | Modules | Check |
//! |---|---|
//! | `inherit`, `fields`, `matcher` | structs and enums, and the patterns inside other items |
//! | `example`, `linked`, `reach` | those as languages: unreachable patterns |
//! | `import`, `export`, `inclusion` | languages across calls, and which hold which |
//! | `typed_template` | a template with a language |
//! | `derive` | a type that derives `ToTree` or `FromTree` |
//! | `query` | queries |
//! | `scope`, `guard`, `template`, `sharing`, `rule` | one rule, which they lower to the rule set of `treeregex-automata` |
//! | `position`, `induction`, `rounds`, `proof`, `pass`, `transducer` | lists of rules |
//! | `action`, `unfilled`, `dead` | warnings about the actions and rules of a pass |
//! | `item`, `shadow`, `lint` | warnings about the whole call |
//! | `arms` | `match_tree!` |

mod action;
pub mod arms;
mod dead;
pub mod derive;
mod each_member;
mod example;
mod export;
mod fields;
pub mod first;
mod guard;
mod import;
mod inclusion;
mod induction;
mod inherit;
mod item;
mod linked;
mod lint;
mod matcher;
mod pass;
mod position;
mod proof;
pub mod query;
mod reach;
mod rounds;
mod rule;
mod scope;
mod shadow;
mod sharing;
mod template;
mod transducer;
pub mod typed_template;
mod unfilled;
mod unspaced;

use proc_macro2::Span;
use treeregex_syntax::Mode;

pub use self::export::Export;
pub use self::fields::{Field, Shape, StandardType, member_name};
pub use self::guard::CallOnReference;
pub use self::import::{Confirmation, Route};
pub use self::item::Item;
pub use self::matcher::{Matcher, Origin, Variant};
pub use self::pass::Pass;
pub use self::proof::Premises;
pub use self::rule::{PassRule, RulePattern};
pub use self::sharing::Shared;
pub use self::template::{FreeTemplate, free_template, template_mode, warn_of_unread_expressions};
pub use self::transducer::{Transducer, TransducerRule};
use crate::errors::Errors;
use crate::input;

pub fn items(items: Vec<input::Item>, errors: &mut Errors) -> Vec<Item> {
    let mut imports = Vec::new();
    let mut matchers = Vec::new();
    let mut passes = Vec::new();
    let mut queries = Vec::new();
    let mut transducers = Vec::new();
    for item in items {
        match item {
            input::Item::Import(import) => imports.push(import),
            input::Item::Matcher(matcher) => matchers.push(matcher),
            input::Item::Pass(pass) => passes.push(*pass),
            input::Item::Query(query) => queries.push((query, Mode::Exact)),
            input::Item::Transducer(transducer) => transducers.push(transducer),
        }
    }
    let mut matchers = matcher::all(&matchers, &imports, errors);
    let exports = export::all(&matchers);
    matchers.iter().for_each(|matcher| reach::check(matcher, &matcher.head.attrs, &matchers, errors));
    let transducers: Vec<_> =
        transducers.into_iter().map(|declared| transducer::transducer(declared, &matchers, errors)).collect();
    import::add(&imports, &mut matchers, errors);
    let passes: Vec<_> =
        passes.into_iter().map(|declared| pass::pass(declared, &matchers, &mut queries, errors)).collect();
    passes.iter().for_each(|pass| lint::pass(pass, &matchers, errors));
    let queries = query::all(queries, errors);

    matchers.retain(|matcher| !matches!(matcher.origin, Origin::Imported { .. }));
    let mut items: Vec<_> = matchers.into_iter().map(Item::Matcher).collect();
    items.extend(passes.into_iter().map(Box::new).map(Item::Pass));
    items.extend(queries.into_iter().map(Box::new).map(Item::Query));
    items.extend(transducers.into_iter().map(Item::Transducer));
    lint::check(&mut items, errors);
    items.extend(exports.into_iter().map(Item::Export));
    items
}

/// The rule of `replace_all!`.
pub fn lone_rule(declared: input::Rule, errors: &mut Errors) -> Option<PassRule> {
    let refusal = if !matches!(declared.action, input::Action::Template(_)) || declared.skip {
        "`replace_all!` takes a template in a string\nhelp: for a closure, call `replace_all` on a matcher"
    } else if declared.position.is_some() {
        "`replace_all!` has no input language, so it takes no `in`\nhelp: declare a pass with this rule"
    } else if declared.query.is_some() {
        "`replace_all!` takes no query\nhelp: declare a pass with this rule"
    } else {
        let surroundings = rule::Surroundings { mode: Mode::Exact, state: Vec::new(), matchers: &[] };
        let rule = rule::rule(declared, 0, None, &surroundings, errors)?;
        lint::rule_pattern(&rule, &[], errors);
        return Some(rule);
    };
    errors.keep(Err(syn::Error::new(Span::call_site(), refusal)))
}
