//! The tables and figures that an experiment asks for.

use feeder_core::PenaltyRate;
use serde::{Deserialize, Serialize};

use super::fields::{Field, Fields, Parsed};
use super::version::{self, Method, Version};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TableKind {
    Better,
    Worse,
    Equal,
    ThreeWay,
    Summary,
    PaperText,
    Gains,
    Members,
    Range,
    OptimumGap,
    PairedTests,
    PairedTestsBySize,
    Friedman,
    SeriesHomogeneity,
    FeederTrend,
    StreamSpread,
    RerunsNeeded,
    Sensitivity,
}

/// Each kind's name in a file and its usual title.
const TABLE_KINDS: [(TableKind, &str, &str); 18] = [
    (TableKind::Better, "better", "How often one version's route is shorter than another's"),
    (TableKind::Worse, "worse", "How often one version's route is longer than another's"),
    (TableKind::Equal, "equal", "How often two versions' routes are equally long"),
    (TableKind::ThreeWay, "three-way", "Each version against all the others at once"),
    (TableKind::Summary, "summary", "Each version's mean length and budget"),
    (TableKind::PaperText, "paper-text", "The figures in the paper's text"),
    (TableKind::Gains, "gains", "Outcomes and mean gain of each pair"),
    (TableKind::Members, "members", "Which member gives a portfolio its route"),
    (TableKind::Range, "range", "The shortest, longest and mean length of each version's runs"),
    (
        TableKind::OptimumGap,
        "optimum-gap",
        "Each version's gap to the optimum and rate of hitting it",
    ),
    (TableKind::PairedTests, "paired-tests", "Paired tests between versions"),
    (TableKind::PairedTestsBySize, "paired-tests-by-size", "Paired tests between versions, by N"),
    (TableKind::Friedman, "friedman", "Friedman's test of all versions"),
    (TableKind::SeriesHomogeneity, "series-homogeneity", "Whether the seed series agree"),
    (
        TableKind::FeederTrend,
        "feeder-trend",
        "Gains and feasibility as M_max grows and d_max shrinks",
    ),
    (TableKind::StreamSpread, "stream-spread", "How far above the optimum the streams leave a run"),
    (TableKind::RerunsNeeded, "reruns-needed", "Re-runs needed for 95 % confidence"),
    (TableKind::Sensitivity, "sensitivity", "The main figures under each setting"),
];

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TableSpec {
    pub name: String,
    pub title: String,
    pub kind: TableKind,
}

impl TableSpec {
    pub fn usual(kind: TableKind) -> Self {
        let (_, name, title) =
            TABLE_KINDS.into_iter().find(|it| it.0 == kind).unwrap_or(TABLE_KINDS[0]);
        Self { name: name.into(), title: title.into(), kind }
    }
}

/// Versions are indices into the experiment's list.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FigureKind {
    Rate {
        alpha: f64,
    },
    BestAlphaShare {
        version: usize,
    },
    BestAlpha {
        version: usize,
    },
    BestAlphaBySize {
        version: usize,
    },
    /// `version`'s route in the case where `favours` gains most on the other versions.
    Route {
        version: usize,
        ports: u32,
        favours: usize,
        others_tie: bool,
    },
    Outcomes,
    Lengths,
    Gains,
    OptimumGap,
    SeriesForest,
    FeederTrend,
    StreamSpread,
    RerunsNeeded,
    Sensitivity,
}

/// The kinds that take no options.
const PLAIN_FIGURES: [(FigureKind, &str, &str); 9] = [
    (FigureKind::Outcomes, "outcomes", "How often one version's route is shorter, by N"),
    (FigureKind::Lengths, "lengths", "The distribution of each version's route length"),
    (FigureKind::Gains, "gains", "The mean difference within each pair"),
    (FigureKind::OptimumGap, "optimum-gap", "The mean gap to the optimum, by N"),
    (
        FigureKind::SeriesForest,
        "series-forest",
        "How often one version's route is shorter, by seed series",
    ),
    (FigureKind::FeederTrend, "feeder-trend", "The mean gain against M_max"),
    (FigureKind::StreamSpread, "stream-spread", "The gap to the optimum over many streams, by N"),
    (FigureKind::RerunsNeeded, "reruns-needed", "Re-runs needed for 95 % confidence, by N"),
    (FigureKind::Sensitivity, "sensitivity", "The main figures under each setting"),
];

