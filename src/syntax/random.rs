//! Seeded random formulas and words for tests.

use fastrand::Rng;

use super::builder::Builder;
use super::tree::{
    Bounds, Infix, Join, Matches, Node, NodeId, Past, Repetition, Sere, Start, Strength, Suffix,
    Tree,
};
use super::word::{Letter, Word};

/// The propositions that the formulas draw from.
pub(crate) const NAMES: [&str; 3] = ["a", "b", "c"];

/// A formula of about `size` operators and operands, LTL and LDL mixed.
pub(crate) fn ldl(rng: &mut Rng, size: usize) -> Tree {
    Generator::run(rng, size, &[Logic::Ldl])
}

/// A formula of about `size` operators and operands, without modalities.
pub(crate) fn ltl(rng: &mut Rng, size: usize) -> Tree {
    Generator::run(rng, size, &[])
}

/// The same with the past, nested with the future both ways.
pub(crate) fn past(rng: &mut Rng, size: usize) -> Tree {
    Generator::run(rng, size, &[Logic::Past])
}

/// The same with PSL.
pub(crate) fn psl(rng: &mut Rng, size: usize) -> Tree {
    Generator::run(rng, size, &[Logic::Psl])
}

/// The same with every operator that there is.
pub(crate) fn mixed(rng: &mut Rng, size: usize) -> Tree {
    Generator::run(rng, size, &[Logic::Ldl, Logic::Past, Logic::Psl])
}

/// A tree whose root is a regular expression of PSL.
pub(crate) fn sere(rng: &mut Rng, size: usize) -> Tree {
    let mut generator = Generator::new(rng, &[]);
    generator.sere(size);
    generator.builder.finish()
}

/// A word of up to four letters and then a cycle of up to six.
pub(crate) fn word(rng: &mut Rng, names: &[impl AsRef<str>]) -> Word {
    // Fair coins would hardly ever make `G a` true, so each word leans its own way.
    let odds: Vec<f32> = names.iter().map(|_| [0.1, 0.5, 0.5, 0.9][rng.usize(..4)]).collect();
    let lengths = [rng.usize(0..=4), rng.usize(1..=6)];
    let mut letter = |_| -> Letter {
        let holding = names.iter().zip(&odds).filter(|&(_, &odds)| rng.f32() < odds);
        holding.map(|(name, _)| name.as_ref().to_owned()).collect()
    };
    let [prefix, cycle] = lengths.map(|length| (0..length).map(&mut letter).collect());
    Word { prefix, cycle }
}

const BOOLEAN: [Infix; 7] =
    [Infix::And, Infix::And, Infix::Or, Infix::Or, Infix::Implies, Infix::Iff, Infix::Xor];
const CANCELLING: [Infix; 7] =
    [Infix::Xor, Infix::Xor, Infix::Iff, Infix::Iff, Infix::And, Infix::Or, Infix::Until];
const TEMPORAL: [Infix; 5] =
    [Infix::Until, Infix::Until, Infix::Release, Infix::WeakUntil, Infix::StrongRelease];

/// What a generator adds to LTL.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Logic {
    Ldl,
    Past,
    Psl,
}

struct Generator<'a> {
    rng: &'a mut Rng,
    builder: Builder,
    logics: &'a [Logic],
    /// The formulas made so far.
    parts: Vec<NodeId>,
}

impl<'a> Generator<'a> {
    fn new(rng: &'a mut Rng, logics: &'a [Logic]) -> Self {
        Self { rng, builder: Builder::default(), logics, parts: Vec::new() }
    }

    fn run(rng: &'a mut Rng, size: usize, logics: &'a [Logic]) -> Tree {
        let mut generator = Self::new(rng, logics);
        generator.fresh(size);
        generator.builder.finish()
    }

