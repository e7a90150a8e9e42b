//! Links: what they mean, that they restore the screen, and what a damaged one says.

use proptest::prelude::*;

use crate::choice::Choice;
use crate::inference::settings::{Fix, Holdout, Named, Zeros};
use crate::model::ModelKind;
use crate::model::noise::Noise;
use crate::model::setup::Setup;
use crate::scenario::{Scenario, View};
use crate::tests::support::presets;
use crate::tests::support::*;

const DESIGN: &str = "#/simulate?v=1&model=lpa&b=10.45&c_el=0.01731&c_ea=0.0131&c_pa=0.35&mu_l=0.2\
                      &mu_a=0.96&V=1&x0=250,5,100&steps=200&noise=none&seed=1";

#[test]
fn the_defaults_of_version_1() {
    for link in [DESIGN, "", "#", "#/", "#/simulate?v=1", "https://example.org/lab/"] {
        assert_eq!(Scenario::from_link(link), (Scenario::default(), vec![]), "{link}");
    }
    let spelled_out = "#/simulate?lattice=0&replicates=100&portrait=3d&sweep=c_pa&from=0&to=1\
        &stage=total&columns=2048&transient=1500&keep=500&method=ml&scale=log&zeros=0.5\
        &sigma_log=0.2771,0.02792,0.009796,0.4284,-0.00815,0.01112\
        &sigma_sqrt=2.332,0.007097,0,0.2374,0,0";
    assert_eq!(Scenario::from_link(spelled_out), (Scenario::default(), vec![]));
    for (model, keys) in [
        ("ricker", "b=20&c=0.01&x0=50&sweep=b&from=0&to=40&sigma_log=0.01&sigma_sqrt=0.25"),
        ("ricker-allee", "beta=4&alpha=1.684&c=0.07636&x0=20&sweep=beta&from=0&to=12"),
    ] {
        let short = format!("#/simulate?model={model}");
        assert_eq!(Scenario::from_link(&format!("{short}&{keys}")), Scenario::from_link(&short));
    }
}

#[test]
fn a_damaged_link_names_each_fault_and_keeps_the_rest() {
    let link = "https://x.org/#/bifurcation?v=1&b=7&mu_a=1.5&c_pa=abc&x0=1,2&noise=loud&steps=0\
                &sweep=mu_l&from=0.9&to=0.1&sigma_log=1,5,0,1,0,1&flavour=red&seed=9";
    let (scenario, problems) = Scenario::from_link(link);
    assert_eq!(scenario.setup, Setup { seed: 9, ..lpa("Chaos", &[("b", 7.0)]) });
    assert_eq!((scenario.view, scenario.bifurcation.axis.parameter), (View::Bifurcation, 4));
    let messages: String = problems.iter().map(|problem| problem.message.as_str()).collect();
    let said = [
        "mu_a must be between 0 and 1, but the link has “1.5”",
        "c_pa must be a number",
        "x0 must have 3 numbers",
        "noise must be one of none, log",
        "steps must be between 1",
        "from must be less than to",
        "sigma_log is not a covariance matrix",
        "“flavour”",
    ];
    assert_says(messages, &said);
    assert_eq!(problems.iter().filter(|problem| !problem.refused).count(), 1);
}

#[test]
fn unknown_views_models_and_versions_are_named() {
    for (link, said) in [("#/nowhere", "“nowhere”"), ("#/?model=x", "“x”"), ("#/?v=2", "reads v=1")]
    {
        assert_says(&Scenario::from_link(link).1[0].message, &[said]);
    }
}

