//! Finds colours that make a given graph accept a given language, if there are any (after Bohn and
//! Löding 2021).
//!
//! The graph runs in step with an automaton for the language. Its edges that lie on accepting
//! cycles only can have colour 0; without them, those on rejecting cycles only can have 1; and so
//! on. This decides equivalence exactly, so a pass may guess a graph by any means.

use crate::automaton::{Context, Dpa, Lockstep, Marks, StateId};
use crate::budget::Result;
use crate::intern::retain;

/// `dpa` with its start and every edge sent to `image[target]`, if that can be coloured so as to
/// keep the language.
pub(super) fn try_redirect(cx: &mut Context, dpa: &Dpa, image: &[StateId]) -> Result<Option<Dpa>> {
    let mut lockstep =
        Lockstep::explore(cx, dpa, dpa, [(image[0], 0)], |p, q| Some((image[p as usize], q)))?;
    let Some(colors) = colors(cx, &mut lockstep, dpa.all_edges().len())? else { return Ok(None) };
    dpa.rebuild(cx, image[0], |_, id, edge| (image[edge.target as usize], Marks::one(colors[id])))
        .map(Some)
}

/// A colour for each of the `edges` of the left graph.
pub(super) fn colors(
    cx: &Context,
    lockstep: &mut Lockstep,
    edges: usize,
) -> Result<Option<Vec<u32>>> {
    let (mut colors, mut open) = (vec![0; edges], lockstep.cycles.all_edges());
    lockstep.cycles.search(&mut open, &cx.budget)?;
    let (mut color, mut stuck) = (0, false);
    while !open.is_empty() {
        // An edge on a cycle with the wrong verdict has to wait for the next colour.
        let has_searched =
            on_cycles_unlike(cx, lockstep, open.clone(), color, |own| colors[own] = color + 1)?;
        let before = open.len();
        retain(&mut open, |edge| colors[lockstep.edges[edge as usize].0 as usize] > color);
        if std::mem::replace(&mut stuck, open.len() == before) && stuck {
            return Ok(None);
        }
        if has_searched || !stuck {
            lockstep.cycles.search(&mut open, &cx.budget)?;
        }
        color += 1;
    }
    Ok(Some(colors))
}

/// For each of the `edges` of the left graph, whether it lies on a cycle that the right one rejects.
pub(super) fn on_rejecting_cycles(
    cx: &Context,
    lockstep: &mut Lockstep,
    edges: usize,
) -> Result<Vec<bool>> {
    let (mut found, mut open) = (vec![false; edges], lockstep.cycles.all_edges());
    lockstep.cycles.search(&mut open, &cx.budget)?;
    on_cycles_unlike(cx, lockstep, open, 0, |own| found[own] = true)?;
    Ok(found)
}

/// Visits the left graph's edges on the cycles that have not the verdict of `color`, among the
/// edges that the last search kept. Tells whether it has searched again.
fn on_cycles_unlike(
    cx: &Context,
    lockstep: &mut Lockstep,
    mut inner: Vec<u32>,
    color: u32,
    mut visit: impl FnMut(usize),
) -> Result<bool> {
    let mut is_disturbed = false;
    let (Lockstep { cycles, edges: sides, .. }, mut least) = (lockstep, Vec::new());
    while !inner.is_empty() {
        least.clear();
        least.resize(cycles.count(), u32::MAX);
        for &edge in &inner {
            let least = &mut least[cycles.component_of_edge(edge)];
            *least = sides[edge as usize].1.min(*least);
        }
        retain(&mut inner, |edge| {
            let ((own, theirs), least) =
                (sides[edge as usize], least[cycles.component_of_edge(edge)]);
            let wrong = least % 2 != color % 2;
            if wrong {
                visit(own as usize);
            }
            !wrong && theirs > least
        });
        if !inner.is_empty() {
            cycles.search(&mut inner, &cx.budget)?;
            is_disturbed = true;
        }
    }
    Ok(is_disturbed)
}
