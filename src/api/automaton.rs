//! The result of a compilation.

use std::fmt::{self, Debug};
use std::io::Write;
use std::str::FromStr;

use super::components::frames;
use super::label::label;
use crate::automaton::{self, Acceptance, Nba};
use crate::budget::{Budget, Limits};
use crate::diagnostic::Source;
use crate::error::{Error, Result, guarded};
use crate::format::{self, Document, Format, hoa};
use crate::syntax::Formula;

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

    /// Whether no word has two runs, and no run branches.
    pub fn is_deterministic(&self) -> bool {
        self.0.automaton.is_deterministic()
    }

    /// If this is a limit-deterministic Büchi automaton, whether each state lies in its accepting
    /// part, where a run has no choice left. The others are the initial part, and have no mark.
    pub fn accepting_part(&self) -> Option<Vec<bool>> {
        let automaton = &self.0.automaton;
        let chooses =
            |&state: &u32| automaton.edges(state).windows(2).any(|x| x[0].block == x[1].block);
        if automaton.acceptance != Acceptance::Buchi || !automaton.conjunctions.is_empty() {
            return None;
        }
        let has_choice = automaton.reaching(automaton.state_ids().filter(chooses));
        let mut marked = automaton.arcs().filter(|(_, edge)| edge.is_accepting());
        (!marked.any(|(source, _)| has_choice[source as usize]))
            .then(|| has_choice.iter().map(|has_choice| !has_choice).collect())
    }

    /// The edges from the initial part into the [accepting part](Self::accepting_part), if there
    /// are such parts. A jump reads a letter, like any edge.
    pub fn jumps(&self) -> Option<Vec<Edge<'_>>> {
        let is_accepting = self.accepting_part()?;
        let initial = (0..self.states()).filter(|&state| !is_accepting[state as usize]);
        let edges = initial.flat_map(|state| self.edges(state));
        Some(edges.filter(|edge| is_accepting[edge.edge.target as usize]).collect())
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

impl FromStr for Automaton {
    type Err = Error;

    /// Reads back the HOA of [`write`](Self::write), with the same numbers for its states. Any
    /// other HOA is for [`Inputs`](crate::Inputs).
    fn from_str(text: &str) -> Result<Self> {
        guarded(|| hoa::read_back(&Source::new("automaton", text), &Budget::default()).map(Self))
    }
}

impl<'a> Edge<'a> {
    /// The state that the edge leaves.
    pub fn source(&self) -> u32 {
        self.source
    }

    /// The state that the edge leads to. Only in an alternating automaton can there be several,
    /// all of which must accept.
    pub fn targets(&self) -> &'a [u32] {
        self.document.automaton.members(&self.edge.target)
    }

    /// The acceptance marks, in ascending order.
    pub fn marks(&self) -> &'a [u32] {
        self.document.marks.get(&self.edge.marks)
    }

    /// The letters that the edge reads, as a Boolean formula: a sum of products, unless that is long.
    pub fn label(&self) -> Formula {
        let Document { automaton, partitions, signature, .. } = self.document;
        label(
            partitions,
            automaton.partition(self.source),
            self.edge.block,
            &signature.propositions,
        )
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
