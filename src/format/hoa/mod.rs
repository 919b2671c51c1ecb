//! The Hanoi Omega-Automata format, version 1 (Babiak et al. 2015).
//!
//! [`split`] cuts a stream into automata, so that each can be read on its own thread and a fault
//! in one spares the others. [`lexer`] serves [`header`] and [`body`], which share [`label`].

mod back;
mod body;
mod condition;
mod header;
mod label;
mod lexer;
mod split;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use back::read_back;
pub(crate) use body::{read, read_finite};
pub(crate) use lexer::comment_length;
pub(crate) use split::{Piece, Splitter};
pub(crate) use write::{acceptance_formula, acceptance_name, write};
