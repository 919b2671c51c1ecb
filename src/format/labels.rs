//! The edges of an automaton as they are written: one for each source, target and set of marks,
//! with its letters as text.
//!
//! Often millions of edges share few labels, so those are spelled once and kept. Where each state
//! splits the alphabet in its own way, labels that are one product are spelled as they are
//! written. All that can run into a limit happens before a writer has written anything.

use std::io;

use rustc_hash::FxHashMap;

use super::Aliases;
use super::spelling::{Products, Speller, Spelling, node_name};
use crate::automaton::{Edge, Graph, Marks, StateId};
use crate::budget::{Budget, Result};
use crate::diagram::{Hulls, Partition, Partitions, Regions};
use crate::intern::{ListNumbering, Lists};

/// In place of an edge's label: an earlier edge speaks for it.
const JOINED: u32 = u32::MAX;
/// In place of an edge's label: it is one product, and is not kept.
const FLEETING: u32 = u32::MAX - 1;
/// In the number of a text: it is rather the index of a node that is an alias.
const NODE: u32 = 1 << 31;
/// In place of a table's entry.
const UNKNOWN: u32 = u32::MAX;

/// The labels of a partition are kept if this many states have it.
const SHARED: usize = 3;

/// Up to this many bytes of labels, being easy to read counts for more than being short. Sums of
/// products beyond it share the nodes of one diagram.
const PLAIN: usize = 16 << 20;

/// The number of edges that a writer lists.
pub(crate) fn edge_count(graph: &Graph, budget: &Budget) -> Result<usize> {
    let mut joiner = Joiner::default();
    graph.state_ids().map(|state| Ok(joiner.groups(graph.edges(state), budget)?.count())).sum()
}

#[derive(Default)]
struct Joiner {
    first: FxHashMap<(StateId, Marks), usize>,
    members: Vec<(usize, u32)>,
    /// For each target, the last call of `groups` that met it.
    met: Vec<u32>,
    calls: u32,
}

impl Joiner {
    /// For each target and marks, the place of the first such edge, paired with each one's block.
    fn groups(
        &mut self,
        edges: &[Edge],
        budget: &Budget,
    ) -> Result<impl Iterator<Item = &[(usize, u32)]>> {
        budget.spend(1 + edges.len())?;
        self.members.clear();
        if self.are_targets_distinct(edges) {
            self.members.extend(edges.iter().map(|edge| edge.block).enumerate());
        } else {
            self.first.clear();
            // Clearing takes as long as the table is large.
            self.first.shrink_to(64 + 8 * edges.len());
            let member = |(place, edge): (usize, &Edge)| {
                (*self.first.entry((edge.target, edge.marks)).or_insert(place), edge.block)
            };
            self.members.extend(edges.iter().enumerate().map(member));
            if self.first.len() < edges.len() {
                self.members.sort_unstable();
            }
        }
        Ok(self.members.chunk_by(|a, b| a.0 == b.0))
    }

    fn are_targets_distinct(&mut self, edges: &[Edge]) -> bool {
        if let [first, second] = edges {
            return first.target != second.target;
        }
        self.calls += 1;
        edges.iter().all(|edge| {
            let target = edge.target as usize;
            if self.met.len() <= target {
                self.met.resize(target + 1, 0);
            }
            std::mem::replace(&mut self.met[target], self.calls) != self.calls
        })
    }
}

/// The unions of blocks whose labels are kept.
#[derive(Default)]
struct Unions {
    /// For each edge, its union, `JOINED` or `FLEETING`.
    of_edge: Vec<u32>,
    blocks: Lists<u32>,
    /// Each union after its partition.
    order: Vec<(Partition, u32)>,
    uses: Vec<u32>,
}

/// What is known of one partition.
#[derive(Default)]
struct Known {
    states: usize,
    /// The union of each block alone, and those of several.
    of_block: Vec<u32>,
    of_blocks: FxHashMap<Vec<u32>, u32>,
}

