// gapfit for C++17: a thin wrapper that throws nothing and allocates nothing.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Each method forwards to the C function of the same name, which gapfit.h documents. Codes are
// the GAPFIT_* constants.

#ifndef GAPFIT_HPP
#define GAPFIT_HPP

#if (defined(_MSVC_LANG) ? _MSVC_LANG : __cplusplus) < 201703L
#error "gapfit.hpp needs C++17 or later. With an earlier standard, use gapfit.h."
#else

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <limits>
#include <type_traits>

#include "gapfit.h"

namespace gapfit {

template <class T>
class Span;

namespace detail {

template <class>
inline constexpr bool is_span = false;
template <class T>
inline constexpr bool is_span<Span<T>> = true;

} // namespace detail

/// A view of an array, a std::array, a std::vector or the like. It does not bind to a temporary.
template <class T>
class Span {
public:
    constexpr Span() noexcept = default;
    constexpr Span(T *data, std::size_t size) noexcept : data_(data), size_(size) {}

    template <class Container, class = std::enable_if_t<std::is_convertible_v<
                                   decltype(std::data(std::declval<Container &>())), T *>>>
    constexpr Span(Container &container) noexcept
        : Span(std::data(container), std::size(container)) {}

    // A const temporary would bind to the constructor above, and then dangle.
    template <class Container, class = decltype(std::data(std::declval<Container &>())),
              class = std::enable_if_t<!detail::is_span<Container>>>
    Span(const Container &&) = delete;

    /// Null if the view is empty, which is how C leaves out an optional table.
    constexpr T *data() const noexcept { return size_ == 0 ? nullptr : data_; }
    constexpr std::size_t size() const noexcept { return size_; }

private:
    T *data_ = nullptr;
    std::size_t size_ = 0;
};

/// Why a call was refused. Like std::error_code, it is true if there was an error.
struct [[nodiscard]] Error {
    gapfit_error code = GAPFIT_OK;

    constexpr explicit operator bool() const noexcept { return code != GAPFIT_OK; }
    const char *text() const noexcept { return gapfit_error_text(code); }
};

namespace detail {

/// A C struct, zeroed and with its struct_size set.
template <class Struct>
struct Sized : Struct {
    constexpr Sized() noexcept : Struct{} { this->struct_size = sizeof(Struct); }
};

/// A C struct that was written in braces has no struct_size yet.
template <class Struct>
constexpr Struct sized(Struct given) noexcept {
    given.struct_size = sizeof(Struct);
    return given;
}

} // namespace detail

using ErrorDetail = detail::Sized<gapfit_error_detail>;
using Options = detail::Sized<gapfit_options>;
using Outcome = detail::Sized<gapfit_outcome>;
using Infeasibility = detail::Sized<gapfit_infeasibility>;
using Evaluation = detail::Sized<gapfit_evaluation>;
using GoalOutcome = detail::Sized<gapfit_goal_outcome>;
using Tally = detail::Sized<gapfit_tally>;
using Totals = detail::Sized<gapfit_totals>;
using Violation = gapfit_violation;

/// Bytes of workspace: the least that is accepted, and enough for all of an algorithm's methods.
struct WorkspaceSize {
    std::size_t minimum = 0;
    std::size_t recommended = 0;
};

namespace detail {

/// What Problem and ExtendedProblem have in common.
template <class Self>
struct Tables {
    [[nodiscard]] constexpr Self
    with_resources(std::uint32_t count, Span<const std::int32_t> demands,
                   Span<const std::int64_t> capacities) const noexcept {
        Self changed = self();
        changed.tables().resources = count;
        changed.tables().demand = demands.data();
        changed.tables().demand_length = demands.size();
        changed.tables().capacity = capacities.data();
        changed.tables().capacity_length = capacities.size();
        return changed;
    }

    [[nodiscard]] constexpr Self
    with_unassigned_cost(Span<const std::int32_t> costs) const noexcept {
        Self changed = self();
        changed.tables().unassigned_cost = costs.data();
        changed.tables().unassigned_cost_length = costs.size();
        return changed;
    }

    [[nodiscard]] constexpr Self with_pins(Span<const std::uint16_t> pinned) const noexcept {
        Self changed = self();
        changed.tables().pins = pinned.data();
        changed.tables().pins_length = pinned.size();
        return changed;
    }

