use crate::data::timing::TimeUnit;
use crate::dynamics::diagrams::coexistence::survey_all;
use crate::jobs::dynamics::diagram::sweep;
use crate::lesson::terms::{IN_HEADLINES, marked};
use crate::report::dynamics::bifurcation;
use crate::scenario::Scenario;
use crate::scenario::views::fit_name::recipe_label;

/// Ricker's equilibrium appears at b = 1, and flips at e² and near 12.5.
#[test]
fn a_diagram_is_told_as_what_the_numbers_do() {
    let words = |span: &str| {
        let scenario =
            Scenario::from_link(&format!("#/bifurcation?model=ricker&columns=200&{span}")).0;
        bifurcation::headline(&scenario, None, Some(&survey_all(&sweep(&scenario)))).words
    };
    assert_eq!(words("from=2&to=7"), "At every b, the numbers settle (equilibrium)");
    assert_eq!(
        words("from=0.1&to=12"),
        "As b rises, the numbers fall to zero (extinction), then settle (equilibrium), then repeat \
         every 2 steps"
    );
    assert!(words("from=8&to=14").contains("repeat every 2 steps, then every 4"));
    assert!(words("from=2&to=40").contains("mostly settle (equilibrium), then repeat every 2"));
}

#[test]
fn each_term_of_a_headline_has_its_definition() {
    let glossary = include_str!("../../../content/glossary.md");
    for (_, title) in IN_HEADLINES {
        assert!(glossary.contains(&format!("\n## {title}\n")), "{title}");
    }
    let text = "Two saddle 11-cycles, a bicycle, 2 basins and “chaos” (chaos)";
    let pieces = marked(text);
    assert_eq!(pieces.iter().map(|(words, _)| *words).collect::<String>(), text);
    let terms = pieces.iter().filter(|(_, title)| title.is_some()).map(|(words, _)| *words);
    assert!(terms.eq(["saddle", "11-cycles", "basins", "chaos"]));
}

#[test]
fn saved_fits_have_names_that_a_person_would_give() {
    for (keys, name) in [
        ("model=lpa&method=auto&fit.group_by=phosphorus", "LPA, by phosphorus"),
        ("model=ricker&method=auto&fit.model=auto&last=80", "Automatic model, up to week 80"),
        ("model=ricker&method=state-space&fix=c:0.01@all", "Ricker, with counting error, c = 0.01"),
    ] {
        assert_eq!(recipe_label(keys, Some(TimeUnit::Weeks)), name);
    }
}
