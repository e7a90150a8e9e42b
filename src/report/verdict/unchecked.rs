//! What is said of a check that could not run.

use crate::inference::verdict::finding::{Check, Obstacle};
use crate::text::listed;

pub fn gist(check: Check) -> String {
    let subject = match check {
        Check::Approximation => "its likelihood",
        Check::Zeros => "the effect of the zeros",
        Check::Form => "the choice of noise",
        Check::Cultures => "agreement between the cultures",
        Check::Balance => "the balance of the treatments",
        Check::Models => "the choice of model",
        Check::Window => "the choice of times",
        Check::Periods => "change over time",
        Check::Counting => "counting error",
        Check::Regulation => "density dependence",
        Check::Simulation => "its simulated runs",
        Check::Interval => "an interval",
        Check::Bias => "bias",
        Check::Autocorrelation => "autocorrelation",
        Check::Regime => "its long-run behaviour",
        _ => "part of the fit",
    };
    format!("{subject} could not be checked")
}

pub fn message(check: Check, obstacle: &Obstacle) -> String {
    let cause = match obstacle {
        Obstacle::NoisyParticleFilter => {
            return "The likelihood is an approximation, and the simulation that checks it (a \
                 particle filter) was too noisy here."
                .into();
        }
        Obstacle::UnfinishedProfiles(names) => {
            return format!(
                "The search for the ends of the interval of {} did not finish, so the true \
                 interval may be wider than shown.",
                listed(names)
            );
        }
        Obstacle::TooFewCounts => "There are too few counts to fit them separately.".into(),
        Obstacle::ShortSeries { needed } => {
            format!("That needs a culture with at least {needed} forecasts.")
        }
        Obstacle::TooManyParameters => "Separate fits would have too many parameters.".into(),
        Obstacle::Refused(error) => format!("The fit that it needs could not be made. {error}"),
        Obstacle::NotConverged => "That needs a second fit, whose search failed.".into(),
        Obstacle::SingularNoise => {
            "The model can forecast a stage with no error at all, which leaves no scatter to judge \
             a difference by."
                .into()
        }
        Obstacle::NoStandardErrors => "The estimates have no standard errors.".into(),
        Obstacle::RunsDiverge => "The runs all die out or grow without bound at once.".into(),
    };
    format!("Not checked: {}. {cause}", question(check))
}

fn question(check: Check) -> &'static str {
    match check {
        Check::Zeros => "whether the answer depends on what is done with the zeros",
        Check::Form => "whether another form of noise changes the answer",
        Check::Cultures => "whether the cultures follow the same parameters",
        Check::Periods => "whether the early and late censuses follow the same parameters",
        Check::Balance => "whether the treatment with the most data sets the estimates",
        Check::Models => "whether other models say otherwise",
        Check::Window => "whether the model also fits the times that are left out",
        Check::Counting => "whether the counts have error",
        Check::Regulation => "whether the data show density dependence",
        Check::Simulation => "whether runs simulated from the fit look like the data",
        Check::Bias => "whether the forecasts are biased",
        Check::Autocorrelation => "whether the forecasts' errors are autocorrelated",
        Check::Regime => "whether estimates that fit about as well behave the same way",
        _ => "whether this part of the fit holds",
    }
}
