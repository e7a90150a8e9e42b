//! Comparing treatments.

use proptest::prelude::*;

use super::{AUTOMATIC, LPA, ON_ROOTS, PILOT, Plan, assert_within, completed, with_noise};
use crate::data::dataset::Dataset;
use crate::inference::effects::{Effect, Untested, adjust_by_holm};
use crate::inference::inputs::group_columns::factors;
use crate::inference::result::Fit;
use crate::inference::verdict::reason::Level;
use crate::model::setup::Setup;
use crate::model::{Model, ModelKind};
use crate::report::fit::effects::{label_question, remarks};
use crate::report::verdict::headline::headline;
use crate::tests::inference::fits::{judged, try_fit, values};
use crate::tests::support::*;

fn by(column: &str) -> String {
    format!("{ON_ROOTS}&fit.effects=1&fit.group_by={column}")
}

#[track_caller]
fn effect<'a>(fit: &'a Fit, key: &str, group: &str) -> &'a Effect {
    let effects = fit.effects.as_ref().unwrap();
    let parameter = fit.model.spec().parameter_index(key).unwrap();
    let is_meant =
        |row: &&Effect| row.parameter == parameter && effects.groups[row.group].name == group;
    effects.rows.iter().find(is_meant).unwrap()
}

#[track_caller]
fn assert_ratio(effect: &Effect, ratio: f64, interval: [f64; 2]) {
    assert_within([effect.ratio.unwrap(); 2], [ratio; 2], 0.02);
    assert_within(effect.interval.unwrap(), interval, 0.02);
}

fn p_values(fit: &Fit) -> impl Iterator<Item = f64> {
    fit.effects.iter().flat_map(|effects| &effects.rows).filter_map(|row| row.p.ok())
}

fn said(fit: &Fit) -> String {
    remarks(fit, fit.effects.as_ref().unwrap(), None).join(" ")
}

#[test]
#[expect(clippy::approx_constant, reason = "an end of an interval happens to be near e")]
fn of_the_pilot_are_the_reference_ones() {
    let dataset = read(real_file!(PILOT));
    let fit = completed(&dataset, &LPA, &by("P"));
    assert_ratio(effect(&fit, "mu_a", "0.5"), 1.485, [0.773, 2.854]);
    assert_ratio(effect(&fit, "mu_l", "0.5"), 0.977, [0.833, 1.146]);
    assert_ratio(effect(&fit, "mu_a", "1"), 1.303, [0.657, 2.582]);
    assert_ratio(effect(&fit, "mu_l", "1"), 0.966, [0.860, 1.084]);
    assert!(p_values(&fit).all(|p| p == 1.0));
    assert_eq!(completed(&dataset, &LPA, &by("other_P")).effects, fit.effects);

    let blocked = completed(&dataset, &LPA, &(by("P") + "&fit.block=Trial number"));
    assert_ratio(effect(&blocked, "mu_a", "0.5"), 1.485, [0.812, 2.718]);

    let (by_trial, verdict) = judged(&dataset, &LPA, &by("Trial number"));
    assert_ratio(effect(&by_trial, "b", "3"), 0.282, [0.157, 0.505]);
    assert!(effect(&by_trial, "b", "3").p.unwrap() < 0.01);
    assert!(!headline(&by_trial, &verdict).answer.contains("b ("), "b is not to be trusted");
}

#[test]
fn the_pilot_shows_no_effect_of_phosphorus_as_the_app_fits_it() {
    let keys = format!("{AUTOMATIC}&fit.effects=1&fit.group_by=P");
    let (fit, verdict) = judged(&read(real_file!(PILOT)), &LPA, &keys);
    assert_eq!(headline(&fit, &verdict).answer, "No effect of “P” is shown in 24 cultures");
    let said = remarks(&fit, fit.effects.as_ref().unwrap(), Some(&verdict)).concat();
    assert_says(said, &["With P = 0.5, adult mortality is 1.5 times", "0.77 to 2.9"]);
}

/// How many of so many experiments give some adjusted p under 0.05.
fn with_any_effect(plan: &Plan, keys: &str, experiments: u64) -> usize {
    let found = for_seeds(experiments, |seed| {
        p_values(&completed(&plan.dataset(seed), &LPA, keys)).any(|p| p < 0.05)
    });
    let found = found.into_iter().filter(|&found| found).count();
    println!("{:?}, {} steps, {keys}: {found} of {experiments}", plan.cultures, plan.steps);
    found
}

