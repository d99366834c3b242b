//! The scorings behind distances, under which a letter matches itself and no other: N equals N.

use std::sync::Arc;

use super::{Costs, Matrix, Pairs, Scale, Scoring, Uniform};
use crate::Alphabet;

impl Scoring {
    /// A scoring with linear gaps that cost `[insertion, deletion]`, as a CIGAR names them. The
    /// caller ensures that no value is negative or over the limit.
    pub(crate) fn literal(alphabet: Alphabet, reward: i32, penalty: i32, gaps: [i32; 2]) -> Self {
        let uniform = Uniform { reward, penalty, iupac: false };
        let costs = Arc::new(Costs::literal(alphabet, uniform, gaps));
        Self {
            alphabet,
            pairs: Pairs::Uniform(uniform),
            preset: None,
            scale: Scale::ONE,
            costs,
            keeps_gaps: false,
        }
    }

    /// A scoring by a matrix, which must suit the alphabet and have gap scores.
    pub(crate) fn literal_matrix(alphabet: Alphabet, matrix: Matrix) -> Self {
        let costs = Arc::new(Costs::from_matrix(alphabet, &matrix, 0, 0).matching_literally());
        Self {
            alphabet,
            pairs: Pairs::Matrix(matrix),
            preset: None,
            scale: Scale::ONE,
            costs,
            keeps_gaps: false,
        }
    }
}
