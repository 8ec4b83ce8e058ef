/* On the Cortex-M4F: matches a tracker's frames with gapfit and with the textbook's method. Prints
 * the instructions of each and their ratio in percent, and fails if the totals differ. */

#include "../meters.h"
#include "board.h"
#include "matching.h"

enum { FRAMES = 200, JITTER = 40, GATE = 10000 };

static cost_type cost[MOST_AGENTS * MOST_JOBS];
static uint8_t workspace[GAPFIT_MATCH_WORKSPACE(MOST_AGENTS, MOST_JOBS)];
static uint16_t assignment[MOST_JOBS];

static int below(int limit) {
    static uint32_t state = 1;
    state = state * 1664525u + 1013904223u;
    return (int)((state >> 8) % (uint32_t)limit);
}

/* Squared distances in a square field, forbidden past the gate. A detection lies near each track. */
static void draw_frame(int agents, int jobs, int field) {
    int x[MOST_JOBS], y[MOST_JOBS];
    for (int job = 0; job < jobs; job++) x[job] = below(field), y[job] = below(field);
    const int first = below(jobs);
    for (int agent = 0; agent < agents; agent++) {
        const int seen = (first + 7 * agent) % jobs;
        const int track_x = x[seen] + below(2 * JITTER) - JITTER;
        const int track_y = y[seen] + below(2 * JITTER) - JITTER;
        for (int job = 0; job < jobs; job++) {
            const int across = x[job] - track_x, down = y[job] - track_y;
            const int squared = across * across + down * down;
            cost[agent * jobs + job] = squared < GATE ? (cost_type)squared : NO_PAIR;
        }
    }
}

static cost_type total(int jobs) {
    cost_type sum = 0;
    for (int job = 0; job < jobs; job++) {
        sum += assignment[job] == GAPFIT_NO_AGENT ? GATE : cost[assignment[job] * jobs + job];
    }
    return sum;
}

static void report(const char *figure, const char *frames, uint32_t value) {
    board_print(figure);
    board_print(frames);
    board_print_number(" ", value);
    board_print("\n");
}

static int compare(const char *frames, int agents, int jobs, int field) {
    uint32_t own = 0, textbook = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        draw_frame(agents, jobs, field);
        uint32_t before = ticks();
        textbook_match(cost, agents, jobs, GATE, assignment);
        textbook += instructions_since(before);
        const cost_type least = total(jobs);

        const uint32_t *stack_top = paint_stack();
        before = ticks();
        const gapfit_error error = MATCH(workspace, sizeof workspace, cost, (uint32_t)agents,
                                         (uint32_t)jobs, (uint32_t)jobs, GATE, assignment);
        own += instructions_since(before);
        if (frame == 0) report("match-stack", "", stack_used_below(stack_top));
        if (error || total(jobs) != least) return 1;
    }
    report("match-" TYPE "-", frames, own / FRAMES);
    report("textbook-" TYPE "-", frames, textbook / FRAMES);
    report("match-to-textbook", "", (own + textbook / 100 - 1) / (textbook / 100));
    return 0;
}

int main(void) {
    return !start_counter() || compare("4x5-sparse", 4, 5, 1000) ||
           compare("4x5-crowded", 4, 5, 50) || compare("24x32-sparse", 24, 32, 2000) ||
           compare("24x32-crowded", 24, 32, 100);
}
