//! One table in each format. The report's template is the HTML dialect.

mod csv;
mod latex;
mod layout;
mod markdown;
mod terminal;

pub use csv::{csv, csv_text};
pub use latex::{escaped as latex_text, latex, latex_file, latex_floats, unnumbered};
pub use markdown::markdown;
pub use terminal::{terminal, terminal_notes, terminal_rows};

use super::model::{Column, Table, mark};

/// A cell as plain text with its mark, blank where it repeats a key.
fn plain(table: &Table, row: usize, column: usize) -> String {
    let cell = &table.rows[row][column];
    match cell.verdict() {
        _ if table.is_repeat(row, column) => String::new(),
        Some(verdict) => format!("{} {}", cell.shown(), mark(verdict)),
        None => cell.shown(),
    }
}

/// A heading for formats with one line of them.
fn full_name(column: &Column) -> String {
    if column.group.is_empty() {
        column.name.clone()
    } else {
        format!("{}: {}", column.group, column.name)
    }
}
