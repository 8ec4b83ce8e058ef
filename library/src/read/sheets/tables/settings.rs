//! What a sheet says about the whole problem: the objective, `max open`, `max moves`, `move cost`.

use anyhow::{Result, ensure};

use super::block::Block;
use crate::model::{Choice, Instance, Number, Objective, closest, quoted, whole_count};
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{Keyword, Sense, Senses, words};
use crate::read::sheets::numbers::Numerals;
use crate::read::sheets::sheet::{Cell, Row};

/// The last two are settings only in one cell, or with "per agent": otherwise they are rows of limits.
const NUMERIC: [&str; 5] = ["max open", "max moves", "move cost", "max jobs", "min jobs"];
const FIRST_LIMIT: usize = 3;

#[derive(Default)]
pub struct Settings {
    pub objective: Option<Objective>,
    /// In the order of [`NUMERIC`].
    numbers: [Option<Number>; 5],
}

impl Settings {
    /// Puts the numbers into a problem. An agent's own limit on jobs goes before one for all.
    pub fn apply(self, instance: &mut Instance) -> Result<()> {
        let [max_open, max_moves, move_cost, most, fewest] = self.numbers;
        let count = |number| whole_count("limit", number);
        (instance.max_open, instance.max_moves) = (count(max_open)?, count(max_moves)?);
        instance.move_cost = crate::model::Amounts::Same(move_cost);
        let (most, fewest) = (count(most)?, count(fewest)?.unwrap_or(0));
        instance.max_jobs.iter_mut().for_each(|own| *own = own.or(most));
        instance.min_jobs.iter_mut().filter(|own| **own == 0).for_each(|own| *own = fewest);
        Ok(())
    }

    pub fn counts_moves(&self) -> bool {
        self.numbers[1..FIRST_LIMIT].iter().any(Option::is_some)
    }

    /// Takes the row if it is a setting: a name and a value in one cell or two, and maybe a remark.
    #[inline]
    pub fn take(&mut self, row: Row, account: &mut Account) -> Result<bool> {
        if row.width() > 3 || !row.may_be_typed() || row.cells().skip(2).any(|it| !it.is_text()) {
            return Ok(false);
        }
        let (first, second) = (row.first(), row.cells().nth(1));
        let in_one_cell =
            first.text.split_once([':', '=', '：']).filter(|it| !it.1.trim().is_empty());
        let (name, value, cell) = match (in_one_cell, second) {
            (Some((name, value)), _) if second.is_none_or(Cell::is_text) => {
                (name, value.trim(), first)
            }
            (_, Some(second))
                if row.width() == 2 && second.keyword() == Some(Keyword::Objective) =>
            {
                (second.text, first.text, first)
            }
            (_, Some(second)) => (first.text, second.text, second),
            (_, None) => ("", first.text, first),
        };
        // A template leaves the value blank, and has a remark after it.
        let is_unset = second.is_none_or(|it| it.is_text() && it.column > first.column + 1)
            && NUMERIC[..FIRST_LIMIT].contains(&words(first.text).join(" ").as_str());
        let is_setting = is_unset
            || self.take_objective(row, name, value, cell, account)?
            || self.take_number(row, name, value, cell)?;
        if is_setting {
            account.row(row, format!("setting: {}", format!("{} {value}", name.trim()).trim()));
        }
        Ok(is_setting)
    }

    fn take_objective(
        &mut self,
        row: Row,
        name: &str,
        value: &str,
        cell: Cell,
        account: &mut Account,
    ) -> Result<bool> {
        let is_keyword = Keyword::of(name) == Some(Keyword::Objective);
        let is_label = is_keyword
            || Senses::of(name).is(Sense::Objective)
            || closest(name, &["objective"]).is_some();
        // "Maximise, profit" has it all in its two cells, and a title may have it in one.
        let is_order = Senses::of(if name.is_empty() { value } else { name });
        let is_order = is_order.are_all_known
            && words(&format!("{name} {value}"))
                .first()
                .is_some_and(|it| it.starts_with("maximi") || it.starts_with("minimi"));
        let objective = match Objective::parse(value) {
            Ok(objective) => Some(objective),
            Err(_) if is_label => described_objective(value),
            Err(_)
                if is_order
                    && Senses::of(value).mentions_any(&[
                        Sense::Cost,
                        Sense::Profit,
                        Sense::Merit,
                        Sense::Balance,
                    ]) =>
            {
                described_objective(&format!("{name} {value}"))
            }
            Err(_) => None,
        };
        let Some(objective) = objective else {
            let names = Vec::from_iter(Objective::ALL.iter().map(Objective::to_string));
            if (is_keyword && row.width() == 2) || (is_label && closest(value, &names).is_some()) {
                cell.with_text(|_| Objective::parse(value))?;
            } else if is_label && row.width() <= 2 && cell.is_text() {
                account.warn(
                    cell.place(),
                    format!(
                        "{} names no objective, and is ignored",
                        quoted(&format!("{name}: {value}"))
                    ),
                );
            }
            return Ok(false);
        };
        if !is_keyword || Objective::parse(value).is_err() {
            let text = quoted(format!("{name} {value}").trim());
            account.warn(cell.place(), format!("{text} is read as the objective {objective}"));
        }
        if self.objective.replace(objective).is_some_and(|earlier| earlier != objective) {
            return Err(cell.fault("another objective is given before this one"));
        }
        Ok(true)
    }

