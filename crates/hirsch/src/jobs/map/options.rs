//! The settings of a mapper.

use hirsch_align::Scale;
use hirsch_report::ReportBuilder;

/// The settings of a [`Mapper`](crate::Mapper), beyond those of its aligner.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[must_use]
pub struct MapOptions {
    min_score: Option<i64>,
    exhaustive: bool,
    secondary: usize,
    pub(super) circular: Vec<Vec<u8>>,
}

impl MapOptions {
    /// Leaves a read unmapped if it scores less. The default is the score with an E-value of 0.001.
    /// `score` is in units of 1/scale, as all scores are; [`Scale::ceil`] converts a number to those.
    pub fn min_score(self, score: impl Into<Option<i64>>) -> Self {
        Self { min_score: score.into(), ..self }
    }

    /// Proves every read optimal or unmappable, by scanning the whole reference where seeds cannot.
    pub fn exhaustive(self, exhaustive: bool) -> Self {
        Self { exhaustive, ..self }
    }

    /// Reports up to this many other places of a read, among those that come close to its best.
    pub fn secondary(self, secondary: usize) -> Self {
        Self { secondary, ..self }
    }

    /// Sets the records that are circular, so that reads align across their origins. Each value is
    /// `all`, or else a record's name, or else a list of names with commas between them.
    pub fn circular(self, names: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        Self { circular: names.into_iter().map(|name| name.as_ref().to_vec()).collect(), ..self }
    }

    /// Applies all but `circular`, whose names have to be looked up first.
    pub(super) fn apply<'a>(&self, mapper: hirsch_map::Mapper<'a>) -> hirsch_map::Mapper<'a> {
        let mapper = self.min_score.into_iter().fold(mapper, hirsch_map::Mapper::with_min_score);
        mapper.with_exhaustive(self.exhaustive).with_placements(self.secondary.saturating_add(1))
    }

    /// Adds these options to the settings that a report shows.
    pub(super) fn describe(&self, report: ReportBuilder, scale: Scale) -> ReportBuilder {
        let min_score = self
            .min_score
            .map_or("that of E-value 0.001".into(), |score| scale.decimal(score).to_string());
        let report = report.setting("Score", format!("at least {min_score}"));
        let circular: Vec<_> =
            self.circular.iter().map(|name| String::from_utf8_lossy(name)).collect();
        if circular.is_empty() { report } else { report.setting("Circular", circular.join(", ")) }
    }
}
