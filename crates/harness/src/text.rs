//! Wording, and keeping users' text harmless in file names, spreadsheets and shell commands.

use std::borrow::Cow;
use std::fmt::Display;

use xxhash_rust::xxh3::xxh3_64;

/// A name as one file name. Distinct names stay distinct, even where case is ignored.
pub fn file_name(name: &str) -> String {
    let is_plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit();
    let lower = name.to_ascii_lowercase();
    let words: Vec<&str> =
        lower.split(|c| !is_plain(c) && c != '_').filter(|word| !word.is_empty()).collect();
    let stem: String = words.join("-").trim_start_matches(['_', '-']).chars().take(48).collect();
    if stem == name && !stem.is_empty() {
        return stem;
    }
    let mark = xxh3_64(name.as_bytes()) as u32;
    format!("{}-{mark:08x}", if stem.is_empty() { "x" } else { &stem })
}

/// Text that a spreadsheet will not take for a formula.
pub fn spreadsheet_text(text: &str) -> Cow<'_, str> {
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

pub fn csv_text(rows: impl IntoIterator<Item = Vec<String>>) -> anyhow::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row)?;
    }
    Ok(writer.into_inner()?)
}

pub fn shell_word(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./,=:".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// Control characters would move a terminal's cursor, and XML forbids them.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}')
}

pub fn printable(text: &str) -> String {
    text.replace(is_unprintable, " ")
}

/// The start of a text, short enough for a message or a label.
pub fn shortened(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        text.into()
    } else {
        text.chars().take(most.saturating_sub(1)).chain(['…']).collect()
    }
}

/// Keeps a percent sign with its number, and an equation or an α in one piece.
pub fn unbreakable(text: &str) -> String {
    [" %", " = ", "p < ", "α 0", "α 1"]
        .iter()
        .fold(text.into(), |text, glued| text.replace(glued, &glued.replace(' ', "\u{a0}")))
}

pub fn wrapped<'a>(text: &str, options: impl Into<textwrap::Options<'a>>) -> Vec<String> {
    let options = options.into().word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::wrap(&unbreakable(text), options)
        .iter()
        .map(|line| line.replace('\u{a0}', " "))
        .collect()
}

pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = shortened(&word.to_lowercase(), 100);
    let likeness = |other: &str| {
        let other = shortened(&other.to_lowercase(), 100);
        strsim::jaro_winkler(&word, &other) + strsim::normalized_damerau_levenshtein(&word, &other)
    };
    let scored = candidates.into_iter().map(|candidate| (likeness(candidate), candidate));
    scored
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|(_, candidate)| candidate)
}

/// `a, b and c`
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// `22,500`
pub fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}

/// `1 run`, `22,500 runs`
pub fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number as u64), if number == 1 { "" } else { "s" })
}

/// A number to this many decimals, never as minus zero.
pub fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    if text.contains(|c| ('1'..='9').contains(&c)) {
        text
    } else {
        text.trim_start_matches('-').into()
    }
}

/// A number to at most this many decimals.
pub fn trimmed(value: f64, decimals: usize) -> String {
    let text = fixed(value, decimals);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// A length to seven digits, and to two decimals at least where it has them.
pub fn length(value: f64) -> String {
    trimmed(value, (7 - whole_digits(value)).clamp(2, 18) as usize)
}

/// A length for a user to type as a limit, rounded to the side that keeps it valid.
pub fn length_rounded(value: f64, round: fn(f64) -> f64) -> String {
    let scale = libm::exp10((5 - whole_digits(value)).clamp(0, 18).into());
    length(round(value * scale) / scale)
}

/// A length to five digits, and to two decimals at least, for columns and captions.
pub fn rough_length(value: f64) -> String {
    fixed(value, (5 - whole_digits(value)).clamp(2, 18) as usize)
}

fn whole_digits(value: f64) -> i32 {
    if value != 0.0 { libm::log10(value.abs()).floor() as i32 + 1 } else { 1 }
}

/// A derived number for a data file, to eight digits: the last bits of a p-value vary by platform.
pub fn data_number(value: f64) -> String {
    match whole_digits(value) {
        ..-4 => format!("{value:.7e}"),
        digits => trimmed(value, (8 - digits).max(2) as usize),
    }
}

pub fn p_value(p: f64) -> String {
    if p < 0.001 { "< 0.001".into() } else { fixed(p, 3) }
}

/// `p = 0.250` or `p < 0.001`
pub fn p_statement(p: f64) -> String {
    format!("p {}{}", if p < 0.001 { "" } else { "= " }, p_value(p))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn file_names_stay_in_their_folder_and_apart() {
        assert_eq!(file_name("table-1"), "table-1");
        let names =
            ["../x", "..", "x", "X", "/x", "x/", "", ".x", "_x", "Одесса", "Киев"].map(file_name);
        assert_eq!(names.iter().collect::<std::collections::BTreeSet<_>>().len(), names.len());
        for name in names {
            assert!(
                name.starts_with(char::is_alphanumeric) && !name.contains(['/', '.', '\\']),
                "{name}"
            );
        }
    }

    #[test]
    fn numbers_read_well() {
        assert_eq!(
            [fixed(-0.001, 2), trimmed(1200.0, 2), grouped(1_002_030)],
            ["0.00", "1200", "1,002,030"]
        );
        assert_eq!(
            [length(0.004_123_456_78), length(6377.245), length(18_660_188.0)],
            ["0.004123457", "6377.245", "18660188"]
        );
    }

    #[test]
    fn shell_words_are_quoted() {
        assert_eq!(["a.toml", "it's $(x)"].map(shell_word), ["a.toml", r"'it'\''s $(x)'"]);
    }
}
