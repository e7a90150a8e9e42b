//! The command line, as a script meets it. Its field names and exit codes are a public interface.
#![cfg(not(target_arch = "wasm32"))]
#![expect(clippy::disallowed_methods, reason = "the platform's functions are an independent check")]

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// The exit code, standard output and standard error.
fn beetlelab(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_beetlelab"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdin.take().unwrap().write_all(input.as_bytes()));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn result(arguments: &[&str], input: &str) -> Value {
    let (code, output, notes) = beetlelab(arguments, input);
    assert_eq!(code, 0, "{notes}");
    serde_json::from_str(&output).unwrap()
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= tolerance, "{found} is not {expected}");
}

/// Two simulated Ricker populations, with b = 9 and c = 0.01.
fn ricker_file() -> String {
    let mut file = "site,year,count\n".to_owned();
    for seed in [1, 2] {
        let link = format!("#/simulate?model=ricker&b=9&noise=log&steps=100&seed={seed}");
        for (year, state) in
            result(&["run", &link], "")["series"].as_array().unwrap().iter().enumerate()
        {
            file += &format!("{seed},{year},{}\n", state[0]);
        }
    }
    file
}

#[test]
fn data_prints_tidy_csv_and_its_notes_apart() {
    let file = "Jar;Wk;Grubs;Pupae;Adults\nx;2;4;5;6\nx;0;1,5;2;3\n";
    let (code, output, notes) = beetlelab(&["data", "-", "--column", "L=Grubs"], file);
    assert_eq!(
        (code, &*output),
        (0, "culture,time,L,P,A,time_unit\nx,0,1.5,2,3,weeks\nx,2,4,5,6,weeks\n")
    );
    assert!(notes.contains("1 culture, 2 censuses, every 2 weeks"));
}

#[test]
fn run_takes_a_whole_url() {
    let run = result(&["run", "https://example.org/lab/#/simulate?v=1&c_pa=0.5&steps=3"], "");
    assert_eq!(
        (&run["series"][0], run["series"].as_array().unwrap().len()),
        (&json!([250.0, 5.0, 100.0]), 4)
    );
    assert_eq!(
        (&run["attractor"]["kind"], &run["attractor"]["period"]),
        (&json!("cycle"), &json!(3))
    );
    assert_near(&run["attractor"]["lyapunov"], -0.089, 0.003);
}

#[test]
fn a_fit_gives_its_verdict_its_form_and_its_columns() {
    let zeros = include_str!("fixtures/cases/columns/many-zeros.csv");
    let plain = result(&["fit", "-"], zeros);
    assert_eq!((&plain["method"], &plain["scale"]), (&json!("ml"), &json!("log")));
    assert_eq!(plain["verdict"]["level"], "unreliable");
    assert_eq!(plain["verdict"]["reasons"][0]["check"], "zeros");
    assert!(plain["verdict"]["reasons"][0]["message"].is_string());

    let auto = result(&["fit", "-", "--method", "auto"], zeros);
    assert_eq!((&auto["method"], &auto["form"]), (&json!("counts"), &json!("log")));
    assert_eq!(
        (&auto["verdict"]["level"], &auto["verdict"]["reasons"]),
        (&json!("sound"), &json!([]))
    );
    assert_eq!(auto["forms"].as_array().unwrap().len(), 3);
    assert_near(&auto["forms"][0]["log_likelihood"], -1298.66, 0.01);
    assert_near(&auto["forms"][0]["aic"], 2.0 * (1298.66 + 9.0), 0.02);
    let named = result(&["fit", "-", "--method", "counts", "--form", "log"], zeros);
    assert_near(&named["estimates"]["b"], 4.441, 0.001);

    let salmon = include_str!("fixtures/cases/columns/salmon.csv");
    let fit = result(&["fit", "-", "--model", "beverton-holt", "--models"], salmon);
    assert_near(&fit["estimates"]["b"], 4.548, 0.001);
    assert_eq!(fit["columns"], json!({ "N": "spawners" }));
    assert_eq!(fit["models"].as_array().unwrap().len(), 7);
}

