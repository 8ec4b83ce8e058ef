// The matching in one call, from C and from C++.

#include <array>
#include <cmath>
#include <gapfit.hpp>
#include <vector>

#include "fixture.h"

using Plan = std::array<uint16_t, JOBS>;
constexpr uint16_t NONE = GAPFIT_NO_AGENT;

static uint8_t room[GAPFIT_MATCH_WORKSPACE(AGENTS, JOBS) + 1];
static Plan plan;

static gapfit_error match(const int32_t *table, uint32_t agents, uint32_t jobs, uint32_t row_length,
                          int32_t unassigned_cost = GAPFIT_FORBIDDEN) {
    return gapfit_match_int32(room + 1, sizeof room - 1, table, agents, jobs, row_length,
                              unassigned_cost, plan.data());
}

static void in_c() {
    OK(match(cost, AGENTS, JOBS, JOBS));
    CHECK((plan == Plan{1, 0, NONE}));
    OK(match(cost, AGENTS, JOBS, JOBS, 0));
    CHECK((plan == Plan{NONE, NONE, NONE}));
    OK(match(cost + 1, AGENTS, 2, JOBS));
    CHECK(plan[0] == 0 && plan[1] == 1);
    OK(match(nullptr, 0, JOBS, JOBS));
    CHECK((plan == Plan{NONE, NONE, NONE}));
    OK(gapfit_match_float(nullptr, 0, nullptr, AGENTS, 0, 0, 1, nullptr));

    CHECK(match(nullptr, AGENTS, JOBS, JOBS) == GAPFIT_ERROR_NULL_POINTER);
    CHECK(match(cost, AGENTS, JOBS, 2) == GAPFIT_ERROR_WRONG_LENGTH);
    CHECK(match(cost, GAPFIT_MAX_AGENTS + 1, JOBS, JOBS) == GAPFIT_ERROR_TOO_LARGE);
    const auto with = [](void *bytes, size_t size, uint16_t *assignment) {
        return gapfit_match_int32(bytes, size, cost, AGENTS, JOBS, JOBS, 9, assignment);
    };
    CHECK(with(room, sizeof room - 2, plan.data()) == GAPFIT_ERROR_WORKSPACE_TOO_SMALL);
    CHECK(with(nullptr, sizeof room, plan.data()) == GAPFIT_ERROR_NULL_POINTER);
    CHECK(with(room, sizeof room, nullptr) == GAPFIT_ERROR_NULL_POINTER);
}

static void in_cpp() {
    OK(gapfit::match(room, cost, AGENTS, plan).code);
    CHECK((plan == Plan{1, 0, NONE}));
    CHECK(gapfit::match(room, cost, 1, plan).code == GAPFIT_ERROR_WRONG_LENGTH);

    std::vector<float> rivals = {0.5f, NAN, INFINITY, 0.25f, INFINITY, NAN};
    CHECK(gapfit::match(room, rivals, AGENTS, plan).code == GAPFIT_ERROR_NO_FULL_MATCHING);
    CHECK((plan == Plan{NONE, NONE, NONE}));
    OK(gapfit::match(room, rivals, AGENTS, plan, 1).code);
    CHECK((plan == Plan{1, NONE, NONE}));
    rivals[2] = -INFINITY;
    CHECK(gapfit::match(room, rivals, AGENTS, plan, 1).code == GAPFIT_ERROR_MINUS_INFINITY);
}

int main() {
    (void)workspace;
    in_c();
    in_cpp();
}
