//! A *relay* fills neighbouring strips on different threads, as a pipeline.
//!
//! Each strip sends its last column to the next strip in pieces, as soon as they are filled. The
//! next strip trims dead cells from the pieces just as it would from the whole column. So several
//! threads fill about the same cells as one would, and they synchronise only at the end of the
//! relay.

use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Mutex, PoisonError};
use std::{mem, thread};

use rayon::prelude::*;

use super::strip::{Extent, Strip};
use super::{Column, Region, Sweep, Swept};

/// A run of consecutive strips, to be filled by several threads.
pub(super) struct Relay<'a> {
    pub region: &'a Region<'a>,
    pub sweep: &'a Sweep<'a>,
    pub first: Extent,
    pub strips: usize,
    /// The rows in each piece that a strip sends on: a multiple of
    /// [`row_multiple`](super::rectangle::row_multiple).
    pub height: usize,
    pub threads: usize,
}

impl Relay<'_> {
    /// Fills the strips and updates `swept`. It stops early at a strip that receives no live cell.
    pub(super) fn run(&self, swept: &mut Swept) {
        let (Extent { after, width, .. }, all) = (self.first, self.region.pair.target.len());
        let (source, mut pieces) = channel();
        source.send(mem::take(&mut swept.column)).expect("the receiver is at hand");
        drop(source);
        let starts = (after..all).step_by(width).take(self.strips);
        let end = all.min(after + self.strips * width);
        let strips = Mutex::new(starts.map(|after| {
            let (outflow, next) = channel();
            let extent = Extent { after, width: width.min(all - after), ..self.first };
            (extent, mem::replace(&mut pieces, next), (after + width < end).then_some(outflow))
        }));
        let next_strip = || strips.lock().unwrap_or_else(PoisonError::into_inner).next();
        let swept = Mutex::new(swept);
        // Threads take strips in order, so a thread only ever waits for a strip that another thread
        // is already filling, and there is no deadlock.
        (0..self.threads).into_par_iter().for_each(|_| {
            while let Some((extent, pieces, outflow)) = next_strip() {
                let Some(strip) = self.fill(extent, &pieces, outflow.as_ref()) else { continue };
                let mut swept = swept.lock().unwrap_or_else(PoisonError::into_inner);
                swept.count(&strip, extent);
                // The next strip cannot finish while `outflow` is open, so columns arrive in order.
                let column = extent.after + extent.width;
                if outflow.is_none() {
                    swept.column = strip.column;
                } else if swept.checkpoints.is_due(column) {
                    swept.checkpoints.store(self.sweep.engine, column, &strip.column);
                }
            }
        });
    }

    /// Fills one strip from the incoming `pieces` of the column before it, and sends its own last
    /// column to `outflow`. `None` if no incoming cell is live.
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

    /// Drops the dead cells at the top and the bottom of a column that arrives in pieces, as
    /// [`Column::trim`] does for a whole one.
    fn live(
        &self,
        column: usize,
        pieces: impl Iterator<Item = Column>,
    ) -> impl Iterator<Item = Column> {
        let Sweep { engine, bound, .. } = *self.sweep;
        let mut keep_top = self.region.may_start(self.sweep, column);
        // The dead cells since the last live one. They are held back, and passed on only if another
        // live cell follows. `None` until the first live cell.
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

/// Receives a piece by spinning: waits are short, and waking a sleeping thread can take longer than
/// filling a piece.
fn receive(pieces: &Receiver<Column>) -> Option<Column> {
    loop {
        match pieces.try_recv() {
            Ok(piece) => return Some(piece),
            Err(TryRecvError::Disconnected) => return None,
            Err(TryRecvError::Empty) => thread::yield_now(),
        }
    }
}