    [[nodiscard]] constexpr Self with_current_plan(Span<const std::uint16_t> plan,
                                                   std::int32_t cost_of_move) const noexcept {
        Self changed = self();
        changed.tables().current_plan = plan.data();
        changed.tables().current_plan_length = plan.size();
        changed.tables().move_cost = cost_of_move;
        return changed;
    }

    Error check(ErrorDetail *cause = nullptr) const noexcept {
        return {gapfit_problem_check(&self().tables(), cause)};
    }

    Error evaluate(Span<const std::uint16_t> plan, Evaluation &evaluation) const noexcept {
        return {gapfit_problem_evaluate(&self().tables(), plan.data(), plan.size(), &evaluation)};
    }

    Error violations(Span<const std::uint16_t> plan, Span<Violation> list,
                     std::size_t &count) const noexcept {
        return {gapfit_problem_violations(&self().tables(), plan.data(), plan.size(), list.data(),
                                          list.size(), &count)};
    }

    Error soft_violations(Span<const std::uint16_t> plan, Span<Violation> list,
                          std::size_t &count) const noexcept {
        return {gapfit_problem_soft_violations(&self().tables(), plan.data(), plan.size(),
                                               list.data(), list.size(), &count)};
    }

    Error goals(Span<const std::uint16_t> plan, Span<std::int64_t> values) const noexcept {
        return {gapfit_problem_goals(&self().tables(), plan.data(), plan.size(),
                                     values.data(), values.size())};
    }

    Error tally(Span<const std::uint16_t> plan, Tally &found) const noexcept {
        return {gapfit_problem_tally(&self().tables(), plan.data(), plan.size(), &found)};
    }

    Error loads(Span<const std::uint16_t> plan, Span<std::int64_t> sums) const noexcept {
        return {gapfit_problem_loads(&self().tables(), plan.data(), plan.size(),
                                     sums.data(), sums.size())};
    }

    Error used(Span<const std::uint16_t> plan, Span<std::int64_t> sums) const noexcept {
        return {gapfit_problem_used(&self().tables(), plan.data(), plan.size(),
                                    sums.data(), sums.size())};
    }

private:
    constexpr const Self &self() const noexcept { return static_cast<const Self &>(*this); }
};

} // namespace detail

/// A view of the caller's tables, which must outlive every solver that is set up from it.
struct Problem : detail::Sized<gapfit_problem>, detail::Tables<Problem> {
    constexpr Problem(std::uint32_t objective_code, std::uint32_t agent_count,
                      std::uint32_t job_count, Span<const std::int32_t> costs) noexcept {
        objective = objective_code;
        agents = agent_count;
        jobs = job_count;
        cost = costs.data();
        cost_length = costs.size();
    }

private:
    friend detail::Tables<Problem>;
    constexpr gapfit_problem &tables() noexcept { return *this; }
    constexpr const gapfit_problem &tables() const noexcept { return *this; }
};

/// Sets of jobs: set s is the `members` from `set_starts[s]` up to `set_starts[s + 1]`.
struct JobSets : gapfit_job_sets {
    constexpr JobSets(Span<const std::uint32_t> set_starts,
                      Span<const std::uint32_t> members) noexcept
        : gapfit_job_sets{set_starts.data(), set_starts.size(), members.data(), members.size()} {}
};

/// A view of the caller's rules. It must outlive each problem that it is attached to.
struct Rules : detail::Sized<gapfit_rules> {
    [[nodiscard]] constexpr Rules with_min_jobs(Span<const std::uint32_t> table) const noexcept {
        return with(&Rules::min_jobs, &Rules::min_jobs_length, table);
    }

    [[nodiscard]] constexpr Rules with_max_jobs(Span<const std::uint32_t> table) const noexcept {
        return with(&Rules::max_jobs, &Rules::max_jobs_length, table);
    }

    [[nodiscard]] constexpr Rules with_min_use(Span<const std::int64_t> table) const noexcept {
        return with(&Rules::min_use, &Rules::min_use_length, table);
    }

    [[nodiscard]] constexpr Rules with_opening_cost(Span<const std::int32_t> table) const noexcept {
        return with(&Rules::opening_cost, &Rules::opening_cost_length, table);
    }

