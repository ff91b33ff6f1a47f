/* Bad input to a controller gets its code, and changes nothing. */
#include "../board.h"

/* Tries `call` with a controller `p` that is null, misaligned and never started. */
#define BAD_CONTROLLERS(call)                \
    do {                                     \
        BAD_POINTERS(controller, call);      \
        void *p = controller;                \
        EXPECT(LOTWISE_UNINITIALIZED, call); \
    } while (0)

static lotwise_settings settings = {.order_cost = 30, .holding_cost = 1, .ticks_per_unit = 60};
static const uint32_t sizes[] = {0, 4};
static const lotwise_row rows[] = {{0, 0, 1}, {0, 5, 4}};
static const lotwise_rule one_row = {rows, 1, 0, 0};
static const lotwise_event arrival = {.kind = LOTWISE_JOB_ARRIVED};

/* No call here succeeds, so one place does for every result. */
static union {
    lotwise_row rows[LOTWISE_MAX_ROWS];
    size_t length;
} nowhere;
static void *const out = &nowhere;

static void before_the_start(lotwise_controller *controller) {
    float rate = 0.3f;
    BAD_POINTERS(controller, lotwise_controller_init(p, &settings, rate, 1, WORKSPACE));
    BAD_POINTERS(&settings, lotwise_controller_init(controller, p, rate, 1, WORKSPACE));
    BAD_POINTERS(workspace, lotwise_controller_init(controller, &settings, rate, 1, p, 4000));
    EXPECT(LOTWISE_TOO_SHORT, lotwise_controller_init(controller, &settings, rate, 1, workspace, 99));
    BAD_NUMBERS(rate, LOTWISE_BAD_ARRIVAL_RATE,
                lotwise_controller_init(controller, &settings, rate, 1, WORKSPACE));

    BAD_CONTROLLERS(lotwise_controller_handle(p, &arrival, out));
    BAD_CONTROLLERS(lotwise_controller_plan(p, 1));
    BAD_CONTROLLERS(lotwise_controller_guess(p, 1, 2));
    BAD_CONTROLLERS(lotwise_controller_guess_lead_time(p, 1, 0));
    BAD_CONTROLLERS(lotwise_controller_set_clock(p, 0));
    BAD_CONTROLLERS(lotwise_controller_configure(p, &settings));
    BAD_CONTROLLERS(lotwise_controller_settings(p, out));
    BAD_CONTROLLERS(lotwise_controller_follow_policy(p, sizes, 2));
    BAD_CONTROLLERS(lotwise_controller_follow_rule(p, &one_row));
    BAD_CONTROLLERS(lotwise_controller_extend_rule(p, rows, 1));
    BAD_CONTROLLERS(lotwise_controller_follow_table(p, sizes, 2, 1));
    BAD_CONTROLLERS(lotwise_controller_adapt(p));
    BAD_CONTROLLERS(lotwise_controller_price(p, sizes, 2, out));
    BAD_CONTROLLERS(lotwise_controller_report(p, 0, out));
    BAD_CONTROLLERS(lotwise_controller_open_orders(p, out));
    BAD_CONTROLLERS(lotwise_controller_policy(p, out));
    BAD_CONTROLLERS(lotwise_controller_rule(p, out, LOTWISE_MAX_ROWS, &(lotwise_rule){0}));
    BAD_CONTROLLERS(lotwise_controller_save(p, out, 0, &(size_t){0}));
    BAD_CONTROLLERS(lotwise_controller_restore(p, out, 0));
}

