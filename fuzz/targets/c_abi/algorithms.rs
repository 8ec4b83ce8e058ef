//! Each algorithm's entry points, with its parameter struct as plain bytes.

use std::ffi::{CStr, c_void};
use std::ptr::null_mut;

use gapfit_core::parameters::Parameters;
use gapfit_core::{Error, algorithms};
use gapfit_ffi::*;
use gapfit_tests::algorithms::{Family, Subject};
use gapfit_tests::{Choices, Instance};

use crate::buffer::Buffer;
use crate::call::Call;

type SetUp = unsafe fn(
    (*mut c_void, usize),
    *const gapfit_problem,
    *const u8,
    *const gapfit_options,
    *mut *mut gapfit_solver,
    *mut gapfit_error_detail,
) -> gapfit_error;

#[derive(Clone, Copy)]
pub struct Entry {
    struct_size: usize,
    defaults: unsafe fn(*mut u8, usize) -> gapfit_error,
    workspace_size: unsafe fn(*const u8, [u32; 3], *mut usize, *mut usize) -> gapfit_error,
    size_for: unsafe fn(*const u8, *const gapfit_problem, *mut usize, *mut usize) -> gapfit_error,
    pub set_up: SetUp,
    /// The same algorithm in Rust, with its default parameters.
    pub twin: fn() -> Box<dyn Subject>,
    pub refusal: fn(&Instance) -> Option<Error>,
}

macro_rules! entry {
    ($name:ident, $algorithm:ident) => {{
        use gapfit_ffi::algorithms::$name::*;
        Entry {
            struct_size: 4 * (1 + algorithms::$algorithm::FIELDS.len()),
            defaults: |parameters, size| unsafe { defaults(parameters.cast(), size) },
            workspace_size: |parameters, [agents, jobs, resources], least, most| unsafe {
                workspace_size(parameters.cast(), agents, jobs, resources, least, most)
            },
            size_for: |parameters, problem, least, most| unsafe {
                workspace_size_for(parameters.cast(), problem, least, most)
            },
            set_up: |(memory, size), problem, parameters, options, solver, detail| unsafe {
                set_up(memory, size, problem, parameters.cast(), options, solver, detail)
            },
            twin: || Box::new(algorithms::$algorithm::default()),
            refusal: algorithms::$algorithm::refusal,
        }
    }};
}

impl Entry {
    pub fn any(choices: &mut Choices) -> Self {
        let mut entries = Vec::with_capacity(16);
        macro_rules! add_entry {
            ($name:ident, $algorithm:ident) => {
                entries.push(entry!($name, $algorithm))
            };
        }
        gapfit_tests::for_each_algorithm!(add_entry);
        choices.pick(&entries)
    }

    fn default_parameters(&self) -> Vec<u8> {
        let buffer = Buffer::filled(0, self.struct_size, 0);
        assert_eq!(unsafe { (self.defaults)(buffer.pointer(), self.struct_size) }, GAPFIT_OK);
        buffer.read()
    }

    /// The default parameters, or some with any bits in a few fields; and whether they are default.
    pub fn any_parameters(&self, choices: &mut Choices) -> (Vec<u8>, bool) {
        let mut words = Buffer::holding(&self.default_parameters(), 0).read::<u32>();
        assert_eq!(words[0] as usize, self.struct_size);
        let changes = if words.len() > 1 { choices.pick(&[0, 0, 1, 3]) } else { 0 };
        for _ in 0..changes {
            let floats = [0.5, 1.0, -1.0, 1e30, f32::INFINITY, f32::NAN].map(f32::to_bits);
            let word = if choices.chance(30) {
                choices.pick(&floats)
            } else {
                choices.magnitude(32) as u32
            };
            let at = choices.count(1..=words.len() - 1);
            words[at] = word;
        }
        (Buffer::holding(&words, 0).read(), changes == 0)
    }

    /// The bytes by which a workspace in C is larger than its twin's.
    pub fn fixed_part(&self, instance: &Instance) -> usize {
        let (minimum, _) =
            self.sizes(&self.default_parameters(), instance).expect("they are sound");
        let fixed = minimum - (self.twin)().workspace_size(instance.dimensions()).minimum;
        assert!(fixed <= GAPFIT_EXTENDED_SOLVER_SIZE);
        fixed
    }

    /// The minimum and recommended workspace, unless the parameters are refused.
    pub fn sizes(&self, parameters: &[u8], instance: &Instance) -> Option<(usize, usize)> {
        let (parameters, mut minimum, mut recommended) = (Buffer::holding(parameters, 0), 0, 0);
        let mut choices = Choices::from_seed(0);
        let mut call = Call::sound(&mut choices);
        let code = unsafe {
            (self.size_for)(
                parameters.pointer(),
                call.problem(instance),
                &mut minimum,
                &mut recommended,
            )
        };
        (code == GAPFIT_OK).then_some((minimum, recommended))
    }
}

/// The calls that take neither a problem nor a solver.
pub fn ask_without_solver(choices: &mut Choices) {
    let entry = Entry::any(choices);
    let size = [(); 3].map(|()| choices.magnitude(32) as u32);
    let [agents, jobs, resources] = size;
    for text in [
        gapfit_error_text(agents as i32),
        gapfit_status_text(jobs),
        gapfit_stop_text(resources),
        gapfit_version(),
    ] {
        assert!(!unsafe { CStr::from_ptr(text) }.is_empty());
    }
    assert!(gapfit_default_work_limit(agents, jobs, resources) > 0);

    let mut call = Call::new(choices);
    let claimed = entry.struct_size + usize::from(call.wants_fault());
    if claimed != entry.struct_size {
        call.expect_refusal(GAPFIT_ERROR_STRUCT_SIZE);
    }
    let parameters = call.output_list(entry.struct_size);
    call.accepted(unsafe { (entry.defaults)(parameters, claimed) });

    let (parameters, are_default) = entry.any_parameters(choices);
    let mut call = Call::new(choices);
    let dimensions =
        gapfit_core::Dimensions::new(agents as usize, jobs as usize, resources as usize);
    if dimensions.check().is_err() {
        call.expect_refusal(GAPFIT_ERROR_TOO_LARGE);
    }
    if !are_default {
        call.tolerate(GAPFIT_ERROR_INVALID_PARAMETER);
        call.tolerate(GAPFIT_ERROR_TOO_LARGE);
    }
    let parameters = call.sized(parameters, false, false);
    let minimum: *mut usize =
        if call.choices.chance(70) { call.optional_output() } else { null_mut() };
    let recommended = if minimum.is_null() || call.choices.chance(70) {
        call.optional_output()
    } else {
        null_mut()
    };
    if call.accepted(unsafe { (entry.workspace_size)(parameters, size, minimum, recommended) })
        && are_default
    {
        let expected = (entry.twin)().workspace_size(dimensions);
        for (found, expected) in [(minimum, expected.minimum), (recommended, expected.recommended)]
        {
            assert!(
                found.is_null()
                    || unsafe { *found } == expected + entry.fixed_part(&Instance::default())
            );
        }
    }
}
