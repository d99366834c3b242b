//! A mapper that owns its reference.

use std::sync::{Arc, Once};

use hirsch_align::Aligner;
use hirsch_map::{Mapper as BorrowingMapper, Reference};
use hirsch_report::{Format, ReportBuilder};
use self_cell::self_cell;

use super::MapOptions;
use super::long_indels::LongIndels;
use super::splicing::Splicing;
use crate::jobs::circular;
use crate::jobs::detail::has_evalues;
use crate::{Error, IndexedReference, ReportOptions, Result, Runner, describe};

self_cell!(
    /// A reference together with the mapper that borrows its index.
    struct OwningMapper {
        owner: Arc<IndexedReference>,
        #[covariant]
        dependent: BorrowingMapper,
    }

    impl {Debug}
);

/// A reference that is ready for reads. Any number of [`MapJob`](crate::MapJob)s can share it, from
/// any threads.
#[derive(Debug)]
pub struct Mapper {
    inner: OwningMapper,
    pub(super) options: MapOptions,
    /// The indices of the circular records.
    circular: Vec<usize>,
    circular_warning: Once,
    /// `None` if gaps are affine. All jobs add to it, and so its warning is given once.
    pub(super) long_indels: Option<LongIndels>,
    pub(super) splicing: Splicing,
}

impl Mapper {
    /// Maps with the aligner's scoring, mode and strands. Reads usually need
    /// [`Strands::Both`](hirsch_align::Strands::Both).
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] if [`map::Mapper::new`](hirsch_map::Mapper::new) refuses the aligner, or a
    /// circular record is not in the reference.
    pub fn new(
        reference: impl Into<Arc<IndexedReference>>,
        aligner: Aligner,
        options: MapOptions,
    ) -> Result<Self> {
        let reference = reference.into();
        let circular = circular::records(
            &options.circular,
            reference.lengths().map(|record| record.0),
            "reference",
        )?;
        let long_indels = (aligner.scoring().gap_open() == 0).then(LongIndels::default);
        let inner = OwningMapper::try_new(reference, |reference| -> Result<_> {
            let mapper = BorrowingMapper::new(reference.index(), aligner).map_err(Error::usage)?;
            Ok(options.apply(mapper)?.with_circular(circular.clone()))
        })?;
        let (circular_warning, splicing) = (Once::new(), Splicing::default());
        Ok(Self { inner, options, circular, circular_warning, long_indels, splicing })
    }

    /// The reference's records, which [placements](hirsch_map::Placement::record) refer to.
    pub fn reference(&self) -> &Reference {
        self.inner.borrow_owner().index().reference()
    }

    /// The mapper beneath, to map a few reads in memory without a job.
    pub fn mapper(&self) -> &hirsch_map::Mapper<'_> {
        self.inner.borrow_dependent()
    }

    /// Warns if a format shows E-values and the scoring has none. A job does this too; calling it
    /// first gives the warning before any reads are opened.
    #[cfg(feature = "cli")]
    pub(crate) fn warn_if_no_evalues(&self, format: Format, runner: &Runner) {
        self.shows_evalues(&format.into(), runner);
    }

    pub(super) fn shows_evalues(&self, options: &ReportOptions, runner: &Runner) -> bool {
        options.shows_evalues() && has_evalues(self.mapper().aligner(), runner)
    }

    /// Checks the reference against a job's format, and gives each warning about it once.
    pub(super) fn check_reference(&self, format: Format, runner: &Runner) -> Result<()> {
        let reference = self.inner.borrow_owner();
        self.circular_warning.call_once(|| reference.warn_if_circular(&self.circular, runner));
        reference.check_names(format, runner)
    }

    /// Starts a report, with the reference's records and this mapper's settings.
    pub(super) fn report(&self, options: &ReportOptions) -> ReportBuilder {
        let aligner = self.mapper().aligner();
        let report = options
            .builder(aligner.scoring())
            .references(self.inner.borrow_owner().lengths())
            .circular(self.circular.iter().map(|&record| self.reference().name(record)))
            .mapped(true);
        let (mut report, scale) = (describe::aligner(report, aligner), aligner.scoring().scale());
        if let penalty @ 1.. = self.mapper().clip_penalty() {
            report = report.setting("Clip penalty", scale.decimal(penalty).to_string());
        }
        self.options.describe(report, scale)
    }
}
