trait Never {
    fn is_multiple_of(&self, _: u8) -> bool {
        false
    }
}

impl Never for u8 {}
impl Never for i8 {}

treeregex::treeregex! {
    struct Digit { n: u8 } = "(%(?<n>[0-9])%)";
    struct Signed { n: i8 } = "(%(?<n>[0-9])%)";
    struct Zero = "(%0%)";

    #[prove]
    pass Shadowed: Digit => Zero { post Digit { ref n } if n.is_multiple_of(1) => "(%0%)" }

    // This proof does not follow the guard, so it takes nothing for granted.
    #[prove]
    pass EitherWay: Signed => Signed { post Signed { ref n } if n.is_multiple_of(1) => "(%0%)" }
}

fn main() {}
