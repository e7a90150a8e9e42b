//! The keys of a fit. A dataset's last fit is stored as these keys too.

use super::keys::{self, Keys, any, value_as_text};
use crate::inference::settings::{Fix, Holdout, Named, Settings, Zeros};

value_as_text!(Fix, Named, Zeros, Holdout);

pub fn keys(settings: &mut Settings, keys: &mut Keys) {
    keys.one("method", &mut settings.method, any);
    keys.one("scale", &mut settings.scale, any);
    keys.optional("cultures", &mut settings.cultures, any);
    keys.optional("first", &mut settings.from, any);
    keys.optional("last", &mut settings.to, any);
    keys.many("group", &mut settings.groups, any);
    keys.many("fix", &mut settings.fixes, any);
    keys.many("separate", &mut settings.separate, any);
    keys.many("omit", &mut settings.omitted, any);
    keys.one("zeros", &mut settings.zeros, any);
    keys.one("ignore_columns", &mut settings.ignore_columns, any);
    keys.one("ignore_dead", &mut settings.ignore_dead, any);
    keys.one("shared_sigma", &mut settings.shared_sigma, any);
    keys.one("diagonal_sigma", &mut settings.diagonal_sigma, any);
    keys.one("drop_impossible", &mut settings.drop_impossible, any);
    keys.one("holdout", &mut settings.holdout, any);
}

pub fn write(settings: &Settings) -> String {
    keys::join(&super::changed(settings, &Settings::default(), keys))
}

/// Whatever cannot be read keeps its default.
pub fn read(query: &str) -> Settings {
    let mut settings = Settings::default();
    keys(&mut settings, &mut Keys::reader(query));
    settings
}
