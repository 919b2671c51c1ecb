//! What is left of a formula after a letter of a finite word (De Giacomo et al. 2022).
//!
//! A state is a Boolean function of the next few positions: whether each has a letter, the
//! fixpoints that hold there, and the letter itself. So `X a & X b` and `X(a & b)` are one state,
//! and a state that demands `X(a & !a)` is none.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::invariant::Invariant;
use super::past::Memories;
use super::{FIRST_RESIDUAL, Residuals};
use crate::budget::{Resource, Result, SUBFORMULA_LIMIT, deeper};
use crate::diagram::{Bdd, Bdds};
use crate::duality::Mode;
use crate::intern::Numbering;
use crate::logic::{Ends, Fixpoint, Formula, Formulas, History, Node, PAST_VARIABLES};
use crate::syntax::limits::MAX_COUNT;
use crate::translate::threshold::{BITS, stretches, threshold};
use crate::translate::{Encoding, Expansion};

/// The variables of one position. The first tells that it is not the end. The atoms come before
/// the letter, so that a demand on the letter cuts their expansions down from the top.
pub(super) const STRIDE: u32 = FIRST_RESIDUAL;
pub(super) const FIRST_LETTER: u32 = 1 + SUBFORMULA_LIMIT;
const _: () = assert!(FIRST_LETTER + PAST_VARIABLES.end <= STRIDE);

/// What lies further ahead is an atom, since every step shifts all positions.
const HORIZON: u32 = 300;

#[derive(Default)]
pub(super) struct Positions {
    /// A formula and 0; or the longest formula of a window, and a place from 1 in its
    /// [number](crate::translate::threshold).
    pub atoms: Numbering<(Formula, u32)>,
    ends: Ends,
    at_letter: FxHashMap<(Formula, u32), Bdd>,
    shifted: FxHashMap<(Bdd, u32), Bdd>,
}

impl Encoding for Positions {
    fn next(&mut self, formulas: &mut Formulas, f: Formula) -> Result<Bdd> {
        self.at(formulas, f, 1)
    }
}

impl Positions {
    fn at(&mut self, formulas: &mut Formulas, f: Formula, position: u32) -> Result<Bdd> {
        let at_end = self.ends.of(formulas, f)?;
        let at_end = self.shifted(&mut formulas.bdds, at_end, position)?;
        let at_letter = self.at_letter(formulas, f, position)?;
        Ok(formulas.bdds.branch(position * STRIDE, at_end, at_letter))
    }

    /// That `f` holds at a position that is known not to be the end.
    fn at_letter(&mut self, formulas: &mut Formulas, f: Formula, position: u32) -> Result<Bdd> {
        if let Some(&known) = self.at_letter.get(&(f, position)) {
            return Ok(known);
        }
        formulas.budget().spend(4)?;
        let encoded = deeper(|| match (formulas.node(f), formulas.as_step(f)) {
            (Node::Letters(letters), _) => self.shifted(&mut formulas.bdds, letters, position),
            (Node::Junction { mode, .. }, _) => {
                let mut operands = Vec::new();
                for operand in formulas.operands(mode, f) {
                    operands.push(self.at_letter(formulas, operand, position)?);
                }
                formulas.bdds.junction_of(mode, &mut operands)
            }
            (Node::Iff(left, right), _) => {
                let left = self.at_letter(formulas, left, position)?;
                let right = self.at_letter(formulas, right, position)?;
                formulas.bdds.iff(left, right)
            }
            (Node::Next(body), _) if position + formulas.class(f).horizon <= HORIZON => {
                self.at(formulas, body, position + 1)
            }
            (_, Some((mode, letters, body))) if position < HORIZON || body.is_constant() => {
                let letters = self.shifted(&mut formulas.bdds, letters, position)?;
                let later = self.at(formulas, body, position + 1)?;
                formulas.bdds.ite(letters, later, Bdd::unit(mode))
            }
            // A formula and its negation share a variable.
            (
                Node::Fixpoint(Fixpoint { mode: Mode::Any, .. })
                | Node::Modal { mode: Mode::Any, .. },
                _,
            ) => {
                let negation = formulas.not(f)?;
                let atom = self.atom(formulas, negation, position)?;
                formulas.bdds.not(atom)
            }
            _ => self.atom(formulas, f, position),
        })?;
        self.at_letter.insert((f, position), encoded);
        Ok(encoded)
    }

    fn atom(&mut self, formulas: &mut Formulas, f: Formula, position: u32) -> Result<Bdd> {
        let (window, first) = (formulas.window(f), position * STRIDE + 1);
        let atom = match &window {
            None => self.atoms.number((f, 0)),
            Some((window, _)) => {
                let longest = formulas.with_count(window, MAX_COUNT);
                (1..=BITS).map(|place| self.atoms.number((longest, place))).fold(u32::MAX, u32::min)
            }
        };
        if self.atoms.len() > SUBFORMULA_LIMIT as usize {
            return Err(formulas.budget().exceeded(Resource::Subformulas));
        }
        Ok(match window {
            None => formulas.bdds.literal(first + atom, true),
            Some((window, count)) => {
                threshold(&mut formulas.bdds, window.mode, first + atom, count)
            }
        })
    }

