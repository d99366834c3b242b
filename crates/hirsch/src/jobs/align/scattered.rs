//! Telling the user that linear gaps have scattered an indel.

use std::sync::OnceLock;

use hirsch_align::{Aligner, Alignment, Alphabet, Op};

use crate::input::Pair;
use crate::{Runner, WarningKind};

/// Gaps of one kind with no more matches than this between them are likely to be one indel.
const CLOSE: usize = 4;

/// Together they must have this many letters, and lie between this many matches on each side. In
/// less similar sequences, gaps are close by chance.
const MIN_LETTERS: usize = 6;
const MIN_FLANK: usize = 100;

/// Suggests affine gaps, at most once in a job.
#[derive(Debug, Default)]
pub(super) struct GapCheck {
    warned: OnceLock<()>,
}

impl GapCheck {
    pub(super) fn warn_if_scattered(
        &self,
        pair: &Pair<'_>,
        alignment: &Alignment,
        aligner: &Aligner,
        runner: &Runner,
    ) {
        let scoring = aligner.scoring();
        if alignment.query.len() > 2 * MIN_FLANK
            && (scoring.alphabet(), scoring.gap_open()) == (Alphabet::Dna, 0)
            && self.warned.get().is_none()
            && is_scattered(alignment.cigar.runs())
            && self.warned.set(()).is_ok()
        {
            let advice = "has an indel in several pieces, as linear gaps allow; \
                          --preset assembly keeps it whole";
            runner.warn(WarningKind::Settings, format_args!("{} {advice}", pair.names()));
        }
    }
}

fn is_scattered(runs: impl Iterator<Item = (Op, usize)>) -> bool {
    // The gaps since the last flank, if nothing else has come between.
    let mut gaps: Option<Vec<(Op, usize)>> = None;
    for (op, length) in runs {
        match (op, &mut gaps) {
            (Op::Match, Some(gaps))
                if length >= MIN_FLANK
                    && gaps.len() > 1
                    && gaps.iter().all(|gap| gap.0 == gaps[0].0)
                    && gaps.iter().map(|gap| gap.1).sum::<usize>() >= MIN_LETTERS =>
            {
                return true;
            }
            (Op::Match, _) if length >= MIN_FLANK => gaps = Some(Vec::new()),
            (Op::Match, _) if length <= CLOSE => {}
            (Op::Insertion | Op::Deletion, Some(gaps)) => gaps.push((op, length)),
            _ => gaps = None,
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use hirsch_align::Cigar;

    use super::*;

    #[test]
    fn only_close_gaps_between_long_flanks_are_one_indel() {
        let check = |cigar: &str| is_scattered(cigar.parse::<Cigar>().unwrap().runs());
        assert!(check("100=2D4=4D100="));
        for cigar in [
            "99=2D4=4D100=",
            "100=2D5=4D100=",
            "100=2D4=3D100=",
            "100=2D4=4D99=",
            "100=6D100=",
            "100=2I4=4D100=",
        ] {
            assert!(!check(cigar), "{cigar}");
        }
    }
}
