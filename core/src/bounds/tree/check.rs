//! The bound that suggested prices give at a node, in exact integers.

use super::domains::Domains;
use crate::bounds::book::{FixedPoint, dearest_taken, lowest_unrefuted};
use crate::bounds::program::{Program, Room};
use crate::bounds::simplex::Domain;
use crate::memory::layout;
use crate::search::Search;

#[derive(Default)]
pub(super) struct Check<'a> {
    /// Per column, its reduced cost. Others may use it between checks.
    pub reduced: &'a mut [i64],
    point: FixedPoint,
    /// How far the bound lies below the cutoff. Below 0, the node is refuted.
    margin: i128,
}

impl<'a> Check<'a> {
    layout!(|room: Room| { reduced: [i64; room.columns] });

    /// Whether the prices show that nothing at the node meets the cutoff. Without costs, they must
    /// show that nothing keeps the hard rows.
    pub fn refutes(
        &mut self,
        search: &mut Search,
        program: &Program,
        domains: &[Domain],
        prices: &[f64],
        with_costs: bool,
    ) -> bool {
        let with_costs = with_costs && program.level_column().is_none();
        self.point = FixedPoint::new(program, |row| prices[row], with_costs);
        let (unit, columns) = (self.point.unit, program.columns());
        self.reduced[..columns]
            .iter_mut()
            .zip(&*program.cost)
            .for_each(|(priced, cost)| *priced = cost * unit);
        self.margin = i128::from(unit) * i128::from(program.cutoff() - program.offset);
        let (mut work, level) = (0, program.level_column());
        for (index, row) in
            program.rows().iter().enumerate().filter(|&(index, _)| prices[index] > 0.0)
        {
            let price = self.point.price(row, prices[index]);
            self.margin += i128::from(price) * i128::from(row.limit);
            for (column, amount) in program.by_row.of(index).filter(|term| Some(term.0) != level) {
                self.reduced[column] += price * amount;
            }
            work += 10 + program.by_row.len(index);
        }
        for group in 0..program.choices() {
            let span = program.columns_of(group);
            let (priced, domains) = (&mut self.reduced[span.clone()], &domains[span]);
            let taken = domains.iter().filter(|&&domain| domain == Domain::One).count();
            let free =
                priced.iter().zip(domains).filter(|it| *it.1 == Domain::Free).map(|it| *it.0);
            // Any threshold gives a bound.
            let threshold =
                dearest_taken(free, program.need(group).saturating_sub(taken)).unwrap_or(0);
            self.margin -= i128::from(threshold) * program.need(group) as i128;
            for (priced, &domain) in priced.iter_mut().zip(domains) {
                *priced -= threshold;
                if domain == Domain::One || (domain == Domain::Free && *priced < 0) {
                    self.margin -= i128::from(*priced);
                }
            }
        }
        search.charge(work + 4 * columns + 12 * program.groups() + program.rows().len());
        self.margin < 0
    }

    /// Fixes each column whose other value would use up more than the margin.
    pub fn fix_columns(&self, program: &Program, domains: &mut Domains) {
        let margin = self.margin.min(i64::MAX.into()) as i64;
        let choices = program.level_column().map_or(program.columns(), |level| level - 1);
        for (column, reduced) in self.reduced[..choices].iter().enumerate() {
            if reduced.abs() > margin && domains.of[column] == Domain::Free {
                domains.fix(program, column, *reduced < 0);
            }
        }
    }

    /// The least value of an answer that meets the cutoff, by the last check's prices.
    pub fn bound(&self, search: &mut Search, program: &Program, prices: &[f64]) -> i64 {
        search.charge(if self.point.unit > 0 { 0 } else { 200 * search.model.agents() });
        lowest_unrefuted(search, program.aim(), self.point.unit, self.margin, &|aim| {
            let rows = program.rows().iter().zip(prices).filter(|it| *it.1 > 0.0);
            let fall = |(row, &price): (&crate::bounds::program::Row, _)| {
                i128::from(self.point.price(row, price))
                    * i128::from(program.fall(search, row.key, aim))
            };
            rows.map(fall).sum()
        })
    }
}
