//! The `html` format of differences: the table, a track for each sample, and dot plots.

use std::fmt::{self, Formatter};

use super::{Differences, Genome, Profile};
use crate::html::axis::{bases, shortened, ticks};
use crate::html::markup::{Escaped, Grouped, Link, document};

pub(crate) const STYLE: &str = include_str!("page.css");

/// The most samples with a track, and with a dot plot. More make a browser slow.
const MAX_TRACKS: usize = 1000;
const MAX_DOT_PLOTS: usize = 12;

/// A track has so many bins, each a pixel or two wide.
const BINS: usize = 500;

/// The least SNPs and deletions in a bin for each shade.
const SHADES: [usize; 4] = [1, 3, 10, 100];

/// The side of a dot plot, in pixels.
const SIDE: f64 = 300.0;

/// A sample's name, the file that it links to, and its profile.
pub(crate) type Sample<'a> = (&'a str, Option<&'a str>, &'a Profile);

pub(super) fn render(
    genome: &Genome<'_>,
    all: &[Differences],
    settings: &[(String, String)],
) -> String {
    let body = fmt::from_fn(|f| {
        writeln!(f, "<section id=\"settings\">\n<h2>Settings</h2>\n<dl>")?;
        for (label, value) in settings {
            writeln!(f, "<dt>{}</dt><dd>{}</dd>", Escaped(label), Escaped(value))?;
        }
        writeln!(f, "</dl>\n</section>\n<section>")?;
        let samples = Vec::from_iter(all.iter().map(|one| (&*one.sample, None, &one.profile)));
        table(f, &genome.lengths(), &samples)?;
        writeln!(f, "</section>\n<section id=\"dot-plots\">\n<h2>Dot plots</h2>")?;
        write!(
            f,
            "<p class=\"faint\">The reference runs across, and the sample's contigs upwards. "
        )?;
        write!(f, "<i class=\"key forward\"></i>forward <i class=\"key reverse\"></i>reverse. ")?;
        if all.len() > MAX_DOT_PLOTS {
            write!(f, "These are the {MAX_DOT_PLOTS} genomes with the most rearrangements.")?;
        }
        writeln!(f, "</p>")?;
        let mut chosen = Vec::from_iter(all);
        chosen.sort_by_key(|sample| std::cmp::Reverse(sample.rearrangements()));
        chosen.iter().take(MAX_DOT_PLOTS).try_for_each(|sample| dot_plot(f, sample))?;
        writeln!(f, "</section>")
    });
    document("Genome comparison", &body.to_string(), STYLE, "")
}

