//! Prices on all counters in fixed point, and the bound that they give on all pairs.

use bytemuck::{Pod, Zeroable};

use super::keys::KeyIndex;
use super::program::{HARD, Program, Row};
use super::rows::{RowKey, for_each_further_row};
use crate::memory::{Resident, layout};
use crate::search::counters::Surcharges;
use crate::search::{Model, Pair, Search};

/// No priced cost of a program's column passes this, so that the difference of two cannot overflow.
const RANGE: f64 = (1_u64 << 60) as f64;
const FINEST_UNIT: f64 = (1_u64 << 32) as f64;
/// A pair outside the program may be this many times dearer before its priced cost is cut off.
const HEADROOM: f64 = 1024.0;
const LARGEST_PRICED: i128 = 1 << 61;
/// A limit carries a proof if its price is worth this share of the dearest.
const CARRYING_SHARE: f32 = 0.02;

/// Turns prices into integers, as finely as a program's sums allow.
#[derive(Clone, Copy, Default)]
pub(super) struct FixedPoint {
    /// A unit of cost: a power of two, or 0 if costs do not count.
    pub unit: i64,
    factor: f64,
}

impl FixedPoint {
    pub fn new(program: &Program, price_of: impl Fn(usize) -> f64, with_costs: bool) -> Self {
        let rows = program.rows().iter().enumerate();
        let worth: f64 =
            rows.map(|(index, row)| price_of(index).max(0.0) * row.largest as f64).sum();
        let largest_cost = if with_costs { program.largest_cost } else { 0 };
        let finest = RANGE / HEADROOM / (worth + largest_cost as f64).max(1e-30);
        if !with_costs {
            // Dropping the mantissa leaves a power of two.
            return Self {
                unit: 0,
                factor: f64::from_bits(finest.min(RANGE).to_bits() >> 52 << 52),
            };
        }
        let unit = 1 << (finest.min(FINEST_UNIT) as i64).max(1).ilog2();
        Self { unit, factor: (unit as f64).min(RANGE / worth.max(1.0)) }
    }

    /// The power of two that a unit of the priced costs is.
    fn shift(self) -> i32 {
        if self.unit > 0 {
            self.unit.ilog2() as i32
        } else {
            (self.factor.to_bits() >> 52) as i32 - 1023
        }
    }

    /// Any price from 0 up to a soft row's own gives a bound.
    pub fn price(self, row: &Row, price: f64) -> i64 {
        let most = if row.price == HARD { HARD } else { row.price.saturating_mul(self.unit) };
        ((price * self.factor) as i64).clamp(0, most)
    }
}

/// The dearest of the `count` cheapest values, if there are that many.
#[inline]
pub(super) fn dearest_taken(
    values: impl Iterator<Item = i64> + Clone,
    count: usize,
) -> Option<i64> {
    let mut dearest = values.clone().min()?;
    while count > 1 && values.clone().filter(|&value| value <= dearest).count() < count {
        dearest = values.clone().filter(|&value| value > dearest).min()?;
    }
    Some(dearest)
}

/// The least value that prices leave possible, given their `margin` at `aim`. Without a `unit` of
/// cost, a lower aim takes its `fall` off the margin.
pub(super) fn lowest_unrefuted(
    search: &Search,
    aim: i64,
    unit: i64,
    margin: i128,
    fall: &dyn Fn(i64) -> i128,
) -> i64 {
    let (mut bound, mut possible) = (search.record.bound().unwrap_or(0).min(aim + 1), aim + 1);
    while bound < possible {
        let middle = bound + (possible - bound) / 2;
        let fall =
            if unit > 0 { i128::from(aim - middle) * i128::from(unit) } else { fall(middle) };
        if margin < fall { bound = middle + 1 } else { possible = middle }
    }
    bound
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Entry {
    key: RowKey,
    price: i64,
    /// What the price makes of the row's largest amount.
    worth: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct BookSize {
    pub cells: u64,
    pub counters: u64,
    pub entries: u64,
}

#[derive(Default)]
pub(crate) struct Book<'a> {
    /// `[place][row]`.
    cells: &'a mut [i64],
    /// The other rows that have a price, and per counter whether one is its.
    entries: &'a mut [Entry],
    count: usize,
    index: KeyIndex<'a>,
    is_priced: &'a mut [bool],
    point: FixedPoint,
    /// Under a peak objective, the highest aim that the prices hold for.
    aim: i64,
    /// What the entries' limits refund, less what the switches cost at their prices alone.
    refund: i128,
    /// With the switches' use of the cells too: with their charges, and without.
    full_refund: i128,
    costless_refund: Option<i128>,
    /// What all jobs pay, once a certificate has added that up.
    paid: Option<i128>,
    largest_surcharge: i128,
}

impl Resident for Book<'_> {
    const BYTES: u64 = 256;
}

