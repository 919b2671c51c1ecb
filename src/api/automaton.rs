//! The result of a compilation.

use std::fmt::{self, Debug};
use std::io::Write;

use super::components::frames;
use crate::automaton::{self, Acceptance, Nba};
use crate::budget::{Budget, Limits};
use crate::error::{Result, guarded};
use crate::format::{self, Document, Format, hoa};

/// An ω-automaton with acceptance marks on its edges.
///
/// States are the numbers below [`states`](Self::states). A letter is given as a function that
/// tells of each place in [`propositions`](Self::propositions) whether that one is true.
#[derive(Clone)]
pub struct Automaton(pub(super) Document);

/// An edge of an [`Automaton`].
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    document: &'a Document,
    source: u32,
    edge: &'a automaton::Edge,
}

impl Automaton {
    /// The names of the propositions.
    pub fn propositions(&self) -> &[String] {
        &self.0.signature.propositions
    }

    /// In a game, whether the controller sets each of the propositions.
    pub fn controllable(&self) -> Option<&[bool]> {
        self.0.signature.controllable.as_deref()
    }

    /// The number of states.
    pub fn states(&self) -> u32 {
        self.0.automaton.states() as u32
    }

    /// The state in which every run starts. An alternating automaton may start in several, and
    /// this is then only the first of [`initial_states`](Self::initial_states).
    pub fn initial(&self) -> u32 {
        self.initial_states()[0]
    }

    /// The states to start in. Only in an alternating automaton can there be several, all of which
    /// must accept.
    pub fn initial_states(&self) -> &[u32] {
        self.0.automaton.members(&self.0.automaton.initial[0])
    }

    /// The number of acceptance marks, which are the colours of a parity automaton.
    pub fn marks(&self) -> u32 {
        self.0.automaton.acceptance.sets()
    }

    /// The acceptance condition as HOA writes it, such as `Fin(0) & Inf(1)`.
    pub fn acceptance(&self) -> String {
        hoa::acceptance_formula(&self.0.automaton.acceptance)
    }

    /// Whether a run is accepting that sees infinitely often just the marks for which `seen` holds.
    pub fn is_accepting(&self, seen: impl Fn(u32) -> bool) -> bool {
        self.0.automaton.acceptance.condition().holds(&seen)
    }

    /// The edges out of a state. Unless the automaton is deterministic, several may have the same
    /// target and marks, where the written formats have one.
    ///
    /// # Panics
    ///
    /// If there is no such state.
    pub fn edges(&self, state: u32) -> impl ExactSizeIterator<Item = Edge<'_>> {
        self.wrap(state, self.0.automaton.edges(state))
    }

    /// The edges out of a state that read a letter: at most one if the automaton is deterministic,
    /// and none where the word is rejected.
    ///
    /// # Panics
    ///
    /// If there is no such state.
    pub fn step<L: Fn(usize) -> bool>(
        &self,
        state: u32,
        letter: L,
    ) -> impl ExactSizeIterator<Item = Edge<'_>> + use<'_, L> {
        let Document { automaton, partitions, .. } = &self.0;
        let block =
            partitions.block_of(automaton.partition(state), |variable| letter(variable as usize));
        self.wrap(state, automaton.edges_on(state, block))
    }

    /// Writes the automaton, in large pieces. Unless `out` fails, it gets either all or nothing.
    pub fn write(&self, format: Format, limits: &Limits, mut out: impl Write) -> Result<()> {
        guarded(|| {
            let (document, budget) = (&self.0, Budget::new(limits.clone()));
            let frames = match (format, &document.automaton.acceptance) {
                (Format::Dot | Format::Svg, Acceptance::Buchi)
                    if document.automaton.conjunctions.is_empty() =>
                {
                    frames(
                        &document.context(budget.clone()),
                        &Nba(document.automaton.graph.clone()),
                    )?
                }
                _ => Vec::new(),
            };
            format::write(format, document, &frames, &budget, &mut out)
        })
    }

    fn wrap<'a>(
        &'a self,
        source: u32,
        edges: &'a [automaton::Edge],
    ) -> impl ExactSizeIterator<Item = Edge<'a>> {
        edges.iter().map(move |edge| Edge { document: &self.0, source, edge })
    }
}

impl<'a> Edge<'a> {
    /// The state that the edge leads to. Only in an alternating automaton can there be several,
    /// all of which must accept.
    pub fn targets(&self) -> &'a [u32] {
        self.document.automaton.members(&self.edge.target)
    }

    /// The acceptance marks, in ascending order.
    pub fn marks(&self) -> &'a [u32] {
        self.document.marks.get(&self.edge.marks)
    }

    /// The letters that the edge reads, as disjoint conjunctions of a proposition's place and its
    /// value. There can be exponentially many, so they are made one at a time.
    pub fn conjunctions(&self) -> impl Iterator<Item = Vec<(usize, bool)>> + use<'a> {
        let Document { automaton, partitions, .. } = self.document;
        let paths = partitions.paths(automaton.partition(self.source), self.edge.block);
        paths.map(|path| {
            path.into_iter().map(|(variable, value)| (variable as usize, value)).collect()
        })
    }
}

impl Debug for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Automaton")
            .field("states", &self.states())
            .field("acceptance", &self.acceptance())
            .finish_non_exhaustive()
    }
}

impl Debug for Edge<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Edge")
            .field("targets", &self.targets())
            .field("marks", &self.marks())
            .finish_non_exhaustive()
    }
}