    /// That the letter at a later position is one of these.
    pub fn shifted(&mut self, bdds: &mut Bdds, letters: Bdd, position: u32) -> Result<Bdd> {
        if letters.is_constant() {
            return Ok(letters);
        }
        if let Some(&known) = self.shifted.get(&(letters, position)) {
            return Ok(known);
        }
        bdds.budget().spend(2)?;
        let node = bdds.node(letters);
        let [low, high] = [node.low, node.high].map(|f| deeper(|| self.shifted(bdds, f, position)));
        let shifted = bdds.branch(position * STRIDE + FIRST_LETTER + node.variable, low?, high?);
        self.shifted.insert((letters, position), shifted);
        Ok(shifted)
    }
}

/// The residuals of all formulas of one store, which were [lowered](Formulas::lower_finite) for
/// finite words.
pub(crate) struct Progression<'a> {
    expansion: Expansion<'a, Positions>,
    invariants: FxHashMap<Formula, Option<Invariant>>,
    /// By the index of a diagram; `FALSE` where not known.
    advanced: Vec<Bdd>,
    memories: Memories,
}

impl<'a> Progression<'a> {
    pub fn new(formulas: &'a mut Formulas) -> Self {
        Self {
            memories: Memories::default(),
            expansion: Expansion::new(formulas, Positions::default()),
            invariants: FxHashMap::default(),
            advanced: Vec::new(),
        }
    }

    pub fn formulas(&mut self) -> &mut Formulas {
        self.expansion.formulas
    }

    /// The formula itself, before any letter.
    pub fn start(&mut self, mut f: Formula) -> Result<Bdd> {
        let Expansion { formulas, encoding, .. } = &mut self.expansion;
        if formulas.class(f).history == History::Guessed {
            f = formulas.with_right_guesses(f)?;
        }
        let start = encoding.next(formulas, f)?;
        match formulas.past_variables() {
            0 => Ok(start),
            _ => self.memories.start(formulas, encoding, f, start),
        }
    }

    /// Moves every variable one position nearer, and expands the atoms that fall due.
    fn advance(&mut self, state: Bdd) -> Result<Bdd> {
        match self.advanced.get(state.index()) {
            _ if state.is_constant() => return Ok(state),
            None | Some(&Bdd::FALSE) => self.bdds().budget().spend(2)?,
            Some(&known) => return Ok(known),
        }
        let node = self.bdds().node(state);
        let atom =
            self.expansion.encoding.atoms.values().get((node.variable - STRIDE - 1) as usize);
        let advanced = match atom.copied() {
            Some((longest, place @ 1..)) => {
                deeper(|| self.advance_window(state, longest, node.variable + 1 - place))?
            }
            atom => {
                let (low, high) =
                    deeper(|| Ok((self.advance(node.low)?, self.advance(node.high)?)))?;
                match (atom, node.variable - STRIDE) {
                    (Some((f, _)), _) => self.decide(f, high, low)?,
                    (None, later @ STRIDE..) => self.formulas().bdds.branch(later, low, high),
                    (None, letter) => self.formulas().bdds.branch(letter - FIRST_LETTER, low, high),
                }
            }
        };
        if self.advanced.len() <= state.index() {
            self.advanced.resize(state.index() + 1, Bdd::FALSE);
        }
        self.advanced[state.index()] = advanced;
        Ok(advanced)
    }

    /// For a state whose top variable is in the number of a window, which starts at `first`.
    fn advance_window(&mut self, state: Bdd, longest: Formula, first: u32) -> Result<Bdd> {
        let (window, _) = self.formulas().window(longest).expect("it was made of one");
        let mut stretches = stretches(self.bdds(), state, first)?;
        let never = self.advance(stretches.pop().expect("some stretch has the last number").1)?;
        stretches.into_iter().try_rfold(never, |later, (count, rest)| {
            let (member, rest) = (self.formulas().with_count(&window, count), self.advance(rest)?);
            match window.mode {
                Mode::Any => self.decide(member, rest, later),
                Mode::All => self.decide(member, later, rest),
            }
        })
    }

    /// If the expansion of an atom holds then `high`, else `low`.
    fn decide(&mut self, f: Formula, high: Bdd, low: Bdd) -> Result<Bdd> {
        let expansion = &mut self.expansion;
        let invariant = match self.invariants.entry(f) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                place.insert(match expansion.formulas.unary_body(Mode::All, f) {
                    Some(body) => Invariant::of(expansion, f, body)?,
                    None => None,
                })
            }
        };
        match invariant {
            Some(invariant) => invariant.decide(&mut expansion.formulas.bdds, high, low),
            None => expansion.of(f).and_then(|holds| expansion.formulas.bdds.ite(holds, high, low)),
        }
    }
}

impl Residuals for Progression<'_> {
    fn bdds(&self) -> &Bdds {
        &self.expansion.formulas.bdds
    }

    fn step(&mut self, state: Bdd) -> Result<Bdd> {
        let (_, at_letter) = self.bdds().cofactors(state, STRIDE);
        let step = self.advance(at_letter)?;
        let Expansion { formulas, encoding, .. } = &mut self.expansion;
        match formulas.past_variables() {
            0 => Ok(step),
            _ => self.memories.step(formulas, encoding, at_letter, step),
        }
    }

    fn is_final(&self, state: Bdd) -> bool {
        self.bdds().cofactors(state, STRIDE).0 != Bdd::FALSE
    }
}
