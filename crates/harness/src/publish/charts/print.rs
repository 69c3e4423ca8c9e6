//! Drawing for a user's own paper: a width on the page, and no name of the setting.

use std::sync::OnceLock;

use super::layout::Layout;
use super::model::{Chart, Height, Mark};
use super::theme::TICK_SIZE;

pub const MILLIMETRES_PER_INCH: f64 = 25.4;
const POINTS_PER_INCH: f64 = 72.0;
const SMALLEST_POINTS: f64 = 8.0;
const NARROWEST_PANEL: f64 = 200.0;

/// A map needs room for its ports' names.
const NARROWEST_MAP: f64 = 330.0;

static CHOSEN: OnceLock<Print> = OnceLock::new();

/// How this process draws all its charts.
#[derive(Debug, Clone, Copy, Default)]
pub struct Print {
    pub millimetres: Option<f64>,
    pub hides_setting: bool,
}

impl Print {
    /// The first choice stands.
    pub fn choose(self) {
        CHOSEN.get_or_init(|| self);
    }

    pub fn chosen() -> Self {
        CHOSEN.get().copied().unwrap_or_default()
    }

    /// At a given width, no text is smaller than a tick's label.
    pub(super) fn legible(self, size: f64) -> f64 {
        if self.millimetres.is_some() { size.max(TICK_SIZE) } else { size }
    }
}

/// Reads a width such as `85mm`, `8.5cm`, `3.3in` or `252pt`, as millimetres.
pub fn parse_width(text: &str) -> Result<f64, String> {
    // A point here is TeX's, in which LaTeX prints a column's width.
    let inch = MILLIMETRES_PER_INCH;
    [("mm", 1.0), ("cm", 10.0), ("in", inch), ("pt", inch / 72.27)]
        .into_iter()
        .find_map(|(unit, size)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * size))
        .filter(|width| (75.0..=300.0).contains(width))
        .ok_or_else(|| "give a width from 75mm to 300mm, in mm, cm, in or pt, such as 85mm".into())
}

impl Chart {
    /// The chart laid out so that its ticks' labels are 8 points at this width.
    pub(super) fn fitted(&self, millimetres: f64) -> Self {
        let points = millimetres / MILLIMETRES_PER_INCH * POINTS_PER_INCH;
        // The canvas would round an odd width up, and so shrink the text.
        let width = (points * TICK_SIZE / SMALLEST_POINTS / 2.0).floor() * 2.0;
        let mut chart = Self { width, ..self.clone() };
        let Some(first) = self.panels.first() else { return chart };
        let is_map = first.marks.iter().any(|mark| matches!(mark, Mark::Ports(_)));
        let narrowest = if is_map { NARROWEST_MAP } else { NARROWEST_PANEL };
        let panel_width = |layout: &Layout| layout.frames[0].right - layout.frames[0].left;
        let is_cramped = |layout: Layout| {
            panel_width(&layout) < narrowest
                || layout.titles.iter().flatten().any(|line| line.ends_with('…'))
        };
        let may_reflow = self.row_titles.is_empty();
        while may_reflow && chart.columns > 1 && is_cramped(Layout::new(&chart, first, 0.0)) {
            chart.columns -= 1;
        }
        // Panels keep their height, which the y axis's label needs. A map keeps its shape.
        if let (Height::Ratio(ratio), false) = (self.height, is_map) {
            let [before, after] =
                [self, &chart].map(|it| panel_width(&Layout::new(it, first, 0.0)));
            chart.height = Height::Ratio(ratio * before / after);
        }
        chart
    }
}
