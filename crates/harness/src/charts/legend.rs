//! The legend, in rows above the panels, where it can hide nothing.

use anyhow::Result;

use super::canvas::{Anchor, Canvas, clipped, text_width};
use super::layout::{Frame, TICK_LINE};
use super::marks;
use super::model::{Chart, Mark};
use super::theme::{MARGIN, TICK_SIZE};

const KEY_WIDTH: f64 = 54.0;
const KEY_GAP: f64 = 12.0;
const ENTRY_GAP: f64 = 36.0;

pub struct Legend<'a> {
    rows: Vec<Vec<(&'a Mark, String)>>,
    width: f64,
}

fn entry_width(label: &str) -> f64 {
    KEY_WIDTH + KEY_GAP + text_width(label, TICK_SIZE) + ENTRY_GAP
}

fn row_width(row: &[(&Mark, String)]) -> f64 {
    row.iter().map(|(_, label)| entry_width(label)).sum()
}

impl<'a> Legend<'a> {
    pub fn new(chart: &'a Chart) -> Self {
        let (room, mut rows) = (chart.width - 2.0 * MARGIN + ENTRY_GAP, Vec::<Vec<_>>::new());
        for (mark, label) in &chart.legend {
            let label = clipped(label, TICK_SIZE, room - entry_width(""));
            match rows.last_mut() {
                Some(row) if row_width(row) + entry_width(&label) <= room => {
                    row.push((mark, label))
                }
                _ => rows.push(vec![(mark, label)]),
            }
        }
        Self { rows, width: chart.width }
    }

    pub fn bottom(&self) -> f64 {
        MARGIN + self.rows.len() as f64 * (TICK_LINE + 6.0)
    }

    pub fn draw(&self, canvas: &Canvas) -> Result<()> {
        for (index, row) in self.rows.iter().enumerate() {
            let (mut x, y) = (
                (self.width - row_width(row) + ENTRY_GAP) / 2.0,
                MARGIN + (index as f64 + 0.4) * (TICK_LINE + 6.0),
            );
            for (mark, label) in row {
                marks::draw_key(
                    canvas,
                    mark,
                    Frame::around([x + KEY_WIDTH / 2.0, y], [KEY_WIDTH, 22.0]),
                )?;
                canvas.text(label, [x + KEY_WIDTH + KEY_GAP, y], TICK_SIZE, Anchor::Left)?;
                x += entry_width(label);
            }
        }
        Ok(())
    }
}
