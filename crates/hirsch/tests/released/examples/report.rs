//! The documentation's examples for `hirsch-report`, as commit e158264 released them.
//!
//! Never edit this file: users have code like it. If it fails, mend the library.

#[test]
fn explanation_report() -> Result<(), Box<dyn std::error::Error>> {
    use hirsch_align::{Alphabet, Comparer, Metric};
    use hirsch_report::{Entry, ExplanationReport};

    let (query, target) = (Entry::new(b"q", b"cat"), Entry::new(b"t", b"cart"));
    let comparer = Comparer::new(Metric::Edit, Alphabet::Text)?;
    let explanation = comparer.explain(query.letters, target.letters)?;
    let mut out = Vec::new();
    ExplanationReport::new(&explanation, query, target).write_text(&mut out)?;
    assert!(String::from_utf8(out)?.contains("insert r"));
    Ok(())
}

#[test]
fn named() {
    use hirsch_report::Format;

    assert_eq!(Format::named("M8"), Some(Format::Blast6));
    assert!(Format::all().all(|format| Format::named(format.name()) == Some(format)));
}

#[test]
fn front_page() -> Result<(), Box<dyn std::error::Error>> {
    use hirsch_align::{Aligner, Mode, Scoring};
    use hirsch_report::{Entry, Format, Record, Report};

    let aligner = Aligner::new(Scoring::dna(), Mode::Local);
    let (query, target) = (Entry::new(b"q", b"AC"), Entry::new(b"t", b"GACG"));
    let alignment = aligner.align(query.letters, target.letters)?;

    let report = Report::builder(Format::Paf, aligner.scoring()).build()?;
    let mut batch = report.batch();
    batch.record(&Record::new(query, target, &alignment))?;

    let mut writer = report.writer(Vec::new());
    writer.write(batch.finish())?;
    let paf = writer.finish()?;
    assert_eq!(paf, b"q\t2\t0\t2\t+\tt\t4\t1\t3\t2\t2\t255\tAS:i:4\tNM:i:0\tcg:Z:2M\n");
    Ok(())
}

#[test]
fn phylip_writer() -> Result<(), std::io::Error> {
    let mut matrix = hirsch_report::PhylipWriter::new(Vec::new(), 2)?;
    matrix.row(b"human", [0, 7])?;
    matrix.row(b"orangutan", [7, 0])?;
    assert_eq!(matrix.into_inner(), b"    2\nhuman      0 7\norangutan  7 0\n");
    Ok(())
}

#[test]
fn read_group() -> Result<(), hirsch_report::Error> {
    use hirsch_report::ReadGroup;

    let group: ReadGroup = r"@RG\tID:lane1\tSM:bee".parse()?;
    assert_eq!(group.id(), "lane1");
    assert!(r"@RG\tSM:bee".parse::<ReadGroup>().is_err());
    Ok(())
}