impl<'a> Book<'a> {
    layout!(|size: BookSize| {
        cells: [i64; size.cells],
        entries: [Entry; size.entries],
        index: (KeyIndex, size.entries),
        is_priced: [bool; size.counters],
    });

    /// Starts from prices on the cells alone, which bound nothing until a program has been priced.
    pub fn guess(&mut self, model: &Model, prices: &[f32]) {
        const FACTOR: f64 = 65_536.0;
        self.point = FixedPoint {
            unit: FACTOR as i64 * i64::from(model.objective().is_sum()),
            factor: FACTOR,
        };
        for (cell, &price) in self.cells.iter_mut().zip(prices) {
            *cell = (f64::from(price) * FACTOR) as i64;
        }
    }

    /// A unit of cost in the priced costs, roughly.
    pub fn factor(&self) -> f32 {
        self.point.factor as f32
    }

    /// What all jobs pay at these prices, roughly.
    pub fn paid(&self) -> f32 {
        self.paid
            .map_or(f32::MAX, |paid| (paid >> 20) as i64 as f32 * (1_048_576.0 / self.factor()))
    }

    /// Writes the prices of the cells, which are `[place][row]`.
    pub fn write_cells(&self, prices: &mut [f32]) {
        prices
            .iter_mut()
            .zip(&*self.cells)
            .for_each(|(price, &cell)| *price = (cell as f64 / self.point.factor) as f32);
    }

    pub(super) fn price_of(&self, model: &Model, key: RowKey) -> f32 {
        let cell = || self.cells[key.scope() * model.rows() + key.counter()];
        (if key.is_cell(model) { cell() } else { self.entry_price(key) } as f64 / self.point.factor)
            as f32
    }

    #[inline]
    fn entry_price(&self, key: RowKey) -> i64 {
        self.index
            .find(key, |entry| self.entries[entry].key)
            .map_or(0, |entry| self.entries[entry].price)
    }

    /// Takes over the prices of a program on an empty assignment that has all switches.
    pub(super) fn fill(&mut self, search: &mut Search, program: &Program, prices: &[f32]) {
        let model = &search.model;
        self.point = FixedPoint::new(program, |row| prices[row].into(), model.objective().is_sum());
        self.cells.fill(0);
        self.is_priced.fill(false);
        (self.count, self.aim, self.paid, self.largest_surcharge) = (0, program.aim(), None, 0);
        let (mut refund, mut is_all_hard, mut work) = (0, true, self.index.clear());
        for (row, &price) in program.rows().iter().zip(prices) {
            let (key, fixed) = (row.key, self.point.price(row, price.into()));
            if key.is_cell(model) {
                self.cells[key.scope() * model.rows() + key.counter()] = fixed;
            } else if let Err(bucket) = self.index.find(key, |entry| self.entries[entry].key)
                && fixed > 0
            {
                self.entries[self.count] =
                    Entry { key, price: fixed, worth: fixed as f64 * row.largest as f64 };
                self.index.insert(bucket, self.count);
                (self.count, self.is_priced[key.counter()]) = (self.count + 1, true);
                refund += i128::from(fixed) * i128::from(row.limit);
                is_all_hard &= row.price == HARD;
            }
        }
        let mut refunds = [refund - i128::from(self.point.unit) * i128::from(program.offset); 3];
        for group in (0..program.choices()).filter(|&group| !program.is_job(group)) {
            let (column, mut parts) = (program.columns_of(group).start + 1, [0, 0]);
            for (index, amount) in program.by_column.of(column) {
                let row = &program.rows()[index];
                let price = self.point.price(row, prices[index].into());
                parts[usize::from(row.key.is_cell(model))] +=
                    i128::from(price) * i128::from(amount);
            }
            let charge = i128::from(self.point.unit) * i128::from(program.cost[column]);
            let [entries, cells] = parts;
            for (refund, cost) in refunds.iter_mut().zip([
                charge + entries,
                charge + entries + cells,
                entries + cells,
            ]) {
                *refund -= cost.min(0);
            }
            work += 10 + 4 * program.by_column.len(column);
        }
        (self.refund, self.full_refund) = (refunds[0], refunds[1]);
        self.costless_refund = (is_all_hard && program.offset == 0).then_some(refunds[2]);
        search.charge(work + 16 * program.rows().len());
    }

