/* Bad input gets its code. On a Cortex-M0, following a misaligned pointer would fault. */
#include "board.h"

static lotwise_system system = {0.3f, 1, 30, 1};
static lotwise_limits limits;
static const uint32_t sizes[] = {0, 4, 9};

static void pricing(void) {
    const size_t least = sizeof(float) * LOTWISE_EVALUATE_FLOATS(9);
    lotwise_evaluation price = {.mean_stock = 77};
    BAD_POINTERS(&system, lotwise_evaluate(p, sizes, 3, WORKSPACE, &price));
    BAD_POINTERS(sizes, lotwise_evaluate(&system, p, 3, WORKSPACE, &price));
    BAD_POINTERS(workspace, lotwise_evaluate(&system, sizes, 3, p, least, &price));
    BAD_POINTERS(&price, lotwise_evaluate(&system, sizes, 3, WORKSPACE, p));
    EXPECT(LOTWISE_TOO_SHORT, lotwise_evaluate(&system, sizes, 3, workspace, least - 1, &price));
    EXPECT(LOTWISE_TOO_SHORT, lotwise_evaluate(&system, sizes, 3, workspace, 0, &price));
    EXPECT(LOTWISE_BAD_LENGTH, lotwise_evaluate(&system, sizes, 3, workspace, SIZE_MAX, &price));
    EXPECT(LOTWISE_BAD_LENGTH, lotwise_evaluate(&system, sizes, SIZE_MAX, WORKSPACE, &price));
    EXPECT(LOTWISE_BAD_POLICY, lotwise_evaluate(&system, sizes, 0, WORKSPACE, &price));
    EXPECT(LOTWISE_BAD_POLICY, lotwise_evaluate(&system, sizes, 1, WORKSPACE, &price));

#define PRICE(...) lotwise_evaluate(__VA_ARGS__, sizes, 3, workspace, least, &price)
    BAD_NUMBERS(system.arrival_rate, LOTWISE_BAD_ARRIVAL_RATE, PRICE(&system));
    BAD_NUMBERS(system.service_rate, LOTWISE_BAD_SERVICE_RATE, PRICE(&system));
    BAD_NUMBERS(system.order_cost, LOTWISE_BAD_ORDER_COST, PRICE(&system));
    BAD_NUMBERS(system.holding_cost, LOTWISE_BAD_HOLDING_COST, PRICE(&system));
    EXPECT(LOTWISE_OVERLOADED, PRICE(&(lotwise_system){1, 1, 30, 1}));
    EXPECT(LOTWISE_OVERFLOW, PRICE(&(lotwise_system){0.3f, 1, 30, 3e38f}));
    CHECK(price.mean_stock == 77);
    OK(PRICE(&system));
}

static void optimizing(void) {
    lotwise_optimizer optimizer = {{0}}, copy;
    lotwise_optimum best;
    BAD_POINTERS(&optimizer, lotwise_optimizer_init(p, &system, &limits, WORKSPACE));
    BAD_POINTERS(&system, lotwise_optimizer_init(&optimizer, p, &limits, WORKSPACE));
    BAD_POINTERS(&limits, lotwise_optimizer_init(&optimizer, &system, p, WORKSPACE));
    BAD_POINTERS(workspace, lotwise_optimizer_init(&optimizer, &system, &limits, p, 4000));
    EXPECT(LOTWISE_TOO_SHORT, lotwise_optimizer_init(&optimizer, &system, &limits, workspace, 99));

#define START(...) lotwise_optimizer_init(&optimizer, __VA_ARGS__, WORKSPACE)
    BAD_NUMBERS(system.order_cost, LOTWISE_BAD_ORDER_COST, START(&system, &limits));
    BAD_NUMBERS(limits.tolerance, LOTWISE_BAD_TOLERANCE, START(&system, &limits));
    EXPECT(LOTWISE_NO_FINITE_OPTIMUM, START(&(lotwise_system){0.3f, 1, 30, 0}, &limits));
    EXPECT(LOTWISE_PACK_EXCEEDS_MAX_ORDER, START(&system, &(lotwise_limits){4, 5, 0, 0}));
    EXPECT(LOTWISE_UNINITIALIZED, lotwise_optimizer_advance(&optimizer, 1));
    EXPECT(LOTWISE_UNINITIALIZED, lotwise_optimizer_best(&optimizer, &best));

    OK(START(&system, &limits));
    BAD_POINTERS(&optimizer, lotwise_optimizer_advance(p, 1));
    BAD_POINTERS(&optimizer, lotwise_optimizer_best(p, &best));
    BAD_POINTERS(&best, lotwise_optimizer_best(&optimizer, p));
    copy = optimizer;
    EXPECT(LOTWISE_UNINITIALIZED, lotwise_optimizer_advance(&copy, 1));
    EXPECT(LOTWISE_UNINITIALIZED, lotwise_planner_advance((void *)&optimizer, 1));
    EXPECT(LOTWISE_BUSY, lotwise_optimizer_advance(&optimizer, 0));
    OK(lotwise_optimizer_advance(&optimizer, UINT32_MAX));
}

