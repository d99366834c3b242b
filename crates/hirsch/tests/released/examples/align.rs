//! The documentation's examples for `hirsch-align`, as commit e158264 released them.
//!
//! Never edit this file: users have code like it. If it fails, mend the library.

#[test]
fn aligner() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Aligner, Mode, Scoring, Strand, Strands};

    let aligner = Aligner::new(Scoring::dna(), Mode::Local).with_strands(Strands::Both)?;
    let alignment = aligner.align(b"AAGGATCGTC", b"CCGACGATCCGG")?;
    assert_eq!((alignment.score, alignment.strand), (16, Strand::Reverse));
    assert_eq!((alignment.query, alignment.target), (2..10, 2..10));
    Ok(())
}

#[test]
fn cigar() {
    use hirsch_align::{Cigar, Op};

    let cigar: Cigar = [(Op::Match, 2), (Op::Match, 1), (Op::Deletion, 2)].into_iter().collect();
    assert_eq!(cigar.to_string(), "3=2D");
    assert_eq!((cigar.count(Op::Match), cigar.columns()), (3, 5));
}

#[test]
fn edit_distance() {
    assert_eq!(hirsch_align::edit_distance("vintner", "writers"), 5);
}

#[test]
fn edit_distance_within() {
    use hirsch_align::edit_distance_within;

    assert_eq!(edit_distance_within("Sunday", "Saturday", 3), Some(3));
    assert_eq!(edit_distance_within("Sunday", "Saturday", 2), None);
}

#[test]
fn indel_distance() {
    assert_eq!(hirsch_align::indel_distance("vintner", "writers"), 6);
}

#[test]
fn hamming_distance() {
    assert_eq!(hirsch_align::hamming_distance("GATTACA", "GACTATA"), Some(2));
}

#[test]
fn longest_common_subsequence() {
    assert_eq!(hirsch_align::longest_common_subsequence("Sunday", "Saturday"), b"Suday");
}

#[test]
fn longest_common_substring() {
    assert_eq!(hirsch_align::longest_common_substring("Sunday", "Saturday"), b"day");
}

#[test]
fn explain() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Alphabet, Comparer, Metric};

    let explanation =
        Comparer::new(Metric::Edit, Alphabet::Text)?.explain(b"vintner", b"writers")?;
    assert_eq!(explanation.cell(7, 7).value, Some(5));
    assert_eq!(explanation.optimal().count().to_u64(), Some(3));
    Ok(())
}

#[test]
fn comparer() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Alphabet, Comparer, Metric};

    let comparer = Comparer::new(Metric::Edit, Alphabet::Text)?;
    let (query, target) = ("naïve".as_bytes(), "knave".as_bytes());
    assert_eq!(comparer.measure(query, target)?, Some(2));
    assert_eq!(comparer.witness(query, target)?.unwrap().cigar.to_string(), "1D2=1I2=");
    assert_eq!(comparer.with_max_distance(1)?.measure(query, target)?, None);
    Ok(())
}

#[test]
fn explanation() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Aligner, Mode, Scoring};

    let explanation = Aligner::new(Scoring::dna(), Mode::Global).explain(b"CAT", b"CAAT")?;
    let cell = explanation.cell(2, 3);
    assert_eq!((cell.value, cell.diagonal, cell.left, cell.up), (Some(-1), true, true, false));
    Ok(())
}

#[test]
fn optimal_alignments() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Aligner, Mode, Scoring};

    let optimal = Aligner::new(Scoring::dna(), Mode::Global).optimal_alignments(b"CAT", b"CAAT")?;
    let cigars: Vec<_> = optimal.iter().map(|alignment| alignment.cigar.to_string()).collect();
    assert_eq!(cigars, ["1=1D2=", "2=1D1="]);
    assert_eq!(optimal.count().to_string(), "2");
    Ok(())
}

#[test]
fn extend() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Aligner, Mode, Scoring};

    let aligner = Aligner::new(Scoring::dna(), Mode::Global);
    let found = aligner.extend(b"GATCACGTTTT", b"GATTCACGAAAA")?;
    assert_eq!((found.score, found.query, found.target), (9, 7, 8));
    Ok(())
}

#[test]
fn finder() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Alphabet, Finder};

    let finder = Finder::new(["GATTC"], Alphabet::Dna, 1)?;
    let found = finder.find(b"GATTCAAAAGACTC")?;
    let places: Vec<_> =
        found.iter().map(|it| (it.alignment.target.clone(), it.distance())).collect();
    assert_eq!(places, [(0..5, 0), (9..14, 1)]);
    Ok(())
}

