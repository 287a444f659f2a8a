use treeregex::treeregex;

treeregex! {
    struct Digit { n: i8 } = "(%(?<n>[0-9])%)";

    #[prove]
    pass Decrements: Digit => Digit {
        post Digit { mut n } if { n -= 1; true } => "(%$n%)",
    }

    #[prove]
    pass Generic<Digit: treeregex::Matcher>(marker: Option<Digit>): Digit => Digit {}
}

fn main() {}
