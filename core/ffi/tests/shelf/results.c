/* Runs a bin through random days, and prints `call inputs = results` for each call. */
#include "../board.h"

#define COSTS .order_cost = 30, .holding_cost = 1
static const lotwise_bin_settings counted = {COSTS, .shortage_cost = 20};
static const lotwise_bin_settings packed = {COSTS, .service_level = 0.97f, .min_order = 7,
                                            .pack_size = 3, .capacity = 60};
static const lotwise_bin_settings weighed = {COSTS, .service_level = 0.95f, .tare = 400,
                                             .unit_weight = 12.5f};

static lotwise_bin bin;
static lotwise_calendar shifts;
static const lotwise_calendar *calendar;
static uint32_t now = 345600, seed = 1;

static uint32_t below(uint32_t limit) {
    seed = seed * 1664525 + 1013904223;
    return (seed >> 16) % limit;
}

static void call(const char *name, const void *inputs, size_t bytes) {
    say("bin.");
    say(name);
    say_words(inputs, bytes);
    say(" =");
}

static void called(lotwise_status status, const char *name, const void *inputs, size_t bytes) {
    OK(status);
    call(name, inputs, bytes);
    say("\n");
}

/* Gives the units ordered. */
static uint32_t answered(lotwise_status status, const lotwise_order *order) {
    say_words(order, sizeof *order);
    say_word(status < 0);
    say("\n");
    return order->size;
}

static void tell(lotwise_event event) {
    lotwise_order order = {0, 0};
    const int is_quick = below(4) == 0;
    call(is_quick ? "record" : "handle", &event, sizeof event);
    answered(is_quick ? lotwise_bin_record(&bin, &event, calendar, &order)
                      : lotwise_bin_handle(&bin, &event, calendar, &order),
             &order);
}

static uint32_t weigh(float weight) {
    const struct {
        float weight;
        uint32_t now;
    } reading = {weight, now};
    lotwise_order order = {0, 0};
    const int is_quick = below(4) == 0;
    call(is_quick ? "record_weight" : "handle_weight", &reading, sizeof reading);
    return answered(is_quick ? lotwise_bin_record_weight(&bin, weight, now, calendar, &order)
                             : lotwise_bin_handle_weight(&bin, weight, now, calendar, &order),
                    &order);
}

/* The bin goes on from its saved bytes. */
static OWN_FRAME void look(void) {
    lotwise_bin_state state;
    uint8_t bytes[LOTWISE_BIN_SAVED_BYTES];
    OK(lotwise_bin_report(&bin, now, &state));
    call("report", &now, 4);
    say_words(&state, offsetof(lotwise_bin_state, is_lifted));
    say_word(state.is_lifted);
    say("\n");

    OK(lotwise_bin_save(&bin, bytes, sizeof bytes));
    call("save", NULL, 0);
    say_words(bytes, sizeof bytes);
    say("\n");
    __builtin_memset(&bin, 0xa5, sizeof bin);
    OK(lotwise_bin_restore(&bin, bytes, sizeof bytes));
}

static void count_for_days(void) {
    for (int step = 1; step <= 150; step++) {
        static const uint32_t kinds[] = {LOTWISE_DELIVERED, LOTWISE_DELIVERED, LOTWISE_DELIVERED_UNITS,
                                         LOTWISE_ORDERED, LOTWISE_STOCK_COUNTED};
        const uint32_t draw = below(20), kind = draw < COUNT(kinds) ? kinds[draw] : LOTWISE_WANTED;
        now += below(4 * 3600);
        const uint32_t count = kind == LOTWISE_DELIVERED ? 0 : below(6);
        tell((lotwise_event){kind, now, count, draw == 1 ? below(9) : 0});
        if (step % 30 == 0) look();
    }
}

static void weigh_for_days(void) {
    uint32_t stock = 30, coming = 0;
    for (int step = 1; step <= 400; step++) {
        now += 1800;
        if (stock > 0 && below(3) == 0) stock--;
        if (step % 40 == 0) stock += coming, coming = 0;
        const float weight = step % 100 == 0 ? 0 : 400 + 12.5f * (float)stock + (float)below(9);
        coming += weigh(weight);
        if (step % 50 == 0) look();
    }
}

void say_bin_results(void) {
    static const float demand[] = {0.6f, 0, 0}, history[] = {0.7f, 2, 900}, lead_time[] = {20, 2};
    static const lotwise_span spans[] = {{480, 1500}, {9000, 10500}};
    static const int32_t back = -3600;
    called(lotwise_bin_init(&bin, &counted, NULL), "init", &counted, sizeof counted);
    called(lotwise_bin_guess_lead_time(&bin, 20, 2, NULL), "guess_lead_time", lead_time, 8);
    called(lotwise_bin_guess_demand(&bin, 0.6f, 0, 0, NULL), "guess_demand", demand, 12);
    count_for_days();

    calendar = &shifts;
    called(lotwise_calendar_parse(&shifts, "Mon-Fri 08:00-16:00"), "weekdays", NULL, 0);
    called(lotwise_bin_configure(&bin, &packed, calendar), "configure", &packed, sizeof packed);
    called(lotwise_bin_move_clock(&bin, back), "move_clock", &back, 4);
    count_for_days();
    OK(lotwise_calendar_init(&shifts, spans, COUNT(spans)));
    called(lotwise_bin_replan(&bin, calendar), "replan", spans, sizeof spans);
    now += 9 * 24 * 3600;
    called(lotwise_bin_plan(&bin, now, calendar), "plan", &now, 4);
    look();

    calendar = NULL;
    called(lotwise_bin_init(&bin, &weighed, NULL), "init", &weighed, sizeof weighed);
    called(lotwise_bin_guess_demand(&bin, 0.7f, 2, 900, NULL), "guess_demand", history, 12);
    weigh_for_days();
}
