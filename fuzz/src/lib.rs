//! What the fuzz targets demand of every input, beyond that it causes no panic.

use std::io::Cursor;
use std::time::{Duration, Instant};

use ldl2dpa::{
    Diagnostic, Effort, Error, Format, Inputs, Limits, Options, Specification, Syntax, Target,
};

/// So tight that a step which ignores them stands out as a hang.
pub fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.deadline = Some(Instant::now() + Duration::from_millis(30));
    limits.states = Some(24);
    limits.memory = Some(1 << 30);
    limits
}

/// The value, if there is one. An error must be fit to show.
pub fn value<T>(outcome: Result<T, Error>) -> Option<T> {
    match &outcome {
        Err(Error::Input(diagnostic)) => check_diagnostic(diagnostic),
        Err(error) => assert!(!error.to_string().is_empty()),
        Ok(_) => {}
    }
    outcome.ok()
}

/// Reads `bytes` as a file of any kind, and checks the first inputs in it.
pub fn check_file(bytes: &[u8]) {
    check_file_as(Syntax::Infix, bytes);
}

/// The same, with formulas in this syntax.
pub fn check_file_as(syntax: Syntax, bytes: &[u8]) {
    let inputs = Inputs::new("fuzz", Cursor::new(bytes.to_vec())).with_syntax(syntax);
    let specifications = inputs.filter_map(|input| value(value(input)?.parse(&limits())));
    for (index, specification) in specifications.enumerate() {
        specification.warnings().iter().for_each(check_diagnostic);
        if index < 2 {
            check_round_trip(&specification, &options(bytes.len()));
        }
    }
}

/// Options taken from a number, so that the input stays a plain file that the program can replay.
fn options(number: usize) -> Options {
    let mut options = Options::default();
    let targets = [Target::Dpa, Target::Dela, Target::Dra, Target::Nba, Target::Awa];
    options.target = if number % 11 == 1 { Target::Ldba } else { targets[number % 5] };
    options.complete = number % 2 == 1;
    options.state_based = number % 3 == 1;
    options.effort = if number % 7 == 1 { Effort::Published } else { Effort::Default };
    options
}

fn check_diagnostic(diagnostic: &Diagnostic) {
    assert!(diagnostic.line() > 0 && diagnostic.column() > 0 && !diagnostic.cause().is_empty());
    let report = diagnostic.render(false);
    assert!(!report.contains(|c: char| c.is_control() && c != '\n'), "{report:?}");
}

/// The automaton, written and read back, has the language of the specification.
fn check_round_trip(specification: &Specification, options: &Options) -> Option<()> {
    let limits = limits();
    let automaton = value(specification.compile(options, &limits))?;
    let mut text = Vec::new();
    value(automaton.write(Format::Hoa, &limits, &mut text))?;
    let input = Inputs::new("written", Cursor::new(text)).next().expect("an automaton was written");
    let again = match input.and_then(|input| input.parse(&limits)) {
        Err(Error::Limit { .. }) => return None,
        outcome => outcome.expect("what is written can be read"),
    };
    assert_eq!(again.propositions(), specification.propositions());
    if let Some(difference) = value(specification.difference(&again, &limits))? {
        panic!("with {options:?}, the automaton is wrong on {}", difference.word);
    }
    // For a formula, `accepts` evaluates it directly and so judges the translation.
    let word = value(again.example(&limits))??;
    assert!(value(specification.accepts(&word, &limits))?, "with {options:?}, wrong on {word}");
    Some(())
}