    [[nodiscard]] constexpr Rules with_zone(Span<const std::uint16_t> table) const noexcept {
        return with(&Rules::zone, &Rules::zone_length, table);
    }

    [[nodiscard]] constexpr Rules with_copies(Span<const std::uint16_t> table) const noexcept {
        return with(&Rules::copies, &Rules::copies_length, table);
    }

    [[nodiscard]] constexpr Rules with_max_open(std::uint32_t most) const noexcept {
        return with(&Rules::has_max_open, 1u).with(&Rules::max_open, most);
    }

    [[nodiscard]] constexpr Rules with_max_moves(std::uint32_t most) const noexcept {
        return with(&Rules::has_max_moves, 1u).with(&Rules::max_moves, most);
    }

    [[nodiscard]] constexpr Rules with_apart(gapfit_job_sets sets) const noexcept {
        return with(&Rules::apart, sets);
    }

    [[nodiscard]] constexpr Rules with_together(gapfit_job_sets sets) const noexcept {
        return with(&Rules::together, sets);
    }

    [[nodiscard]] constexpr Rules
    with_agent_spread(gapfit_job_sets sets, Span<const std::uint32_t> most) const noexcept {
        return with(&Rules::agent_spread, gapfit_spread{sets, most.data(), most.size()});
    }

    [[nodiscard]] constexpr Rules
    with_zone_spread(gapfit_job_sets sets, Span<const std::uint32_t> most) const noexcept {
        return with(&Rules::zone_spread, gapfit_spread{sets, most.data(), most.size()});
    }

private:
    template <class Field, class Value>
    constexpr Rules with(Field field, Value value) const noexcept {
        Rules changed = *this;
        changed.*field = value;
        return changed;
    }

    template <class Data, class Length, class T>
    constexpr Rules with(Data data, Length length, Span<T> table) const noexcept {
        return with(data, table.data()).with(length, table.size());
    }
};

/// Builds a gapfit_limit, with the flag of each field that is set. Keep arrays of the C struct.
class Limit {
public:
    /// One of GAPFIT_OF_*, and one of GAPFIT_PER_*.
    constexpr Limit(std::uint32_t of, std::uint32_t per) noexcept : limit_{of, per, 0, 0, 0, 0, 0} {}

    [[nodiscard]] constexpr Limit at_least(std::int64_t floor) const noexcept {
        return with(GAPFIT_LIMIT_MIN, &gapfit_limit::min, floor);
    }

    [[nodiscard]] constexpr Limit at_most(std::int64_t ceiling) const noexcept {
        return with(GAPFIT_LIMIT_MAX, &gapfit_limit::max, ceiling);
    }

    /// `start` is where the floors begin in the lists.
    [[nodiscard]] constexpr Limit at_least_each(std::int64_t start) const noexcept {
        return with(GAPFIT_LIMIT_MIN_LIST, &gapfit_limit::min, start);
    }

    /// `start` is where the ceilings begin in the lists.
    [[nodiscard]] constexpr Limit at_most_each(std::int64_t start) const noexcept {
        return with(GAPFIT_LIMIT_MAX_LIST, &gapfit_limit::max, start);
    }

    [[nodiscard]] constexpr Limit priced(std::int64_t price) const noexcept {
        return with(GAPFIT_LIMIT_PRICE, &gapfit_limit::price, price);
    }

    [[nodiscard]] constexpr Limit on_set(std::uint32_t set) const noexcept {
        return with(GAPFIT_LIMIT_SET, &gapfit_limit::set, set);
    }

    [[nodiscard]] constexpr Limit moved_only() const noexcept {
        Limit changed = *this;
        changed.limit_.flags |= GAPFIT_LIMIT_MOVED;
        return changed;
    }

    constexpr operator gapfit_limit() const noexcept { return limit_; }

private:
    template <class T>
    constexpr Limit with(std::uint32_t flag, T gapfit_limit::*field, T value) const noexcept {
        Limit changed = *this;
        changed.limit_.flags |= flag;
        changed.limit_.*field = value;
        return changed;
    }

    gapfit_limit limit_;
};

/// Builds a gapfit_goal in the same way.
class Goal {
public:
    constexpr explicit Goal(std::uint32_t objective) noexcept : goal_{objective, 0, 0, 0, 0} {}

