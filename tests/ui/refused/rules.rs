treeregex::treeregex! {
    pass NoPhase { "(%a%)" => "(%b%)" }
    pass NoMatcher { post (a, b) => "" }
    pass Clash(x: u8) { post "(%@x%)" => "" }
    pass OtherType { type Output = u8; }
    pass Attribute { #[inline] post "@" => "" }
}

fn main() {}
