//! Many reads' searches in step, so that their windows share vectors and their lookups overlap.

use std::collections::VecDeque;

use hirsch_align::{Database, Selection, Sequence, Strand, reverse_complement};

use super::seeds::{Lookup, RARE, Round};
use super::{Candidate, Need, Query, Request, Search};
use crate::bases::oriented;
use crate::prefetch::prefetch_all;
use crate::{Error, Mapper, Mapping, Verdict};

/// The reads whose seeds are looked up together.
const IN_STEP: usize = 16;

/// The windows of each kind of [`Request`], each with the index of its read.
type Requests = [Vec<(usize, Candidate)>; 3];

impl Mapper<'_> {
    /// Searches for reads together, by rounds of seeds and then a scan.
    pub(crate) fn search(&self, queries: &[Query]) -> Result<Vec<Mapping>, Error> {
        let (mut searches, mut sequences) =
            (Vec::with_capacity(queries.len()), Vec::with_capacity(queries.len()));
        for &query in queries {
            let (search, read) = (Search::new(self, query), query.read);
            // Most reads never need encoding, but one with other letters is checked by it.
            let encoded =
                (!search.has_only_bases()).then(|| self.encode(read.letters, Strand::Forward));
            sequences.push([encoded.transpose()?, None]);
            searches.push(search);
        }
        let mut busy: Vec<usize> = (0..queries.len()).collect();
        let mut lookups = Default::default();
        while !busy.is_empty() {
            let mut requests = Requests::default();
            busy = advance(&mut searches, &busy, &mut lookups, &mut requests)?;
            for &(read, Candidate { strand, .. }) in requests.iter().flatten() {
                if let sequence @ None = &mut sequences[read][strand as usize] {
                    *sequence = Some(self.encode(queries[read].read.letters, strand)?);
                }
            }
            for (request, windows) in
                [Request::Score, Request::HighScore, Request::Trace].into_iter().zip(requests)
            {
                self.serve(request, windows, &sequences, &mut searches)?;
            }
        }
        self.scan(&mut searches)?;
        let mut mappings: Vec<_> = searches.into_iter().map(Search::finish).collect();
        if let Some(joiner) = &self.joiner {
            let placements = queries.iter().zip(&mut mappings).flat_map(|(query, mapping)| {
                mapping.placements.iter_mut().map(|placement| (query.read.letters, placement))
            });
            joiner.join(placements, self.index.reference())?;
        }
        Ok(mappings)
    }

    fn encode(&self, letters: &[u8], strand: Strand) -> Result<Sequence, Error> {
        Ok(match strand {
            Strand::Forward => self.aligner.scoring().encode(letters)?,
            Strand::Reverse => self.aligner.scoring().encode(&reverse_complement(letters))?,
        })
    }

    /// Aligns windows to their reads, of which `sequences` has the strands that are asked for.
    fn serve(
        &self,
        request: Request,
        windows: Vec<(usize, Candidate)>,
        sequences: &[[Option<Sequence>; 2]],
        searches: &mut [Search],
    ) -> Result<(), Error> {
        let letters: Vec<_> =
            windows.iter().map(|(_, it)| self.window(it.record, it.window(self))).collect();
        letters.iter().for_each(|window| prefetch_all(window));
        let targets = letters.iter().map(|window| self.aligner.scoring().encode(window));
        let targets = targets.collect::<Result<Vec<_>, _>>()?;
        let queries = windows.iter().map(|(read, it)| {
            sequences[*read][it.strand as usize].as_ref().expect("it was encoded")
        });
        let pairs: Vec<_> = queries.zip(&targets).collect();
        if request != Request::Trace {
            let aligner = match request {
                Request::HighScore => &self.forward.clone().expecting_high_scores(),
                _ => &self.forward,
            };
            for ((read, candidate), score) in windows.into_iter().zip(aligner.score_pairs(&pairs)?)
            {
                searches[read].scored(candidate, score);
            }
            return Ok(());
        }
        for (((read, candidate), mut found), (query, _)) in
            windows.into_iter().zip(self.forward.align_pairs(&pairs)?).zip(pairs)
        {
            found.strand = candidate.strand;
            found.query = oriented(found.query, query.len(), found.strand);
            let offset = candidate.window(self).start;
            searches[read].traced(candidate, offset, found);
        }
        Ok(())
    }

    /// Aligns the open reads to the whole reference, where that is asked for or cheap.
    fn scan(&self, searches: &mut [Search]) -> Result<(), Error> {
        let is_due =
            |search: &&mut Search| search.verdict() == Verdict::Open && search.task.scans();
        let searches: Vec<_> = searches.iter_mut().filter(is_due).collect();
        if searches.is_empty() {
            return Ok(());
        }
        let reads = searches.iter().map(|search| self.encode(search.letters(), Strand::Forward));
        let reads = reads.collect::<Result<Vec<_>, _>>()?;
        let reads: Vec<_> = reads.iter().collect();
        let records = self.records.get_or_init(|| {
            let reference = self.index.reference();
            let records = (0..reference.len()).map(|record| reference.letters(record));
            Database::new(records, self.aligner.scoring()).expect("a reference holds nucleotides")
        });
        let selection = Selection::top(self.placements + 1);
        let found = self.aligner.search_many(&reads, records, &selection)?;
        let across = self.junctions.search(self, &reads, &selection)?;
        for ((search, hits), across) in searches.into_iter().zip(found).zip(across) {
            let within = hits.into_iter().map(|it| self.circles.place(it.target, 0, it.alignment));
            search.scanned(within.chain(across));
        }
        Ok(())
    }
}

/// Takes these searches on until each has asked for windows, or is done. Returns those that asked.
fn advance(
    searches: &mut [Search],
    busy: &[usize],
    lookups: &mut [Lookup; IN_STEP],
    requests: &mut Requests,
) -> Result<Vec<usize>, Error> {
    let (mut waiting, mut block, mut rounds) = (Vec::new(), VecDeque::new(), Vec::new());
    for reads in busy.chunks(IN_STEP) {
        block.extend(reads);
        while !block.is_empty() {
            while let Some(read) = block.pop_front() {
                let search: &mut Search = &mut searches[read];
                match search.ask(|request, window| requests[request as usize].push((read, window)))
                {
                    Need::Windows => waiting.push(read),
                    Need::Seeds(round) => rounds.push((read, round)),
                    Need::Chains => {
                        search.chain()?;
                        block.push_back(read);
                    }
                    Need::Nothing => {}
                }
            }
            block.extend(rounds.iter().map(|&(read, _)| read));
            // A round of frequent seeds has many positions to hold, and needs no company.
            for crowded in rounds.extract_if(.., |(_, round)| round.most_frequent > RARE) {
                seed(searches, &[crowded], lookups);
            }
            seed(searches, &rounds, lookups);
            rounds.clear();
        }
    }
    Ok(waiting)
}

fn seed(searches: &mut [Search], rounds: &[(usize, Round)], lookups: &mut [Lookup; IN_STEP]) {
    for (lookup, &(read, round)) in lookups.iter_mut().zip(rounds) {
        lookup.cut(&searches[read].task, round);
    }
    for (lookup, &(read, round)) in lookups.iter_mut().zip(rounds) {
        lookup.find_buckets(&searches[read].task, round);
    }
    for (lookup, &(read, _)) in lookups.iter_mut().zip(rounds) {
        lookup.list_positions(&searches[read].task);
    }
    for (lookup, &(read, round)) in lookups.iter_mut().zip(rounds) {
        let seeded = lookup.finish(&searches[read].task, round);
        searches[read].seeded(round, seeded);
    }
}
