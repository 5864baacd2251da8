//! Which coordinate reference system a graph's positions are in.

use knear_geo::system_of;
use knear_graph::{CoordinateSystem, Coordinates, message, message::Hint};
use knear_io::roles::likely_system;

use crate::{Error, Warning, WarningKind};

/// The system that the user named for the tables that state none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GivenCrs<'a> {
    pub(crate) name: &'a str,
    pub(crate) system: CoordinateSystem,
}

impl<'a> GivenCrs<'a> {
    pub(crate) fn new(name: &'a str) -> Result<Self, Error> {
        let refuse =
            |error| Error::usage(message!(Hint::Crs, format!(": {error}"))).caused_by(error);
        Ok(Self { name, system: system_of(name).map_err(refuse)? })
    }

    /// `coordinates` in this system, unless they state another. It may be meant for the places
    /// alone, so what looks like real degrees stays degrees.
    pub(crate) fn apply(
        self,
        coordinates: &Coordinates,
        is_guessed: bool,
    ) -> Result<Coordinates, Error> {
        let positions = coordinates.positions();
        if coordinates.crs().is_some() || (!is_guessed && coordinates.system() != self.system) {
            return Ok(coordinates.clone());
        }
        let has_fractions = positions.as_flattened().iter().any(|value| value.fract() != 0.0);
        let system = match is_guessed && has_fractions {
            true => likely_system(positions),
            false => self.system,
        };
        let coordinates = Coordinates::new(system, positions.to_vec())?;
        Ok(if system == self.system { coordinates.with_crs(self.name) } else { coordinates })
    }
}

/// `coordinates` as of the kind that their CRS is, with a warning if that is not understood.
pub(crate) fn settled(coordinates: Coordinates) -> Result<(Coordinates, Option<Warning>), Error> {
    let Some(crs) = coordinates.crs() else { return Ok((coordinates, None)) };
    let unit = if coordinates.system() == CoordinateSystem::Degrees { "degrees" } else { "metres" };
    let doubt = match system_of(crs) {
        Ok(system) if system == coordinates.system() => return Ok((coordinates, None)),
        Ok(system) => match Coordinates::new(system, coordinates.positions().to_vec()) {
            Ok(changed) => return Ok((changed.with_crs(crs), None)),
            Err(_) => "they are beyond the degrees that its CRS names".to_owned(),
        },
        Err(error) => error.to_string(),
    };
    let message = format!("took the graph's coordinates for {unit}, in no known system: {doubt}");
    let plain = Coordinates::new(coordinates.system(), coordinates.positions().to_vec())?;
    // A name that is not understood here may still serve a GIS, and match that of the places.
    let kept = if system_of(crs).is_err() { coordinates } else { plain };
    Ok((kept, Some(Warning::new(WarningKind::Input, message))))
}
