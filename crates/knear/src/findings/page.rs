//! Findings as a page.

use std::io::Write;

use knear_engine::Progress;
use knear_geo::{Catchment, Figures};
use knear_served::Access;

use super::service::{Area, Service};
use super::services::Findings;
use crate::geo::{MapCategory, write_page};
use crate::{Error, Warning};

impl Findings {
    /// The page of the map, and what a user should hear of it.
    #[doc(hidden)]
    pub fn to_html(&self, progress: &Progress) -> Result<(String, Vec<Warning>), Error> {
        let mut page = Vec::new();
        let warnings = self.write_page(&mut page, progress)?;
        Ok((String::from_utf8_lossy(&page).into_owned(), warnings))
    }

    pub(super) fn write_page(
        &self,
        out: &mut dyn Write,
        progress: &Progress,
    ) -> Result<Vec<Warning>, Error> {
        let shown = self.services.iter().map(|it| (catchments(it), self.figures(it)));
        let (shown, answers) = (Vec::from_iter(shown), self.answers()?);
        let categories =
            answers.into_iter().zip(&shown).map(|((name, answer), (areas, figures))| MapCategory {
                name,
                answer,
                catchments: areas,
                figures: Some(figures),
            });
        write_page(&Vec::from_iter(categories), out, progress)
    }

    fn figures(&self, service: &Service) -> Figures {
        let &Access { population, unreached, mean, median, p90, mean_of_k, .. } = service.access();
        let shares = service.access().within.iter().copied();
        let within = self.within.iter().copied().zip(shares).collect();
        let origins = service.scene.request.origins.as_ref();
        let is_weighted = origins.is_some_and(|origins| origins.population.is_some());
        Figures { population, unreached, mean, median, p90, mean_of_k, within, is_weighted }
    }
}

fn catchments(service: &Service) -> Vec<Catchment<'_>> {
    let areas = service.drawn().iter();
    areas
        .map(|&Area { neighbor, within, ref shape }| Catchment { neighbor, within, area: shape })
        .collect()
}
