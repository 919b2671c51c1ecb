//! The parts of the public API that take and give data in place of text.

use std::sync::Arc;

use ldl2dpa::explanation::{Class, Ltl};
use ldl2dpa::{
    Automaton, Error, Format, Formula, Limits, Operator, Options, ParityKind, Plan, Resource,
    Specification, Target, Verdict, Word,
};

fn compile(formula: &str, options: &Options) -> Automaton {
    formula.parse::<Specification>().unwrap().compile(options, &Limits::default()).unwrap()
}

fn hoa(automaton: &Automaton) -> String {
    let mut text = Vec::new();
    automaton.write(Format::Hoa, &Limits::default(), &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn a_built_formula_compiles_as_its_text_does() {
    let [r, g] = ["r", "go on"].map(Formula::proposition);
    let even = Formula::constant(true).then(Formula::constant(true)).star();
    let formula = r.implies(even.diamond(g.clone())).always() & !g.next(2);
    let built = Specification::try_from(&formula).unwrap();
    let automaton = built.compile(&Options::default(), &Limits::default()).unwrap();
    assert_eq!(hoa(&automaton), hoa(&compile(&formula.to_string(), &Options::default())));
    assert_eq!(built.negate().formula(), Some(!formula));
}

/// The second formula has a label with 2¹¹ products.
#[test]
fn a_label_holds_on_the_letters_that_take_its_edge() {
    let wide = (0..12).map(|i| format!("p{i}")).collect::<Vec<_>>().join(" xor ");
    let mut rng = fastrand::Rng::with_seed(1);
    for formula in ["G((a xor b) -> X(a | !c)) & F c", &format!("G F({wide})"), "true"] {
        let automaton = compile(formula, &Options::default());
        for _ in 0..100 {
            let (state, letter) = (rng.u32(..automaton.states()), rng.u32(..));
            let names = (0..).zip(automaton.propositions()).filter(|x| letter >> x.0 & 1 == 1);
            let word = Word::new([], [names.map(|x| x.1)]).unwrap();
            let holds = |label: Formula| {
                Specification::try_from(&label).unwrap().accepts(&word, &Limits::default()).unwrap()
            };
            let by_label = automaton.edges(state).filter(|edge| holds(edge.label()));
            let by_step = automaton.step(state, |place| letter >> place & 1 == 1);
            assert!(
                by_label
                    .map(|x| (x.targets(), x.marks()))
                    .eq(by_step.map(|x| (x.targets(), x.marks())))
            );
        }
    }
    let automaton = compile("G(a | b)", &Options::default());
    assert_eq!(automaton.edges(0).next().unwrap().label().operator(), Operator::Or);
}

#[test]
fn an_explanation_has_its_facts_as_data() {
    let specification: Specification = "<(a;a)*>b & G c".parse().unwrap();
    let found = specification.explanation(Plan::default(), &Limits::default()).unwrap();
    assert_eq!((found.class, &found.parity_index[..]), (Class::Obligation, &[(0, 1), (1, 2)][..]));
    assert_eq!(found.routes.iter().map(|piece| piece.depth).collect::<Vec<_>>(), [0, 1, 1]);
    let (_, parity) = found.stages.iter().find(|stage| stage.0 == "parity").unwrap();
    assert_eq!(
        parity.unwrap().states,
        compile("<(a;a)*>b & G c", &Options::default()).states() as usize
    );
    let Ltl::Counts { period: 2, accepted, rejected, .. } = &found.ltl else { panic!("{found}") };
    let accepts = |word| specification.accepts(word, &Limits::default()).unwrap();
    assert!(accepts(&accepted.1) && !accepts(&rejected.1));
}

#[test]
fn an_automaton_reads_back_as_the_same_one() {
    let targets = [Target::Dpa, Target::Dela, Target::Dra, Target::Nba, Target::Awa, Target::Ldba];
    for formula in
        ["false", "true", "G F a", "F G a | G(b -> X F \"c d\") | (a U b)", "X a & G F b"]
    {
        for (form, target) in (0..8).flat_map(|form| targets.map(|target| (form, target))) {
            let mut options = Options::default();
            (options.target, options.complete, options.state_based) =
                (target, form & 1 > 0, form & 2 > 0);
            options.parity = (form & 4 > 0).then_some(ParityKind::MaxOdd);
            let automaton = compile(formula, &options);
            assert_eq!(hoa(&hoa(&automaton).parse().unwrap()), hoa(&automaton));
            let (given, written) = (Specification::from(&automaton), formula.parse().unwrap());
            assert!(given.difference(&written, &Limits::default()).unwrap().is_none());
        }
    }
    let two_starts = "HOA: v1 Start: 0 Start: 1 Acceptance: 0 t --BODY-- State: 0 State: 1 --END--";
    assert!(matches!(two_starts.parse::<Automaton>(), Err(Error::Request(_))));
}

#[test]
fn an_interrupt_ends_the_work() {
    let mut limits = Limits::default();
    limits.interrupt = Some(Arc::new(|| true));
    let specification: Specification = "G(r -> X[40] g) & G F r".parse().unwrap();
    let outcome = specification.compile(&Options::default(), &limits);
    assert!(matches!(outcome, Err(Error::Limit { resource: Resource::Patience, .. })));
}

#[test]
fn a_limit_deterministic_automaton_tells_its_parts_and_jumps() {
    let mut options = Options::default();
    options.target = Target::Ldba;
    let automaton = compile("F G a | F G b", &options);
    assert_eq!(automaton.accepting_part().unwrap(), [false, true, true]);
    let jumps = automaton.jumps().unwrap();
    assert!(jumps.iter().all(|jump| jump.source() == 0 && jump.targets() != [0]));
    assert_eq!(jumps.len(), 4);
    options.target = Target::Nba;
    assert_eq!(compile("G F(a & X[4] b)", &options).accepting_part(), None);
}

#[test]
fn a_monitor_follows_a_long_word_on_another_thread() {
    let specification: Specification = "G(r <-> X[40] g) & G F r".parse().unwrap();
    let mut monitor = specification.monitor(&Limits::default()).unwrap();
    let watch = move || {
        let (mut rng, mut requests) = (fastrand::Rng::with_seed(2), 0_u64);
        for _ in 0..100_000 {
            requests = requests << 1 | u64::from(rng.bool());
            assert_eq!(monitor.step(|place| requests >> (40 * place) & 1 == 1), Verdict::Open);
        }
        monitor.step(|_| requests >> 39 & 1 == 0)
    };
    assert_eq!(std::thread::spawn(watch).join().unwrap(), Verdict::Violated);
}
