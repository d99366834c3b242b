//! `--alphabet auto`: one decision for the whole run.

use hirsch_align::Alphabet;
use hirsch_align::internal::Composition;
use hirsch_fastx::Record;

use super::Source;
use super::origin::Origin;
use crate::failure::{Failure, Result};

/// The records of each input that are weighed, and the letters of each.
const RECORDS: usize = 200;
const LETTERS: usize = 2000;

/// The letters by which an input's alphabet is judged.
#[derive(Clone)]
pub(crate) struct Evidence {
    origin: Origin,
    sample: Vec<Vec<u8>>,
}

impl Evidence {
    pub(crate) fn of(source: &Source) -> Self {
        let sample = source.sample().take(RECORDS).map(|record| weighed(record).to_vec());
        Self { origin: source.origin().clone(), sample: sample.collect() }
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    /// Refuses sources with which a run would not have the alphabet that this input alone gave.
    pub(crate) fn confirm<'a>(
        &self,
        alphabet: Alphabet,
        sources: impl IntoIterator<Item = &'a Source>,
    ) -> Result<()> {
        let all = [self.clone()].into_iter().chain(sources.into_iter().map(Self::of));
        match choose(&Vec::from_iter(all), Some(alphabet))? {
            shown if shown == alphabet => Ok(()),
            shown => Err(Failure::Data(format!(
                "it looks like {shown}, and {} was taken for {alphabet}; set --alphabet",
                self.origin
            ))),
        }
    }
}

/// The alphabet that the inputs show. If their letters leave it open, `implied` settles it.
pub(crate) fn choose_alphabet<'a>(
    sources: impl IntoIterator<Item = &'a Source>,
    implied: Option<Alphabet>,
) -> Result<Alphabet> {
    choose(&Vec::from_iter(sources.into_iter().map(Evidence::of)), implied)
}

fn choose(inputs: &[Evidence], implied: Option<Alphabet>) -> Result<Alphabet> {
    let all: Vec<_> = inputs.iter().flat_map(|input| &input.sample).collect();
    let verdicts: Vec<_> =
        inputs.iter().map(|it| (Composition::of(&it.sample).alphabet(), &it.origin)).collect();
    let showing = |alphabet| verdicts.iter().find(|it| it.0 == Some(alphabet)).map(|it| it.1);
    match [Alphabet::Text, Alphabet::Dna, Alphabet::Protein].map(showing) {
        [Some(_), ..] => Ok(Alphabet::Text),
        [_, Some(dna), Some(protein)] => Err(Failure::Data(format!(
            "{dna} looks like DNA and {protein} like protein, which cannot be aligned; \
             if both are protein, set --alphabet protein"
        ))),
        [_, Some(_), None] => Ok(Alphabet::Dna),
        [_, None, Some(_)] => Ok(Alphabet::Protein),
        [_, None, None] => Ok(implied.unwrap_or_else(|| Composition::of(&all).best_guess())),
    }
}

/// Only a literal can be taken for text, as the reader lets nothing but letters out of a file.
fn weighed(record: &Record) -> &[u8] {
    let letters = record.sequence();
    if record.line().is_some() { &letters[..letters.len().min(LETTERS)] } else { letters }
}