    fn take_number(&mut self, row: Row, name: &str, value: &str, cell: Cell) -> Result<bool> {
        let plain = words(name)
            .join(" ")
            .replace("maximum", "max")
            .replace("minimum", "min")
            .replace("tasks", "jobs");
        let per_agent = plain.split_once(" per ").filter(|it| Senses::of(it.1).is(Sense::Agent));
        let is_for_all =
            cell.text != value || (per_agent.is_some() && row.width() == 2 && row.follows_gap());
        let known = &NUMERIC[..if is_for_all { NUMERIC.len() } else { FIRST_LIMIT }];
        let plain = per_agent.map_or(plain.trim_end_matches(" agents"), |it| it.0);
        let Some(at) = known.iter().position(|known| plain == *known) else {
            return match closest(plain, known).filter(|it| strsim::osa_distance(it, plain) == 1) {
                Some(meant) => Err(cell
                    .fault(format!("unknown setting {}: did you mean `{meant}`?", quoted(name)))),
                None => Ok(false),
            };
        };
        let number = cell.with_text(|text| {
            let number =
                if text == value { Numerals::default().read(cell)? } else { Some(value.parse()?) };
            if NUMERIC[at] != "move cost" {
                whole_count(&format!("`{}`", NUMERIC[at]), number.clone())?;
            }
            ensure!(
                self.numbers[at].is_none() || self.numbers[at] == number,
                "`{plain}` is given twice"
            );
            Ok(number)
        })?;
        self.numbers[at] = number;
        Ok(true)
    }

    /// Takes an objective that stands beside a table, where its cell would be ignored.
    pub fn take_stray(&mut self, cell: Cell, account: &mut Account) -> Result<()> {
        let value = cell.text.rsplit([':', '=']).next().unwrap_or_default();
        if let Ok(objective) = Objective::parse(value) {
            account.warn(cell.place(), format!("{} is read as the objective", cell.quoted()));
            if self.objective.replace(objective).is_some_and(|earlier| earlier != objective) {
                return Err(cell.fault("another objective is given elsewhere"));
            }
        }
        Ok(())
    }

    /// The objective of a file that states none, from the titles of its table of costs.
    pub fn guess_objective(costs: &Block, account: &mut Account) -> Objective {
        use Sense::{Balance, Cost, Merit, Profit};
        let place = costs.header.place();
        let advice = "a row such as `objective, min-cost` or `objective, max-profit` settles it";
        if let Some(title) = costs.titles().into_iter().find(|title| Senses::of(title).is(Profit)) {
            account
                .warn(place, format!("{} makes the objective max-profit: {advice}", quoted(title)));
            return Objective::MaxProfit;
        }
        let above = costs.above.iter().flat_map(|row| row.cells()).map(|cell| cell.text);
        let casts_doubt = |title: &&str| {
            let senses = Senses::of(title);
            let says_most = words(title).iter().any(|word| word.starts_with("maximi"));
            says_most
                || matches!(Keyword::of(title), Some(Keyword::Cost(Objective::MinMaxLoad)))
                || (senses.mentions_any(&[Profit, Merit, Balance]) && !senses.mentions(Cost))
        };
        if let Some(title) = costs.titles().into_iter().chain(above).find(casts_doubt) {
            account.warn(
                place,
                format!("the objective is min-cost, in spite of {}: {advice}", quoted(title)),
            );
        }
        Objective::MinCost
    }
}

/// The objective in words such as "maximise profit" or "Kosten minimieren".
fn described_objective(text: &str) -> Option<Objective> {
    use Sense::{Balance, Cost, Least, Merit, Most, Profit, Resource, Usage};
    let senses = Senses::of(text);
    let has = |sense| senses.mentions(sense);
    let is_gain = has(Profit) || has(Merit);
    match (has(Least), has(Most)) {
        _ if has(Usage) => None,
        (_, false) if has(Balance) && !has(Cost) && !is_gain => Some(Objective::MinMaxLoad),
        (true, true) if senses.leads_with_least && has(Resource) => Some(Objective::MinMaxLoad),
        _ if has(Balance) || has(Sense::Agent) || has(Sense::Job) => None,
        (false, true) if is_gain || senses.is(Most) => Some(Objective::MaxProfit),
        (true, false) if !has(Profit) && (has(Cost) || senses.is(Least)) => {
            Some(Objective::MinCost)
        }
        (false, false) if senses.is(Profit) => Some(Objective::MaxProfit),
        (false, false) if senses.is(Cost) => Some(Objective::MinCost),
        _ => None,
    }
}
