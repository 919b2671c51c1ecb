//! What is left of a guarantee formula after a letter (formula progression: Bacchus and Kabanza
//! 2000).
//!
//! A word satisfies a guarantee just if some prefix
//! progresses it to `true`. A state is a Boolean function of the letters to come and of the
//! fixpoints that are due, so the sets of a Büchi automaton that would stand for one function
//! are never told apart.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::expansion::{Encoding, Expansion};
use super::threshold::{BITS, stretches, threshold};
use crate::automaton::Context;
use crate::budget::{Resource, Result, SUBFORMULA_LIMIT, deeper};
use crate::diagram::{Bdd, Partition};
use crate::duality::Mode;
use crate::intern::Numbering;
use crate::logic::{Formula, Formulas, Guarantee, Node, PAST_VARIABLES, Window};

/// The variables of one position: the propositions, the past, and then the fixpoints.
const STRIDE: u32 = 1 << 19;
const FIRST_ATOM: u32 = STRIDE - SUBFORMULA_LIMIT;
const _: () = assert!(PAST_VARIABLES.end <= FIRST_ATOM);

/// A formula that looks further ahead is one variable, since every step shifts all positions.
const HORIZON: u32 = 4096;
const NEAR_HORIZON: u32 = 64;

/// What a variable after the letters of a position stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Atom {
    Formula(Formula),
    /// The variable at this place in the [number](super::threshold) of a window.
    Bit {
        window: u32,
        place: u32,
    },
}

#[derive(Default)]
struct Positions {
    horizon: u32,
    atoms: Numbering<Atom>,
    windows: Numbering<Window>,
    known: FxHashMap<(Formula, u32), Bdd>,
    shifted: FxHashMap<(Bdd, u32), Bdd>,
}

impl Encoding for Positions {
    fn next(&mut self, formulas: &mut Formulas, f: Formula) -> Result<Bdd> {
        self.at(formulas, f, 1)
    }
}

impl Positions {
    fn at(&mut self, formulas: &mut Formulas, f: Formula, position: u32) -> Result<Bdd> {
        if let Some(&known) = self.known.get(&(f, position)) {
            return Ok(known);
        }
        formulas.budget().spend(4)?;
        let encoded = deeper(|| match formulas.node(f) {
            Node::Letters(letters) => self.letters_at(formulas, letters, position),
            Node::Junction { mode, .. } => {
                let operands = formulas.operands(mode, f);
                let operands: Result<SmallVec<[Bdd; 8]>> =
                    operands.iter().map(|&g| self.at(formulas, g, position)).collect();
                formulas.bdds.junction_of(mode, &mut operands?)
            }
            Node::Iff(left, right) => {
                let (left, right) =
                    (self.at(formulas, left, position)?, self.at(formulas, right, position)?);
                formulas.bdds.iff(left, right)
            }
            Node::Next(body) if formulas.class(f).horizon < self.horizon => {
                self.at(formulas, body, position + 1)
            }
            Node::Next(_) => {
                // What is left of this formula would otherwise come within the horizon at last.
                self.horizon = NEAR_HORIZON;
                self.atom(formulas, f, position)
            }
            Node::Fixpoint(_) | Node::Modal { .. } => self.atom(formulas, f, position),
        })?;
        self.known.insert((f, position), encoded);
        Ok(encoded)
    }

    fn atom(&mut self, formulas: &mut Formulas, f: Formula, position: u32) -> Result<Bdd> {
        let Some((window, count)) = formulas.window(f) else {
            let variable = self.variable(formulas, Atom::Formula(f))?;
            return Ok(formulas.bdds.literal(position * STRIDE + variable, true));
        };
        let (mode, known) = (window.mode, self.windows.len());
        let window = self.windows.number(window);
        for place in 0..if window as usize == known { BITS } else { 0 } {
            self.variable(formulas, Atom::Bit { window, place })?;
        }
        let first = self.variable(formulas, Atom::Bit { window, place: 0 })?;
        Ok(threshold(&mut formulas.bdds, mode, position * STRIDE + first, count))
    }

