//! Lowering the action of a transducer's rule, for the macro and for `TransducerBuilder`.
//!
//! Invariant: a state is called only on trees strictly inside the match, so every run comes to an end.

use treeregex_runtime::support::Slot;
use treeregex_syntax::form::{Part, TreePattern};
use treeregex_syntax::template::{self, CaptureRef, Reference};
use treeregex_syntax::{CaptureType, Pattern, PatternError, PatternErrorKind, Span, suggest};

use super::rule::{Splice, StateId, Template, Variable};

/// The state `name`, which stands at `span` of `source`.
///
/// # Errors
/// If it is none of `states`.
pub fn state_named(states: &[&str], name: &str, source: &str, span: Span) -> Result<StateId, PatternError> {
    states.iter().position(|state| *state == name).map(StateId::new).ok_or_else(|| {
        let hint = suggest(name, states.iter().copied(), "states");
        PatternError::new(PatternErrorKind::UnknownName, source, span, format!("there is no state `{name}`"), hint)
    })
}

/// Resolves the references of `form`. The names in `computed` hide the captures of `pattern`.
///
/// # Errors
/// If a reference means nothing, or something that a transducer cannot do.
pub fn transducer_template(
    form: template::Template,
    pattern: &Pattern,
    computed: &[String],
    states: &[&str],
) -> Result<Template, PatternError> {
    form.check(&pattern.captures, &|name| computed.iter().any(|known| known == name))?;
    let splice = |reference: &Reference| {
        let variable = variable(&reference.target, pattern, computed);
        if let Some((message, hint)) = refusal(reference, &variable, pattern) {
            return Err(form.error(PatternErrorKind::BadReference, reference, message, hint));
        }
        let call = reference.call.as_ref().map(|name| state_named(states, name, &form.source, reference.span.clone()));
        Ok(Splice { variable, call: call.transpose()? })
    };
    let splices = form.references().map(splice).collect::<Result<_, _>>()?;
    Ok(Template { form, splices })
}

fn variable(target: &CaptureRef, pattern: &Pattern, computed: &[String]) -> Variable {
    if let CaptureRef::Name(name) = target
        && let Some(output) = computed.iter().position(|known| known == name)
    {
        return Variable::Computed(output as u32);
    }
    let number = target.number(&pattern.captures).expect("the references have been checked");
    number.checked_sub(1).map_or(Variable::Whole, |slot| Variable::Capture(Slot::new(slot)))
}

/// What a transducer cannot do with a value: the message and the hint.
fn refusal(reference: &Reference, variable: &Variable, pattern: &Pattern) -> Option<(String, &'static str)> {
    let target = &reference.target;
    let holds = match *variable {
        Variable::Capture(slot) => pattern.captures[slot.index()].holds,
        Variable::Computed(_) => CaptureType::Text,
        _ => CaptureType::Tree,
    };
    Some(match (holds, variable) {
        (CaptureType::Context, _) => {
            (format!("`{target}` is a context, which a transducer cannot fill"), "go down to the hole with a state")
        }
        _ if reference.call.is_none() => return None,
        (CaptureType::Text, _) => {
            (format!("`{target}` is text, and a state takes trees"), "compute text with `let`, or capture a tree")
        }
        (_, &Variable::Capture(slot)) if !may_be_root(&pattern.tree, slot) => return None,
        _ => (
            format!("`{target}` can be the matched tree itself, so this call might never end"),
            "call the state on something inside the tree, or write `descend`",
        ),
    })
}

fn may_be_root(tree: &TreePattern, slot: Slot) -> bool {
    match tree {
        TreePattern::Capture(site, inner) => site.slot == slot || may_be_root(inner, slot),
        TreePattern::Either(trees) | TreePattern::All(trees) => trees.iter().any(|tree| may_be_root(tree, slot)),
        TreePattern::Code(_) => Part::Tree(tree).capture_sites().any(|site| site.slot == slot),
        _ => false,
    }
}
