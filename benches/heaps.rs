//! The heaps on three kinds of work: `cargo bench -p knear-benches --bench heaps`.

use criterion::Criterion;
use knear_graph::{Graph, Vertex};
use knear_heap::{BinaryHeap, FibonacciHeap, Heap, PairingHeap, PriorityQueueHeap};
use knear_tests::{Family, seeded};
use rand::Rng;

const SIZE: usize = 50_000;

type Item = (u64, Vertex);

/// Work for a heap. It gives a checksum, which must be the same on all of them.
enum Work {
    /// Sorts the keys in so many heaps, which are filled in turn as the paper's local queues are.
    Sort { keys: Vec<u64>, heaps: usize },
    /// Dijkstra's algorithm with decrease-key.
    Search(Graph<u64>),
}

impl Work {
    fn run<H: Heap<Item>>(&self) -> u64 {
        match self {
            Self::Sort { keys, heaps } => sort::<H>(keys, *heaps),
            Self::Search(graph) => search::<H>(graph),
        }
    }
}

fn mix(checksum: u64, key: u64) -> u64 {
    checksum.wrapping_mul(31).wrapping_add(key)
}

fn sort<H: Heap<Item>>(keys: &[u64], count: usize) -> u64 {
    let mut heaps: Vec<_> = (0..count).map(|_| H::default()).collect();
    for (index, &key) in keys.iter().enumerate() {
        heaps[index % count].insert((key, 0));
    }
    let items = heaps.iter_mut().flat_map(|heap| std::iter::from_fn(|| heap.extract_min()));
    items.map(|(key, _)| key).fold(0, mix)
}

fn search<H: Heap<Item>>(graph: &Graph<u64>) -> u64 {
    let (mut heap, mut checksum) = (H::default(), 0);
    let mut handles = vec![None; graph.vertex_count()];
    handles[0] = Some(heap.insert((0, 0)));
    while let Some((distance, vertex)) = heap.extract_min() {
        checksum = mix(checksum, distance);
        for (head, weight) in graph.arcs_from(vertex) {
            let item = (distance + weight, head);
            match handles[head as usize] {
                // A settled vertex's handle is stale, and is turned away.
                Some(handle) => _ = heap.decrease_key(handle, item),
                None => handles[head as usize] = Some(heap.insert(item)),
            }
        }
    }
    checksum
}

type Backend = (&'static str, fn(&Work) -> u64);

const BACKENDS: [Backend; 4] = [
    ("binary", Work::run::<BinaryHeap<_>>),
    ("pairing", Work::run::<PairingHeap<_>>),
    ("fibonacci", Work::run::<FibonacciHeap<_>>),
    ("priority-queue", Work::run::<PriorityQueueHeap<_>>),
];

fn main() {
    let keys: Vec<u64> = seeded(1).random_iter().take(SIZE).collect();
    let works = [
        ("sort in one heap", Work::Sort { keys: keys.clone(), heaps: 1 }),
        ("sort in heaps of ten", Work::Sort { keys, heaps: SIZE / 10 }),
        ("search roads", Work::Search(Family::Road.generate(SIZE, 1))),
        ("search an expander", Work::Search(Family::Random.generate(SIZE, 1))),
    ];
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    for (name, work) in &works {
        let expected = work.run::<PriorityQueueHeap<_>>();
        let mut group = criterion.benchmark_group(*name);
        for (backend, run) in BACKENDS {
            group.bench_function(backend, |timer| timer.iter(|| assert_eq!(run(work), expected)));
        }
        group.finish();
    }
    criterion.final_summary();
}