    [[nodiscard]] constexpr Goal enough(std::int64_t value) const noexcept {
        Goal changed = *this;
        changed.goal_.flags |= GAPFIT_GOAL_ENOUGH;
        changed.goal_.enough = value;
        return changed;
    }

    [[nodiscard]] constexpr Goal within(std::uint32_t millionths) const noexcept {
        Goal changed = *this;
        changed.goal_.within_ppm = millionths;
        return changed;
    }

    [[nodiscard]] constexpr Goal of_resource(std::uint32_t resource) const noexcept {
        Goal changed = *this;
        changed.goal_.flags |= GAPFIT_GOAL_RESOURCE;
        changed.goal_.resource = resource;
        return changed;
    }

    constexpr operator gapfit_goal() const noexcept { return goal_; }

private:
    gapfit_goal goal_;
};

/// Rules with limits, set-ups, goals or a move cost per job.
struct ExtendedRules : gapfit_extended_rules {
    constexpr explicit ExtendedRules(const Rules &rules = {}) noexcept : gapfit_extended_rules{} {
        base = rules;
        base.struct_size = sizeof(gapfit_extended_rules);
    }

    [[nodiscard]] constexpr ExtendedRules
    with_limits(Span<const gapfit_limit> each, gapfit_job_sets sets = {},
                Span<const std::int64_t> lists = {}) const noexcept {
        ExtendedRules changed = *this;
        changed.limits = {each.data(), each.size(), sets, lists.data(), lists.size()};
        return changed;
    }

    [[nodiscard]] constexpr ExtendedRules
    with_setups(gapfit_job_sets families, Span<const std::int32_t> costs,
                Span<const std::int32_t> demands = {}) const noexcept {
        ExtendedRules changed = *this;
        changed.setups = {families, costs.data(), costs.size(), demands.data(), demands.size()};
        return changed;
    }

    [[nodiscard]] constexpr ExtendedRules with_goals(Span<const gapfit_goal> ranked) const noexcept {
        ExtendedRules changed = *this;
        changed.goals = ranked.data();
        changed.goals_length = ranked.size();
        return changed;
    }

    [[nodiscard]] constexpr ExtendedRules
    with_move_cost(Span<const std::int32_t> costs) const noexcept {
        ExtendedRules changed = *this;
        changed.move_cost = costs.data();
        changed.move_cost_length = costs.size();
        return changed;
    }

    /// For attaching them. Never copy the result.
    constexpr operator const gapfit_rules &() const & noexcept { return base; }
    operator const gapfit_rules &() const && = delete;
};

/// A Problem with another form of pairs, or with rules.
struct ExtendedProblem : gapfit_extended_problem, detail::Tables<ExtendedProblem> {
    /// `form` is one of GAPFIT_PAIRS_*, and says what the problem's tables hold.
    constexpr explicit ExtendedProblem(const Problem &problem,
                                       std::uint32_t form = GAPFIT_PAIRS_DENSE) noexcept
        : gapfit_extended_problem{} {
        base = problem;
        base.struct_size = sizeof(gapfit_extended_problem);
        pairs = form;
    }

    /// For the two listed forms.
    [[nodiscard]] constexpr ExtendedProblem
    with_pairs(Span<const std::uint32_t> starts, Span<const std::uint16_t> agents) const noexcept {
        ExtendedProblem changed = *this;
        changed.pair_starts = starts.data();
        changed.pair_starts_length = starts.size();
        changed.pair_agents = agents.data();
        changed.pair_agents_length = agents.size();
        return changed;
    }

    /// A program that never calls this links none of the rules' code.
    [[nodiscard]] constexpr ExtendedProblem
    with_rules(const gapfit_rules &given) const noexcept {
        return attached(given, gapfit_rule_code);
    }
    void with_rules(const gapfit_rules &&) const = delete;

    /// As gapfit_problem_attach_compact_rules.
    [[nodiscard]] constexpr ExtendedProblem
    with_compact_rules(const gapfit_rules &given) const noexcept {
        return attached(given, gapfit_compact_rule_code);
    }
    void with_compact_rules(const gapfit_rules &&) const = delete;

