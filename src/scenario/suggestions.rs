//! Values at which a view has something to show, to offer where it has nothing.

use super::View;

pub struct Suggestion {
    pub label: &'static str,
    pub link: &'static str,
}

pub fn suggestions(view: View) -> &'static [Suggestion] {
    match view {
        View::Basins => &[
            Suggestion {
                label: "Beetles with two attractors",
                link: "#/basins?b=7.876&c_el=0.01385&c_ea=0.01114&c_pa=0.58&mu_l=0.1613&mu_a=0.96",
            },
            Suggestion {
                label: "Beetles with two phases of a cycle",
                link: "#/basins?b=11.6772&c_el=0.009264&c_ea=0.01097&c_pa=0.01779&mu_l=0.5129\
                       &mu_a=0.1108&x0=70,35,64&steps=30",
            },
        ],
        View::Stability => &[Suggestion {
            label: "Beetles with a saddle",
            link: "#/stability?b=4.445&c_el=0.05841&c_ea=0.005784&c_pa=0.01053&mu_l=0.4794\
                   &mu_a=0.1542&x0=178,4,5&steps=30",
        }],
        View::Cycles => &[Suggestion { label: "Beetles in chaos", link: "#/cycles" }],
        View::Lattice => &[Suggestion { label: "Beetles with nine cycles", link: "#/lattice" }],
        View::Experiments => &[Suggestion { label: "Beetles in chaos", link: "#/experiments" }],
        _ => &[],
    }
}
