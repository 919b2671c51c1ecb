//! The routes to an Emerson-Lei or a Rabin automaton.
//!
//! A parity automaton is both, and has been through more reductions. One that keeps the
//! conditions of its parts apart may still be exponentially smaller, so both are tried.

use super::allowance::{Odds, other_condition};
use super::planner::Planner;
use super::race::{Winner, race};
use super::stages::{is_given, may_determinize, parity, published, read};
use super::{Effort, Input, Method, Request, Target, determinizing};
use crate::automaton::{Automaton, Context, Dela, Dpa, ParityKind};
use crate::budget::Result;
use crate::duality::Mode;
use crate::logic::{History, Split};
use crate::syntax::tree::Tree;
use crate::{convert, reduce, translate};

pub(super) fn compile(cx: &mut Context, input: Input, request: &Request) -> Result<Automaton> {
    if request.effort == Effort::Published {
        let dela = published(cx, input, request)?;
        return from_dela(cx, &dela, request);
    }
    let route = |cx: &mut Context, route: usize| match route {
        0 => parity(cx, input, request).and_then(|dpa| from_dpa(cx, dpa, request)),
        _ => {
            let mut dela = apart(cx, input, request)?;
            if request.plan.allows(Method::Bisimulation) {
                dela = reduce::merge_bisimilar_dela(cx, dela)?;
            }
            from_dela(cx, &dela, request)
        }
    };
    let Winner { route: first, result: best, work } = race(cx, Odds::Open, 2, route)?;
    let other = cx.attempt(other_condition(work), |cx| route(cx, 1 - first))?;
    let size = |automaton: &Automaton| (automaton.states(), automaton.acceptance.sets());
    Ok(other.filter(|other| size(other) < size(&best)).unwrap_or(best))
}

fn apart(cx: &mut Context, input: Input, request: &Request) -> Result<Dela> {
    let dela = match input {
        Input::Formula(tree) => return formula_apart(cx, tree, request),
        Input::Automaton(automaton) if is_given(automaton, request) => {
            convert::to_dela(cx, automaton)?
        }
        Input::Automaton(automaton) => {
            may_determinize(request)?;
            let nba = translate::any_to_buchi(cx, automaton)?;
            determinizing::to_emerson_lei(cx, &nba, request.settings())?
        }
    };
    Ok(dela.signed(request.sign))
}

/// For a Rabin automaton, the condition is a disjunction of parity conditions.
fn formula_apart(cx: &mut Context, tree: &Tree, request: &Request) -> Result<Dela> {
    let (rewriter, f) = read(cx, tree, request)?;
    let mut planner = Planner::new(rewriter, request.settings());
    let may_split = request.plan.allows_for_input(Method::Product)
        && planner.formulas().class(f).history == History::None;
    match planner.split(f)?.filter(|_| may_split) {
        Some(_) if request.target == Target::Dela => planner.product(cx, f, &mut Vec::new()),
        Some(Split::Junction(Mode::Any, operands)) => planner.union(cx, &operands),
        _ => {
            may_determinize(request)?;
            let nba = translate::formula_to_buchi(cx, planner.formulas(), f)?;
            determinizing::to_emerson_lei(cx, &nba, request.settings())
        }
    }
}

fn from_dpa(cx: &mut Context, dpa: Dpa, request: &Request) -> Result<Automaton> {
    if request.target == Target::Dela {
        return convert::to_parity_kind(
            cx,
            dpa,
            ParityKind::MinEven,
            request.complete,
            request.colored,
        );
    }
    let dela = convert::rabin_like(cx, dpa)?;
    convert::to_rabin(cx, &dela, request.complete)
}

fn from_dela(cx: &mut Context, dela: &Dela, request: &Request) -> Result<Automaton> {
    if request.target == Target::Dela {
        let automaton = convert::to_emerson_lei(cx, dela, request.complete)?;
        if request.colored { convert::colored(cx, automaton) } else { Ok(automaton) }
    } else if convert::is_rabin_like(&dela.condition) {
        convert::to_rabin(cx, dela, request.complete)
    } else {
        let dpa = convert::to_parity(cx, dela)?;
        from_dpa(cx, dpa, request)
    }
}
