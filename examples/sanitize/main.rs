//! Prints an HTML file without scripts, event handlers and embedded documents.
//!
//! `cargo run --release --example sanitize -- [FILE.html]`
//!
//! It first proves that no tree comes out with a script element or an event-handler
//! attribute. That is a fact about trees, and not about how a browser parses the text.

mod dom;
mod steps;

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;
use std::{env, fs};

use steps::RemoveScripts;

fn sanitize(html: &str) -> Result<String, Box<dyn Error>> {
    let sanitizer = steps::sanitizer(&RemoveScripts);
    steps::prove(&sanitizer)?;
    Ok(dom::write(&sanitizer.run(&steps::Html::check(dom::read(html)?)?)?))
}

fn main() -> ExitCode {
    let path = env::args_os().nth(1);
    let html = path.as_ref().map_or(Ok(include_str!("sample.html").into()), fs::read_to_string);
    let result = html.map_err(Box::from).and_then(|html| sanitize(&html));
    match result.and_then(|html| Ok(io::stdout().write_all(html.as_bytes())?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{}: {error}", path.unwrap_or("sample.html".into()).display());
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use treeregex::automata::ProofError;

    use super::*;

    #[test]
    fn the_sample_loses_its_active_parts_and_nothing_else() {
        let expected = "<h1>Tea &amp; cake</h1>\n<p class=\"a &quot;b&quot;\">It&#39;s <b>good</b>.<br>\n\
            <a href=\"/menu?a=1&b=2\">menu</a> <a>prize</a> <img src=\"x.png\"></p>\n\n";
        assert_eq!(sanitize(include_str!("sample.html")).unwrap(), expected);
    }

    #[test]
    fn broken_markup_does_not_join_into_a_tag() {
        for html in
            ["<scr<script></script>ipt>x()</script>", "<<script></script>script>x()", "<a href='java&#115;cript:x()'>"]
        {
            let result = sanitize(html).unwrap();
            assert!(!result.contains("<script") && !result.contains("href"), "{result}");
        }
    }

    #[test]
    fn a_step_without_its_recursive_call_fails_the_proof() {
        treeregex::treeregex! {
            transducer Shallow {
                state node {
                    r"(%\k{element}script@*%)" => "",
                    r"(%\k{element}(?<name>.*)(?:@inside)*%)" => r"(%\k{element}$name$inside%)",
                    _ => "$0",
                }
            }
        }
        let Err(ProofError::Refuted(example)) = steps::prove(&steps::sanitizer(&Shallow)) else { panic!() };
        assert_eq!(dom::write(&example.output), "<script></script>");
    }

    #[test]
    fn the_steps_build_no_tree_between_them() {
        let page = dom::read(&include_str!("sample.html").repeat(200)).unwrap();
        let [all, one] = [steps::sanitizer(&RemoveScripts), steps::Escape.clone()].map(|transducer| {
            transducer.run(&page).unwrap();
            allocation_counter::measure(|| drop(transducer.run(&page))).count_total
        });
        assert!(all <= one, "{all} {one}");
    }
}
