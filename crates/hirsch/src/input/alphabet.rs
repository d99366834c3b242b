//! Telling the alphabet from the letters: one decision for a whole job.

use std::fmt::Display;

use hirsch_align::internal::Composition;
use hirsch_align::{Alphabet, Translation};
use hirsch_fastx::Record;

use super::Source;
use super::origin::Origin;
use crate::{Error, Result};

/// The records of each input that are sampled, and the letters sampled of each.
pub(super) const RECORDS: usize = 200;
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
        // The gaps of an aligned file say nothing of its alphabet.
        let letters = |record: &Record| {
            let is_letter = |&letter: &u8| letter != b'-' || record.line().is_none();
            sampled_letters(record).iter().copied().filter(is_letter).collect()
        };
        let sample = source.sample().take(RECORDS).map(letters);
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

    /// The side to translate in a search for these queries in `targets`. One side whose alphabet is
    /// clear decides. With no targets, the queries decide alone.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] if queries and targets look alike, if some targets look like DNA and others
    /// like protein, or if an input looks like neither.
    pub(crate) fn choose_translation<'a>(
        &self,
        targets: impl IntoIterator<Item = &'a Source>,
    ) -> Result<Translation> {
        let targets = Vec::from_iter(targets.into_iter().map(Self::of));
        let refuse = |finding: String| {
            Err(Error::Usage(format!(
                "--translate needs nucleotides on one side and proteins on the other, but \
                 {finding}; if that is wrong, set --alphabet to the queries' alphabet"
            )))
        };
        let mut clear = ([self].into_iter().chain(&targets).enumerate())
            .filter_map(|(place, input)| Some((place == 0, input, input.alphabet()?)));
        let is_of_queries = |are_queries, alphabet| are_queries == (alphabet == Alphabet::Dna);
        if let Some((_, input, _)) = clear.clone().find(|&(.., shown)| shown == Alphabet::Text) {
            return refuse(format!("{} looks like text", input.origin));
        }
        let Some((are_queries, first, alphabet)) = clear.next() else {
            return Ok(translation(Composition::of(&self.sample).best_guess() == Alphabet::Dna));
        };
        let verdict = is_of_queries(are_queries, alphabet);
        match clear.find(|&(are_queries, _, shown)| is_of_queries(are_queries, shown) != verdict) {
            None => Ok(translation(verdict)),
            Some((_, other, shown)) if shown == alphabet => {
                refuse(format!("{} and {} both look like {shown}", first.origin, other.origin))
            }
            Some((_, other, shown)) => refuse(format!(
                "{} looks like {alphabet} and {} like {shown}",
                first.origin, other.origin
            )),
        }
    }

    /// The alphabet that the letters show, unless they fit several.
    fn alphabet(&self) -> Option<Alphabet> {
        Composition::of(&self.sample).alphabet()
    }
}

fn translation(is_of_queries: bool) -> Translation {
    if is_of_queries { Translation::of_queries() } else { Translation::of_targets() }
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

/// As [`choose_alphabet`], for one query and one target in memory.
pub fn choose_pair_alphabet(
    query: &[u8],
    target: &[u8],
    implied: Option<Alphabet>,
) -> Result<Alphabet> {
    let verdict = |name, letters| (Composition::of([letters]).alphabet(), name);
    let shown = agree(&[verdict("the query", query), verdict("the target", target)])?;
    Ok(shown.or(implied).unwrap_or_else(|| Composition::of([query, target]).best_guess()))
}

fn choose(inputs: &[AlphabetSample], implied: Option<Alphabet>) -> Result<Alphabet> {
    let all = inputs.iter().flat_map(|input| &input.sample);
    let verdicts: Vec<_> = inputs.iter().map(|input| (input.alphabet(), &input.origin)).collect();
    Ok(agree(&verdicts)?.or(implied).unwrap_or_else(|| Composition::of(all).best_guess()))
}

/// The alphabet that some inputs show, each given with its name. `None` if none shows any.
fn agree(verdicts: &[(Option<Alphabet>, impl Display)]) -> Result<Option<Alphabet>> {
    let showing = |alphabet| {
        verdicts.iter().find(|(shown, _)| *shown == Some(alphabet)).map(|(_, name)| name)
    };
    match [Alphabet::Text, Alphabet::Dna, Alphabet::Protein].map(showing) {
        [Some(_), ..] => Ok(Some(Alphabet::Text)),
        [_, Some(dna), Some(protein)] => Err(Error::Data(format!(
            "{dna} looks like DNA and {protein} like protein, which cannot be aligned as they are; \
             use `hirsch search --translate`, or if both are protein, set --alphabet protein"
        ))),
        [_, Some(_), None] => Ok(Some(Alphabet::Dna)),
        [_, None, Some(_)] => Ok(Some(Alphabet::Protein)),
        [_, None, None] => Ok(None),
    }
}

/// A record from a file holds only letters, so its start is enough. A record from elsewhere is
/// sampled whole, as one character anywhere can make it text.
pub(super) fn sampled_letters(record: &Record) -> &[u8] {
    let letters = record.sequence();
    if record.line().is_some() { &letters[..letters.len().min(LETTERS)] } else { letters }
}

impl Source {
    /// Refuses an input whose first records do not look like DNA or RNA.
    ///
    /// # Errors
    ///
    /// [`Error::Data`] if they look like protein or text.
    pub fn require_nucleotides(&self) -> Result<()> {
        match choose_alphabet([self], Some(Alphabet::Dna))? {
            Alphabet::Dna => Ok(()),
            other => Err(Error::Data(format!(
                "{self} looks like {other}, and only nucleotides are mapped; use `hirsch search`, \
                 or if these are nucleotides, set --alphabet dna"
            ))),
        }
    }
}
