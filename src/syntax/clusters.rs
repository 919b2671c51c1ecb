//! An order of the propositions in which those of each small subformula lie close together (FORCE:
//! Aloul, Markov and Sakallah 2003).

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::tree::{Node, Tree};

/// With so few propositions no diagram is large, and the order of first use reads best.
const FEW: usize = 10;
/// A subformula with more propositions says little about any two of them.
const LARGEST_CLUSTER: usize = 6;
/// The most mentions that are looked at, over all rounds.
const MENTIONS: usize = 1_000_000;
const ROUNDS: usize = 512;
/// Authors tend to name first what steers the rest, which suits a diagram. Another order must make
/// the clusters so many times shorter.
const GAIN: u64 = 2;

type Cluster = SmallVec<[u32; LARGEST_CLUSTER]>;

impl Tree {
    /// The order of first use, unless another is much better.
    pub fn clustered(&self) -> Vec<u32> {
        let first: Vec<u32> = (0..self.propositions.len() as u32).collect();
        if first.len() <= FEW {
            return first;
        }
        let clusters = self.clusters();
        let mentions = first.len() + clusters.iter().map(Cluster::len).sum::<usize>();
        let mut degrees = vec![0.0; first.len()];
        clusters.iter().flatten().for_each(|&at| degrees[at as usize] += 1.0);
        let mut points: Vec<_> = first.iter().map(|&at| f64::from(at)).collect();
        let mut best = (span(&clusters, &first) / GAIN, first.clone());
        for round in 1..=ROUNDS.min(MENTIONS / mentions) {
            let mut pulls = vec![0.0; points.len()];
            for cluster in &clusters {
                let sum: f64 = cluster.iter().map(|&at| points[at as usize]).sum();
                cluster.iter().for_each(|&at| pulls[at as usize] += sum / cluster.len() as f64);
            }
            for ((point, pull), degree) in points.iter_mut().zip(pulls).zip(&degrees) {
                *point = if *degree > 0.0 { pull / degree } else { *point };
            }
            if round.is_power_of_two() {
                let mut order = first.clone();
                order.sort_by(|&a, &b| points[a as usize].total_cmp(&points[b as usize]));
                best = best.min((span(&clusters, &order), order.clone()));
            }
        }
        best.1
    }

    /// The propositions of each small subformula that is no mere link of a chain.
    fn clusters(&self) -> Vec<Cluster> {
        let (mut supports, mut clusters) = (Vec::<Option<Cluster>>::new(), Vec::new());
        let mut seen = FxHashSet::default();
        for &node in &self.nodes {
            let mut support = Some(Cluster::new());
            if let Node::Proposition(index) = node {
                support = Some(Cluster::from_slice(&[index]));
            }
            for operand in node.operands() {
                let inner = supports[operand.index()].as_ref();
                if let Some(inner) =
                    inner.filter(|x| x.len() > 1 && !node.chains_with(self[operand]))
                    && seen.insert(inner.clone())
                {
                    clusters.push(inner.clone());
                }
                support = support.zip(inner).and_then(|(mut support, inner)| {
                    support.extend_from_slice(inner);
                    support.sort_unstable();
                    support.dedup();
                    (support.len() <= LARGEST_CLUSTER).then_some(support)
                });
            }
            supports.push(support);
        }
        clusters
    }
}

fn span(clusters: &[Cluster], order: &[u32]) -> u64 {
    let mut places = vec![0_u32; order.len()];
    (0..).zip(order).for_each(|(place, &at)| places[at as usize] = place);
    let width = |cluster: &Cluster| {
        let places = cluster.iter().map(|&at| places[at as usize]);
        u64::from(places.clone().max().unwrap_or(0) - places.min().unwrap_or(0))
    };
    clusters.iter().map(width).sum()
}

#[test]
fn the_bits_of_two_words_are_interleaved() {
    let rules = |rule: fn(u32) -> String| Vec::from_iter((0..8).map(rule)).join(" & ");
    let shifts = [
        rules(|i| format!("G(a{i} -> X a{})", i + 1)),
        rules(|i| format!("G(b{i} -> X b{})", i + 1)),
    ];
    let apart = crate::testing::parse(&shifts.join(" & "));
    assert!(apart.clustered().is_sorted());
    let tree = crate::testing::parse(&format!(
        "{apart} & F({} & (a8 <-> b8))",
        rules(|i| format!("(a{i} <-> b{i})"))
    ));
    let names = tree.reordered(&tree.clustered()).propositions;
    assert!(names.chunks(2).all(|pair| pair[0][1..] == pair[1][1..]), "{names:?}");
}
