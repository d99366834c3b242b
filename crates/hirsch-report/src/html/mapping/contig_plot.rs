//! The dot plot of contigs against the reference, in SVG.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display, Formatter};

use super::Reference;
use super::contig::{Contig, Piece};
use crate::html::axis::{bases, shortened, ticks};
use crate::html::markup::{Escaped, Grouped};

const SIDE: f64 = 480.0;
/// The width of a label's character, in SVG units.
const CHARACTER: f64 = 7.0;
/// The height of a line of labels.
const LINE: f64 = 12.0;
/// The characters of a contig's name that fit beside the plot.
const MAX_LABEL: usize = 14;
/// The least width of a contig or a reference record, in SVG units, that gets a grid line.
const MIN_BAND: f64 = 3.0;

pub(super) struct ContigPlot<'a> {
    /// The contigs, in the order of their primary alignments along the reference.
    contigs: Vec<&'a Contig>,
    reference: &'a Reference,
    /// For each reference record that some contig aligns to, its start along the horizontal axis,
    /// in bases.
    starts: BTreeMap<usize, usize>,
    /// The lengths of the horizontal and the vertical axis, in bases.
    extent: [usize; 2],
    /// The numbers of sequences and of alignments in the whole run, drawn or not.
    totals: [usize; 2],
}

impl<'a> ContigPlot<'a> {
    pub(super) fn new(
        mut contigs: Vec<&'a Contig>,
        reference: &'a Reference,
        totals: [usize; 2],
    ) -> Self {
        contigs.sort_by_key(|contig| (contig.pieces[0].record, contig.pieces[0].target.start));
        let pieces = contigs.iter().flat_map(|contig| &contig.pieces);
        let (mut starts, mut across) = (BTreeMap::new(), 0);
        for record in pieces.map(|piece| piece.record).collect::<BTreeSet<_>>() {
            starts.insert(record, across);
            across += reference.place(record).len();
        }
        let down = contigs.iter().map(|contig| contig.length).sum();
        Self { contigs, reference, starts, extent: [across, down], totals }
    }

    /// Where a position lies across (axis 0) or down (axis 1).
    fn scaled(&self, axis: usize, position: usize) -> f64 {
        SIDE * position as f64 / self.extent[axis] as f64
    }

    /// Each contig, with its start along the vertical axis, in bases.
    fn rows(&self) -> impl Iterator<Item = (&Contig, usize)> {
        self.contigs.iter().scan(0, |end, &contig| {
            *end += contig.length;
            Some((contig, *end - contig.length))
        })
    }

