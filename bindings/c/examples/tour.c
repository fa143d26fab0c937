// Uses every part of zeroset.h, and checks each answer. It is both C99 and C++, and `make test-c` runs it.
// It writes circle.png in the current folder.

#define _POSIX_C_SOURCE 200809L

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <zeroset.h>

static void check(bool holds, const char *text, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: %s\nthe last error: %s\n", line, text, zeroset_last_error());
        exit(EXIT_FAILURE);
    }
}

#define CHECK(condition) check(condition, #condition, __LINE__)
#define TRY(call) CHECK((call) == ZEROSET_STATUS_OK)
#define FAILS(call, status, cause) CHECK((call) == ZEROSET_STATUS_##status && strstr(zeroset_last_error(), cause))

static ZerosetRelation *parse(const char *text) {
    ZerosetRelation *relation;
    TRY(zeroset_relation_parse(text, NULL, 0, NULL, &relation));
    return relation;
}

static ZerosetDrawing *draw_circle(const ZerosetRenderer *renderer) {
    ZerosetParameter radius = {"a", "25"};
    ZerosetRelation *circle;
    ZerosetWindow *window;
    ZerosetDrawing *drawing;
    TRY(zeroset_relation_parse("x^2 + y^2 = a^2", &radius, 1, NULL, &circle));
    TRY(zeroset_window_parse("-32, 32, -30, 34", &window));
    TRY(zeroset_draw(renderer, circle, window, 64, 64, NULL, &drawing));
    TRY(zeroset_drawing_save(renderer, drawing, "circle.png"));
    zeroset_window_free(window);
    zeroset_relation_free(circle);
    return drawing;
}

// A closed pixel meets that circle unless all its corners are inside, or all are outside.
static bool meets_circle(int column, int row) {
    int inside = 0, outside = 0;
    for (int corner = 0; corner < 4; corner++) {
        int x = -32 + column + corner % 2, y = 34 - row - corner / 2;
        inside += x * x + y * y < 25 * 25;
        outside += x * x + y * y > 25 * 25;
    }
    return inside < 4 && outside < 4;
}

static void read_pixels(const ZerosetDrawing *circle) {
    uint8_t pixels[64][64];
    TRY(zeroset_drawing_copy(circle, &pixels[0][0], sizeof pixels));
    uint64_t black = 0;
    for (int row = 0; row < 64; row++) {
        for (int column = 0; column < 64; column++) {
            CHECK(pixels[row][column] == (meets_circle(column, row) ? ZEROSET_PIXEL_BLACK : ZEROSET_PIXEL_WHITE));
            black += meets_circle(column, row);
        }
    }

    ZerosetCounts counts;
    TRY(zeroset_drawing_counts(circle, &counts));
    CHECK(counts.width == 64 && counts.height == 64 && counts.stopped == ZEROSET_STATUS_OK);
    CHECK(counts.black == black && counts.white == 64 * 64 - black && counts.undecided == 0);

    const ZerosetRun *runs;
    size_t run_count;
    uint64_t in_runs = 0;
    TRY(zeroset_drawing_runs(circle, &runs, &run_count));
    for (const ZerosetRun *run = runs; run < runs + run_count; run++) {
        for (uint32_t column = run->start; column < run->end; column++, in_runs++) {
            CHECK(pixels[run->row][column] == run->pixel);
        }
    }
    CHECK(in_runs == black);

    char signature[4];
    FILE *file = fopen("circle.png", "rb");
    CHECK(file && fread(signature, 1, 4, file) == 4 && memcmp(signature, "\x89PNG", 4) == 0);
    fclose(file);
}

