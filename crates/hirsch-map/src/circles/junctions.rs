//! The letters around each origin, which a scan of the records as they are written misses.

use std::sync::OnceLock;

use hirsch_align::{Database, Selection, Sequence};

use crate::{Error, Mapper, Placement};

/// The junctions for reads of up to 1, 2, 4, ... letters, each made when it is first needed. They
/// do not go by a batch's longest read, since no read's result may depend on another.
#[derive(Debug, Clone)]
pub(crate) struct Junctions(Vec<OnceLock<Windows>>);

#[derive(Debug, Clone)]
struct Windows {
    letters: Database,
    /// Each window's record, and where in it the window starts.
    places: Vec<(usize, usize)>,
}

impl Default for Junctions {
    fn default() -> Self {
        Self(vec![OnceLock::new(); usize::BITS as usize])
    }
}

impl Junctions {
    /// For each read, its best alignments around the best origins.
    pub(crate) fn search(
        &self,
        mapper: &Mapper<'_>,
        reads: &[&Sequence],
        selection: &Selection,
    ) -> Result<Vec<Vec<Placement>>, Error> {
        let mut found = vec![Vec::new(); reads.len()];
        if mapper.circles.is_empty() {
            return Ok(found);
        }
        let class = |&read: &usize| reads[read].len().next_power_of_two().ilog2() as usize;
        let mut order: Vec<usize> = (0..reads.len()).collect();
        order.sort_by_key(class);
        for members in order.chunk_by(|a, b| class(a) == class(b)) {
            let class = class(&members[0]);
            let windows = self.0[class].get_or_init(|| Windows::new(mapper, 1 << class));
            let queries: Vec<_> = members.iter().map(|&read| reads[read]).collect();
            let hits = mapper.aligner().search_many(&queries, &windows.letters, selection)?;
            for (&read, hits) in members.iter().zip(hits) {
                found[read].extend(hits.into_iter().map(|hit| {
                    let (record, start) = windows.places[hit.target];
                    mapper.circles.place(record, start, hit.alignment)
                }));
            }
        }
        Ok(found)
    }
}

impl Windows {
    /// They hold every optimal alignment across an origin of a read of up to `read` letters.
    fn new(mapper: &Mapper<'_>, read: usize) -> Self {
        let span = mapper.losses.longest_span(read);
        let window = |record| {
            let length = mapper.circles.length(record)?;
            Some((record, length.saturating_sub(span)..length + span))
        };
        let windows = (0..mapper.index.reference().len()).filter_map(window);
        let letters: Vec<_> = windows.clone().map(|(it, range)| mapper.window(it, range)).collect();
        Self {
            letters: Database::new(
                letters.iter().map(AsRef::<[u8]>::as_ref),
                mapper.aligner().scoring(),
            )
            .expect("a reference holds nucleotides"),
            places: windows.map(|(record, range)| (record, range.start)).collect(),
        }
    }
}