#[test]
fn fit_prints_estimates_and_everything_asked_for() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("fit");
    drop(std::fs::remove_dir_all(&folder));
    let tables = folder.to_str().unwrap();
    let report = folder.join("report.html");
    let flags = "fit - --bootstrap 20 --tests --profiles --region b,c --forecast 3 \
                 --compare scale=sqrt --holdout times:90,100 --tables";
    let mut arguments: Vec<_> = flags.split(' ').collect();
    arguments.extend([tables, "--report", report.to_str().unwrap()]);
    let fit = result(&arguments, &ricker_file());
    assert_near(&fit["estimates"]["b"], 9.0, 0.5);
    assert_near(&fit["intervals"]["c"][0], 0.01, 0.0005);
    assert_eq!(fit["transitions"], 180);
    assert!(fit["log_likelihood"].is_f64());
    assert_eq!(fit["bootstrap"]["regimes"][0]["shares"][0]["period"], 2);
    assert_eq!(fit["comparison"][0]["delta_aic"], 0.0);
    assert_eq!(fit["validation"]["accuracy"][0]["n"], 20);
    assert_eq!(fit["forecasts"][0]["from"], "90");
    assert!(
        fit["tests"][0]["p"].is_f64()
            && fit["region"]["closed"] == true
            && fit["profiles"]["b"].is_array()
    );
    assert!(
        std::fs::read_to_string(folder.join("estimates.csv")).unwrap().starts_with("Parameter,")
    );
    assert!(std::fs::read_to_string(report).unwrap().contains("about every 2 "));
}

#[test]
fn counts_with_a_known_error_of_zero_give_the_ordinary_fit() {
    let file = ricker_file();
    let exact = result(&["fit", "-", "--method", "ml"], &file);
    let fit = result(&["fit", "-", "--method", "state-space", "--tau", "0"], &file);
    assert_near(&fit["estimates"]["b"], exact["estimates"]["b"].as_f64().unwrap(), 1e-3);
    assert_near(&fit["log_likelihood"], exact["log_likelihood"].as_f64().unwrap(), 1e-4);
    assert_eq!((&fit["counting_sd"], &fit["particle_filter"]), (&json!(0.0), &Value::Null));
    assert_eq!(fit["modes"][0]["process_sd"]["N"], fit["process_sd"]["N"].as_f64().unwrap());
    let second: f64 = file.lines().nth(2).unwrap().split(',').nth(2).unwrap().parse().unwrap();
    assert_near(&fit["states"][0]["bands"]["N"][1][1], second, 1e-6 * second);
    let (code, _, notes) = beetlelab(&["fit", "-", "--method", "state-space", "--tau=-1"], &file);
    assert_eq!(code, 2, "{notes}");
}

#[test]
fn a_refusal_exits_2_and_prints_no_result() {
    for (arguments, input, said) in [
        ("data no-such-file.csv", "", "Cannot read no-such-file.csv"),
        ("data -", "week,L,P,A\n0,1,2,-3\n", "Row 2, column “A”: “-3” is negative"),
        ("data -", "date,N\n01/02/2024,3\n", "--dates dmy"),
        ("data - --column N=Z", "week,N\n0,1\n", "no column “Z”"),
        ("fit - --model lpa", "N\n1\n2\n3\n4\n", "3 state variables"),
        ("fit - --method guess", "", "ml, cls"),
        ("fit - --form log", "N\n5\n9\n7\n8", "--method counts"),
        ("run #/simulate?mu_a=2", "", "mu_a must be between 0 and 1"),
        ("run #/fit", "", "beetlelab fit FILE"),
    ] {
        let (code, output, notes) = beetlelab(&arguments.split(' ').collect::<Vec<_>>(), input);
        assert_eq!((code, &*output), (2, ""), "{arguments}");
        assert!(notes.contains(said), "{notes}");
    }
}

