//! The order in which the parts of a Boolean combination are joined, with a reduction after each.

use crate::automaton::{Connective, Context, product, product_with_weak};
use crate::budget::Result;
use crate::compile::allowance::{Settings, Subject};
use crate::compile::shrink::{Shrunk, shrink};
use crate::convert::to_parity;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    /// Adds no colours, and cuts the alphabet down early.
    Weak,
    /// Büchi in a conjunction, co-Büchi in a disjunction. These reduce well as long as no other
    /// colours have come in.
    TakingTurns,
    /// By the number of colours.
    Other(u32),
}

fn group(part: &Shrunk, connective: Connective) -> Group {
    let colors = if connective == Connective::And { 0..=1 } else { 1..=2 };
    if part.weak {
        Group::Weak
    } else if part.dpa.all_edges().iter().all(|edge| colors.contains(&edge.color())) {
        Group::TakingTurns
    } else {
        Group::Other(part.dpa.colors())
    }
}

pub(super) fn join_all(
    cx: &mut Context,
    connective: Connective,
    parts: Vec<Shrunk>,
    settings: Settings,
) -> Result<Shrunk> {
    let mut parts: Vec<_> =
        parts.into_iter().map(|part| (group(&part, connective), part)).collect();
    parts.sort_by_key(|part| part.0);
    let edges = |part: &Shrunk| part.dpa.all_edges().len();
    let mut parts = parts.into_iter().peekable();
    let (_, mut joined) = parts.next().expect("a combination has parts");
    while let Some((kind, mut next)) = parts.next() {
        // Parts that are small beside the product so far are joined with each other first.
        while let Some((_, more)) = parts.next_if(|(other, more)| {
            *other == kind && 8 * edges(&next) * edges(more) <= edges(&joined)
        }) {
            next = join(cx, connective, next, more, settings)?;
        }
        joined = join(cx, connective, joined, next, settings)?;
    }
    Ok(joined)
}

fn join(
    cx: &mut Context,
    connective: Connective,
    left: Shrunk,
    right: Shrunk,
    settings: Settings,
) -> Result<Shrunk> {
    let dpa = if left.weak {
        product_with_weak(cx, connective, &left.dpa, &right.dpa)?
    } else {
        let dela = product(cx, connective, &left.dpa.into(), &right.dpa.into())?;
        to_parity(cx, &dela)?
    };
    shrink(cx, dpa, Subject::Product, settings)
}
