//! A sheet of distances, as a list or as a matrix, and which of its ports are wanted.

use std::collections::HashSet;

use crate::error::BadInput;
use crate::options::Options;
use crate::picking::squeezed;
use crate::places::{Place, label_key};
use crate::sheet::{Row, Sheet};
use crate::source::Source;
use crate::wording::{counted, nearest, shortened};
use crate::{distance_columns, distance_list, matrix, port_columns};

/// Reads the distances between the ports of another file, or those of `--only`, or else all.
pub fn read(
    sheet: &Sheet,
    ports: Option<&Source>,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Source, BadInput> {
    let wanted = Wanted::new(ports, options);
    let mut source = match distance_columns::find(sheet, options, notes)? {
        Some(columns) => distance_list::read(sheet, &columns, &wanted, notes)?,
        None => {
            port_columns::refuse_half_a_header(sheet)?;
            matrix::read(sheet, &wanted, notes)?
        }
    };
    source.understood.distances = match source.unit {
        Some(unit) => format!("as given, in {unit}"),
        None => "as given".into(),
    };
    Ok(source)
}

/// The ports to keep. The others count towards no limit, and their distances are not checked.
pub struct Wanted {
    /// The id and the name of each, as keys. None at all stands for every port.
    ports: Vec<[String; 2]>,
    labels: HashSet<String>,
    /// Whether another file lists the ports.
    pub is_from_file: bool,
}

/// The form in which labels are compared. What the user types may also lack accents and spaces.
fn key(label: &str, is_from_file: bool) -> String {
    let is_loose = !is_from_file && label.chars().any(char::is_alphabetic);
    if is_loose { squeezed(label) } else { label_key(label) }
}

impl Wanted {
    fn new(source: Option<&Source>, options: &Options) -> Self {
        let ports: Vec<[String; 2]> = match source {
            Some(it) => {
                it.places.iter().map(|it| [label_key(&it.id), label_key(&it.name)]).collect()
            }
            None => options.only.iter().map(|it| [key(it, false), key(it, false)]).collect(),
        };
        let labels = ports.iter().flatten().cloned().collect();
        Self { ports, labels, is_from_file: source.is_some() }
    }

    pub fn is_all(&self) -> bool {
        self.ports.is_empty()
    }

    pub fn has(&self, label: &str) -> bool {
        self.is_all() || self.labels.contains(&key(label, self.is_from_file))
    }

    /// The label left out that is most like the first wanted port not kept. Kept as a port, it lets
    /// the message about the missing one suggest it.
    pub fn near_miss<'a>(
        &self,
        kept: &[Place],
        left_out: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        let kept: HashSet<String> =
            kept.iter().map(|place| key(&place.id, self.is_from_file)).collect();
        let missing = self.ports.iter().find(|port| !port.iter().any(|it| kept.contains(it)))?;
        nearest(&missing[0], left_out)
    }
}

/// Accounts for the titles and remarks above a table.
pub fn note_rows_above(sheet: &Sheet, rows: &[Row], notes: &mut Vec<String>) {
    let Some(first) = rows.first() else { return };
    let text: Vec<&str> = first.cells().filter(|cell| !cell.is_empty()).take(10).collect();
    notes.push(format!(
        "{}: skipped {} above the distances, starting with line {} (\"{}\").",
        sheet.file,
        counted(rows.len(), "line"),
        first.line,
        shortened(&text.join(" "), 40)
    ));
}
