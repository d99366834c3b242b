use hirsch_align::{Aligner, Mode, Scoring};

use super::{BLOCK, FileError};
use crate::{Index, Mapper, Read, Reference};

fn sample() -> Index {
    let records = [
        ("one", "GATTACAGGCTTAACGTCATGGACCTAGTTGCAATCGGATCCATGCTAAGGTCTNNNNACGTTGACCA"),
        ("empty", ""),
        ("codes", "acmgrsvuwyhkdbn"),
    ];
    Index::new(Reference::new(records).unwrap())
}

fn stored(index: &Index) -> Vec<u8> {
    let mut file = Vec::new();
    index.write(&mut file).unwrap();
    file
}

fn assert_same(a: &Index, b: &Index) {
    assert_eq!(a.reference(), b.reference());
    assert_eq!((a.k, &a.starts, &a.positions), (b.k, &b.starts, &b.positions));
}

#[test]
fn an_index_comes_back_whole_from_six_bytes_a_base() {
    // The table of k-mers is at its largest for this length.
    let letters = b"GATTACACCGT".iter().cycle().take(3 * BLOCK + 1).copied().collect::<Vec<_>>();
    let long = Index::new(Reference::new([("long", &letters)]).unwrap());
    assert!(stored(&long).len() <= 6 * letters.len());
    for index in [sample(), long] {
        assert_same(&Index::read(&stored(&index)[..]).unwrap(), &index);
    }
}

#[test]
fn a_file_of_version_1_still_maps() {
    let index = Index::read(&include_bytes!("version-1.hix")[..]).unwrap();
    assert_eq!(index.reference(), sample().reference());
    let mut mapper = Mapper::new(&index, Aligner::new(Scoring::dna(), Mode::Local)).unwrap();
    // Only the stored positions can find the read.
    mapper.disable_cheap_scans();
    let mappings = mapper.map(&[Read::new(b"read", b"CGTCATGGACCTAGTTGCAATCGG")]).unwrap();
    assert_eq!(mappings[0].placements[0].alignment.target, 14..38);
}

#[test]
fn every_cut_is_refused() {
    let file = stored(&sample());
    for length in 1..file.len() {
        assert!(matches!(Index::read(&file[..length]), Err(FileError::CutShort)), "{length}");
    }
}

#[test]
fn every_changed_bit_is_refused() {
    let mut file = stored(&sample());
    for (at, bit) in (0..file.len()).flat_map(|at| (0..8).map(move |bit| (at, 1 << bit))) {
        file[at] ^= bit;
        match (at, Index::read(&file[..]).unwrap_err()) {
            (..8, FileError::NoIndex) | (8..12, FileError::Newer(2..)) => {}
            (8.., FileError::Damaged(_)) => {}
            other => panic!("{other:?}"),
        }
        file[at] ^= bit;
    }
    file.push(0);
    assert!(matches!(Index::read(&file[..]), Err(FileError::Damaged(_))));
}