    /// As gapfit_problem_attach_compact_extended_rules.
    [[nodiscard]] constexpr ExtendedProblem
    with_compact_extended_rules(const gapfit_rules &given) const noexcept {
        return attached(given, gapfit_compact_extended_rule_code);
    }
    void with_compact_extended_rules(const gapfit_rules &&) const = delete;

    /// As gapfit_problem_attach_max_jobs.
    [[nodiscard]] constexpr ExtendedProblem
    with_max_jobs_alone(const gapfit_rules &given) const noexcept {
        return attached(given, gapfit_max_jobs_rule_code);
    }
    void with_max_jobs_alone(const gapfit_rules &&) const = delete;

    /// For passing it on by reference. Never copy the result.
    constexpr operator const gapfit_problem &() const noexcept { return base; }

private:
    constexpr ExtendedProblem attached(const gapfit_rules &given,
                                       gapfit_rule_code_function code) const noexcept {
        ExtendedProblem changed = *this;
        changed.rules = &given;
        changed.rule_code = code;
        return changed;
    }

    friend detail::Tables<ExtendedProblem>;
    constexpr gapfit_problem &tables() noexcept { return base; }
    constexpr const gapfit_problem &tables() const noexcept { return base; }
};

namespace detail {

/// An algorithm's C parameters at their defaults, with its entry points.
template <class Parameters, auto Defaults, auto SizeWorkspace, auto SizeFor, auto SetUp>
struct Algorithm : Parameters {
    static constexpr auto set_up = SetUp;

    // If the library is too old to fill the struct, struct_size stays 0 and set-up says so.
    Algorithm() noexcept : Parameters{} { Defaults(this, sizeof(Parameters)); }

    Error workspace_size(const gapfit_problem &problem, WorkspaceSize &size) const noexcept {
        if (problem.struct_size >= sizeof(gapfit_extended_problem))
            return {SizeFor(this, &problem, &size.minimum, &size.recommended)};
        // A plain problem may be sized before it has its tables.
        return {SizeWorkspace(this, problem.agents, problem.jobs, problem.resources, &size.minimum,
                              &size.recommended)};
    }
};

} // namespace detail

#define GAPFIT_ALGORITHM_(name)                                                                    \
    detail::Algorithm<gapfit_##name##_parameters, gapfit_##name##_defaults,                        \
                      gapfit_##name##_workspace_size, gapfit_##name##_workspace_size_for,          \
                      gapfit_##name##_set_up>

// The algorithms. Set the fields of one to change its parameters.
using Auto = GAPFIT_ALGORITHM_(auto);
using Compact = GAPFIT_ALGORITHM_(compact);
using Exact = GAPFIT_ALGORITHM_(exact);
using LocalSearch = GAPFIT_ALGORITHM_(local_search);
using Matching = GAPFIT_ALGORITHM_(matching);
using Mth = GAPFIT_ALGORITHM_(mth);
using Descent = GAPFIT_ALGORITHM_(descent);
using Annealing = GAPFIT_ALGORITHM_(annealing);
using Tabu = GAPFIT_ALGORITHM_(tabu);
using ChainedShift = GAPFIT_ALGORITHM_(chained_shift);
using Bees = GAPFIT_ALGORITHM_(bees);
using IteratedTabu = GAPFIT_ALGORITHM_(iterated_tabu);

#undef GAPFIT_ALGORITHM_

/// A handle to a solver that lives in the caller's workspace. Copies refer to the same solver.
/// Until set_up succeeds it is null, and its methods give GAPFIT_ERROR_NULL_POINTER.
class Solver {
public:
    /// `workspace` is an array or a container of bytes, of any alignment.
    template <class Algorithm = Auto, class Bytes>
    Error set_up(Bytes &workspace, const gapfit_problem &problem, const Algorithm &algorithm,
                 const gapfit_options &options = {}, ErrorDetail *cause = nullptr) noexcept {
        static_assert(sizeof(*std::data(workspace)) == 1, "a workspace is made of bytes");
        const auto settings = detail::sized(options);
        return {Algorithm::set_up(std::data(workspace), std::size(workspace), &problem, &algorithm,
                                  &settings, &handle_, cause)};
    }

