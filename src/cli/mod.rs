//! The command line: a thin front on the jobs that the page runs.
//!
//! Results go to standard output and notes to standard error. A refusal exits 2.

mod file;
mod fit;
mod load;
mod refusal;
mod run;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{Args, Parser};

use crate::jobs::Job;
use crate::jobs::files::Export;
use refusal::Refusal;

/// Nonlinear population dynamics: the engine of Beetle Lab, for batches and scripts.
#[derive(Parser)]
#[command(name = "beetlelab", version)]
enum Command {
    /// Print a census file as it is read, as tidy CSV
    Data(Box<DataArgs>),
    /// Fit a model to a census file, and print the result as JSON
    Fit(Box<fit::FitArgs>),
    /// Compute what a link shows, and print it as JSON
    Run(run::RunArgs),
}

#[derive(Args)]
struct DataArgs {
    /// The cultures to read, such as 1-24 or 'Coot,*tit*' [default: all]
    #[arg(long, value_name = "LIST")]
    cultures: Option<String>,
    #[command(flatten)]
    file: file::FileArgs,
}

impl DataArgs {
    fn run(self) -> Result<String, Refusal> {
        let mut job = self.file.job()?;
        job.options.cultures = self.cultures;
        Ok(Export(load::Attempt::new(job)?.finish()?.dataset.into()).run())
    }
}

impl Command {
    fn run(self) -> Result<String, Refusal> {
        match self {
            Self::Data(args) => args.run(),
            Self::Fit(args) => args.run(),
            Self::Run(args) => args.run(),
        }
    }
}

/// What the command with these words prints.
#[cfg(test)]
pub fn output(words: Vec<String>) -> Result<String, String> {
    let command = Command::try_parse_from(words).map_err(|error| error.to_string())?;
    command.run().map_err(|refusal| refusal.to_string())
}

pub fn main() -> ExitCode {
    let outcome = Command::parse().run();
    let written = outcome.and_then(|text| match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Refusal::CannotPrint(error)),
        _ => Ok(()),
    });
    match written {
        Ok(()) => ExitCode::SUCCESS,
        Err(refusal) => {
            note(&refusal.to_string());
            ExitCode::from(2)
        }
    }
}

/// Unlike `eprintln!`, this does not panic when standard error is closed.
fn note(message: &str) {
    let _ = writeln!(std::io::stderr(), "{message}");
}
