//! Atoms from text, and the values of strings.

use std::fmt::Write;

use treeregex_runtime::support::Draft;
use treeregex_runtime::{Kind, Node, Tree};

use crate::kind::{QUOTED_SYMBOL, STRING};
use crate::lexer::{Lexer, Token};

/// The escapes that are one letter, with what they stand for.
const ESCAPES: [(char, char); 5] = [('n', '\n'), ('t', '\t'), ('r', '\r'), ('a', '\x07'), ('b', '\x08')];

/// The atom that `text` reads as. Any other text becomes a symbol between bars, so the result is always one atom.
///
/// ```
/// use treeregex::sexp::{atom, read};
///
/// assert_eq!(atom("-12"), read("-12")?);
/// assert_eq!(atom("a) (b").text(), "|a) (b|");
/// # Ok::<(), treeregex::sexp::ReadError>(())
/// ```
pub fn atom(text: &str) -> Tree {
    match (!text.is_empty()).then(|| Lexer::new(text).token(0)) {
        Some(Ok((Token::Atom(kind), length))) if length == text.len() => leaf(kind, text),
        _ => leaf(QUOTED_SYMBOL, &between('|', text)),
    }
}

/// The string whose value is `value`.
///
/// ```
/// use treeregex::sexp::{string, string_value};
///
/// let tree = string("say \"hi\"\n");
/// assert_eq!(tree.text(), r#""say \"hi\"\n""#);
/// assert_eq!(string_value(&tree).unwrap(), "say \"hi\"\n");
/// ```
pub fn string(value: &str) -> Tree {
    leaf(STRING, &quoted(value))
}

/// The text of the [`string`] whose value is `value`, to give to a `Builder` under the kind [`STRING`].
pub fn quoted(value: &str) -> String {
    between('"', value)
}

/// The value of a string, with the escapes of R7RS. `None` if the tree is no string, or has another escape.
///
/// [`string`] has an example.
pub fn string_value<'t>(tree: impl Into<Node<'t>>) -> Option<String> {
    value_between('"', &tree.into().text())
}

/// The text of the symbol between bars whose name is `name`.
pub fn quoted_symbol(name: &str) -> String {
    between('|', name)
}

/// The name of a symbol between bars. `None` for any other tree.
pub fn quoted_symbol_value(tree: Node<'_>) -> Option<String> {
    value_between('|', &tree.text())
}

fn value_between(quote: char, text: &str) -> Option<String> {
    let mut rest = text.strip_prefix(quote)?.strip_suffix(quote)?;
    let mut value = String::with_capacity(rest.len());
    while let Some(special) = rest.find(['\\', quote]) {
        value += &rest[..special];
        let escaped;
        (escaped, rest) = escape(rest[special..].strip_prefix('\\')?)?;
        value.extend(escaped);
    }
    Some(value + rest)
}

/// What the escape after a backslash stands for, and the text after it. An escaped line end stands for nothing.
fn escape(text: &str) -> Option<(Option<char>, &str)> {
    const BLANKS: [char; 2] = [' ', '\t'];
    if let Some(after) = ["\r\n", "\n", "\r"].iter().find_map(|end| text.trim_start_matches(BLANKS).strip_prefix(end)) {
        return Some((None, after.trim_start_matches(BLANKS)));
    }
    let mut chars = text.chars();
    let escaped = match chars.next()? {
        itself @ ('\\' | '"' | '|') => itself,
        'x' => {
            let (digits, after) = chars.as_str().split_once(';').filter(|(digits, _)| !digits.starts_with('+'))?;
            return Some((Some(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?), after));
        }
        letter => ESCAPES.iter().find(|(known, _)| *known == letter)?.1,
    };
    Some((Some(escaped), chars.as_str()))
}

fn between(quote: char, value: &str) -> String {
    let mut text = String::from(quote);
    for c in value.chars() {
        match ESCAPES.iter().find(|(_, meant)| *meant == c) {
            Some(&(letter, _)) => text.extend(['\\', letter]),
            None if c == quote || c == '\\' => text.extend(['\\', c]),
            None if c.is_control() => write!(text, r"\x{:x};", u32::from(c)).expect("a string takes any text"),
            None => text.push(c),
        }
    }
    text.push(quote);
    text
}

fn leaf(kind: Kind<'_>, text: &str) -> Tree {
    let mut draft = Draft::new(kind);
    draft.text(text);
    draft.into_tree()
}
