//! Whether the column taken for the count is one.

use super::RoleChecker;
use crate::data::import::answer::{Answer, Asked, Reply, Sparklines};
use crate::data::import::columns::count_evidence::{CountEvidence, Flaw, ranked};
use crate::data::import::columns::role::ColumnRole;
use crate::data::import::columns::value_profile::{SAMPLE, ValueProfile, number};
use crate::data::import::columns::{name_hints, names};
use crate::data::import::error::Question;
use crate::text::listed;

/// A sum holds if it misses by less than this share, which allows for rounding in the file.
const ROUNDING: f64 = 0.002;

impl RoleChecker<'_> {
    /// The answers to a question that no column's name could settle.
    pub fn candidates_for(&self, question: &Question) -> Vec<Answer> {
        let has = |role| self.roles.contains(&role);
        let missing: Vec<_> = ColumnRole::STAGES.into_iter().filter(|&role| !has(role)).collect();
        let role = match (question, &missing[..]) {
            (Question::NoCounts { .. }, _)
                if has(ColumnRole::Stage) || has(ColumnRole::Variable) =>
            {
                ColumnRole::Count
            }
            (Question::NoCounts { .. }, _) => ColumnRole::Total,
            (Question::MissingStage { .. }, &[stage]) => stage,
            _ => return Vec::new(),
        };
        let mut columns = ranked(self.frame, self.spare());
        columns.sort_by_key(|&column| !self.is_count_like(column));
        let mut answers = Vec::new();
        if role == ColumnRole::Total {
            answers.extend(self.broods());
        }
        answers.extend(self.in_sizes(role, &columns));
        answers.extend(columns.iter().map(|&column| self.giving(column, role)));
        answers.extend(ColumnRole::STAGES.contains(&role).then(|| Answer {
            label: "None: they were not counted".into(),
            reply: Reply::Uncounted,
            sketch: None,
        }));
        if let [_] = &answers[..] {
            answers.extend(self.stages_alone());
        }
        columns.retain(|&column| self.is_count_like(column));
        columns.sort_unstable();
        if role == ColumnRole::Total && columns.len() > 1 {
            if let ([parents, recruits], None) = (&columns[..], self.broods())
                && !name_hints::is_derived(&self.frame.headings[*recruits])
            {
                answers.push(self.paired(*parents, &[*recruits]));
            }
            answers.extend(self.as_stages(&columns));
            let label =
                format!("Each of {} is a culture", listed(columns.iter().map(|&i| self.name(i))));
            let roles: Vec<_> = columns.iter().map(|&column| (column, role)).collect();
            // "Jar 1" and "Jar 2" are likelier to be cultures than rivals.
            let words = |column: usize| name_hints::words(&self.frame.headings[column]);
            let are_alike = columns.iter().all(|&column| words(column) == words(columns[0]))
                && !name_hints::is_age_class(&self.frame.headings[columns[0]]);
            answers.insert(if are_alike { 0 } else { answers.len() }, Answer::roles(label, roles));
        }
        answers
    }

    /// Three columns as the three stages. Those with no stage's name go by their order.
    fn as_stages(&self, columns: &[usize]) -> Option<Answer> {
        let stage = |&i: &usize| names::stage(&self.frame.headings[i]);
        let mut unnamed = columns.iter().filter(|i| stage(i).is_none());
        let roles = ColumnRole::STAGES.map(|role| {
            let named = columns.iter().find(|i| stage(i) == Some(role));
            Some((*named.or_else(|| unnamed.next())?, role))
        });
        let roles: Vec<_> = roles.into_iter().collect::<Option<_>>()?;
        let names = listed(roles.iter().map(|assigned| self.name(assigned.0)));
        (columns.len() == roles.len())
            .then(|| Answer::roles(format!("{names} are larvae, pupae and adults"), roles))
    }

    /// Each stage that has a column, as one series.
    fn stages_alone(&self) -> Vec<Answer> {
        let stages: Vec<_> =
            ColumnRole::STAGES.into_iter().flat_map(|role| self.guessed(role)).collect();
        let [one, other] = stages[..] else { return Vec::new() };
        vec![self.alone(one, other), self.alone(other, one)]
    }

    /// Pupae are often not counted. If any other column could be them, that is a question.
    pub fn lacks_only_pupae(&self) -> bool {
        ColumnRole::STAGES.map(|role| self.roles.contains(&role)) == [true, false, true]
            && !self.spare().any(|column| self.is_count_like(column))
    }

    fn is_count_like(&self, column: usize) -> bool {
        CountEvidence::of(self.frame, column).flaw.is_none() && !self.numbers_visits(column)
    }

    fn numbers_visits(&self, column: usize) -> bool {
        let changes = self.series.changes(self.frame, column);
        ValueProfile::of(self.frame.column(column)).is_serial()
            || changes.len() >= 3 && changes.iter().all(|&change| change == 1.0)
    }

    fn parents(&self) -> Option<usize> {
        self.spare()
            .find(|&i| name_hints::is_parents(&self.frame.headings[i]) && self.is_count_like(i))
    }

    /// "Small larvae" and "Large larvae" together.
    fn in_sizes(&self, stage: ColumnRole, columns: &[usize]) -> Option<Answer> {
        let is_stage = |word: &String| word.len() > 1 && names::stage(word) == Some(stage);
        let mentions =
            |&&i: &&usize| name_hints::words(&self.frame.headings[i]).iter().any(is_stage);
        let roles: Vec<_> = columns.iter().filter(mentions).map(|&i| (i, stage)).collect();
        let label =
            format!("The sum of {}", listed(roles.iter().map(|assigned| self.name(assigned.0))));
        (roles.len() > 1).then(|| Answer::roles(label, roles))
    }

    /// A brood table with no column of totals.
    fn broods(&self) -> Option<Answer> {
        let ages: Vec<_> =
            self.spare().filter(|&i| name_hints::is_age_class(&self.frame.headings[i])).collect();
        Some(self.paired(self.parents().filter(|_| ages.len() > 1)?, &ages))
    }

    fn paired(&self, parents: usize, recruits: &[usize]) -> Answer {
        let names = listed(recruits.iter().map(|&column| self.name(column)));
        let sum = if recruits.len() > 1 { "the sum of " } else { "" };
        let label = format!("Pairs: {} gave rise to {sum}{names}", self.name(parents));
        let roles = [(parents, ColumnRole::Total)]
            .into_iter()
            .chain(recruits.iter().map(|&i| (i, ColumnRole::Next)));
        let points = self.sums(&[parents]).zip(self.sums(recruits));
        let sketch = Sparklines::scatter(points.filter_map(|(x, y)| Some([x?, y?])));
        Answer::roles(label, roles.collect::<Vec<_>>()).showing(sketch)
    }

    fn sums(&self, columns: &[usize]) -> impl Iterator<Item = Option<f64>> + use<> {
        let sum = |&row| columns.iter().map(|&i| number(self.frame.cell(row, i))).sum();
        self.frame.rows.iter().take(SAMPLE).map(sum).collect::<Vec<_>>().into_iter()
    }

    fn is_sum(&self, total: usize, parts: &[usize]) -> bool {
        let both = self.sums(&[total]).zip(self.sums(parts)).filter_map(|(a, b)| a.zip(b));
        let holds: Vec<_> =
            both.map(|(total, sum)| (total - sum).abs() <= ROUNDING * total).collect();
        holds.len() >= 3 && holds.iter().all(|&holds| holds)
    }

    fn asking(&self, column: usize, doubt: String, answers: Vec<Answer>) -> Asked {
        Asked { question: Question::Count { column: self.frame.name(column), doubt }, answers }
    }

    /// The answer that `column` is one series, whatever stands beside it.
    fn alone(&self, column: usize, beside: usize) -> Answer {
        let label = format!("{}, as a series", self.name(column));
        let sketch = self.series.sketch(self.frame, column);
        Answer::roles(label, [(column, ColumnRole::Total), (beside, ColumnRole::Other)])
            .showing(sketch)
    }

    /// "Total" beside "Parents" may be their offspring.
    pub(super) fn unpaired_parents(&self) -> Option<Asked> {
        let total = self
            .guessed(ColumnRole::Total)
            .next()
            .filter(|_| !self.roles.contains(&ColumnRole::Next))?;
        let parents = self.parents()?;
        let doubt =
            format!("may be a series, or the offspring of {} in its row", self.name(parents));
        let answers = [
            self.paired(parents, &[total]),
            self.alone(total, parents),
            self.alone(parents, total),
        ];
        Some(self.asking(total, doubt, answers.into()))
    }

    /// Escapement plus catch is the run of the same year, and not its offspring.
    pub(super) fn same_year_return(&self) -> Option<Asked> {
        let parents = self.guessed(ColumnRole::Total).next()?;
        let recruits = self.guessed(ColumnRole::Next).next()?;
        let is_catch = |&i: &usize| name_hints::is_catch(&self.frame.headings[i]);
        let catch = self.spare().filter(is_catch).find(|&i| self.is_sum(recruits, &[parents, i]));
        let year =
            (0..self.roles.len()).find(|&i| name_hints::is_return_year(&self.frame.headings[i]));
        let by_brood = self.frame.headings.iter().any(|heading| name_hints::is_brood_year(heading));
        let cause = match (catch, year.filter(|_| !by_brood)) {
            (Some(catch), _) => format!("is {} plus {}", self.name(parents), self.name(catch)),
            (None, year) => format!("is listed by {}", self.name(year?)),
        };
        let doubt =
            format!("{cause}, so it counts the same year's animals and not their offspring");
        let answers = [
            self.alone(recruits, parents),
            self.alone(parents, recruits),
            self.paired(parents, &[recruits]),
        ];
        Some(self.asking(recruits, doubt, answers.into()))
    }

    /// A column with a count's name and another kind of values, beside one that could be the count.
    pub(super) fn unlike_a_count(&self) -> Option<Asked> {
        let others = ranked(self.frame, self.spare().filter(|&column| self.is_count_like(column)));
        let roles = ColumnRole::STAGES.into_iter().chain([
            ColumnRole::Total,
            ColumnRole::Next,
            ColumnRole::Count,
        ]);
        let mut columns = roles.flat_map(|role| self.guessed(role)).filter(|_| !others.is_empty());
        let (column, doubt) = columns.find_map(|i| Some((i, self.flaw(i, &others)?)))?;
        let offered = others.iter().chain([&column]);
        let answers = offered.map(|&other| self.giving(other, self.roles[column])).collect();
        Some(self.asking(column, doubt, answers))
    }

    fn flaw(&self, column: usize, others: &[usize]) -> Option<String> {
        let heading = &self.frame.headings[column];
        let is_stage = ColumnRole::STAGES.contains(&self.roles[column]);
        let changes = self.series.changes(self.frame, column);
        let accumulates = |&other: &usize| {
            let added =
                self.series.numbers(self.frame, other).flat_map(|counts| counts.skip(1).flatten());
            changes.len() >= 3 && changes.iter().copied().eq(added)
        };
        let is_paired = self.roles.contains(&ColumnRole::Next);
        let score = |column| CountEvidence::of(self.frame, column).score;
        let is_n = names::squashed(heading) == "n";
        let beside = |names: &str| {
            let mut all = self.frame.headings.iter().map(|heading| names::squashed(heading));
            all.any(|heading| names::among(names, &heading))
        };
        let is_vague = ["size", "total"].contains(&names::squashed(heading).as_str())
            && others.iter().any(|&other| self.frame.is_whole(other))
            && !self.is_sum(column, others);
        Some(match () {
            () if self.numbers_visits(column) => Flaw::Serial.in_words().into(),
            () if is_stage => return None,
            // The animals put in are often the same for a whole batch of pairs.
            () if !is_paired
                && changes.len() >= 3
                && changes.iter().all(|&change| change == 0.0) =>
            {
                "never changes within a culture".into()
            }
            () if is_n && beside("mean sd se") => "may be the size of a sample".into(),
            () if is_n && beside("k") && beside("p") => "may be nitrogen".into(),
            () if !is_paired && name_hints::is_covariate(heading) => {
                Flaw::NamedAsCovariate.in_words().into()
            }
            () if is_paired
                && names::is_start(heading)
                && !name_hints::is_parents(heading)
                && score(others[0]) > score(column)
                && !name_hints::may_be_count(&self.frame.headings[others[0]]) =>
            {
                format!(
                    "could be the start of anything, and {} is more like a count",
                    self.name(others[0])
                )
            }
            () => match others.iter().find(|other| accumulates(other)) {
                Some(&other) => format!("is a running total of {}", self.name(other)),
                None => is_vague.then(|| "could be the size or total of anything".into())?,
            },
        })
    }
}
