//! What must hold for every algorithm in the header.

use std::fs;

use crate::support::{algorithms_in, header, repository, run_statements};

fn algorithms() -> Vec<String> {
    algorithms_in(&header())
}

/// Runs `template` once per algorithm, with `@name@` and `@NAME@` filled in. It prints its faults.
fn assert_silent(test: &str, template: &str) {
    let fill = |name: String| {
        format!(
            "{{{}}}\n",
            template.replace("@name@", &name).replace("@NAME@", &name.to_uppercase())
        )
    };
    assert_eq!(run_statements(test, &algorithms().into_iter().map(fill).collect::<String>()), "");
}

#[test]
fn the_size_macros_equal_the_functions() {
    let template = r#"
        static const uint32_t counts[] = {0, 1, 2, 3, 7, 10, 33, 60, 200, 1024, 16000, 65000, 1048576};
        const size_t kinds = sizeof counts / sizeof *counts;
        for (size_t index = 0; index < kinds * kinds * kinds; index++) {
            const uint32_t agents = counts[index % kinds], jobs = counts[index / kinds % kinds];
            const uint32_t resources = counts[index / kinds / kinds];
            const int too_large = agents > GAPFIT_MAX_AGENTS || resources > GAPFIT_MAX_RESOURCES
                || (resources + 1ull) * agents * jobs > GAPFIT_MAX_ENTRIES;
            size_t minimum = 0, recommended = 0;
            const gapfit_error error = gapfit_@name@_workspace_size(
                NULL, agents, jobs, resources, &minimum, &recommended);
            if (too_large ? error != GAPFIT_ERROR_TOO_LARGE
                : minimum != GAPFIT_@NAME@_WORKSPACE_MINIMUM(agents, jobs, resources)
                    || recommended != GAPFIT_@NAME@_WORKSPACE_RECOMMENDED(agents, jobs, resources)) {
                printf("@name@ at %u x %u x %u: error %d, %zu and %zu bytes; ",
                       agents, jobs, resources, error, minimum, recommended);
                break;
            }
        }"#;
    assert_silent("size_macros", template);
}

#[test]
fn the_minimum_workspace_works_and_a_byte_less_is_refused() {
    let template = r#"
        static const int32_t cost[] = {4, 1, 3, 2, 5, 4}, demand[] = {2, 2, 2};
        static const int64_t capacity[] = {4, 6};
        static uint8_t workspace[GAPFIT_@NAME@_WORKSPACE_MINIMUM(2, 3, 1)];
        gapfit_problem problem = {
            .struct_size = sizeof problem, .agents = 2, .jobs = 3, .resources = 1,
            .cost = cost, .cost_length = 6, .demand = demand, .demand_length = 3,
            .capacity = capacity, .capacity_length = 2};
        const gapfit_options options = {.struct_size = sizeof options, .work_limit = 1000000};
        gapfit_@name@_parameters parameters;
        gapfit_solver *solver;
        uint16_t plan[3];
        #define SET_UP(size) \
            gapfit_@name@_set_up(workspace, size, &problem, &parameters, &options, &solver, NULL)
        if (gapfit_@name@_defaults(&parameters, sizeof parameters)) puts("@name@: no defaults");
        if (SET_UP(sizeof workspace) == GAPFIT_ERROR_UNSUPPORTED_OBJECTIVE) {
            problem.objective = GAPFIT_OBJECTIVE_MIN_MAX_LOAD;
        }
        if (SET_UP(sizeof workspace - 1) != GAPFIT_ERROR_WORKSPACE_TOO_SMALL) puts("@name@: short");
        if (SET_UP(sizeof workspace) || gapfit_solver_solve(solver, NULL, NULL)
            || gapfit_solver_assignment(solver, plan, 3)) puts("@name@: no answer");
        #undef SET_UP
        "#;
    assert_silent("minimum_workspace", template);
}

#[test]
fn the_cpp_wrapper_names_each() {
    let wrapper = fs::read_to_string(repository("include/gapfit.hpp")).unwrap();
    for name in algorithms() {
        assert!(wrapper.contains(&format!("= GAPFIT_ALGORITHM_({name});")), "{name}");
    }
}
