//! The least colours that a parity automaton can have (Carton and Maceiras 1999).

use crate::automaton::{Components, Context, Cycles, Graph, Marks, StateId};
use crate::budget::Result;
use crate::intern::{Lists, retain};

/// The SCCs of a parity automaton, and the colours that each uses.
pub(crate) struct Levels {
    /// For each state. No edge leads to a greater number.
    pub scc: Vec<u32>,
    /// For each SCC, its least and greatest colour; `None` if it has no cycle.
    pub ranges: Vec<Option<(u32, u32)>>,
}

impl Levels {
    #[inline]
    pub fn range(&self, state: u32) -> Option<(u32, u32)> {
        self.ranges[self.scc[state as usize] as usize]
    }

    /// Whether in each SCC all cycles accept or none does.
    pub fn is_weak(&self) -> bool {
        self.ranges.iter().flatten().all(|(least, greatest)| least == greatest)
    }

    /// For each state of the graph, whether it accepts some word if `verdict`, or else whether
    /// it rejects some word.
    pub fn can(&self, graph: &Graph, verdict: bool) -> Vec<bool> {
        let fits = |(least, greatest): (u32, u32)| least < greatest || (least % 2 == 0) == verdict;
        let mut can: Vec<bool> = self.ranges.iter().map(|range| range.is_some_and(fits)).collect();
        for state in self.bottom_up() {
            let scc = self.scc[state as usize] as usize;
            can[scc] = can[scc]
                || graph
                    .edges(state)
                    .iter()
                    .any(|edge| can[self.scc[edge.target as usize] as usize]);
        }
        self.scc.iter().map(|&scc| can[scc as usize]).collect()
    }

    /// The states by SCC, each SCC after those that it leads to.
    pub fn bottom_up(&self) -> Vec<u32> {
        Lists::grouped(self.ranges.len(), self.scc.iter().copied().zip(0..)).items().to_vec()
    }
}

/// Gives each edge the least colour that keeps the verdict of every cycle. An edge between SCCs
/// gets the least colour of the SCC that it enters.
pub(crate) fn normalize(cx: &Context, graph: &mut Graph) -> Result<Levels> {
    let components = Components::of(graph, &cx.budget)?;
    let scc: Vec<u32> = graph.state_ids().map(|state| components.of_state(state) as u32).collect();
    let of = |state: StateId| scc[state as usize] as usize;
    let mut least = vec![Least::NONE; components.count()];
    for state in graph.state_ids() {
        let inner = graph.edges(state).iter().filter(|edge| of(edge.target) == of(state));
        least[of(state)] = inner.fold(least[of(state)], |least, edge| least.with(edge.color()));
    }
    let lowest = |scc: usize| least[scc].color_from(0);
    let range = |scc: usize| (least[scc] != Least::NONE).then(|| (lowest(scc), lowest(scc)));
    let mut ranges: Vec<_> = (0..least.len()).map(range).collect();

    // Only edges from the first colour of the other parity on can rise, and a weak SCC has none.
    let (mut arcs, mut rising) = (Vec::new(), Vec::new());
    for state in graph.state_ids().filter(|&state| least[of(state)].other() != u32::MAX) {
        let (other, new) = (least[of(state)].other(), lowest(of(state)));
        for (id, edge) in graph.edge_ids(state).zip(graph.edges(state)) {
            if of(edge.target) == of(state) && edge.color() >= other {
                arcs.push((state, edge.target));
                rising.push(Rising { edge: id as u32, old: edge.color(), new });
            }
        }
    }
    if !rising.is_empty() {
        raise(cx, &mut Cycles::new(graph.states(), arcs), &mut rising)?;
    }

    let entered: Vec<_> = ranges.iter().map(|range| range.map_or(0, |(least, _)| least)).collect();
    let edges = graph.all_edges_mut();
    edges.iter_mut().for_each(|edge| edge.marks = Marks::one(entered[of(edge.target)]));
    for Rising { edge, new, .. } in rising {
        let edge = &mut edges[edge as usize];
        edge.marks = Marks::one(new);
        if let Some((_, greatest)) = &mut ranges[of(edge.target)] {
            *greatest = new.max(*greatest);
        }
    }
    Ok(Levels { scc, ranges })
}

/// The least even and the least odd colour of a component.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Least {
    even: u32,
    odd: u32,
}

impl Least {
    const NONE: Self = Self { even: u32::MAX, odd: u32::MAX };

    #[inline]
    fn with(self, color: u32) -> Self {
        let (even, odd) =
            if color.is_multiple_of(2) { (color, u32::MAX) } else { (u32::MAX, color) };
        Self { even: self.even.min(even), odd: self.odd.min(odd) }
    }

    /// The first colour from `floor` on that has the verdict of the whole component.
    fn color_from(self, floor: u32) -> u32 {
        floor + (floor + u32::from(self.odd < self.even)) % 2
    }

    /// The least colour that has not.
    fn other(self) -> u32 {
        self.even.max(self.odd)
    }
}

struct Rising {
    edge: u32,
    old: u32,
    new: u32,
}

/// Colours the cycles among these edges, and goes on with the edges that may lie on an inner one.
fn raise(cx: &Context, cycles: &mut Cycles, rising: &mut [Rising]) -> Result<()> {
    let (mut edges, mut least) = (cycles.all_edges(), Vec::new());
    while !edges.is_empty() {
        cycles.search(&mut edges, &cx.budget)?;
        least.clear();
        least.resize(cycles.count(), Least::NONE);
        for &edge in &edges {
            let least = &mut least[cycles.component_of_edge(edge)];
            *least = least.with(rising[edge as usize].old);
        }
        retain(&mut edges, |edge| {
            let (least, edge) = (least[cycles.component_of_edge(edge)], &mut rising[edge as usize]);
            edge.new = least.color_from(edge.new);
            edge.old >= least.other()
        });
    }
    Ok(())
}
