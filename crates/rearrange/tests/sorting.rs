//! Every model against breadth-first search, and the rare branches by name.

use std::collections::{HashMap, VecDeque};
use std::time::Duration;

use graph_core::{Limits, Status};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rearrange::{
    BreakpointGraph, CheckError, Error, Model, Operation, Options, Permutation, Side, Sign,
    Solution, check, generate, solve, solve_along,
};

const MODELS: [Model; 3] = [Model::Dcj, Model::Reversal, Model::ReversalTransposition];

fn permutation(genes: &[i32], is_signed: bool) -> Permutation {
    let sizes: Vec<usize> = genes.iter().map(|gene| gene.unsigned_abs() as usize).collect();
    if is_signed { Permutation::signed(genes) } else { Permutation::unsigned(&sizes) }.unwrap()
}

fn checked(permutation: &Permutation, model: Model, options: &Options) -> Solution {
    let found = solve(permutation, model, options);
    let replayed = check(permutation, model, &found.operations, &found.signs);
    assert_eq!(replayed, Ok(found.objective), "{permutation:?} {model:?}");
    assert!(found.bound <= found.objective, "{permutation:?} {model:?}");
    found
}

/// The distance of every permutation of n genes.
fn distances(n: usize, is_signed: bool, model: Model) -> HashMap<Vec<i32>, usize> {
    let sorted: Vec<i32> = (1..=n as i32).collect();
    let (mut known, mut queue) = (HashMap::from([(sorted.clone(), 0)]), VecDeque::from([sorted]));
    while let Some(genes) = queue.pop_front() {
        let distance = known[&genes] + 1;
        let mut reach = |next: Vec<i32>| {
            known.entry(next).or_insert_with_key(|next| {
                queue.push_back(next.clone());
                distance
            });
        };
        for (i, k) in (0..=n).flat_map(|k| (0..k).map(move |i| (i, k))) {
            let turned = genes[i..k].iter().rev().map(|&gene| if is_signed { -gene } else { gene });
            reach([&genes[..i], &turned.collect::<Vec<_>>(), &genes[k..]].concat());
            for j in (i + 1..k).filter(|_| model == Model::ReversalTransposition) {
                reach([&genes[..i], &genes[j..k], &genes[i..j], &genes[k..]].concat());
            }
        }
    }
    known
}

#[test]
fn reversals_equal_breadth_first_search_and_are_proved() {
    for (is_signed, largest) in [(false, 7), (true, 6)] {
        for (genes, distance) in
            (0..=largest).flat_map(|n| distances(n, is_signed, Model::Reversal))
        {
            let found = checked(&permutation(&genes, is_signed), Model::Reversal, &Options::new());
            assert_eq!((found.objective, found.bound), (distance, distance), "{genes:?}");
        }
    }
}

#[test]
fn transpositions_keep_their_bounds_and_are_nearly_always_shortest() {
    let model = Model::ReversalTransposition;
    for (is_signed, n) in [(false, 6), (true, 5)] {
        let all = distances(n, is_signed, model);
        let mut longer = 0;
        for (genes, &distance) in &all {
            let permutation = permutation(genes, is_signed);
            let found = checked(&permutation, model, &Options::new());
            assert!(found.bound <= distance, "{genes:?}");
            longer += usize::from(found.objective > distance);

            let graph = BreakpointGraph::new(&permutation);
            let along = solve_along(&graph, &found.decomposition, model, &Options::new()).unwrap();
            assert_eq!(check(&permutation, model, &along.operations, &[]), Ok(along.objective));
            assert!(found.objective <= along.objective, "{genes:?}");
            assert!(along.objective <= graph.breakpoints() - found.decomposition.objective);
        }
        assert!(longer * 10 < all.len(), "{longer} of {}", all.len());
    }
}

#[test]
fn unsigned_dcj_is_the_least_over_all_signs() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for n in (0..90).map(|case| case % 9) {
        let mut genes: Vec<i32> = (1..=n).collect();
        genes.shuffle(&mut rng);
        let signings = (0..1 << n).map(|mask| {
            let signed =
                genes.iter().zip(0..).map(|(gene, bit)| gene * (1 - 2 * (mask >> bit & 1)));
            let signed = permutation(&signed.collect::<Vec<_>>(), true);
            checked(&signed, Model::Dcj, &Options::new()).objective
        });
        let found = checked(&permutation(&genes, false), Model::Dcj, &Options::new());
        assert_eq!((Some(found.objective), found.status), (signings.min(), Status::Optimal));
    }
}

