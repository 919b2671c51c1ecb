//! How formulas are read on finite words.

use super::tree::{Bounds, Infix, Node, NodeId, Strength, Tree};
use crate::duality::Sign;

/// Says that words are finite, and settles what tools for those disagree on.
///
/// ```
/// use ldl2dpa::{Finite, Limits, Next, Options, Specification, Syntax};
///
/// let mut finite = Finite::default();
/// finite.next = Some(Next::Strong);
/// let task = Specification::parse_finite(Syntax::Infix, "F(a & X b)", finite)?;
/// assert_eq!(task.example(&Limits::default())?.unwrap().to_string(), "a & !b; !a & b");
///
/// let dfa = task.compile(&Options::default(), &Limits::default())?;
/// assert_eq!((0..dfa.states()).map(|s| dfa.is_final(s)).collect::<Vec<_>>(), [false, false, true]);
/// # Ok::<(), ldl2dpa::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Finite {
    /// What a plain `X` means. `None` is [`Next::Weak`], with a warning where that is in doubt.
    pub next: Option<Next>,
    /// The formula decides on the empty word, which is otherwise rejected.
    pub empty_word: bool,
    /// The formula is read at the last letter and not at the first, as pure-past LTL is.
    pub at_end: bool,
}

/// What `X f` means at the last letter of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Next {
    /// It holds, as `WX f` does.
    Weak,
    /// It fails, as `X[!] f` does.
    Strong,
}

impl Finite {
    /// Gives each plain `X` its strength.
    pub(crate) fn settle_next(self, tree: &mut Tree) {
        for node in &mut tree.nodes {
            if let Node::Next(strength @ Strength::Plain, ..) = node {
                *strength = match self.next {
                    Some(Next::Strong) => Strength::Strong,
                    Some(Next::Weak) | None => Strength::Weak,
                };
            }
        }
    }

    /// The formula that holds at position 0 of just the words of `tree` under `sign`.
    pub(crate) fn language(self, tree: &Tree, sign: Sign) -> Tree {
        let (mut tree, mut f) = (tree.clone(), tree.root());
        if sign == Sign::Negative {
            f = tree.push(Node::Not(f));
        }
        let end = end(|node| Ok::<_, ()>(tree.push(node))).expect("pushing cannot fail");
        if self.at_end {
            let never = tree.push(Node::Constant(false));
            let last = tree.push(Node::Next(Strength::Weak, 1, never));
            let (there, here) =
                (tree.push(Node::Infix(Infix::And, last, f)), Node::Infix(Infix::And, end, f));
            let (there, here) = (tree.push(Node::Finally(Bounds::ANY, there)), tree.push(here));
            f = tree.push(Node::Infix(Infix::Or, there, here));
        }
        let allowed =
            tree.push(if self.empty_word { Node::Constant(true) } else { Node::Not(end) });
        tree.push(Node::Infix(Infix::And, f, allowed));
        tree
    }
}

/// Builds `end`, which is `[true]false`.
pub(super) fn end<E>(mut push: impl FnMut(Node) -> Result<NodeId, E>) -> Result<NodeId, E> {
    let truth = push(Node::Constant(true))?;
    let (step, never) = (push(Node::Step(truth))?, push(Node::Constant(false))?);
    push(Node::Box(step, never))
}

/// Builds `last`, which is `<true>end`.
pub(super) fn last<E>(mut push: impl FnMut(Node) -> Result<NodeId, E>) -> Result<NodeId, E> {
    let truth = push(Node::Constant(true))?;
    let (step, end) = (push(Node::Step(truth))?, end(&mut push)?);
    push(Node::Diamond(step, end))
}