static void pointers(lotwise_controller *controller) {
    lotwise_rule rule;
    size_t length;
    BAD_POINTERS(&arrival, lotwise_controller_handle(controller, p, out));
    BAD_POINTERS(out, lotwise_controller_handle(controller, &arrival, p));
    BAD_POINTERS(&settings, lotwise_controller_configure(controller, p));
    BAD_POINTERS(out, lotwise_controller_settings(controller, p));
    BAD_POINTERS(sizes, lotwise_controller_follow_policy(controller, p, 2));
    BAD_POINTERS(&one_row, lotwise_controller_follow_rule(controller, p));
    BAD_POINTERS(rows, lotwise_controller_extend_rule(controller, p, 1));
    BAD_POINTERS(sizes, lotwise_controller_follow_table(controller, p, 2, 1));
    BAD_POINTERS(sizes, lotwise_controller_price(controller, p, 2, out));
    BAD_POINTERS(out, lotwise_controller_price(controller, sizes, 2, p));
    BAD_POINTERS(out, lotwise_controller_report(controller, 0, p));
    BAD_POINTERS(out, lotwise_controller_open_orders(controller, p));
    BAD_POINTERS(out, lotwise_controller_policy(controller, p));
    BAD_POINTERS(out, lotwise_controller_rule(controller, p, LOTWISE_MAX_ROWS, &rule));
    BAD_POINTERS(&rule, lotwise_controller_rule(controller, out, LOTWISE_MAX_ROWS, p));
    BAD_POINTERS(&length, lotwise_controller_save(controller, out, 0, p));
    EXPECT(LOTWISE_NULL_POINTER, lotwise_controller_save(controller, NULL, 0, &length));
    EXPECT(LOTWISE_NULL_POINTER, lotwise_controller_restore(controller, NULL, 0));
    EXPECT(LOTWISE_TOO_SHORT, lotwise_controller_rule(controller, out, LOTWISE_MAX_ROWS - 1, &rule));
    EXPECT(LOTWISE_TOO_SHORT, lotwise_controller_save(controller, out, sizeof nowhere, &length));
}

static void numbers(lotwise_controller *controller) {
    float number = 1;
    BAD_NUMBERS(number, LOTWISE_BAD_SERVICE_RATE, lotwise_controller_guess(controller, 1, number));
    BAD_NUMBERS(number, LOTWISE_BAD_LEAD_TIME,
                lotwise_controller_guess_lead_time(controller, number, 0));
    BAD_NUMBERS(number, LOTWISE_BAD_LEAD_TIME_SD,
                lotwise_controller_guess_lead_time(controller, 1, number));

#define CONFIGURE lotwise_controller_configure(controller, &settings)
    BAD_NUMBERS(settings.order_cost, LOTWISE_BAD_ORDER_COST, CONFIGURE);
    BAD_NUMBERS(settings.holding_cost, LOTWISE_BAD_HOLDING_COST, CONFIGURE);
    BAD_NUMBERS(settings.ticks_per_unit, LOTWISE_BAD_TICKS_PER_UNIT, CONFIGURE);
    BAD_NUMBERS(settings.shortage_cost, LOTWISE_BAD_SHORTAGE_COST, CONFIGURE);
    BAD_NUMBERS(settings.replan_threshold, LOTWISE_BAD_REPLAN_THRESHOLD, CONFIGURE);
    BAD_NUMBERS(settings.limits.tolerance, LOTWISE_BAD_TOLERANCE, CONFIGURE);
    settings.min_order = 9, settings.limits.max_order = 8;
    EXPECT(LOTWISE_MIN_ORDER_EXCEEDS_MAX_ORDER, CONFIGURE);
    settings.lead_memory = 1;
    EXPECT(LOTWISE_BAD_MEMORY, CONFIGURE);
}

