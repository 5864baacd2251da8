//! No change to a file is ever read as another graph or table, or makes the reader panic.

use knear_engine::{Engine, Table};
use knear_graph::Ids;
use knear_store::{Error, QueryRecord, StoredTable};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use crate::{random, read, sealed, version_2, write};

fn files() -> impl Iterator<Item = Vec<u8>> {
    let drawn = (0..10).flat_map(|seed| random::graph_and_table(seed, 6));
    drawn.chain([version_2::streets()]).map(|stored| write(&stored))
}

#[test]
fn every_cut_is_an_error() {
    for file in files() {
        for len in 0..file.len() {
            assert!(matches!(read(&file[..len]), Err(Error::CutShort)), "cut to {len}");
        }
    }
}

#[test]
fn every_flipped_bit_is_an_error() {
    for mut file in files() {
        for bit in 0..file.len() * 8 {
            file[bit / 8] ^= 1 << (bit % 8);
            match (bit / 8, read(&file)) {
                (0..8, Err(Error::NotKnear))
                | (8..12, Err(Error::Version(_)))
                | (12.., Err(Error::Checksum | Error::CutShort)) => {}
                (byte, outcome) => panic!("a flip in byte {byte} gave {outcome:?}"),
            }
            file[bit / 8] ^= 1 << (bit % 8);
        }
    }
}

#[test]
fn bytes_at_the_end_are_an_error() {
    let file = files().next().unwrap();
    assert!(matches!(read(&[&file[..], b"\n"].concat()), Err(Error::Checksum)));
    assert!(matches!(read(&sealed(&file)), Err(Error::Invalid(_))));
}

#[test]
fn changes_under_a_valid_checksum_are_refused_or_valid() {
    let mut rng = Pcg64::seed_from_u64(1);
    let mut refused = 0;
    for file in files() {
        for _ in 0..500 {
            let mut content = file[..file.len() - 4].to_vec();
            for _ in 0..rng.random_range(1..4) {
                let at = rng.random_range(12..content.len());
                content[at] = [0, 1, 2, 0xff, rng.random()][rng.random_range(0..5)];
            }
            match read(&sealed(&content)) {
                Ok(stored) => assert_eq!(read(&write(&stored)).unwrap(), stored),
                Err(Error::Invalid(_) | Error::CutShort) => refused += 1,
                Err(error) => panic!("{error}"),
            }
        }
    }
    assert!(refused > 5000, "{refused}");
}

#[test]
fn a_newer_version_is_refused_by_name() {
    let mut file = files().next().unwrap();
    file[8] = 99;
    let message = read(&file).unwrap_err().to_string();
    assert!(message.contains("format version 99") && message.contains("upgrade"), "{message}");
}

#[test]
fn a_table_that_could_not_be_read_is_not_written() {
    let table = Table::from_rows(1, [[(5, 0u64)]]).unwrap();
    let (ids, query) = (Ids::consecutive(0, 1), QueryRecord::new(1, Engine::Tree));
    let error = StoredTable::new(table.into(), ids.clone(), ids, query).write(vec![]).unwrap_err();
    assert!(error.to_string().contains("a neighbor has no id"), "{error}");
}
