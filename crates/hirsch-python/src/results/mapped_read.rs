//! `MappedRead`: a read's primary alignment, with its other ones inside.

use std::borrow::Cow;
use std::sync::Arc;

use hirsch::ReadMapping;
use hirsch::align::{self, Alphabet, Scoring};
use hirsch::map::{Placement, Reference};
use hirsch::report::Proof;
use pyo3::prelude::*;
use pyo3::types::PyType;

use super::pickle::Stored;
use super::{Aligned, Alignment, Score, Side};

const PRIMARY: &str = "primary";
const SECONDARY: &str = "secondary";
const SUPPLEMENTARY: &str = "supplementary";
const UNMAPPED: &str = "unmapped";

/// A read's best place in a reference. It is false if the read is unmapped: its target is then None,
/// and its alignment is empty.
#[pyclass(frozen, extends = Alignment, module = "hirsch")]
#[derive(Clone)]
pub(crate) struct MappedRead {
    /// The mapping quality, from 0 to 60.
    #[pyo3(get)]
    mapq: u8,
    /// No alignment of the read, anywhere in the reference, scores more.
    #[pyo3(get)]
    upper_bound: Score,
    /// "primary", "supplementary", "secondary" or "unmapped".
    #[pyo3(get)]
    role: Cow<'static, str>,
    /// The score or, for a piece of an alignment across a circular record's origin, that of the whole.
    #[pyo3(get)]
    whole_score: Score,
    /// What is proven of the read: "optimal", "unmappable", "moved" to suit its mate, or "open".
    /// "filtered" is for a read that falls short of `min_coverage` or `min_identity`.
    #[pyo3(get)]
    proof: Cow<'static, str>,
    /// 1 or 2 for the first or the second read of a pair; otherwise None.
    #[pyo3(get)]
    mate: Option<u8>,
    /// Whether the read and its mate lie on opposite strands, at a proper distance.
    #[pyo3(get)]
    is_proper_pair: bool,
    others: Vec<PlacedRead>,
}

/// A [`MappedRead`] before it becomes a Python object.
#[derive(Clone)]
pub(crate) struct PlacedRead {
    pub aligned: Aligned,
    facts: MappedRead,
}

type Facts<Text, Read> = (u8, Score, Text, Score, Text, Option<u8>, bool, Vec<Read>);

#[pymethods]
impl MappedRead {
    /// The alignments of the parts of the read that this one leaves out.
    #[getter]
    fn supplementary(&self) -> Vec<PlacedRead> {
        self.others_in(SUPPLEMENTARY)
    }

    /// The read's other places, best first, if the mapper was asked for them.
    #[getter]
    fn secondary(&self) -> Vec<PlacedRead> {
        self.others_in(SECONDARY)
    }

    fn __bool__(&self) -> bool {
        self.role != UNMAPPED
    }

    fn _facts(&self) -> Facts<&str, PlacedRead> {
        let Self { mapq, upper_bound, whole_score, mate, is_proper_pair, .. } = *self;
        let others = self.others.clone();
        (mapq, upper_bound, &self.role, whole_score, &self.proof, mate, is_proper_pair, others)
    }

    #[classmethod]
    fn _restore(
        _class: &Bound<'_, PyType>,
        stored: Stored<'_>,
        facts: Facts<String, PyRef<'_, Self>>,
    ) -> PyResult<PlacedRead> {
        let (mapq, upper_bound, role, whole_score, proof, mate, is_proper_pair, others) = facts;
        let copy = |other: &PyRef<'_, Self>| PlacedRead {
            aligned: other.as_super().0.clone(),
            facts: Self::clone(other),
        };
        let (role, proof, others) = (role.into(), proof.into(), others.iter().map(copy).collect());
        let facts =
            Self { mapq, upper_bound, role, whole_score, proof, mate, is_proper_pair, others };
        Ok(PlacedRead { aligned: Aligned::restore(stored)?, facts })
    }
}

impl MappedRead {
    fn others_in(&self, role: &str) -> Vec<PlacedRead> {
        self.others.iter().filter(|other| other.facts.role == role).cloned().collect()
    }
}

impl PlacedRead {
    /// An alignment across an origin is cut there, as in a report. Its best piece keeps its role.
    pub(crate) fn new(mapped: ReadMapping, reference: &Reference, scoring: &Arc<Scoring>) -> Self {
        let proof = match mapped.proof() {
            Proof::Optimal => "optimal",
            Proof::Unmappable => "unmappable",
            Proof::Moved => "moved",
            Proof::Filtered => "filtered",
            _ => "open",
        };
        let ReadMapping { read, mapping, mate, is_proper_pair, .. } = mapped;
        let query = Side::whole(&read, Alphabet::Dna);
        let place = |alignment, target, role: &'static str, mapq, whole_score| Self {
            aligned: Aligned::new(alignment, query.clone(), target, scoring),
            facts: MappedRead {
                mapq,
                upper_bound: Score::new(mapping.upper_bound, scoring),
                role: role.into(),
                whole_score: Score::new(whole_score, scoring),
                proof: proof.into(),
                mate,
                is_proper_pair,
                others: Vec::new(),
            },
        };
        let pieces = |(placement, role, mapq): (Placement, &'static str, u8)| {
            let (record, whole_score) = (placement.record, placement.alignment.score);
            let split = placement.split_at_origin(reference, scoring);
            let whole = split.is_none().then_some(placement.alignment);
            whole.into_iter().chain(split.into_iter().flatten()).enumerate().map(
                move |(rank, piece)| {
                    let letters = reference.range(record, piece.target.clone());
                    let (name, length) = (reference.name(record), reference.length(record));
                    let target = Side::part(name, &letters, piece.target.start, length);
                    let role = if rank > 0 && role == PRIMARY { SUPPLEMENTARY } else { role };
                    place(piece, Some(target), role, mapq, whole_score)
                },
            )
        };

        let ranked =
            mapping.placements.into_iter().enumerate().map(|(rank, placement)| match rank {
                0 => (placement, PRIMARY, mapping.quality),
                _ => (placement, SECONDARY, 0),
            });
        let parts = mapping.supplementary.into_iter();
        let parts = parts.map(|part| (part.placement, SUPPLEMENTARY, part.quality));
        let mut all = ranked.chain(parts).flat_map(pieces);
        let unmapped = || place(align::Alignment::default(), None, UNMAPPED, 0, 0);
        let mut first = all.next().unwrap_or_else(unmapped);
        first.facts.others = all.collect();
        first
    }
}

impl<'py> IntoPyObject<'py> for PlacedRead {
    type Target = MappedRead;
    type Output = Bound<'py, MappedRead>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        self.aligned.into_subclass(py, self.facts)
    }
}
