//! The answers of one or more categories as a page.

use std::io::Write;

use knear_engine::{Progress, Table};
use knear_geo::{Catchment, Figures, Map, Page};
use knear_store::AnyTable;

use crate::distance::Distance;
use crate::solve::Rows;
use crate::{Answer, Error, Places, Warning, WarningKind};

/// One category of a page.
pub(crate) struct MapCategory<'a> {
    /// None where there are no categories.
    pub(crate) name: Option<&'a str>,
    pub(crate) answer: &'a Answer,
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
        let only = MapCategory { name: None, answer: self, catchments: &[], figures: None };
        write_page(&[only], out, progress)
    }
}

/// Writes the page of at least one category.
pub(crate) fn write_page(
    categories: &[MapCategory],
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<Vec<Warning>, Error> {
    let mut drawing = Drawing { categories, progress, page: None };
    while let Some(category) = drawing.wanted() {
        drawing.add(category)?;
    }
    let page = drawing.page.expect("there is a category");
    let reduction = page.write(out, progress.begin("writing"))?;
    Ok(reduction.into_iter().map(|sentence| Warning::new(WarningKind::Output, sentence)).collect())
}

struct Drawing<'a> {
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
    fn add(&mut self, category: &MapCategory) -> Result<(), Error> {
        let scene = category.answer.drawable_scene()?;
        let solved;
        let mut of_vertices = category.answer.table();
        if scene.request.origins.is_some() {
            let mut request = scene.request.clone().progress(self.progress.clone());
            request.exclude_self &= request.terminals.as_ref().is_none_or(Places::are_vertices);
            solved = request.solve(&scene.network, scene.terminals(), Rows::Vertices)?;
            of_vertices = solved.table();
        }
        match of_vertices {
            AnyTable::Whole(table) => self.add_table(category, table),
            AnyTable::Float(table) => self.add_table(category, table),
        }
    }

    fn add_table<W: Distance>(
        &mut self,
        &MapCategory { name, answer, catchments, figures }: &MapCategory,
        of_vertices: &Table<W>,
    ) -> Result<(), Error> {
        let scene = answer.drawable_scene()?;
        let vertices = answer.origin_vertices(scene);
        let mut map = Map::new(scene.network.graph(), of_vertices)?;
        if let (Some(origins), AnyTable::Float(rows)) = (&scene.snapped_origins, answer.table()) {
            map = map.origins(origins, rows);
        } else if let Some(vertices) = &vertices {
            map = map.origin_vertices(vertices);
        }
        scene.draw(map.category(name).study(catchments, figures), |map| {
            let stage = self.progress.begin("drawing the map");
            match &mut self.page {
                Some(page) => page.add(&map, stage),
                None => {
                    let page = Page::new(&map, self.categories.len(), stage.part(0.0, 0.55))?;
                    self.page.insert(page).add(&map, stage.part(0.55, 1.0))
                }
            }
        })
    }
}
