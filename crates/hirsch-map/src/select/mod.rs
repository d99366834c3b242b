//! The select stage: a read's primary alignment, its secondary hits, and a supplementary alignment
//! for each other part of it.

mod parts;
mod repeated_parts;

use self::parts::take_supplementary;
use self::repeated_parts::drop_repeated_parts;
use crate::ranges::compete;
use crate::search::{Place, Search};
use crate::trace::End;
use crate::tuning::TUNING;
use crate::{Mapping, Verdict, recycling};

/// The read's mapping. It leaves the search's lists empty, for another read.
pub(crate) fn select(search: &mut Search) -> Mapping {
    let (query, verdict) = (search.query, search.verdict());
    let mut mapping = Mapping {
        verdict,
        trace: search.trace,
        unseen_bound: search.unseen_bound,
        ..Mapping::unplaced(search.upper_bound(), query.min_score)
    };
    if let Some(best) = search.best().filter(|_| verdict != Verdict::Unmappable) {
        let (primary, merit) = (best.query().clone(), best.merit());
        mapping.is_significant = search.lists.places.0.iter().any(|place| {
            let raised = query.settings.thresholds.raised(
                query.min_score,
                query.read.letters,
                place.query(),
            );
            place.reaches(raised.unwrap_or(query.min_score))
        });
        mapping.supplementary = take_supplementary(search);
        mapping.mapq = search.mapq();
        if search.trace.end == End::OutOfBudget {
            mapping.mapq.unseen = mapping.mapq.unseen.min(TUNING.per_mismatch as u8);
        }
        mapping.quality = mapping.mapq.value();
        mapping.runner_up = search.lists.places.secondaries().map(Place::score).max();

        let places = &mut search.lists.places.0;
        mapping.placements = recycling::list(places.len().min(query.settings.placements));
        for place in places.drain(..) {
            let has_room = mapping.placements.len() < query.settings.placements;
            let is_kept = match place.merit() == merit {
                true => has_room || query.settings.all_ties,
                false => has_room && place.reaches(query.min_score),
            };
            // Where all ties are promised, those that align another part of the read are kept too.
            let is_wanted_tie = place.merit() == merit && query.settings.proves_ties(query.len());
            if is_kept && (is_wanted_tie || compete(&primary, place.query())) {
                mapping.placements.push(place.placement);
            } else {
                recycling::recycle_placement(place.placement);
            }
        }
        drop_repeated_parts(&mut mapping, query.read.letters);
        // This comes before pairing, so that a rejected alignment cannot move its mate.
        query.settings.minimums.apply(&mut mapping, query.len());
    }
    search.lists.recycle();
    mapping
}
