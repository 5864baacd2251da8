use knear_graph::Ids;
use knear_io::{Error, Format, read_coordinates, read_locations};
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg64;

use crate::round_trips::{random_graph, saved};
use crate::{gzip, input, read};

const PIECES: &[&str] = &[
    "\"",
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\r",
    "#",
    "%",
    "-",
    ".",
    "e+",
    "é",
    "\u{feff}",
    "<",
    ">",
    "&",
    "{'",
    "}",
    "0",
    "99999999999999999999",
    "sep=",
    "p sp 2 1\n",
];

pub(crate) fn mutated(sample: &[u8], random: &mut Pcg64) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..random.random_range(1..4) {
        let at = random.random_range(0..bytes.len());
        match random.random_range(0..4) {
            0 => bytes[at] ^= 1 << random.random_range(0..8),
            1 => bytes[at] = random.random(),
            2 => drop(bytes.drain(at + 1..bytes.len().min(at + random.random_range(2..9)))),
            _ => drop(bytes.splice(at..at, PIECES.choose(random).unwrap().bytes())),
        }
    }
    bytes
}

fn samples() -> Vec<Vec<u8>> {
    let formats = Format::ALL.iter().filter(|format| format.writes_graphs());
    let graphs =
        formats.flat_map(|&format| [1, 2].map(|seed| saved(&random_graph(seed), format).0));
    let texts = [
        "Title\nid;vertex;offset\na;1;1,5\nb;2.0;0\n",
        "id,name,lon,lat\n1,\"a, b\",24.5,60.25\n2,,1,2\n",
        "p aux sp co 2\nv 1 -74000000 40500000\nv 2 1 2\n",
        "# u v\n1 2 {'weight': 1.5, 'name': 'é'}\n2 3 {'weight': 2}\n",
        "1\n2\n",
        "Source,Target,Type\na,b,Undirected\nb,c,Directed\n",
        "source,target,km,cost,reverse_cost,oneway\n1,2,3,-1,4,no\n",
        "% sym unweighted\n% 1 2 2\n1 2\n",
        "%MatrixMarket matrix coordinate pattern symmetric\n% 3 3 2\n2 1\n3 2\n",
        "3 2\n2\n1 3\n2\n",
        #[cfg(feature = "graphml")]
        crate::graphml::OSMNX,
    ];
    graphs.chain(texts.map(Vec::from)).collect()
}

#[test]
fn mutated_files_are_read_or_refused_by_name() {
    let (mut random, ids) = (Pcg64::seed_from_u64(4), Ids::consecutive(1, 2));
    let check = |error: Option<Error>| {
        assert!(error.is_none_or(|error| error.to_string().starts_with("mutant")));
    };
    for sample in samples() {
        for _ in 0..100 {
            let bytes = mutated(&sample, &mut random);
            check(read("mutant", &bytes).err());
            check(input("mutant", &bytes).and_then(|input| read_locations(input, &ids)).err());
            check(input("mutant", &bytes).and_then(|input| read_coordinates(input, &ids)).err());
        }
    }
}

#[test]
fn no_cut_goes_unnoticed_in_a_format_that_can_show_it() {
    let files = [
        ("g.gz", gzip("source,target\n1,2\n2,3\n")),
        ("g.gr", b"p sp 3 2\na 1 2 40\na 2 3 50\n".into()),
        ("g.mtx", b"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0.25\n".into()),
        #[cfg(feature = "graphml")]
        ("g.graphml", crate::graphml::OSMNX.into()),
        #[cfg(feature = "parquet")]
        ("g.parquet", saved(&random_graph(1), Format::Parquet).0),
    ];
    for (name, file) in files {
        assert!(read(name, &file).unwrap().1.warnings().is_empty());
        for end in 0..file.len() {
            let is_noticed =
                read(name, &file[..end]).map_or(true, |(_, report)| !report.warnings().is_empty());
            assert!(is_noticed, "{:?}", String::from_utf8_lossy(&file[..end]));
        }
    }
}

#[test]
fn a_long_gzip_file_is_checked_to_its_last_byte() {
    let rows: String = (0..40_000).map(|row| format!("{row} {}\n", row + 1)).collect();
    let packed = gzip(rows);
    assert_eq!(read("g", &packed).unwrap().0.graph().arc_count(), 40_000);
    let mut wrong_sum = packed.clone();
    wrong_sum[packed.len() - 6] ^= 1;
    for (bytes, state) in [(&packed[..packed.len() - 1], "cut off"), (&wrong_sum, "damaged")] {
        let error = read("g", bytes).unwrap_err().to_string();
        assert!(error.starts_with(&format!("g: the gzip data is {state}")), "{error}");
    }
}
