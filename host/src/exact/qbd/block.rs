use crate::exact::dense::{self, Matrix, Vector};

/// The rates from one level's phases to another's. A phase has few moves, so it is a list.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    rows: usize,
    columns: usize,
    entries: Vec<(usize, usize, f64)>,
}

impl Block {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { rows, columns, entries: Vec::with_capacity(rows) }
    }

    pub fn add(&mut self, from: usize, to: usize, rate: f64) {
        debug_assert!(from < self.rows && to < self.columns);
        self.entries.push((from, to, rate));
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn row_sums(&self) -> Vector {
        let mut sums = Vector::zeros(self.rows);
        self.entries.iter().for_each(|&(from, _, rate)| sums[from] += rate);
        sums
    }

    pub fn added_to(&self, mut matrix: Matrix) -> Matrix {
        self.entries.iter().for_each(|&(from, to, rate)| matrix[(from, to)] += rate);
        matrix
    }

    /// This block times `right`.
    pub fn times(&self, right: &Matrix) -> Matrix {
        let mut product = Matrix::zeros(self.rows, right.ncols());
        let targets = product.as_mut_slice().chunks_exact_mut(self.rows);
        let pairs = targets.zip(right.as_slice().chunks_exact(self.columns));
        // Neighbouring phases mostly move alike, and such a run is one pass down a column.
        let runs = self.entries.chunk_by(|a, b| (a.0 + 1, a.1 + 1, a.2) == *b);
        let runs: Vec<_> = runs.map(|run| (run[0], run.len())).collect();
        for (target, source) in pairs {
            for &((from, to, rate), len) in &runs {
                dense::add_multiple(&mut target[from..from + len], rate, &source[to..to + len]);
            }
        }
        product
    }

    /// `left` times this block.
    pub fn after(&self, left: &Matrix) -> Matrix {
        let height = left.nrows();
        let mut product = Matrix::zeros(height, self.columns);
        for &(from, to, rate) in &self.entries {
            let target = &mut product.as_mut_slice()[to * height..][..height];
            dense::add_multiple(target, rate, &left.as_slice()[from * height..][..height]);
        }
        product
    }
}