    /// After the tables have changed. It keeps the options unless it is given others.
    Error update(const gapfit_problem &problem, Span<const std::uint32_t> previous_jobs = {},
                 const gapfit_options *options = nullptr, ErrorDetail *cause = nullptr) noexcept {
        const auto settings = detail::sized(options ? *options : gapfit_options{});
        return {gapfit_solver_update(handle_, &problem, previous_jobs.data(), previous_jobs.size(),
                                     options ? &settings : nullptr, cause)};
    }

    Error start_from(Span<const std::uint16_t> plan) noexcept {
        return {gapfit_solver_start_from(handle_, plan.data(), plan.size())};
    }

    Error offer(Span<const std::uint16_t> plan, bool &taken) noexcept {
        std::uint32_t flag = 0;
        const Error error{gapfit_solver_offer(handle_, plan.data(), plan.size(), &flag)};
        taken = flag != 0;
        return error;
    }

    Error step(std::uint64_t work, std::uint32_t &stop) noexcept {
        return {gapfit_solver_step(handle_, work, &stop)};
    }

    Error solve() noexcept { return {gapfit_solver_solve(handle_, nullptr, nullptr)}; }

    /// Runs until the search stops or `should_stop(const gapfit_outcome &)` returns true. If that
    /// throws, the program terminates.
    template <class Callback>
    Error solve_until(Callback should_stop) noexcept {
        const auto ask = [](void *callback, const gapfit_outcome *now) noexcept -> std::int32_t {
            return (*static_cast<Callback *>(callback))(*now) ? 1 : 0;
        };
        return {gapfit_solver_solve(handle_, ask, &should_stop)};
    }

    /// The result so far. Without a solver, the status is GAPFIT_STATUS_UNKNOWN.
    Outcome outcome() const noexcept {
        Outcome found;
        gapfit_solver_outcome(handle_, &found);
        return found;
    }

    Error goal(std::uint32_t index, GoalOutcome &found) const noexcept {
        return {gapfit_solver_goal(handle_, index, &found)};
    }

    Error assignment(Span<std::uint16_t> plan) const noexcept {
        return {gapfit_solver_assignment(handle_, plan.data(), plan.size())};
    }

    Error least_overloaded(Span<std::uint16_t> plan) const noexcept {
        return {gapfit_solver_least_overloaded(handle_, plan.data(), plan.size())};
    }

    /// Why nothing fits. Without a proof or a solver, the kind is GAPFIT_INFEASIBILITY_NONE.
    Infeasibility infeasibility() const noexcept {
        Infeasibility reason;
        gapfit_solver_infeasibility(handle_, &reason);
        return reason;
    }

    Error conflicting_limits(Span<gapfit_conflicting_limit> list, std::size_t &count) const noexcept {
        return {gapfit_solver_conflicting_limits(handle_, list.data(), list.size(), &count)};
    }

    /// False for an agent that does not exist.
    bool shortage_includes_agent(std::uint32_t agent) const noexcept {
        std::uint32_t included = 0;
        gapfit_solver_shortage_includes_agent(handle_, agent, &included);
        return included != 0;
    }

    /// False for a job that does not exist.
    bool shortage_includes_job(std::uint32_t job) const noexcept {
        std::uint32_t included = 0;
        gapfit_solver_shortage_includes_job(handle_, job, &included);
        return included != 0;
    }

    /// The C handle.
    gapfit_solver *handle() const noexcept { return handle_; }

private:
    gapfit_solver *handle_ = nullptr;
};

/// A handle to a problem that is filled and changed at run time, in the caller's buffer.
class Store {
public:
    /// `buffer` is an array or a container of GAPFIT_STORE_SIZE bytes.
    template <class Bytes>
    Error set_up(Bytes &buffer, std::uint32_t objective, std::uint32_t agents,
                 std::uint32_t most_jobs, std::uint32_t resources,
                 ErrorDetail *cause = nullptr) noexcept {
        static_assert(sizeof(*std::data(buffer)) == 1, "a buffer is made of bytes");
        rules_ = nullptr;
        return {gapfit_store_set_up(std::data(buffer), std::size(buffer), objective, agents,
                                    most_jobs, resources, &handle_, cause)};
    }

