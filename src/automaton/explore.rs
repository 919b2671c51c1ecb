//! Builds the reachable part of a graph that is given by its successor function.

use std::hash::Hash;

use super::{Context, Edge, Graph, Marks};
use crate::budget::Result;
use crate::diagram::Partition;
use crate::intern::Numbering;

/// Room for the states of most automata, whose tables would otherwise grow three times.
const FEW: usize = 14;

/// For a complete deterministic graph: `successors` lists one move for each block of the
/// partition that it returns. Also returns the key of each state.
pub(crate) fn explore<K: Copy + Hash + Eq>(
    cx: &mut Context,
    start: K,
    mut successors: impl FnMut(&mut Context, K, &mut Vec<(K, Marks)>) -> Result<Partition>,
) -> Result<(Graph, Vec<K>)> {
    let (mut graph, mut keys) = (Graph::with_capacity(FEW, 4 * FEW), Numbering::with_capacity(FEW));
    let (mut found, mut moves) = (Vec::with_capacity(FEW), Vec::with_capacity(FEW));
    keys.number(start);
    while let Some(&key) = keys.values().get(graph.states()) {
        let partition = successors(cx, key, &mut found)?;
        cx.budget.spend(found.len())?;
        moves.extend(found.drain(..).map(|(key, marks)| (keys.number(key), marks)));
        cx.budget.hold(keys.len())?;
        graph.push(cx, partition, &mut moves)?;
    }
    Ok((graph, keys.into_values()))
}

/// For any graph: `successors` lists edges as block, target and marks.
pub(crate) fn explore_branching<K: Copy + Hash + Eq>(
    cx: &mut Context,
    start: K,
    mut successors: impl FnMut(&mut Context, K, &mut Vec<(u32, K, Marks)>) -> Result<Partition>,
) -> Result<(Graph, Vec<K>)> {
    let (mut graph, mut keys) = (Graph::with_capacity(FEW, 4 * FEW), Numbering::with_capacity(FEW));
    let (mut found, mut edges) = (Vec::with_capacity(FEW), Vec::with_capacity(FEW));
    keys.number(start);
    while let Some(&key) = keys.values().get(graph.states()) {
        let partition = successors(cx, key, &mut found)?;
        edges.extend(found.drain(..).map(|(block, key, marks)| Edge {
            block,
            target: keys.number(key),
            marks,
        }));
        cx.budget.hold(keys.len())?;
        graph.push_branching(cx, partition, &mut edges)?;
    }
    Ok((graph, keys.into_values()))
}