static void trace(const ZerosetRenderer *renderer, const ZerosetDrawing *circle) {
    ZerosetPolylines *polylines;
    ZerosetPolyline line;
    size_t count;
    TRY(zeroset_trace(renderer, circle, NULL, &polylines));
    TRY(zeroset_polylines_count(polylines, &count));
    TRY(zeroset_polylines_get(polylines, 0, &line));
    CHECK(count == 1 && line.closed && !line.excluded && line.point_count > 16);
    for (size_t k = 0; k < line.point_count; k++) {
        CHECK(fabs(hypot(line.points[2 * k], line.points[2 * k + 1]) - 25) < 0.1);
    }
    FAILS(zeroset_polylines_get(polylines, 1, &line), INVALID, "no polyline 1");
    zeroset_polylines_free(polylines);
}

// The boundary of an open disc is no part of it.
static void trace_region(const ZerosetRenderer *renderer, const ZerosetWindow *window) {
    ZerosetRelation *disc = parse("x^2 + y^2 < 4");
    ZerosetDrawing *drawing;
    ZerosetPolylines *polylines;
    ZerosetPolyline line;
    TRY(zeroset_draw(renderer, disc, window, 32, 32, NULL, &drawing));
    TRY(zeroset_trace(renderer, drawing, NULL, &polylines));
    TRY(zeroset_polylines_get(polylines, 0, &line));
    CHECK(line.closed && line.excluded);
    zeroset_polylines_free(polylines);
    zeroset_drawing_free(drawing);
    zeroset_relation_free(disc);
}

static void intersect(const ZerosetRenderer *renderer, const ZerosetWindow *window) {
    // y = x^2 - 1, as 1 + y - x^2 = 0. And the unit circle, as T_2(x) + T_2(y) = 0.
    const double powers[3][2] = {{1, 1}, {0, 0}, {-1, 0}}, chebyshev[3][3] = {{0, 0, 1}, {0, 0, 0}, {1, 0, 0}};
    ZerosetRelation *parabola, *circle;
    TRY(zeroset_relation_from_coefficients(ZEROSET_BASIS_MONOMIAL, &powers[0][0], 3, 2, 1, &parabola));
    TRY(zeroset_relation_from_coefficients(ZEROSET_BASIS_CHEBYSHEV, &chebyshev[0][0], 3, 3, 1, &circle));

    const ZerosetRelation *curves[] = {parabola, circle};
    ZerosetIntersections *found;
    const ZerosetIntersection *points;
    const char *json;
    size_t count;
    TRY(zeroset_intersect(renderer, curves, 2, window, 0, NULL, &found));
    TRY(zeroset_intersections_points(found, &points, &count));
    CHECK(count == 3 && points[0].x == -1 && points[0].multiplicity == 1 && points[0].curves[1] == 1);
    CHECK(points[1].x == 0 && points[1].y == -1 && points[1].multiplicity == 2);
    zeroset_intersections_free(found);

    // A curve and itself have no isolated point in common.
    curves[0] = circle;
    TRY(zeroset_intersect(renderer, curves, 2, window, 0, NULL, &found));
    TRY(zeroset_intersections_shared_count(found, &count));
    CHECK(count == 1);
    zeroset_intersections_free(found);

    // These cross at x = log 2, and touch at (0, 1). Without exact algebra, a tangency may stay undecided.
    ZerosetRelation *exponential = parse("y = exp(x)"), *lines = parse("(y - 2)(y - x - 1) = 0");
    const ZerosetUndecided *boxes;
    curves[0] = exponential, curves[1] = lines;
    TRY(zeroset_intersect(renderer, curves, 2, window, 25, NULL, &found));
    TRY(zeroset_intersections_json(found, &json));
    CHECK(strstr(json, "\"decimal\":[\"0.69314718055994530941723"));
    TRY(zeroset_intersections_undecided(found, &boxes, &count));
    CHECK(count == 1 && boxes[0].x_min <= 0 && 0 <= boxes[0].x_max && boxes[0].y_min <= 1 && 1 <= boxes[0].y_max);
    zeroset_intersections_free(found);

    FAILS(zeroset_intersect(renderer, curves, 1, window, 0, NULL, &found), INVALID, "two curves or more");
    curves[1] = NULL;
    FAILS(zeroset_intersect(renderer, curves, 2, window, 0, NULL, &found), INVALID, "`curves[1]` is NULL");
    zeroset_relation_free(lines);
    zeroset_relation_free(exponential);
    zeroset_relation_free(circle);
    zeroset_relation_free(parabola);
}

