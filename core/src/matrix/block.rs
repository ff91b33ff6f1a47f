//! Eliminates a panel's states from its own rows: first from the square block of the rates between
//! them, and then from the other columns by one product.

use super::line::{self, Line, PANEL, for_line};
use super::panel::Panel;
use crate::Real;
use crate::vector::{
    GROUP, at, dot, group, group_at, load, one_group_at_a_time, part, part_mut, plus, rows, set,
    split, sum,
};

impl<T: Real, const VECTORS: bool> Panel<'_, T, VECTORS> {
    /// Returns each state's chance of taking one of the `exits` before it reaches a later state.
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    pub fn eliminate_within(&mut self, exits: &[T]) -> Line<T> {
        let (first, exits) = (self.first, line::read::<T, false>(exits));
        let mut leaving = exits;
        for (leaving, row) in leaving.iter_mut().zip(rows(self.cells, self.stride)) {
            *leaving += sum(part(row, first + PANEL, self.width.saturating_sub(first + PANEL)));
        }
        self.invert_block(&mut leaving);

        let is_outside = |column: &usize| column / PANEL * PANEL != first;
        if VECTORS {
            for column in (0..self.width / GROUP).map(|index| index * GROUP).filter(is_outside) {
                self.multiply_group(column);
            }
        } else {
            (0..self.size).filter(is_outside).for_each(|column| self.multiply_column(column));
        }
        let mut escapes = [T::ZERO; PANEL];
        for (escape, row) in escapes.iter_mut().zip(rows(self.cells, self.stride)) {
            *escape = dot(&line::read::<T, VECTORS>(split(row, first).1), &exits);
        }
        escapes
    }

    /// [`Square::invert`](super::Square::invert) for the block, a state at a time.
    #[inline(always)]
    fn invert_block(&mut self, exits: &mut Line<T>) -> Option<()> {
        let (first, stride) = (self.first, self.stride);
        for state in 0..PANEL.min(self.size - first) {
            let own = state * stride + first;
            let rates = part(self.cells, own, PANEL.min(stride - first));
            let onward = rates.get(state + 1..)?.iter();
            let stay = T::ONE / onward.fold(exits[state], |total, &rate| total + rate);
            let rates = line::read::<T, VECTORS>(rates);
            let pivot = for_line!(|to| if to == state { T::ONE } else { rates[to] } * stay);
            let exit = exits[state] * stay;
            for (row, row_exit) in rows(self.cells, stride).zip(&mut *exits) {
                one_group_at_a_time();
                *row_exit +=
                    line::redirect::<T, VECTORS>(row.get_mut(first..)?, state, &pivot)? * exit;
            }
            line::write::<T, VECTORS>(part_mut(self.cells, own, stride - first), &pivot);
        }
        Some(())
    }

    /// Multiplies a column by the block on the left, and drops chances too small to matter.
    #[inline(always)]
    fn multiply_column(&mut self, column: usize) {
        let old = for_line!(|state| at(self.cells, state * self.stride + column));
        for row in rows(self.cells, self.stride) {
            let times = line::read::<T, VECTORS>(split(row, self.first).1);
            let mut sum = T::ZERO;
            for_line!(|state| sum += times[state] * old[state]);
            set(row, column, sum.flushed());
        }
    }

    /// The same for a group of columns.
    #[inline(always)]
    fn multiply_group(&mut self, column: usize) -> Option<()> {
        let old = for_line!(|state| {
            group_at(self.cells, state * self.stride + column).map_or([T::ZERO; GROUP], load)
        });
        for row in rows(self.cells, self.stride) {
            one_group_at_a_time();
            let times: &Line<T> = row.get(self.first..)?.first_chunk()?;
            let mut sums = [T::ZERO; GROUP];
            for_line!(|state| sums = plus(sums, times[state], &old[state]));
            *row.get_mut(column..)?.first_chunk_mut()? = group(|lane| sums[lane].flushed());
        }
        Some(())
    }
}
