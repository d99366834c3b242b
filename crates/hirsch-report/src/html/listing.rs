//! Which alignments the table lists, and which of them also have their letters on the page.

use std::sync::atomic::{AtomicI64, Ordering};

use hirsch_align::Scoring;

use super::hit;
use super::markup::{self, Grouped};
use super::shortlist::Shortlist;
use crate::Record;

/// The most alignments that the table lists. More would make the page slow.
const MAX_HITS: usize = 5000;
/// The most bytes of JSON for the table's fields, and separately for the alignments' letters.
const MAX_BYTES: usize = 1 << 22;

/// The JSON of the alignments that are kept for the page.
type List = Shortlist<String, MAX_HITS, MAX_BYTES>;

/// Which alignments are kept when not all fit on the page.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Choice {
    First,
    Best,
}

/// For each of the two lists, the priority that an alignment must exceed to be kept. The writer
/// shares these thresholds so that later batches do not render alignments that it would drop. The
/// thresholds change no output.
#[derive(Debug)]
pub(super) struct Thresholds([AtomicI64; 2]);

impl Default for Thresholds {
    fn default() -> Self {
        Self([i64::MIN; 2].map(AtomicI64::new))
    }
}

#[derive(Debug, Default)]
pub(super) struct Listing {
    total: usize,
    /// Two lists: the table's fields, and the alignments' letters.
    lists: [List; 2],
}

impl Listing {
    pub(super) fn add(
        &mut self,
        record: &Record<'_>,
        scoring: &Scoring,
        by: Choice,
        thresholds: &Thresholds,
    ) {
        let priority = match by {
            Choice::First => 0,
            Choice::Best => record.alignment.score,
        };
        let parts = self.lists.iter_mut().zip(&thresholds.0).zip([hit::fields, hit::letters]);
        for ((list, threshold), render) in parts {
            if priority > threshold.load(Ordering::Relaxed) {
                list.offer(priority, self.total, || {
                    let json = render(record, scoring);
                    let bytes = json.len();
                    (json, bytes)
                });
            }
        }
        self.total += 1;
    }

    pub(super) fn append(&mut self, batch: Self, thresholds: &Thresholds) {
        for ((list, threshold), later) in self.lists.iter_mut().zip(&thresholds.0).zip(batch.lists)
        {
            list.append(later, self.total);
            threshold.store(list.threshold(), Ordering::Relaxed);
        }
        self.total += batch.total;
    }

    /// The table and its data, in the order of the output, if there is any alignment.
    pub(super) fn render(&self, by: Choice) -> Option<String> {
        let [fields, letters] = self.lists.each_ref().map(List::by_place);
        let hit = |(place, fields)| {
            format!("[{fields},{}]", letters.get(place).map_or("null", |json| json))
        };
        let hits: Vec<_> = fields.iter().map(hit).collect();
        let notice = self.omissions(by, hits.len(), letters.len().min(hits.len()));
        let data = markup::data("hit-data", &format!("[{}]", hits.join(",\n")));
        (self.total > 0).then(|| notice + include_str!("hits.html") + &data)
    }

    /// Says what the table leaves out, if anything.
    fn omissions(&self, by: Choice, listed: usize, spelled: usize) -> String {
        let the = |count| match by {
            Choice::First => format!("the first {}", Grouped(count)),
            Choice::Best => format!("the best {}", Grouped(count)),
        };
        let kept = match (listed < self.total, spelled < listed) {
            (false, false) => return String::new(),
            (true, false) => format!("lists {}", the(listed)),
            (false, true) => format!("has the letters of {}", the(spelled)),
            (true, true) => format!("lists {}, with the letters of {},", the(listed), the(spelled)),
        };
        format!(
            "<p class=\"notice\" id=\"omissions\">To stay quick, this page {kept} of {} \
             alignments. The summary is of the whole run, and the <code>tsv</code> and \
             <code>pair</code> formats hold them all.</p>\n",
            Grouped(self.total)
        )
    }
}
