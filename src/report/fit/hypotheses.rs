//! Hypothesis tests as questions and answers.

use crate::inference::testing::significance::{Conclusion, NullHypothesis, Test};
use crate::sheet::{Cell, Sheet};
use crate::text::{counted, grouped, listed, p_value, significant};

pub fn tests(tests: &[Test]) -> Sheet {
    let rows = tests.iter().map(|test| {
        vec![
            Cell::Prose(test.question()),
            Cell::Prose(test.answer()),
            Cell::decimals(test.p.map(|_| test.statistic), 2),
            if test.simulations.is_some() { Cell::text("–") } else { Cell::count(test.df) },
            Cell::p_value(test.p),
        ]
    });
    let simulated = tests.iter().find_map(|test| test.simulations).map(|count| {
        format!(
            " Density dependence is tested by t instead, compared with {} series simulated without \
             crowding (Dennis and Taper 1994).",
            grouped(count)
        )
    });
    let statistic = if simulated.is_some() { "G² or t" } else { "G²" };
    let header = ["Question", "Answer at 5%", statistic, "df", "p"];
    Sheet::new("Likelihood-ratio tests", header, rows).caption(format!(
        "G² measures how much better the fuller model fits: twice the gain in log-likelihood, \
         compared with χ².{} No allowance is made for several tests.",
        simulated.unwrap_or_default()
    ))
}

impl Test {
    pub fn question(&self) -> String {
        match &self.null {
            NullHypothesis::GroupsShareAll => "Do the groups share all parameters?".into(),
            NullHypothesis::GroupsShare(key) => format!("Do the groups share {key}?"),
            NullHypothesis::CulturesShareAll { within_groups } => {
                let whose = if *within_groups { " in each group" } else { "" };
                format!("Do the cultures{whose} share all parameters?")
            }
            NullHypothesis::NoAlleeEffect => "Is there an Allee effect (α ≠ 1)?".into(),
            NullHypothesis::NoDensityDependence => "Does growth depend on density?".into(),
        }
    }

    pub fn answer(&self) -> String {
        match &self.conclusion {
            Conclusion::Rejected => self.rejection(),
            Conclusion::RejectedOnFewData => {
                format!("{}, but with so few data p overstates the evidence", self.rejection())
            }
            Conclusion::NotRejected => match (&self.null, self.allee_exponent) {
                (_, Some(alpha)) => format!("No sign of one: α = {}", significant(alpha, 3)),
                (NullHypothesis::NoDensityDependence, _) => "No sign that it does".into(),
                _ => "No sign that they differ".into(),
            },
            Conclusion::SearchFailed => {
                "Cannot tell: the search for one of the two fits failed".into()
            }
            Conclusion::Undetermined => "Cannot tell: the data do not determine both fits".into(),
            Conclusion::SimulationsDiverge => {
                "Cannot tell: the simulated series get too extreme to compute".into()
            }
            Conclusion::HangsOnZeros { zeros, rules } => format!(
                "Cannot tell: it hangs on the rule for {}. p is {}",
                counted(*zeros, "zero"),
                listed(rules.iter().map(|(rule, p)| format!(
                    "{} with {}",
                    p_value(*p),
                    rule.in_words()
                )))
            ),
        }
    }

    fn rejection(&self) -> String {
        match (&self.null, self.allee_exponent) {
            (_, Some(alpha)) if alpha > 1.0 => format!("Yes: α = {}", significant(alpha, 3)),
            (_, Some(alpha)) => format!("No, the reverse: α = {}", significant(alpha, 3)),
            (NullHypothesis::NoDensityDependence, _) => "Yes: growth falls as numbers rise".into(),
            _ => "No: they differ".into(),
        }
    }
}
