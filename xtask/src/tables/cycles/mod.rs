//! Pinheiro's thesis on maximum cycle decomposition (2021), chapters 3 and 4.

mod alternating;
mod eulerian;
mod published;
mod runs;
mod scale;
mod scores;
mod sets;
mod sorting;

use super::Paper;

pub(super) const PAPER: Paper = Paper {
    name: "cycle-decomposition",
    crates: &["graph-core", "matching", "ilp-kit", "cycle-packing", "rearrange"],
    tables: &[
        ("graphs-10", |context| eulerian::graphs(context, 10)),
        ("graphs-20", |context| eulerian::graphs(context, 20)),
        ("graphs-30", |context| eulerian::graphs(context, 30)),
        ("graphs-40", |context| eulerian::graphs(context, 40)),
        ("graphs-50", |context| eulerian::graphs(context, 50)),
        ("table-3-1", eulerian::table_3_1),
        ("table-3-2", eulerian::table_3_2),
        ("table-3-3", eulerian::table_3_3),
        ("table-3-4", eulerian::table_3_4),
        ("figure-3-5", eulerian::figure_3_5),
        ("table-4-1", alternating::table_4_1),
        ("table-4-2", alternating::table_4_2),
        ("table-4-3", alternating::table_4_3),
        ("table-4-4", sorting::table_4_4),
        ("table-4-5", sorting::table_4_5),
        ("reversals", sorting::reversals),
        ("scale", scale::table),
    ],
    title: "Maximum cycle decomposition (Pinheiro, 2021)",
    scores: scores::ALL,
    instances: sets::files,
};
