// Each method of the C++ wrapper reaches its C function.

#include <array>
#include <gapfit.hpp>
#include <vector>

#include "fixture.h"

using Plan = std::array<std::uint16_t, JOBS>;

// A table cannot dangle by being a temporary, nor be written through a const container.
static_assert(!std::is_constructible_v<gapfit::Span<const int>, std::vector<int>>);
static_assert(!std::is_constructible_v<gapfit::Span<const int>, const std::vector<int>>);
static_assert(!std::is_constructible_v<gapfit::Span<const int>, const std::array<int, 2>>);
static_assert(!std::is_constructible_v<gapfit::Span<const int>, const int (&&)[2]>);
static_assert(std::is_convertible_v<const gapfit::Span<int>, gapfit::Span<const int>>);
static_assert(!std::is_constructible_v<gapfit::Span<int>, const std::vector<int> &>);
static_assert(sizeof(gapfit::Problem) == sizeof(gapfit_problem));

// The description can stay in flash with its tables.
static constexpr std::int32_t constant_costs[] = {1, 2};
static constexpr gapfit::Problem constant(GAPFIT_OBJECTIVE_MIN_COST, 1, 2, constant_costs);
static_assert(constant.cost_length == 2);

static const auto small = gapfit::Problem(GAPFIT_OBJECTIVE_MIN_COST, AGENTS, JOBS, cost)
                              .with_resources(1, demand, capacity);

static std::int64_t optimum(const gapfit::Problem &problem) {
    gapfit::Solver solver;
    CHECK(!solver.set_up(workspace, problem, gapfit::Auto()) && !solver.solve());
    return solver.outcome().objective;
}

static void solves() {
    const Plan pins{GAPFIT_NO_AGENT, GAPFIT_NO_AGENT, 0}, worst{0, 1, 1}, better{1, 1, 0};
    const std::vector<std::int32_t> leaving_out{0, 0, 0}, none;
    CHECK(optimum(small.with_pins(pins)) == 10);
    CHECK(optimum(small.with_unassigned_cost(leaving_out)) == 0);
    CHECK(optimum(small.with_unassigned_cost(none)) == 7);
    CHECK(optimum(small.with_current_plan(worst, 2)) == 11);

    gapfit::WorkspaceSize size;
    CHECK(!gapfit::Exact().workspace_size(small, size));
    std::vector<std::byte> memory(size.recommended);
    gapfit::Solver solver;
    bool taken = false;
    std::uint32_t stop = GAPFIT_STOP_FINISHED;
    CHECK(!solver.set_up(memory, small, gapfit::Exact()) && !solver.start_from(worst));
    CHECK(!solver.offer(better, taken) && taken);
    CHECK(!solver.step(1, stop) && stop == GAPFIT_STOP_NONE);
    CHECK(!solver.solve_until([](const gapfit_outcome &now) { return now.objective == 7; }));

    Plan plan;
    gapfit::Evaluation evaluation;
    std::int64_t loads[AGENTS], used[AGENTS];
    CHECK(!solver.assignment(plan) && !small.evaluate(plan, evaluation));
    CHECK(evaluation.is_feasible && evaluation.objective == 7);
    CHECK(!small.loads(plan, loads) && loads[1] == 6 && !small.used(plan, used) && used[1] == 4);
}

static void takes_braces_for_structs() {
    gapfit::Solver solver;
    CHECK(!solver.set_up(workspace, small, {}, {}) && !solver.solve());
    CHECK(solver.outcome().objective == 7);
    gapfit_options brief{};
    brief.has_target_objective = 1, brief.target_objective = 7;
    CHECK(!solver.update(small, {}, &brief) && !solver.solve());
    CHECK(solver.outcome().stop == GAPFIT_STOP_TARGET_OBJECTIVE);

    gapfit::Working working;
    gapfit::Totals added;
    CHECK(!working.set_up(workspace, small) && !working.change({0, 1, 1, {2}}, added));
    CHECK(added.objective == 4 && !working.apply({0, 1, 1, {2}}));
}