    /// What the entries' prices add to a pair.
    #[inline]
    fn surcharge(&self, model: &Model, pair: &Pair) -> i128 {
        let mut sum = 0;
        if self.count > 0 {
            let is_wanted = |index, counter: &crate::search::counters::Counter, _| {
                self.is_priced[index] || counter.is_opening()
            };
            for_each_further_row(model, pair, is_wanted, |key, amount| {
                sum += i128::from(self.entry_price(key)) * i128::from(amount);
            });
        }
        sum
    }

    /// A pair's cost, and all that it uses at these prices, with its surcharge among that.
    #[inline]
    fn price_pair(&self, model: &Model, pair: &Pair) -> (i128, i128, i128) {
        let surcharge = self.surcharge(model, pair);
        let prices = self.cells[pair.place * model.rows()..][..model.rows()].iter().enumerate();
        let used: i128 = prices
            .map(|(row, &price)| i128::from(price) * i128::from(model.demand_of(row, pair)))
            .sum();
        (i128::from(self.point.unit) * i128::from(pair.cost), used + surcharge, surcharge)
    }

    /// A pair's priced cost, roughly, in units of cost.
    pub fn priced(&self, search: &mut Search, pair: &Pair) -> f32 {
        search.charge(self.work_per_pair(&search.model, pair.job));
        let (cost, used, _) = self.price_pair(&search.model, pair);
        narrow(cost + used) as f32 / self.factor()
    }

    fn work_per_pair(&self, model: &Model, job: usize) -> usize {
        let terms = model.counters().filter(|_| self.count > 0).map_or(0, |it| it.terms_of(job));
        10 + 3 * model.rows() + 6 * terms
    }

    /// What the cells' ceilings are worth for an aim.
    fn ceilings(&self, search: &Search, aim: i64) -> i128 {
        let rows = search.model.rows();
        let priced = self.cells.iter().enumerate().filter(|it| *it.1 > 0);
        priced
            .map(|(cell, &price)| {
                i128::from(price) * i128::from(search.ceiling(cell % rows, cell / rows, aim))
            })
            .sum()
    }

    /// The most that reduced costs come to in an answer of at most `aim`, if the prices show that.
    pub fn margin(&self, search: &Search, aim: i64) -> Option<i128> {
        let paid = self.paid.filter(|_| self.point.unit > 0 || aim <= self.aim)?;
        Some(
            i128::from(self.point.unit) * i128::from(aim)
                + self.ceilings(search, aim)
                + self.full_refund
                - paid,
        )
    }

    /// Records the bound of a certificate that has had all jobs, and returns it.
    pub fn conclude(&mut self, search: &mut Search, certificate: &Certificate) -> Option<i64> {
        self.paid = (!certificate.is_void).then_some(certificate.paid);
        self.largest_surcharge = certificate.largest_surcharge;
        self.aim = self.aim.min(certificate.aim.unwrap_or(self.aim));
        let aim = if self.point.unit > 0 {
            search.wanted_value()
        } else {
            search.wanted_value().min(self.aim)
        };
        let (margin, ceilings) = (self.margin(search, aim)?, self.ceilings(search, aim));
        let is_impossible = search.record.value().is_none()
            && aim == search.wanted_value()
            && self.costless_refund.is_some_and(|refund| refund + ceilings < certificate.used);
        let lowest = lowest_unrefuted(search, aim, self.point.unit, margin, &|lower| {
            ceilings - self.ceilings(search, lower)
        });
        search.charge(self.cells.len() * if self.point.unit > 0 { 20 } else { 300 });
        Some(if is_impossible { aim + 1 } else { lowest })
    }
}

fn narrow(priced: i128) -> i64 {
    priced.clamp(-LARGEST_PRICED, LARGEST_PRICED) as i64
}