static void analyze(const ZerosetRenderer *renderer) {
    ZerosetRelation *loop = parse("y^2 = x^3 + x^2");
    ZerosetAnalysis *analysis;
    const char *json;
    TRY(zeroset_analyze(renderer, loop, 0, NULL, &analysis));
    TRY(zeroset_analysis_json(analysis, &json));
    CHECK(strstr(json, "{\"version\":1,\"components\":1,\"faces\":3,") && strstr(json, "\"singularity\":\"node\""));
    zeroset_analysis_free(analysis);
    zeroset_relation_free(loop);
}

static void mesh(const ZerosetRenderer *renderer) {
    ZerosetRelation *ball = parse("x^2 + y^2 + z^2 <= 1");
    ZerosetMeshOptions options = {{12, 12, 12}, 0, 0};
    ZerosetCuboid *cuboid;
    ZerosetMesh *made;
    ZerosetMeshArrays arrays;
    TRY(zeroset_cuboid_parse("-1.1, 1.1, -1.1, 1.1, -1.1, 1.1", &cuboid));
    TRY(zeroset_mesh(renderer, ball, cuboid, &options, NULL, &made));
    TRY(zeroset_mesh_arrays(made, &arrays));
    // Euler's formula, for a closed surface with no handle.
    CHECK(arrays.triangle_count == 2 * arrays.vertex_count - 4 && arrays.omitted_voxels == 0);
    for (size_t k = 0; k < 3 * arrays.triangle_count; k++) {
        CHECK(arrays.triangles[k] < arrays.vertex_count);
    }
    // On the unit sphere, a point is its own normal.
    for (size_t k = 0; k < 3 * arrays.vertex_count; k++) {
        CHECK(fabs(arrays.vertices[k] - arrays.normals[k]) < 0.01);
    }
    zeroset_mesh_free(made);

    ZerosetControl *no_time;
    TRY(zeroset_control_new(0, &no_time));
    FAILS(zeroset_mesh(renderer, ball, cuboid, &options, no_time, &made), TIMED_OUT, "timed out");
    zeroset_control_free(no_time);

    options.thickness = -1;
    FAILS(zeroset_mesh(renderer, ball, cuboid, &options, NULL, &made), INVALID, "thickness");
    zeroset_cuboid_free(cuboid);
    zeroset_relation_free(ball);
}

static void *cancel_soon(void *control) {
    struct timespec pause = {0, 100 * 1000 * 1000};
    nanosleep(&pause, NULL);
    TRY(zeroset_control_cancel((const ZerosetControl *)control));
    // Each thread has its own last error.
    CHECK(strcmp(zeroset_last_error(), "") == 0);
    ZerosetWindow *window;
    FAILS(zeroset_window_parse("0, pi, 1, 0", &window), INVALID, "Y0");
    return NULL;
}

static void stop(const ZerosetRenderer *renderer, const ZerosetWindow *window) {
    // This drawing would take minutes. Stopped, it is still sound.
    ZerosetRelation *waves = parse("sin(3000x^2) = cos(3000x y)"), *line = parse("y = x");
    ZerosetControl *control;
    ZerosetDrawing *drawing;
    ZerosetCounts counts;
    pthread_t thread;
    TRY(zeroset_control_new(INFINITY, &control));
    CHECK(pthread_create(&thread, NULL, cancel_soon, control) == 0);
    TRY(zeroset_draw(renderer, waves, window, 50000, 50000, control, &drawing));
    CHECK(pthread_join(thread, NULL) == 0);
    TRY(zeroset_drawing_counts(drawing, &counts));
    CHECK(counts.stopped == ZEROSET_STATUS_CANCELLED && counts.undecided > 0);
    zeroset_drawing_free(drawing);
    zeroset_control_free(control);

    // Other results have no partial form.
    const ZerosetRelation *curves[] = {waves, line};
    ZerosetIntersections *found;
    TRY(zeroset_control_new(0, &control));
    FAILS(zeroset_intersect(renderer, curves, 2, window, 0, control, &found), TIMED_OUT, "timed out");
    CHECK(found == NULL);
    zeroset_control_free(control);
    zeroset_relation_free(line);
    zeroset_relation_free(waves);
}

