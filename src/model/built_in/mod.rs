//! The models that come with the app, and the choice among them at run time.

pub mod growth;
pub mod lpa_variants;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::custom::Custom;
use super::derived::Derived;
use growth::Growth;
use lpa_variants::LpaVariant;

/// Declares each model's module, and makes [`ModelKind`] and `with_model!` of them. The first
/// argument is a `$`, which a macro needs in order to define another.
macro_rules! register {
    ($d:tt $($module:ident::$name:ident,)*) => {
        $(pub mod $module;)*

        /// Any model, chosen at run time.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum ModelKind {
            $($name,)*
            /// The simple forms share one type, so that each analysis is compiled once for them.
            Growth(Growth),
            LpaVariant(LpaVariant),
            Custom(Arc<Custom>),
            /// Made for an analysis, and never in a link.
            Derived(Arc<Derived>),
        }

        impl ModelKind {
            /// In the order of the menu.
            pub fn built_in() -> impl Iterator<Item = Self> {
                let others = [$(Self::$name),*].into_iter().filter(|model| *model != Self::Lpa);
                Self::lpa_family().chain(others).chain(Growth::ALL.map(Self::Growth))
            }
        }

        /// Evaluates the body with a name bound to the concrete model, so that a hot loop is
        /// compiled for each model rather than choosing at every step.
        macro_rules! with_model {
            ($d kind:expr, $d model:ident => $d body:expr) => {
                match $d kind {
                    $(crate::model::ModelKind::$name => {
                        let $d model = &crate::model::built_in::$module::$name;
                        $d body
                    })*
                    crate::model::ModelKind::Growth($d model) => $d body,
                    crate::model::ModelKind::LpaVariant($d model) => $d body,
                    crate::model::ModelKind::Derived(derived) => {
                        let $d model = &**derived;
                        $d body
                    }
                    crate::model::ModelKind::Custom(custom) => {
                        let $d model = &**custom;
                        $d body
                    }
                }
            };
        }
        pub(crate) use with_model;
    };
}

register! { $
    lpa::Lpa,
    ricker::Ricker,
    ricker_allee::RickerAllee,
}
