//! faer shares only the work of large supernodes among threads. So a matrix is cut at the top of its elimination tree,
//! into two parts that it can factorise side by side.

use rayon::prelude::*;

use crate::matrix::Matrix;
use crate::part::{OPERATIONS_IN_A_READ, Part};

/// A cut must bring the time down to this share, which faer's own threads may reach too.
const LEAST_GAIN: f64 = 0.8;

/// The two parts, or the whole if no cut pays. None if memory is short.
pub fn halves(matrix: &Matrix, whole: Part) -> Option<Vec<Part>> {
    let Some(sides) = Tree::new(&whole).best_cut() else { return Some(vec![whole]) };
    let equations = [Some(0), Some(1), None].map(|side| {
        let nodes = (0..sides.len()).filter(|&node| sides[node] == side);
        nodes.flat_map(|node| &whole.equations[whole.supernode(node).0]).copied().collect::<Vec<_>>()
    });
    drop(whole);
    let [own @ .., shared] = &equations;
    own.par_iter().map(|own| Part::new(matrix, [&own[..], shared].concat(), own.len())).collect()
}

/// Of supernodes, each of which comes before its parent.
struct Tree<'a> {
    whole: &'a Part,
    children: Vec<Vec<usize>>,
    roots: Vec<usize>,
    /// Of each with all below it, in operations.
    times: Vec<f64>,
}

impl<'a> Tree<'a> {
    fn new(whole: &'a Part) -> Self {
        let count = whole.structure().n_supernodes();
        let mut tree =
            Self { whole, children: vec![Vec::new(); count], roots: Vec::new(), times: Vec::new() };
        for node in 0..count {
            let (columns, below) = whole.supernode(node);
            let reads = 4.0 * (columns.len() * (columns.len() + below.len())) as f64;
            let of_children: f64 = tree.children[node].iter().map(|&child| tree.times[child]).sum();
            tree.times.push(whole.operations(node) + reads * OPERATIONS_IN_A_READ + of_children);
            match below.first() {
                Some(row) => tree.children
                    [whole.structure().supernode_end().partition_point(|end| end <= row)]
                .push(node),
                None => tree.roots.push(node),
            }
        }
        tree
    }

    /// The side of each supernode, or None for one that is shared. The root of the longest branch becomes shared, again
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
            shared += self.whole.supernode(longest).0.len() as f64;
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
