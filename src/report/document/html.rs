//! The report as one HTML file, with no script and nothing to fetch.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::provenance::Provenance;
use super::{Study, drawings, effect_figures, figures};
use crate::choice::Choice;
use crate::model::symbols::in_html;
use crate::model::{Model, Spec};
use crate::report::decisions::Answer;
use crate::report::fit::treatments::caveats;
use crate::report::fit::{effects, methods};
use crate::report::verdict::causes::explanations;
use crate::report::verdict::headline;
use crate::sheet::{Cell, Sheet};
use crate::text::{escaped, grouped};

const MOST_ROWS: usize = 600;

pub fn page(study: &Study, provenance: &Provenance) -> String {
    let [reopening, to_reproduce] = provenance.html(study);
    let fit = &study.analysis.fit;
    let spec = fit.model.spec();
    let title = escaped(&study.name);
    let finding = in_html(&headline::headline(fit, &study.verdict).to_string(), spec);
    let mut sheets = study.sheets().into_iter().map(|sheet| table(&sheet, spec));
    let leading: String = sheets.by_ref().take(study.leading_sheets().len()).collect();
    let verdict = Some(&study.verdict);
    let remarks = fit.effects.iter().flat_map(|found| effects::remarks(fit, found, verdict));
    let paragraph = |text: String| format!("<p>{}</p>", in_html(&text, spec));
    let warning = |text: &String| format!("<p class='warning'>{}</p>", in_html(text, spec));
    let cautions = study.request.dataset.cautions();
    let equation = |row: &String| format!("<p><math displaystyle='true'>{row}</math></p>");
    let forecasts = format!(
        "Counts (dots) and their one-step forecasts (rings), for up to {} cultures.{}",
        figures::MOST_CULTURES,
        fit.latent.as_ref().map_or("", |_| " The line is the true number, with its 95% band.")
    );
    let experiment = format!(
        "The censuses of each treatment (rings), the attractor of the fitted model (black), and \
         simulated runs with the fitted noise (grey). {}",
        caveats(fit).join(" ")
    );
    let references = methods::references(fit).into_iter().map(paragraph);
    let body = [
        format!(
            "<h1>{title}</h1><p><strong>{finding}.</strong> {} {}</p>",
            escaped(&methods::summary(fit)),
            escaped(&fit.reading.sentence())
        ),
        explanations(&study.verdict.reasons)
            .iter()
            .map(|reason| warning(&reason.message))
            .collect(),
        remarks.map(paragraph).collect(),
        leading,
        methods::likelihood(fit).map(paragraph).unwrap_or_default(),
        gallery(
            "Ratios to the baseline",
            "Each ratio with its 95% interval. The dashed line is no effect.",
            &effect_figures::ratios(study),
        ),
        gallery(
            "Mean counts",
            "The mean of each group's cultures, with its 95% band.",
            &effect_figures::means(study),
        ),
        cautions.iter().map(warning).collect(),
        gallery(
            "The fitted curve",
            "The grey band is the 95% band of the curve. The blue one holds 95% of new counts \
             under the fitted noise.",
            &figures::curves(study),
        ),
        gallery("The whole experiment", &experiment, &figures::experiment(study)),
        study
            .answers
            .iter()
            .map(|(topic, answer)| {
                let answer = answer.as_ref().map_or_else(warning, |answer| of_answer(answer, spec));
                format!("<h2>{}</h2>{answer}", topic.label())
            })
            .collect(),
        format!("<h2>Methods</h2><p>{}</p>", in_html(&methods::paragraph(study), spec)),
        fit.model.spec().equations.iter().map(equation).collect(),
        format!("<h2>What to cite</h2>{}", references.collect::<String>()),
        to_reproduce,
        gallery(
            "Profile likelihoods",
            "The 95% interval lies under the dashed line.",
            &figures::profiles(study),
        ),
        gallery(
            "Residual plots",
            "Normal residuals lie along the dashed line.",
            &figures::residuals(study),
        ),
        sheets.collect(),
        gallery("One-step forecasts", &forecasts, &figures::forecasts(study)),
    ];
    format!(
        "<!doctype html>\n<html lang='en'><head><meta charset='utf-8'>{reopening}\
         <meta name='viewport' content='width=device-width, initial-scale=1'>\
         <title>{title}: Beetle Lab report</title><style>{}{}</style></head>\n<body>{}</body>\
             </html>\n",
        include_str!("report.css"),
        maths_font(),
        body.join("\n"),
    )
}

/// Without one, brackets do not stretch and fractions touch.
fn maths_font() -> String {
    let font = STANDARD.encode(include_bytes!("../../../public/fonts/math.woff2"));
    format!(
        "@font-face{{font-family:'Beetle Math';src:url(data:font/woff2;base64,{font})}}\
         math{{font-family:'Beetle Math',math}}"
    )
}

fn of_answer(answer: &Answer, spec: &Spec) -> String {
    let lines = |class: &str, all: &[String]| -> String {
        all.iter().map(|line| format!("<p class='{class}'>{}</p>", in_html(line, spec))).collect()
    };
    let sheets = answer.sheets.iter().filter(|sheet| !sheet.rows.is_empty());
    format!(
        "<p><strong>{}</strong></p>{}<div class='figures wide'>{}</div>\
         <p class='caption'>{}{}</p>{}{}",
        in_html(&answer.sentence, spec),
        lines("warning", &answer.cautions),
        drawings::plots(&answer.drawing).concat(),
        drawings::key(&answer.drawing),
        escaped(&answer.drawing.caption),
        lines("caption", &answer.assumptions),
        sheets.map(|sheet| table(sheet, spec)).collect::<String>(),
    )
}

fn gallery(title: &str, caption: &str, figures: &[String]) -> String {
    if figures.is_empty() {
        return String::new();
    }
    format!(
        "<h2>{title}</h2><p class='caption'>{caption}</p><div class='figures'>{}</div>",
        figures.concat()
    )
}

fn table(sheet: &Sheet, spec: &Spec) -> String {
    let cell = |cell: &Cell| match cell {
        Cell::Number { text, flagged: true, .. } => {
            format!("<td><strong>{}*</strong></td>", escaped(text))
        }
        Cell::Text(text) | Cell::Prose(text) | Cell::Symbol(text) => {
            format!("<td>{}</td>", in_html(text, spec))
        }
        Cell::Number { text, .. } | Cell::Quoted(text) | Cell::Link(text) => {
            format!("<td>{}</td>", escaped(text))
        }
    };
    let header: String =
        sheet.header.iter().map(|text| format!("<th>{}</th>", escaped(text))).collect();
    let row =
        |cells: &Vec<Cell>| format!("<tr>{}</tr>", cells.iter().map(cell).collect::<String>());
    let rows: String = sheet.rows.iter().take(MOST_ROWS).map(row).collect();
    let cut = (sheet.rows.len() > MOST_ROWS)
        .then(|| format!(" The first {MOST_ROWS} of {} rows.", grouped(sheet.rows.len())));
    format!(
        "<h2>{}</h2><table><thead><tr>{header}</tr></thead><tbody>{rows}</tbody></table>\
         <p class='caption'>{}{}</p>",
        escaped(&sheet.title),
        in_html(&sheet.caption, spec),
        cut.unwrap_or_default(),
    )
}
