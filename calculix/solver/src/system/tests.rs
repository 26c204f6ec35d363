use super::*;

/// A square net with a spring to each neighbour, whose diagonal is a function of the equation.
struct Net {
    counts: Vec<i32>,
    rows: Vec<i32>,
    values: [Vec<f64>; 3],
}

const SIDE: usize = 31;
const SIZE: usize = SIDE * SIDE;

impl Net {
    fn new(diagonal: impl Fn(usize) -> f64, lower: f64, upper: f64) -> Self {
        let after = |at: usize| {
            [(at + 1, at % SIDE + 1 < SIDE), (at + SIDE, at + SIDE < SIZE)].into_iter().filter(|it| it.1)
        };
        let rows: Vec<_> = (0..SIZE).flat_map(after).map(|it| it.0 as i32 + 1).collect();
        let values = [(0..SIZE).map(diagonal).collect(), vec![lower; rows.len()], vec![upper; rows.len()]];
        Self { counts: (0..SIZE).map(|at| after(at).count() as i32).collect(), rows, values }
    }

    /// With nothing but a spring of this stiffness to hold each knot.
    fn held_by(ground: f64) -> Self {
        let neighbours = |place: usize| if place == 0 || place == SIDE - 1 { 1.0 } else { 2.0 };
        Self::new(|at| (neighbours(at % SIDE) + neighbours(at / SIDE)) * 0.7 + ground, -0.7, -0.7)
    }

    fn given(&self) -> Given<'_> {
        let Self { counts, rows, values: [diagonal, lower, upper] } = self;
        Given { counts, rows, diagonal, lower, upper: Some(upper) }
    }

    /// It is eliminated from two edges to the middle.
    fn system(&self) -> Option<System> {
        let (mut order, mut system): (Vec<_>, _) = ((0..SIZE as u32).collect(), System::default());
        order[SIDE / 2 * SIDE..].reverse();
        system.take(&self.given(), false, |_| order)?;
        Some(system)
    }

    /// Of the solution for the load that xᵢ = cos i needs.
    fn error(&self, system: &mut System) -> Option<f64> {
        let ([diagonal, lower, upper], x) = (&self.values, |at: usize| (at as f64).cos());
        let mut load: Vec<_> = (0..SIZE).map(|at| diagonal[at] * x(at)).collect();
        let columns = (0..SIZE).flat_map(|column| vec![column; self.counts[column] as usize]);
        for (at, column) in columns.enumerate() {
            let row = self.rows[at] as usize - 1;
            load[row] += lower[at] * x(column);
            load[column] += upper[at] * x(row);
        }
        system.solve(&mut load)?;
        Some((0..SIZE).map(|at| (load[at] - x(at)).abs()).fold(0.0, f64::max))
    }
}

fn on_one_thread_and_two(test: impl Fn() + Sync) {
    for threads in [1, 2] {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(&test);
    }
}

#[test]
fn indefinite_and_unsymmetric_matrices_are_solved() {
    on_one_thread_and_two(|| {
        for net in [Net::new(|at| [5.0, -4e3][at % 2], 1.0, 1.0), Net::new(|_| 5.0, -1.2, -0.8)] {
            let mut system = net.system().unwrap();
            assert!(net.error(&mut system).unwrap() < 1e-9 && !system.is_singular());
        }
    });
}

#[test]
fn each_thread_takes_a_part_and_their_factors_need_no_iteration() {
    on_one_thread_and_two(|| {
        let system = Net::new(|at| 4.5 + (at as f64).sin().powi(2), -1.0, -1.0).system().unwrap();
        assert_eq!(system.parts.len(), rayon::current_num_threads());
        // They share the net's middle row, and no more.
        assert_eq!(system.parts[0].shared().len(), SIDE * (system.parts.len() - 1));
        let x = Col::from_fn(SIZE, |at| (at as f64).cos());
        assert!((system.substitute(&system.matrix.times(&x)) - x).norm_max() < 1e-13);
    });
}

#[test]
fn it_gives_up_on_a_zero_pivot_and_on_a_skew_matrix() {
    on_one_thread_and_two(|| {
        assert!(Net::new(|_| 0.0, 1.0, 1.0).system().is_none());
        let skew = Net::new(|_| 1e-3, 1.0, -1.0);
        assert!(skew.error(&mut skew.system().unwrap()).is_none());
    });
}

#[test]
fn old_factors_serve_a_like_matrix_and_are_renewed_for_another() {
    on_one_thread_and_two(|| {
        for (change, is_like) in [(0.1, true), (1e4, false)] {
            let mut system = Net::new(|_| 5.0, -1.0, -1.0).system().unwrap();
            let next = Net::new(|at| 5.0 + change * (at as f64).sin().powi(2), -1.0, -1.0);
            system.substitutions_in_a_factorisation = FEWEST_STEPS;
            system.take(&next.given(), true, |_| unreachable!()).unwrap();
            assert!(next.error(&mut system).unwrap() < 1e-5 && system.is_stale == is_like);
        }
    });
}

#[test]
fn single_precision_gives_way_to_double_where_it_has_no_digit() {
    on_one_thread_and_two(|| {
        for (ground, stays_single, is_singular) in
            [(1.0, true, false), (1e-9, false, false), (0.0, false, true)]
        {
            let (net, mut system) = (Net::held_by(ground), Net::held_by(1.0).system().unwrap());
            system.substitutions_in_a_factorisation = FEWEST_FOR_SINGLE;
            system.take(&net.given(), true, |_| unreachable!()).unwrap();
            system.has_new_pattern = true;
            assert_eq!((system.is_singular(), system.is_single), (is_singular, stays_single));
            assert!(is_singular || net.error(&mut system).unwrap() < 1e-5);
        }
    });
}
