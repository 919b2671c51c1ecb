//! `G F` of a guarantee: a copy of its automaton starts at every letter. This wins where a restart
//! would have to learn the last letters anew.

use super::{Method, Offer, Parts, Planner, Route, Shrunk};
use crate::automaton::Context;
use crate::budget::Result;
use crate::compile::allowance::Subject;
use crate::compile::shrink::shrink;
use crate::convert;
use crate::duality::Sign;
use crate::logic::{Formula, Guarantee};

pub(super) struct Overlap(Sign, Guarantee);

impl Offer for Overlap {
    const METHOD: Method = Method::Overlap;

    fn take(planner: &mut Planner, f: Formula) -> Result<Option<Self>> {
        Ok(planner.formulas().recurring_guarantee(f)?.map(|(sign, body)| Self(sign, body)))
    }
}

impl Route for Overlap {
    fn compile(&self, planner: &mut Planner, cx: &mut Context, _: &mut Parts) -> Result<Shrunk> {
        let once = planner.reachability(cx, &[self.1])?[0];
        let dpa = convert::overlap(cx, once)?;
        Ok(shrink(cx, dpa, Subject::Construction, planner.settings)?.signed(self.0))
    }

    fn lead(&self, planner: &mut Planner, cx: &mut Context, f: Formula) -> Result<Shrunk> {
        planner.run(cx, self, f)
    }
}
