//! The vertices' positions, where only the streets have any.

use super::list::StreetList;

/// Where each of `vertex_count` vertices is, if a line ends at every one.
///
/// The lines of an undirected graph are drawn either way. So a vertex is at that end of its first
/// line where more of its lines end, and where that does not tell, opposite its neighbor.
pub fn positions_of_ends(streets: &StreetList, vertex_count: usize) -> Option<Vec<[f64; 2]>> {
    #[derive(Clone, Copy)]
    struct Choice {
        /// The near and the far end of the vertex's first line, as that was drawn.
        tips: [[f64; 2]; 2],
        neighbor: usize,
        /// How many more lines end at the near tip than at the far one.
        lead: i64,
    }

    let mut choices: Vec<Option<Choice>> = vec![None; vertex_count];
    for street in streets.iter() {
        let &[first, .., last] = street.line else { continue };
        let [from, to] = street.ends.map(|end| end as usize);
        for (vertex, neighbor, tips) in [(from, to, [first, last]), (to, from, [last, first])] {
            let choice = choices[vertex].get_or_insert(Choice { tips, neighbor, lead: 0 });
            let [near, far] = choice.tips.map(|tip| i64::from(tips.contains(&tip)));
            choice.lead += near - far;
        }
    }
    let choices = choices.into_iter().collect::<Option<Vec<_>>>()?;
    let likelier = |choice: &Choice| choice.tips[usize::from(choice.lead < 0)];
    let position = |choice: &Choice| match choice.tips {
        [near, far] if choice.lead == 0 && likelier(&choices[choice.neighbor]) == near => far,
        _ => likelier(choice),
    };
    Some(choices.iter().map(position).collect())
}