    fn axes(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (&record, &start) in &self.starts {
            let [x, width] =
                [start, self.reference.place(record).len()].map(|bases| self.scaled(0, bases));
            if width >= MIN_BAND {
                writeln!(f, r#"<path class="grid" d="M{x:.1} -6V{SIDE}"/>"#)?;
            }
            if width >= 4.0 * CHARACTER {
                let name = shortened(self.reference.name(record), (width / CHARACTER) as usize - 1);
                writeln!(
                    f,
                    r#"<text x="{:.1}" y="-8">{}</text>"#,
                    x + width / 2.0,
                    Escaped(&name)
                )?;
            }
        }
        for position in ticks(self.extent[0], 7) {
            let (x, y) = (self.scaled(0, position), SIDE + 18.0);
            writeln!(f, r#"<path class="frame" d="M{x:.1} {SIDE}v4"/>"#)?;
            writeln!(f, r#"<text x="{x:.1}" y="{y}">{}</text>"#, bases(position))?;
        }
        for (contig, above) in self.rows() {
            let [y, height] = [above, contig.length].map(|bases| self.scaled(1, bases));
            if height >= MIN_BAND {
                writeln!(f, r#"<path class="grid" d="M0 {y:.1}H{SIDE}"/>"#)?;
            }
            if height >= LINE {
                let (y, name) = (y + height / 2.0, shortened(contig.name.as_bytes(), MAX_LABEL));
                writeln!(f, r#"<text class="left" x="-6" y="{y:.1}">{}</text>"#, Escaped(&name))?;
            }
        }
        writeln!(f, r#"<text x="{}" y="-8">+</text>"#, SIDE + 11.0)?;
        writeln!(f, r#"<text x="{}" y="-8">−</text>"#, SIDE + 23.0)?;
        writeln!(f, r#"<rect class="frame" width="{SIDE}" height="{SIDE}"/>"#)
    }

    /// Draws one contig: a mark for its strand in the margin, and a line for each alignment.
    fn contig(&self, contig: &Contig, above: usize, f: &mut Formatter<'_>) -> fmt::Result {
        let (sign, x) = if contig.is_reverse() { ('−', SIDE + 19.0) } else { ('+', SIDE + 7.0) };
        let (name, length) = (Escaped(&contig.name), Grouped(contig.length));
        writeln!(f, "<g><title>{name}: {length} bases, strand {sign}</title>")?;
        let [y, height] = [above, contig.length].map(|bases| self.scaled(1, bases));
        writeln!(f, r#"<path class="strand" d="M{x} {y:.2}h8v{height:.2}h-8z"/>"#)?;
        for Piece { record, query, target, is_reverse } in &contig.pieces {
            let [x1, x2] = [target.start, target.end]
                .map(|position| self.scaled(0, self.starts[record] + position));
            let ends =
                if *is_reverse { [query.end, query.start] } else { [query.start, query.end] };
            let turned =
                ends.map(
                    |position| {
                        if contig.is_reverse() { contig.length - position } else { position }
                    },
                );
            let [y1, y2] = turned.map(|position| self.scaled(1, above + position));
            let class = if *is_reverse == contig.is_reverse() { "along" } else { "against" };
            writeln!(f, r#"<path class="{class}" d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}"/>"#)?;
        }
        writeln!(f, "</g>")
    }

    fn omissions(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut note = |drawn: usize, total: usize, what: &str| match drawn < total {
            true => writeln!(
                f,
                r#"<p class="omitted">Drawn: {} of {} {what}.</p>"#,
                Grouped(drawn),
                Grouped(total)
            ),
            false => Ok(()),
        };
        let pieces = self.contigs.iter().map(|contig| contig.pieces.len()).sum();
        let which = match pieces < self.totals[1] {
            true => "contigs, the longest that map",
            false => "contigs; the others are unmapped",
        };
        note(self.contigs.len(), self.totals[0], which)?;
        note(pieces, self.totals[1], "alignments")?;
        note(
            self.starts.len(),
            self.reference.records(),
            "records, those that these contigs lie on",
        )
    }
}

impl Display for ContigPlot<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "<section id=\"contigs\" class=\"plot\">")?;
        writeln!(f, "<h2>Contigs against the reference</h2>\n<figure>")?;
        writeln!(f, r#"<svg viewBox="-116 -24 {} {}" role="img""#, SIDE + 150.0, SIDE + 48.0)?;
        writeln!(f, r#"aria-label="Dot plot of the contigs against the reference">"#)?;
        // A ring marks an inversion that is too short for its slope to be visible.
        writeln!(f, r#"<marker id="ring" overflow="visible"><circle r="1.8"/></marker>"#)?;
        self.axes(f)?;
        self.rows().try_for_each(|(contig, above)| self.contig(contig, above, f))?;
        writeln!(
            f,
            "</svg>\n<figcaption>\n<ul class=\"legend\">\
             <li><i class=\"key along\"></i>On the strand of the contig's best alignment</li>\
             <li><i class=\"key against\"></i>On the other strand</li></ul>\n\
             <p>The reference runs across. The contigs run down, ordered and turned by their best \
             alignments, whose strands are in the right margin.</p>"
        )?;
        self.omissions(f)?;
        writeln!(f, "</figcaption>\n</figure>\n</section>")
    }
}
