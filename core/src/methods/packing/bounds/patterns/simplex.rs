//! The revised simplex method for a packing program: the most profit from columns that keep each
//! row under its limit. Rows and columns come as they are needed. Its floats only guide.

/// A smaller pivot would spoil the inverse.
const LEAST_PIVOT: f32 = 1e-3;
/// Makes the ratio test prefer large pivots among rows that are nearly full.
const RATIO_OFFSET: f32 = 1e-5;
/// Smaller entries are rounding.
const NEGLIGIBLE: f32 = 1e-6;
/// No sound inverse has a larger entry, or a larger dual beside the profits. Ending there also
/// keeps every float finite.
const LARGEST_ENTRY: f32 = 1e4;
/// The arrays beside the inverse.
const VECTORS: usize = 3;

/// A column's entries: a row, and how much of it the column uses.
pub(super) type Column = heapless::Vec<(u16, u16), 24>;

#[derive(Default)]
pub(super) struct Simplex<'a> {
    /// The inverse of the basis, row by row.
    inverse: &'a mut [f32],
    /// Per row: the value of its basic column, its dual, and the entering column in the basis.
    values: &'a mut [f32],
    duals: &'a mut [f32],
    direction: &'a mut [f32],
    rows: usize,
    /// Whether rounding has ruined the inverse.
    pub is_spoilt: bool,
}

impl<'a> Simplex<'a> {
    pub const fn words(rows: usize) -> usize {
        rows * (rows + VECTORS)
    }

    /// With as many rows as the zeroed `words` hold, up to `wanted`.
    pub fn new(words: &'a mut [f32], wanted: usize) -> Self {
        let most = (0..=wanted).rfind(|&rows| Self::words(rows) <= words.len()).unwrap_or(0);
        let (values, rest) = words.split_at_mut(most);
        let (duals, rest) = rest.split_at_mut(most);
        let (direction, inverse) = rest.split_at_mut(most);
        Self { inverse, values, duals, direction, rows: 0, is_spoilt: false }
    }

    pub fn duals(&self) -> &[f32] {
        &self.duals[..self.rows]
    }

    /// Adds a row that no column has used yet, if there is room.
    pub fn add_row(&mut self, limit: f32) -> Option<u16> {
        *self.values.get_mut(self.rows)? = limit;
        self.inverse[self.rows * (self.values.len() + 1)] = 1.0;
        self.rows += 1;
        Some(self.rows as u16 - 1)
    }

    /// Brings in a column whose profit exceeds its rows' duals by `gain`. Returns the work.
    pub fn enter(&mut self, column: &[(u16, u16)], gain: f32) -> usize {
        let (rows, stride) = (self.rows, self.values.len());
        let (mut least, mut leaving) = (f32::MAX, None);
        for row in 0..rows {
            let inverse = &self.inverse[row * stride..];
            let parts =
                column.iter().map(|&(at, count)| inverse[usize::from(at)] * f32::from(count));
            let entry: f32 = parts.sum();
            self.direction[row] = entry;
            self.is_spoilt |= entry.abs() > LARGEST_ENTRY;
            let ratio = (self.values[row].max(0.0) + RATIO_OFFSET) / entry.max(LEAST_PIVOT);
            if entry > LEAST_PIVOT && ratio < least {
                (least, leaving) = (ratio, Some(row));
            }
        }
        let mut work = rows * (4 + column.len());
        let Some(leaving) = leaving else { return work };
        let (before, rest) = self.inverse.split_at_mut(leaving * stride);
        let (pivot_row, after) = rest.split_at_mut(stride);
        let (pivot_row, factor) = (&mut pivot_row[..rows], 1.0 / self.direction[leaving]);
        for entry in &mut *pivot_row {
            *entry = if entry.abs() > NEGLIGIBLE { *entry * factor } else { 0.0 };
            self.is_spoilt |= entry.abs() > LARGEST_ENTRY;
        }
        if self.is_spoilt {
            return work;
        }
        let step = self.values[leaving].max(0.0) * factor;
        for row in 0..rows {
            let entry = self.direction[row];
            if row != leaving && entry.abs() > NEGLIGIBLE {
                let target = match row.checked_sub(leaving + 1) {
                    Some(beyond) => &mut after[beyond * stride..],
                    None => &mut before[row * stride..],
                };
                add_multiple(target, -entry, pivot_row);
                self.values[row] -= entry * step;
                work += 4 + rows / 6;
            }
        }
        self.values[leaving] = step;
        add_multiple(self.duals, gain, pivot_row);
        self.is_spoilt |= gain * factor > LARGEST_ENTRY * i32::MAX as f32;
        work
    }
}

fn add_multiple(target: &mut [f32], factor: f32, source: &[f32]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += factor * source);
}
