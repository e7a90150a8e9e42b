//! What a fit read, in words.

use crate::data::source::Source;
use crate::inference::reading::{Loss, Reading};
use crate::text::{counted, exact, grouped, listed, percent, quoted, round_significant};

impl Loss {
    /// Follows a number of steps.
    pub fn in_words(self) -> &'static str {
        match self {
            Self::OtherCultures => "in cultures not chosen",
            Self::OtherTimes => "at times not chosen",
            Self::HeldOut => "held out",
            Self::RepeatedTime => "at a repeated time",
            Self::NotOneStep => "of another length",
            Self::MissingCount => "with a missing count",
            Self::ZeroToZero => "from zero to zero",
            Self::NotScored => "that this model or method cannot use",
        }
    }
}

impl Reading {
    pub fn sentence(&self) -> String {
        let Source { counts, time, culture, unread_rows, .. } = &self.source;
        let names = |columns: &[String]| listed(columns.iter().map(|name| quoted(name)));
        let counts = match &counts[..] {
            [first, .., _] if counts.len() >= Source::MOST_NAMED => {
                format!("{} and the like", quoted(first))
            }
            all => names(all),
        };
        let [least, greatest] =
            [self.range.0, self.range.1].map(|n| exact(round_significant(n, 7)));
        let parts = [
            Some(format!("the counts ({least} to {greatest}) from {counts}")),
            (!time.is_empty()).then(|| format!("the time from {}", names(time))),
            (!culture.is_empty()).then(|| format!("the culture from {}", names(culture))),
        ];
        let steps = match self.used == self.possible {
            true => format!("all {}", counted(self.possible, "possible step")),
            false => format!(
                "{} of {}, leaving out {}",
                grouped(self.used),
                counted(self.possible, "possible step"),
                self.losses(|_| true)
            ),
        };
        let unread = (*unread_rows > 0)
            .then(|| format!("; {} of the file went unread", counted(*unread_rows, "row")));
        format!(
            "The fit takes {}, and uses {steps}{}.",
            listed(parts.into_iter().flatten()),
            unread.unwrap_or_default()
        )
    }

    /// For a paper's methods.
    pub fn use_of_steps(&self) -> String {
        let steps = match self.used == self.possible {
            true => "No transition was left out.".into(),
            false => format!(
                "Of {}, these were left out: {}.",
                counted(self.possible, "possible transition"),
                self.losses(|_| true)
            ),
        };
        match self.source.unread_rows {
            0 => steps,
            rows => format!("{steps} Not read from the file: {}.", counted(rows, "row")),
        }
    }

    fn losses(&self, is_told: fn(Loss) -> bool) -> String {
        let told = self.left_out.iter().filter(|(loss, _)| is_told(*loss));
        listed(told.map(|(loss, count)| format!("{} {}", grouped(*count), loss.in_words())))
    }

    /// For the verdict.
    pub fn shortfall(&self) -> String {
        let lost = self.left_out.iter().filter(|(loss, _)| loss.is_of_file());
        let lost: usize = lost.map(|(_, count)| count).sum();
        let steps = (lost > 0).then(|| {
            format!(
                "{} of {} ({})",
                grouped(lost),
                counted(self.possible, "step"),
                self.losses(Loss::is_of_file)
            )
        });
        let Source { rows, unread_rows, .. } = self.source;
        let rows = (unread_rows > 0)
            .then(|| format!("{} of {}", grouped(unread_rows), counted(rows, "row")));
        format!(
            "The fit leaves out {} of the file: {}. The rest may not be like them, or the file may \
             have been misread.",
            percent(self.share_unused()),
            listed(steps.into_iter().chain(rows))
        )
    }
}