#[test]
fn are_seldom_found_where_cultures_differ_and_treatments_do_not() {
    for cultures in [[2, 2], [3, 3], [6, 6], [2, 8]] {
        assert!(with_any_effect(&Plan::new(cultures, 0.25), &by("diet"), 1_000) <= 80);
    }
}

/// So many cultures get one step each in place of a refit.
#[test]
fn are_seldom_found_among_many_short_cultures() {
    let plan = Plan { steps: 6, ..Plan::new([20, 20], 0.25) };
    assert!(with_any_effect(&plan, &by("diet"), 300) <= 24);
}

#[test]
fn are_seldom_found_by_a_wrong_model() {
    let slow = Setup::new(&ModelKind::parse("lpa-young-slow").unwrap());
    let plan = Plan { truth: with_noise(slow), ..Plan::new([4, 4], 0.25) };
    assert!(with_any_effect(&plan, &by("diet"), 300) <= 24);
}

#[test]
fn a_doubled_mortality_is_found_and_said_with_its_size() {
    let plan = Plan { yeast: 2.0, ..Plan::new([6, 6], 0.0) };
    assert!(with_any_effect(&plan, &by("diet"), 40) >= 38);
    let keys = format!("{AUTOMATIC}&fit.effects=1&fit.group_by=diet");
    let (fit, verdict) = judged(&plan.dataset(1), &LPA, &keys);
    assert_near(effect(&fit, "mu_a", "yeast").ratio.unwrap(), 2.0, 0.3);
    assert_says(headline(&fit, &verdict), &["With yeast, adult mortality is", "that with flour ("]);
    assert_eq!(verdict.level, Level::Sound, "a real effect is no fault of the model");
}

#[test]
fn a_block_takes_out_a_second_factor() {
    let plan = Plan { yeast: 1.4, second_trial: 2.0, ..Plan::new([6, 6], 0.0) };
    let blocked = by("diet") + "&fit.block=trial";
    let [plain, blocked] = [by("diet"), blocked].map(|keys| with_any_effect(&plan, &keys, 60));
    assert!(blocked > 2 * plain + 10, "{plain}, {blocked}");
}

#[test]
fn a_block_that_is_the_treatment_in_disguise_allows_no_test() {
    let text = Plan::new([4, 4], 0.0).text(1);
    let text = text.replace("flour,second", "flour,first").replace("yeast,first", "yeast,second");
    let fit = completed(&read(text), &LPA, &(by("diet") + "&fit.block=trial"));
    assert_eq!(effect(&fit, "mu_a", "yeast").p, Err(Untested::Confounded));
    assert_says(said(&fit), &["unevenly"]);
}

#[test]
fn small_groups_are_told_what_they_can_show() {
    let (fit, verdict) = judged(&Plan::new([3, 1], 0.0).dataset(1), &LPA, &by("diet"));
    let alone = effect(&fit, "mu_a", "yeast");
    assert_eq!((alone.p, alone.interval), (Err(Untested::OneCulture), None));
    let estimates = values(&fit, "mu_a[yeast] mu_a[flour]");
    assert_eq!(alone.ratio, Some(estimates[0] / estimates[1]));
    assert_says(headline(&fit, &verdict), &["No effect of “diet” can be tested"]);
    assert_says(said(&fit), &["“yeast” has only one culture", "With 3 cultures", "doubling"]);
}

#[test]
fn a_comparison_that_cannot_be_made_is_refused_with_its_cause() {
    let text = Plan::new([3, 3], 0.0).text(1);
    let refusal = |text: &str, keys: &str| try_fit(&read(text), &LPA, keys).unwrap_err();
    let changing = text.replace("\n2,flour,second,7,", "\n2,yeast,second,7,");
    assert_says(refusal(&changing, &by("diet")), &["“diet” changes within", "“2”", "step 7"]);
    assert_says(refusal(&changing, &(by("trial") + "&fit.block=diet")), &["“diet” changes"]);
    assert_says(refusal(&text, "fit.effects=1"), &["choose the column"]);
    assert_says(refusal(&text, &(by("diet") + "&fit.block=DIET")), &["different column"]);
    assert_says(refusal(&text, &(by("diet") + "&cultures=1-3")), &["one group, “flour”"]);
}

