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

} // namespace detail

using ErrorDetail = detail::Sized<gapfit_error_detail>;
using Options = detail::Sized<gapfit_options>;
using Outcome = detail::Sized<gapfit_outcome>;
using Infeasibility = detail::Sized<gapfit_infeasibility>;
using Evaluation = detail::Sized<gapfit_evaluation>;
using Violation = gapfit_violation;

/// Bytes of workspace: the least that is accepted, and enough for all of an algorithm's methods.
struct WorkspaceSize {
    std::size_t minimum = 0;
    std::size_t recommended = 0;
};

/// A view of the caller's tables, which must outlive every solver that is set up from it.
struct Problem : detail::Sized<gapfit_problem> {
    constexpr Problem(std::uint32_t objective_code, std::uint32_t agent_count,
                      std::uint32_t job_count, Span<const std::int32_t> costs) noexcept {
        objective = objective_code;
        agents = agent_count;
        jobs = job_count;
        cost = costs.data();
        cost_length = costs.size();
    }

    [[nodiscard]] constexpr Problem
    with_resources(std::uint32_t count, Span<const std::int32_t> demands,
                   Span<const std::int64_t> capacities) const noexcept {
        Problem changed = *this;
        changed.resources = count;
        changed.demand = demands.data();
        changed.demand_length = demands.size();
        changed.capacity = capacities.data();
        changed.capacity_length = capacities.size();
        return changed;
    }

    [[nodiscard]] constexpr Problem
    with_unassigned_cost(Span<const std::int32_t> costs) const noexcept {
        Problem changed = *this;
        changed.unassigned_cost = costs.data();
        changed.unassigned_cost_length = costs.size();
        return changed;
    }

    [[nodiscard]] constexpr Problem with_pins(Span<const std::uint16_t> pinned) const noexcept {
        Problem changed = *this;
        changed.pins = pinned.data();
        changed.pins_length = pinned.size();
        return changed;
    }

    [[nodiscard]] constexpr Problem with_current_plan(Span<const std::uint16_t> plan,
                                                      std::int32_t cost_of_move) const noexcept {
        Problem changed = *this;
        changed.current_plan = plan.data();
        changed.current_plan_length = plan.size();
        changed.move_cost = cost_of_move;
        return changed;
    }

    Error check(ErrorDetail *cause = nullptr) const noexcept {
        return {gapfit_problem_check(this, cause)};
    }

    Error evaluate(Span<const std::uint16_t> plan, Evaluation &evaluation) const noexcept {
        return {gapfit_problem_evaluate(this, plan.data(), plan.size(), &evaluation)};
    }

    Error violations(Span<const std::uint16_t> plan, Span<Violation> list,
                     std::size_t &count) const noexcept {
        return {gapfit_problem_violations(this, plan.data(), plan.size(), list.data(), list.size(),
                                          &count)};
    }

    Error loads(Span<const std::uint16_t> plan, Span<std::int64_t> sums) const noexcept {
        return {gapfit_problem_loads(this, plan.data(), plan.size(), sums.data(), sums.size())};
    }

    Error used(Span<const std::uint16_t> plan, Span<std::int64_t> sums) const noexcept {
        return {gapfit_problem_used(this, plan.data(), plan.size(), sums.data(), sums.size())};
    }
};

namespace detail {

/// An algorithm's C parameters at their defaults, with its entry points.
template <class Parameters, auto Defaults, auto SizeWorkspace, auto SetUp>
struct Algorithm : Parameters {
    static constexpr auto set_up = SetUp;

    // If the library is too old to fill the struct, struct_size stays 0 and set-up says so.
    Algorithm() noexcept : Parameters{} { Defaults(this, sizeof(Parameters)); }

    Error workspace_size(const gapfit_problem &problem, WorkspaceSize &size) const noexcept {
        return {SizeWorkspace(this, problem.agents, problem.jobs, problem.resources, &size.minimum,
                              &size.recommended)};
    }
};

} // namespace detail

#define GAPFIT_ALGORITHM_(name)                                                                    \
    detail::Algorithm<gapfit_##name##_parameters, gapfit_##name##_defaults,                        \
                      gapfit_##name##_workspace_size, gapfit_##name##_set_up>

// The algorithms. Set the fields of one to change its parameters.
using Auto = GAPFIT_ALGORITHM_(auto);
using Exact = GAPFIT_ALGORITHM_(exact);
using LocalSearch = GAPFIT_ALGORITHM_(local_search);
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
    template <class Algorithm, class Bytes>
    Error set_up(Bytes &workspace, const gapfit_problem &problem, const Algorithm &algorithm,
                 const gapfit_options &options = Options(), ErrorDetail *cause = nullptr) noexcept {
        static_assert(sizeof(*std::data(workspace)) == 1, "a workspace is made of bytes");
        return {Algorithm::set_up(std::data(workspace), std::size(workspace), &problem, &algorithm,
                                  &options, &handle_, cause)};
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

} // namespace gapfit

#endif // C++17
#endif // GAPFIT_HPP