/// Orders made of small unoriented components, side by side and inside each other.
#[test]
fn nested_hurdles_are_cleared_in_the_steps_that_the_formula_promises() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..400 {
        let mut genes = vec![1];
        for _ in 0..rng.random_range(1..12) {
            let place = rng.random_range(0..genes.len());
            let old: i32 = genes[place];
            let shift =
                |gene: &mut i32| *gene += gene.signum() * 3 * i32::from(gene.abs() > old.abs());
            genes.iter_mut().for_each(shift);
            let mut block = [0, 2, 1, 3].map(|step| old.abs() + step);
            block[1] *= if rng.random_ratio(1, 8) { -1 } else { 1 };
            if old < 0 {
                block = [3, 2, 1, 0].map(|index| -block[index]);
            }
            genes.splice(place..=place, block);
        }
        let found = checked(&permutation(&genes, true), Model::Reversal, &Options::new());
        assert_eq!(found.status, Status::Optimal, "{genes:?}");
    }
}

#[test]
fn a_fortress_costs_one_more_than_its_hurdles() {
    // Three times a component that holds a hurdle: 6 cycles on 18 gaps.
    let part = [2, 4, 3, 5, 1, 6];
    let genes: Vec<i32> = (0..3).flat_map(|copy| part.map(|gene| gene + 6 * copy)).collect();
    let fortress = permutation(&genes[..17], true);
    assert_eq!(checked(&fortress, Model::Dcj, &Options::new()).objective, 12);
    let found = checked(&fortress, Model::Reversal, &Options::new());
    assert_eq!((found.objective, found.bound), (12 + 3 + 1, 16));
}

#[test]
fn a_solve_with_no_time_still_sorts_and_bounds() {
    let unsigned = generate::without_adjacencies(40, 3).unwrap();
    let signed: Vec<i32> =
        unsigned.genes().iter().map(|&g| if g % 3 == 0 { -g } else { g }).collect();
    let stopped = Options::new().with_limits(Limits::new().with_time(Duration::ZERO));
    for permutation in [unsigned, permutation(&signed, true)] {
        for model in MODELS {
            let best = checked(&permutation, model, &Options::new());
            assert!(checked(&permutation, model, &stopped).bound <= best.objective);
        }
    }
}

#[test]
fn faulty_genes_are_named() {
    assert_eq!(Permutation::unsigned(&[1, 2, 2]), Err(Error::Repeated(Side::Source, 2)));
    assert_eq!(Permutation::signed(&[1, i32::MIN, -3]), Err(Error::Missing(Side::Source, 2)));
    assert_eq!(Permutation::between(&["a", "b"], &["a"]), Err(Error::Missing(Side::Target, "b")));
    let (source, target) =
        ([("a", Sign::Minus), ("b", Sign::Plus)], [("b", Sign::Minus), ("a", Sign::Minus)]);
    assert_eq!(Permutation::between_signed(&source, &target).unwrap().genes(), [2, -1]);
}

#[test]
fn the_checker_refuses_each_kind_of_fault() {
    use {CheckError::*, Operation::*};
    let (unsigned, signed) = (permutation(&[2, 1], false), permutation(&[2, 1], true));
    let (flip, swap) = (Reversal { i: 1, j: 2 }, Transposition { i: 1, j: 2, k: 3 });
    assert_eq!(check(&unsigned, Model::Reversal, &[flip], &[]), Ok(1));
    assert_eq!(check(&signed, Model::Reversal, &[flip], &[]), Err(NotSorted));
    assert_eq!(check(&signed, Model::Reversal, &[swap], &[]), Err(NotAllowed(1)));
    assert_eq!(
        check(&signed, Model::Reversal, &[Reversal { i: 0, j: 3 }], &[]),
        Err(BadPositions(1))
    );
    assert_eq!(check(&unsigned, Model::Dcj, &[], &[]), Err(BadSigns));
    assert_eq!(check(&signed, Model::Dcj, &[], &[]), Err(NotSorted));
    let twice = Dcj { cut: [[2, 1], [-1, -2]] };
    assert_eq!(check(&signed, Model::Dcj, &[twice], &[]), Err(NoSuchAdjacency(1)));
}