#[test]
fn run_prints_equilibria_bifurcations_and_lattice_cycles() {
    let equilibria = result(&["run", "#/stability?v=1&model=ricker&b=5&c=0.01"], "");
    assert_near(&equilibria["equilibria"][1]["state"][0], 100.0 * 5_f64.ln(), 1e-9);
    assert_near(&equilibria["equilibria"][1]["eigenvalues"][0][0], 1.0 - 5_f64.ln(), 1e-9);
    let link = "#/bifurcation?v=1&model=ricker&sweep=b&from=2&to=10";
    let flip = &result(&["run", link], "")["bifurcations"][0];
    assert_eq!((&flip["kind"], &flip["period"]), (&json!("flip"), &json!(1)));
    assert_near(&flip["at"], 2_f64.exp(), 1e-6);
    let lattice = result(&["run", "#/lattice?v=1"], "");
    let cycles = lattice["cycles"].as_array().unwrap();
    assert_eq!((cycles.len(), &lattice["complete"]), (9, &json!(true)));
    let three = cycles.iter().find(|cycle| cycle["period"] == 3).unwrap();
    assert!(
        three["points"].as_array().unwrap().contains(&json!([0.0, 2.0, 162.0]))
            && three["basin"].is_u64()
    );
}

#[test]
fn run_prints_what_an_ecology_course_asks() {
    let run = |view: &str, text: &str, keys: &str| {
        let encoded: String = text.bytes().map(|byte| format!("%{byte:02X}")).collect();
        result(&["run", &format!("#/{view}?v=1&model=custom&eq={encoded}{keys}")], "")
    };
    // λ² = pλ + fs, and R0 = fs/(1 − p).
    let leslie = "J' = f A; A' = s J + p A; f = 2; s = 0.3; p = 0.5; J = 10; A = 10";
    let growth = &run("stability", leslie, "")["low_density"];
    let lambda = 0.25 + 0.6625_f64.sqrt();
    assert_near(&growth["lambda"], lambda, 1e-9);
    assert_near(&growth["r0"], 1.2, 1e-9);
    assert_near(&growth["stable_stages"][0], 2.0 / (2.0 + lambda), 1e-9);
    assert_near(&growth["reproductive_values"][1], lambda / 0.3, 1e-9);
    // The equilibrium is ln(b)/c.
    let ricker = result(&["run", "#/stability?v=1&model=ricker&b=5"], "");
    assert_near(&ricker["equilibria"][1]["elasticities"]["b"][0], 1.0 / 5_f64.ln(), 1e-9);
    let delayed = "x(n+1) = r x(n) (1 - x(n-1)); r = 1.5; x = 0.3";
    let onset = &run("bifurcation", delayed, "&from=1.5&to=2.1&coexist=0")["bifurcations"][0];
    assert_eq!([&onset["kind"], &onset["criticality"]], ["neimark-sacker", "supercritical"]);
    assert_near(&onset["at"], 2.0, 1e-6);
}

#[test]
fn a_typed_in_model_runs_from_a_link_and_is_fitted_from_a_file() {
    let text = "x' = 1 - a*x^2 + y\ny' = b*x\na = 1.4\nb = 0.3\nx = 0.1\ny = 0.1";
    let encoded: String = text.bytes().map(|byte| format!("%{byte:02X}")).collect();
    let run = result(&["run", &format!("#/simulate?v=1&model=custom&eq={encoded}&a=1.35")], "");
    let rows = run["series"].as_array().unwrap().iter().enumerate();
    let file: String = rows.map(|(t, state)| format!("{t},{},{}\n", state[1], state[0])).collect();
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("henon.txt");
    std::fs::write(&path, text).unwrap();
    let arguments =
        ["fit", "-", "--method", "cls", "--scale", "raw", "--model-file", path.to_str().unwrap()];
    assert_near(&result(&arguments, &format!("t,y,x\n{file}"))["estimates"]["a"], 1.35, 1e-6);
}

#[test]
fn a_doubt_exits_2_with_flags_that_settle_it() {
    for (file, flags) in [
        ("columns/count-is-visit-number.csv", &["--column", "N=live"][..]),
        ("columns/dead-running-total.csv", &["--dead", "total"]),
        ("workbooks/half-swapped-dates.xlsx", &["--swapped-dates", "mend"]),
        ("workbooks/text-thousands.xlsx", &["--decimal", "point"]),
    ] {
        let path = format!("tests/fixtures/cases/{file}");
        let (code, output, notes) = beetlelab(&["data", &path], "");
        assert_eq!((code, &*output), (2, ""));
        assert!(notes.contains(&format!("one of:\n  {}", flags.join(" "))), "{notes}");
        assert_eq!(beetlelab(&[&["data", &path], flags].concat(), "").0, 0);
    }
}

