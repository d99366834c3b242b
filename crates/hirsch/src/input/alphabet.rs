//! Telling the alphabet from the letters: one decision for a whole job.

use hirsch_align::Alphabet;
use hirsch_align::internal::Composition;
use hirsch_fastx::Record;

use super::Source;
use super::origin::Origin;
use crate::{Error, Result};

/// The records of each input that are sampled, and the letters sampled of each.
const RECORDS: usize = 200;
const LETTERS: usize = 2000;

/// The letters by which an input's alphabet is judged.
///
/// The sample outlives its [`Source`], so that it can be compared with inputs that are opened
/// later.
#[derive(Debug, Clone)]
pub struct AlphabetSample {
    origin: Origin,
    sample: Vec<Vec<u8>>,
}

impl AlphabetSample {
    /// Samples the first records of a source.
    pub fn of(source: &Source) -> Self {
        let sample = source.sample().take(RECORDS).map(|record| sampled_letters(record).to_vec());
        Self { origin: source.origin().clone(), sample: sample.collect() }
    }

    /// Checks that `alphabet`, which was chosen for this input alone, also suits `sources`.
    ///
    /// # Errors
    ///
    /// [`Error::Data`] if this input and `sources` together would be given another alphabet.
    pub fn confirm<'a>(
        &self,
        alphabet: Alphabet,
        sources: impl IntoIterator<Item = &'a Source>,
    ) -> Result<()> {
        let all = [self.clone()].into_iter().chain(sources.into_iter().map(Self::of));
        match choose(&Vec::from_iter(all), Some(alphabet))? {
            shown if shown == alphabet => Ok(()),
            shown => Err(Error::Data(format!(
                "it looks like {shown}, and {} was taken for {alphabet}; set --alphabet",
                self.origin
            ))),
        }
    }
}

/// Detects the alphabet from the first records of the sources. If their letters fit several
/// alphabets, `implied` decides.
///
/// # Errors
///
/// [`Error::Data`] if one source looks like DNA and another like protein.
pub fn choose_alphabet<'a>(
    sources: impl IntoIterator<Item = &'a Source>,
    implied: Option<Alphabet>,
) -> Result<Alphabet> {
    choose(&Vec::from_iter(sources.into_iter().map(AlphabetSample::of)), implied)
}

fn choose(inputs: &[AlphabetSample], implied: Option<Alphabet>) -> Result<Alphabet> {
    let all: Vec<_> = inputs.iter().flat_map(|input| &input.sample).collect();
    let verdicts: Vec<_> = inputs
        .iter()
        .map(|input| (Composition::of(&input.sample).alphabet(), &input.origin))
        .collect();
    let showing = |alphabet| {
        verdicts.iter().find(|(shown, _)| *shown == Some(alphabet)).map(|&(_, origin)| origin)
    };
    match [Alphabet::Text, Alphabet::Dna, Alphabet::Protein].map(showing) {
        [Some(_), ..] => Ok(Alphabet::Text),
        [_, Some(dna), Some(protein)] => Err(Error::Data(format!(
            "{dna} looks like DNA and {protein} like protein, which cannot be aligned; \
             if both are protein, set --alphabet protein"
        ))),
        [_, Some(_), None] => Ok(Alphabet::Dna),
        [_, None, Some(_)] => Ok(Alphabet::Protein),
        [_, None, None] => Ok(implied.unwrap_or_else(|| Composition::of(&all).best_guess())),
    }
}

/// A record from a file holds only letters, so its start is enough. A record from elsewhere is
/// sampled whole, as one character anywhere can make it text.
fn sampled_letters(record: &Record) -> &[u8] {
    let letters = record.sequence();
    if record.line().is_some() { &letters[..letters.len().min(LETTERS)] } else { letters }
}