fn setups() -> impl Strategy<Value = Setup> {
    let shares = prop::collection::vec(0.0..1.0_f64, 7);
    (0..presets().len(), shares, 0..Noise::OPTIONS.len(), any::<bool>(), any::<u64>()).prop_map(
        |(preset, shares, noise, lattice, seed)| {
            let mut setup = Setup::from(presets()[preset]);
            setup.parameters.iter_mut().zip(&shares).for_each(|(p, share)| *p *= 0.5 + share / 2.0);
            setup.start[0] = shares[0].powi(40) * 1e9;
            Setup { noise: Noise::OPTIONS[noise].0, lattice, seed, ..setup }
        },
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_link_restores_its_scenario(
        setup in setups(),
        view in 0..View::OPTIONS.len(),
        text in ".{1,12}",
        number in -1e6..1e6_f64,
    ) {
        let mut scenario = Scenario::new(setup.clone());
        scenario.view = View::OPTIONS[view].0;
        scenario.simulate.pin = Some(Setup { seed: 3, ..setup });
        if !scenario.spec().parameters.is_empty() {
            scenario.bifurcation.axis.from = 0.25;
        }
        scenario.dataset = Some(text.clone());
        scenario.fit.cultures = Some(text.clone());
        let fix = Fix { parameter: "b".into(), value: number, cultures: text.clone() };
        scenario.fit.fixes = vec![fix; 2];
        scenario.fit.groups = vec![Named { name: "a b".into(), cultures: text.clone() }];
        scenario.fit.holdout = Holdout::Cultures(text);
        scenario.fit.zeros = Zeros::Drop;
        scenario.zooms.insert("series.x".into(), vec![number, number + 1.0]);
        prop_assert_eq!(Scenario::from_link(&scenario.link()), (scenario, vec![]));
    }

    #[test]
    fn any_damage_leaves_a_scenario_whose_own_link_is_sound(
        at in 0..DESIGN.len(),
        cut in 0..20_usize,
        junk in "[&=%,.e0-9#?é-]{0,6}|NaN|inf",
    ) {
        let link = format!("{}{junk}{}", &DESIGN[..at], DESIGN.get(at + cut..).unwrap_or(""));
        let (scenario, _) = Scenario::from_link(&link);
        prop_assert_eq!(Scenario::from_link(&scenario.link()), (scenario, vec![]));
    }
}

#[test]
fn changing_model_resets_what_belonged_to_the_old_one() {
    let (mut scenario, _) =
        Scenario::from_link("#/simulate?sweep=V&stage=A&portrait=P-A&pin=b%3D3");
    scenario.adopt(Setup::new(&ModelKind::Ricker));
    assert_eq!(scenario, Scenario::new(Setup::new(&ModelKind::Ricker)));
}

#[test]
fn distances_and_axes_suit_the_model() {
    let logistic = ModelKind::custom("x' = r*x*(1 - x)\nr = 3.7\nx = 0.2").unwrap();
    let Scenario { geometry, setup, .. } = Scenario::new(Setup::new(&logistic));
    assert_eq!((geometry.threshold.at(&setup), geometry.near.at(&setup)), (0.1, 0.07));
    let mut fitted = Scenario::from_link("#/map?model=ricker&b=100&c=0.0006").0;
    fitted.bring_into_view();
    assert_eq!((fitted.bifurcation.axis.to, fitted.map.axes[1].from), (150.0, 0.0003));
}

#[test]
fn theta_follows_the_habitat_unless_it_is_set_and_an_old_link_keeps_its_own() {
    let theta = |link: &str| {
        let (scenario, problems) = Scenario::from_link(link);
        assert_eq!(problems, []);
        scenario.geometry.threshold.at(&scenario.setup)
    };
    let with_habitat = |link: &str, size: f64| {
        let mut scenario = Scenario::from_link(link).0;
        scenario.set_parameter(6, size);
        scenario.link()
    };
    assert_eq!(theta(&with_habitat("#/cycles", 3.0)), 165.0);
    assert_eq!(theta(&with_habitat("#/cycles?lag_theta=55", 3.0)), 55.0);
    assert_eq!(theta(&with_habitat("#/cycles?V=3", 1.0)), 55.0);
    assert_eq!(theta("#/cycles?v=1&V=3"), 55.0);
}
