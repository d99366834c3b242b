//! The align step: the windows of many reads go to `hirsch-align` in one call, to fill its lanes.

use hirsch_align::{Sequence, Strand, reverse_complement};

use super::search::{Request, Search};
use super::task::Settings;
use super::window::Window;
use crate::Error;
use crate::bases::oriented;
use crate::genome::Genome;
use crate::prefetch::prefetch_all;

/// The windows that wait to be aligned.
pub(super) struct Batch<'a> {
    genome: &'a Genome<'a>,
    settings: &'a Settings<'a>,
    /// By kind of [`Request`], each window with the index of its read.
    windows: [Vec<(usize, Window)>; 3],
    /// Each read on each strand, encoded when it is first aligned. Most reads never are.
    encoded: Vec<[Option<Sequence>; 2]>,
}

impl<'a> Batch<'a> {
    /// Fails if a read holds something that is no nucleotide.
    pub(super) fn new(
        genome: &'a Genome,
        settings: &'a Settings,
        searches: &[Search],
    ) -> Result<Self, Error> {
        let mut encoded = Vec::with_capacity(searches.len());
        for Search { task, .. } in searches {
            let encode = || settings.aligner.scoring().encode(task.read.letters);
            encoded.push([(!task.has_only_bases()).then(encode).transpose()?, None]);
        }
        Ok(Self { genome, settings, windows: Default::default(), encoded })
    }

    pub(super) fn add(&mut self, read: usize, request: Request, window: Window) {
        self.windows[request as usize].push((read, window));
    }

    /// Aligns all windows, and hands each result to its search.
    pub(super) fn align(&mut self, searches: &mut [Search]) -> Result<(), Error> {
        let scoring = self.settings.aligner.scoring();
        for &(read, Window { strand, .. }) in self.windows.iter().flatten() {
            if let encoded @ None = &mut self.encoded[read][strand as usize] {
                let letters = searches[read].task.read.letters;
                *encoded = Some(match strand {
                    Strand::Forward => scoring.encode(letters)?,
                    Strand::Reverse => scoring.encode(&reverse_complement(letters))?,
                });
            }
        }
        for request in [Request::Score, Request::HighScore, Request::Trace] {
            let windows = std::mem::take(&mut self.windows[request as usize]);
            self.serve(request, windows, searches)?;
        }
        Ok(())
    }

    fn serve(
        &self,
        request: Request,
        windows: Vec<(usize, Window)>,
        searches: &mut [Search],
    ) -> Result<(), Error> {
        let (genome, aligner) = (self.genome, self.settings.forward);
        let letters =
            |(_, window): &(_, Window)| genome.window(window.record, window.range(genome));
        let letters: Vec<_> = windows.iter().map(letters).collect();
        letters.iter().for_each(|letters| prefetch_all(letters));
        let targets = letters.iter().map(|letters| aligner.scoring().encode(letters));
        let targets = targets.collect::<Result<Vec<_>, _>>()?;
        let queries = windows.iter().map(|(read, window)| {
            self.encoded[*read][window.strand as usize].as_ref().expect("it was encoded")
        });
        let pairs: Vec<_> = queries.zip(&targets).collect();

        if request != Request::Trace {
            let scores = match request {
                Request::HighScore => {
                    aligner.clone().expecting_high_scores().score_pairs(&pairs)?
                }
                _ => aligner.score_pairs(&pairs)?,
            };
            for ((read, window), score) in windows.into_iter().zip(scores) {
                searches[read].add_scored(window, score);
            }
            return Ok(());
        }
        for ((read, window), mut found) in windows.into_iter().zip(aligner.align_pairs(&pairs)?) {
            found.strand = window.strand;
            found.query = oriented(found.query, searches[read].letters().len(), found.strand);
            let offset = window.range(genome).start;
            searches[read].add_traced(window, offset, found);
        }
        Ok(())
    }
}
