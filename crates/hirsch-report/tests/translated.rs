//! Hits between a protein and a reading frame, in every format.

use hirsch_align::Op::{Deletion, Insertion, Match, Mismatch};
use hirsch_align::{Alignment, Scoring, Strand};
use hirsch_report::{ColumnList, Entry, Error, Format, Record, Report, Translation};

/// 52 amino acids, so that `pair` has a second block.
fn protein() -> String {
    format!("MKWH{}", "A".repeat(48))
}

/// The protein's hit at nucleotides 10..163 of 200, which have a stop codon and lack one codon.
fn render(format: Format, is_query_translated: bool, frame: i8, columns: &str) -> String {
    let (protein, translated) = (protein(), format!("M*H{}", "A".repeat(48)));
    let nucleotides = [b'N'; 200];
    let (protein, dna) = (Entry::new(b"p", protein.as_bytes()), Entry::new(b"n", &nucleotides));
    let gap = if is_query_translated { Deletion } else { Insertion };
    let mut found = Alignment::default();
    found.cigar = [(Match, 1), (Mismatch, 1), (gap, 1), (Match, 49)].into_iter().collect();
    found.strand = if frame < 0 { Strand::Reverse } else { Strand::Forward };
    let record = if is_query_translated {
        (found.query, found.target) = (10..163, 0..52);
        Record::new(dna, protein, &found)
            .with_translation(Translation::of_query(frame, translated.as_bytes()))
    } else {
        (found.query, found.target) = (0..52, 10..163);
        Record::new(protein, dna, &found)
            .with_translation(Translation::of_target(frame, translated.as_bytes()))
    };
    let report = Report::builder(format, &Scoring::protein()).translated(true);
    let report = report.columns(columns.parse::<ColumnList>().ok()).build().unwrap();
    let (mut batch, mut writer) = (report.batch(), report.writer(Vec::new()));
    batch.record(&record.with_upper_bound(Some(77))).unwrap();
    writer.write(batch.finish()).unwrap();
    String::from_utf8(writer.finish().unwrap()).unwrap().replace('\t', " ")
}

#[test]
fn blast6_counts_down_only_along_nucleotides_in_a_negative_frame() {
    let cases = [
        (false, 2, "p n 96.154 52 1 1 1 52 11 163 NA NA\n", "0/2 N/A 100\n"),
        (false, -2, "p n 96.154 52 1 1 1 52 163 11 NA NA\n", "0/-2 N/A 100\n"),
        (true, 2, "n p 96.154 52 1 1 11 163 1 52 NA NA\n", "2/0 N/A 77\n"),
        (true, -2, "n p 96.154 52 1 1 163 11 1 52 NA NA\n", "-2/0 N/A 77\n"),
    ];
    for (is_query, frame, standard, others) in cases {
        assert_eq!(render(Format::Blast6, is_query, frame, ""), standard);
        assert_eq!(render(Format::Blast6, is_query, frame, "std"), standard);
        assert_eq!(render(Format::Blast6, is_query, frame, "frames sstrand qcovhsp"), others);
    }
}

#[test]
fn tables_have_nucleotide_ranges_and_amino_acid_rows() {
    let row = "p n - 0 0 52 52 10 163 200 96.15 50 1 1 0 1=1X1I49=\n";
    assert!(render(Format::Tsv, false, -2, "").ends_with(row));
    let columns = "frame,query_coverage,target_coverage,upper_bound,query_aligned,qseq,sseq";
    let (protein, gapped) = (protein(), format!("M*-H{}", "A".repeat(48)));
    assert_eq!(
        render(Format::Blast6, true, -2, columns),
        format!("-2 76.50 100.00 77 {gapped} {gapped} {protein}\n")
    );
    assert_eq!(
        render(Format::Fasta, false, -2, ""),
        format!(">p 1-52 +\n{protein}\n>n 11-163 -\n{gapped}\n")
    );
    assert_eq!(render(Format::Bed, false, -2, ""), "n 10 163 p 2 -\n");
}

#[test]
fn pair_numbers_the_translated_row_by_nucleotide() {
    for (is_query, side) in [(false, "target"), (true, "query")] {
        for (frame, expected) in [(2, ["11 157", "158 163"]), (-2, ["163 17", "16 11"])] {
            let text = render(Format::Pair, is_query, frame, "");
            let positions = |name: &str| -> Vec<String> {
                let rows = text.lines().filter(|line| line.starts_with(name));
                let words = rows.map(|line| Vec::from_iter(line.split_whitespace()));
                words.map(|words| format!("{} {}", words[1], words[3])).collect()
            };
            assert_eq!(positions("n "), expected);
            assert_eq!(positions("p "), ["1 50", "51 52"]);
            assert!(text.contains(&format!("with frame {frame:+} of the {side}\n")), "{text}");
            assert!(text.contains(" M*-HAA"), "{text}");
        }
    }
}

#[test]
fn the_page_has_the_frame_and_no_dot_plot() {
    let page = render(Format::Html, false, -2, "");
    assert!(page.contains("\"frame\":-2") && page.contains("\"target\":\"M*-HAA"));
    assert!(!page.contains("<svg"));
}

#[test]
fn sam_bam_and_paf_alone_refuse_by_name() {
    for format in Format::all() {
        let built = Report::builder(format, &Scoring::protein()).translated(true).build();
        let refuses = matches!(format, Format::Sam | Format::Bam | Format::Paf);
        assert_eq!(format.check_translated().is_err(), refuses);
        assert_eq!(matches!(built, Err(Error::Translated(_))), refuses);
        assert!(built.err().is_none_or(|error| error.to_string().contains(format.name())));
    }
}
