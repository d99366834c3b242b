//! The main entry point: a scoring and a mode, applied to pairs of sequences.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::engine::{Engine, Limits, Meter, Progress, Tables};
use crate::karlin_altschul::Model;
use crate::kernel::band::Bands;
use crate::plan::Call;
use crate::simd::Vectors;
use crate::{Alignment, Alphabet, Error, Mode, Scoring, Sequence, SimdLevel, Strands};

/// Finds optimal alignments under one scoring and mode: those of Needleman–Wunsch in global mode
/// and of Smith–Waterman in local mode, with Gotoh's affine gaps if the scoring has them.
///
/// It picks kernel, lane width and traceback by itself, and spreads large calls over the current
/// `rayon` thread pool. None of that changes a result. Threads may share one aligner.
///
/// Of several optimal alignments it reports the one that ends first in the target, then in the
/// query, with its gaps furthest left.
///
/// ```
/// use hirsch_align::{Aligner, Mode, Scoring, Strand, Strands};
///
/// let aligner = Aligner::new(Scoring::dna(), Mode::Local).with_strands(Strands::Both)?;
/// let alignment = aligner.align(b"AAGGATCGTC", b"CCGACGATCCGG")?;
/// assert_eq!((alignment.score, alignment.strand), (16, Strand::Reverse));
/// assert_eq!((alignment.query, alignment.target), (2..10, 2..10));
/// # Ok::<(), hirsch_align::Error>(())
/// ```
#[derive(Clone)]
pub struct Aligner {
    scoring: Scoring,
    mode: Mode,
    strands: Strands,
    simd: SimdLevel,
    vectors: Option<Vectors>,
    progress: Option<Arc<Progress>>,
    tables: Arc<Tables>,
    pub(crate) model: Arc<OnceLock<Option<Model>>>,
    min_score: i64,
    pub(crate) limits: Limits,
}

impl Aligner {
    /// An aligner for the forward strand, on the fastest instruction set of this CPU.
    pub fn new(scoring: Scoring, mode: Mode) -> Self {
        Self {
            scoring,
            mode,
            strands: Strands::Forward,
            simd: SimdLevel::best(),
            vectors: Vectors::best(),
            progress: None,
            tables: Arc::default(),
            model: Arc::default(),
            min_score: i64::MIN,
            limits: Limits::default(),
        }
    }

    /// Sets the strands of the query to try.
    ///
    /// # Errors
    ///
    /// If a reverse strand is asked of anything but nucleotides.
    pub fn with_strands(self, strands: Strands) -> Result<Self, Error> {
        match self.scoring.alphabet() {
            alphabet if alphabet == Alphabet::Dna || strands == Strands::Forward => {
                Ok(Self { strands, ..self })
            }
            alphabet => Err(Error::NoReverseStrand(alphabet)),
        }
    }

    /// Sets the instruction set.
    ///
    /// # Errors
    ///
    /// If this CPU lacks it.
    pub fn with_simd(self, simd: SimdLevel) -> Result<Self, Error> {
        Ok(Self { simd, vectors: Vectors::of(simd).map_err(Error::UnsupportedSimd)?, ..self })
    }

    /// Calls `progress`, from any thread, with how many more table cells are done. Over a call,
    /// each pair adds up to its query's length times its target's, for each strand.
    pub fn with_progress(self, progress: impl Fn(u64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(progress)), ..self }
    }

    /// Lets a pair that scores below `min_score` stop early, and report any score below
    /// `min_score`. For scores only: such pairs cannot be aligned.
    pub(crate) fn with_min_score(self, min_score: i64) -> Self {
        Self { min_score, ..self }
    }

    /// The scoring.
    pub fn scoring(&self) -> &Scoring {
        &self.scoring
    }

    /// The mode.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The strands of the query that the aligner tries.
    pub fn strands(&self) -> Strands {
        self.strands
    }

    /// The instruction set.
    pub fn simd(&self) -> SimdLevel {
        self.simd
    }

    /// The optimal score of one pair.
    ///
    /// # Errors
    ///
    /// As [`Scoring::encode`].
    pub fn score(&self, query: &[u8], target: &[u8]) -> Result<i64, Error> {
        let (query, target) = (self.scoring.encode(query)?, self.scoring.encode(target)?);
        Ok(self.score_pairs(&[(&query, &target)])?[0])
    }

    /// An optimal alignment of one pair, in memory linear in the two sequences' lengths.
    ///
    /// # Errors
    ///
    /// As [`Scoring::encode`].
    pub fn align(&self, query: &[u8], target: &[u8]) -> Result<Alignment, Error> {
        let (query, target) = (self.scoring.encode(query)?, self.scoring.encode(target)?);
        Ok(self.align_pairs(&[(&query, &target)])?.swap_remove(0))
    }

    /// The optimal score of each (query, target) pair. Short pairs go much faster in hundreds than
    /// one by one, since they then share vectors.
    ///
    /// # Errors
    ///
    /// If a sequence was not encoded for this scoring.
    pub fn score_pairs(&self, pairs: &[(&Sequence, &Sequence)]) -> Result<Vec<i64>, Error> {
        let scored = self.call(self.check(pairs)?, |call| call.score(pairs))?;
        Ok(scored.into_iter().map(|scored| scored.optimum.score).collect())
    }

    /// An optimal alignment of each (query, target) pair.
    ///
    /// # Errors
    ///
    /// If a sequence was not encoded for this scoring.
    pub fn align_pairs(&self, pairs: &[(&Sequence, &Sequence)]) -> Result<Vec<Alignment>, Error> {
        self.call(self.check(pairs)?, |call| call.align(pairs))
    }

    /// Checks that the scoring can score all pairs, and returns their number of cells on one
    /// strand.
    pub(crate) fn check(&self, pairs: &[(&Sequence, &Sequence)]) -> Result<u64, Error> {
        pairs.iter().try_fold(0_u64, |cells, (query, target)| {
            self.scoring.check(query, self.strands)?;
            self.scoring.check(target, Strands::Forward)?;
            Ok(cells.saturating_add(query.len() as u64 * target.len() as u64))
        })
    }

    /// Sets up the context of one call and runs `job` in it. `cells` is the work on one strand, for
    /// progress reports.
    pub(crate) fn call<T>(&self, cells: u64, job: impl FnOnce(Call) -> T) -> T {
        let cells = cells.saturating_mul(self.strands.each().len() as u64);
        let meter = Meter::new(self.progress.as_deref(), cells);
        let Self { vectors, limits, strands, .. } = *self;
        let engine = Engine {
            costs: self.scoring.costs(),
            vectors,
            limits,
            tables: &self.tables,
            meter: &meter,
        };
        job(Call { engine, span: self.mode.into(), strands, min_score: self.min_score })
    }
}

impl fmt::Debug for Aligner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Aligner")
            .field("scoring", &self.scoring)
            .field("mode", &self.mode)
            .field("strands", &self.strands)
            .field("simd", &self.simd)
            .finish_non_exhaustive()
    }
}

impl Bands {
    /// Empties the batch, and returns the least loss of each pair in the order of adding, or its
    /// limit if that is lower. The aligner must be local or infix, with match and mismatch scores.
    /// In local mode, each clipped end of a query costs `clip_penalty`.
    pub fn losses(&mut self, aligner: &Aligner, clip_penalty: i64) -> &[i64] {
        self.drain(&aligner.scoring, aligner.mode, aligner.vectors, clip_penalty)
    }
}