#[test]
fn a_typed_model_finds_its_states_in_columns_or_in_rows_and_says_which() {
    let fit = ["fit", "-", "--model-file", "tests/fixtures/cases/models/predator-prey.txt"];
    let wide = include_str!("fixtures/cases/columns/predator-first.csv");
    assert!(beetlelab(&fit, wide).2.contains("H is “Hare”, L is “Lynx”."));
    let (code, _, notes) = beetlelab(&fit, &wide.replace("Lynx,Hare", "Fox,Vole"));
    assert!(code == 2 && notes.contains("--state"), "{notes}");
    let long = include_str!("fixtures/cases/columns/long-species.csv");
    let chosen =
        result(&[&fit[..], &["--state", "H=prey", "--state", "L=predator"]].concat(), long);
    assert_eq!(chosen["transitions"], 11);
    let named = result(&fit, &long.replace("prey", "Hare").replace("predator", "Lynx"));
    assert_eq!(named["estimates"], chosen["estimates"]);
    assert_eq!(named["columns"], json!({ "H": "Hare", "L": "Lynx" }));
}

#[test]
fn the_tolerance_and_the_cultures_can_be_chosen() {
    let survey = include_str!("fixtures/cases/times/yearly-survey-dates.csv");
    assert_eq!(result(&["fit", "-"], survey)["transitions"], 7);
    // Two intervals are 356 and 357 days, and two percent of a year is 7.3.
    for share in ["2%", "0.02"] {
        assert_eq!(result(&["fit", "-", "--tolerance", share], survey)["transitions"], 5);
    }
    assert_eq!(beetlelab(&["data", "-", "--tolerance", "0.7"], survey).0, 2);
    let birds = include_str!("fixtures/cases/times/years-across.csv");
    let (_, output, _) = beetlelab(&["data", "-", "--cultures", "*tit"], birds);
    assert!(output.lines().skip(1).all(|line| line.starts_with("Marsh tit,")));
    assert_eq!(output.lines().count(), 9);
}

#[test]
fn a_doubtful_value_is_mended_by_a_flag_and_the_fit_says_what_it_read() {
    let file = include_str!("fixtures/cases/meanings/missing-9999.csv");
    let (code, _, notes) = beetlelab(&["fit", "-"], file);
    assert!(code == 2 && notes.contains("--mend missing"), "{notes}");
    let reading = &result(&["fit", "-", "--mend", "missing"], file)["reading"];
    let counts = ["rows", "transitions_possible", "transitions_used"].map(|key| &reading[key]);
    assert_eq!(counts, [24, 23, 18]);
    assert_eq!(reading["left_out"], json!([{ "why": "missing-count", "count": 5 }]));
}

#[test]
fn a_fit_leads_to_bands_a_risk_a_harvest_and_a_score() {
    let counts = [42, 55, 61, 78, 70, 92, 88, 104, 97, 99, 110, 93, 118, 125, 101, 96];
    let rows = (2000..).zip(counts).map(|(year, count)| format!("{year},{count}\n"));
    let file = format!("year,count\n{}", rows.collect::<String>());
    let flags = "fit - --forecast 2 --risk 25% --horizon 2 --risk-added -10 --harvest --skill \
        --plan 2x10";
    let found = result(&flags.split(' ').collect::<Vec<_>>(), &file);
    assert_eq!(found["forecasts_with_error"][0]["quantiles"]["N"][2][0], 96.0);
    assert_eq!(
        (&found["risk"]["threshold"], &found["risk"]["times"]),
        (&json!(72.0), &json!([1, 2]))
    );
    assert_eq!(found["risk"]["compared"][0]["added"], -10.0);
    assert!(found["harvest"]["s_msy"].is_number());
    assert!(found["plan"]["designs"][0]["parameters"]["b"]["half_width"].is_number());
    assert_eq!(found["skill"][3]["forecaster"], "s-map");
    let (code, _, notes) = beetlelab(&["fit", "-", "--risk", "200", "--horizon", "2"], &file);
    assert!(code == 2 && notes.contains("below the last count, which is 96"), "{notes}");
    let thousand = ["fit", "-", "--risk", "50", "--horizon", "2", "--risk-added", "1,000"];
    let (code, _, notes) = beetlelab(&thousand, &file);
    assert!(code == 2 && notes.contains("numbers such as 1000"), "{notes}");
}
