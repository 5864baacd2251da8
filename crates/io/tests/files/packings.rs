use std::io::{self, Cursor, Read, Write};

use knear_io::Input;
use rand::SeedableRng;
use rand_pcg::Pcg64;
use ruzstd::encoding::{CompressionLevel, compress_to_vec};
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use crate::damage::mutated;
use crate::{arcs, gzip, input, read};

const TABLE: &[u8] = b"source,target,weight\n1,2,4\n2,3,5\n";

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    let options = lzma_rust2::XzOptions::with_preset(0);
    let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), options).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    compress_to_vec(bytes, CompressionLevel::Fastest)
}

fn brotli(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    brotli::CompressorReader::new(bytes, 4096, 1, 16).read_to_end(&mut packed).unwrap();
    packed
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::STORE);
    for (name, bytes) in files {
        archive.start_file(name, options).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The writer is built without deflate, so this stores a gzip file's body and relabels it.
fn deflated_zip(bytes: &[u8]) -> Vec<u8> {
    let packed = gzip(bytes);
    let (body, trailer) = packed[10..].split_at(packed.len() - 18);
    let mut archive = zip(&[("g.csv", body)]);
    let listing = archive.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
    for method in [8, listing + 10] {
        archive[method] = 8;
        archive[method + 6..][..4].copy_from_slice(&trailer[..4]);
        archive[method + 14..][..4].copy_from_slice(&trailer[4..]);
    }
    archive
}

fn packed(bytes: &[u8]) -> [(&'static str, Vec<u8>); 6] {
    [
        ("g.csv.bz2", bzip2(bytes)),
        ("g.csv.xz", xz(bytes)),
        ("g.csv.zst", zstd(bytes)),
        ("g.zip", deflated_zip(bytes)),
        ("g.zip", zip(&[("README.txt", b"x"), ("a/G.CSV", bytes), ("__MACOSX/a/._G.CSV", b"y")])),
        ("g.csv.br", brotli(bytes)),
    ]
}

#[test]
fn every_packing_gives_back_the_bytes_and_the_extension() {
    let long: String = (0..12_000).map(|row| format!("{row},{}\n", row * 7919 % 1000)).collect();
    for bytes in [TABLE, long.as_bytes()] {
        for (name, file) in packed(bytes) {
            let input = input(name, file).unwrap();
            assert_eq!((input.extension(), input.is_gzipped()), (Some("csv"), false), "{name}");
            assert!(input.into_bytes().unwrap() == bytes, "{name}");
        }
    }
}

#[test]
fn streams_may_follow_each_other_and_packings_may_nest() {
    let (start, end) = TABLE.split_at(27);
    let skipped = b"\x50\x2a\x4d\x18\x02\0\0\0ab".to_vec();
    for file in [
        [bzip2(start), bzip2(end)].concat(),
        [xz(start), xz(end)].concat(),
        [skipped.clone(), zstd(start), skipped, zstd(end)].concat(),
        zip(&[("g.gz", &gzip(xz(TABLE)))]),
    ] {
        assert_eq!(arcs(&read("g", file).unwrap().0), "1>2:4 2>3:5");
    }
    assert!(read("g", gzip(xz(TABLE))).unwrap().1.to_string().starts_with("CSV, gzip, xz;"));
}

#[test]
fn nesting_and_unpacked_size_meet_their_limits() {
    let error = input("g", gzip(gzip(gzip(gzip(TABLE))))).unwrap_err().to_string();
    assert!(error.contains("limit of 3 times"), "{error}");
    let mut bomb = input("g", gzip(gzip(vec![b'\n'; 1 << 20]).repeat(200))).unwrap();
    let error = io::copy(&mut bomb, &mut io::sink()).unwrap_err().to_string();
    assert!(error.contains("limit of 2000 times its size"), "{error}");
}

#[test]
fn an_archive_of_several_files_stays_as_it_is_and_they_are_named() {
    let archive = zip(&[("nodes.csv", b"x"), ("links.csv", TABLE)]);
    assert_eq!(input("g", &archive).unwrap().into_bytes().unwrap(), archive);
    let error = read("g", archive).unwrap_err().to_string();
    assert!(error.contains("\"nodes.csv\", \"links.csv\""), "{error}");
}

#[test]
fn no_cut_or_mutation_changes_the_graph_in_silence() {
    let (whole, mut random) = (read("g", TABLE).unwrap().0, Pcg64::seed_from_u64(13));
    for (name, file) in packed(TABLE) {
        for end in 0..file.len() {
            // A cut inside a zip archive's last record loses nothing that is used.
            assert!(read(name, &file[..end]).map_or(true, |it| it.0 == whole), "{name} {end}");
        }
        for _ in 0..300 {
            let bytes = mutated(&file, &mut random);
            match read(name, &bytes) {
                // Brotli has no checksum, and a file that has lost its mark is not unpacked.
                Ok(_) if name.ends_with(".br") || bytes[..10] != file[..10] => {}
                Ok((graph, _)) => assert_eq!(graph, whole, "{name}"),
                Err(error) => assert_eq!(error.file(), name),
            }
        }
    }
}

#[test]
fn a_failure_of_the_source_is_not_blamed_on_the_data() {
    struct Failing;
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("the disk is gone"))
        }
    }
    let file = Cursor::new(zstd(b"").repeat(10_000)).chain(Failing);
    assert_eq!(Input::from_reader("g", file).unwrap_err().to_string(), "g: the disk is gone");
}
