//! Formulas and their meaning.

mod class;
mod formula;
mod fragment;
mod implication;
pub(crate) mod lasso;
mod lower;
mod print;
mod rewrite;
mod split;
#[cfg(test)]
mod tests;

pub(crate) use class::Class;
pub(crate) use formula::{Fixpoint, Formula, Formulas, Node, Operands, Path, PathNode};
pub(crate) use fragment::{Fairness, Guarantee};
pub(crate) use rewrite::Rewriter;
pub(crate) use split::Split;
