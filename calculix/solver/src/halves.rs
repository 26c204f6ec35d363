//! faer shares only the work of large supernodes among threads. So a matrix is cut at the top of its elimination tree,
//! into two parts that it can factorise side by side.

use std::mem::take;
use std::ops::Range;

use rayon::prelude::*;

use crate::matrix::Matrix;
use crate::part::{OPERATIONS_IN_A_READ, Part, operations};

/// A cut must bring the time down to this share, which faer's own threads may reach too.
const LEAST_GAIN: f64 = 0.8;

/// The two parts, or the whole if no cut pays. None if memory is short.
pub fn halves(matrix: &Matrix, whole: Part) -> Option<Vec<Part>> {
    let tree = Tree::new(&whole);
    let Some(sides) = tree.best_cut() else { return Some(vec![whole]) };
    let equations = [Some(0), Some(1), None].map(|side| {
        let nodes = (0..sides.len()).filter(|&node| sides[node] == side);
        nodes.flat_map(|node| &whole.equations[tree.columns[node].clone()]).copied().collect::<Vec<_>>()
    });
    drop(whole);
    let [own @ .., shared] = &equations;
    own.par_iter().map(|own| Part::new(matrix, [&own[..], shared].concat(), own.len())).collect()
}

/// A node is a run of columns, and comes before its parent. A supernode may have swallowed one of its children, so a
/// new node starts wherever another child joins it.
#[derive(Default)]
struct Tree {
    columns: Vec<Range<usize>>,
    children: Vec<Vec<usize>>,
    roots: Vec<usize>,
    /// Of each with all below it, in operations.
    times: Vec<f64>,
}

impl Tree {
    fn new(whole: &Part) -> Self {
        let (mut tree, mut joining) = (Self::default(), vec![Vec::new(); whole.equations.len()]);
        for (all, below) in whole.supernodes() {
            let mut start = all.start;
            while start < all.end {
                let end = (start + 1..all.end).find(|&column| !joining[column].is_empty()).unwrap_or(all.end);
                let (children, rows) = (take(&mut joining[start]), all.end - end + below.len());
                let reads = 4.0 * ((end - start) * (end - start + rows)) as f64;
                let of_children: f64 = children.iter().map(|&child| tree.times[child]).sum();
                let parent = if end < all.end { Some(end) } else { below.first().map(|&row| row as usize) };
                parent.map_or(&mut tree.roots, |column| &mut joining[column]).push(tree.times.len());
                tree.times.push(operations(end - start, rows) + reads * OPERATIONS_IN_A_READ + of_children);
                tree.columns.push(start..end);
                tree.children.push(children);
                start = end;
            }
        }
        tree
    }

    /// The side of each node, or None for one that is shared. The root of the longest branch becomes shared, again
    /// and again, and each time the branches are dealt to the sides.
    fn best_cut(&self) -> Option<Vec<Option<usize>>> {
        let (mut branches, mut shared, mut best) = (self.roots.clone(), 0.0_f64, None);
        let mut shortest = LEAST_GAIN * branches.iter().map(|&root| self.times[root]).sum::<f64>();
        // The shared equations are dense: each side factorises them and multiplies its factors, and their sum follows.
        while shared.powi(3) < shortest && !branches.is_empty() {
            branches.sort_by(|&a, &b| self.times[b].total_cmp(&self.times[a]));
            let (mut loads, mut dealt) = ([0.0_f64; 2], Vec::new());
            for &root in &branches {
                let side = usize::from(loads[1] < loads[0]);
                loads[side] += self.times[root];
                dealt.push((root, side));
            }
            let time = loads[0].max(loads[1]) + shared.powi(3);
            if time < shortest && dealt.len() > 1 {
                (shortest, best) = (time, Some(dealt));
            }
            if (loads[0] - loads[1]).abs() < 0.02 * loads[0] {
                break;
            }
            let longest = branches.remove(0);
            shared += self.columns[longest].len() as f64;
            branches.extend(&self.children[longest]);
        }
        let (mut sides, mut waiting) = (vec![None; self.times.len()], best?);
        while let Some((node, side)) = waiting.pop() {
            sides[node] = Some(side);
            waiting.extend(self.children[node].iter().map(|&child| (child, side)));
        }
        Some(sides)
    }
}
