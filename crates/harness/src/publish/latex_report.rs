//! `report.tex`, and the float that goes with each PDF figure.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::analysis::claims::Ruling;
use crate::experiment::Reading;
use crate::experiment::paper::CITATION;
use crate::publish::claims::{claim_text, statement};
use crate::publish::figures::Figure;
use crate::publish::headline::main_finding;
use crate::publish::questions::question;
use crate::publish::tables::dialect::{latex_file, latex_floats, latex_text, unnumbered};
use crate::publish::tables::wording::setting_label;
use crate::publish::{Outputs, Publication};
use crate::support::escape::file_name;
use crate::support::{console, files};

/// LaTeX can hold only so many floats that wait for a place.
const FLOATS_AT_ONCE: usize = 12;

/// Floats are numbered by section, so that none is taken for the paper's of the same number.
const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=25mm]{geometry}
\usepackage{booktabs,graphicx}
\counterwithin{table}{section}
\counterwithin{figure}{section}
\extrafloats{200}
\renewcommand{\topfraction}{0.95}
\renewcommand{\bottomfraction}{0.95}
\renewcommand{\textfraction}{0.05}
\setlength{\emergencystretch}{3em}
";

/// The folder of the file that is being read, so that a float finds its PDF from any document.
const OWN_FOLDER: &str =
    r"\ifdefined\CurrentFilePath\ifx\CurrentFilePath\empty\else\CurrentFilePath/\fi\fi";

/// The file that lies beside a figure's PDF.
pub fn figure_file(figure: &Figure) -> String {
    latex_file("graphicx", &figure_float(figure, &format!("{OWN_FOLDER} "), &figure.file_name))
}

/// The picture keeps its own size, unless the page is too small for it.
fn figure_float(figure: &Figure, folder: &str, label: &str) -> String {
    let name = &figure.file_name;
    let title = latex_text(unnumbered(&figure.title, "Figure "));
    let caption = latex_text(&figure.caption);
    format!(
        r"\begin{{figure}}[htbp]
\centering
\edef\feederlabpdf{{{folder}{name}.pdf}}
\sbox0{{\includegraphics{{\feederlabpdf}}}}
\edef\feederlabwidth{{\ifdim\wd0>\linewidth\the\linewidth\else\the\wd0\fi}}
\includegraphics[width=\feederlabwidth,height=0.8\textheight,keepaspectratio]{{\feederlabpdf}}
\caption{{{title}. {caption}}}
\label{{fig:{label}}}
\end{{figure}}
"
    )
}

/// The way from the report to the figures under `out`, if LaTeX can spell it.
fn figures_folder(report_folder: &Path, out: &Path) -> Option<String> {
    let way = match out.strip_prefix(report_folder) {
        Ok(below) => below.to_path_buf(),
        Err(_) => std::path::absolute(out).ok()?,
    };
    let way = way.join("figures").to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    let is_unsafe = |c: char| c.is_control() || "%#{}\\\"^".contains(c);
    (!way.contains(is_unsafe)).then(|| format!("\\detokenize{{{way}/}}"))
}

/// Labels have the form `tab:scope:name`.
fn section(title: &str, scope: &str, parts: &[&Outputs], folder: Option<&str>) -> String {
    let mut floats = Vec::new();
    let mut uses = HashMap::new();
    for table in parts.iter().flat_map(|part| &part.tables).filter(|it| !it.rows.is_empty()) {
        let count = uses.entry(&table.name).and_modify(|count| *count += 1).or_insert(1);
        let suffix = if *count > 1 { format!(":{count}") } else { String::new() };
        floats.push(latex_floats(table, &format!("{scope}:{}{suffix}", file_name(&table.name))));
    }
    let figures: Vec<&Figure> = parts.iter().flat_map(|part| &part.figures).collect();
    for (index, figure) in figures.iter().enumerate() {
        // Of two figures with one name, the file holds the later.
        let is_replaced = figures[index + 1..].iter().any(|it| it.file_name == figure.file_name);
        if let (Some(folder), false) = (folder, is_replaced) {
            floats.push(figure_float(figure, folder, &format!("{scope}:{}", figure.file_name)));
        }
    }
    let pages: Vec<String> = floats.chunks(FLOATS_AT_ONCE).map(|it| it.join("\n")).collect();
    format!("\n\\section{{{}}}\n{}\\clearpage\n", latex_text(title), pages.join("\\clearpage\n"))
}

/// The main finding and the claims, under a heading for each reading that has any.
fn findings(publication: &Publication) -> Result<String> {
    let mut text = String::new();
    for reading in Reading::BOTH {
        let finding = main_finding(&publication.results(), &publication.rulings, reading)?;
        let claim = |it: &Ruling| {
            let verdict = format!("{} Verdict: {}.", claim_text(it.claim), it.verdict.word());
            let grounds = it.is_run().then(|| statement(it));
            format!("{}. {verdict} {}", it.claim as u8, grounds.unwrap_or_default())
        };
        let claims = publication.rulings.iter().filter(|it| it.reading == reading).map(claim);
        let paragraphs: Vec<String> = finding.into_iter().chain(claims).collect();
        if !paragraphs.is_empty() {
            text += &format!("\n\\section*{{{}}}\n", setting_label(reading.name()));
            text.extend(
                paragraphs.iter().map(|it| format!("\\noindent {}\\par\n", latex_text(it))),
            );
        }
    }
    Ok(text)
}

/// Writes `report.tex` in `folder`. Each chapter's files are in the folder at its place in `outs`,
/// and the overall ones are in `folder` itself.
pub fn write(folder: &Path, publication: &Publication, outs: &[PathBuf]) -> Result<()> {
    let Publication { chapters, overall, .. } = publication;
    let mut body = findings(publication)?;
    if chapters.len() > 1 {
        body += "\\tableofcontents\n\\clearpage\n";
    }
    if !overall.tables.is_empty() {
        let figures = figures_folder(folder, folder);
        body += &section("Against the paper", "Paper", &[overall], figures.as_deref());
    }
    for (chapter, out) in chapters.iter().zip(outs) {
        let figures = figures_folder(folder, out);
        if figures.is_none() {
            console::warn(&format!(
                "report.tex lacks the figures in {}, as LaTeX cannot read that name. Rename it.",
                out.display()
            ));
        }
        let name = &chapter.results.experiment().name;
        // Copies of one experiment may lie in one root, but not in one folder.
        let below = out.strip_prefix(folder).ok().and_then(Path::to_str);
        let scope = file_name(below.filter(|it| !it.is_empty()).unwrap_or(name));
        let parts: Vec<&Outputs> = chapter.parts().collect();
        let title = format!("{name}: {}", question(chapter.results.experiment()));
        body += &section(&title, &scope, &parts, figures.as_deref());
    }
    let citation = latex_text(&CITATION.replace('"', ""));
    let text = format!(
        "{PREAMBLE}\\begin{{document}}\n\\noindent Tables and figures from feederlab. \
         The paper that they refer to is {citation}\n{body}\\end{{document}}\n"
    );
    files::write(&folder.join("report.tex"), latex_file("booktabs,geometry,graphicx", &text))
}
