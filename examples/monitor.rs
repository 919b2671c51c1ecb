//! Watches a trace, letter by letter, for the first step that breaks a specification.
//!
//! Run it with `cargo run --example monitor`.

use std::time::{Duration, Instant};

use ldl2dpa::{Error, Limits, Specification, Verdict};

/// The sensor is valid on every second cycle, and an alarm is answered within two.
const SPECIFICATION: &str = "[(true;true)*]valid & G(alarm -> F[0:2] valve)";

fn main() -> Result<(), Error> {
    let trace: [&[&str]; 5] = [&["valid"], &["alarm"], &["valid"], &[], &["valid", "valve"]];
    match first_violation(&trace)? {
        Some(step) => println!("step {step} breaks {SPECIFICATION}"),
        None => println!("the trace can still be continued"),
    }
    Ok(())
}

/// Each letter of the trace lists the propositions that are true.
fn first_violation(trace: &[&[&str]]) -> Result<Option<usize>, Error> {
    let mut limits = Limits::default();
    limits.deadline = Some(Instant::now() + Duration::from_secs(60));
    let specification: Specification = SPECIFICATION.parse()?;
    let (names, mut monitor) = (specification.propositions(), specification.monitor(&limits)?);
    Ok(trace.iter().position(|letter| {
        monitor.step(|place| letter.contains(&names[place].as_str())) == Verdict::Violated
    }))
}

#[test]
fn finds_the_step_at_which_the_deadline_passes() {
    assert_eq!(first_violation(&[&["valid"], &["alarm"], &["valid"], &[]]).unwrap(), Some(3));
    assert_eq!(first_violation(&[&["valid"], &["alarm"], &["valid"], &["valve"]]).unwrap(), None);
    assert_eq!(first_violation(&[&["valid"], &[], &[]]).unwrap(), Some(2));
    main().unwrap();
}