    Error add_job(Span<const std::int32_t> costs, Span<const std::int32_t> demands) noexcept {
        return {gapfit_store_add_job(handle_, costs.data(), costs.size(), demands.data(),
                                     demands.size())};
    }

    Error remove_job(std::uint32_t job) noexcept {
        return {gapfit_store_remove_job(handle_, job)};
    }

    Error set_cost(std::uint32_t agent, std::uint32_t job, std::int32_t cost) noexcept {
        return {gapfit_store_set_cost(handle_, agent, job, cost)};
    }

    Error set_demand(std::uint32_t resource, std::uint32_t agent, std::uint32_t job,
                     std::int32_t demand) noexcept {
        return {gapfit_store_set_demand(handle_, resource, agent, job, demand)};
    }

    Error set_capacity(std::uint32_t resource, std::uint32_t agent,
                       std::int64_t capacity) noexcept {
        return {gapfit_store_set_capacity(handle_, resource, agent, capacity)};
    }

    Error set_unassigned_cost(std::uint32_t job, std::int32_t cost) noexcept {
        return {gapfit_store_set_unassigned_cost(handle_, job, cost)};
    }

    Error set_in_service(std::uint32_t agent, bool in_service) noexcept {
        return {gapfit_store_set_in_service(handle_, agent, in_service)};
    }

    Error set_pin(std::uint32_t job, std::uint16_t agent) noexcept {
        return {gapfit_store_set_pin(handle_, job, agent)};
    }

    Error count_moves(std::int32_t move_cost = 0) noexcept {
        return {gapfit_store_count_moves(handle_, move_cost)};
    }

    Error set_current_plan(Span<const std::uint16_t> plan) noexcept {
        return {gapfit_store_set_current_plan(handle_, plan.data(), plan.size())};
    }

    /// `rules` must outlive the store. Attach that very object, and no copy of it.
    Error hold_sets(gapfit_rules &rules, std::uint32_t most_sets,
                    std::uint32_t most_members) noexcept {
        const Error error{gapfit_store_hold_sets(handle_, &rules, most_sets, most_members)};
        if (!error) rules_ = &rules;
        return error;
    }

    Error join(std::uint32_t rule, std::uint32_t set, std::uint32_t job) noexcept {
        return {gapfit_store_join(handle_, rule, set, job)};
    }

    Error leave(std::uint32_t rule, std::uint32_t set, std::uint32_t job) noexcept {
        return {gapfit_store_leave(handle_, rule, set, job)};
    }

    Error open_set(std::uint32_t rule, std::uint32_t set) noexcept {
        return {gapfit_store_open_set(handle_, rule, set)};
    }

    Error set_spread_max(std::uint32_t rule, std::uint32_t set, std::uint32_t most) noexcept {
        return {gapfit_store_set_spread_max(handle_, rule, set, most)};
    }

    /// The tables, without rules. It is good until the next change. Without a store, it is empty.
    Problem problem() const noexcept {
        ExtendedProblem filled = to_fill();
        gapfit_store_problem(handle_, &filled.base);
        Problem found(GAPFIT_OBJECTIVE_MIN_COST, 0, 0, {});
        static_cast<gapfit_problem &>(found) = detail::sized(filled.base);
        return found;
    }

    /// Per job, the index that it had at the last revision, or GAPFIT_NEW_JOB.
    Span<const std::uint32_t> revise() noexcept {
        ExtendedProblem filled = to_fill();
        const std::uint32_t *previous_jobs = nullptr;
        gapfit_store_revise(handle_, &filled.base, &previous_jobs);
        return {previous_jobs, filled.base.jobs};
    }

    /// `problem` is the one that the solver was set up with. Only its rules are used.
    template <class AnyProblem>
    Error update(Solver &solver, const AnyProblem &problem, const Options *options = nullptr,
                 ErrorDetail *cause = nullptr) noexcept {
        ExtendedProblem filled(problem);
        return {gapfit_store_update(handle_, solver.handle(), &filled.base, options, cause)};
    }

    /// The C handle.
    gapfit_store *handle() const noexcept { return handle_; }

private:
    ExtendedProblem to_fill() const noexcept {
        ExtendedProblem empty(Problem(GAPFIT_OBJECTIVE_MIN_COST, 0, 0, {}));
        empty.rules = rules_;
        return empty;
    }