#[test]
fn front_page() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Aligner, Mode, Scoring};

    let aligner = Aligner::new(Scoring::dna(), Mode::Global);
    let alignment = aligner.align(b"GCAAAT", b"GCAAAAT")?;
    assert_eq!((alignment.score, alignment.cigar.to_string().as_str()), (7, "2=1D4="));
    alignment.verify(b"GCAAAT", b"GCAAAAT", aligner.scoring())?;
    Ok(())
}

#[test]
fn matrix() -> Result<(), hirsch_align::Error> {
    use hirsch_align::Matrix;

    let pam = Matrix::named("pam250").unwrap();
    assert_eq!(pam.score(b'W', b'w'), Some(17));

    let own = Matrix::parse("mine", b"   A  C\nA  1 -2\nC -3  1\n")?;
    assert_eq!(own.score(b'C', b'A'), Some(-3));
    Ok(())
}

#[test]
fn scoring() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Alphabet, Matrix, Scoring};

    let blast = Scoring::builder(Alphabet::Protein)
        .matrix(Matrix::named("BLOSUM62").unwrap())
        .gap_open(11)
        .gap(1)
        .build()?;
    assert_eq!(blast.to_string(), "BLOSUM62, gap open 11, gap 1");
    assert_eq!(Scoring::dna().to_string(), "match 2, mismatch 4, gap 5");
    Ok(())
}

#[test]
fn search() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Aligner, Database, Mode, Scoring, Top};

    let scoring = Scoring::protein();
    let database = Database::new(["GGGG", "PAWHEAE", "HEAGAWGHEE"], &scoring)?;
    let hits = Aligner::new(scoring, Mode::Local).search(b"AWGHE", &database, Top(2))?;
    assert_eq!(hits.iter().map(|hit| hit.target).collect::<Vec<_>>(), [2, 1]);
    Ok(())
}

#[test]
fn sequence() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Alphabet, Sequence};

    assert_eq!(Sequence::new(b"acgu", Alphabet::Dna)?, Sequence::new(b"ACGT", Alphabet::Dna)?);
    assert!(Sequence::new(b"MEL", Alphabet::Dna).is_err());
    Ok(())
}

#[test]
fn significance() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Aligner, Mode, Scoring};

    let aligner = Aligner::new(Scoring::dna(), Mode::Local);
    let query = aligner.scoring().encode(&b"ACGT".repeat(25))?;
    let twenty_matches = aligner.significance(40, &query, 1_000_000, 1).unwrap();
    assert_eq!(format!("{:.0e}", twenty_matches.evalue), "3e-4");
    Ok(())
}

#[test]
fn reverse_complement() {
    assert_eq!(hirsch_align::reverse_complement(b"AcGuRN"), b"NYaCgT");
}

#[test]
fn to_bio() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Aligner, Mode, Scoring};

    let (query, target) = (b"GATTACA", b"CCGATACAGG");
    let found = Aligner::new(Scoring::dna(), Mode::Infix).align(query, target)?;
    let converted = found.to_bio(Mode::Infix, query.len(), target.len()).unwrap();
    assert_eq!((converted.ystart, converted.cigar(false).as_str()), (2, "2=1I4="));
    Ok(())
}

#[test]
fn manual_readme() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Aligner, Mode, Scoring};

    let aligner = Aligner::new(Scoring::dna(), Mode::Global);
    let alignment = aligner.align(b"GCAAAT", b"GCAAAAT")?;
    assert_eq!(alignment.cigar.to_string(), "2=1D4=");
    Ok(())
}

#[test]
fn manual_distance() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Alphabet, Comparer, Metric, edit_distance, edit_distance_within};

    assert_eq!(edit_distance("vintner", "writers"), 5);
    assert_eq!(edit_distance_within("vintner", "writers", 3), None);

    let comparer = Comparer::new(Metric::Lcs, Alphabet::Dna)?;
    assert_eq!(comparer.measure(b"ATCTGAT", b"tgcata")?, Some(4));
    Ok(())
}

#[test]
fn manual_explain() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Aligner, Mode, Scoring};

    let aligner = Aligner::new(Scoring::dna(), Mode::Global);
    let optimal = aligner.optimal_alignments(b"GCAAAT", b"GCAAAAT")?;
    println!("{} in all", optimal.count());
    for alignment in optimal.iter().take(10) {
        println!("{}", alignment.cigar);
    }
    Ok(())
}

#[test]
fn manual_find() -> Result<(), hirsch_align::Error> {
    use hirsch_align::{Alphabet, Finder, Strands};

    let finder = Finder::new(["GATTC"], Alphabet::Dna, 1)?.with_strands(Strands::Both)?;
    for found in finder.find(b"GATTCAAAAGACTC")? {
        println!("{:?} {} {}", found.alignment.target, found.alignment.strand, found.distance());
    }
    Ok(())
}
