//! The links of the papers' figures, and finding their experiments in a dataset.

use crate::experiments::published::recognise;
use crate::jobs::Job;
use crate::jobs::files::Recognise;
use crate::scenario::Scenario;
use crate::tests::support::*;

#[test]
fn every_link_is_read_whole_and_its_simulated_data_fill_every_part() {
    let figures: Vec<_> =
        include_str!("../../../content/papers.md").split("\n### ").skip(1).collect();
    assert!(figures.len() > 30);
    for figure in figures {
        let field = |name: &str| figure.lines().find_map(|line| line.strip_prefix(name));
        let link = field("Link: ").unwrap();
        assert_eq!(Scenario::from_link(link).1, [], "{link}");
        assert!(field("See: ").is_some(), "{link}");
        let casts = field("Simulated: ").map(|id| Recognise::Example(id.into()).run());
        for part in link.split('{').skip(1).filter_map(|rest| rest.split('}').next()) {
            assert!(
                casts.as_ref().unwrap()[field("Counts: ").unwrap()].contains_key(part),
                "{link}"
            );
        }
    }
}

#[test]
fn the_real_files_are_known_for_what_they_are() {
    let hunt = recognise(&read(real_file!("hunt.csv")));
    assert_eq!(hunt.keys().collect::<Vec<_>>(), ["hunt"]);
    assert_eq!(["all", "7", "13", "18"].map(|part| &hunt["hunt"][part]), ["1-24", "7", "13", "18"]);
    let controls = recognise(&read(real_file!("FlourBeetle_LPA.csv")));
    assert_eq!(["all", "a", "b"].map(|part| &controls["1980"][part]), ["all", "A", "B"]);
    assert!(recognise(&read(real_file!("parus.csv"))).is_empty());
}

#[test]
fn cultures_are_found_under_the_archives_own_names() {
    let dataset = read(real_file!("hunt.csv"));
    let mut sheet = "Treatment,Replicate,Week,cpa,L-stage,P-stage,A-stage\n".to_owned();
    let numbered = [("1", 1), ("20", 2), ("7", 3), ("2", 1), ("13", 2), ("23", 1), ("18", 2)];
    for (name, replicate) in numbered {
        for row in (0..dataset.len()).filter(|&row| dataset.culture_name(row) == name) {
            let c_pa = dataset.column("c_pa").unwrap()[row].unwrap();
            let [week, larvae, pupae, adults] =
                [1, 2, 3, 4].map(|column| dataset.cell(row, column));
            sheet += &format!("T{c_pa},{replicate},{week},{c_pa},{larvae},{pupae},{adults}\n");
        }
    }
    let found = &recognise(&read(sheet))["hunt"];
    assert_eq!(["7", "13", "18"].map(|part| &found[part]), ["T0.05 / 3", "T0.35 / 2", "T1 / 2"]);
}
