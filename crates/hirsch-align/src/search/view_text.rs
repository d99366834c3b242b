//! Sequences as the text that protein seeds are looked for in.

use crate::Sequence;
use crate::seeds::{Side, Text};
use crate::views::Views;

/// A record of more nucleotides than this is aligned only in windows. A shorter one is aligned
/// whole, in all its frames, which costs little more.
const MAX_WHOLE_NUCLEOTIDES: usize = 3000;

/// The views of some sequences as one text.
#[derive(Debug, Clone)]
pub(super) struct ViewText {
    pub text: Text,
    pub views: Vec<TextView>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct TextView {
    /// The place of its sequence among those of the text, and its own among that one's views.
    pub place: u32,
    pub frame: u8,
    pub length: u32,
    /// The letters of all its sequence's views. `None` if that is aligned in windows.
    pub whole: Option<u32>,
}

impl ViewText {
    pub(super) fn new<'a, S: std::borrow::Borrow<Sequence> + 'a>(
        sequences: impl Iterator<Item = &'a Views<S>> + Clone,
        side: Side,
        may_cut: bool,
    ) -> Self {
        let mut views = Vec::new();
        for (place, of) in (0..).zip(sequences.clone()) {
            let is_cut = may_cut && of.itself().is_none() && of.len() > MAX_WHOLE_NUCLEOTIDES;
            let whole = (!is_cut).then(|| of.viewed_letters() as u32);
            views.extend((0..).zip(of.sequences()).map(|(frame, view)| TextView {
                place,
                frame,
                length: view.len() as u32,
                whole,
            }));
        }
        Self { text: Text::new(sequences.flat_map(Views::sequences), side), views }
    }
}