static void make_mistakes(const ZerosetRenderer *renderer, const ZerosetDrawing *circle) {
    ZerosetRelation *relation;
    const double numbers[2] = {1, NAN};
    FAILS(zeroset_relation_parse("y = x +* 2", NULL, 0, NULL, &relation), PARSE, "line 1, column 8");
    FAILS(zeroset_relation_parse("y = \xff", NULL, 0, NULL, &relation), INVALID, "`text` is not UTF-8");
    FAILS(zeroset_relation_parse(NULL, NULL, 0, NULL, &relation), INVALID, "`text` is NULL");
    FAILS(zeroset_relation_parse("y = x", NULL, 1, NULL, &relation), INVALID, "`parameters` is NULL");
    FAILS(zeroset_relation_parse("y = x", NULL, 0, NULL, NULL), INVALID, "`relation` is NULL");
    FAILS(zeroset_relation_from_coefficients(0, numbers, 1, 2, 1, &relation), INVALID, "finite");
    FAILS(zeroset_relation_from_coefficients(0, numbers, SIZE_MAX, 2, 1, &relation), INVALID, "cannot have");
    FAILS(zeroset_relation_from_coefficients(7, numbers, 1, 1, 1, &relation), INVALID, "no basis 7");
    CHECK(relation == NULL);
    zeroset_relation_free(relation);

    ZerosetRenderer *other;
    ZerosetControl *control;
    ZerosetCuboid *cuboid;
    ZerosetDrawing *drawing;
    uint8_t byte;
    FAILS(zeroset_renderer_new(7, 1, &other), INVALID, "no backend 7");
    FAILS(zeroset_renderer_new(ZEROSET_BACKEND_CPU, 100000, &other), INVALID, "threads");
    FAILS(zeroset_control_new(NAN, &control), INVALID, "`seconds`");
    FAILS(zeroset_cuboid_new(0, 1, 0, 1, 1, 0, &cuboid), INVALID, "Z0");
    FAILS(zeroset_draw(renderer, NULL, NULL, 8, 8, NULL, &drawing), INVALID, "`relation` is NULL");
    FAILS(zeroset_drawing_copy(circle, &byte, 2), INVALID, "must be 4096");
    FAILS(zeroset_drawing_copy(circle, NULL, 4096), INVALID, "`buffer` is NULL");
    FAILS(zeroset_drawing_save(renderer, circle, "no/such/folder.png"), SYSTEM, "cannot write");
}

int main(void) {
    ZerosetRenderer *renderer;
    ZerosetWindow *window;
    TRY(zeroset_renderer_new(ZEROSET_BACKEND_CPU, 2, &renderer));
    TRY(zeroset_window_new(-3, 3, -3, 3, &window));

    ZerosetDrawing *circle = draw_circle(renderer);
    read_pixels(circle);
    trace(renderer, circle);
    trace_region(renderer, window);
    intersect(renderer, window);
    analyze(renderer);
    mesh(renderer);
    stop(renderer, window);
    make_mistakes(renderer, circle);

    zeroset_drawing_free(circle);
    zeroset_window_free(window);
    zeroset_renderer_free(renderer);
    printf("zeroset %s: every answer is right\n", zeroset_version());
    return EXIT_SUCCESS;
}
