//! Formulas that are known to lie in a fragment, which a construction needs them to.

use super::{Formula, Formulas};
use crate::budget::Result;
use crate::duality::{Mode, Sign};

/// A formula with no greatest fixpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Guarantee(Formula);

/// A Boolean combination of `G F a` and `F G a`, where each `a` is propositional.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fairness(Formula);

impl Guarantee {
    pub fn formula(self) -> Formula {
        self.0
    }

    /// `F` of it.
    pub fn eventually(self, formulas: &mut Formulas) -> Self {
        Self(formulas.eventually(self.0))
    }
}

impl Fairness {
    pub fn formula(self) -> Formula {
        self.0
    }
}

impl Formulas {
    pub fn fairness(&self, f: Formula) -> Option<Fairness> {
        self.class(f).fairness.then_some(Fairness(f))
    }

    /// `f` or its negation as a guarantee, and which of them that is.
    pub fn guarantee(&mut self, f: Formula) -> Result<Option<(Sign, Guarantee)>> {
        self.guarantee_in(|_, _| Some(f))
    }

    /// The same where `f` or its negation is `G` of a guarantee.
    pub fn lasting_guarantee(&mut self, f: Formula) -> Result<Option<(Sign, Guarantee)>> {
        self.guarantee_in(|this, mode| this.unary_body(mode, f))
    }

    /// The same where `f` or its negation is `G F` of a guarantee.
    pub fn recurring_guarantee(&mut self, f: Formula) -> Result<Option<(Sign, Guarantee)>> {
        self.guarantee_in(|this, mode| this.limit_body(mode, f))
    }

    /// `body` takes off operators that start with `G` in `Mode::All`, and their duals otherwise.
    fn guarantee_in(
        &mut self,
        body: impl Fn(&Self, Mode) -> Option<Formula>,
    ) -> Result<Option<(Sign, Guarantee)>> {
        for sign in Sign::BOTH {
            let mode = sign.mode(Mode::All);
            if let Some(body) = body(self, mode).filter(|&body| self.class(body).is_simple(!mode)) {
                let signed = self.signed(sign, body)?;
                return Ok(self.class(signed).guarantee.then_some((sign, Guarantee(signed))));
            }
        }
        Ok(None)
    }
}