static void explains() {
    const std::int64_t too_little[] = {2, 3};
    const auto problem = small.with_resources(1, demand, too_little);
    gapfit::Solver solver;
    CHECK(solver.solve().code == GAPFIT_ERROR_NULL_POINTER);
    CHECK(!solver.set_up(workspace, problem, gapfit::LocalSearch()) && !solver.solve());
    CHECK(solver.infeasibility().kind == GAPFIT_INFEASIBILITY_SHORTAGE);
    CHECK(solver.shortage_includes_agent(0) && solver.shortage_includes_job(0));

    Plan plan;
    gapfit::Violation overloads[AGENTS];
    std::size_t count = 0;
    CHECK(!solver.least_overloaded(plan) && !problem.violations(plan, overloads, count));
    CHECK(count == 1 && overloads[0].excess == 1);

    gapfit::ErrorDetail detail;
    const gapfit::Error error = small.with_resources(2, cost, capacity).check(&detail);
    CHECK(error.code == GAPFIT_ERROR_WRONG_LENGTH && strcmp(detail.field, "capacity") == 0);
    CHECK(strstr(error.text(), "length") != nullptr);
}

static void takes_pairs_and_rules() {
    // Job 0 suits only agent 0, which leaves no room there for job 1.
    static constexpr std::uint32_t starts[] = {0, 1, 3, 4}, set_starts[] = {0, 2}, last_two[] = {1, 2};
    static constexpr std::uint16_t agents[] = {0, 0, 1, 1};
    static constexpr std::int32_t costs[] = {4, 1, 5, 4};
    static constexpr auto rules =
        gapfit::Rules().with_max_open(2).with_apart(gapfit::JobSets(set_starts, last_two));
    const gapfit::Problem base(GAPFIT_OBJECTIVE_MIN_COST, AGENTS, JOBS, costs);
    const auto listed = gapfit::ExtendedProblem(base, GAPFIT_PAIRS_LISTED)
                            .with_pairs(starts, agents)
                            .with_resources(1, demand, capacity);
    const auto ruled = listed.with_rules(rules);

    gapfit::WorkspaceSize size;
    CHECK(!ruled.check() && !gapfit::Auto().workspace_size(ruled, size));
    gapfit::WorkspaceSize by_base;
    CHECK(!gapfit::Auto().workspace_size(ruled.base, by_base) && by_base.minimum == size.minimum);
    std::vector<std::byte> memory(size.recommended);
    gapfit::Solver solver;
    Plan plan;
    CHECK(!solver.set_up(memory, listed, gapfit::Auto()) && !solver.solve());
    CHECK(solver.outcome().objective == 13 && !solver.assignment(plan));

    gapfit::Violation broken[1];
    std::size_t count = 0;
    CHECK(!ruled.violations(plan, broken, count) && broken[0].kind == GAPFIT_VIOLATION_NOT_APART);
    CHECK(!listed.with_compact_rules(rules).check());
    CHECK(!solver.update(ruled) && !solver.outcome().has_objective);
}

static void follows_changes() {
    std::array<std::byte, GAPFIT_STORE_SIZE(AGENTS, JOBS, 1)> buffer;
    const std::int32_t first[] = {4, 2}, second[] = {1, 5}, two[] = {2};
    gapfit::Store store;
    gapfit::Solver solver;
    CHECK(!store.set_up(buffer, GAPFIT_OBJECTIVE_MIN_COST, AGENTS, JOBS, 1));
    CHECK(!store.set_capacity(0, 0, 2) && !store.set_capacity(0, 1, 4));
    CHECK(!store.add_job(first, two) && !store.add_job(second, two) && store.revise().size() == 2);
    CHECK(!solver.set_up(workspace, store.problem(), gapfit::Auto()) && !solver.solve());

    CHECK(!store.remove_job(0) && !store.set_cost(0, 0, 6) && !store.set_demand(0, 0, 0, 1));
    CHECK(!store.set_unassigned_cost(0, 9) && !store.set_in_service(1, true));
    CHECK(!solver.update(store.problem(), store.revise()) && solver.outcome().objective == 6);
    CHECK(!solver.solve() && solver.outcome().objective == 5);
}