#[test]
fn the_baseline_is_the_control_or_else_the_lowest_number() {
    for ([flour, yeast], baseline) in
        [(["a", "Control"], "Control"), (["0.5", "0.25"], "0.25"), (["b", "a"], "a")]
    {
        let text = Plan::new([2, 2], 0.0).text(1).replace("flour", flour).replace("yeast", yeast);
        let effects = completed(&read(text), &LPA, &by("diet")).effects.unwrap();
        assert_eq!(effects.groups[effects.baseline].name, baseline);
    }
}

fn labelled(labels: &str) -> Dataset {
    let rows =
        labels.split(',').flat_map(|label| (1..4).map(move |t| format!("{label},{t},{t}0\n")));
    read(format!("culture,year,count\n{}", rows.collect::<String>()))
}

#[test]
fn labels_that_split_alike_offer_their_parts() {
    let levels = |labels: &str| {
        let parts = labelled(labels).label_parts();
        parts.iter().map(|part| part.levels().join(" ")).collect::<Vec<_>>()
    };
    assert_eq!(levels("L1-1-10,L1-2-30,L1-3-10,L1-4-30"), ["10 30"]);
    assert_eq!(levels("P_0.5_a,P_0.5_b,P_1_a,P_1_b"), ["0.5 1", "a b"]);
    assert_eq!(levels("RR1,RR2,SS3,SS4"), ["RR SS"]);
    assert_eq!(levels("a-1,a-2,b,b-2-x"), [""; 0]);
    assert_eq!(factors(&labelled("é.1,é.2,ø.3,ø.4")), ["label part 1"]);
}

#[test]
fn the_class_file_is_asked_about_its_temperatures() {
    let dataset = read(real_file!("beetle_data_FULL.csv"));
    let (question, column) = label_question(&dataset).unwrap();
    assert_eq!(question, "The labels end in 10, 15, 20, 25, 30 or 35. Are those treatments?");
    assert_eq!(completed(&dataset, &LPA, &by(&column)).effects.unwrap().groups.len(), 6);
    assert_eq!(label_question(&read(real_file!(PILOT))), None, "its trials have a column");
}

proptest! {
    #![proptest_config(seeded(200))]

    /// By its definition: the k-th smallest is rejected at a level if all up to it pass theirs.
    #[test]
    fn holms_rule_is_the_step_down_test(raw in prop::collection::vec(0.0..0.1, 1..9)) {
        let mut adjusted = raw.clone();
        adjust_by_holm(adjusted.iter_mut().collect());
        let passes = |p: f64| p * raw.iter().filter(|&&other| other >= p).count() as f64 <= 0.05;
        for (&p, adjusted) in raw.iter().zip(adjusted) {
            prop_assert_eq!(adjusted <= 0.05, raw.iter().all(|&other| other > p || passes(other)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn swapping_the_groups_inverts_each_ratio(seed in 0..1000_u64, yeast in 2..5_usize) {
        let text = Plan::new([3, yeast], 0.2).text(seed);
        let [one, other] = [text.clone(), text.replace("yeast", "control")]
            .map(|text| completed(&read(text), &LPA, &by("diet")));
        let [one, other] = [effect(&one, "mu_l", "yeast"), effect(&other, "mu_l", "flour")];
        assert_near(one.ratio.unwrap() * other.ratio.unwrap(), 1.0, 1e-4);
        assert_near(one.interval.unwrap()[0] * other.interval.unwrap()[1], 1.0, 1e-3);
    }
}

#[test]
fn doses_are_in_order_and_replicate_numbers_are_not_offered_as_treatments() {
    use crate::inference::inputs::group_columns::GroupColumn;
    let mut text = "culture,time,count,dose\n".to_owned();
    for (jar, dose) in ["a", "b", "c", "d"].into_iter().zip([0.1, 0.05, 0.5, 0.25]) {
        for (replicate, time) in [0, 1].into_iter().flat_map(|n| (0..3).map(move |t| (n, t))) {
            text += &format!("{jar}-{replicate},{time},{},{dose}\n", 19 + 7 * time);
        }
    }
    let dataset = read(text);
    assert_eq!(GroupColumn::read(&dataset, "dose").unwrap().groups, ["0.05", "0.1", "0.25", "0.5"]);
    assert_eq!(crate::report::fit::effects::label_question(&dataset), None);
}
