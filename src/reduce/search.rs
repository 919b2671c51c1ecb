//! Merges of equivalent states that are guessed and then checked exactly.
//!
//! Minimising a parity automaton is NP-hard (Schewe 2010), but a guess is cheap to check, and
//! may choose its colours anew. Both passes rely on `dpa.residuals`.

use super::bisimulation::refine_roughly;
use super::recolor::try_redirect;
use crate::automaton::{Context, Dpa, NO_STATE};
use crate::budget::Result;
use crate::intern::{Lists, class_count, first_members};

/// Tries to merge states that behave alike until a colour below some threshold ends the round.
///
/// Where such a colour leads is then forgotten. A product of n conditions that are awaited in
/// turn so needs the sum of their states and not the product (after Abu Radi and Kupferman 2019).
/// A guess is checked only if it removes `fewest` states.
pub(crate) fn merge_safe_copies(cx: &mut Context, dpa: &Dpa, fewest: usize) -> Result<Option<Dpa>> {
    for threshold in (1..dpa.colors()).rev() {
        let view = |edge: &crate::automaton::Edge| match edge.color() {
            color if color < threshold => (NO_STATE, 0),
            color => (edge.target, color),
        };
        let classes = refine_roughly(cx, dpa, dpa.residuals.clone(), view)?;
        if class_count(&classes) + fewest > dpa.states() {
            continue;
        }
        let mut last = vec![0; class_count(&classes)];
        (0..).zip(&classes).for_each(|(state, &class)| last[class as usize] = state);
        for image in
            [first_members(&classes), classes.iter().map(|&class| last[class as usize]).collect()]
        {
            if let Some(smaller) = try_redirect(cx, dpa, &image)? {
                return Ok(Some(smaller));
            }
        }
    }
    Ok(None)
}

/// Tries to send the edges into one state to another, for every pair, the late states first.
/// `dpa` is replaced after each success, so what was gained stays when the budget ends.
pub(crate) fn merge_greedily(cx: &mut Context, dpa: &mut Dpa, floor: usize) -> Result<()> {
    let (mut state, mut failures) = (0, 0);
    while failures < dpa.states() && dpa.states() > floor {
        state = if state == 0 { dpa.states() } else { state.min(dpa.states()) } - 1;
        failures += 1;
        let members = Lists::grouped(dpa.residual_count(), dpa.residuals.iter().copied().zip(0..));
        let mut image: Vec<_> = dpa.state_ids().collect();
        cx.budget.spend(dpa.states())?;
        for &heir in members[dpa.residuals[state]].iter().filter(|&&heir| heir as usize != state) {
            image[state] = heir;
            if let Some(smaller) = try_redirect(cx, dpa, &image)? {
                (*dpa, failures) = (smaller, 0);
                break;
            }
        }
    }
    Ok(())
}
