#![deny(deprecated)]

treeregex::treeregex! { struct Foreign = "(%use @x%)"; }

treeregex::treeregex! {
    struct Use = "(%use @x%)";

    pass Shadowed {
        post "(%use @x%)" where ancestor("(%let @x in @%)") => "$x",
        post code "free(%p)" where previous(code "free(%p)") => "",
        post "(%@a,@b%)" where "(%@,@a%)" => "$b",
        post r"(%(?<n>\d)@%)" where children(n) => "$n",
        post whole @ "(%x%)" where next(whole) => "$whole",
        post Use where parent(x) => "",
        post Foreign { x: name } where parent(name) => "$name",
        post Use { .. } where let parent(x) => "$x",
    }
}

fn main() {}
