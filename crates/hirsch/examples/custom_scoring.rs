//! A matrix of one's own, in which a transition costs less than a transversion, with affine gaps.

use hirsch::align::{Aligner, Alphabet, Matrix, Mode, Scoring};
use hirsch::{AlignJob, Pairs, Runner, Source};

const MATRIX: &str = "
   A  C  G  T
A  3 -4 -1 -4
C -4  3 -4 -1
G -1 -4  3 -4
T -4 -1 -4  3";

fn main() -> hirsch::Result<()> {
    let matrix = Matrix::parse("transitions", MATRIX.as_bytes())?;
    let scoring = Scoring::builder(Alphabet::Dna).matrix(matrix).gap_open(5).gap(1).build()?;
    let sequences = [("a", "GATTACAGGCT"), ("b", "GACTACAGGCT"), ("c", "GATTAGGCA")];
    let pairs = Pairs::Within(Source::from_sequences("mine", sequences));

    AlignJob::new(Aligner::new(scoring, Mode::Global), pairs).for_each(&Runner::new(), |pair| {
        let [query, target] = [pair.query, pair.target].map(|record| record.name().escape_ascii());
        let cigar = pair.alignment.expect("the job is not of scores only").cigar;
        println!("{query} {target} {} {cigar}", pair.score);
        Ok(())
    })?;
    Ok(())
}
