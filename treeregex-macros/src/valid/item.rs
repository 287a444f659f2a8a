//! A checked item of any sort.

use super::export::Export;
use super::matcher::Matcher;
use super::pass::Pass;
use super::query::Query;
use super::transducer::Transducer;

pub enum Item {
    Matcher(Matcher),
    Export(Export),
    Pass(Box<Pass>),
    Query(Box<Query>),
    Transducer(Transducer),
}