static void follows_changes_under_rules() {
    std::array<std::byte, GAPFIT_STORE_SIZE_WITH_SETS(AGENTS, JOBS, 0, 1, 3)> buffer;
    std::vector<std::byte> memory(GAPFIT_AUTO_WORKSPACE_RECOMMENDED_WITH_RULES(AGENTS, JOBS, 0, 1, 3));
    const std::int32_t costs[] = {0, 10};
    const Plan all_on_first{};
    gapfit::Rules rules;
    gapfit::Store store;
    gapfit::Solver solver;
    CHECK(!store.set_up(buffer, GAPFIT_OBJECTIVE_MIN_COST, AGENTS, JOBS, 0));
    CHECK(!store.hold_sets(rules, 1, 3) && !store.set_spread_max(GAPFIT_SET_AGENT_SPREAD, 0, 2));
    for (std::uint32_t job = 0; job < JOBS; job++) {
        CHECK(!store.add_job(costs, {}) && !store.join(GAPFIT_SET_AGENT_SPREAD, 0, job));
    }
    CHECK(!store.count_moves(1) && !store.set_current_plan(all_on_first) && !store.set_pin(2, 1));
    CHECK(store.revise().size() == JOBS);
    const auto problem = gapfit::ExtendedProblem(store.problem()).with_rules(rules);
    CHECK(!solver.set_up(memory, problem, gapfit::Auto()) && !solver.solve());
    CHECK(solver.outcome().objective == 10 + 1);

    CHECK(!store.set_pin(2, GAPFIT_NO_AGENT) && !store.leave(GAPFIT_SET_AGENT_SPREAD, 0, 0));
    CHECK(store.update(solver, store.problem()).code == GAPFIT_ERROR_NEEDS_RULES);
    CHECK(!store.update(solver, problem) && !solver.solve() && solver.outcome().objective == 1);
}

static void moves() {
    Plan plan{0, 1, 1};
    gapfit::Working working;
    gapfit::Totals totals;
    gapfit::Move undo;
    CHECK(!working.set_up(workspace, small) && !working.load(plan));
    CHECK(!working.change(gapfit::Move::shift(1, 0), totals) && totals.overload == 2);
    CHECK(!working.apply(gapfit::Move::swap(0, 1), &undo));
    CHECK(!working.totals(totals) && totals.objective == 7);
    CHECK(!working.apply(undo) && !working.assignment(plan) && plan[0] == 0);
    const std::uint32_t too_many[GAPFIT_MAX_MOVE_JOBS + 2] = {};
    CHECK(working.apply(gapfit::Move::ejection(too_many, 0)).code == GAPFIT_ERROR_INVALID_PARAMETER);
}

static void takes_limits_setups_and_goals() {
    using gapfit::Goal, gapfit::Limit;
    static constexpr gapfit_limit limits[] = {
        Limit(GAPFIT_OF_JOBS, GAPFIT_PER_AGENT).at_least_each(0).at_most_each(2).priced(10),
        Limit(GAPFIT_OF_COST, GAPFIT_PER_PLAN).on_set(0).moved_only().at_least(1).at_most(1),
    };
    static constexpr gapfit_goal goals[] = {
        Goal(GAPFIT_OBJECTIVE_MIN_COST).within(1000),
        Goal(GAPFIT_OBJECTIVE_MIN_MAX_UTILISATION).of_resource(0).enough(5),
    };
    static_assert(goals[0].within_ppm == 1000 && goals[1].enough == 5 && goals[1].flags == 3);
    static_assert(!std::is_convertible_v<gapfit::ExtendedRules, const gapfit_rules &>);
    const std::uint32_t starts[] = {0, 2}, family[] = {1, 2};
    const std::int64_t lists[] = {2, 0, 3, 1};
    const std::int32_t setup_cost[] = {100}, move_costs[] = {1000, 2000, 3000};
    const Plan before{1, 1, 1}, plan{1, 0, 1};
    const gapfit::JobSets sets(starts, family);
    const auto rules = gapfit::ExtendedRules(gapfit::Rules().with_max_moves(1))
                           .with_limits(limits, sets, lists)
                           .with_setups(sets, setup_cost)
                           .with_goals(goals)
                           .with_move_cost(move_costs);
    const auto problem =
        gapfit::ExtendedProblem(small.with_current_plan(before, 0)).with_rules(rules);

    std::array<std::int64_t, 2> values{};
    CHECK(!problem.goals(plan, values) && values[0] == 7 + 20 + 200 + 2000 && values[1] == 1000000);
    std::size_t count = 9;
    CHECK(!problem.violations(plan, {}, count) && count == 0);
    CHECK(!problem.soft_violations(plan, {}, count) && count == 2);
    gapfit::Tally tally;
    CHECK(!problem.tally(plan, tally) && tally.moves == 1 && tally.penalty == 20);

    gapfit::Solver solver;
    gapfit::GoalOutcome goal;
    CHECK(!solver.set_up(workspace, small, gapfit::Auto()) && !solver.solve());
    CHECK(!solver.goal(0, goal) && goal.value == 7 && solver.goal(1, goal));
    CHECK(!solver.conflicting_limits({}, count) && count == 0);
}

int main() {
    takes_limits_setups_and_goals();
    takes_pairs_and_rules();
    follows_changes();
    follows_changes_under_rules();
    moves();
    solves();
    takes_braces_for_structs();
    explains();
}
