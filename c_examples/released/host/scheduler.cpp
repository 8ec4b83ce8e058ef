// A job shop's scheduler. Each time a machine drops out it repairs its last plan under a deadline,
// moving few jobs, until the machines that remain cannot cope. It uses no heap and no exceptions.

#include <gapfit.hpp>

#include <array>
#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>

namespace {

constexpr std::uint32_t machines = 5;
constexpr std::uint32_t jobs = 24;
constexpr std::int64_t shift_minutes = 480;
constexpr std::int32_t cost_of_moving_a_job = 150;
constexpr std::chrono::milliseconds time_to_plan{200};

constexpr std::array<std::int32_t, machines> cost_per_minute{5, 6, 8, 9, 12};
constexpr std::array<std::int32_t, machines> speed_percent{90, 100, 115, 120, 140};
constexpr std::array<std::int32_t, jobs> standard_minutes{
    95, 40, 120, 65, 30, 85, 110, 55, 70, 45, 100, 35,
    80, 60, 125, 50, 90, 75, 25,  105, 65, 85, 40,  115};

void require(gapfit::Error error) {
    if (error) {
        std::fprintf(stderr, "gapfit: %s\n", error.text());
        std::exit(EXIT_FAILURE);
    }
}

class Scheduler {
public:
    Scheduler() {
        plan_.fill(GAPFIT_NO_AGENT);
        capacity_.fill(shift_minutes);
        for (std::size_t pair = 0; pair < machines * jobs; ++pair) {
            const std::size_t machine = pair / jobs, job = pair % jobs;
            minutes_[pair] = standard_minutes[job] * 100 / speed_percent[machine];
            cost_[pair] = minutes_[pair] * cost_per_minute[machine];
        }
    }

    void drop(std::size_t machine) {
        std::printf("machine %zu drops out\n", machine);
        for (std::size_t job = 0; job < jobs; ++job) {
            cost_[machine * jobs + job] = GAPFIT_FORBIDDEN;
        }
        capacity_[machine] = 0;
    }

    /// Keeps the last plan, and returns false, if there is no feasible one by the deadline.
    bool replan() {
        const auto deadline = std::chrono::steady_clock::now() + time_to_plan;
        const auto problem = gapfit::Problem(GAPFIT_OBJECTIVE_MIN_COST, machines, jobs, cost_)
                                 .with_resources(1, minutes_, capacity_)
                                 .with_current_plan(plan_, cost_of_moving_a_job);
        gapfit::Options options;
        options.work_limit = GAPFIT_NO_WORK_LIMIT;
        options.target_gap_ppm = 1000;

        gapfit::Solver solver;
        require(solver.set_up(workspace_, problem, gapfit::Auto(), options));
        require(solver.start_from(plan_));
        require(solver.solve_until([deadline](const gapfit_outcome &) {
            return std::chrono::steady_clock::now() >= deadline;
        }));

        const gapfit::Outcome outcome = solver.outcome();
        if (!outcome.has_objective) {
            explain(solver.infeasibility());
            return false;
        }
        // The solver reads plan_ for as long as it is in use, so the new plan goes elsewhere first.
        Plan next;
        require(solver.assignment(next));
        std::printf("%s plan: cost %" PRId64 ", %d jobs moved\n",
                    gapfit_status_text(outcome.status), outcome.objective, moves_to(next));
        plan_ = next;
        return true;
    }

private:
    using Plan = std::array<std::uint16_t, jobs>;

    int moves_to(const Plan &next) const {
        int moves = 0;
        for (std::size_t job = 0; job < jobs; ++job) {
            moves += plan_[job] != GAPFIT_NO_AGENT && plan_[job] != next[job];
        }
        return moves;
    }

    static void explain(const gapfit::Infeasibility &reason) {
        if (reason.kind == GAPFIT_INFEASIBILITY_SHORTAGE) {
            std::printf("no plan: the jobs need %" PRId64 " minutes, and the machines have %" PRId64
                        "\n", reason.demand, reason.capacity);
        } else if (reason.kind == GAPFIT_INFEASIBILITY_NONE) {
            std::puts("no plan was found in time");
        } else {
            std::puts("no plan exists");
        }
    }

    std::array<std::int32_t, machines * jobs> cost_{};
    std::array<std::int32_t, machines * jobs> minutes_{};
    std::array<std::int64_t, machines> capacity_{};
    Plan plan_{};
    std::array<std::byte, GAPFIT_AUTO_WORKSPACE_RECOMMENDED(machines, jobs, 1)> workspace_;
};

} // namespace

int main() {
    static Scheduler scheduler;
    for (std::size_t machine = 0; scheduler.replan(); ++machine) {
        scheduler.drop(machine);
    }
}
