//! Why the runs of two manifests cannot be pooled.

use serde_json::Value;

use super::manifest::Manifest;
use super::meaning;
use crate::support::wording::{listed, shortened};

/// One line for each difference. A setting that only one manifest has is no difference.
pub fn differences(first: &Manifest, second: &Manifest) -> Vec<String> {
    let mut found = Vec::new();
    let [own, other] = [first, second].map(meaning::of_experiment);
    compare("", &own, &other, &mut found);
    for (solver, own) in first.revisions_in_use() {
        if let Some(other) = second.revisions_in_use().get(solver).filter(|&&it| it != own) {
            found.push(format!("the revision of {solver}: {own} against {other}"));
        }
    }
    for setting in &first.experiment.settings {
        if let Some(other) = second.experiment.settings.iter().find(|it| it.name == setting.name) {
            let [own, other] = [setting, other].map(meaning::of_setting);
            compare(&format!("setting {}", setting.name), &own, &other, &mut found);
        }
    }
    found
}

fn compare(place: &str, first: &Value, second: &Value, found: &mut Vec<String>) {
    let shown = |value: &Value| match value {
        Value::Null => "absent".into(),
        Value::Object(_) => "present".into(),
        Value::Array(items) if items.iter().any(Value::is_object) => {
            listed(items.iter().filter_map(|it| it["name"].as_str()))
        }
        _ => shortened(&value.to_string(), 60),
    };
    match (first, second) {
        _ if first == second => {}
        (Value::Object(a), Value::Object(b)) => {
            for key in a.keys().chain(b.keys().filter(|key| !a.contains_key(*key))) {
                compare(format!("{place} {key}").trim(), &first[key], &second[key], found);
            }
        }
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() && a[0].is_object() => {
            for ((a, b), at) in a.iter().zip(b).zip(1..) {
                let name = a["name"].as_str().unwrap_or_default();
                compare(&format!("{place} {at} ({name})"), a, b, found);
            }
        }
        (Value::Array(_), Value::Array(_)) if let Some(file) = place.strip_suffix(" copies") => {
            found.push(format!("{file}: the file or its distances have other contents"));
        }
        _ if let Some(file) = place.strip_suffix(") distances") => {
            found.push(format!("{file}): other ports or distances are read from it"));
        }
        (Value::String(_), Value::String(_))
            if let Some((version, file)) = place.split_once(" command files ") =>
        {
            let version = version.trim_end_matches(" method");
            found.push(format!("{version}: {file} has other contents"));
        }
        (Value::Null, Value::Object(_)) | (Value::Object(_), Value::Null) => {
            found.push(format!("{place}: only one of the two has it"));
        }
        _ => found.push(format!("{place}: {} against {}", shown(first), shown(second))),
    }
}
