//! Neighbouring strips on different threads.
//!
//! Each strip hands its last column to the next in pieces, as they are filled, and the next trims
//! them as it would the whole column. So threads fill about the same cells as one alone, and meet
//! only at the end of a whole run of strips.

use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Mutex, PoisonError};
use std::{mem, thread};

use rayon::prelude::*;

use super::strip::{Extent, Strip};
use super::{Column, Region, Sweep, Swept};

/// A run of strips.
pub(super) struct Relay<'a> {
    pub region: &'a Region<'a>,
    pub sweep: &'a Sweep<'a>,
    pub first: Extent,
    pub strips: usize,
    /// The rows of a piece: a multiple of the [granule](super::block::granule).
    pub height: usize,
    pub threads: usize,
}

impl Relay<'_> {
    /// Moves the column on by all the strips, or to the first that starts with no live cell.
    pub(super) fn run(&self, swept: &mut Swept) {
        let (Extent { after, width, .. }, all) = (self.first, self.region.pair.target.len());
        let (source, mut pieces) = channel();
        source.send(mem::take(&mut swept.column)).expect("the receiver is at hand");
        drop(source);
        let starts = (after..all).step_by(width).take(self.strips);
        let end = all.min(after + self.strips * width);
        let legs = Mutex::new(starts.map(|after| {
            let (outflow, next) = channel();
            let extent = Extent { after, width: width.min(all - after), ..self.first };
            (extent, mem::replace(&mut pieces, next), (after + width < end).then_some(outflow))
        }));
        let next_leg = || legs.lock().unwrap_or_else(PoisonError::into_inner).next();
        let swept = Mutex::new(swept);
        // Strips are taken in order, so the one that a thread waits for is always being filled.
        (0..self.threads).into_par_iter().for_each(|_| {
            while let Some((extent, pieces, outflow)) = next_leg() {
                let Some(strip) = self.fill(extent, &pieces, outflow.as_ref()) else { continue };
                let mut swept = swept.lock().unwrap_or_else(PoisonError::into_inner);
                swept.count(&strip, extent);
                if outflow.is_none() {
                    swept.column = strip.column;
                }
            }
        });
    }

    fn fill(
        &self,
        extent: Extent,
        pieces: &Receiver<Column>,
        outflow: Option<&Sender<Column>>,
    ) -> Option<Strip<'_>> {
        let mut pieces = self.live(extent.after, std::iter::from_fn(|| receive(pieces)));
        let mut strip = Strip::new(self.region, self.sweep, extent, pieces.next()?);
        let mut unsent = strip.row;
        let mut hand_on = |Strip { column, row, .. }: &Strip| {
            if let Some(outflow) = outflow.filter(|_| unsent <= *row) {
                let cells = column.cells[unsent - column.first..=row - column.first].to_vec();
                // The receiver is gone only if its thread has panicked.
                let _ = outflow.send(Column { first: unsent, cells });
                unsent = row + 1;
            }
        };
        loop {
            while strip.row + self.height <= strip.column.last() {
                strip.descend(self.height);
                hand_on(&strip);
            }
            let Some(piece) = pieces.next() else { break };
            strip.extend(&piece);
        }
        strip.finish();
        hand_on(&strip);
        Some(strip)
    }

    /// The pieces of a column without the dead cells at its ends, as by [`Column::trim`].
    fn live(
        &self,
        column: usize,
        pieces: impl Iterator<Item = Column>,
    ) -> impl Iterator<Item = Column> {
        let Sweep { engine, bound, .. } = *self.sweep;
        let mut keep_top = self.region.may_start(self.sweep, column);
        // Once a cell has been yielded: the dead ones since, which a live one may yet follow.
        let mut held: Option<Column> = None;
        pieces.filter_map(move |mut piece| {
            let live =
                bound.live_range(engine, &piece.cells, |index| (piece.first + index, column));
            let live = match mem::take(&mut keep_top) {
                true => Some(0..live.map_or(1, |live| live.end)),
                false => live,
            };
            let Some(live) = live else {
                held.iter_mut().for_each(|held| held.cells.extend_from_slice(&piece.cells));
                return None;
            };
            let rest =
                Column { first: piece.first + live.end, cells: piece.cells.split_off(live.end) };
            match held.replace(rest) {
                Some(Column { first, cells }) => {
                    piece.cells.splice(..0, cells);
                    piece.first = first;
                }
                None => {
                    piece.cells.drain(..live.start);
                    piece.first += live.start;
                }
            }
            Some(piece)
        })
    }
}

/// Waits without sleeping: waits are short, and waking up can take longer than a piece.
fn receive(pieces: &Receiver<Column>) -> Option<Column> {
    loop {
        match pieces.try_recv() {
            Ok(piece) => return Some(piece),
            Err(TryRecvError::Disconnected) => return None,
            Err(TryRecvError::Empty) => thread::yield_now(),
        }
    }
}
