/* The yardstick: the Hungarian method by shortest paths, as textbooks give it, for the tables that
 * gapfit takes. It needs no more agents than jobs, and checks nothing. Lines count from 1, and
 * column 0 holds the row that is being added. */

#include "matching.h"

void textbook_match(const cost_type *cost, int agents, int jobs, cost_type unassigned_cost,
                    uint16_t *assignment) {
    static sum_type row_price[MOST_AGENTS + 1], price[MOST_JOBS + 1], slack[MOST_JOBS + 1];
    static int owner[MOST_JOBS + 1], before[MOST_JOBS + 1];
    static char is_passed[MOST_JOBS + 1];

    for (int job = 0; job <= jobs; job++) price[job] = 0, owner[job] = 0;
    for (int agent = 1; agent <= agents; agent++) {
        int column = 0;
        owner[0] = agent, row_price[agent] = 0;
        for (int job = 0; job <= jobs; job++) slack[job] = ENDLESS, is_passed[job] = 0;
        do {
            const int row = owner[column];
            const cost_type *costs = cost + (row - 1) * jobs;
            sum_type least = ENDLESS;
            int nearest = 0;
            is_passed[column] = 1;
            for (int job = 1; job <= jobs; job++) {
                if (is_passed[job]) continue;
                const sum_type reduced =
                    CAPPED(costs[job - 1], unassigned_cost) - row_price[row] - price[job];
                if (reduced < slack[job]) slack[job] = reduced, before[job] = column;
                if (slack[job] < least) least = slack[job], nearest = job;
            }
            for (int job = 0; job <= jobs; job++) {
                if (is_passed[job]) row_price[owner[job]] += least, price[job] -= least;
                else slack[job] -= least;
            }
            column = nearest;
        } while (owner[column]);
        for (; column; column = before[column]) owner[column] = owner[before[column]];
    }
    for (int job = 0; job < jobs; job++) {
        const int agent = owner[job + 1] - 1;
        const int is_pair =
            agent >= 0 && CAPPED(cost[agent * jobs + job], unassigned_cost) < unassigned_cost;
        assignment[job] = is_pair ? (uint16_t)agent : GAPFIT_NO_AGENT;
    }
}
