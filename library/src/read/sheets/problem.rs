//! Reads one problem from the tables in some sheets.

use anyhow::{Result, bail, ensure};

use super::account::Account;
use super::meaning::{self, Facts, Resources, Vocabulary};
use super::sheet::Sheet;
use super::tables::{self, Block, Mentions, Settings};
use crate::model::{Instance, Objective, list};
use crate::read::Reader;
use crate::read::draft::{Draft, Quantity};

pub fn read_sheets(sheets: &[&Sheet], reader: &Reader, account: &mut Account) -> Result<Instance> {
    let halves = sheets.iter().map(|it| tables::side_by_side(it)).collect::<Result<Vec<_>>>()?;
    let (mut settings, mut blocks, mut owners) = (Settings::default(), Vec::new(), Vec::new());
    for (&sheet, halves) in sheets.iter().zip(&halves) {
        let (before, readings) = (blocks.len(), account.readings.len());
        for part in halves.as_ref().map_or(vec![sheet], |halves| halves.iter().collect()) {
            blocks.extend(tables::blocks(part, &mut settings, account)?);
            owners.push((part, sheet));
        }
        let has_no_table = blocks.len() == before && sheets.len() > 1;
        if has_no_table && sheet.rows().count() > account.readings.len() - readings {
            account.sheet(sheet, "skipped: it holds no table");
            if sheet.rows().any(|row| row.has_amounts()) {
                account.warn(
                    sheet.origin.clone(),
                    "there is no table with headings here, so its numbers are ignored",
                );
            }
        }
    }
    tables::drop_unrelated(&mut blocks, account)?;
    for (_, sheet) in owners.iter().filter(|(part, _)| {
        sheets.len() == 1 || blocks.iter().any(|it| std::ptr::eq(it.sheet(), *part))
    }) {
        if let Some(fault) = &sheet.fault {
            bail!("{fault}");
        }
        account.warnings.extend(sheet.doubts.iter().cloned());
    }
    let Some(turned) = tables::turned(&mut blocks, account)? else {
        tables::orient(&mut blocks);
        return read_tables(blocks, settings, reader, account);
    };
    let first = &blocks[0];
    let header = turned.row(0);
    let body = (1..turned.height()).collect();
    let block = Block {
        body,
        above: first.above.clone(),
        ..Block::new(header, Some(first.header.index), None)
    };
    read_tables(vec![block], settings, reader, account)
}

fn read_tables(
    mut blocks: Vec<Block>,
    settings: Settings,
    reader: &Reader,
    account: &mut Account,
) -> Result<Instance> {
    let stated = reader.objective.or(settings.objective);
    for at in 0..blocks.len() {
        let (before, rest) = blocks.split_at_mut(at);
        let (block, after) = rest.split_at_mut(1);
        let elsewhere = Mentions::new(before, after);
        tables::sort_rows(
            &mut block[0],
            &elsewhere,
            reader.hints.decimal,
            stated.unwrap_or_default(),
            account,
        )?;
        if !block[0].is_transposed {
            tables::set_helper_columns_aside(&mut block[0], &elsewhere, account);
        }
    }
    tables::check_relations(&blocks, account)?;
    let jobs = meaning::job_names(&blocks)?;
    let mut resources = Resources::of(&blocks, account)?;
    let agents = meaning::agent_names(&blocks, &resources, account)?;
    resources.name_lone_resource(&blocks, &agents, account)?;
    let draft = Draft::new(agents.clone(), jobs, resources.names.clone())?;
    let mut vocabulary = Vocabulary { agents, resources, settings, implied: None };
    let mut facts = Facts::new(draft, &vocabulary)?;
    let mut costs = None;
    for block in &blocks {
        let grid = vocabulary.grid_quantity(block, blocks.len());
        facts.read_block(block, grid, &mut vocabulary, account)?;
        costs = costs.or((facts.has_costs() && grid == Quantity::Cost).then_some(block));
    }
    let has_costs = facts.has_costs();
    let mut instance = facts.finish(account)?;
    let Vocabulary { settings, implied, .. } = vocabulary;
    let guess = || costs.map(|block| Settings::guess_objective(block, account));
    instance.objective =
        reader.objective.or(settings.objective).or(implied).or_else(guess).unwrap_or_default();
    settings.apply(&mut instance)?;
    ensure!(
        has_costs
            || instance.objective == Objective::MinMaxUtilisation
            || !instance.newer_rules().is_empty(),
        "found no costs: give the jobs a column for each agent, or one headed `cost`, `profit` or `load`"
    );
    meaning::warn_of_slips(&blocks, &instance, account);
    let has_limits = !instance.resources.is_empty()
        || instance.max_jobs.iter().any(Option::is_some)
        || instance.max_open.is_some();
    if !has_limits
        && instance.objective.is_sum()
        && blocks.iter().all(|it| it.limit_rows.is_empty() && !it.lists_agents())
    {
        let agents = list(instance.agents.iter());
        account
            .warnings
            .push(format!("found no `capacity` row, so these agents have no limits: {agents}"));
    }
    Ok(instance)
}
