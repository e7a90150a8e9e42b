use serde_json::Value;

use crate::experiments::examples::example;
use crate::inference::analysis::FitModel;
use crate::jobs::Job;
use crate::jobs::fit::follow_up::Report;
use crate::report::document::provenance::Provenance;
use crate::report::document::{Study, command};
use crate::scenario::Scenario;
use crate::scenario::reopening::Reopening;

/// As the page makes them.
fn reported(link: &str, has_data: bool) -> (Scenario, Study, String) {
    let (scenario, problems) = Scenario::from_link(link);
    assert_eq!(problems, []);
    let dataset = (example(scenario.dataset.as_deref().unwrap()).unwrap().dataset)();
    let model = scenario.setup.model.clone();
    let request = FitModel { dataset: dataset.into(), model, settings: scenario.fit.clone() };
    let analysis = request.clone().run().unwrap();
    let verdict = analysis.verdict(Vec::new());
    let dataset = request.dataset.clone();
    let (bootstrap, comparisons, answers) = Default::default();
    let name = "it's <b>".into();
    let study = Study { name, request, analysis, verdict, bootstrap, comparisons, answers };
    let provenance = Provenance { link: link.into(), command: None, dataset, has_data };
    let html = Report(study.clone(), provenance).run();
    (scenario, study, html)
}

#[test]
fn the_command_line_of_a_report_gives_its_estimates() {
    let file = std::env::temp_dir().join(format!("beetlelab-report-{}.html", std::process::id()));
    for keys in [
        "data=example-ricker&model=ricker&method=auto&fit.model=auto&first=5&last=40",
        "data=example-ricker&model=gompertz&method=state-space&fit.tau=0.05&fix=c:-0.5@all",
        "data=example-ricker&model=hassell&method=counts&fit.form=log&holdout=times:40,50",
        "data=example-cycles&scale=sqrt&cultures=1-3&omit=A@1&diagonal_sigma=1&zeros=drop",
        "data=example-cycles&method=cls&group=one@1,2&group=two@3,4&separate=b&shared_sigma=1",
    ] {
        let (scenario, study, html) = reported(&format!("#/fit?{keys}"), true);
        std::fs::write(&file, html).unwrap();
        let words = ["beetlelab", "fit", file.to_str().unwrap()].map(String::from);
        let output = crate::cli::output([words.into(), command::flags(&scenario, &study)].concat());
        let found: Value = serde_json::from_str(&output.unwrap()).unwrap();
        for estimate in &study.analysis.fit.estimates {
            assert_eq!(found["estimates"][&estimate.name], estimate.value, "{keys}");
        }
    }
    std::fs::remove_file(file).unwrap();
}

#[test]
fn a_report_holds_its_link_and_its_data_unless_those_are_left_out() {
    let link = "#/fit?v=1&data=example-ricker&model=ricker";
    let opened = |has_data| {
        let (_, study, html) = reported(link, has_data);
        assert!(!html.contains("<b>") && html.contains("text/csv") == has_data);
        // As a browser's "Save page as" writes it.
        let found = Reopening::read(html.replace('\'', "\"").as_bytes()).unwrap().unwrap();
        assert_eq!(found.link, link);
        found.entry().unwrap().map(|entry| entry.dataset().unwrap() == *study.request.dataset)
    };
    assert_eq!((opened(true), opened(false)), (Some(true), None));
}

#[test]
fn the_first_format_opens_and_a_damaged_report_is_told_from_other_files() {
    let file = include_bytes!("../../fixtures/report-v1.txt");
    let found = Reopening::read(file).unwrap().unwrap();
    assert_eq!(Scenario::from_link(&found.link).1, []);
    assert_eq!(found.entry().unwrap().unwrap().dataset().unwrap().len(), 15);
    assert!(Reopening::read(&file[..300]).unwrap().is_err());
    assert!(Reopening::read(b"year,count\n1,2\n").is_none());
}
