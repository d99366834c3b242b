//! A target that holds only some of its letters gives the bytes that the whole one gives.

use hirsch_align::{Aligner, Alignment, Alphabet, Mode, Scoring, Strands, reverse_complement};
use hirsch_report::{Batch, Entry, Format, MappedRead, Record, Report, Supplement};

fn genome() -> Vec<u8> {
    let states = std::iter::successors(Some(1_u64), |state| {
        Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1))
    });
    states.take(6000).map(|state| b"ACGT"[(state >> 62) as usize]).collect()
}

/// The target with the letters of an alignment and `margin` more on each side, or else with all.
fn target<'a>(genome: &'a [u8], alignment: &Alignment, margin: Option<usize>) -> Entry<'a> {
    let Some(margin) = margin else { return Entry::new(b"t", genome) };
    let (start, end) = (alignment.target.start - margin, alignment.target.end + margin);
    Entry::new(b"t", &genome[start..end]).within(start, genome.len())
}

fn render(report: &Report, fill: impl Fn(&mut Batch<'_>)) -> Vec<u8> {
    let (mut batch, mut writer) = (report.batch(), report.writer(Vec::new()));
    fill(&mut batch);
    writer.write(batch.finish()).unwrap();
    writer.finish().unwrap()
}

#[test]
fn every_format_gives_the_same_bytes() {
    let genome = genome();
    // Two parts, each with a deletion and a substitution, the second on the reverse strand.
    let edited = |at: usize| [&genome[at..at + 700], b"N", &genome[at + 704..at + 1400]].concat();
    let read = [edited(100), reverse_complement(&edited(3000))].concat();
    let aligner = Aligner::new(Scoring::dna(), Mode::Local).with_strands(Strands::Both).unwrap();
    let found = [0..1600, 2900..4500].map(|window| {
        let mut alignment = aligner.align(&read, &genome[window.clone()]).unwrap();
        alignment.target.start += window.start;
        alignment.target.end += window.start;
        alignment
    });
    let query = Entry::new(b"q", &read);
    for format in Format::all() {
        let outputs = |margin| {
            let report = || {
                let builder = Report::builder(format, aligner.scoring());
                builder.references([(&b"t"[..], genome.len())]).build().unwrap()
            };
            let records = found
                .each_ref()
                .map(|found| Record::new(query, target(&genome, found, margin), found));
            let parts = [Supplement::new(records[1], 7)];
            let mut split = MappedRead::new(query, &records[..1], 9000);
            split.supplementary = &parts;
            let repeated = MappedRead::new(query, &records, 9000);
            [
                render(&report(), |batch| batch.query(&query, &records).unwrap()),
                render(&report(), |batch| batch.read(&split).unwrap()),
                render(&report(), |batch| batch.pair([&split, &repeated], true).unwrap()),
            ]
        };
        let whole = outputs(None);
        assert!(outputs(Some(0)) == whole && outputs(Some(9)) == whole, "{format:?}");
    }
}

#[test]
fn a_dot_plot_needs_the_whole_target() {
    let genome = genome();
    let aligner = Aligner::new(Scoring::dna(), Mode::Local);
    let found = aligner.align(&genome[500..600], &genome).unwrap();
    let has_plot = |margin| {
        let query = Entry::new(b"q", &genome[500..600]);
        let record = Record::new(query, target(&genome, &found, margin), &found);
        let report = Report::builder(Format::Html, aligner.scoring()).build().unwrap();
        let page = render(&report, |batch| batch.record(&record).unwrap());
        String::from_utf8(page).unwrap().contains("Dot plot of")
    };
    assert_eq!([None, Some(0)].map(has_plot), [true, false]);
}

#[test]
fn text_counts_its_offset_in_characters() {
    let aligner = Aligner::new(Scoring::builder(Alphabet::Text).build().unwrap(), Mode::Infix);
    let (query, whole) = ("ßüx".as_bytes(), "ééaßüxb".as_bytes());
    let found = aligner.align(query, whole).unwrap();
    for format in [Format::Pair, Format::Tsv] {
        let report = Report::builder(format, aligner.scoring()).build().unwrap();
        let targets = [Entry::new(b"t", whole), Entry::new(b"t", "aßüx".as_bytes()).within(2, 7)];
        let [whole, partial] = targets.map(|target| {
            let record = Record::new(Entry::new(b"q", query), target, &found);
            render(&report, |batch| batch.record(&record).unwrap())
        });
        assert_eq!(whole, partial);
    }
}
