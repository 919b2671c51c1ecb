//! Two automata that read the same word, for comparing what their cycles accept.

use super::{Context, Cycles, Edge, Graph, Nba, StateId};
use crate::budget::{Budget, Result};
use crate::intern::{Lists, Numbering, retain};

/// The pairs of states reached from some seeds, which come first. Labels are forgotten.
pub(crate) struct Lockstep {
    pub pairs: Numbering<(StateId, StateId)>,
    pub cycles: Cycles,
    /// For each edge, the number of the left graph's edge and the colour of the right one's.
    pub edges: Vec<(u32, u32)>,
}

impl Lockstep {
    /// `right` must be a parity automaton's graph. `follow` sees the targets of two edges that
    /// share a letter, and returns the pair to go on in, if any.
    pub fn explore(
        cx: &mut Context,
        left: &Graph,
        right: &Graph,
        seeds: impl IntoIterator<Item = (StateId, StateId)>,
        follow: impl Fn(StateId, StateId) -> Option<(StateId, StateId)>,
    ) -> Result<Self> {
        let capacity = left.all_edges().len().min(1 << 14);
        let mut pairs = Numbering::with_capacity(2 * left.states().min(capacity));
        let (mut arcs, mut edges) =
            (Vec::with_capacity(2 * capacity), Vec::with_capacity(2 * capacity));
        for seed in seeds {
            pairs.number(seed);
        }
        let mut source = 0;
        while let Some(&(p, q)) = pairs.values().get(source as usize) {
            let meet = cx.meet(left.partition(p), right.partition(q))?;
            let (first, options, answers) = (left.edge_ids(p).start, left.edges(p), right.edges(q));
            let blocks = cx.partitions.pairs(meet);
            for &(i, j) in blocks {
                let answer = answers[j as usize];
                for at in places(options, i) {
                    if let Some(pair) = follow(options[at].target, answer.target) {
                        arcs.push((source, pairs.number(pair)));
                        edges.push(((first + at) as u32, answer.color()));
                    }
                }
            }
            cx.budget.spend(2 + 2 * blocks.len())?;
            source += 1;
        }
        Ok(Self { cycles: Cycles::new(pairs.len(), arcs), pairs, edges })
    }

    /// Pairs on cycles whose least colour is even on the one side and odd on the other: at least
    /// one from each SCC that has such a cycle. `colors` gives the two colours of an edge.
    pub fn disputes(
        &mut self,
        mut edges: Vec<u32>,
        budget: &Budget,
        colors: impl Fn(u32, u32) -> [u32; 2],
    ) -> Result<Vec<u32>> {
        let colors = |edge: u32| colors(self.edges[edge as usize].0, self.edges[edge as usize].1);
        let (mut found, mut least) = (Vec::new(), Vec::new());
        while !edges.is_empty() {
            self.cycles.search(&mut edges, budget)?;
            least.clear();
            least.resize(self.cycles.count(), [u32::MAX; 2]);
            for &edge in &edges {
                let ([even, odd], least) =
                    (colors(edge), &mut least[self.cycles.component_of_edge(edge)]);
                *least = [least[0].min(even), least[1].min(odd)];
            }
            retain(&mut edges, |edge| {
                let ([even, odd], least) =
                    (colors(edge), least[self.cycles.component_of_edge(edge)]);
                let (even_fits, odd_fits) = (least[0] % 2 == 0, least[1] % 2 == 1);
                if even_fits && odd_fits {
                    found.push(self.cycles.arc(edge).0);
                    return false;
                }
                (even_fits || even > least[0]) && (odd_fits || odd > least[1])
            });
        }
        Ok(found)
    }

    /// The disputes in which `nba`, the left graph, accepts and the parity automaton does not.
    pub fn excess(&mut self, nba: &Nba, budget: &Budget) -> Result<Vec<u32>> {
        let colors =
            |edge: u32, color| [u32::from(!nba.all_edges()[edge as usize].is_accepting()), color];
        self.disputes(self.cycles.all_edges(), budget, colors)
    }

    /// For each pair, a bit for each list of goals from which it can reach one.
    pub fn reaching(&self, goals: [Vec<u32>; 2]) -> Vec<u8> {
        let mut bits = vec![0; self.pairs.len()];
        if goals.iter().all(Vec::is_empty) {
            return bits;
        }
        let arcs = (0..self.edges.len() as u32).map(|edge| self.cycles.arc(edge));
        let predecessors =
            Lists::grouped(self.pairs.len(), arcs.map(|(source, target)| (target, source)));
        for (bit, mut open) in [1, 2].into_iter().zip(goals) {
            while let Some(pair) = open.pop() {
                if bits[pair as usize] & bit == 0 {
                    bits[pair as usize] |= bit;
                    open.extend(&predecessors[pair]);
                }
            }
        }
        bits
    }
}

/// Where the edges of a block lie among those of a state.
#[inline]
fn places(edges: &[Edge], block: u32) -> std::ops::Range<usize> {
    let reads = |at: usize| edges.get(at).is_some_and(|edge| edge.block == block);
    let guess = block as usize;
    let start = match reads(guess) && !reads(guess.wrapping_sub(1)) {
        true => guess,
        false => edges.partition_point(|edge| edge.block < block),
    };
    start..(start..).find(|&at| !reads(at)).unwrap_or(start)
}
