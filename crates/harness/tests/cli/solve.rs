//! Routes for a user's own ports.

use feeder_core::random_ports;
use serde_json::{Value, json};

use crate::lab::{Lab, assert_has, whole};

/// A 4 by 3 rectangle: one tour is 14 long, and the farthest port is 5 from the hub.
const RECTANGLE: &str = "id,name,x,y\nA,Aden,0,0\nB,Bari,0,3\nC,Cork,4,3\nD,Doha,4,0\n";

pub fn with_ports(text: &str) -> Lab {
    let lab = Lab::new();
    lab.write("ports.csv", text);
    lab
}

fn with_random_ports(count: usize) -> (Lab, Vec<[f64; 2]>) {
    let points = random_ports(9, count, 1);
    let rows = points.iter().enumerate().map(|(id, [x, y])| format!("{id},{x},{y}\n"));
    (with_ports(&format!("id,x,y\n{}", String::from_iter(rows))), points)
}

#[track_caller]
pub fn answer(lab: &Lab, options: &str) -> Value {
    serde_json::from_str(&lab.run(&format!("solve ports.csv --json {options}")).out).unwrap()
}

#[test]
fn optimal_is_said_only_where_it_is_proven() {
    let lab = with_ports(RECTANGLE);
    assert_has(&lab.run("solve ports.csv --unit km").out, &["Aden →", "14 km", "is optimal"]);
    assert_has(&lab.run("solve ports.csv --max-tour 12").out, &["Total: 18", "is optimal"]);
    let limited = with_random_ports(70).0.run("solve ports.csv --max-tour 150").out;
    assert_has(&limited, &["Feeder 2", "loose", "--time-limit"]);
    assert!(!limited.contains("optimal"));
}

#[test]
fn lengths_have_one_precision_and_limits_are_shown_as_given() {
    let lab = with_ports("id,x,y\nA,0,0\nB,0,500\nC,-400,-400\n");
    let route = lab.run("solve ports.csv --max-tour 1200.125").out;
    assert_has(&route, &["1200.125 units", "1000.00 units", "1131.37 units", "2131.37 units"]);
    let none = lab.ends(3, "solve ports.csv --max-tour 1100").err;
    assert_has(&none, &["back is 1131.37 units", "may be 1100 units"]);
}

/// The way round the square is 40.
#[test]
fn the_limit_that_is_offered_for_too_few_feeders_gives_a_route() {
    let lab = with_ports("id,x,y\nA,0,0\nB,0,10\nC,10,10\nD,10,0\n");
    let none = lab.ends(3, "solve ports.csv --feeders 1 --max-tour 35").err;
    assert_has(&none, &["A --max-tour of 40 is enough"]);
    lab.run("solve ports.csv --feeders 1 --max-tour 40");
}

#[test]
fn a_map_gives_its_lengths_one_precision() {
    let lab = with_ports("id,x,y\nA,0,0\nB,0,500\nC,-4.5,-3\n");
    lab.run("solve ports.csv --max-tour 1000 --plot map.svg");
    assert_has(&lab.read("map.svg"), &[": 1000.00 ", ": 10.82 ", "length 1010.82 "]);
}

#[test]
fn a_route_is_proven_optimal_where_the_limits_bind() {
    let (lab, _) = with_random_ports(25);
    let proven = answer(&lab, "--max-tour 150");
    assert_eq!([&proven["optimal"], &proven["limits_bind"]], [true, true]);
    assert_eq!(proven["lower_bound"], proven["length"]);
    assert!(proven["length"].as_f64() > answer(&lab, "")["length"].as_f64());
    // Unless the proof ends the search, this takes a day.
    for threads in [1, 2] {
        let timed = answer(&lab, &format!("--max-tour 150 --time-limit 86400 --threads {threads}"));
        assert_eq!([&timed["length"], &timed["optimal"]], [&proven["length"], &json!(true)]);
    }
    assert_eq!(proven, answer(&lab, "--max-tour 150 --threads 1"));
}

#[test]
fn a_method_that_is_asked_for_keeps_its_own_route_beside_the_optimum() {
    let (lab, _) = with_random_ports(25);
    let optimum = answer(&lab, "--max-tour 200")["length"].clone();
    let own = answer(&lab, "--max-tour 200 --method v100");
    assert_eq!(own["methods"], json!([{ "method": "v100", "length": own["length"] }]));
    assert!(own["length"].as_f64() > optimum.as_f64() && own["optimal"] == false);
    assert_eq!(own["proof"], json!({ "ending": "optimum", "length": optimum }));
    let text = lab.run("solve ports.csv --max-tour 200 --method v100").out;
    assert_has(&text, &["which is the optimum", "Leave out --method"]);
}

#[test]
fn every_tour_keeps_both_limits_and_has_its_true_length() {
    let (lab, points) = with_random_ports(40);
    let answer = answer(&lab, "--hub 5 --feeders 5 --min-tour 135 --max-tour 150");
    let tours = answer["tours"].as_array().unwrap();
    let mut visited = vec![5];
    let mut total = 0.0;
    for tour in tours {
        let ports = tour["ports"].as_array().unwrap().iter().map(|id| whole(id.as_str().unwrap()));
        visited.extend(ports.clone());
        let stops: Vec<[f64; 2]> =
            [5].into_iter().chain(ports).chain([5]).map(|it| points[it]).collect();
        let length: f64 =
            stops.windows(2).map(|it| (it[0][0] - it[1][0]).hypot(it[0][1] - it[1][1])).sum();
        assert!((135.0..=150.0).contains(&length));
        assert!((tour["length"].as_f64().unwrap() - length).abs() < 1e-6);
        total += length;
    }
    visited.sort_unstable();
    assert_eq!(visited, Vec::from_iter(0..40));
    assert!(tours.len() <= 5 && answer["feasible"] == true);
    assert!((answer["length"].as_f64().unwrap() - total).abs() < 1e-6);
    assert!(answer["lower_bound"].as_f64().unwrap() <= total);
}

