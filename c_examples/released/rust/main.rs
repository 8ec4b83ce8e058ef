//! Gives six sensors to three radios, each with a budget of air time, at the least energy.

#![no_std]
#![no_main]

#[cfg(feature = "defmt")]
use {cortex_m as _, defmt_semihosting as _};

use gapfit_core::algorithms::Auto;
use gapfit_core::{Dimensions, Error, Objective, Options, Outcome, Problem, Solver, Status};
use semihosting::process::exit;

const RADIOS: usize = 3;
const SENSORS: usize = 6;
const WORKSPACE: usize = Auto::workspace_size(Dimensions::new(RADIOS, SENSORS, 1)).recommended;

static ENERGY: [[i32; SENSORS]; RADIOS] =
    [[3, 4, 2, 6, 5, 4], [5, 6, 4, 7, 9, 5], [8, 7, 9, 9, 8, 9]];
static AIR_TIME: [i32; SENSORS] = [4, 3, 5, 2, 4, 3];
static AIR_TIME_BUDGET: [i64; RADIOS] = [8, 8, 8];

fn plan(workspace: &mut [u8]) -> Result<Outcome, Error> {
    let problem = Problem::new(Objective::MinCost, RADIOS, SENSORS, ENERGY.as_flattened())?
        .with_resources(1, &AIR_TIME, &AIR_TIME_BUDGET)?;
    let mut options = Options::default();
    options.work_limit = Some(2_000_000);

    // Setting up in place spares the stack a copy of the solver.
    let mut solver = Solver::default();
    solver.set_up(&problem, &Auto::default(), &options, workspace)?;
    while solver.step(5_000).is_none() {
        // The main loop's other work goes here.
    }
    #[cfg(feature = "defmt")]
    defmt::info!("{}: {}", solver.outcome(), solver.assignment());
    Ok(solver.outcome())
}

#[cortex_m_rt::entry]
fn main() -> ! {
    // cortex-m-rt turns this into a safe `&'static mut`.
    static mut MEMORY: [u8; WORKSPACE] = [0; WORKSPACE];

    let is_optimal = plan(MEMORY).is_ok_and(|outcome| outcome.status == Status::Optimal);
    exit(if is_optimal { 0 } else { 1 })
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit(2)
}
