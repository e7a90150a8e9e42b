//! The page. Views hold no mathematics: they turn the scenario into jobs, and results into charts.

mod address;
mod browser;
mod charts;
mod classroom;
mod components;
mod content;
mod data_check;
mod error;
mod lab;
mod leading_plot;
mod open_dataset;
mod open_fit;
mod outgoing;
mod pool;
mod shell;
mod sliding;
mod storage;
mod subscriptions;
mod views;

pub fn start() {
    std::panic::set_hook(Box::new(|panic| browser::crashed(&panic.to_string())));
    leptos::mount::mount_to_body(shell::Shell);
    browser::started();
}
