//! The columns of an alignment, run-length encoded.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// One column of an alignment.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Op {
    /// Two letters that match: `=`.
    Match,
    /// Two letters that do not: `X`.
    Mismatch,
    /// A letter only in the query: `I`.
    Insertion,
    /// A letter only in the target: `D`.
    Deletion,
}

impl Op {
    /// The operation's letter in a CIGAR string.
    pub fn symbol(self) -> u8 {
        b"=XID"[self as usize]
    }

    /// Whether the column holds a query letter.
    pub fn has_query(self) -> bool {
        self != Self::Deletion
    }

    /// Whether the column holds a target letter.
    pub fn has_target(self) -> bool {
        self != Self::Insertion
    }
}

/// The columns of an alignment along the forward target, as runs of one [`Op`].
///
/// It prints in `=XID` form, and as `*` when empty, and [parses](Self::from_str) from that form
/// too.
///
/// ```
/// use hirsch_align::{Cigar, Op};
///
/// let cigar: Cigar = [(Op::Match, 2), (Op::Match, 1), (Op::Deletion, 2)].into_iter().collect();
/// assert_eq!(cigar.to_string(), "3=2D");
/// assert_eq!((cigar.count(Op::Match), cigar.columns()), (3, 5));
/// assert_eq!("3=2D".parse(), Ok(cigar));
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Cigar {
    /// No run is empty, and neighbours differ.
    runs: Vec<(Op, u32)>,
}

impl Cigar {
    /// Each run's operation and length. No run is empty, and neighbours differ.
    pub fn runs(&self) -> impl DoubleEndedIterator<Item = (Op, usize)> + ExactSizeIterator + Clone {
        self.runs.iter().map(|&(op, length)| (op, length as usize))
    }

    /// Whether it has no columns.
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.runs().map(|(_, length)| length).sum()
    }

    /// The number of columns of one kind.
    pub fn count(&self, op: Op) -> usize {
        self.runs().map(|(other, length)| if other == op { length } else { 0 }).sum()
    }

    /// Replaces its runs, in the memory that it has. Empty runs are left out, and equal neighbours
    /// joined.
    #[doc(hidden)]
    pub fn assign(&mut self, runs: &[(Op, usize)]) {
        self.runs.clear();
        self.runs.reserve(runs.len());
        runs.iter().for_each(|&(op, length)| self.push(op, length));
    }

    pub(crate) fn with_capacity(runs: usize) -> Self {
        Self { runs: Vec::with_capacity(runs) }
    }

    #[inline]
    pub(crate) fn push(&mut self, op: Op, length: usize) {
        match self.runs.last_mut() {
            _ if length == 0 => {}
            Some((last, total)) if *last == op => *total += length as u32,
            _ => self.runs.push((op, length as u32)),
        }
    }

    pub(crate) fn append(&mut self, other: &Self) {
        other.runs().for_each(|(op, length)| self.push(op, length));
    }

    /// A copy with the runs in reverse order, and no spare capacity.
    pub(crate) fn reversed(&self) -> Self {
        Self { runs: self.runs.iter().rev().copied().collect() }
    }
}

impl FromIterator<(Op, usize)> for Cigar {
    fn from_iter<I: IntoIterator<Item = (Op, usize)>>(runs: I) -> Self {
        let runs = runs.into_iter();
        let mut cigar = Self::with_capacity(runs.size_hint().0);
        runs.for_each(|(op, length)| cigar.push(op, length));
        cigar
    }
}

impl fmt::Display for Cigar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("*");
        }
        self.runs().try_for_each(|(op, length)| write!(f, "{length}{}", char::from(op.symbol())))
    }
}

impl FromStr for Cigar {
    type Err = Error;

    /// Reads the `=XID` form, or `*` for no columns. Neighbouring runs of one operation are joined,
    /// and runs of length 0 are dropped.
    ///
    /// # Errors
    ///
    /// [`Error::Cigar`] for anything else, such as SAM's `M`, which does not tell a match from a
    /// mismatch, and for a run of more than 2^32 − 1 columns.
    fn from_str(text: &str) -> Result<Self, Error> {
        let refuse = |cause: String| Err(Error::Cigar(cause));
        let mut cigar = Self::default();
        let mut rest = match text {
            "" => return refuse("it is empty; write '*' for no columns".to_owned()),
            "*" => "",
            runs => runs,
        };
        while !rest.is_empty() {
            let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
            let position = text.len() - rest.len() + digits + 1;
            let op = match rest[digits..].chars().next() {
                Some('=') => Op::Match,
                Some('X') => Op::Mismatch,
                Some('I') => Op::Insertion,
                Some('D') => Op::Deletion,
                Some(other) => {
                    return refuse(format!("{other:?} at position {position} is not =, X, I or D"));
                }
                None => return refuse("the last length has no operation".to_owned()),
            };
            if digits == 0 {
                return refuse(format!("the operation at position {position} has no length"));
            }
            let joined = cigar.runs.last().filter(|run| run.0 == op).map_or(0, |run| run.1);
            match rest[..digits].parse::<u32>() {
                Ok(length) if length.checked_add(joined).is_some() => {
                    cigar.push(op, length as usize);
                }
                _ => {
                    return refuse(format!("the run at position {position} is over 2^32 - 1 long"));
                }
            }
            rest = &rest[digits + 1..];
        }
        Ok(cigar)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn parsed(text: &str) -> String {
        text.parse::<Cigar>().map_or_else(|error| error.to_string(), |cigar| cigar.to_string())
    }

    #[test]
    fn parsing_joins_runs_and_drops_empty_ones() {
        assert_eq!(parsed("2=0I03=1X"), "5=1X");
        assert_eq!(parsed("*"), "*");
        assert_eq!(parsed("4294967294D1D4294967295I"), "4294967295D4294967295I");
    }

    #[test]
    fn parsing_says_what_is_wrong() {
        for (text, cause) in [
            ("", "it is empty; write '*' for no columns"),
            ("2=10M", "'M' at position 5 is not =, X, I or D"),
            ("+2=", "'+' at position 1 is not =, X, I or D"),
            ("2=*", "'*' at position 3 is not =, X, I or D"),
            ("2é", "'é' at position 2 is not =, X, I or D"),
            ("2=X", "the operation at position 3 has no length"),
            ("2=3", "the last length has no operation"),
            ("4294967296=", "the run at position 11 is over 2^32 - 1 long"),
            ("4294967295=1=", "the run at position 13 is over 2^32 - 1 long"),
        ] {
            assert_eq!(parsed(text), format!("invalid CIGAR: {cause}"));
        }
    }

    proptest! {
        #![proptest_config(crate::tests::config(256))]

        #[test]
        fn a_printed_cigar_parses_back(runs in prop::collection::vec((0..4_usize, 0..100_000_usize), 0..20)) {
            let ops = [Op::Match, Op::Mismatch, Op::Insertion, Op::Deletion];
            let cigar: Cigar = runs.into_iter().map(|(op, length)| (ops[op], length)).collect();
            prop_assert_eq!(cigar.to_string().parse(), Ok(cigar));
        }
    }
}