impl Unions {
    fn of(
        graph: &Graph,
        partitions: &Partitions,
        hulls: &mut Hulls,
        budget: &Budget,
    ) -> Result<Self> {
        let mut unions = Self { of_edge: vec![JOINED; graph.all_edges().len()], ..Self::default() };
        let (mut joiner, mut known) = (Joiner::default(), FxHashMap::<Partition, Known>::default());
        graph
            .state_ids()
            .for_each(|state| known.entry(graph.partition(state)).or_default().states += 1);
        for state in graph.state_ids() {
            let partition = graph.partition(state);
            let known = known.entry(partition).or_default();
            let (is_rare, is_plain) =
                (known.states < SHARED, hulls.are_all_products(partitions, partition));
            if is_rare && !is_plain {
                budget.spend(partitions.nodes(partition).len())?;
                hulls.load(partitions, partition);
            }
            let labels = &mut unions.of_edge[graph.edge_ids(state)];
            for group in joiner.groups(graph.edges(state), budget)? {
                let label = &mut labels[group[0].0];
                let blocks = group.iter().map(|member| member.1);
                let union = match *group {
                    [(_, block)] if is_rare && (is_plain || hulls.is_product(block)) => {
                        *label = FLEETING;
                        continue;
                    }
                    [(_, block)] => {
                        known.of_block.resize(partitions.blocks(partition), UNKNOWN);
                        &mut known.of_block[block as usize]
                    }
                    _ => known.of_blocks.entry(blocks.clone().collect()).or_insert(UNKNOWN),
                };
                if *union == UNKNOWN {
                    *union = unions.blocks.push(blocks);
                    unions.order.push((partition, *union));
                    unions.uses.push(0);
                }
                unions.uses[*union as usize] += 1;
                *label = *union;
            }
        }
        Ok(unions)
    }
}

/// The label of one edge.
pub(super) enum Label<'a, 'b> {
    Kept(&'a [u8]),
    Node(usize),
    Product(&'a [u64], &'a mut Products<'b>),
}

impl Label<'_, '_> {
    #[inline]
    pub fn spell(self, out: &mut Vec<u8>) {
        match self {
            Self::Kept(text) => out.extend_from_slice(text),
            Self::Node(index) => node_name(index, out),
            Self::Product(literals, products) => products.spell(literals, out),
        }
    }
}

/// The label of each written edge.
pub(super) struct Labels<'a> {
    graph: &'a Graph,
    partitions: &'a Partitions,
    hulls: Hulls,
    products: Products<'a>,
    of_edge: Vec<u32>,
    /// Which of `texts` or which `NODE` each union is.
    spelled: Vec<u32>,
    texts: ListNumbering<u8>,
    /// The number of edges that carry each text.
    uses: Vec<usize>,
    /// Only if some label is no product.
    speller: Option<Speller<'a>>,
    /// Short names, and the texts that they stand for.
    abbreviations: Vec<(String, Vec<u8>)>,
}

impl<'a> Labels<'a> {
    pub fn of(
        graph: &'a Graph,
        partitions: &'a Partitions,
        spelling: &'a Spelling,
        budget: &Budget,
    ) -> Result<Self> {
        let mut hulls = Hulls::new(spelling.literals.len());
        let Unions { of_edge, blocks, mut order, uses: mut spelled } =
            Unions::of(graph, partitions, &mut hulls, budget)?;
        order.sort_unstable();
        let (mut speller, mut products) = (None, Products::new(spelling));
        let (mut texts, mut of_function) = (ListNumbering::default(), FxHashMap::default());
        let (mut text, mut uses, mut in_sums) = (Vec::new(), Vec::new(), 0);
        for alike in order.chunk_by(|a, b| a.0 == b.0) {
            let partition = alike[0].0;
            budget.spend(partitions.nodes(partition).len())?;
            hulls.load(partitions, partition);
            let mut regions = None;
            for &(_, union) in alike {
                // The number of a union's edges gives way to its label.
                let (edges, label) =
                    (spelled[union as usize] as usize, &mut spelled[union as usize]);
                text.clear();
                if let [block] = blocks[union]
                    && hulls.is_product(block)
                {
                    products.spell(hulls.literals(block), &mut text);
                    *label = texts.number(&text);
                } else {
                    let speller = speller.get_or_insert_with(|| Speller::new(spelling, budget));
                    let regions =
                        regions.get_or_insert_with(|| Regions::new(partitions, partition));
                    let (f, nodes) = regions.function(&mut speller.bdds, &blocks[union])?;
                    *label = NODE | f.index() as u32;
                    if in_sums <= PLAIN || spelling.aliases == Aliases::Never || f.is_constant() {
                        let known = of_function.entry(f).or_insert(UNKNOWN);
                        if *known == UNKNOWN {
                            let is_sum = speller.sum(f, nodes as u64, &mut text)?;
                            *known = if is_sum { texts.number(&text) } else { *label };
                        }
                        *label = *known;
                    }
                    if *label >= NODE {
                        speller.name_nodes(f);
                        continue;
                    }
                    in_sums += edges * texts[*label].len();
                }
                budget.spend(1 + texts[*label].len() / 8)?;
                uses.resize(texts.len(), 0);
                uses[*label as usize] += edges;
            }
        }
        let abbreviations = Vec::new();
        Ok(Self {
            graph,
            partitions,
            hulls,
            products,
            of_edge,
            spelled,
            texts,
            uses,
            speller,
            abbreviations,
        })
    }

