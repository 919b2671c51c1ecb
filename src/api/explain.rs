//! Tells a person what a specification says, and why its automaton is as large as it is.

use super::components::components;
use super::specification::{Body, Loaded};
use super::{Specification, Word};
use crate::automaton::{Automaton, Context, Nba};
use crate::budget::{self, Budget, Limits, Stage, Work};
use crate::compile::{self, Derivation, Plan, Request, Target};
use crate::duality::Sign;
use crate::error::{Result, guarded};
use crate::format::edge_count;
use crate::question::{Class, Counting, Lasso, counting, is_ltl_by_form};
use crate::syntax::Name;

/// A stage that the compiler can do without may be far larger than its result. It gets this much
/// work beyond a multiple of what the result took.
const SPARE_WORK: Work = Work::units(20_000_000);

impl Specification {
    /// A report for people: the formula as it was read, its class and parity index, whether LTL
    /// can express it, the routes that it took and the size of each stage. Its wording may change between releases.
    pub fn explain(&self, limits: &Limits) -> Result<String> {
        self.explain_with(Plan::default(), limits)
    }

    /// [`explain`](Self::explain), with a choice of routes and reductions.
    pub fn explain_with(&self, plan: Plan, limits: &Limits) -> Result<String> {
        guarded(|| self.report(Request { plan, ..self.request() }, limits))
    }

    fn report(&self, request: Request, limits: &Limits) -> Result<String> {
        let (mut cx, loaded) = self.load(Budget::new(limits.clone()))?;
        let (dpa, derivation) = compile::derivation(&mut cx, loaded.input(), &request)
            .map_err(|stop| request.plan.blame(stop))?;
        let work = SPARE_WORK + cx.budget.work() * 4;
        let mut rows = self.reading();
        if let Some(controllable) = &self.signature.controllable {
            let diagnosis =
                cx.attempt(work * 5, |cx| self.diagnosis(cx, &loaded, request.plan, controllable))?;
            let undecided = || vec![("game", "too hard to diagnose on the side".into())];
            rows.extend(diagnosis.map_or_else(undecided, |diagnosis| diagnosis.rows()));
        }

        cx.budget.enter(Stage::Analysis);
        let class = Class::of(&cx, &dpa)?;
        let (name, meaning) = class.name();
        let ranges: Vec<_> = class
            .index()
            .iter()
            .map(|(least, greatest)| format!("[{least}, {greatest}]"))
            .collect();
        rows.push(("class", format!("{name}: {meaning}")));
        rows.push((
            "parity index",
            format!("{}, where the least colour must be even", ranges.join(" or ")),
        ));
        let counts = match loaded {
            Loaded::Formula(tree) if is_ltl_by_form(tree) => Counting::Never,
            _ => counting(&mut cx, &dpa)?,
        };
        rows.push(("in LTL", self.expressibility(&counts)));

        rows.push(("routes", routes(&derivation)));

        let mut buchi = None;
        let mut stages = vec![format!("{:<12}{:>9}{:>10}{:>9}", "", "states", "edges", "colours")];
        if let Body::Automaton(document) = &self.body {
            stages.push(stage(&cx, "as read", Some(&document.automaton))?);
        }
        let targets = [
            ("alternating", Target::Awa),
            ("Büchi", Target::Nba),
            ("Emerson-Lei", Target::Dela),
            ("Rabin", Target::Dra),
            ("parity", Target::Dpa),
        ];
        for (name, target) in
            targets.into_iter().skip(matches!(self.body, Body::Automaton(_)).into())
        {
            let request = Request { target, ..request };
            let automaton =
                cx.attempt(work, |cx| compile::compile(cx, loaded.input(), &request))?;
            stages.push(stage(&cx, name, automaton.as_ref())?);
            if target == Target::Nba {
                buchi = automaton;
            }
        }
        rows.push(("stages", stages.join("\n")));
        if let Some(automaton) = buchi {
            rows.extend(components(&cx, &Nba(automaton.graph))?);
        }
        Ok(table(&rows))
    }

    fn reading(&self) -> Vec<(&'static str, String)> {
        let mut rows = vec![("input", self.signature.title())];
        match &self.body {
            Body::Formula(tree) if self.sign == Sign::Negative => {
                rows.push(("read as", format!("!({tree})")))
            }
            Body::Formula(tree) => rows.push(("read as", tree.to_string())),
            Body::Automaton(_) if self.sign == Sign::Negative => {
                rows.push(("read as", "its complement".into()))
            }
            Body::Automaton(_) => {}
        }
        let list = |keep: &dyn Fn(usize) -> bool| {
            let kept = self.propositions().iter().enumerate().filter(|(place, _)| keep(*place));
            let names: Vec<_> = kept.map(|(_, name)| Name(name).to_string()).collect();
            if names.is_empty() { "(none)".into() } else { names.join(", ") }
        };
        match &self.signature.controllable {
            Some(is_output) => rows.extend([
                ("inputs", list(&|p| !is_output[p])),
                ("outputs", list(&|p| is_output[p])),
            ]),
            None => rows.push(("propositions", list(&|_| true))),
        }
        rows
    }

    fn expressibility(&self, counts: &Counting) -> String {
        let (period, counted, accepted, rejected) = match counts {
            Counting::Never => return "expressible".into(),
            Counting::Unknown => {
                return "unknown: the search for a counting pattern grew too large".into();
            }
            Counting::Modulo { period, counted, accepted, rejected } => {
                (period, counted, accepted, rejected)
            }
        };
        let word = |lasso: &Lasso| Word::from_lasso(lasso, self.propositions());
        let counted = word(&Lasso { prefix: Vec::new(), cycle: counted.clone() }).to_string();
        let counted = counted.trim_start_matches("cycle");
        let line = |verdict: &str, (count, lasso): &(usize, Lasso)| {
            format!(
                "{verdict} with {count}, {}, {}, … of them: {}",
                count + period,
                count + 2 * period,
                word(lasso)
            )
        };
        let (accepted, rejected) = (line("accepted", accepted), line("rejected", rejected));
        format!(
            "not expressible: it counts rounds of {counted} modulo {period}\n{accepted}\n{rejected}"
        )
    }
}

pub(super) fn table(rows: &[(&str, String)]) -> String {
    let row = |(title, text): &(&str, String)| {
        format!("{title:<14}{}\n", text.replace('\n', &format!("\n{:14}", "")))
    };
    rows.iter().map(row).collect()
}

fn routes(derivation: &Derivation) -> String {
    let mut lines = vec![format!("{:<15}{:>6}  piece", "", "states")];
    for piece in &derivation.pieces {
        let indent = "  ".repeat(piece.depth);
        lines.push(format!("{:<15}{:>6}  {indent}{}", piece.how.name(), piece.states, piece.text));
    }
    lines.extend((derivation.omitted > 0).then(|| format!("and {} more", derivation.omitted)));
    lines.join("\n")
}

fn stage(cx: &Context, name: &str, automaton: Option<&Automaton>) -> budget::Result<String> {
    let Some(automaton) = automaton else {
        return Ok(format!("{name:<12}   too large to build on the side"));
    };
    let edges = edge_count(automaton, &cx.budget)?;
    Ok(format!("{name:<12}{:>9}{edges:>10}{:>9}", automaton.states(), automaton.acceptance.sets()))
}
