//! An experiment's tables and figures, and their files.

use std::path::Path;

use anyhow::Result;
use rayon::prelude::*;

use crate::analysis::Results;
use crate::analysis::claims::{Ruling, rulings};
use crate::experiment::{FigureKind, FigureSpec, TableKind, TableSpec};
use crate::publish::figures::{self, Figure};
use crate::publish::tables::{self, Table, dialect, records};
use crate::publish::{charts, latex_report};
use crate::support::escape::file_name;
use crate::support::{console, files};

#[derive(Default)]
pub struct Outputs {
    pub tables: Vec<Table>,
    pub figures: Vec<Figure>,
}

impl Outputs {
    pub fn build(results: &Results, tables: &[TableSpec], figures: &[FigureSpec]) -> Result<Self> {
        if !figures.is_empty() && results.samples.len() > figures::MOST_SETTINGS {
            console::warn(&format!(
                "figures are drawn for the first {} settings only; the tables have all.",
                figures::MOST_SETTINGS
            ));
        }
        let tables =
            tables.iter().map(|spec| tables::build(results, spec)).collect::<Result<_>>()?;
        let figures =
            figures.iter().map(|spec| figures::build(results, spec)).collect::<Result<Vec<_>>>()?;
        Ok(Self { tables, figures: figures.into_iter().flatten().collect() })
    }

    /// All that the experiment's file asks for.
    pub fn asked_for(results: &Results) -> Result<Self> {
        Self::build(results, &results.experiment().tables, &results.experiment().figures)
    }

    /// What holds all these experiments together against the paper.
    pub fn against_the_paper(all: &[&Results], rulings: &[Ruling]) -> Result<Self> {
        let tables =
            tables::verdict_counts(all).into_iter().chain(tables::claim_tests(rulings)).collect();
        Ok(Self { tables, figures: figures::against_the_paper(all)? })
    }

    pub fn table(&self, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.name == name)
    }

    /// The statistics between versions and between series.
    pub fn comparison(results: &Results) -> Result<Self> {
        let kinds = [
            TableKind::PairedTests,
            TableKind::PairedTestsBySize,
            TableKind::Friedman,
            TableKind::SeriesHomogeneity,
            TableKind::Summary,
        ];
        let applies = |kind: &TableKind| {
            *kind != TableKind::Friedman || results.experiment().versions.len() > 2
        };
        let tables: Vec<_> = kinds.into_iter().filter(applies).map(TableSpec::usual).collect();
        Self::build(results, &tables, &[FigureSpec::usual(FigureKind::SeriesForest)])
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        for table in &self.tables {
            let path = |extension: &str| {
                folder.join("tables").join(format!("{}.{extension}", file_name(&table.name)))
            };
            files::write(&path("csv"), dialect::csv(table)?)?;
            files::write(&path("md"), dialect::markdown(table))?;
            files::write(&path("tex"), dialect::latex(table))?;
        }
        let folder = folder.join("figures");
        let bar = console::progress_bar("figures", self.figures.len() as u64);
        self.figures.par_iter().with_max_len(1).try_for_each(|figure| {
            files::write(
                &folder.join(format!("{}.csv", figure.file_name)),
                dialect::csv(&figure.data)?,
            )?;
            let float = latex_report::figure_file(figure);
            files::write(&folder.join(format!("{}.tex", figure.file_name)), float)?;
            charts::write_all_formats(&folder, &figure.file_name, &figure.svg).map(|_| bar.inc(1))
        })
    }
}

/// Writes `verdicts.csv`, if any of these experiments is held against the paper.
pub fn write_verdicts<'a>(folder: &Path, all: impl IntoIterator<Item = &'a Results>) -> Result<()> {
    records::verdicts(all)?
        .map_or(Ok(()), |bytes| files::write(&folder.join("verdicts.csv"), bytes))
}

/// An experiment's part of a report.
pub struct Chapter {
    pub results: Results,
    pub outputs: Outputs,
    /// Present once the experiment has been through `compare`.
    pub comparison: Option<Outputs>,
}

impl Chapter {
    pub fn build(mut results: Results, compared_at: Option<f64>) -> Result<Self> {
        results.margin = compared_at.unwrap_or(results.margin);
        let comparison = compared_at.map(|_| Outputs::comparison(&results)).transpose()?;
        let mut outputs = Outputs::asked_for(&results)?;
        // What the comparison shows is not shown twice.
        for shown in comparison.iter().flat_map(|it| &it.tables) {
            outputs.tables.retain(|table| table.name != shown.name || table.title != shown.title);
        }
        Ok(Self { results, outputs, comparison })
    }

    pub fn parts(&self) -> impl Iterator<Item = &Outputs> {
        std::iter::once(&self.outputs).chain(&self.comparison)
    }

    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.parts().flat_map(|outputs| &outputs.tables)
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        self.parts().try_for_each(|outputs| outputs.write(folder))?;
        if self.comparison.is_some() {
            files::write(&folder.join("comparison.csv"), records::comparison(&self.results)?)?;
        }
        write_verdicts(folder, [&self.results])
    }
}

/// All that one report says.
pub struct Publication {
    pub chapters: Vec<Chapter>,
    pub rulings: Vec<Ruling>,
    /// The tables and figures that hold all the chapters against the paper.
    pub overall: Outputs,
}

impl Publication {
    pub fn of(chapters: Vec<Chapter>) -> Result<Self> {
        let all: Vec<&Results> = chapters.iter().map(|chapter| &chapter.results).collect();
        let rulings = rulings(&all)?;
        Ok(Self { overall: Outputs::against_the_paper(&all, &rulings)?, rulings, chapters })
    }

    pub fn results(&self) -> Vec<&Results> {
        self.chapters.iter().map(|chapter| &chapter.results).collect()
    }
}
