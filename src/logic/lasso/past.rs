//! The operators of the past on a lasso.
//!
//! Their values repeat with the word's cycle, but only some way into it. The lasso is therefore
//! unrolled until all have settled (Markey and Schnoebelen 2003), and then each position has one past.

use super::not;
use crate::syntax::tree::{Bounds, Infix, Node, Past, Tree};

/// After how many letters of a cycle of `period` the values of all subformulas repeat.
pub(super) fn settling_time(tree: &Tree, period: usize) -> usize {
    let mut times: Vec<usize> = Vec::with_capacity(tree.nodes.len());
    for &node in &tree.nodes {
        let own = match node {
            Node::Past(Past::Yesterday(count) | Past::WeakYesterday(count), _) => count as usize,
            Node::Past(Past::Once(bounds) | Past::Historically(bounds), _) => {
                bounds.max.map_or(bounds.min as usize + period, |max| max as usize)
            }
            Node::Infix(Infix::Since | Infix::Trigger, ..) => period,
            _ => 0,
        };
        let operands = node.operands().map(|operand| times[operand.index()]).max();
        times.push(own.saturating_add(operands.unwrap_or(0)));
    }
    times.into_iter().max().unwrap_or(0)
}

pub(super) fn prefix(operator: Past, operand: &[bool]) -> Vec<bool> {
    match operator {
        Past::Yesterday(count) => once(Bounds::exactly(count), operand),
        Past::WeakYesterday(count) => not(&once(Bounds::exactly(count), &not(operand))),
        Past::Once(bounds) => once(bounds, operand),
        Past::Historically(bounds) => not(&once(bounds, &not(operand))),
    }
}

fn once(Bounds { min, max }: Bounds, goal: &[bool]) -> Vec<bool> {
    let mut latest = None;
    let holds = |at: usize| {
        latest = at.checked_sub(min as usize).filter(|&then| goal[then]).or(latest);
        latest.is_some_and(|then| max.is_none_or(|max| at - then <= max as usize))
    };
    (0..goal.len()).map(holds).collect()
}

pub(super) fn since(left: &[bool], right: &[bool]) -> Vec<bool> {
    let mut holds = false;
    let step = |(&left, &right): (&bool, &bool)| {
        holds = right || left && holds;
        holds
    };
    left.iter().zip(right).map(step).collect()
}
