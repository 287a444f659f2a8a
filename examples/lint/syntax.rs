//! Pieces of JavaScript that several rules look at.

use std::borrow::Cow;

use treeregex::{Node, treeregex};

treeregex! {
    #[language(javascript)]
    pub struct Condition = r"(%(?:if|while) (%(@test)%)\_*%)|(%do @ while (%(@test)%);?%)|(%for \(@;?@test;\_*%)|(%@test \? @ : @%)";

    #[language(javascript)]
    pub struct Group = r"(%\k{parenthesized_expression}(@inner)%)";

    #[language(javascript)]
    pub struct Function = r"@\k{function_declaration|function_expression|generator_function|generator_function_declaration|arrow_function|method_definition|class_static_block}";

    /// A tree that holds a `yield`, other than in a function inside it.
    #[language(javascript)]
    pub struct Yields = r"@\k{yield_expression}|(?!(?&Function))(%\_*(?&Yields)\_*%)";

    /// A member of an object. `__proto__: x` sets the prototype, and is none.
    #[language(javascript)]
    pub struct Key = r"@key\k{shorthand_property_identifier}|(?!(%(%.?__proto__.?%):@%))(%(?:(?<side>get|set) |async )?\*? (?:(%\[@key]%)|@key)(?::@|@@)%)";

    #[language(javascript)]
    enum Literal {
        Name = r"(%\k{property_identifier|shorthand_property_identifier|true|false|null}(?<text>.*)%)",
        String = r"(%\k{string|template_string}.(?<text>.*).%)",
        Number { value: f64 } = r"(%\k{number}(?<value>[\d.eE+-]+)%)",
        OtherNumber = r"(%\k{number}(?<text>.*)%)",
    }

    #[language(javascript)]
    enum Binding {
        Name = r"(%\k{identifier|shorthand_property_identifier_pattern}(?<name>.*)%)",
        One = r"(%@inner = @%)|(%@ : @inner%)",
        Several = r"(%\k{formal_parameters|array_pattern|object_pattern|rest_pattern}(?<members>\_*)%)",
    }
}

/// `node` without the parentheses around it.
pub fn bare(node: Node<'_>) -> Node<'_> {
    std::iter::successors(Some(node), |&node| Some(Group::matches(node)?.inner)).last().unwrap_or(node)
}

/// The name that a key stands for, if that is known before the program runs.
pub fn key_name(key: Node<'_>) -> Option<String> {
    match Literal::matches(key)? {
        Literal::Name { text } | Literal::String { text } | Literal::OtherNumber { text } => Some(text.into()),
        Literal::Number { value } => Some(value.to_string()),
    }
}

/// Every variable that a list of parameters binds.
pub fn bound_names(parameters: Node<'_>) -> impl Iterator<Item = Cow<'_, str>> {
    let (mut names, mut pending) = (Vec::new(), vec![parameters]);
    while let Some(node) = pending.pop() {
        match Binding::matches(node) {
            Some(Binding::Name { name }) => names.push(name.into()),
            Some(Binding::One { inner }) => pending.push(inner),
            Some(Binding::Several { members }) => pending.extend(members.trees()),
            None => {}
        }
    }
    names.into_iter()
}
