//! Karlin–Altschul parameters that need no simulation: those of BLAST, and stored results for the
//! defaults and presets.

use super::Statistics;
use crate::karlin_altschul::{AMINO_ACIDS, BASES};
use crate::{Alphabet, Matrix, Scoring};

const TABLE: &str = include_str!("published.tsv");

/// What the simulation gives for the default protein scoring, kept so that no search waits for it.
pub(super) const DEFAULT_PROTEIN: Statistics =
    Statistics { lambda: 0.2967, k: 0.0991, alpha: 0.8707, beta: 0.0, step: 1 };

/// What the simulation gives for the presets that BLAST has no values for, kept so that no run
/// waits for it. Each is listed under its match, mismatch, gap open and gap.
pub(super) const SIMULATED: [([i64; 4], Statistics); 4] = [
    (
        [1, 6, 12, 1],
        Statistics {
            lambda: 1.3974472771329685,
            k: 0.8447027098469093,
            alpha: 1.0,
            beta: 0.0,
            step: 1,
        },
    ),
    (
        [2, 8, 12, 1],
        Statistics {
            lambda: 0.6970732412776058,
            k: 0.8295649489079611,
            alpha: 0.505452562704471,
            beta: 0.0,
            step: 2,
        },
    ),
    (
        [2, 8, 14, 1],
        Statistics {
            lambda: 0.6970934482189596,
            k: 0.8295295730379498,
            alpha: 0.505452562704471,
            beta: 0.0,
            step: 2,
        },
    ),
    (
        [1, 4, 6, 1],
        Statistics {
            lambda: 1.3941868964379192,
            k: 0.8295295730379498,
            alpha: 1.010905125408942,
            beta: 0.0,
            step: 1,
        },
    ),
];

/// Above certain gap costs, blastn treats gaps as too rare to matter, and uses the parameters of
/// ungapped alignment. Each row has match/mismatch, the least such gap open and gap, and then λ, K,
/// H and β. Where the table has a row for just those least costs, that row holds.
const UNGAPPED: [(&str, [f64; 6]); 12] = [
    ("1/1", [4.0, 2.0, 1.09861, 0.333, 0.549, -2.0]),
    ("1/2", [2.0, 2.0, 1.33271, 0.621, 1.12, 0.0]),
    ("1/3", [2.0, 2.0, 1.37406, 0.711, 1.31, 0.0]),
    ("1/4", [2.0, 2.0, 1.38333, 0.738, 1.36, 0.0]),
    ("1/5", [3.0, 3.0, 1.38556, 0.747, 1.38, 0.0]),
    ("2/3", [6.0, 4.0, 0.63373, 0.408, 0.912, -2.0]),
    ("2/5", [4.0, 4.0, 0.68051, 0.515, 1.24, 0.0]),
    ("2/7", [4.0, 4.0, 0.69015, 0.548, 1.34, 0.0]),
    ("3/2", [5.0, 5.0, 0.27118, 0.130, 0.222, 0.0]),
    ("3/4", [6.0, 3.0, 0.40960, 0.340, 0.811, 0.0]),
    ("4/5", [12.0, 8.0, 0.30105, 0.306, 0.753, 0.0]),
    ("5/4", [25.0, 10.0, 0.19153, 0.176, 0.357, 0.0]),
];

/// The known parameters of a scoring. It is recognised by its scores, whatever its name.
pub(super) fn look_up(scoring: &Scoring) -> Option<Statistics> {
    let gaps = [scoring.gap_open(), scoring.gap()?].map(f64::from);
    let (name, scale, step) = match scoring.alphabet() {
        Alphabet::Protein => (matrix_name(scoring)?.to_owned(), 1.0, 1),
        Alphabet::Dna => {
            let [reward, penalty] = match_and_mismatch(scoring)?;
            let scores = [reward, penalty, scoring.gap_open().into(), scoring.gap()?.into()];
            if let Some((_, statistics)) = SIMULATED.iter().find(|(known, _)| *known == scores) {
                return Some(*statistics);
            }
            let scale = super::simulation::gcd(reward, penalty);
            // With a reduced match score of 1 or 2, BLAST's parameters hold only for scores that
            // are multiples of the match score.
            let step = if reward / scale <= 2 { reward } else { scale };
            (format!("{}/{}", reward / scale, penalty / scale), scale as f64, step)
        }
        Alphabet::Text => return None,
    };
    if name == "BLOSUM62" && gaps == [0.0, 10.0] {
        return Some(DEFAULT_PROTEIN);
    }
    let gaps = gaps.map(|cost| cost / scale);
    let exact = rows().find(|(scores, row)| *scores == name && row[..2] == gaps);
    let [.., lambda, k, alpha, beta] = exact.map(|(_, row)| row).or_else(|| {
        let &(_, [open, gap, lambda, k, entropy, beta]) =
            UNGAPPED.iter().find(|row| row.0 == name)?;
        (gaps[0] >= open && gaps[1] >= gap).then_some([
            open,
            gap,
            lambda,
            k,
            lambda / entropy,
            beta,
        ])
    })?;
    Some(Statistics { lambda: lambda / scale, k, alpha: alpha / scale, beta, step })
}

/// The rows of the table: the name of the matrix or `match/mismatch`, then gap open, gap, λ, K, α
/// and β.
pub(super) fn rows() -> impl Iterator<Item = (&'static str, [f64; 6])> {
    TABLE.lines().filter(|line| !line.starts_with('#')).map(|line| {
        let mut fields = line.split('\t');
        let name = fields.next().unwrap_or_default();
        (
            name,
            [(); 6].map(|()| {
                fields.next().and_then(|field| field.parse().ok()).expect("the table is whole")
            }),
        )
    })
}

fn matrix_name(scoring: &Scoring) -> Option<&'static str> {
    let is_same = |matrix: Matrix| {
        pairs(&AMINO_ACIDS)
            .all(|(q, t)| matrix.score(q, t) == scoring.pair_score(q.into(), t.into()))
    };
    Matrix::names().find(|name| Matrix::named(name).is_some_and(is_same))
}

/// The match score and mismatch penalty among A, C, G and T. They are read from the pair scores,
/// because a matrix such as EDNAFULL may have just two values there too.
fn match_and_mismatch(scoring: &Scoring) -> Option<[i64; 2]> {
    let (reward, penalty) = (scoring.pair_score('A', 'A')?, -scoring.pair_score('A', 'C')?);
    let expected = |q, t| if q == t { reward } else { -penalty };
    let is_uniform =
        pairs(&BASES).all(|(q, t)| scoring.pair_score(q.into(), t.into()) == Some(expected(q, t)));
    (is_uniform && reward > 0 && penalty > 0).then_some([reward.into(), penalty.into()])
}

fn pairs(letters: &[(u8, u32)]) -> impl Iterator<Item = (u8, u8)> {
    letters.iter().flat_map(move |&(q, _)| letters.iter().map(move |&(t, _)| (q, t)))
}
