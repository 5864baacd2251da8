use std::fmt::Write;

use knear_engine::Table;
use knear_graph::{Ids, Weight};
use knear_io::{Format, TableWriter, Warning, WarningKind};
use rand::{Rng, SeedableRng};

use crate::{check_warns, written};

fn text<W: Weight>(writer: TableWriter<'_, W>, format: Format) -> (String, Vec<Warning>) {
    let (bytes, warnings) = written("t", |output| writer.write(format, output));
    (String::from_utf8(bytes).unwrap(), warnings)
}

#[test]
fn many_blocks_match_a_plain_formatter_on_any_number_of_threads() {
    let mut random = rand_pcg::Pcg64::seed_from_u64(3);
    let numbers = (-3000..3000).map(|n: i64| n.pow(5)).map(i128::from).chain([u64::MAX.into()]);
    let ids = Ids::from_sorted_numbers(numbers).unwrap();
    let rows = (0..ids.len()).map(|_| {
        let (first, base) =
            (random.random_range(0..5980), random.random::<u64>() >> random.random_range(1..64));
        (0..random.random_range(0..=12)).map(move |rank| (first + rank, base + u64::from(rank)))
    });
    let table = Table::from_rows(12, rows).unwrap();
    let mut expected = String::from("vertex,rank,neighbor,distance\n");
    for (id, row) in ids.iter().zip(table.rows()) {
        for (rank, (neighbor, distance)) in (1..).zip(row.iter()) {
            writeln!(expected, "{id},{rank},{},{distance}", ids.id(neighbor)).unwrap();
        }
    }
    for threads in [1, 2, 64] {
        let (found, _) = text(TableWriter::new(&table, &ids, &ids).threads(threads), Format::Csv);
        assert!(found == expected, "on {threads} threads");
    }
}

#[test]
fn formulas_are_guarded_but_numbers_are_not() {
    let ids = Ids::from_sorted_texts(["-5", "-x", "=SUM(1,\"2\")", "@unwritten"]).unwrap();
    let table = Table::from_rows(2, [vec![(2, 1e-9), (1, 0.5)], vec![], vec![], vec![]]).unwrap();
    let writer = TableWriter::new(&table, &ids, &ids);
    let (guarded, warnings) = text(writer, Format::Csv);
    assert_eq!(
        guarded,
        "vertex,rank,neighbor,distance\n-5,1,\"'=SUM(1,\"\"2\"\")\",0.000000001\n-5,2,'-x,0.5\n"
    );
    assert_eq!(warnings[0].kind(), WarningKind::FormulasGuarded(2));
    assert_eq!(text(writer.formula_guard(false), Format::Csv), (guarded.replace('\'', ""), vec![]));
}

#[test]
fn chosen_rows_are_written_alone_and_a_matrix_keeps_their_ids() {
    let (vertices, shops) = (Ids::consecutive(1, 3), Ids::from_sorted_texts(["a", "b"]).unwrap());
    let table = Table::from_rows(1, [[(1, 0u64)], [(0, 4)], [(1, 9)]]).unwrap();
    let writer = TableWriter::new(&table, &vertices, &shops).rows(&[2, 0]);
    assert_eq!(
        text(writer, Format::Tsv).0,
        "vertex\trank\tneighbor\tdistance\n3\t1\tb\t9\n1\t1\tb\t0\n"
    );
    let (matrix, warnings) = text(writer, Format::MatrixMarket);
    assert_eq!(
        matrix,
        "%%MatrixMarket matrix coordinate integer general\n% row 1 3\n% row 2 1\n\
         % column 1 \"a\"\n% column 2 \"b\"\n2 2 2\n1 2 9\n2 2 0\n"
    );
    check_warns(&warnings, "comments");
}
