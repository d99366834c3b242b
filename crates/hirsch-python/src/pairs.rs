//! What aligning and measuring share: their pairs, and a tool for each alphabet.

use std::iter;
use std::sync::OnceLock;

use hirsch::align::{Alphabet, Scoring, Sequence};
use hirsch::fastx::Record;
use hirsch::{Pairs, ReadOptions, Source, choose_alphabet};
use pyo3::prelude::*;

use crate::input::Input;
use crate::job::{Context, Launch};

pub(crate) struct PairInputs {
    queries: Input,
    targets: Option<Input>,
    is_zipped: bool,
    keeps_gaps: bool,
}

/// How the files of an alphabet are read: text keeps its blanks and digits.
pub(crate) fn read_options(alphabet: Option<Alphabet>) -> ReadOptions {
    ReadOptions::default().verbatim(alphabet == Some(Alphabet::Text))
}

/// Two single sequences, which messages call the query and the target.
pub(crate) fn literal(query: &[u8], target: &[u8]) -> Pairs {
    Pairs::Zipped(Source::literal("query", query), Source::literal("target", target))
}

impl PairInputs {
    pub(crate) fn new(
        launch: &mut Launch,
        queries: &Bound<'_, PyAny>,
        targets: Option<&Bound<'_, PyAny>>,
        is_zipped: bool,
    ) -> PyResult<Self> {
        let queries = launch.input(queries, "queries")?;
        let targets = targets.map(|targets| launch.input(targets, "targets")).transpose()?;
        Ok(Self { queries, targets, is_zipped, keeps_gaps: false })
    }

    pub(crate) fn keeping_gaps(self, keeps_gaps: bool) -> Self {
        Self { keeps_gaps, ..self }
    }

    /// The pairs and their alphabet, which is the `given` one or else detected.
    pub(crate) fn open<T: Send + 'static>(
        self,
        context: &Context<T>,
        given: Option<Alphabet>,
        implied: Option<Alphabet>,
    ) -> hirsch::Result<(Pairs, Alphabet)> {
        let open = |input| context.open(input, read_options(given).gaps(self.keeps_gaps));
        let (queries, targets) = (open(self.queries)?, self.targets.map(open).transpose()?);
        let sources = iter::once(&queries).chain(&targets);
        let alphabet = given.map_or_else(|| choose_alphabet(sources, implied), Ok)?;
        let pairs = match targets {
            Some(targets) if self.is_zipped => Pairs::Zipped(queries, targets),
            Some(targets) => Pairs::All(queries, targets),
            None => Pairs::Within(queries),
        };
        Ok((pairs, alphabet))
    }
}

/// A value for each alphabet, made when it is first needed.
pub(crate) struct ByAlphabet<T>([OnceLock<T>; 3]);

impl<T> ByAlphabet<T> {
    pub(crate) fn new() -> Self {
        Self(Default::default())
    }

    pub(crate) fn get(
        &self,
        alphabet: Alphabet,
        make: impl FnOnce() -> hirsch::Result<T>,
    ) -> hirsch::Result<&T> {
        let slot = &self.0[match alphabet {
            Alphabet::Dna => 0,
            Alphabet::Protein => 1,
            _ => 2,
        }];
        match slot.get() {
            Some(value) => Ok(value),
            None => make().map(|value| slot.get_or_init(|| value)),
        }
    }
}

/// Encodes a single pair. An error says which of the two has the bad letter.
pub(crate) fn encode(
    scoring: &Scoring,
    query: &[u8],
    target: &[u8],
) -> hirsch::Result<(Sequence, Sequence)> {
    let encode = |role, letters| {
        let locate = |_| Source::literal(role, b"").encode(&Record::new(b"", letters), scoring);
        scoring.encode(letters).or_else(locate)
    };
    Ok((encode("query", query)?, encode("target", target)?))
}
