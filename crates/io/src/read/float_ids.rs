//! Whole-number ids that were saved as floats: pandas' `12.0`, R's `1e+05`, NumPy's `1.2000e+01`.

use knear_graph::{AnyGraph, Graph, Id, Ids, IdsBuilder, LabeledGraph, Vertex, Weight, memory};

use crate::error::{Place, Quoted};
use crate::{Warning, WarningKind};

/// From here on, floats skip whole numbers.
const EXACT_FLOATS: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// The value of an id that is spelled as programs spell floats. `1e5` and `007.0` are not.
fn float_value(id: &str) -> Option<f64> {
    let is_float = match id.strip_prefix('-').unwrap_or(id).as_bytes() {
        [b'0', b'0'..=b'9', ..] => false,
        [b'0'..=b'9', ..] => id.contains(['.', ',', '+']),
        _ => false,
    };
    is_float.then(|| id.strip_suffix(",0").unwrap_or(id).parse().ok())?
}

/// The whole number that `id` stands for, if it is one spelled as a float and has lost no digits.
pub(crate) fn whole_value(id: &str) -> Option<i64> {
    let value = float_value(id).filter(|_| !id.contains('E'))?;
    (value.fract() == 0.0 && value.abs() < EXACT_FLOATS).then_some(value as i64)
}

pub(crate) fn texts(ids: &Ids) -> impl Iterator<Item = &str> + Clone {
    ids.iter().map_while(|id| if let Id::Text(text) = id { Some(text) } else { None })
}

/// Whether `12.0` means 12 here. Beside an id such as `12.5`, it is a name like any other.
pub(crate) fn are_floats(ids: &Ids) -> bool {
    texts(ids).any(|id| whole_value(id).is_some())
        && !texts(ids).filter_map(float_value).any(|value| value.fract() != 0.0)
}

/// The ids as whole numbers, and the new position of each; none if they stay as they are.
pub(super) fn restore(ids: &Ids) -> Result<Option<(Ids, Vec<u32>)>, knear_graph::Error> {
    if !are_floats(ids) {
        return Ok(None);
    }
    let (mut builder, mut tickets) = (IdsBuilder::new(), Vec::new());
    for id in texts(ids) {
        memory::push(
            &mut tickets,
            builder.insert(whole_value(id).map_or(Id::Text(id), Id::from))?,
        )?;
    }
    let (ids, positions) = builder.build()?;
    Ok(Some((ids, tickets.into_iter().map(|ticket| positions[ticket as usize]).collect())))
}

pub(super) fn restore_graph(graph: LabeledGraph) -> Result<LabeledGraph, knear_graph::Error> {
    fn renumbered<W: Weight>(
        graph: &Graph<W>,
        count: usize,
        to: &[Vertex],
    ) -> Result<Graph<W>, knear_graph::Error> {
        Graph::from_arcs(count, graph.arcs().map(|(a, b, w)| (to[a as usize], to[b as usize], w)))
    }
    let Some((ids, to)) = restore(graph.ids())? else { return Ok(graph) };
    let restored = match graph.graph() {
        AnyGraph::Whole(whole) => LabeledGraph::new(renumbered(whole, ids.len(), &to)?, ids),
        AnyGraph::Float(float) => LabeledGraph::new(renumbered(float, ids.len(), &to)?, ids),
    };
    // Two spellings of one id can make a plain street parallel to a listed one.
    let mut streets = graph.listed_streets().with_same_room()?;
    graph.listed_streets().iter().for_each(|street| streets.push(street));
    if !streets.is_empty() {
        streets.reserve(graph.graph().arc_count(), 0)?;
        graph.for_each_plain_street(0..to.len() as Vertex, |street| streets.push(street));
    }
    restored?.with_streets(&streets.renumbered(&to))
}

/// Where `id` stands among `ids`, as it is written or else as a whole number.
pub(super) fn position(ids: &Ids, id: &str) -> Option<u32> {
    ids.position(id).or_else(|| ids.position(whole_value(id)?))
}

/// For ids that look damaged: `4.24228E+11`, of which several may have become one, and an `n/a` or
/// a `Total` among numbers.
pub(super) fn damage_warning(ids: &Ids, place: &Place) -> Option<Warning> {
    let is_rounded = |id: &&str| {
        let value = float_value(&id.replace(',', "."));
        value.is_some_and(|value| id.contains("E+") || value.abs() >= EXACT_FLOATS)
    };
    let mut words = texts(ids)
        .filter(|id| !id.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit()));
    let (id, problem) = match words.clone().find(is_rounded) {
        Some(id) => {
            (id, "was saved as a float and may have lost digits; save ids as integers or text")
        }
        None if 4 * words.clone().count() <= ids.len() => {
            (words.next()?, "is not a number, as most are, so all are ordered as text")
        }
        None => return None,
    };
    Some(Warning::new(
        place.clone(),
        WarningKind::Suspect,
        format!("the id {} {problem}", Quoted(id)),
    ))
}

/// Sorts the ids of terminals or points. Returns them with the position of each ticket.
pub(super) fn build(builder: IdsBuilder) -> Result<(Ids, Vec<u32>), knear_graph::Error> {
    let (ids, positions) = builder.build()?;
    Ok(match restore(&ids)? {
        Some((ids, to)) => (ids, positions.into_iter().map(|old| to[old as usize]).collect()),
        None => (ids, positions),
    })
}
