//! The types of a query's parameters, in a form that constants can compare.
//!
//! A macro sees only its own call. For a query that is declared in another, it works out the types that each argument
//! can have, and leaves the comparison with the declared types to a `const` assertion.

/// What a parameter takes.
pub enum ParameterType {
    /// A variable that holds a tree.
    Tree,
    /// One that holds text.
    Text,
    /// One that holds a slice.
    Slice,
    /// One that holds a context.
    Context,
    /// A query with these parameters, which is written as a closure if there are any.
    Query(&'static [ParameterType]),
}

/// Whether there is one argument for each parameter, among whose possible types is that of the parameter.
pub const fn arguments_fit(parameters: &[ParameterType], arguments: &[&[ParameterType]]) -> bool {
    let mut index = 0;
    while index < parameters.len() && index < arguments.len() && contains(arguments[index], &parameters[index]) {
        index += 1;
    }
    index == parameters.len() && index == arguments.len()
}

const fn contains(types: &[ParameterType], wanted: &ParameterType) -> bool {
    matches!(types, [first, others @ ..] if are_equal(first, wanted) || contains(others, wanted))
}

/// `==`, which cannot be called in a constant.
const fn are_equal(a: &ParameterType, b: &ParameterType) -> bool {
    match (a, b) {
        (ParameterType::Tree, ParameterType::Tree)
        | (ParameterType::Text, ParameterType::Text)
        | (ParameterType::Slice, ParameterType::Slice)
        | (ParameterType::Context, ParameterType::Context) => true,
        (ParameterType::Query(a), ParameterType::Query(b)) if a.len() == b.len() => {
            let mut index = 0;
            while index < a.len() && are_equal(&a[index], &b[index]) {
                index += 1;
            }
            index == a.len()
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::ParameterType::{Query, Tree};
    use super::arguments_fit;

    #[test]
    fn arguments_fit_in_number_and_at_every_depth() {
        let parameters = [Tree, Query(&[Tree, Query(&[])])];
        assert!(arguments_fit(&parameters, &[&[Query(&[]), Tree], &[Query(&[Tree, Query(&[])])]]));
        assert!(!arguments_fit(&parameters, &[&[Query(&[])], &[Query(&[Tree, Query(&[])])]]));
        assert!(!arguments_fit(&parameters, &[&[Tree], &[Query(&[Tree, Tree])]]));
        assert!(!arguments_fit(&parameters, &[&[Tree], &[Query(&[Tree])]]));
        assert!(!arguments_fit(&parameters, &[&[Tree]]));
        assert!(!arguments_fit(&[], &[&[Tree]]));
    }
}
