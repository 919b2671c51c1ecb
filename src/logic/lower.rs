//! From a formula as it was written to negation normal form.

use super::{Fixpoint, Formula, Formulas, Node, Path, PathNode};
use crate::budget::Result;
use crate::duality::{Extremum, Mode, Sign};
use crate::syntax::tree::{self, Bounds, Infix, NodeId, Tree};

#[derive(Clone, Copy)]
enum Lowered {
    Formula(Formula),
    Path(Path),
    /// A link inside a chain of `&` or of `|`. The chain is built in one go at its top, since
    /// link by link would take quadratic time.
    Link,
}

struct Lowering<'a> {
    tree: &'a Tree,
    formulas: &'a mut Formulas,
    done: Vec<Lowered>,
}

impl Formulas {
    pub fn lower(&mut self, tree: &Tree) -> Result<Formula> {
        let links = links(tree);
        let mut lowering =
            Lowering { tree, formulas: self, done: Vec::with_capacity(tree.nodes.len()) };
        for (&node, is_link) in tree.nodes.iter().zip(links) {
            let lowered = if is_link { Lowered::Link } else { lowering.node(node)? };
            lowering.done.push(lowered);
        }
        Ok(lowering.formula(tree.root()))
    }
}

/// The junctions whose one use is in a junction of the same kind.
fn links(tree: &Tree) -> Vec<bool> {
    use tree::Node::Infix;
    let (mut uses, mut chained) = (vec![0_u32; tree.nodes.len()], vec![false; tree.nodes.len()]);
    for &node in &tree.nodes {
        for operand in node.operands().map(NodeId::index) {
            uses[operand] += 1;
            chained[operand] = matches!(
                (node, tree.nodes[operand]),
                (Infix(outer @ (tree::Infix::And | tree::Infix::Or), ..), Infix(inner, ..)) if outer == inner
            );
        }
    }
    uses.iter().zip(chained).map(|(&uses, chained)| chained && uses == 1).collect()
}

impl Lowering<'_> {
    fn formula(&self, id: NodeId) -> Formula {
        match self.done[id.index()] {
            Lowered::Formula(f) => f,
            _ => unreachable!("the parser tells formulas from paths"),
        }
    }

    fn path(&self, id: NodeId) -> Path {
        match self.done[id.index()] {
            Lowered::Path(path) => path,
            _ => unreachable!("the parser tells paths from formulas"),
        }
    }

    fn node(&mut self, node: tree::Node) -> Result<Lowered> {
        use tree::Node::*;
        let path = match node {
            Step(x) => match self.formulas.node(self.formula(x)) {
                Node::Letters(set) => PathNode::Step(set),
                _ => unreachable!("the parser admits only propositional steps"),
            },
            Test(x) => PathNode::Test(self.formula(x)),
            Sequence(r, s) => PathNode::Sequence(self.path(r), self.path(s)),
            Choice(r, s) => PathNode::Choice(self.path(r), self.path(s)),
            Repeat(bounds, r) => return self.repeat(bounds, self.path(r)).map(Lowered::Path),
            Constant(value) => return Ok(Lowered::Formula(Formula::constant(value))),
            Proposition(index) => {
                let set = self.formulas.bdds.literal(index, true);
                return Ok(Lowered::Formula(self.formulas.letters(set)));
            }
            Not(x) => return self.formulas.not(self.formula(x)).map(Lowered::Formula),
            Infix(operator, x, y) => return self.infix(operator, x, y).map(Lowered::Formula),
            Next(count, x) => return self.delay(count, self.formula(x)).map(Lowered::Formula),
            Finally(bounds, x) | Globally(bounds, x) => {
                let mode = if matches!(node, Globally(..)) { Mode::All } else { Mode::Any };
                return self.window(mode, bounds, self.formula(x)).map(Lowered::Formula);
            }
            Diamond(r, x) | Box(r, x) => {
                let mode = if matches!(node, Box(..)) { Mode::All } else { Mode::Any };
                return Ok(Lowered::Formula(self.formulas.modal(
                    mode,
                    self.path(r),
                    self.formula(x),
                )));
            }
        };
        Ok(Lowered::Path(self.formulas.add_path(path)))
    }

    fn infix(&mut self, operator: Infix, x: NodeId, y: NodeId) -> Result<Formula> {
        let (mode, extremum) = match operator {
            Infix::And => return self.chain(Mode::All, x, y),
            Infix::Or => return self.chain(Mode::Any, x, y),
            Infix::Implies => {
                let operands = [self.formulas.not(self.formula(x))?, self.formula(y)];
                return self.formulas.junction(Mode::Any, &operands);
            }
            Infix::Iff | Infix::Xor => {
                let sign = if operator == Infix::Iff { Sign::Positive } else { Sign::Negative };
                let left = self.formulas.signed(sign, self.formula(x))?;
                return self.formulas.iff(left, self.formula(y));
            }
            Infix::Until => (Mode::Any, Extremum::Least),
            Infix::WeakUntil => (Mode::Any, Extremum::Greatest),
            Infix::Release => (Mode::All, Extremum::Greatest),
            Infix::StrongRelease => (Mode::All, Extremum::Least),
        };
        Ok(self.formulas.fixpoint(Fixpoint {
            mode,
            extremum,
            left: self.formula(x),
            right: self.formula(y),
        }))
    }

    fn chain(&mut self, mode: Mode, x: NodeId, y: NodeId) -> Result<Formula> {
        let (mut operands, mut open) = (Vec::new(), vec![x, y]);
        while let Some(id) = open.pop() {
            match (self.done[id.index()], self.tree.nodes[id.index()]) {
                (Lowered::Link, tree::Node::Infix(_, x, y)) => open.extend([x, y]),
                _ => operands.push(self.formula(id)),
            }
        }
        self.formulas.junction(mode, &operands)
    }

    fn delay(&mut self, count: u32, f: Formula) -> Result<Formula> {
        self.formulas.budget().spend(count as usize)?;
        Ok((0..count).fold(f, |f, _| self.formulas.next(f)))
    }

    /// `G[min:max] f` in `Mode::All`, else `F[min:max] f`.
    fn window(&mut self, mode: Mode, bounds: Bounds, f: Formula) -> Result<Formula> {
        let window = match bounds.max {
            None => self.formulas.fixpoint(Fixpoint::unary(mode, f)),
            Some(max) => (bounds.min..max).try_fold(f, |later, _| {
                let later = self.formulas.next(later);
                self.formulas.junction(mode, &[f, later])
            })?,
        };
        self.delay(bounds.min, window)
    }

    fn repeat(&mut self, bounds: Bounds, path: Path) -> Result<Path> {
        let formulas = &mut *self.formulas;
        formulas.budget().spend(bounds.max.unwrap_or(bounds.min) as usize)?;
        let stay = formulas.add_path(PathNode::Test(Formula::TRUE));
        let before = |formulas: &mut Formulas, rest| match rest == stay {
            true => path,
            false => formulas.add_path(PathNode::Sequence(path, rest)),
        };
        let optional = match bounds.max {
            None => formulas.add_path(PathNode::Star(path)),
            Some(max) => (bounds.min..max).fold(stay, |rest, _| {
                let more = before(formulas, rest);
                formulas.add_path(PathNode::Choice(stay, more))
            }),
        };
        Ok((0..bounds.min).fold(optional, |rest, _| before(formulas, rest)))
    }
}
