//! Words as users see them.

use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::str::FromStr;

use crate::diagnostic::Source;
use crate::error::{Error, Result, guarded};
use crate::question::Lasso;
use crate::syntax::word;

/// An infinite word: some letters, and then a cycle of letters for ever.
///
/// It is written `a & !b; cycle{b; true}`. A proposition that a letter leaves out is false.
#[derive(Clone, Debug)]
pub struct Word {
    pub(super) letters: word::Word,
    /// Those of which the text gives the value.
    names: Vec<String>,
}

impl Word {
    /// For each letter before the cycle, the propositions that are true.
    pub fn prefix(&self) -> &[BTreeSet<String>] {
        &self.letters.prefix
    }

    /// For each letter of the cycle, which has at least one, the propositions that are true.
    pub fn cycle(&self) -> &[BTreeSet<String>] {
        &self.letters.cycle
    }

    pub(super) fn from_lasso(lasso: &Lasso, names: &[String]) -> Self {
        Self { letters: lasso.named(names), names: names.to_vec() }
    }

    pub(super) fn to_lasso(&self, names: &[String]) -> Lasso {
        let letter = |letter: &word::Letter| {
            (0..)
                .zip(names)
                .filter(|(_, name)| letter.contains(*name))
                .map(|(index, _)| index)
                .collect()
        };
        let [prefix, cycle] =
            [self.prefix(), self.cycle()].map(|part| part.iter().map(letter).collect());
        Lasso { prefix, cycle }
    }
}

impl FromStr for Word {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let letters = guarded(|| Ok(word::Word::parse(&Source::new("word", text))?))?;
        Ok(Self { names: letters.names().into_iter().map(String::from).collect(), letters })
    }
}

impl Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.letters.text_over(&self.names))
    }
}
