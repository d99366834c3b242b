//! The documentation's examples for `hirsch-map`, as commit e158264 released them.
//!
//! Never edit this file: users have code like it. If it fails, mend the library.

#[test]
fn split_at_origin() -> Result<(), hirsch_map::Error> {
    use hirsch_align::{Aligner, Mode, Scoring};
    use hirsch_map::{Index, Mapper, Read, Reference};

    let index = Index::new(Reference::new([("plasmid", "CCGATTACAGGCTTAACGTCATGGA")])?);
    let aligner = Aligner::new(Scoring::dna(), Mode::Local);
    let mapper = Mapper::new(&index, aligner)?.with_circular([0]).with_min_score(20);
    let whole = &mapper.map(&[Read::new(b"read", b"ATGGACCGATTAC")])?[0].placements[0];
    assert_eq!(whole.alignment.target, 20..33);
    let pieces = whole.split_at_origin(index.reference(), &Scoring::dna()).unwrap();
    assert!(pieces.into_iter().map(|piece| piece.target).eq([0..8, 20..25]));
    Ok(())
}

#[test]
fn write() -> Result<(), Box<dyn std::error::Error>> {
    use hirsch_map::{Index, Reference};

    let (index, mut file) = (Index::new(Reference::new([("a", "GATTACA")])?), Vec::new());
    index.write(&mut file)?;
    assert_eq!(Index::read(&file[..])?.reference(), index.reference());
    Ok(())
}

#[test]
fn front_page() -> Result<(), hirsch_map::Error> {
    use hirsch_align::{Aligner, Mode, Scoring, Strands};
    use hirsch_map::{Index, Mapper, Read, Reference, Verdict};

    let index = Index::new(Reference::new([("plasmid", "CCGATTACAGGCTTAACGTCATGGA")])?);
    let aligner = Aligner::new(Scoring::dna(), Mode::Local).with_strands(Strands::Both)?;
    let mapper = Mapper::new(&index, aligner)?.with_min_score(20);
    let mapping = &mapper.map(&[Read::new(b"read", b"TACAGGCTTAAC")])?[0];
    assert_eq!(mapping.placements[0].alignment.target, 5..17);
    assert_eq!((mapping.upper_bound, mapping.verdict), (24, Verdict::Optimal));
    Ok(())
}

#[test]
fn pair_mapper() -> Result<(), hirsch_map::Error> {
    use hirsch_align::{Aligner, Mode, Scoring, Strands};
    use hirsch_map::{Index, InsertSize, Mapper, PairMapper, Read, Reference};

    let records = [("a", "GATTACAGGCTTCCCC"), ("b", "GATTACAGGCTTCCCCCCAACGTCATGGAT")];
    let index = Index::new(Reference::new(records)?);
    let aligner = Aligner::new(Scoring::dna(), Mode::Local).with_strands(Strands::Both)?;
    let mapper = Mapper::new(&index, aligner)?.with_min_score(20);
    let reads = [Read::new(b"pair", b"GATTACAGGCTT"), Read::new(b"pair", b"ATCCATGACGTT")];
    let pair = &PairMapper::new(mapper, InsertSize::new(30, 2)).map(&[reads])?[0];
    assert!(pair.is_proper);
    assert_eq!(pair.mates[0].placements[0].record, 1);
    Ok(())
}