static void planning(void) {
    const size_t least = sizeof(float) * LOTWISE_PLANNER_FLOATS(4);
    lotwise_shop shop = {0.6f, 1, 30, 1, 5, 20, 0, 0, 0, 0};
    lotwise_planner planner;
    lotwise_row rows[LOTWISE_PLANNER_ROWS(4)];
    lotwise_rule rule;
    __builtin_memset(&planner, 0xa5, sizeof planner);
    BAD_POINTERS(&planner, lotwise_planner_init(p, &shop, 4, WORKSPACE));
    BAD_POINTERS(&shop, lotwise_planner_init(&planner, p, 4, WORKSPACE));
    BAD_POINTERS(workspace, lotwise_planner_init(&planner, &shop, 4, p, least));
    EXPECT(LOTWISE_TOO_SHORT, lotwise_planner_init(&planner, &shop, 4, workspace, least - 1));
    EXPECT(LOTWISE_TOO_SHORT, lotwise_planner_init(&planner, &shop, UINT32_MAX, WORKSPACE));

#define PLAN lotwise_planner_init(&planner, &shop, 4, workspace, least)
    BAD_NUMBERS(shop.arrival_rate, LOTWISE_BAD_ARRIVAL_RATE, PLAN);
    BAD_NUMBERS(shop.service_rate, LOTWISE_BAD_SERVICE_RATE, PLAN);
    BAD_NUMBERS(shop.order_cost, LOTWISE_BAD_ORDER_COST, PLAN);
    BAD_NUMBERS(shop.holding_cost, LOTWISE_BAD_HOLDING_COST, PLAN);
    BAD_NUMBERS(shop.shortage_cost, LOTWISE_BAD_SHORTAGE_COST, PLAN);
    BAD_NUMBERS(shop.lead_time, LOTWISE_BAD_LEAD_TIME, PLAN);
    BAD_NUMBERS(shop.lead_time_sd, LOTWISE_BAD_LEAD_TIME_SD, PLAN);
    BAD_NUMBERS(shop.mean_units, LOTWISE_BAD_JOB_UNITS, PLAN);
    BAD_NUMBERS(shop.mean_square_units, LOTWISE_BAD_JOB_UNITS, PLAN);
    BAD_NUMBERS(shop.tolerance, LOTWISE_BAD_TOLERANCE, PLAN);
    EXPECT(LOTWISE_UNINITIALIZED, lotwise_planner_advance(&planner, 1));
    EXPECT(LOTWISE_UNINITIALIZED, lotwise_planner_rule(&planner, rows, COUNT(rows), &rule));

    OK(PLAN);
    BAD_POINTERS(&planner, lotwise_planner_advance(p, 1));
    BAD_POINTERS(&planner, lotwise_planner_rule(p, rows, COUNT(rows), &rule));
    BAD_POINTERS(rows, lotwise_planner_rule(&planner, p, COUNT(rows), &rule));
    BAD_POINTERS(&rule, lotwise_planner_rule(&planner, rows, COUNT(rows), p));
    EXPECT(LOTWISE_TOO_SHORT, lotwise_planner_rule(&planner, rows, COUNT(rows) - 1, &rule));
    OK(lotwise_planner_rule(&planner, rows, COUNT(rows), &rule));
}

static void rules(void) {
    static const lotwise_row rows[] = {{5, 2, 9}, {5, 3, 9}, {6, 4, 3}};
    const lotwise_rule rule = {rows, 1, 0, 0};
    lotwise_row levels;
    uint32_t size;
    BAD_POINTERS(&rule, lotwise_rule_levels(p, 0, &levels));
    BAD_POINTERS(&levels, lotwise_rule_levels(&rule, 0, p));
    BAD_POINTERS(&rule, lotwise_rule_order_size(p, 0, 0, 0, &size));
    BAD_POINTERS(&size, lotwise_rule_order_size(&rule, 0, 0, 0, p));

#define ORDER(rows, count) lotwise_rule_order_size(&(lotwise_rule){rows, count, 0, 0}, 0, 0, 0, &size)
    BAD_POINTERS(rows, ORDER(p, 1));
    EXPECT(LOTWISE_EMPTY_RULE, ORDER(rows, 0));
    EXPECT(LOTWISE_ROWS_OUT_OF_ORDER, ORDER(rows, 2));
    EXPECT(LOTWISE_MIN_ABOVE_MAX, ORDER(rows + 1, 2));
}

void check_refusals(void) {
    pricing();
    optimizing();
    planning();
    rules();
}