#[test]
fn a_seed_gives_the_same_answer_on_any_number_of_threads() {
    let (lab, _) = with_random_ports(60);
    let with = |options: &str| answer(&lab, &format!("--max-tour 200 {options}"));
    let first = with("--seed 7 --threads 1");
    assert_eq!(first, with("--seed 7 --threads 3"));
    assert_ne!(first["methods"], with("--seed 8")["methods"]);
}

#[test]
fn each_method_can_be_asked_for_and_a_time_limit_still_gives_a_route() {
    let lab = with_ports(RECTANGLE);
    for method in ["v", "v1", "v100", "portfolio", "lns"] {
        for limit in ["", "--time-limit 0.1"] {
            let answer = answer(&lab, &format!("--method {method} --max-tour 30 {limit}"));
            assert_eq!([&answer["method"], &answer["feasible"]], [&json!(method), &json!(true)]);
        }
    }
}

#[test]
fn there_are_no_limits_unless_they_or_the_papers_are_asked_for() {
    let lab = with_ports(RECTANGLE);
    let limits = |options| answer(&lab, options)["limits"].clone();
    assert_eq!(limits(""), json!({ "feeders": null, "min_tour": 0.0, "max_tour": null }));
    // S is 12, so d_max is floor(1.25 * 12 / M_max).
    assert_eq!(
        limits("--paper-limits --feeders 1"),
        json!({ "feeders": 1, "min_tour": 2.0, "max_tour": 15.0 })
    );
    assert_has(&lab.ends(3, "solve ports.csv --paper-limits").err, &["a tour may be 7"]);
}

#[test]
fn no_route_ends_with_3_and_says_whether_that_is_proven_and_what_to_relax() {
    let lab = with_ports(RECTANGLE);
    let cases: [(&str, &[&str]); 4] = [
        ("--max-tour 9", &["proven impossible", "Cork", "--max-tour to at least 10"]),
        ("--max-tour 12 --feeders 1", &["proven impossible", "--feeders"]),
        ("--min-tour 100", &["proven impossible", "--min-tour"]),
        (
            "--min-tour 14.5 --max-tour 15.5",
            &["proven impossible", "Lower --min-tour: 14 is low enough"],
        ),
    ];
    for (limits, parts) in cases {
        let ran = lab.ends(3, &format!("solve ports.csv --plot route.svg {limits}"));
        assert_has(&ran.err, parts);
        assert!(ran.out.is_empty() && !lab.path("route.svg").exists());
    }
    let too_large = with_random_ports(120).0;
    let limits = "--min-tour 150 --max-tour 150.000001 --time-limit 0.2";
    assert_has(&too_large.ends(3, &format!("solve ports.csv {limits}")).err, &["not found"]);
    let data: Value =
        serde_json::from_str(&lab.ends(3, "solve ports.csv --max-tour 9 --json").out).unwrap();
    assert_eq!([&data["feasible"], &data["tours"]], [&json!(false), &json!([])]);
}

#[test]
fn the_smallest_and_oddest_problems_are_solved_and_drawn() {
    let cases = [
        ("0,0\n3,4", 10.0),
        ("0,0\n3,4\n3,4", 10.0),
        ("1,1\n1,1\n1,1", 0.0),
        ("0,0\n0.0003,0.0004\n0.0003,0", 0.0012),
        ("1e7,1e7\n1e7,2e7", 2e7),
    ];
    for (rows, length) in cases {
        let lab = with_ports(&format!("x,y\n{rows}"));
        assert_eq!(answer(&lab, "--plot route.svg")["length"], length, "{rows}");
        assert!(!lab.read("route.svg").contains("NaN"));
    }
}

#[test]
fn sea_distances_overrule_coordinates() {
    let lab = with_ports(RECTANGLE);
    lab.write("sea.csv", "from,to,nm\nA,B,50\nA,C,1\nA,D,2\nB,C,3\nB,D,4\nC,D,60\n");
    let answer = answer(&lab, "--distances sea.csv --plot route.png");
    assert_eq!([&answer["length"], &answer["unit"]], [&json!(10.0), &json!("nmi")]);
    assert!(lab.files("")["route.png"].starts_with(b"\x89PNG"));
}

#[test]
fn bad_input_ends_with_2() {
    let lab = with_ports(RECTANGLE);
    lab.refuses("solve ports.csv --hub Cark", &["ports.csv", "Did you mean \"Cork\"?"]);
    lab.refuses("solve ports.csv --min-tour 9 --max-tour 8", &["Lower --min-tour"]);
    lab.refuses("solve ports.csv --max-tour NaN", &["above 0"]);
    lab.refuses("solve ports.csv --plot route.gif", &[".svg, .png or .pdf"]);
    lab.edit("ports.csv", "4,3", "4,");
    lab.refuses("solve ports.csv", &["ports.csv, line 4", "y is missing"]);
}
