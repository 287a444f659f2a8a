//! A pass of 100 rules that seldom match, beside the same pass with its first rule alone.

use treeregex::languages::Language;
use treeregex::treeregex;

use crate::measure::{Target, race, row};
use crate::{bc, inputs};

/// Declares both passes.
macro_rules! passes {
    ($first:literal $($other:literal)*) => {
        treeregex! {
            #[language(javascript)]
            pass One { post $first => "(%found%)" }
            #[language(javascript)]
            pass Hundred { post $first => "(%found%)", $(post $other => "(%found%)",)* }
        }
    };
}

passes! {
    r"(%(%eval%)(%(@x)%)%)" r"(%(%eval%)\.@x%)" r"(%eval_%)" r"(%eval @x;%)" r"(%@a eval @b%)"
    r"(%(%alert%)(%(@x)%)%)" r"(%(%alert%)\.@x%)" r"(%alert_%)" r"(%alert @x;%)" r"(%@a alert @b%)"
    r"(%(%blur%)(%(@x)%)%)" r"(%(%blur%)\.@x%)" r"(%blur_%)" r"(%blur @x;%)" r"(%@a blur @b%)"
    r"(%(%confirm%)(%(@x)%)%)" r"(%(%confirm%)\.@x%)" r"(%confirm_%)" r"(%confirm @x;%)" r"(%@a confirm @b%)"
    r"(%(%defer%)(%(@x)%)%)" r"(%(%defer%)\.@x%)" r"(%defer_%)" r"(%defer @x;%)" r"(%@a defer @b%)"
    r"(%(%escape%)(%(@x)%)%)" r"(%(%escape%)\.@x%)" r"(%escape_%)" r"(%escape @x;%)" r"(%@a escape @b%)"
    r"(%(%fetch%)(%(@x)%)%)" r"(%(%fetch%)\.@x%)" r"(%fetch_%)" r"(%fetch @x;%)" r"(%@a fetch @b%)"
    r"(%(%global%)(%(@x)%)%)" r"(%(%global%)\.@x%)" r"(%global_%)" r"(%global @x;%)" r"(%@a global @b%)"
    r"(%(%hash%)(%(@x)%)%)" r"(%(%hash%)\.@x%)" r"(%hash_%)" r"(%hash @x;%)" r"(%@a hash @b%)"
    r"(%(%invoke%)(%(@x)%)%)" r"(%(%invoke%)\.@x%)" r"(%invoke_%)" r"(%invoke @x;%)" r"(%@a invoke @b%)"
    r"(%(%jump%)(%(@x)%)%)" r"(%(%jump%)\.@x%)" r"(%jump_%)" r"(%jump @x;%)" r"(%@a jump @b%)"
    r"(%(%kill%)(%(@x)%)%)" r"(%(%kill%)\.@x%)" r"(%kill_%)" r"(%kill @x;%)" r"(%@a kill @b%)"
    r"(%(%load%)(%(@x)%)%)" r"(%(%load%)\.@x%)" r"(%load_%)" r"(%load @x;%)" r"(%@a load @b%)"
    r"(%(%mount%)(%(@x)%)%)" r"(%(%mount%)\.@x%)" r"(%mount_%)" r"(%mount @x;%)" r"(%@a mount @b%)"
    r"(%(%nop%)(%(@x)%)%)" r"(%(%nop%)\.@x%)" r"(%nop_%)" r"(%nop @x;%)" r"(%@a nop @b%)"
    r"(%(%open%)(%(@x)%)%)" r"(%(%open%)\.@x%)" r"(%open_%)" r"(%open @x;%)" r"(%@a open @b%)"
    r"(%(%print%)(%(@x)%)%)" r"(%(%print%)\.@x%)" r"(%print_%)" r"(%print @x;%)" r"(%@a print @b%)"
    r"(%(%quit%)(%(@x)%)%)" r"(%(%quit%)\.@x%)" r"(%quit_%)" r"(%quit @x;%)" r"(%@a quit @b%)"
    r"(%(%reset%)(%(@x)%)%)" r"(%(%reset%)\.@x%)" r"(%reset_%)" r"(%reset @x;%)" r"(%@a reset @b%)"
    r"(%(%sleep%)(%(@x)%)%)" r"(%(%sleep%)\.@x%)" r"(%sleep_%)" r"(%sleep @x;%)" r"(%@a sleep @b%)"
}

pub fn run() {
    let large = inputs::large_source();
    for (label, size) in bc::SIZES {
        let text = large.repeat(2);
        let end = size + text[size..].find("\n  function ").unwrap();
        let tree = Language::javascript().parse(&(text[..end].to_owned() + "})();")).unwrap().into_tree();
        let [hundred, one] = race([&|| Hundred.run(&tree).is_ok(), &|| One.run(&tree).is_ok()]);
        row(&format!("100 rules on {label} of JavaScript"), hundred, "one rule", one, Target::AtMost(2.0));
    }
}
