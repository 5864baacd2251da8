use knear_io::{ErrorKind, GraphReader};

use crate::{check_arcs, read};

#[test]
fn a_format_that_is_not_read_is_named_and_never_called_damaged() {
    let long_metis = "90000 9\n".to_owned() + &"2\n1 3\n2 4 5\n".repeat(30_000);
    let files: [(&str, &[u8], &str); 10] = [
        ("g.net", b"% a note\r\n*Vertices 2\r\n*Edges\r\n1 2\r\n", "Pajek"),
        ("g", b"graph [\n  node [ id 1 ]\n]\n", "GML"),
        ("g", b"Creator \"igraph\"\nVersion 1\ngraph\n[\n]\n", "GML"),
        ("g", b"strict digraph G {\n a -> b\n}\n", "DOT"),
        ("g", b"% a path\n3 2\n2\n1 3\n2\n", "METIS"),
        ("g.graph", b"3 3\n2 3\n1 3\n1 2\n", "METIS"),
        ("g", long_metis.as_bytes(), "METIS"),
        ("g.h5", b"\x89HDF\r\n\x1a\n\0\0", "HDF5"),
        ("g", b"ARROW1\0\0\xff", "Feather"),
        ("g", b"\x93NUMPY\x01\0", "NumPy"),
    ];
    for (name, bytes, format) in files {
        let error = read(name, bytes).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Unsupported(_)), "{error}");
        assert!(error.to_string().contains(format), "{error}");
    }
    assert!(!read("g", b"\x07\0\0\x01").unwrap_err().to_string().contains("damaged"));
}

#[test]
fn a_list_that_only_resembles_one_is_read() {
    check_arcs(
        &GraphReader::new(),
        &[
            ("2 2\n1 2\n2 1\n", "1>2:1 2>1:1"),
            ("graph b {'weight': 2}\n", "graph>b:2"),
            ("graph tree\n", "graph>tree:1"),
        ],
    );
    assert_eq!(read("g.graph", "1 2\n2 3\n3 1\n").unwrap().0.graph().arc_count(), 3);
}
