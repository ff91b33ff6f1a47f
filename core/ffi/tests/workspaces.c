/* The size macros are enough from 0 up, and a workspace that is used out of turn is noticed. */
#include "board.h"

static const lotwise_shop shop = {0.6f, 1, 30, 1, 5, 20, 0, 0, 0, 0};
static const lotwise_system system = {0.3f, 1, 30, 1};
static const lotwise_settings settings = {
    .order_cost = 30, .holding_cost = 1, .ticks_per_unit = 3600, .shortage_cost = 5};
static const uint32_t sizes[] = {0, 4};

static OWN_FRAME void the_macros_are_enough(void) {
    lotwise_controller controller;
    lotwise_planner planner;
    lotwise_row rows[LOTWISE_PLANNER_ROWS(7)];
    lotwise_rule rule;
    for (uint32_t n = 0; n <= 7; n++) {
        OK(lotwise_planner_init(&planner, &shop, n, workspace, 4 * LOTWISE_PLANNER_FLOATS(n)));
        OK(lotwise_planner_rule(&planner, rows, LOTWISE_PLANNER_ROWS(n), &rule));
        OK(lotwise_controller_init(&controller, &settings, 0.6f, 1, workspace,
                                   4 * LOTWISE_CONTROLLER_FLOATS(n)));
    }
}

static OWN_FRAME void start(lotwise_controller *controller, float lead_time) {
    OK(lotwise_controller_init(controller, &settings, 0.6f, 1, WORKSPACE));
    OK(lotwise_controller_guess_lead_time(controller, lead_time, 0));
}

static OWN_FRAME int has_levels(const lotwise_controller *controller, uint32_t min, uint32_t max) {
    lotwise_row rows[LOTWISE_MAX_ROWS];
    lotwise_rule rule;
    OK(lotwise_controller_rule(controller, rows, COUNT(rows), &rule));
    return rule.row_count > 0 && rows[0].min == min && rows[0].max == max;
}

static OWN_FRAME void two_controllers(void) {
    lotwise_controller first, second;
    lotwise_evaluation price;
    lotwise_status status;
    start(&first, 20);
    start(&second, 100);
    EXPECT(LOTWISE_BUSY, lotwise_controller_plan(&first, 10));
    EXPECT(LOTWISE_BUSY, lotwise_controller_plan(&second, 10));
    EXPECT(LOTWISE_WORKSPACE_TAKEN, lotwise_controller_plan(&first, 10));
    OK(lotwise_controller_plan(&second, UINT32_MAX));

    /* One that has nothing to plan disturbs nobody. */
    do OK(lotwise_controller_plan(&second, 10));
    while ((status = lotwise_controller_plan(&first, 10)) == LOTWISE_BUSY);
    CHECK(status == LOTWISE_OK && has_levels(&first, 14, 21));

    start(&first, 20);
    EXPECT(LOTWISE_BUSY, lotwise_controller_plan(&first, 10));
    OK(lotwise_controller_price(&second, sizes, COUNT(sizes), &price));
    EXPECT(LOTWISE_WORKSPACE_TAKEN, lotwise_controller_plan(&first, 10));

    /* A plan that was dropped anyway has lost nothing. */
    EXPECT(LOTWISE_BUSY, lotwise_controller_plan(&first, 10));
    OK(lotwise_controller_guess_lead_time(&first, 20, 0));
    OK(lotwise_evaluate(&system, sizes, COUNT(sizes), WORKSPACE, &price));
    OK(lotwise_controller_plan(&first, UINT32_MAX));
    CHECK(has_levels(&first, 14, 21));
}

static OWN_FRAME void a_planner_and_an_optimizer(void) {
    lotwise_optimizer optimizer;
    lotwise_planner planner;
    lotwise_row rows[LOTWISE_PLANNER_ROWS(24)];
    lotwise_evaluation price;
    lotwise_rule rule;
    OK(lotwise_optimizer_init(&optimizer, &system, &(lotwise_limits){0}, WORKSPACE));
    OK(lotwise_planner_init(&planner, &shop, 24, WORKSPACE));
    EXPECT(LOTWISE_BUSY, lotwise_optimizer_advance(&optimizer, 3));
    OK(lotwise_planner_advance(&planner, UINT32_MAX));
    EXPECT(LOTWISE_WORKSPACE_TAKEN, lotwise_optimizer_advance(&optimizer, 3));
    EXPECT(LOTWISE_WORKSPACE_TAKEN, lotwise_optimizer_advance(&optimizer, 3));
    OK(lotwise_planner_rule(&planner, rows, COUNT(rows), &rule));
    CHECK(rows[0].min == 14 && rows[0].max == 21);

    /* A planner's rule is read from the workspace. */
    OK(lotwise_evaluate(&system, sizes, COUNT(sizes), WORKSPACE, &price));
    EXPECT(LOTWISE_WORKSPACE_TAKEN, lotwise_planner_rule(&planner, rows, COUNT(rows), &rule));
}

void check_workspaces(void) {
    the_macros_are_enough();
    two_controllers();
    a_planner_and_an_optimizer();
}