    gapfit_store *handle_ = nullptr;
    const gapfit_rules *rules_ = nullptr;
};

struct Move : detail::Sized<gapfit_move> {
    static constexpr Move shift(std::uint32_t job, std::uint16_t agent) noexcept {
        return ejection({&job, 1}, agent);
    }

    static constexpr Move swap(std::uint32_t job, std::uint32_t other) noexcept {
        const std::uint32_t both[] = {job, other};
        return ejection(both, GAPFIT_AGENT_OF_FIRST_JOB);
    }

    /// Each job ejects the next, and the last goes to `agent`. Too long a chain is refused on use.
    static constexpr Move ejection(Span<const std::uint32_t> chain, std::uint32_t agent) noexcept {
        Move move;
        move.last_agent = agent;
        for (; move.length < chain.size() && move.length <= GAPFIT_MAX_MOVE_JOBS; ++move.length) {
            if (move.length < GAPFIT_MAX_MOVE_JOBS) move.jobs[move.length] = chain.data()[move.length];
        }
        return move;
    }
};

/// A handle to a working assignment that lives in the caller's workspace.
class Working {
public:
    template <class Bytes>
    Error set_up(Bytes &workspace, const gapfit_problem &problem,
                 ErrorDetail *cause = nullptr) noexcept {
        static_assert(sizeof(*std::data(workspace)) == 1, "a workspace is made of bytes");
        return {gapfit_working_set_up(std::data(workspace), std::size(workspace), &problem,
                                      &handle_, cause)};
    }

    Error load(Span<const std::uint16_t> plan) noexcept {
        return {gapfit_working_load(handle_, plan.data(), plan.size())};
    }

    Error assignment(Span<std::uint16_t> plan) const noexcept {
        return {gapfit_working_assignment(handle_, plan.data(), plan.size())};
    }

    Error totals(Totals &found) const noexcept { return {gapfit_working_totals(handle_, &found)}; }

    Error change(const gapfit_move &move, Totals &added) noexcept {
        const auto step = detail::sized(move);
        return {gapfit_working_change(handle_, &step, &added)};
    }

    Error apply(const gapfit_move &move, Move *undo = nullptr) noexcept {
        const auto step = detail::sized(move);
        return {gapfit_working_apply(handle_, &step, undo)};
    }

    /// The C handle.
    gapfit_working *handle() const noexcept { return handle_; }

private:
    gapfit_working *handle_ = nullptr;
};

namespace detail {

template <class Cost, class Function>
Error match(Function *function, void *workspace, std::size_t size, Span<const Cost> cost,
            std::uint32_t agents, Span<std::uint16_t> plan, Cost unassigned_cost) noexcept {
    const auto jobs = static_cast<std::uint32_t>(plan.size());
    if (jobs != plan.size() || std::uint64_t{agents} * jobs != cost.size()) {
        return {GAPFIT_ERROR_WRONG_LENGTH};
    }
    return {function(workspace, size, cost.data(), agents, jobs, jobs, unassigned_cost, plan.data())};
}

} // namespace detail

/// gapfit_match_int32, for a `cost` of `[agent][job]` and a `plan` of `[job]`.
template <class Bytes>
Error match(Bytes &workspace, Span<const std::int32_t> cost, std::uint32_t agents,
            Span<std::uint16_t> plan, std::int32_t unassigned_cost = GAPFIT_FORBIDDEN) noexcept {
    static_assert(sizeof(*std::data(workspace)) == 1, "a workspace is made of bytes");
    return detail::match(gapfit_match_int32, std::data(workspace), std::size(workspace), cost,
                         agents, plan, unassigned_cost);
}

/// gapfit_match_float, likewise.
template <class Bytes>
Error match(Bytes &workspace, Span<const float> cost, std::uint32_t agents, Span<std::uint16_t> plan,
            float unassigned_cost = std::numeric_limits<float>::infinity()) noexcept {
    static_assert(sizeof(*std::data(workspace)) == 1, "a workspace is made of bytes");
    return detail::match(gapfit_match_float, std::data(workspace), std::size(workspace), cost,
                         agents, plan, unassigned_cost);
}

} // namespace gapfit

#endif // C++17
#endif // GAPFIT_HPP