/// The samples' figures and tracks, along records with these names and lengths.
pub(crate) fn table(
    f: &mut Formatter<'_>,
    records: &[(Vec<u8>, usize)],
    samples: &[Sample<'_>],
) -> fmt::Result {
    let length = records.iter().map(|record| record.1).sum::<usize>().max(1);
    let noun = if samples.len() == 1 { "genome" } else { "genomes" };
    writeln!(f, "<h2>{} {noun} against the reference</h2>", Grouped(samples.len()))?;
    write!(
        f,
        "<p class=\"faint\"><i class=\"key unknown\"></i>mostly unknown. SNPs and deletions "
    )?;
    write!(f, "in {} bases, at least:", Grouped(length.div_ceil(BINS)))?;
    for (shade, least) in SHADES.iter().enumerate() {
        write!(f, " <i class=\"key d{shade}\"></i>{least}")?;
    }
    if samples.len() > MAX_TRACKS {
        write!(f, ". Only the first {} have a track.", Grouped(MAX_TRACKS))?;
    }
    write!(
        f,
        "</p>\n<div class=\"frame\"><table id=\"genomes\">\n<thead><tr><th>Sample<th>Identity"
    )?;
    write!(f, "<th>Reference covered<th>Sample covered<th>SNPs<th>Insertions<th>Deletions")?;
    write!(f, "<th>Rearrange&shy;ments<th class=\"track\">")?;
    axis(f, records, length)?;
    writeln!(f, "</thead>")?;
    for (index, &(name, link, profile)) in samples.iter().enumerate() {
        write!(f, "<tr><th scope=\"row\" title=\"{}\">", Escaped(name))?;
        match link {
            Some(link) => write!(f, "<a href=\"./{}\">{}</a>", Link(link), Escaped(name))?,
            None => write!(f, "{}", Escaped(name))?,
        }
        for figure in profile.figures() {
            match figure.map(|figure| figure.parse().map_err(|_| figure)) {
                Some(Ok(count)) => write!(f, "<td>{}", Grouped(count))?,
                Some(Err(percent)) => write!(f, "<td>{percent}%")?,
                None => write!(f, "<td>–")?,
            }
        }
        write!(f, "<td class=\"track\">")?;
        if index < MAX_TRACKS {
            track(f, profile, length)?;
        }
        writeln!(f, "</tr>")?;
    }
    writeln!(f, "</table></div>")
}

/// Positions if there is one record, and else the names of those that have room.
fn axis(f: &mut Formatter<'_>, records: &[(Vec<u8>, usize)], length: usize) -> fmt::Result {
    let mut label = |position: usize, text: &str| {
        let left = 100.0 * position as f64 / length as f64;
        write!(f, "<span style=\"left:{left:.1}%\">{}</span>", Escaped(text))
    };
    if records.len() == 1 {
        let mut positions = ticks(length, 6).filter(|&tick| tick < length - length / 10);
        return positions.try_for_each(|tick| label(tick, &bases(tick)));
    }
    let mut start = 0;
    for (name, letters) in records {
        if let room @ 3.. = 50 * letters / length {
            label(start, &shortened(name, room))?;
        }
        start += letters;
    }
    Ok(())
}

fn track(f: &mut Formatter<'_>, profile: &Profile, length: usize) -> fmt::Result {
    let width = length.div_ceil(BINS);
    let bins = length.div_ceil(width);
    let (mut known, mut changes) = (vec![0; bins], vec![0; bins]);
    for range in &profile.known {
        for (bin, known) in
            known.iter_mut().enumerate().take(range.end.div_ceil(width)).skip(range.start / width)
        {
            *known += range.end.min((bin + 1) * width) - range.start.max(bin * width);
        }
    }
    let deletions = profile.deleted.iter().map(|deleted| deleted.start);
    profile.snps.iter().map(|snp| snp.0).chain(deletions).for_each(|at| changes[at / width] += 1);
    let class = |bin: usize| match SHADES.iter().rposition(|&least| changes[bin] >= least) {
        _ if 2 * known[bin] < width.min(length - bin * width) => Some("unknown"),
        shade => Some(["d0", "d1", "d2", "d3"][shade?]),
    };
    write!(f, "<svg viewBox=\"0 0 {bins} 1\" preserveAspectRatio=\"none\" role=\"img\" ")?;
    write!(f, "aria-label=\"Differences along the reference\">")?;
    let mut x = 0;
    for run in Vec::from_iter((0..bins).map(class)).chunk_by(|a, b| a == b) {
        if let Some(class) = run[0] {
            write!(f, "<path class=\"{class}\" d=\"M{x} 0h{}v1H{x}\"/>", run.len())?;
        }
        x += run.len();
    }
    write!(f, "</svg>")
}

fn dot_plot(f: &mut Formatter<'_>, sample: &Differences) -> fmt::Result {
    let counts = sample.profile.counts;
    let scaled = |position: usize, all: usize| SIDE * position as f64 / all.max(1) as f64;
    let x = |position| scaled(position, counts.reference_letters);
    let y = |position| SIDE - scaled(position, counts.sample_letters);
    write!(f, "<figure><svg viewBox=\"-56 -10 {} {}\" role=\"img\" ", SIDE + 80.0, SIDE + 32.0)?;
    write!(f, "aria-label=\"Dot plot\"><rect width=\"{SIDE}\" height=\"{SIDE}\"/>")?;
    for tick in ticks(counts.reference_letters, 5) {
        write!(f, "<text x=\"{:.1}\" y=\"{}\">{}</text>", x(tick), SIDE + 15.0, bases(tick))?;
    }
    for tick in ticks(counts.sample_letters, 5) {
        write!(
            f,
            "<text class=\"left\" x=\"-5\" y=\"{:.1}\">{}</text>",
            y(tick) + 4.0,
            bases(tick)
        )?;
    }
    for block in &sample.blocks {
        let (class, from, to) = match block.is_reverse {
            true => ("reverse", block.sample.end, block.sample.start),
            false => ("forward", block.sample.start, block.sample.end),
        };
        let (left, right) = (x(block.reference.start), x(block.reference.end));
        write!(
            f,
            "<path class=\"{class}\" d=\"M{left:.1} {:.1}L{right:.1} {:.1}\"/>",
            y(from),
            y(to)
        )?;
    }
    writeln!(f, "</svg><figcaption>{}</figcaption></figure>", Escaped(&sample.sample))
}
