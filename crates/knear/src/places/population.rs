//! How many people each origin stands for.

use knear_graph::Number;

use super::Kind;
use crate::{Error, Places};

impl Places {
    /// `--population`: says how many people each origin stands for in a [`Study`](crate::Study),
    /// in the order in which they were given. Those of one id add up. An area then counts from one
    /// point inside it.
    pub fn with_population(self, people: impl IntoIterator<Item = f64>) -> Result<Self, Error> {
        let (people, count) = (Vec::from_iter(people), self.given_count());
        if people.len() != count {
            let problem = format!("there are {} populations for {count} places", people.len());
            return Err(Error::input(problem + "; give one for each"));
        }
        for (at, &people) in people.iter().enumerate() {
            let refuse = |error| Error::input(format!("population[{at}]: {error}"));
            Number::try_from(people).map_err(refuse)?;
        }
        self.peopled(people)
    }

    /// The same with valid numbers, of which the last may be of people that have no position.
    pub(crate) fn peopled(mut self, people: Vec<f64>) -> Result<Self, Error> {
        if people.iter().sum::<f64>().is_infinite() {
            return Err(Error::input(
                "the populations add up to more than a float holds; scale them down",
            ));
        }
        if let Kind::Points(points) = &mut self.kind {
            *points = points.with_areas_as_points();
        }
        Ok(Self { population: Some(people.into()), ..self })
    }

    /// The people of each row that these origins get, and then those who have no row.
    pub(crate) fn people_by_row(&self) -> Result<Vec<f64>, Error> {
        let (rows, count) = match &self.kind {
            Kind::Points(points) => (points.order().to_vec(), points.len()),
            Kind::Entrances(entrances) => {
                let rows = entrances.as_rows()?;
                (rows.list.iter().map(|&(row, ..)| row).collect(), rows.ids().len())
            }
        };
        let Some(given) = &self.population else { return Ok(vec![1.0; count]) };
        let mut people = vec![0.0; count];
        rows.iter().zip(given.iter()).for_each(|(&row, more)| people[row as usize] += more);
        people.extend(&given[rows.len()..]);
        Ok(people)
    }

    fn given_count(&self) -> usize {
        match &self.kind {
            Kind::Points(points) => points.order().len(),
            Kind::Entrances(entrances) => entrances.list.len(),
        }
    }
}
