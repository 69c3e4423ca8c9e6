//! A table as the template reads it.

use minijinja::{Value, context};

use crate::tables::{Table, mark};

pub fn of(table: &Table) -> Value {
    let columns: Vec<usize> = (0..table.columns.len()).collect();
    let groups = table.groups(&columns);
    let class = |&column: &usize| {
        let opens_group = column >= table.keys
            && (column == table.keys || groups.iter().any(|(_, span)| span[0] == column));
        let classes = [
            (table.is_wordy(column), "words"),
            (table.has_marks(column), "marked"),
            (opens_group, "first"),
        ];
        classes.into_iter().filter(|it| it.0).map(|it| it.1).collect::<Vec<_>>().join(" ")
    };
    let classes: Vec<String> = columns.iter().map(class).collect();
    let row = |row: usize| {
        let cell = |&column: &usize| {
            let cell = &table.rows[row][column];
            let text = if table.is_repeat(row, column) { String::new() } else { cell.shown() };
            context! { text, class => classes[column], verdict => cell.verdict().map(|it| it.word()), mark => cell.verdict().map(mark) }
        };
        context! { opens_section => table.opens_section(row), cells => columns.iter().map(cell).collect::<Vec<_>>() }
    };
    let headings = groups.iter().map(|(name, span)| context! { name, span => span.len() });
    context! {
        title => table.title,
        basis => table.basis,
        groups => groups.iter().any(|(name, _)| !name.is_empty()).then(|| headings.collect::<Vec<_>>()),
        columns => table.columns.iter().zip(&classes).map(|(column, class)| context! { name => column.name, class }).collect::<Vec<_>>(),
        rows => (0..table.rows.len()).map(row).collect::<Vec<_>>(),
        legend => table.legend().join(" "),
        findings => table.findings().map(ToString::to_string).collect::<Vec<_>>(),
    }
}