impl Surcharges for Book<'_> {
    fn of_pair(&self, search: &Search, pair: &Pair, scale: i64) -> i64 {
        let surcharge = narrow(self.surcharge(&search.model, pair));
        if surcharge == 0 { 0 } else { self.rescale(surcharge.into(), scale) }
    }

    fn refund(&self, scale: i64, ceiling: i64, aim: i64) -> Option<i64> {
        let fits = self.paid.is_some()
            && (self.point.unit > 0 || aim <= self.aim)
            && self.rescale(self.largest_surcharge, scale) < ceiling;
        Some(-self.rescale(-self.refund, scale)).filter(|refund| fits && refund.abs() < 1 << 60)
    }

    fn carrier(&self, model: &Model, rank: usize) -> Option<(usize, usize)> {
        let cells = self.cells.iter().enumerate().map(|(cell, &price)| {
            let (row, place) = (cell % model.rows(), cell / model.rows());
            (RowKey::new(row, place), price as f32 * model.typical_demand(row))
        });
        let entries =
            self.entries[..self.count].iter().map(|entry| (entry.key, entry.worth as f32));
        // A load is no limit, and a link only says what its switch means.
        let is_limit = |key: RowKey| match key.counter() < model.rows() {
            true => key.counter() < model.resources(),
            false => key.is_plain(),
        };
        let limits = cells.chain(entries).filter(|it| is_limit(it.0));
        let least = CARRYING_SHARE * limits.clone().map(|it| it.1).fold(0.0, f32::max);
        limits.filter(|it| it.1 > least).nth(rank).map(|(key, _)| (key.counter(), key.scope()))
    }
}

impl Book<'_> {
    /// A priced sum with `scale` for a unit of cost, rounded down.
    fn rescale(&self, sum: i128, scale: i64) -> i64 {
        let (own, wanted) = (self.point.shift(), scale.ilog2() as i32);
        let shifted = match own - wanted {
            right @ 0.. => sum >> right.min(126),
            left => sum.clamp(-LARGEST_PRICED, LARGEST_PRICED) << (-left).min(62),
        };
        narrow(shifted)
    }
}

/// A job's pairs at a book's prices.
#[derive(Default)]
pub(crate) struct Offers<'a> {
    /// Per stated pair, by rank: its priced cost, or [`Offers::BARRED`]; and that without the cost.
    priced: &'a mut [i64],
    used: &'a mut [i64],
    count: usize,
    /// The priced cost of the dearest pair that the job and its copies take.
    threshold: i64,
}

/// What the jobs pay when each takes its cheapest pairs.
#[derive(Default)]
pub(crate) struct Certificate {
    paid: i128,
    /// The same without costs, as long as no answer is known.
    used: i128,
    largest_surcharge: i128,
    /// The lowest aim that pairs were barred for.
    aim: Option<i64>,
    /// Whether some priced cost was too far below 0 to be held.
    is_void: bool,
}

impl<'a> Offers<'a> {
    const BARRED: i64 = i64::MAX;

    layout!(|size| { priced: [i64; size.places], used: [i64; size.places] });

    /// Prices the pairs of `need` copies from `job` on, and adds them to the certificate. Pairs that
    /// are too large for any answer within `aim` are barred. Returns false if too few are left.
    pub fn read(
        &mut self,
        search: &mut Search,
        book: &Book,
        (job, need): (usize, usize),
        aim: i64,
        certificate: &mut Certificate,
    ) -> bool {
        let model = &search.model;
        (self.count, certificate.aim) = (model.pair_count(job), Some(aim));
        for rank in 0..self.count {
            (self.priced[rank], self.used[rank]) = (Self::BARRED, Self::BARRED);
            if let Some(pair) =
                model.nth_pair(job, rank).filter(|pair| model.fits_within(pair, aim))
            {
                let (cost, used, surcharge) = book.price_pair(model, &pair);
                (self.priced[rank], self.used[rank]) = (narrow(cost + used), narrow(used));
                certificate.largest_surcharge = certificate.largest_surcharge.max(surcharge.abs());
                certificate.is_void |= used.min(cost + used) < -LARGEST_PRICED;
            }
        }
        search.charge(self.count * (need + book.work_per_pair(&search.model, job)));
        let cheapest = |values: &[i64]| {
            let threshold =
                dearest_taken(values.iter().copied(), need).filter(|&it| it != Self::BARRED)?;
            let savings = values
                .iter()
                .filter(|&&value| value < threshold)
                .map(|value| i128::from(value - threshold));
            Some((threshold, i128::from(threshold) * need as i128 + savings.sum::<i128>()))
        };
        let Some((threshold, paid)) = cheapest(&self.priced[..self.count]) else { return false };
        (self.threshold, certificate.paid) = (threshold, certificate.paid + paid);
        certificate.used += cheapest(&self.used[..self.count]).map_or(0, |it| it.1);
        true
    }

    /// The ranks of the pairs that are not barred, with their reduced costs.
    pub fn reduced(&self) -> impl Iterator<Item = (usize, i64)> {
        let allowed =
            self.priced[..self.count].iter().enumerate().filter(|it| *it.1 != Self::BARRED);
        allowed.map(|(rank, priced)| (rank, priced - self.threshold))
    }
}
