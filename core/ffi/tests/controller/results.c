/* Runs a controller through random days, and prints `call inputs = results` for each call. */
#include "../board.h"

#define COSTS .order_cost = 30, .holding_cost = 1, .ticks_per_unit = 60
static const lotwise_settings plain = {COSTS};
static const lotwise_settings supplied = {COSTS, .shortage_cost = 5, .min_order = 3, .memory = 50,
                                          .lead_memory = 8, .replan_threshold = 0.2f};
static const lotwise_settings limited = {COSTS, .instant_deliveries = 1,
                                         .limits = {6, 2, 1, 1e-3f}};

typedef struct {
    lotwise_controller controller;
    uint32_t now, random, steps;
} run;

static void call(const char *name, const void *inputs, size_t bytes) {
    say("controller.");
    say(name);
    say_words(inputs, bytes);
    say(" =");
}

/* Ends the line with 0 for done, 1 for busy or 2 for refused. */
static void done(lotwise_status status) {
    say_word(status < 0 ? 2 : (uint32_t)status);
    say("\n");
}

static uint32_t below(run *run, uint32_t limit) {
    run->random = run->random * 1664525 + 1013904223;
    return (run->random >> 16) % limit;
}

static OWN_FRAME void look(const run *run) {
    lotwise_settings settings;
    lotwise_report report;
    lotwise_open_orders open;
    lotwise_policy policy;
    lotwise_row rows[LOTWISE_MAX_ROWS];
    lotwise_rule rule;
    const uint32_t later = run->now + 600;

    OK(lotwise_controller_report(&run->controller, later, &report));
    call("report", &later, 4);
    say_words(&report, offsetof(lotwise_report, is_adaptive));
    say_word(report.is_adaptive);
    say_word(report.is_planning);
    say_word(report.is_overloaded);
    say_word(report.is_order_waiting);
    done(LOTWISE_OK);

    OK(lotwise_controller_open_orders(&run->controller, &open));
    OK(lotwise_controller_policy(&run->controller, &policy));
    call("lists", NULL, 0);
    say_words(open.orders, open.count * sizeof *open.orders);
    say_words(policy.sizes, 4 * policy.size_count);
    done(LOTWISE_OK);

    OK(lotwise_controller_settings(&run->controller, &settings));
    OK(lotwise_controller_rule(&run->controller, rows, COUNT(rows), &rule));
    CHECK(rule.min_order == settings.min_order && rule.pack_size == settings.limits.pack_size);
    call("orders_by", NULL, 0);
    say_words(&settings, sizeof settings);
    say_words(rule.rows, rule.row_count * sizeof *rows);
    done(LOTWISE_OK);
}

/* Nothing of the controller that it starts with may survive. */
static OWN_FRAME void restart(run *run) {
    static const lotwise_settings other = {9, 9, 9, 9, {9, 9, 9, 9}, 9, 9, 9, 9, 0};
    uint8_t saved[LOTWISE_SAVED_BYTES_WITH_OPTIONS];
    size_t length;
    OK(lotwise_controller_save(&run->controller, saved, sizeof saved, &length));
    OK(lotwise_controller_init(&run->controller, &other, 9, 99, WORKSPACE));
    call("restart", NULL, 0);
    done(lotwise_controller_restore(&run->controller, saved, length));
}

static void plan(run *run, uint32_t steps) {
    call("plan", &steps, 4);
    done(lotwise_controller_plan(&run->controller, steps));
}

static void happen(run *run, uint32_t *last_order) {
    static const uint8_t kinds[] = {1, 1, 1, 1, 1, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 4, 5, 5, 6};
    lotwise_event event = {.now = run->now += below(run, 40)};
    lotwise_order order = {0, 0};
    lotwise_status status;
    event.kind = below(run, 25) ? kinds[below(run, sizeof kinds)] : LOTWISE_ORDERED + below(run, 3);
    if (event.kind % 2 == 0 || event.kind >= LOTWISE_ORDERED) event.count = below(run, 4);
    if (event.kind == LOTWISE_DELIVERED || event.kind == LOTWISE_DELIVERED_UNITS) {
        event.order_number = below(run, 2) * *last_order;
    }
    status = lotwise_controller_handle(&run->controller, &event, &order);
    if (order.number) *last_order = order.number;
    call("handle", &event, sizeof event);
    say_words(&order, sizeof order);
    done(status);
}

