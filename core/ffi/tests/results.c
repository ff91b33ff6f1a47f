/* Prints `work inputs = results` for pricing, optimising and planning. */
#include "board.h"

static const lotwise_system systems[] = {
    {.arrival_rate = 0.3f, .service_rate = 1, .order_cost = 30, .holding_cost = 1},
    {.arrival_rate = 2.4f, .service_rate = 2.5f, .order_cost = 7, .holding_cost = 0.4f},
};

static const lotwise_limits limits[] = {
    {0},
    {.max_order = 6, .pack_size = 2},
    {.always_stocked = 1, .tolerance = 1e-3f},
};

#define SHOP .service_rate = 1, .order_cost = 30, .holding_cost = 0.8f, .shortage_cost = 5
static const lotwise_shop shops[] = {
    {SHOP, .arrival_rate = 0.6f, .lead_time = 20},
    {SHOP, .arrival_rate = 0.5f, .lead_time = 10, .lead_time_sd = 3, .tolerance = 0.3f},
    {SHOP, .arrival_rate = 0.7f, .lead_time = 6, .mean_units = 3},
    {SHOP, .arrival_rate = 0.7f, .lead_time = 6, .mean_units = 3, .mean_square_units = 20},
    {SHOP, .arrival_rate = 1.5f, .lead_time = 8},
};

static void price(const lotwise_system *system) {
    static const uint32_t sizes[] = {0, 4, 5, 6, 7, 8, 8, 9, 8, 7, 7, 8};
    lotwise_evaluation price;
    OK(lotwise_evaluate(system, sizes, COUNT(sizes), WORKSPACE, &price));
    say("evaluate");
    say_words(system, sizeof *system);
    say_words(sizes, sizeof sizes);
    say(" =");
    say_words(&price, sizeof price);
    say("\n");
}

static void optimize(const lotwise_system *system, const lotwise_limits *limits) {
    lotwise_optimizer optimizer;
    lotwise_optimum best;
    uint32_t calls = 1;
    OK(lotwise_optimizer_init(&optimizer, system, limits, WORKSPACE));
    while (lotwise_optimizer_advance(&optimizer, 10) == LOTWISE_BUSY) calls++;
    OK(lotwise_optimizer_best(&optimizer, &best));
    say("optimize");
    say_words(system, sizeof *system);
    say_words(limits, sizeof *limits);
    say(" =");
    say_word(calls);
    say_words(&best.cost_per_product, 4);
    say_words(&best.gap_bound, 4);
    say_word(best.constant_size);
    say_words(&best.constant_cost_per_product, 4);
    say_words(best.policy.sizes, 4 * best.policy.size_count);
    say("\n");
}

static void plan(const lotwise_shop *shop) {
    lotwise_planner planner;
    lotwise_row rows[LOTWISE_PLANNER_ROWS(24)], levels;
    lotwise_rule rule;
    uint32_t calls = 1, size;
    OK(lotwise_planner_init(&planner, shop, 24, WORKSPACE));
    while (lotwise_planner_advance(&planner, 10) == LOTWISE_BUSY) calls++;
    OK(lotwise_planner_rule(&planner, rows, COUNT(rows), &rule));
    say("plan");
    say_words(shop, sizeof *shop);
    say(" =");
    say_word(calls);
    say_words(rule.rows, rule.row_count * sizeof *rule.rows);

    OK(lotwise_rule_levels(&rule, 7, &levels));
    say_words(&levels, sizeof levels);
    rule.min_order = 25;
    rule.pack_size = 6;
    for (uint32_t position = 0; position < 100; position += 20) {
        OK(lotwise_rule_order_size(&rule, position, 70, 61, &size));
        say_word(size);
    }
    say("\n");
}

void say_results(void) {
    for (size_t system = 0; system < COUNT(systems); system++) {
        price(&systems[system]);
        for (size_t limit = 0; limit < COUNT(limits); limit++) {
            optimize(&systems[system], &limits[limit]);
        }
    }
    for (size_t shop = 0; shop < COUNT(shops); shop++) plan(&shops[shop]);

    for (uint32_t size = 0; size <= 1000; size += 1 + size / 32) {
        say("sizes");
        say_word(size);
        say(" =");
        say_word(LOTWISE_EVALUATE_FLOATS(size));
        say_word(LOTWISE_OPTIMIZER_FLOATS(size));
        say_word(LOTWISE_CONTROLLER_FLOATS(size));
        say_word(LOTWISE_PLANNER_FLOATS(size));
        say_word(LOTWISE_PLANNER_ROWS(size));
        say("\n");
    }
}
