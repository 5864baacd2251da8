//! SVG plots. They have no background, and colours that read on light and on dark pages.

use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

const INK: RGBColor = RGBColor(118, 128, 140);
pub(super) const GREY: RGBColor = RGBColor(150, 158, 168);
pub(super) const BLUE: RGBColor = RGBColor(47, 129, 247);
pub(super) const GREEN: RGBColor = RGBColor(26, 164, 120);
pub(super) const ORANGE: RGBColor = RGBColor(226, 134, 26);
pub(super) const PURPLE: RGBColor = RGBColor(171, 108, 232);

const WIDTH: i32 = 860;
const HEADING_HEIGHT: i32 = 68;
const MARGIN: i32 = 8;

pub(super) struct Plot<'a> {
    pub(super) file: &'a Path,
    pub(super) title: &'a str,
    pub(super) subtitle: &'a str,
}

pub(super) struct Bar {
    pub(super) label: String,
    pub(super) value: f64,
    /// Written at the end of the bar.
    pub(super) note: String,
    pub(super) color: RGBColor,
}

/// A small chart with logarithmic axes: one line of (percent, seconds) for each legend entry.
pub(super) struct Panel {
    pub(super) title: String,
    pub(super) lines: Vec<Vec<(f64, f64)>>,
}

fn text(size: u32, side: HPos) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&INK).pos(Pos::new(side, VPos::Center))
}

impl Plot<'_> {
    /// Writes the heading, and lets `body` draw below it.
    fn draw(&self, height: i32, body: impl FnOnce(&Area) -> Result<()>) -> Result<()> {
        let size = (WIDTH as u32, (HEADING_HEIGHT + height + MARGIN) as u32);
        let page = SVGBackend::new(self.file, size).into_drawing_area();
        let mut bold = text(24, HPos::Left);
        bold.font = bold.font.style(FontStyle::Bold);
        page.draw_text(self.title, &bold, (MARGIN, 20))?;
        page.draw_text(self.subtitle, &text(17, HPos::Left), (MARGIN, 46))?;
        body(&page.margin(HEADING_HEIGHT, MARGIN, 0, 0))?;
        Ok(page.present()?)
    }

    /// Horizontal bars on a linear scale from 0.
    pub(super) fn bars(&self, bars: &[Bar]) -> Result<()> {
        const ROW: i32 = 32;
        const CHARACTER: i32 = 8;
        let room = |text: &String| text.chars().count() as i32 * CHARACTER + 2 * MARGIN;
        let start = bars.iter().map(|bar| room(&bar.label)).max().unwrap_or(0);
        let pixels_per_unit = |bar: &Bar| f64::from(WIDTH - start - room(&bar.note)) / bar.value;
        let scale = bars.iter().map(pixels_per_unit).fold(f64::INFINITY, f64::min);
        self.draw(ROW * bars.len() as i32, |area| {
            for (bar, y) in bars.iter().zip((ROW / 2..).step_by(ROW as usize)) {
                let end = start + ((bar.value * scale) as i32).max(2);
                area.draw_text(&bar.label, &text(18, HPos::Right), (start - MARGIN, y))?;
                area.draw(&Rectangle::new([(start, y - 11), (end, y + 11)], bar.color.filled()))?;
                area.draw_text(&bar.note, &text(18, HPos::Left), (end + MARGIN, y))?;
            }
            Ok(())
        })
    }

    /// A grid of panels under one legend, whose first entry is drawn broad, behind the others.
    pub(super) fn panels(
        &self,
        legend: &[(&str, RGBColor)],
        panels: &[Panel],
        columns: usize,
    ) -> Result<()> {
        const LEGEND_HEIGHT: i32 = 24;
        const PANEL_HEIGHT: i32 = 170;
        let stroke = |(index, (_, color)): (usize, &(_, RGBColor))| match index {
            0 => color.mix(0.45).stroke_width(8),
            _ => color.stroke_width(2),
        };
        let strokes: Vec<_> = legend.iter().enumerate().map(stroke).collect();
        let rows = panels.len().div_ceil(columns);
        self.draw(LEGEND_HEIGHT + PANEL_HEIGHT * rows as i32, |area| {
            for (((name, _), &stroke), x) in
                legend.iter().zip(&strokes).zip((MARGIN..).step_by(140))
            {
                area.draw(&PathElement::new([(x, 6), (x + 24, 6)], stroke))?;
                area.draw_text(name, &text(17, HPos::Left), (x + 32, 6))?;
            }
            let cells = area.margin(LEGEND_HEIGHT, 0, 0, 0).split_evenly((rows, columns));
            let across = decades(panels.iter().flat_map(Panel::points).map(|point| point.0));
            let draw = |(cell, panel): (_, &Panel)| panel.draw(cell, across.clone(), &strokes);
            cells.iter().zip(panels).try_for_each(draw)
        })
    }
}

impl Panel {
    fn points(&self) -> impl Iterator<Item = &(f64, f64)> + Clone {
        self.lines.iter().flatten()
    }

    fn draw(&self, area: &Area, across: Range<f64>, strokes: &[ShapeStyle]) -> Result<()> {
        let up = decades(self.points().map(|point| point.1));
        let mut chart = ChartBuilder::on(area)
            .caption(&self.title, ("sans-serif", 16).into_font().color(&INK))
            .margin(MARGIN)
            .margin_right(3 * MARGIN)
            .x_label_area_size(20)
            .y_label_area_size(56)
            .build_cartesian_2d(across.log_scale(), up.log_scale())?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(INK.mix(0.2))
            .axis_style(TRANSPARENT)
            .label_style(("sans-serif", 14).into_font().color(&INK))
            .x_labels(6)
            .y_labels(6)
            .x_label_formatter(&|&percent| format!("{}%", percent as f32))
            .y_label_formatter(&|&seconds| format!("{} ms", (seconds * 1e3) as f32))
            .draw()?;
        for (line, &stroke) in self.lines.iter().zip(strokes) {
            let dots = if stroke.stroke_width > 2 { 0 } else { 2 };
            chart.draw_series(LineSeries::new(line.clone(), stroke.filled()).point_size(dots))?;
        }
        Ok(())
    }
}

/// The powers of ten that enclose `values`, and a little more so that both get a label.
fn decades(values: impl Iterator<Item = f64> + Clone) -> Range<f64> {
    let exponents = values.map(f64::log10);
    let low = exponents.clone().reduce(f64::min).unwrap_or(0.0).floor();
    let high = exponents.fold(low + 1.0, f64::max).ceil();
    10_f64.powf(low - 0.02)..10_f64.powf(high + 0.02)
}
