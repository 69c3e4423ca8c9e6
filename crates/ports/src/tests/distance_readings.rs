use proptest::prelude::*;

use super::{File, Options, assert_refused, columns, only, read, read_with, upper};
use crate::{Role, first_release};

const SIDES: [f64; 3] = [30.0, 50.0, 40.0];

#[test]
fn the_distance_is_found_by_whole_words_and_named() {
    let lists = [
        ("from,to,district,distance\nA,B,1,30\nA,C,1,50\nB,C,2,40", "distance"),
        ("origin,dest,dist_text,dist_value\nA,B,3 km,30\nA,C,5 km,50\nB,C,4 km,40", "dist_value"),
        ("InputID,TargetID,Distance\n1,2,30\n1,3,50\n2,3,40", "Distance"),
        ("i,j,Sea miles\n1,2,30\n1,3,50\n2,3,40", "Sea miles"),
        ("source,from,to,nm\nmap,A,B,30\nmap,A,C,50\nlog,B,C,40", "nm"),
        ("from_id,from_name,to_id,to_name,km\n1,A,2,B,30\n1,A,3,C,50\n2,B,3,C,40", "km"),
        ("1,2,30\n1,3,50\n2,3,40\n2,1,30", "column 3"),
    ];
    for (text, heading) in lists {
        let network = read(text).unwrap();
        assert_eq!(upper(&network), SIDES, "{text}");
        assert!(network.understood.columns.contains(&(Role::Distance, heading.into())), "{text}");
    }
}

#[test]
fn two_columns_that_fit_are_refused_until_one_is_chosen() {
    let text = "from,to,ECA distance,total distance\nA,B,1,30\nA,C,0,50\nB,C,2,40";
    assert_refused(read(text), &["\"ECA distance\"", "\"total distance\"", "--columns"]);
    let options = columns(&[(Role::Distance, "total distance")]);
    assert_eq!(upper(&read_with(text, None, &options).unwrap()), SIDES);
    let options = columns(&[(Role::From, "2"), (Role::To, "3"), (Role::Distance, "1")]);
    assert_eq!(upper(&read_with("30,1,2\n50,1,3\n40,2,3", None, &options).unwrap()), SIDES);
}

#[test]
fn a_decimal_comma_may_not_spill_into_another_column() {
    assert_refused(read("from,to,nm\nA,B,30\nA,C,50,5\nB,C,40"), &["line 3"]);
}

#[test]
fn a_matrix_may_be_numbered_along_one_side() {
    for text in ["0,1,2\n0,30,50\n30,0,40\n50,40,0", "1,0,30,50\n2,30,0,40\n3,50,40,0"] {
        assert_eq!(upper(&read(text).unwrap()), SIDES, "{text}");
    }
    assert_refused(read("0,1,2,3\n1,0,30,50\n2,30,0,40\n3,50,40,0"), &["corner"]);
    assert_eq!(read("0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0").unwrap().ids.len(), 4);
    assert_refused(read(",C,B,A\nA,0\nB,30,0\nC,50,40,0"), &["order"]);
}

#[test]
fn a_numbered_matrix_may_have_decimals_in_its_numbers_and_a_title() {
    let matrices = [
        "1,2,3\n0,30,50\n30,0,40\n50,40,0",
        "0.0,1.0,2.0\n0.0,30.0,50.0\n30.0,0.0,40.0\n50.0,40.0,0.0",
        "1.0,0,30,50\n2.0,30,0,40\n3.0,50,40,0",
        "1.0e+00,0,30,50\n2.0e+00,30,0,40\n3.0e+00,50,40,0",
        "1,0\n2,30,0\n3,50,40,0",
        ",1,2,3\n1.0,0,30,50\n2.0,30,0,40\n3.0,50,40,0",
        ",1E+00,2,3\n1,0,30,50\n2,30,0,40\n3,50,40,0",
        ",1.0,2.0,3.0\n1.0,,30,50\n2.0,30,,40\n3.0,50,40,",
        ",0,1,2\n0,,30,50\n1,30,,40\n2,50,40,",
    ];
    for matrix in matrices {
        assert_eq!(upper(&read(matrix).unwrap()), SIDES, "{matrix}");
        let titled = read(format!("Table 4\n{matrix}")).unwrap();
        assert_eq!(upper(&titled), SIDES, "{matrix}");
        assert!(titled.notes.concat().contains("Table 4"), "{matrix}");
    }
    assert_refused(read("0.0,1.0,2.0,3.0\n1.0,0,30,50\n2.0,30,0,40\n3.0,50,40,0"), &["corner"]);
    assert_refused(read("0,0,1,2\n0,0,30,50\n1,30,0,40\n2,50,40,0"), &["corner"]);
    assert_eq!(upper(&read("0\n1,0\n2,3,0").unwrap()), [1.0, 2.0, 3.0]);
    let beside = read_with("id\n1\n2\n3", Some(matrices[2]), &Options::default());
    assert_eq!(upper(&beside.unwrap()), SIDES);
}

