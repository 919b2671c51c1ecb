//! Reductions of Büchi automata (Etessami and Holzmann 2000; Bustan and Grumberg 2003).

use super::delayed_simulation;
use crate::automaton::{
    Context, Cycles, Edge, Graph, Marks, NO_STATE, Nba, Preorder, StateId, explore_branching,
};
use crate::budget::Result;
use crate::diagram::Partition;
use crate::intern::Lists;

/// Removes the states that accept nothing, and the marks of edges on no cycle.
pub(crate) fn trim(cx: &mut Context, nba: &Nba) -> Result<Nba> {
    let (cycles, inner) = Cycles::components(nba, &cx.budget)?;
    let accepting = inner.iter().filter(|&&edge| nba.all_edges()[edge as usize].is_accepting());
    let live = nba.reaching(accepting.map(|&edge| cycles.arc(edge).0));
    let (graph, _) = nba.rebuild(cx, 0, |source, _, edge| {
        let stays = cycles.component(source) == cycles.component(edge.target);
        (
            if live[edge.target as usize] { edge.target } else { NO_STATE },
            if stays { edge.marks } else { Marks::NONE },
        )
    })?;
    Ok(Nba(graph))
}

/// Trims; marks every edge of an accepting SCC that lies on no rejecting cycle; and makes one
/// sink of the states that plainly accept everything.
pub(crate) fn tidy(cx: &mut Context, nba: &Nba) -> Result<Nba> {
    let (mut cycles, mut inner) = Cycles::components(nba, &cx.budget)?;
    let is_accepting = |edge: u32| nba.all_edges()[edge as usize].is_accepting();
    let mut accepting_scc = vec![false; cycles.count()];
    inner
        .iter()
        .for_each(|&edge| accepting_scc[cycles.component_of_edge(edge)] |= is_accepting(edge));
    inner.retain(|&edge| accepting_scc[cycles.component_of_edge(edge)]);
    let live = nba.reaching(inner.iter().map(|&edge| cycles.arc(edge).0));
    let mut marked = vec![false; nba.all_edges().len()];
    inner.iter().for_each(|&edge| marked[edge as usize] = true);
    inner.retain(|&edge| !is_accepting(edge));
    cycles.search(&mut inner, &cx.budget)?;
    inner.iter().for_each(|&edge| marked[edge as usize] = false);

    let universal = universal_states(cx, nba, &marked)?;
    let sink = universal.iter().position(|&universal| universal).map(|sink| sink as StateId);
    let (mut graph, mut edges) = (Graph::default(), Vec::new());
    for state in nba.state_ids() {
        if universal[state as usize] {
            graph.push(cx, Partition::WHOLE, &mut vec![(state, Marks::ACCEPTING)])?;
            continue;
        }
        let mut ids = nba.edge_ids(state);
        for options in nba.edges(state).chunk_by(|a, b| a.block == b.block) {
            let marks = ids.by_ref().take(options.len()).map(|id| Marks::accepting_if(marked[id]));
            let start = edges.len();
            edges.extend(
                options
                    .iter()
                    .zip(marks)
                    .map(|(&edge, marks)| Edge { marks, ..edge })
                    .filter(|edge| live[edge.target as usize]),
            );
            if let Some(sink) =
                sink.filter(|_| options.iter().any(|edge| universal[edge.target as usize]))
            {
                edges.truncate(start);
                edges.push(Edge { block: options[0].block, target: sink, marks: Marks::ACCEPTING });
            }
        }
        graph.push_branching(cx, nba.partition(state), &mut edges)?;
    }
    Ok(Nba(graph.rebuild(cx, 0, |_, _, edge| (edge.target, edge.marks))?.0))
}

/// The states that can answer every letter with a marked edge to another such state, and those
/// that can force their way there.
fn universal_states(cx: &Context, nba: &Nba, marked: &[bool]) -> Result<Vec<bool>> {
    let predecessors = nba.predecessors();
    let mut universal = vec![true; nba.states()];
    // First the greatest set under marked edges, then the least one above it under all edges.
    for growing in [false, true] {
        let mut open: Vec<StateId> = nba.state_ids().collect();
        let mut is_open = vec![true; nba.states()];
        while let Some(state) = open.pop() {
            is_open[state as usize] = false;
            if universal[state as usize] == growing {
                continue;
            }
            cx.budget.spend(1 + nba.edges(state).len() / 2)?;
            let mut answered = 0;
            for (id, edge) in nba.edge_ids(state).zip(nba.edges(state)) {
                answered += u32::from(
                    edge.block == answered
                        && (growing || marked[id])
                        && universal[edge.target as usize],
                );
            }
            if (answered as usize == cx.partitions.blocks(nba.partition(state))) == growing {
                universal[state as usize] = growing;
                open.extend(
                    predecessors[state]
                        .iter()
                        .filter(|&&other| !std::mem::replace(&mut is_open[other as usize], true)),
                );
            }
        }
    }
    Ok(universal)
}

/// Merges the states that simulate each other directly, and removes each edge that another edge
/// on the same letter outdoes. `None` if there is nothing to do.
pub(crate) fn merge_by_simulation(
    cx: &mut Context,
    nba: &Nba,
    simulation: &Preorder,
) -> Result<Option<Nba>> {
    let image = simulation.first_equals();
    let mut outdone = Vec::with_capacity(nba.all_edges().len());
    for options in
        nba.state_ids().flat_map(|state| nba.edges(state).chunk_by(|a, b| a.block == b.block))
    {
        cx.budget.spend(options.len() * options.len() / 4)?;
        let below = |low: &Edge, high: &Edge| {
            (high.is_accepting() || !low.is_accepting())
                && simulation.is_below(low.target, high.target)
        };
        outdone.extend(
            options
                .iter()
                .map(|edge| options.iter().any(|other| below(edge, other) && !below(other, edge))),
        );
    }
    if !outdone.contains(&true) && image.iter().copied().eq(nba.state_ids()) {
        return Ok(None);
    }
    let change = |_, id: usize, edge: &Edge| {
        (if outdone[id] { NO_STATE } else { image[edge.target as usize] }, edge.marks)
    };
    Ok(Some(Nba(nba.rebuild(cx, 0, change)?.0)))
}

/// Merges the states that simulate each other with delay (Etessami, Wilke and Schuller 2005).
/// `None` if there are none.
pub(crate) fn merge_with_delay(cx: &mut Context, nba: &Nba) -> Result<Option<Nba>> {
    let image = delayed_simulation(cx, nba)?.first_equals();
    if image.iter().copied().eq(nba.state_ids()) {
        Ok(None)
    } else {
        quotient(cx, nba, &image).map(Some)
    }
}

/// Makes one state, with all their edges, of those with the same image. It may accept more.
pub(super) fn quotient(cx: &mut Context, nba: &Nba, image: &[StateId]) -> Result<Nba> {
    let members = Lists::grouped(nba.states(), image.iter().copied().zip(0..));
    let mut own = Vec::new();
    let (graph, _) = explore_branching(cx, image[0], |cx, class, edges| {
        let partition = nba.joint_edges(cx, &members[class], &mut own)?;
        edges.extend(
            own.drain(..).map(|edge| (edge.block, image[edge.target as usize], edge.marks)),
        );
        Ok(partition)
    })?;
    Ok(Nba(graph))
}