    /// Visits the name and the meaning of each alias, which uses only those before it.
    pub fn for_aliases(
        &self,
        mut visit: impl FnMut(&[u8], &[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        self.speller.iter().try_for_each(|speller| speller.for_aliases(&mut visit))?;
        self.abbreviations.iter().try_for_each(|(name, text)| visit(name.as_bytes(), text))
    }

    /// Visits the written edges of a state, with their labels.
    #[inline]
    pub fn for_edges(
        &mut self,
        state: StateId,
        mut visit: impl FnMut(&Edge, Label) -> io::Result<()>,
    ) -> io::Result<()> {
        let graph = self.graph;
        let labels = &self.of_edge[graph.edge_ids(state)];
        if labels.contains(&FLEETING) {
            self.hulls.load(self.partitions, graph.partition(state));
        }
        for (edge, &label) in graph.edges(state).iter().zip(labels) {
            let label = match label {
                JOINED => continue,
                FLEETING => Label::Product(self.hulls.literals(edge.block), &mut self.products),
                union => match self.spelled[union as usize] {
                    node @ NODE.. => Label::Node((node ^ NODE) as usize),
                    text => Label::Kept(&self.texts[text]),
                },
            };
            visit(edge, label)?;
        }
        Ok(())
    }

    /// Gives frequent labels short names, if the kept ones take over [`PLAIN`] bytes and that halves them.
    pub fn abbreviate(&mut self) {
        const NAME: usize = "@1234".len();
        const DEFINITION: usize = "Alias: @1234 \n".len();
        let plain = |label: usize| self.uses[label] * self.texts[label as u32].len();
        let named =
            |label: usize| self.uses[label] * NAME + DEFINITION + self.texts[label as u32].len();
        let labels = 0..self.uses.len();
        let before: usize = labels.clone().map(plain).sum();
        if before <= PLAIN
            || labels.clone().map(|x| plain(x).min(named(x))).sum::<usize>() > before / 2
        {
            return;
        }
        let mut texts = ListNumbering::default();
        for label in labels {
            let text = &self.texts[label as u32];
            if named(label) < plain(label) {
                let name = format!("@{label}");
                texts.number(name.as_bytes());
                self.abbreviations.push((name, text.to_vec()));
            } else {
                texts.number(text);
            }
        }
        self.texts = texts;
    }
}
