//! Questions about the language of a [`Specification`].

use super::specification::Loaded;
use super::{Specification, Word};
use crate::automaton::{Condition, Dpa, import};
use crate::budget::{Budget, Limits, Stage};
use crate::compile;
use crate::error::{Result, guarded};
use crate::intern::Numbering;
use crate::logic::lasso::satisfies;
use crate::question;

/// A word that satisfies only one of two specifications.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// A short such word.
    pub word: Word,
    /// Whether it satisfies the specification that was asked, and not the other one.
    pub satisfies_first: bool,
}

impl Specification {
    /// Whether a word satisfies the specification.
    pub fn accepts(&self, word: &Word, limits: &Limits) -> Result<bool> {
        guarded(|| {
            let (mut cx, loaded) = self.load(Budget::new(limits.clone()))?;
            cx.budget.enter(Stage::Analysis);
            let is_accepted = match &loaded {
                Loaded::Formula(tree) => satisfies(&word.letters, tree, &cx.budget)?,
                Loaded::Automaton(_) => {
                    let nba =
                        compile::buchi(&mut cx, loaded.input(), &compile::Request::default())?;
                    cx.budget.enter(Stage::Analysis);
                    let word = word.to_lasso(self.propositions());
                    question::accepts(&mut cx, &nba, &Condition::Inf(0), &word)?
                }
            };
            Ok(self.sign.truth(is_accepted))
        })
    }

    /// A short word that satisfies the specification, if any does.
    pub fn example(&self, limits: &Limits) -> Result<Option<Word>> {
        guarded(|| {
            let (mut cx, loaded) = self.load(Budget::new(limits.clone()))?;
            let nba = compile::buchi(&mut cx, loaded.input(), &self.request())?;
            cx.budget.enter(Stage::Analysis);
            let found = question::accepted_word(&cx, &nba, &Condition::Inf(0))?;
            Ok(found.map(|lasso| Word::from_lasso(&lasso, self.propositions())))
        })
    }

    /// A short word that satisfies this specification and not `other`; none if this implies it.
    /// Propositions are matched by name.
    pub fn counterexample(&self, other: &Self, limits: &Limits) -> Result<Option<Word>> {
        Ok(guarded(|| self.compare(other, &[0], limits))?.map(|difference| difference.word))
    }

    /// How the two specifications differ, unless they are equivalent. Propositions are matched by
    /// name.
    pub fn difference(&self, other: &Self, limits: &Limits) -> Result<Option<Difference>> {
        guarded(|| self.compare(other, &[0, 1], limits))
    }

    fn compare(
        &self,
        other: &Self,
        accepting: &[usize],
        limits: &Limits,
    ) -> Result<Option<Difference>> {
        let budget = Budget::new(limits.clone());
        let parity = |specification: &Self| -> Result<_> {
            let (mut cx, loaded) = specification.load(budget.clone())?;
            let dpa = compile::parity(&mut cx, loaded.input(), &specification.request())?;
            Ok((cx, dpa))
        };
        let ((mut cx, first), (other_cx, second)) = (parity(self)?, parity(other)?);
        budget.enter(Stage::Analysis);
        let mut names = Numbering::default();
        let all = self.propositions().iter().chain(other.propositions());
        let variables: Vec<_> = all.map(|name| names.number(name.clone())).collect();
        let variables = &variables[self.propositions().len()..];
        let second = Dpa::new(import(&mut cx, &second, &other_cx, variables)?);
        let found = question::difference(&mut cx, [&first, &second], [0, 0], accepting)?;
        Ok(found.map(|(side, lasso)| Difference {
            word: Word::from_lasso(&lasso, names.values()),
            satisfies_first: side == 0,
        }))
    }
}
