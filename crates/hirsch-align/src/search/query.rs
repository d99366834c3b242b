//! A query that is ready to be searched: its views, and what its hits must reach.

use std::sync::OnceLock;

use super::{Database, Detail, Selection, Window};
use crate::mode::Span;
use crate::statistics::{EvalueScale, SearchSpace};
use crate::views::{View, Views};
use crate::{Aligner, Error, Sequence, Strand, Strands};

pub(super) struct Query<'a> {
    pub views: Views<&'a Sequence>,
    reverse_complement: OnceLock<Sequence>,
    /// What gives its E-values, if they are needed.
    pub scale: Option<EvalueScale<'a>>,
    /// The least score that a hit in any target can have, by all the filters of the selection.
    pub min_score: i64,
    /// The least score of the best hit in a target that can be selected.
    pub min_best: i64,
}

impl<'a> Query<'a> {
    pub(super) fn new(
        sequence: &'a Sequence,
        aligner: &'a Aligner,
        database: &Database,
        selection: &Selection,
        detail: Detail,
    ) -> Result<Self, Error> {
        let translation = database.translation;
        let views = Views::new(sequence, translation.filter(|side| side.is_of_queries()))?;
        views.check(aligner.scoring(), aligner.strands())?;
        let (letters, targets) = selection.whole.unwrap_or((database.letters(), database.len()));
        let space = SearchSpace::new(letters, targets, translation);
        let space = selection.database_size.into_iter().fold(space, SearchSpace::resized);
        let needs_scale = detail == Detail::Significance || selection.needs_evalues();
        let scale = needs_scale.then(|| aligner.evalue_scale(sequence.len(), space)).flatten();
        let significant = scale.zip(selection.max_evalue);
        let significant = significant.and_then(|(scale, limit)| scale.min_score_anywhere(limit));
        let not_empty = Span::from(aligner.mode()).allows_empty().then_some(1);
        let implied = selection.least_score(sequence.len(), aligner);
        let min_score = [significant, not_empty].into_iter().flatten().fold(implied, i64::max);
        Ok(Self {
            views,
            reverse_complement: OnceLock::new(),
            scale,
            min_score,
            min_best: min_score,
        })
    }

    /// The view of a frame, by its index, on a strand. Only nucleotides that are not translated
    /// have a reverse strand.
    pub(super) fn view(&self, frame: usize, strand: Strand) -> View<'_> {
        let forward = self.views.get(frame);
        match strand {
            Strand::Forward => forward,
            Strand::Reverse => View::of_reverse_strand(
                self.reverse_complement.get_or_init(|| forward.sequence.reverse_complement()),
            ),
        }
    }

    /// The whole of each pair of its views and a target's, in the order in which they win ties.
    pub(super) fn whole_windows(
        &self,
        database: &Database,
        target: usize,
        strands: Strands,
    ) -> Vec<Window> {
        let mut windows = Vec::new();
        for &strand in strands.each() {
            for (query_frame, query) in (0..).zip(self.views.sequences()) {
                for (frame, letters) in (0..).zip(database.targets[target].sequences()) {
                    let (query, range) = (0..query.len(), 0..letters.len());
                    let frames = [query_frame, frame];
                    windows.push(Window { target, strand, frames, query, range });
                }
            }
        }
        windows
    }
}
