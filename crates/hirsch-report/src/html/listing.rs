//! Which alignments the table lists, and which of them have their letters.

use std::sync::atomic::{AtomicI64, Ordering};

use hirsch_align::Scoring;

use super::hit;
use super::markup::{self, Grouped};
use super::shortlist::Shortlist;
use crate::Record;

const MAX_HITS: usize = 5000;
/// Of names and figures, and again of letters.
const MAX_BYTES: usize = 1 << 22;

/// JSON texts.
type List = Shortlist<String, MAX_HITS, MAX_BYTES>;

/// The alignments that stay when not all fit.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Choice {
    First,
    Best,
}

/// These tell later batches what the writer would drop anyway, so they change no byte.
#[derive(Debug)]
pub(super) struct Bars([AtomicI64; 2]);

impl Default for Bars {
    fn default() -> Self {
        Self([i64::MIN; 2].map(AtomicI64::new))
    }
}

#[derive(Debug, Default)]
pub(super) struct Listing {
    total: usize,
    /// The table's fields, and the letters.
    lists: [List; 2],
}

impl Listing {
    pub(super) fn add(&mut self, record: &Record<'_>, scoring: &Scoring, by: Choice, bars: &Bars) {
        let merit = match by {
            Choice::First => 0,
            Choice::Best => record.alignment.score,
        };
        let parts = self.lists.iter_mut().zip(&bars.0).zip([hit::fields, hit::letters]);
        for ((list, bar), render) in parts {
            if merit > bar.load(Ordering::Relaxed) {
                list.offer(merit, self.total, || {
                    let json = render(record, scoring);
                    let bytes = json.len();
                    (json, bytes)
                });
            }
        }
        self.total += 1;
    }

    pub(super) fn append(&mut self, batch: Self, bars: &Bars) {
        for ((list, bar), later) in self.lists.iter_mut().zip(&bars.0).zip(batch.lists) {
            list.append(later, self.total);
            bar.store(list.bar(), Ordering::Relaxed);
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