    /// Now and then a part that was used before, under either sign, or one that cancels.
    fn formula(&mut self, size: usize) -> NodeId {
        let part = match self.rng.u8(..16) {
            0 | 1 if !self.parts.is_empty() => {
                let earlier = self.parts[self.rng.usize(..self.parts.len())];
                return self.signed(earlier);
            }
            2 if size > 2 => {
                let side = self.formula(size / 2 + 1);
                let operator = self.pick(&CANCELLING);
                let node = Node::Infix(operator, self.signed(side), self.signed(side));
                self.push(node)
            }
            _ => self.fresh(size),
        };
        self.parts.push(part);
        part
    }

    fn signed(&mut self, f: NodeId) -> NodeId {
        if self.rng.bool() { f } else { self.push(Node::Not(f)) }
    }

    fn fresh(&mut self, size: usize) -> NodeId {
        if size <= 1 {
            return self.atom();
        }
        if self.logics.contains(&Logic::Past) && self.rng.u8(..3) == 0 {
            return self.past(size);
        }
        if self.logics.contains(&Logic::Psl) && self.rng.u8(..3) == 0 {
            return self.psl(size);
        }
        let kinds = match (size, self.logics.contains(&Logic::Ldl)) {
            (2, _) => 6,
            (_, false) => 12,
            (_, true) => 22,
        };
        let (left, right) = self.split(size);
        let node = match self.rng.u8(..kinds) {
            0 => Node::Not(self.formula(size - 1)),
            1 => Node::Next(
                Strength::Plain,
                [1, 1, 1, 1, 0, 2][self.rng.usize(..6)],
                self.formula(size - 1),
            ),
            2..4 => Node::Finally(self.bounds(), self.formula(size - 1)),
            4..6 => Node::Globally(self.bounds(), self.formula(size - 1)),
            6..10 => Node::Infix(self.pick(&BOOLEAN), self.formula(left), self.formula(right)),
            10..12 => Node::Infix(self.pick(&TEMPORAL), self.formula(left), self.formula(right)),
            12..17 => Node::Diamond(self.path(left.max(right)), self.formula(left.min(right))),
            _ => Node::Box(self.path(left.max(right)), self.formula(left.min(right))),
        };
        self.push(node)
    }

    fn past(&mut self, size: usize) -> NodeId {
        let ((left, right), count) = (self.split(size), self.pick(&[1, 1, 1, 1, 0, 2]));
        let node = match self.rng.u8(..8) {
            0 => Node::Past(Past::Yesterday(count), self.formula(size - 1)),
            1 => Node::Past(Past::WeakYesterday(count), self.formula(size - 1)),
            2 => Node::Past(Past::Once(self.bounds()), self.formula(size - 1)),
            3 => Node::Past(Past::Historically(self.bounds()), self.formula(size - 1)),
            4 => Node::Next(
                self.pick(&[Strength::Strong, Strength::Weak]),
                count,
                self.formula(size - 1),
            ),
            _ => Node::Infix(
                self.pick(&[Infix::Since, Infix::Trigger]),
                self.formula(left),
                self.formula(right),
            ),
        };
        self.push(node)
    }

    fn psl(&mut self, size: usize) -> NodeId {
        let (left, right) = self.split(size);
        let matches = self.pick(&[Matches::Some, Matches::Every]);
        let start = self.pick(&[Start::LastLetter, Start::NextLetter]);
        let node = match self.rng.u8(..3) {
            0 => Node::Closure(self.sere(size - 1)),
            _ => Node::Suffix(
                Suffix { matches, start },
                self.sere(left.max(right)),
                self.formula(left.min(right)),
            ),
        };
        self.push(node)
    }