    fn variable(&mut self, formulas: &Formulas, atom: Atom) -> Result<u32> {
        match FIRST_ATOM + self.atoms.number(atom) {
            STRIDE.. => Err(formulas.budget().exceeded(Resource::Subformulas)),
            variable => Ok(variable),
        }
    }

    fn letters_at(&mut self, formulas: &mut Formulas, letters: Bdd, position: u32) -> Result<Bdd> {
        if letters.is_constant() {
            return Ok(letters);
        }
        if let Some(&known) = self.shifted.get(&(letters, position)) {
            return Ok(known);
        }
        formulas.budget().spend(2)?;
        let node = formulas.bdds.node(letters);
        let [low, high] =
            [node.low, node.high].map(|f| deeper(|| self.letters_at(formulas, f, position)));
        let shifted = formulas.bdds.branch(position * STRIDE + node.variable, low?, high?);
        self.shifted.insert((letters, position), shifted);
        Ok(shifted)
    }
}

pub(crate) struct Progression<'a> {
    expansion: Expansion<'a, Positions>,
    /// By the index of a diagram; `FALSE` where not known.
    advanced: Vec<Bdd>,
}

impl<'a> Progression<'a> {
    pub fn new(formulas: &'a mut Formulas) -> Self {
        let positions = Positions { horizon: HORIZON, ..Positions::default() };
        Self { expansion: Expansion::new(formulas, positions), advanced: Vec::new() }
    }

    /// The formula itself, before any letter.
    pub fn start(&mut self, f: Guarantee) -> Result<Bdd> {
        self.expansion.encoding.next(self.expansion.formulas, f.formula())
    }

    /// Splits the alphabet by the conjunction of `anew` and what is left of `state`. `rests`
    /// receives that for each block.
    pub fn step(
        &mut self,
        cx: &mut Context,
        state: Bdd,
        anew: Bdd,
        rests: &mut Vec<Bdd>,
    ) -> Result<Partition> {
        let advanced = self.advance(state)?;
        let bdds = &mut self.expansion.formulas.bdds;
        let step = bdds.and(advanced, anew)?;
        cx.partitions.cut(bdds, step, STRIDE, rests)
    }

    /// Moves every variable one position nearer, and expands the fixpoints that fall due.
    fn advance(&mut self, state: Bdd) -> Result<Bdd> {
        if state.is_constant() {
            return Ok(state);
        }
        if let Some(&known) = self.advanced.get(state.index()).filter(|&&known| known != Bdd::FALSE)
        {
            return Ok(known);
        }
        self.expansion.formulas.budget().spend(2)?;
        let node = self.expansion.formulas.bdds.node(state);
        let variable = node.variable - STRIDE;
        let atom = variable.checked_sub(FIRST_ATOM).filter(|_| variable < STRIDE);
        let advanced = match atom.map(|atom| self.expansion.encoding.atoms[atom]) {
            Some(Atom::Bit { window, place }) => {
                deeper(|| self.advance_window(state, window, node.variable - place))?
            }
            atom => {
                let (low, high) =
                    deeper(|| Ok((self.advance(node.low)?, self.advance(node.high)?)))?;
                if variable >= STRIDE {
                    self.expansion.formulas.bdds.branch(variable, low, high)
                } else {
                    let condition = match atom {
                        Some(Atom::Formula(f)) => self.expansion.of(f)?,
                        _ => self.expansion.formulas.bdds.literal(variable, true),
                    };
                    self.expansion.formulas.bdds.ite(condition, high, low)?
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
    fn advance_window(&mut self, state: Bdd, window: u32, first: u32) -> Result<Bdd> {
        let window = self.expansion.encoding.windows[window].clone();
        let mut stretches = stretches(&self.expansion.formulas.bdds, state, first)?;
        let (_, beyond) = stretches.pop().expect("some stretch has the greatest number");
        stretches.into_iter().try_rfold(self.advance(beyond)?, |later, (count, rest)| {
            let member = self.expansion.formulas.with_count(&window, count);
            let (holds, rest) = (self.expansion.of(member)?, self.advance(rest)?);
            let (high, low) = if window.mode == Mode::Any { (rest, later) } else { (later, rest) };
            self.expansion.formulas.bdds.ite(holds, high, low)
        })
    }
}
