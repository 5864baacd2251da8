//! The answers of one or more categories as a page.

use std::io::Write;
use std::iter::{empty, repeat_n};

use knear_engine::{Progress, Table, Terminals};
use knear_geo::{Catchment, Figures, Map, Page};
use knear_graph::Ids;
use knear_store::AnyTable;

use super::scene::Scene;
use crate::distance::Distance;
use crate::solve::Rows;
use crate::{Answer, Error, Network, Places, Request, Warning, WarningKind};

/// One category of a page.
#[derive(Default)]
pub(crate) struct MapCategory<'a> {
    /// None where there are no categories.
    pub(crate) name: Option<&'a str>,
    /// None where the category has no places.
    pub(crate) answer: Option<&'a Answer>,
    /// A row for every vertex, if that is solved already.
    pub(crate) of_vertices: Option<&'a AnyTable>,
    pub(crate) catchments: &'a [Catchment<'a>],
    pub(crate) figures: Option<&'a Figures>,
}

impl Answer {
    /// The page of the map, and what a user should hear of it.
    #[doc(hidden)]
    pub fn to_html(&self, progress: &Progress) -> Result<(String, Vec<Warning>), Error> {
        let mut page = Vec::new();
        let warnings = self.write_page(&mut page, progress)?;
        Ok((String::from_utf8_lossy(&page).into_owned(), warnings))
    }

    pub(crate) fn write_page(
        &self,
        out: &mut dyn Write,
        progress: &Progress,
    ) -> Result<Vec<Warning>, Error> {
        let Scene { network, request, .. } = self.drawable_scene()?;
        let only = MapCategory { answer: Some(self), ..MapCategory::default() };
        write_page(network, request, &[only], out, progress)
    }
}

/// Writes the page, which lists as many ranks as `request` asks for, whatever the answers hold.
pub(crate) fn write_page(
    network: &Network,
    request: &Request,
    categories: &[MapCategory],
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<Vec<Warning>, Error> {
    request.check_drawable(network)?;
    let mut drawing = Drawing { network, request, categories, progress, page: None };
    while let Some(category) = drawing.wanted() {
        match category.answer {
            Some(answer) => drawing.add_answer(category, answer)?,
            None => drawing.add_without_places(category)?,
        }
    }
    let page = drawing.page.ok_or_else(|| Error::usage("a map needs at least one category"))?;
    let reduction = page.write(out, progress.begin("writing"))?;
    Ok(reduction.into_iter().map(|sentence| Warning::new(WarningKind::Output, sentence)).collect())
}

struct Drawing<'a> {
    network: &'a Network,
    request: &'a Request,
    categories: &'a [MapCategory<'a>],
    progress: &'a Progress,
    /// Begun with the first category.
    page: Option<Page>,
}

impl<'a> Drawing<'a> {
    fn wanted(&self) -> Option<&'a MapCategory<'a>> {
        self.categories.get(self.page.as_ref().map_or(Some(0), Page::wanted)?)
    }

    /// The page colours all streets, so it solves for all vertices where only origins have rows.
    fn add_answer(&mut self, category: &MapCategory, answer: &Answer) -> Result<(), Error> {
        let scene = answer.drawable_scene()?;
        let solved;
        let of_vertices = match category.of_vertices {
            Some(table) => table,
            None if scene.request.origins.is_none() => answer.table(),
            None => {
                let mut request = scene.request.clone().progress(self.progress.clone());
                request.exclude_self &= request.terminals.as_ref().is_none_or(Places::are_vertices);
                solved = request.solve(&scene.network, scene.terminals(), Rows::Vertices)?;
                solved.table()
            }
        };
        match of_vertices {
            AnyTable::Whole(table) => self.add_table(category, answer, table),
            AnyTable::Float(table) => self.add_table(category, answer, table),
        }
    }

    fn add_table<W: Distance>(
        &mut self,
        category: &MapCategory,
        answer: &Answer,
        of_vertices: &Table<W>,
    ) -> Result<(), Error> {
        let scene = answer.drawable_scene()?;
        let vertices = answer.origin_vertices(scene);
        let mut map = Map::new(self.network.graph(), of_vertices)?;
        if let (Some(origins), AnyTable::Float(rows)) = (&scene.snapped_origins, answer.table()) {
            map = map.origins(origins, rows);
        } else if let Some(vertices) = &vertices {
            map = map.origin_vertices(vertices);
        }
        scene.draw(map, |map| self.add(category, map))
    }

    /// Empty rows, for the vertices and for the origins that the other categories have.
    fn add_without_places(&mut self, category: &MapCategory) -> Result<(), Error> {
        let empty_rows = |count| Table::<f64>::from_rows(0, repeat_n(empty(), count));
        let other = self.categories.iter().find_map(|it| it.answer);
        let other = other.and_then(|answer| Some((answer, answer.scene.as_ref()?)));
        let vertices = other.and_then(|(answer, scene)| answer.origin_vertices(scene));
        let origins = other.and_then(|(_, scene)| scene.snapped_origins.as_deref());
        let of_origins = empty_rows(origins.map_or(0, |origins| origins.places().len()))?;
        let of_vertices = empty_rows(self.network.ids().len())?;
        let (terminals, ids) = (Terminals::vertices([]), Ids::consecutive(0, 0));
        let mut map = Map::new(self.network.graph(), &of_vertices)?
            .terminals(&terminals, &ids)
            .direction(self.request.direction)
            .with_openstreetmap_credit(self.network.source.openstreetmap);
        if let Some(origins) = origins {
            map = map.origins(origins, &of_origins);
        } else if let Some(vertices) = &vertices {
            map = map.origin_vertices(vertices);
        }
        Ok(self.add(category, map)?)
    }

    fn add<W: Distance>(
        &mut self,
        category: &MapCategory,
        map: Map<W>,
    ) -> Result<(), knear_geo::Error> {
        let MapCategory { name, catchments, figures, .. } = *category;
        let map = map.category(name).ranks(self.request.k).study(catchments, figures);
        let stage = self.progress.begin("drawing the map");
        match &mut self.page {
            Some(page) => page.add(&map, stage),
            None => {
                let page = Page::new(&map, self.categories.len(), stage.part(0.0, 0.55))?;
                self.page.insert(page).add(&map, stage.part(0.55, 1.0))
            }
        }
    }
}