/// The other kinds, with their options.
const FIGURES_WITH_OPTIONS: [(&str, &[&str], &str); 5] = [
    ("rate", &["alpha"], "The penalty rate over a run"),
    ("best-alpha-share", &["version"], "The instances whose best α is above 1, by N"),
    ("best-alpha", &["version"], "The number of instances at each best α"),
    ("best-alpha-by-size", &["version"], "The number of instances at each best α, for each N"),
    ("route", &["version", "ports", "favours", "others_tie"], "A route"),
];

impl FigureKind {
    pub(super) fn versions(self) -> Vec<usize> {
        match self {
            Self::BestAlphaShare { version }
            | Self::BestAlpha { version }
            | Self::BestAlphaBySize { version } => vec![version],
            Self::Route { version, favours, .. } => vec![version, favours],
            _ => Vec::new(),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FigureSpec {
    pub name: String,
    pub title: String,
    /// Added to the caption.
    pub note: String,
    pub kind: FigureKind,
}

impl FigureSpec {
    /// The usual figure of a kind that takes no options.
    pub fn usual(kind: FigureKind) -> Self {
        let (_, name, title) =
            PLAIN_FIGURES.into_iter().find(|it| it.0 == kind).unwrap_or(PLAIN_FIGURES[0]);
        Self::new(name, title, kind)
    }

    fn new(name: &str, title: &str, kind: FigureKind) -> Self {
        Self { name: name.into(), title: title.into(), note: String::new(), kind }
    }
}

/// What the outputs may refer to.
pub(super) struct Scope<'a> {
    pub versions: &'a [Version],
    pub sizes: &'a [u32],
    pub has_protocol: bool,
}

/// An entry's name and title. The name is the kind's unless one is given.
fn name_and_title<'a>(
    fields: Fields,
    mut taken: impl Iterator<Item = &'a String>,
    kind: &str,
    title: &str,
) -> Parsed<(String, String)> {
    let name = match fields.get("name") {
        Some(_) => fields.new_name(taken)?,
        None if taken.any(|name| name == kind) => {
            return Err(fields.whole.fault(format!("a second \"{kind}\" needs a name. Add one.")));
        }
        None => kind.into(),
    };
    Ok((name, fields.optional("title", Field::text)?.unwrap_or_else(|| title.into())))
}

pub(super) fn read_tables(file: Fields, scope: &Scope) -> Parsed<Vec<TableSpec>> {
    let mut tables: Vec<TableSpec> = Vec::new();
    for entry in file.list("table")? {
        let fields = entry.table(&["name", "kind", "title"])?;
        let (kind, word, title) =
            TABLE_KINDS[fields.needed("kind")?.one_of(&TABLE_KINDS.map(|it| it.1))?];
        let (name, title) = name_and_title(fields, tables.iter().map(|it| &it.name), word, title)?;
        tables.push(TableSpec { name, title, kind });
    }
    Ok(if tables.is_empty() { usual_tables(scope) } else { tables })
}

fn usual_tables(scope: &Scope) -> Vec<TableSpec> {
    let count = scope.versions.len();
    let has_portfolio = scope.versions.iter().any(|it| matches!(it.method, Method::Portfolio(_)));
    let kinds = [
        (TableKind::Summary, true),
        (TableKind::Better, count > 1),
        (TableKind::Worse, count > 1),
        (TableKind::Equal, count > 1),
        (TableKind::ThreeWay, count > 2),
        (TableKind::PairedTests, count > 1),
        (TableKind::Members, has_portfolio),
        (TableKind::OptimumGap, true),
        (TableKind::PaperText, scope.has_protocol),
    ];
    kinds.into_iter().filter(|it| it.1).map(|it| TableSpec::usual(it.0)).collect()
}

pub(super) fn read_figures(file: Fields, scope: &Scope) -> Parsed<Vec<FigureSpec>> {
    let words: Vec<&str> = FIGURES_WITH_OPTIONS
        .iter()
        .map(|it| it.0)
        .chain(PLAIN_FIGURES.iter().map(|it| it.1))
        .collect();
    let options = ["alpha", "version", "ports", "favours", "others_tie"];
    let mut figures: Vec<FigureSpec> = Vec::new();
    for entry in file.list("figure")? {
        let fields = entry.table(&[&["name", "kind", "title", "note"][..], &options].concat())?;
        let index = fields.needed("kind")?.one_of(&words)?;
        let (kind, own_options, title) = match FIGURES_WITH_OPTIONS.get(index) {
            Some(&(word, own_options, title)) => {
                (read_kind(word, fields, scope)?, own_options, title)
            }
            None => {
                let (kind, _, title) = PLAIN_FIGURES[index - FIGURES_WITH_OPTIONS.len()];
                (kind, &[][..], title)
            }
        };
        let foreign: Vec<&str> =
            options.into_iter().filter(|key| !own_options.contains(key)).collect();
        fields.forbid(&foreign, &format!("kind = \"{}\"", words[index]))?;
        let (name, title) =
            name_and_title(fields, figures.iter().map(|it| &it.name), words[index], title)?;
        figures.push(FigureSpec {
            name,
            title,
            note: fields.optional("note", Field::text)?.unwrap_or_default(),
            kind,
        });
    }
    Ok(if figures.is_empty() { usual_figures(scope) } else { figures })
}

fn read_kind(word: &str, fields: Fields, scope: &Scope) -> Parsed<FigureKind> {
    if word == "rate" {
        let field = fields.needed("alpha")?;
        let alpha = field.number()?;
        return PenaltyRate::changeable(alpha)
            .map(|_| FigureKind::Rate { alpha })
            .map_err(|error| field.fault(format!("{error}.")));
    }
    let field = fields.needed("version")?;
    let version = version::find(field, scope.versions)?;
    Ok(match word {
        "route" => {
            let size = |it: Field| {
                it.whole(2..=u32::MAX)
                    .ok()
                    .filter(|size| scope.sizes.contains(size))
                    .ok_or_else(|| it.expected("one of the experiment's sizes"))
            };
            FigureKind::Route {
                version,
                ports: fields
                    .optional("ports", size)?
                    .unwrap_or(scope.sizes[scope.sizes.len() - 1]),
                favours: fields
                    .optional("favours", |it| version::find(it, scope.versions))?
                    .unwrap_or(0),
                others_tie: fields.optional("others_tie", Field::flag)?.unwrap_or(false),
            }
        }
        _ if !scope.versions[version].is_sweep() => {
            return Err(field.expected("a version with a sweep"));
        }
        "best-alpha-share" => FigureKind::BestAlphaShare { version },
        "best-alpha" => FigureKind::BestAlpha { version },
        _ => FigureKind::BestAlphaBySize { version },
    })
}

fn usual_figures(scope: &Scope) -> Vec<FigureSpec> {
    let mut figures = Vec::from(
        [FigureKind::Outcomes, FigureKind::Gains, FigureKind::OptimumGap].map(FigureSpec::usual),
    );
    if let Some(version) = scope.versions.iter().position(Version::is_sweep) {
        let kinds = [
            FigureKind::BestAlphaShare { version },
            FigureKind::BestAlpha { version },
            FigureKind::BestAlphaBySize { version },
        ];
        let named = kinds.into_iter().zip(&FIGURES_WITH_OPTIONS[1..]);
        figures.extend(named.map(|(kind, about)| FigureSpec::new(about.0, about.2, kind)));
    }
    let ports = scope.sizes[scope.sizes.len() - 1];
    figures.extend(scope.versions.iter().enumerate().map(|(index, version)| FigureSpec {
        name: format!("route-{}", version.name),
        title: format!("A route of {} on {ports} ports", version.name),
        note: String::new(),
        kind: FigureKind::Route { version: index, ports, favours: 0, others_tie: false },
    }));
    figures
}
