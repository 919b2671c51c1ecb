use fastrand::Rng;

use super::*;
use crate::logic::lasso::holds;
use crate::syntax::random;
use crate::testing::parse;

fn rebuilt(formula: &Formula, seen: &mut FxHashSet<Operator>) -> Formula {
    seen.insert(formula.operator());
    if let Some(name) = formula.name() {
        return Formula::proposition(name);
    }
    let operands: Vec<_> = formula.operands().iter().map(|x| rebuilt(x, seen)).collect();
    let plain = Formula::new(formula.operator(), operands).unwrap();
    match formula.bounds() {
        Some((min, Some(max))) => plain.with_bounds(min..=max).unwrap(),
        Some((min, None)) => plain.with_bounds(min..).unwrap(),
        None => plain,
    }
}

#[test]
fn a_formula_is_built_again_from_its_parts_with_the_same_text_and_meaning() {
    let (mut rng, mut seen) = (Rng::with_seed(90), FxHashSet::default());
    for round in 0..3000 {
        let tree = [random::ldl, random::psl, random::mixed][round % 3](&mut rng, 1 + round % 14);
        let formula = Formula::of_tree(&tree);
        let copy = rebuilt(&formula, &mut seen);
        assert_eq!(copy, formula);
        assert_eq!(copy.to_string(), tree.to_string());
        let word = random::word(&mut rng, &tree.propositions);
        assert_eq!(holds(&copy.tree().unwrap(), &word), holds(&tree, &word), "{tree} on {word}");
    }
    rebuilt(&Formula::of_tree(&parse("X[!] WX a")), &mut seen);
    assert_eq!(Operator::all().find(|operator| !seen.contains(operator)), None);
}

/// Whatever `new` lets through, the parser reads too.
#[test]
fn any_operator_on_any_operands_is_refused_or_means_what_its_text_does() {
    let (mut rng, mut refused) = (Rng::with_seed(91), 0);
    let operators: Vec<_> = Operator::all().collect();
    for _ in 0..300 {
        let mut pool = Vec::from(["a", "G", "x y"].map(Formula::proposition));
        for _ in 0..12 {
            let operator = *rng.choice(&operators).unwrap();
            let operands = operator.rule().roles.iter().map(|_| rng.choice(&pool).unwrap().clone());
            let Ok(formula) = Formula::new(operator, operands) else {
                refused += 1;
                continue;
            };
            if let Ok(tree) = formula.tree() {
                let word = random::word(&mut rng, &tree.propositions);
                assert_eq!(
                    holds(&parse(&formula.to_string()), &word),
                    holds(&tree, &word),
                    "{tree}"
                );
            }
            pool.push(formula);
        }
    }
    assert!((300..3000).contains(&refused), "{refused}");
}

#[test]
fn what_does_not_fit_is_named() {
    let a = || Formula::proposition("a");
    let error = |formula: Formula| formula.tree().unwrap_err().to_string();
    assert_eq!(error(a().star()), "`a*` is a path, but a formula is needed");
    assert_eq!(error(a().star() & a()), "`and` needs a formula, and `a*` is none");
    assert_eq!(error(a().always().diamond(a())), "`diamond` needs a path, and `G a` is none");
    assert!(error(a().next(u32::MAX)).contains("limit of 100000"));
    assert!(error(Formula::proposition("\x1b")).contains(r#""\u{1b}" holds a control"#));
    assert!(a().next(1).with_bounds(1..3).is_err() && a().with_bounds(..).is_err());
    assert!(a().always().with_bounds(0..0).is_err() && Formula::new(Operator::And, [a()]).is_err());
}

#[test]
fn deep_and_much_shared_formulas_take_no_stack_and_linear_time() {
    let deep = || (0..200_000).fold(Formula::proposition("a"), |f, _| !f);
    assert!(deep() == deep());
    assert!(deep().tree().unwrap_err().to_string().contains("levels of nesting"));
    let shared = || (0..200).fold(Formula::proposition("a"), |f, _| f.clone().until(f));
    assert!(shared() == shared() && shared() != !shared());
    assert_eq!(shared().tree().unwrap().nodes.len(), 201);
}