#[test]
fn a_third_column_that_is_not_headed_as_a_distance_gets_a_note() {
    let has_note = |header: &str, options: &Options| {
        let network = read_with(format!("{header}\nA,B,30\nA,C,50\nB,C,40"), None, options);
        network.unwrap().notes.concat().contains("is taken as the distance")
    };
    assert!(has_note("from,to,cost", &Options::default()));
    assert!(has_note("a,b,hours", &Options::default()));
    assert!(!has_note("from,to,nm", &Options::default()));
    assert!(!has_note("from,to,cost", &columns(&[(Role::Distance, "cost")])));
}

#[test]
fn spellings_are_one_port_unless_a_distance_lies_between_them() {
    let network = read("from,to,nm\nMALMÖ,B,30\nMalmo\u{308},C,50\nB,C,40").unwrap();
    assert_eq!(upper(&network), SIDES);
    assert!(network.notes.concat().contains("one port"));
    assert_eq!(upper(&read("from,to,nm\na,A,30\na,C,50\nA,C,40").unwrap()), SIDES);
}

#[test]
fn lines_that_are_not_used_are_accounted_for() {
    let text = "Table 4\nfrom,to,nm\nA,B,30\nA,B,35\nA,A,9\nA,C,50\nB,C,40\nA,Z,?";
    let network = read_with(text, None, &only(&["a", "B", "C"])).unwrap();
    assert_eq!(upper(&network), SIDES);
    let notes = network.notes.concat();
    for part in ["Table 4", "first on line 4", "first on line 5", "first on line 8"] {
        assert!(notes.contains(part), "{part} not in: {notes}");
    }
}

#[test]
fn only_picks_ports_before_the_limit_and_before_other_cells_are_checked() {
    let far: String = (0..6000).map(|port| ["A,P", &port.to_string(), ",1\n"].concat()).collect();
    let list = format!("from,to,nm\n{far}A,B,30\nA,C,50\nB,C,40");
    assert_refused(read(&list), &["limit"]);
    let matrix = ",A,Z,B,C\nA,0,?,30,50\nZ,1,0,1,1\nB,30,1,0,40\nC,50,1,40,0";
    for text in [&list, matrix] {
        assert_eq!(upper(&read_with(text, None, &only(&["A", "B", "C"])).unwrap()), SIDES);
    }
}

#[test]
fn a_port_missing_from_the_distances_is_shown_the_nearest_name_there() {
    let list = "from,to,nm\nBishop Rock,Brest,120\nBrest,Cork,260\nCork,Bishop Rock,140";
    let read = read_with("name\nBishops Rock\nBrest\nCork", Some(list), &Options::default());
    assert_refused(read, &["Bishops Rock", "Bishop Rock"]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(13),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn sound_files_read_as_in_the_first_release(
        ports in 3..9_usize,
        form in 0..5,
        lengths in prop::collection::vec(1..2000, 81),
        name in "[A-Z][a-zé]{0,40}",
    ) {
        let between = |a: usize, b: usize| if a == b { 0 } else { lengths[9 * a.min(b) + a.max(b)] };
        let label = |port| format!("{name} {port}");
        let row = |a, end| (0..end).map(|b| between(a, b).to_string()).collect::<Vec<_>>().join(",");
        let line = |a| match form {
            0 | 1 => (0..a).map(|b| format!("{},{},{}", label(a), label(b), between(a, b))).collect(),
            2 => vec![row(a, ports)],
            3 => vec![format!("{},{}", label(a), row(a, a + 1))],
            _ => vec![format!("{},{}", label(a), row(a, ports))],
        };
        let header = match form {
            0 => "from,to,distance\n".into(),
            4 => format!(",{}\n", (0..ports).map(label).collect::<Vec<_>>().join(",")),
            _ => String::new(),
        };
        let text = header + &(0..ports).flat_map(line).collect::<Vec<_>>().join("\n");
        let file = File { name: "ports.csv".into(), bytes: text.clone().into() };
        let old = first_release::read_network(&file, None, &Options::default()).unwrap();
        let new = read(&text).unwrap();
        prop_assert_eq!((new.ids, new.distances), (old.ids, old.distances));
    }
}