    fn sere(&mut self, size: usize) -> NodeId {
        use {Join::*, Repetition::*};
        let ((left, right), bounds) = (self.split(size), self.bounds());
        let bounds = if self.rng.bool() { bounds } else { self.bounds_from(bounds.min) };
        let sere = match self.rng.u8(..if size == 2 { 4 } else { 12 }) {
            _ if size <= 1 => Sere::Letter(self.guard()),
            0 => Sere::Repeat(self.pick(&[Goto, Scattered]), bounds, self.sere(1)),
            1..4 => Sere::Repeat(
                self.pick(&[Consecutive, Consecutive, Fused]),
                bounds,
                self.sere(size - 1),
            ),
            4 => Sere::FirstMatch(self.sere(size - 1)),
            _ => {
                let joins = [
                    Concatenation,
                    Concatenation,
                    Fusion,
                    Union,
                    Intersection,
                    Conjunction,
                    Delay(bounds),
                ];
                Sere::Join(self.pick(&joins), self.sere(left), self.sere(right))
            }
        };
        self.push(Node::Sere(sere))
    }

    fn bounds_from(&mut self, least: u32) -> Bounds {
        let min = least + self.rng.u32(0..=1);
        Bounds { min, max: self.pick(&[None, Some(min), Some(min + 1), Some(min + 2)]) }
    }

    fn path(&mut self, size: usize) -> NodeId {
        let (left, right) = self.split(size);
        let node = match self.rng.u8(..if size == 2 { 5 } else { 12 }) {
            _ if size <= 1 => Node::Step(self.guard()),
            0..3 => Node::Repeat(self.bounds(), self.path(size - 1)),
            3..5 => Node::Test(self.formula(size - 1)),
            5..10 => Node::Sequence(self.path(left), self.path(right)),
            _ => Node::Choice(self.path(left), self.path(right)),
        };
        self.push(node)
    }

    fn guard(&mut self) -> NodeId {
        let node = match self.rng.u8(..8) {
            0..2 => Node::Constant(true),
            2 => Node::Not(self.atom()),
            3 => Node::Infix(self.pick(&BOOLEAN), self.atom(), self.atom()),
            _ => return self.atom(),
        };
        self.push(node)
    }

    fn atom(&mut self) -> NodeId {
        match self.rng.u8(..20) {
            constant @ 0..2 => self.push(Node::Constant(constant == 1)),
            _ => {
                let name = self.pick(&NAMES);
                self.builder.proposition(name).unwrap()
            }
        }
    }

    fn bounds(&mut self) -> Bounds {
        let min = self.rng.u32(0..=2);
        match self.rng.u8(..10) {
            0 => Bounds { min, max: None },
            1..3 => Bounds { min, max: Some(min + self.rng.u32(0..=2)) },
            _ => Bounds::ANY,
        }
    }

    /// The sizes of two operands.
    fn split(&mut self, size: usize) -> (usize, usize) {
        let operands = size.max(3) - 1;
        let left = self.rng.usize(1..operands);
        (left, operands - left)
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())]
    }

    fn push(&mut self, node: Node) -> NodeId {
        self.builder.push(node).unwrap()
    }
}

#[test]
fn every_operator_and_corner_is_reached() {
    let mut rng = Rng::with_seed(1);
    let texts: Vec<_> = (0..2000).map(|_| ldl(&mut rng, 12).to_string()).collect();
    let operators = " & , | , xor , -> ,<->, U , W , R , M ,!,X ,X[,F ,F[,G ,G[,;, + ,[*,..],false";
    let corners = ["?)*", "*)*", "?>", "?]", "?>a)?"];
    for wanted in operators.split(',').chain(corners) {
        assert!(texts.iter().any(|text| text.contains(wanted)), "{wanted}");
    }
    let texts: Vec<_> = (0..2000).map(|_| mixed(&mut rng, 12).to_string()).collect();
    let operators = "Y(,Z(,O(,H(,O[, S , T ,WX,X[!],[]->,[]=>,<>->,<>=>,({, : , && ,##[0],[=,[->,[:*,[*0],first_";
    for wanted in operators.split(',').chain(["O(F", "F (O", "))?"]) {
        assert!(texts.iter().any(|text| text.contains(wanted)), "{wanted}");
    }
    assert!((0..200).all(|_| {
        !ltl(&mut rng, 12).nodes.iter().any(|node| matches!(node, Node::Step(_) | Node::Test(_)))
    }));
}
