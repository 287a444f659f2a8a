use std::fmt;
use std::str::FromStr;

use treeregex::treeregex;

struct String;

impl FromStr for String {
    type Err = ();

    fn from_str(_: &str) -> Result<Self, ()> {
        Ok(String)
    }
}

impl fmt::Display for String {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("?")
    }
}

#[allow(non_camel_case_types)]
type u8 = f32;

#[allow(non_upper_case_globals)]
const nought: i8 = 0;

treeregex! {
    struct Digit { n: i8 } = "(%(?<n>[0-9])%)";
    struct Zero = "(%0%)";

    #[prove]
    pass Text: Digit => Digit {
        post "(%(?<text>.)%)" { text: String } => "(%$text%)",
    }

    #[prove]
    pass Integer: Digit => Digit {
        post "(%(?<n>.)%)" { n: u8 } => "(%$n%)",
    }

    #[prove]
    pass Unread: Digit => Zero {
        post "(%(?<text>.)%)" { text: String } => "(%0%)",
    }

    #[prove]
    #[allow(non_upper_case_globals)]
    pass Constant: Digit => Zero {
        post Digit { n: nought } => "(%0%)",
    }
}

fn main() {}