static OWN_FRAME void lists(lotwise_controller *controller) {
    lotwise_row many[LOTWISE_MAX_ROWS + 1];
    uint32_t long_policy[LOTWISE_MAX_POLICY_LEN + 1];
    for (uint32_t row = 0; row < COUNT(many); row++) many[row] = (lotwise_row){row, 1, 2};
    for (uint32_t queue = 0; queue < COUNT(long_policy); queue++) long_policy[queue] = queue;

#define FOLLOW(rows, count) lotwise_controller_follow_rule(controller, &(lotwise_rule){rows, count, 0, 0})
    EXPECT(LOTWISE_TOO_MANY_ROWS, FOLLOW(many, COUNT(many)));
    EXPECT(LOTWISE_ROWS_OUT_OF_ORDER, FOLLOW(rows, 2));
    EXPECT(LOTWISE_MIN_ABOVE_MAX, FOLLOW(rows + 1, 1));
    EXPECT(LOTWISE_NO_RULE_TO_EXTEND, lotwise_controller_extend_rule(controller, rows, 1));
    EXPECT(LOTWISE_BAD_POLICY,
           lotwise_controller_follow_policy(controller, long_policy, COUNT(long_policy)));
    EXPECT(LOTWISE_BAD_POLICY, lotwise_controller_follow_table(controller, sizes, 2, 0));
}

static lotwise_status handle(lotwise_controller *controller, lotwise_event event) {
    lotwise_order order;
    return lotwise_controller_handle(controller, &event, &order);
}

static void events(lotwise_controller *controller) {
#define HANDLE(...) handle(controller, (lotwise_event){__VA_ARGS__})
    EXPECT(LOTWISE_BAD_EVENT, HANDLE(0, 9, 0, 0));
    EXPECT(LOTWISE_BAD_EVENT, HANDLE(UINT32_MAX, 9, 0, 0));
    EXPECT(LOTWISE_BAD_EVENT, HANDLE(LOTWISE_JOB_ARRIVED, 9, 3, 0));
    EXPECT(LOTWISE_BAD_EVENT, HANDLE(LOTWISE_ORDERED, 9, 0, 0));
    EXPECT(LOTWISE_BAD_JOB_UNITS, HANDLE(LOTWISE_JOB_ARRIVED_FOR, 9, 0, 0));
    EXPECT(LOTWISE_NO_JOB_WAITING, HANDLE(LOTWISE_JOB_FINISHED, 9, 0, 0));
    EXPECT(LOTWISE_TOO_MANY_ORDERS, HANDLE(LOTWISE_ORDERED, 9, 1, 0));
    EXPECT(LOTWISE_NOT_ON_ORDER, HANDLE(LOTWISE_DELIVERED, 9, 0, 17));
    EXPECT(LOTWISE_NOT_ON_ORDER, HANDLE(LOTWISE_DELIVERED, 9, 0, 65537));
    EXPECT(LOTWISE_NOT_ON_ORDER, HANDLE(LOTWISE_DELIVERED_UNITS, 9, 17, 0));
    EXPECT(LOTWISE_TIME_RAN_BACKWARD, HANDLE(LOTWISE_JOB_ARRIVED, 4, 0, 0));
}

/* A saved state ends in its checksum. */
static OWN_FRAME uint32_t checksum(const lotwise_controller *controller) {
    uint32_t words[LOTWISE_SAVED_BYTES / 4];
    size_t length;
    OK(lotwise_controller_save(controller, (uint8_t *)words, sizeof words, &length));
    return words[length / 4 - 1];
}

void check_controller_refusals(void) {
    lotwise_controller storage = {{0}}, *controller = &storage;
    uint32_t before;
    before_the_start(controller);
    OK(lotwise_controller_init(controller, &settings, 0.3f, 1, WORKSPACE));
    for (int order = 0; order < LOTWISE_MAX_OPEN_ORDERS; order++) OK(HANDLE(LOTWISE_ORDERED, 5, 1, 0));
    before = checksum(controller);
    pointers(controller);
    numbers(controller);
    lists(controller);
    events(controller);
    CHECK(checksum(controller) == before);

    OK(HANDLE(LOTWISE_JOB_ARRIVED, 9, 0, 0));
    EXPECT(LOTWISE_NO_STOCK, HANDLE(LOTWISE_JOB_FINISHED, 9, 0, 0));
}
