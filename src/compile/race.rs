//! Choosing among routes by counted work, so that the choice does not depend on the machine.

use super::allowance::{self, Odds, Settings};
use super::shrink::Shrunk;
use crate::automaton::Context;
use crate::budget::{Result, Stop, Work};

pub(crate) struct Winner<T> {
    /// Its place among the routes.
    pub route: usize,
    pub result: T,
    /// What its last try took.
    pub work: Work,
}

/// Runs the routes, which are listed by promise, in turn on more and more work, until one
/// finishes. It declines if they all do.
pub(crate) fn race<T>(
    cx: &mut Context,
    odds: Odds,
    routes: usize,
    mut run: impl FnMut(&mut Context, usize) -> Result<T>,
) -> Result<Winner<T>> {
    let (budget, mut rounds) = (cx.budget.clone(), allowance::rounds(odds));
    let (mut open, mut failure): (Vec<usize>, _) = ((0..routes).collect(), Stop::Declined);
    while let Some(round) = rounds.next().filter(|_| !open.is_empty()) {
        let mut at = 0;
        while let Some(&route) = open.get(at) {
            let before = budget.work();
            let allowed = if open.len() == 1 { Work::UNLIMITED } else { round[at.min(1)] };
            match budget.within(allowed, || run(cx, route))? {
                Ok(result) => return Ok(Winner { route, result, work: budget.work() - before }),
                Err(Stop::Abandoned) => at += 1,
                Err(stop) => {
                    failure = if stop == Stop::Declined { failure } else { stop };
                    open.remove(at);
                }
            }
        }
    }
    Err(failure)
}

/// Races the routes for a first result, and then gives each of the others a chance to better it.
pub(super) fn best_of<R>(
    cx: &mut Context,
    routes: &[R],
    settings: Settings,
    mut run: impl FnMut(&mut Context, &R) -> Result<Shrunk>,
) -> Result<Shrunk> {
    let first = race(cx, Odds::OnFirst, routes.len(), |cx, at| run(cx, &routes[at]))?;
    let mut best = first.result;
    for (_, route) in routes.iter().enumerate().filter(|&(at, _)| at != first.route) {
        best.try_to_better(cx, settings.variant(first.work), |cx| run(cx, route))?;
    }
    Ok(best)
}
