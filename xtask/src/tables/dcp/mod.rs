//! Maziero, Usberti and Cavellucci, "Um algoritmo branch-and-cut para o problema do ciclo dominante".

mod public;
mod random;
mod runs;
mod scores;

use super::Paper;

pub(super) const PAPER: Paper = Paper {
    name: "dcp",
    crates: &["graph-core", "flow", "ilp-kit", "dcp"],
    tables: &[
        ("table-1", random::table_1),
        ("table-2", random::table_2),
        ("table-3", random::table_3),
        ("default", random::default),
        ("figure-2", random::figure_2),
        ("covering-salesman", public::covering_salesman),
        ("tsplib", public::travelling_salesman),
        ("scale", random::scale),
    ],
    title: "The dominating cycle (Maziero, Usberti and Cavellucci)",
    scores: scores::ALL,
    instances: random::instances,
};
