//! Finds left recursion among named patterns, by a depth-first search of the references that stay on the same tree.

use crate::error::{PatternError, PatternErrorKind};
use crate::pattern::Pattern;

/// The error for `pattern` of the definition `name`, if it comes back to `name` without going into a child.
///
/// `definition` gives the patterns of a name, or none if they are not known.
pub fn left_recursion<'p>(
    name: &str,
    pattern: &'p Pattern,
    definition: impl Fn(&str) -> Vec<&'p Pattern>,
) -> Option<PatternError> {
    let at_root = |pattern: &'p Pattern| pattern.references.iter().filter(|reference| reference.at_root);
    let mut seen = std::collections::HashSet::new();
    let culprit = at_root(pattern).find(|first| {
        let mut pending = vec![first.name.as_str()];
        while let Some(next) = pending.pop() {
            if next == name {
                return true;
            }
            if seen.insert(next) {
                pending.extend(definition(next).into_iter().flat_map(at_root).map(|reference| reference.name.as_str()));
            }
        }
        false
    })?;
    let message = format!("`{name}` refers to itself on the same tree, which would never end");
    let hint = format!("recursion must go through a child, as in `(%-(?&{})%)`", culprit.name);
    Some(PatternError::new(PatternErrorKind::LeftRecursion, &pattern.source, culprit.span.clone(), message, hint))
}
