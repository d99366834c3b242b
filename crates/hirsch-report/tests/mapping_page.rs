//! The plots of mapped reads in `html`.

use std::ops::Range;

use hirsch_align::{Alignment, Op, Scoring, Strand};
use hirsch_report::{Entry, Format, MappedRead, Record, Report, Supplement};

static LETTERS: [u8; 4800] = [b'A'; 4800];

/// A record's number, the read's range, the start on the record, and the strand.
type Piece = (usize, Range<usize>, usize, Strand);

/// The page of reads, each given by its length and its pieces, on 30 records of 4,800 bases.
fn page(reads: &[(usize, Vec<Piece>)], has_qualities: bool) -> String {
    let names: Vec<_> = (0..30).map(|record| format!("<t{record}>")).collect();
    let references = names.iter().map(|name| (name.as_bytes(), LETTERS.len()));
    let report =
        Report::builder(Format::Html, &Scoring::dna()).references(references).build().unwrap();
    let mut writer = report.writer(Vec::new());
    for (length, pieces) in reads {
        let letters = &LETTERS[..*length];
        let query = Entry::new(b"<q>", letters).with_quality(has_qualities.then_some(letters));
        let alignments: Vec<_> = pieces.iter().map(alignment).collect();
        let records = pieces.iter().zip(&alignments).map(|(piece, alignment)| {
            Record::new(query, Entry::new(names[piece.0].as_bytes(), &LETTERS), alignment)
        });
        let records: Vec<_> = records.collect();
        let others: Vec<_> =
            records.iter().skip(1).map(|&record| Supplement::new(record, 60)).collect();
        let mut read = MappedRead::new(query, &records[..records.len().min(1)], 2 * *length as i64);
        read.supplementary = &others;
        let mut batch = report.batch();
        batch.read(&read).unwrap();
        writer.write(batch.finish()).unwrap();
    }
    String::from_utf8(writer.finish().unwrap()).unwrap()
}

fn alignment((_, query, start, strand): &Piece) -> Alignment {
    let mut alignment = Alignment::default();
    (alignment.score, alignment.strand) = (2 * query.len() as i64, *strand);
    (alignment.query, alignment.target) = (query.clone(), *start..start + query.len());
    alignment.cigar = [(Op::Match, query.len())].into_iter().collect();
    alignment
}

fn assert_has(page: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(page.contains(part), "{part}"));
}

#[test]
fn contigs_are_ordered_and_turned_by_their_best_alignments() {
    let inverted =
        vec![(7, 1000..3000, 1800, Strand::Reverse), (7, 0..1000, 3800, Strand::Forward)];
    let contigs = [(3000, inverted), (1800, vec![(7, 0..1800, 0, Strand::Forward)]), (90, vec![])];
    let page = page(&contigs, false);
    assert_has(
        &page,
        &[
            r#"<path class="along" d="M0.0 0.0L180.0 180.0"/>"#,
            r#"<path class="along" d="M180.0 180.0L380.0 380.0"/>"#,
            r#"<path class="against" d="M380.0 480.0L480.0 380.0"/>"#,
            "3,000 bases, strand −",
            "Drawn: 2 of 3 contigs; the others are unmapped.",
            "Drawn: 1 of 30 records",
            "4,800 bases, 100.0% covered, mean depth 1.00<",
            "<b>1</b> in several pieces",
            "<span>1 proven optimal</span>",
            "<span>2 left open</span>",
        ],
    );
    assert!(!page.contains("<q>") && !page.contains("<t7>"));
}

#[test]
fn only_an_assembly_has_a_dot_plot() {
    let has_plot = |length, copies, has_qualities| {
        let reads = vec![(length, vec![(0, 0..length, 0, Strand::Forward)]); copies];
        page(&reads, has_qualities).contains("id=\"contigs\"")
    };
    assert!(has_plot(1000, 3, false));
    assert!(!has_plot(999, 3, false) && !has_plot(1000, 4, false) && !has_plot(1000, 3, true));
}

#[test]
fn of_many_records_the_deepest_have_a_plot() {
    let read = |record| (100, vec![(record, 0..50 + record, 0, Strand::Forward)]);
    let page = page(&(0..29).map(read).collect::<Vec<_>>(), true);
    let has_plot = |record: &usize| page.contains(&format!("<b>&#60;t{record}&#62;</b>"));
    assert!((0..30).filter(has_plot).eq(5..29));
    assert_has(&page, &["Of the 29 records with reads, the 24 ", "only in the first plot: 1."]);
    assert_eq!(page.matches("<circle").count(), 29);
}

#[test]
fn unmapped_reads_alone_give_shares_and_no_plot() {
    let page = page(&[(0, vec![]), (50, vec![])], false);
    assert_has(&page, &["<b>2</b> reads", "<b>0</b> mapped, 0.0%", "2 left open</span> (100.00%)"]);
    assert!(!page.contains("<svg"));
}
