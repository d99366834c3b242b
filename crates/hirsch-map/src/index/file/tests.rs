use std::fs;

use hirsch_align::{Aligner, Mode, Scoring};

use super::header::{self, BLOCK, Header};
use super::{FileError, checksum};
use crate::tests::{Form, Random};
use crate::{Index, Mapper, Read, Reference};

const VERSION_1: &[u8] = include_bytes!("version-1.hix");
const VERSION_2: &[u8] = include_bytes!("version-2.hix");
/// The same reference at stride 4, with entries of 6 bytes, as a large genome has them.
const VERSION_2_SPARSE: &[u8] = include_bytes!("version-2-sparse.hix");

/// The reference of the stored files.
fn sample() -> Reference {
    let records = [
        ("one", "GATTACAGGCTTAACGTCATGGACCTAGTTGCAATCGGATCCATGCTAAGGTCTNNNNACGTTGACCA"),
        ("empty", ""),
        ("codes", "acmgrsvuwyhkdbn"),
    ];
    Reference::new(records).unwrap()
}

fn stored(index: &Index) -> Vec<u8> {
    let mut file = Vec::new();
    index.write(&mut file).unwrap();
    file
}

/// Opens some bytes both as a stream and as a mapped file, which must agree.
fn open(file: &[u8]) -> Result<Index, FileError> {
    let path = tempfile::NamedTempFile::new().unwrap();
    fs::write(&path, file).unwrap();
    let (read, mapped) = (Index::read(file), Index::open(&path));
    let outcome =
        |index: &Result<Index, FileError>| index.as_ref().map(stored).map_err(ToString::to_string);
    assert!(outcome(&read) == outcome(&mapped));
    mapped
}

/// Where only the index, and no scan, places a read of the sample.
fn place(index: &Index) -> Option<std::ops::Range<usize>> {
    let mut mapper = Mapper::new(index, Aligner::new(Scoring::dna(), Mode::Local)).unwrap();
    mapper.disable_cheap_scans();
    let mappings = mapper.map(&[Read::new(b"read", b"CGTCATGGACCTAGTTGCAATCGG")]).unwrap();
    mappings[0].placements.first().map(|place| place.alignment.target.clone())
}

#[test]
fn every_form_comes_back_whole() {
    let records = Random::new(1).records();
    for form in Form::all() {
        let index = form.index(&records);
        let opened = open(&stored(&index)).unwrap();
        assert_eq!((opened.reference(), opened.layout), (index.reference(), index.layout));
        assert!((&*opened.table, &*opened.entries) == (&*index.table, &*index.entries));
    }
    let empty = Index::new(Reference::new([("", ""); 0]).unwrap());
    assert!(open(&stored(&empty)).unwrap().reference().is_empty());
}

#[test]
fn a_base_takes_under_six_bytes_and_in_a_large_genome_about_two() {
    // The table of buckets is at its largest for this length.
    let records = [Random::new(2).bases(3 << 16)];
    let size = |stride, entry_bytes| stored(&Form { stride, entry_bytes }.index(&records)).len();
    assert!(size(1, 4) < 6 * records[0].len());
    assert!(10 * size(4, 6) < 21 * records[0].len());
}

#[test]
fn the_files_of_every_version_still_map() {
    for (file, stride) in [(VERSION_1, 1), (VERSION_2, 1), (VERSION_2_SPARSE, 4)] {
        let index = open(file).unwrap();
        assert_eq!((index.reference(), index.stride()), (&sample(), stride));
        assert_eq!(place(&index), Some(14..38));
    }
}

#[test]
fn a_file_of_version_1_is_stored_again_as_the_current_version() {
    assert!(stored(&open(VERSION_1).unwrap()) == stored(&Index::new(sample())));
}

#[test]
fn every_cut_is_refused() {
    for file in [VERSION_1, VERSION_2] {
        for length in 1..file.len() {
            assert!(matches!(open(&file[..length]), Err(FileError::CutShort)), "{length}");
        }
    }
}

#[test]
fn every_changed_bit_is_refused() {
    for mut file in [VERSION_1.to_vec(), VERSION_2.to_vec()] {
        for (at, bit) in (0..file.len()).flat_map(|at| (0..8).map(move |bit| (at, 1 << bit))) {
            file[at] ^= bit;
            match (at, open(&file).unwrap_err()) {
                (..8, FileError::NoIndex) | (8..12, FileError::Newer(3..)) => {}
                (8.., FileError::Damaged(_)) => {}
                other => panic!("{other:?}"),
            }
            file[at] ^= bit;
        }
        file.push(0);
        assert!(matches!(open(&file), Err(FileError::Damaged(_))));
    }
}

#[test]
fn a_change_on_either_side_of_a_blocks_end_is_refused() {
    let mut file =
        stored(&Index::new(Reference::new([("long", Random::new(3).bases(300_000))]).unwrap()));
    assert!(open(&file).is_ok());
    for at in [BLOCK - 1, BLOCK, file.len() - 9, file.len() - 1] {
        file[at] ^= 1;
        assert!(matches!(open(&file), Err(FileError::Damaged(_))), "{at}");
        file[at] ^= 1;
    }
}

#[test]
fn a_forged_file_with_right_checksums_is_refused_or_maps_without_a_panic() {
    let (mut opened, mut refused) = (0, 0);
    for genuine in [VERSION_2, VERSION_2_SPARSE] {
        let sums = Header::parse(genuine.first_chunk().unwrap()).unwrap().checksums();
        for (at, change) in
            (12..sums.start).flat_map(|at| [1, 0x10, 0xFF].map(|change| (at, change)))
        {
            let mut file = genuine.to_vec();
            file[at] ^= change;
            for end in [header::SIZE - 4, sums.start] {
                let sum = checksum(&file[..end]);
                file[end..end + 4].copy_from_slice(&sum);
            }
            match Index::read(&file[..]) {
                Ok(index) => {
                    opened += usize::from(place(&index).is_none_or(|place| place.end <= 68))
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(opened > 100 && refused > 100, "{opened} {refused}");
}
