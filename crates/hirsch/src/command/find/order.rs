//! The two orders of results: text by text as they stream, or pattern by pattern for SAM.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};

use hirsch_align::{Finder, Scoring, SimdLevel};
use hirsch_report::{Format, ReportBuilder};
use indicatif::ProgressBar;

use super::matching::MatchOptions;
use super::texts::Texts;
use crate::command::chunks::{Load, chunks};
use crate::delivery::Delivery;
use crate::entry::entry;
use crate::failure::{Failure, Result};
use crate::input::Collection;
use crate::options::ShardOptions;
use crate::status::{Status, counted};

/// The patterns in a chunk, where the texts are held in memory.
const PATTERNS: usize = 128;

pub(super) struct Search<'a> {
    pub matching: &'a MatchOptions,
    pub simd: SimdLevel,
    pub shard: ShardOptions,
    pub scoring: &'a Scoring,
    pub patterns: &'a Collection,
    pub counts: &'a [AtomicUsize],
    pub bar: Option<ProgressBar>,
}

impl Search<'_> {
    pub(super) fn by_text(
        &self,
        finder: &Finder,
        texts: Texts<'_>,
        report: ReportBuilder,
        delivery: Delivery,
    ) -> Result<()> {
        let (finder, searched) = (self.watched(finder), AtomicUsize::new(0));
        // Tables show the distance. The other formats have scores, of which the higher is better.
        let is_table = matches!(delivery.format, Format::Tsv | Format::Csv | Format::Jsonl);
        delivery.run(
            &report.build()?,
            chunks(self.shard.select(texts.records()), |(_, text)| Load {
                results: 1,
                letters: text.sequence().len(),
            }),
            |texts, batch| {
                searched.fetch_add(texts.len(), Ordering::Relaxed);
                let sequences =
                    texts.iter().map(|(origin, text)| origin.encode(text, self.scoring));
                let sequences = sequences.collect::<Result<Vec<_>>>()?;
                for mut found in finder.find_many(&sequences.iter().collect::<Vec<_>>())? {
                    self.count(found.pattern, 1);
                    if is_table {
                        found.alignment.score = found.distance() as i64;
                    }
                    let pattern = entry(&self.patterns.records[found.pattern]);
                    let text = entry(&texts[found.text].1).with_length(sequences[found.text].len());
                    batch.record(&hirsch_report::Record::new(pattern, text, &found.alignment))?;
                }
                Ok(())
            },
            |status, hits| {
                self.summarise(
                    status,
                    hits,
                    self.patterns.records.len(),
                    searched.load(Ordering::Relaxed),
                )
            },
        )
    }

    pub(super) fn by_pattern(
        &self,
        texts: &Collection,
        report: ReportBuilder,
        delivery: Delivery,
    ) -> Result<()> {
        let sequences: Vec<_> = texts.sequences.iter().collect();
        let own = self.shard.select(self.patterns.records.iter().cloned().enumerate().map(Ok));
        let (ranks, patterns): (Vec<_>, Vec<_>) = own.collect::<Result<_>>()?;
        delivery.run(
            &report.references(texts.lengths()).build()?,
            ranks.chunks(PATTERNS).zip(patterns.chunks(PATTERNS)).map(Ok),
            |(ranks, patterns), batch| {
                let mut by_pattern = vec![Vec::new(); patterns.len()];
                let finder = self.matching.finder(patterns, self.scoring.alphabet(), self.simd)?;
                let found = self.watched(&finder).find_many(&sequences)?;
                for it in &found {
                    let (pattern, text) =
                        (entry(&patterns[it.pattern]), entry(&texts.records[it.text]));
                    by_pattern[it.pattern].push(hirsch_report::Record::new(
                        pattern,
                        text,
                        &it.alignment,
                    ));
                }
                for (index, records) in by_pattern.iter().enumerate() {
                    self.count(ranks[index], records.len());
                    let locate = |error| Failure::at(self.patterns.place(ranks[index]), error);
                    batch.query(&entry(&patterns[index]), records).map_err(locate)?;
                }
                Ok(())
            },
            |status, hits| self.summarise(status, hits, patterns.len(), texts.records.len()),
        )
    }

    fn count(&self, pattern: usize, hits: usize) {
        if let Some(count) = self.counts.get(pattern) {
            count.fetch_add(hits, Ordering::Relaxed);
        }
    }

    /// A finder that drives the bar, if there is one.
    fn watched<'f>(&self, finder: &'f Finder) -> Cow<'f, Finder> {
        match self.bar.clone() {
            Some(bar) => Cow::Owned(finder.clone().with_progress(move |cells| bar.inc(cells))),
            None => Cow::Borrowed(finder),
        }
    }

    fn summarise(&self, status: Status, hits: usize, patterns: usize, texts: usize) {
        let (hits, texts) = (counted(hits, "hit", "hits"), counted(texts, "text", "texts"));
        let patterns = counted(patterns, "pattern", "patterns");
        let work = format!("found {hits} for {patterns} among {texts}");
        status.summarise(&work, self.scoring.alphabet(), self.matching.limit(), self.simd);
    }
}
