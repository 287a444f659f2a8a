//! The steps of the sanitizer, and the proof about all of them together.
//!
//! The proof is about trees. It does not say how a browser parses the text that is printed from one.

use treeregex::automata::{ProofError, Transducer, TreeLanguage};
use treeregex::treeregex;

treeregex! {
    /// What `dom::read` gives. The root is an element without a name.
    pub enum Html {
        Element = r"(%\k{element}[a-z0-9-]*(?:(?&Attribute))*(?:(?&Html))*%)",
        Text = r"(%\k{text}.*%)",
    }
    struct Attribute = r"(%\k{attribute}[a-z0-9:-]+(%\k{text}.*%)%)";

    /// A tree with a script element or an event handler at any depth.
    struct Scripted = r"(*\k{element}script@**)|(*\k{attribute}on\_**)";

    /// Keeps an address only if it has a harmless scheme, or none.
    pub transducer RemoveScriptLinks {
        state node {
            r"(%\k{attribute}(?:href|src)(%(?i:https?:|mailto:|[^:&]*[/?#]).*|[^:&]*%)%)" => "$0",
            r"(%\k{attribute}(?:.*href|src|srcdoc|action|formaction|style)@%)" => "",
            _ => descend,
        }
    }

    pub transducer RemoveScripts {
        state node {
            r"(%\k{element}script@*%)" => "",
            r"(%\k{element}(?<name>.*)(?:@inside)*%)" => r"(%\k{element}$name${node(inside)}%)",
            _ => "$0",
        }
    }

    pub transducer RemoveEmbedded {
        state node {
            r"(%\k{element}(?:iframe|frame|object|embed|applet|style|link|meta|base|svg|math)@*%)" => "",
            _ => descend,
        }
    }

    pub transducer RemoveHandlers {
        state node {
            r"(%\k{attribute}on.*@*%)" => "",
            _ => descend,
        }
    }

    pub transducer Escape {
        state node {
            r#"(%\k{text}(?<raw>.*[<>"'].*)%)"# => { let text = escaped(raw); tree!(r"(%\k{text}$text%)") }
            _ => descend,
        }
    }
}

/// Entities are still as they were written, so `&` stays.
fn escaped(text: &str) -> String {
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

/// All steps in one walk.
pub fn sanitizer(remove_scripts: &Transducer) -> Transducer {
    RemoveScriptLinks.compose(remove_scripts).compose(&RemoveEmbedded).compose(&RemoveHandlers).compose(&Escape)
}

/// Succeeds if no document comes out of `sanitizer` with a script element or an event handler.
pub fn prove(sanitizer: &Transducer) -> Result<(), ProofError> {
    sanitizer.prove(&TreeLanguage::of::<Html>(), &TreeLanguage::of::<Scripted>().complement())
}
