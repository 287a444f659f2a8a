//! All small trees, to try a claim about every tree on.

use once_cell::sync::Lazy;
use renamed::Tree;

/// Every tree of `a`, `b` and `1` with at most five trees and characters, and every one of `a` with six.
pub static TREES: Lazy<Vec<Tree>> = Lazy::new(|| {
    let rows = (0..5).flat_map(|size| rows(size, "ab1")).chain(rows(5, "a"));
    rows.map(|row| format!("(%{row}%)").parse().unwrap()).collect()
});

fn rows(size: usize, letters: &str) -> Vec<String> {
    let Some(left) = size.checked_sub(1) else { return vec![String::new()] };
    let mut all: Vec<_> =
        rows(left, letters).iter().flat_map(|rest| letters.chars().map(move |c| format!("{c}{rest}"))).collect();
    for inside in 0..size {
        let rests = rows(left - inside, letters);
        all.extend(
            rows(inside, letters).iter().flat_map(|inner| rests.iter().map(move |rest| format!("(%{inner}%){rest}"))),
        );
    }
    all
}
