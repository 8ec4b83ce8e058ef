/* Follows objects from frame to frame: one call matches the tracks to a frame's detections. */

#include <gapfit.h>
#include <stdio.h>

enum { MOST_TRACKS = 24, MOST_DETECTIONS = 32 };

typedef struct {
    float x, y;
} point;

typedef struct {
    int name;
    point position, velocity;
} track;

/* A detection whose squared distance is more than this is not worth a track. */
static const float GATE = 9.0f;

static track tracks[MOST_TRACKS];
static uint32_t track_count;

static float squared_miss(const track *from, point to) {
    const float x = from->position.x + from->velocity.x - to.x;
    const float y = from->position.y + from->velocity.y - to.y;
    return x * x + y * y;
}

/* A matched track goes on, a detection that is left out starts one, and the other tracks end. */
static gapfit_error follow(const point *detections, uint32_t count) {
    static float cost[MOST_TRACKS][MOST_DETECTIONS];
    static uint8_t workspace[GAPFIT_MATCH_WORKSPACE(MOST_TRACKS, MOST_DETECTIONS)];
    static int names;
    uint16_t track_of[MOST_DETECTIONS];
    track next[MOST_TRACKS];

    for (uint32_t old = 0; old < track_count; old++) {
        for (uint32_t at = 0; at < count; at++) {
            cost[old][at] = squared_miss(&tracks[old], detections[at]);
        }
    }
    const gapfit_error error = gapfit_match_float(workspace, sizeof workspace, &cost[0][0],
                                                  track_count, count, MOST_DETECTIONS, GATE, track_of);
    if (error) return error;

    uint32_t kept = 0, room = MOST_TRACKS;
    for (uint32_t at = 0; at < count; at++) room -= track_of[at] != GAPFIT_NO_AGENT;
    for (uint32_t at = 0; at < count; at++) {
        const point here = detections[at];
        if (track_of[at] != GAPFIT_NO_AGENT) {
            const track *old = &tracks[track_of[at]];
            const point velocity = {here.x - old->position.x, here.y - old->position.y};
            next[kept++] = (track){old->name, here, velocity};
        } else if (room > 0) {
            next[kept++] = (track){++names, here, {0, 0}};
            room--;
        }
    }
    for (track_count = 0; track_count < kept; track_count++) tracks[track_count] = next[track_count];
    return GAPFIT_OK;
}

int main(void) {
    /* Two objects pass each other. Then one of them leaves, and a third comes in. */
    static const point frames[][2] = {
        {{0, 0}, {6, 1}}, {{4, 1}, {2, 0}}, {{4, 0}, {2, 1}}, {{20, 20}, {6, 0}},
    };
    for (size_t frame = 0; frame < sizeof frames / sizeof *frames; frame++) {
        const gapfit_error error = follow(frames[frame], 2);
        if (error) {
            fprintf(stderr, "%s\n", gapfit_error_text(error));
            return 1;
        }
        for (const track *it = tracks; it < tracks + track_count; it++) {
            printf("frame %zu: track %d at %g, %g\n", frame, it->name, it->position.x, it->position.y);
        }
    }
    return 0;
}
