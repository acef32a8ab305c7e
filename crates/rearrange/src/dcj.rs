//! Sorting a signed order by double cut and join. Each step makes one adjacency and adds a cycle.

use crate::Operation;
use crate::order::doubled;

pub(crate) fn sort(genes: &[i32]) -> Vec<Operation> {
    let ends: Vec<usize> = doubled(genes).collect();
    let mut neighbours = vec![0; ends.len()];
    (0..ends.len()).for_each(|place| neighbours[ends[place]] = ends[place ^ 1]);
    // The signed gene that is entered by an end.
    let entered = |end: usize| end.div_ceil(2) as i32 * if end % 2 == 1 { 1 } else { -1 };
    let mut operations = Vec::new();
    for head in (0..ends.len()).step_by(2) {
        let (b, c) = (neighbours[head], neighbours[head + 1]);
        if b != head + 1 {
            let gene = (head / 2) as i32;
            operations.push(Operation::Dcj { cut: [[gene, entered(b)], [-entered(c), gene + 1]] });
            (neighbours[b], neighbours[c]) = (c, b);
        }
    }
    operations
}
