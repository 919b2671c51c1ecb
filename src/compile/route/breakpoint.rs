//! `G` of a guarantee: subsets with a breakpoint, straight from the expansion laws.

use super::determinize::against_determinizer;
use super::{Method, Offer, Parts, Planner, Route, Shrunk};
use crate::automaton::Context;
use crate::budget::Result;
use crate::compile::allowance::Subject;
use crate::compile::shrink::shrink;
use crate::duality::Sign;
use crate::logic::{Formula, Guarantee};
use crate::translate;

pub(super) struct Breakpoint(Sign, Guarantee);

impl Offer for Breakpoint {
    const METHOD: Method = Method::Breakpoint;

    /// Where the guarantee counts letters, its runs go side by side, and the determinizer has
    /// better ways to watch them.
    fn take(planner: &mut Planner, f: Formula) -> Result<Option<Self>> {
        let formulas = planner.formulas();
        let found = formulas.lasting_guarantee(f)?.filter(|_| formulas.class(f).stutters);
        Ok(found.map(|(sign, body)| Self(sign, body)))
    }
}

impl Route for Breakpoint {
    fn compile(&self, planner: &mut Planner, cx: &mut Context, _: &mut Parts) -> Result<Shrunk> {
        let dpa = translate::always(cx, planner.formulas(), self.1)?;
        Ok(shrink(cx, dpa, Subject::Construction, planner.settings)?.signed(self.0))
    }

    fn lead(&self, planner: &mut Planner, cx: &mut Context, f: Formula) -> Result<Shrunk> {
        against_determinizer(self, planner, cx, f)
    }
}
