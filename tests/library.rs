//! The public API, as another crate uses it.

use std::collections::BTreeSet;
use std::time::Instant;

use ldl2dpa::{
    Automaton, Difference, Error, Format, Input, Inputs, Limits, Options, Players, Resource,
    Specification, Target, Word,
};

fn compile(formula: &str, target: Target) -> Automaton {
    let mut options = Options::default();
    options.target = target;
    formula.parse::<Specification>().unwrap().compile(&options, &Limits::default()).unwrap()
}

/// Runs a deterministic automaton on a word until the run repeats.
fn accepts(automaton: &Automaton, word: &Word) -> Option<bool> {
    let step = |state, letter: &BTreeSet<String>| {
        automaton.step(state, |place| letter.contains(&automaton.propositions()[place])).next()
    };
    let mut state = word
        .prefix()
        .iter()
        .try_fold(automaton.initial(), |state, letter| Some(step(state, letter)?.targets()[0]))?;
    let (rounds, mut seen) = (automaton.states(), BTreeSet::new());
    for round in 0..2 * rounds {
        for letter in word.cycle() {
            let edge = step(state, letter)?;
            seen.extend(edge.marks().iter().copied().filter(|_| round >= rounds));
            state = edge.targets()[0];
        }
    }
    Some(automaton.is_accepting(|mark| seen.contains(&mark)))
}

#[test]
fn stepping_agrees_with_the_meaning_of_the_formula() {
    let formula = "G(a -> <(true;true)*>b) & F G (a | b)";
    let specification: Specification = formula.parse().unwrap();
    let automata = [Target::Dpa, Target::Dela, Target::Dra].map(|target| compile(formula, target));
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let mut letter = || rng.choice(["true", "a", "b", "a & b"]).unwrap();
        let word: Word =
            format!("{}; cycle{{{}; {}}}", letter(), letter(), letter()).parse().unwrap();
        let expected = specification.accepts(&word, &Limits::default()).unwrap();
        for automaton in &automata {
            assert_eq!(accepts(automaton, &word).unwrap_or(false), expected, "{word}");
        }
    }
}

#[test]
fn the_conjunctions_of_an_edge_are_the_letters_that_take_it() {
    let automaton = compile("G((a xor b xor c) -> X(a | !c))", Target::Dpa);
    for (state, letter) in
        (0..automaton.states()).flat_map(|state| (0..8).map(move |letter| (state, letter)))
    {
        let value = |place: usize| letter >> place & 1 == 1;
        let holds = |literals: &Vec<(usize, bool)>| {
            literals.iter().all(|&(place, wanted)| value(place) == wanted)
        };
        let by_label = automaton
            .edges(state)
            .flat_map(|edge| edge.conjunctions().filter(holds).map(move |_| edge.targets()));
        assert!(by_label.eq(automaton.step(state, value).map(|edge| edge.targets())));
    }
}

#[test]
fn errors_tell_their_place_or_their_limit() {
    let Err(Error::Input(diagnostic)) = "G(a &)".parse::<Specification>() else {
        panic!("no diagnostic")
    };
    assert_eq!((diagnostic.line(), diagnostic.column()), (1, 5));

    let hog: Specification = "G(r -> X[60] g)".parse().unwrap();
    let mut limits = Limits::default();
    limits.deadline = Some(Instant::now());
    assert!(matches!(
        hog.compile(&Options::default(), &limits),
        Err(Error::Limit { resource: Resource::Time, .. })
    ));

    let mut out = Vec::new();
    let outcome = compile("G(r -> X[16] g)", Target::Dpa).write(Format::Hoa, &limits, &mut out);
    assert!(matches!(outcome, Err(Error::Limit { .. })) && out.is_empty());
}

#[test]
fn a_game_is_made_from_an_automaton_that_was_written() {
    let (limits, mut text) = (Limits::default(), Vec::new());
    compile("G(r -> F g)", Target::Nba).write(Format::Hoa, &limits, &mut text).unwrap();
    let input = Inputs::new("text", std::io::Cursor::new(text)).next().unwrap().unwrap();
    let players = Players::from_lists(Some("r"), None).unwrap();
    let game = input.parse(&limits).unwrap().with_players(&players).unwrap();
    assert_eq!(
        game.compile(&Options::default(), &limits).unwrap().controllable(),
        Some(&[false, true][..])
    );
}

#[test]
fn a_reader_that_gives_one_byte_at_a_time_gives_the_same_inputs() {
    struct Trickle(std::vec::IntoIter<u8>);
    impl std::io::Read for Trickle {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            Ok(buffer
                .iter_mut()
                .zip(self.0.by_ref().take(1))
                .map(|(place, byte)| *place = byte)
                .count())
        }
    }
    let formulas = "// first\nlet é = a\nlet p = a;b\n<p>c\n& d\n\n\"é\" &\ne\nf g\nh";
    let automata =
        "/* one\n*/ HOA: v1\nAcceptance: 0 t\n--BODY--\n--END-- HOA: v1\n--BODY--\n--END--\n";
    let wide = format!("\u{feff}{formulas}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [
        formulas.into(),
        automata.into(),
        include_bytes!("../examples/arbiter.tlsf").to_vec(),
        wide,
    ] {
        let all = |inputs: Inputs| -> Vec<_> {
            inputs
                .map(|input| {
                    format!(
                        "{:?}",
                        input.map(|input| (input.to_string(), input.parse(&Limits::default())))
                    )
                })
                .collect()
        };
        let whole = all(Inputs::new("text", std::io::Cursor::new(bytes.clone())));
        assert!(whole.iter().any(|input| input.contains("Ok(Specification")));
        assert_eq!(all(Inputs::new("text", Trickle(bytes.into_iter()))), whole);
    }
}

const _: () = {
    const fn is_shared<T: Send + Sync>() {}
    const fn is_sent<T: Send>() {}
    is_shared::<(Automaton, Specification, Input, Word, Difference, Players, Options, Limits, Error)>(
    );
    is_sent::<Inputs>();
};

#[test]
fn an_alternating_automaton_starts_in_states() {
    let automaton = compile("G a & F b", Target::Awa);
    assert_eq!((automaton.states(), automaton.initial_states()), (3, &[0, 1][..]));
    assert_eq!(automaton.edges(automaton.initial()).len(), 1);
    assert_eq!(compile("G a & F b", Target::Dpa).initial_states(), [0]);
}

#[test]
fn a_failed_proof_is_a_fault_with_a_word() {
    let (wrong, limits) = (compile("a W b", Target::Dpa), Limits::default());
    let error = "a U b".parse::<Specification>().unwrap().verify(&wrong, &limits).unwrap_err();
    assert!(
        matches!(&error, Error::Fault { cause, .. } if cause.ends_with("accepts cycle{a & !b}"))
    );
    "a W b".parse::<Specification>().unwrap().verify(&wrong, &limits).unwrap();
}

#[test]
fn a_panic_is_an_error() {
    let mut limits = Limits::default();
    limits.observer = Some(std::sync::Arc::new(|_, _| panic!("planted")));
    let specification: Specification = "G(r -> X[16] g)".parse().unwrap();
    let error = specification.compile(&Options::default(), &limits).unwrap_err();
    assert!(matches!(error, Error::Fault { cause, .. } if cause == "a panic: planted"));
}