static void day(run *run) {
    uint32_t last_order = 0;
    plan(run, UINT32_MAX);
    for (int events = 1; events <= 150; events++) {
        happen(run, &last_order);
        plan(run, run->steps);
        if (events % 5 == 0) look(run);
        if (events > 50 && events % 3 == 0) restart(run);
    }
}

static void configure(run *run, const lotwise_settings *settings) {
    call("configure", settings, sizeof *settings);
    done(lotwise_controller_configure(&run->controller, settings));
}

/* The shop closes twice in the first two hours of the first Friday. */
static OWN_FRAME void set_options(run *run) {
    static const lotwise_options options = {.service_level = 0.95f, .learns_bursts = 1};
    static const lotwise_span spans[] = {{5760, 5790}, {5800, 5850}, {5860, 9000}};
    lotwise_calendar calendar;
    OK(lotwise_calendar_init(&calendar, spans, COUNT(spans)));
    call("set_options", spans, sizeof spans);
    done(lotwise_controller_set_options(&run->controller, &options, &calendar));
}

void say_controller_results(void) {
    static const uint32_t sizes[] = {0, 3, 5, 2, 6, 4}, rule_words[] = {4, 2, 0, 5, 9, 4, 7, 12};
    static const lotwise_row rows[] = {{0, 5, 9}, {4, 7, 12}, {9, 11, 20}};
    static const float rates[] = {0.4f, 1.1f}, lead_time[] = {2, 0.25f};
    /* The clock wraps around on the first day. */
    run run = {.now = UINT32_MAX - 1000, .random = 14, .steps = 4};
    lotwise_controller *controller = &run.controller;
    lotwise_evaluation price;

    call("init", &plain, sizeof plain);
    done(lotwise_controller_init(controller, &plain, 0.3f, 1, WORKSPACE));
    call("price", sizes, sizeof sizes);
    OK(lotwise_controller_price(controller, sizes, COUNT(sizes), &price));
    say_words(&price, sizeof price);
    done(LOTWISE_OK);
    day(&run);

    configure(&run, &supplied);
    call("guess", rates, sizeof rates);
    done(lotwise_controller_guess(controller, rates[0], rates[1]));
    call("guess_lead_time", lead_time, sizeof lead_time);
    done(lotwise_controller_guess_lead_time(controller, lead_time[0], lead_time[1]));
    day(&run);

    run.now += 99999;
    call("set_clock", &run.now, 4);
    done(lotwise_controller_set_clock(controller, run.now));
    restart(&run);
    call("follow_rule", rule_words, sizeof rule_words);
    done(lotwise_controller_follow_rule(controller, &(lotwise_rule){rows, 2, 4, 2}));
    call("extend_rule", &rows[2], sizeof *rows);
    done(lotwise_controller_extend_rule(controller, &rows[2], 1));
    day(&run);

    call("follow_policy", sizes, sizeof sizes);
    done(lotwise_controller_follow_policy(controller, sizes, COUNT(sizes)));
    day(&run);
    call("follow_table", sizes, sizeof sizes);
    done(lotwise_controller_follow_table(controller, sizes, COUNT(sizes), 2));
    day(&run);

    configure(&run, &limited);
    call("adapt", NULL, 0);
    done(lotwise_controller_adapt(controller));
    day(&run);

    set_options(&run);
    configure(&run, &supplied);
    run.steps = 400;
    run.now = 86400;
    call("set_clock", &run.now, 4);
    done(lotwise_controller_set_clock(controller, run.now));
    day(&run);
}
