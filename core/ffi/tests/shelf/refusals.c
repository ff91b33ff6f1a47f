/* A bin's bad input gets its code and changes nothing. */
#include "../board.h"

static lotwise_bin_settings settings = {.order_cost = 30, .holding_cost = 1, .shortage_cost = 20};
static lotwise_bin bin;
static lotwise_calendar calendar;
static lotwise_order order;

#define TELL(...) lotwise_bin_handle(&bin, &(lotwise_event){__VA_ARGS__}, NULL, &order)
#define WEIGH(weight) lotwise_bin_handle_weight(&bin, weight, 100, NULL, &order)
#define CONFIGURE(...)                                                                   \
    lotwise_bin_configure(                                                               \
        &bin, &(lotwise_bin_settings){.order_cost = 30, .holding_cost = 1, __VA_ARGS__}, NULL)

static OWN_FRAME void starting(void) {
    static const lotwise_span backward = {600, 480};
    BAD_POINTERS(&bin, lotwise_bin_init(p, &settings, NULL));
    BAD_POINTERS(&settings, lotwise_bin_init(&bin, p, NULL));
    BAD_POINTERS(&calendar, lotwise_calendar_parse(p, "always"));
    BAD_POINTERS(&backward, lotwise_calendar_init(&calendar, p, 1));
    EXPECT(LOTWISE_NULL_POINTER, lotwise_calendar_parse(&calendar, NULL));
    EXPECT(LOTWISE_BAD_SHIFT, lotwise_calendar_parse(&calendar, "Mon-Fry 8-16"));
    EXPECT(LOTWISE_BAD_SHIFT, lotwise_calendar_parse(&calendar, "\xff"));
    EXPECT(LOTWISE_BAD_SHIFT, lotwise_calendar_init(&calendar, &backward, 1));
    EXPECT(LOTWISE_UNINITIALIZED, lotwise_bin_init(&bin, &settings, &calendar));

#define START lotwise_bin_init(&bin, &settings, NULL)
    BAD_NUMBERS(settings.order_cost, LOTWISE_BAD_ORDER_COST, START);
    BAD_NUMBERS(settings.holding_cost, LOTWISE_BAD_HOLDING_COST, START);
    BAD_NUMBERS(settings.shortage_cost, LOTWISE_BAD_SHORTAGE_COST, START);
    BAD_NUMBERS(settings.tare, LOTWISE_BAD_SCALE, START);
    BAD_NUMBERS(settings.unit_weight, LOTWISE_BAD_SCALE, START);
    EXPECT(LOTWISE_UNINITIALIZED, TELL(.kind = LOTWISE_WANTED));
    OK(START);
}

static OWN_FRAME void running(void) {
    lotwise_bin_settings told;
    lotwise_bin_state state;
    float number = 1;
    bool has_news;
    EXPECT(LOTWISE_NO_SCALE, WEIGH(500));
    OK(CONFIGURE(.service_level = 0.9f, .capacity = 50, .unit_weight = 2));
    OK(lotwise_bin_get_settings(&bin, &told));
    CHECK(told.service_level == 0.9f && told.shortage_cost == 0 && told.capacity == 50);
    OK(TELL(.kind = LOTWISE_STOCK_COUNTED, .now = 100, .count = 9));
    lotwise_bin before = bin;

    EXPECT(LOTWISE_BAD_SHORTAGE_COST, CONFIGURE(.min_order = 1));
    EXPECT(LOTWISE_BAD_SERVICE_LEVEL, CONFIGURE(.service_level = 97));
    EXPECT(LOTWISE_BAD_SERVICE_LEVEL, CONFIGURE(.service_level = 0.9f, .shortage_cost = 5));
    EXPECT(LOTWISE_CAPACITY_TOO_SMALL, CONFIGURE(.shortage_cost = 5, .pack_size = 9, .capacity = 8));
    BAD_NUMBERS(number, LOTWISE_BAD_DEMAND, lotwise_bin_guess_demand(&bin, number, 0, 0, NULL));
    BAD_NUMBERS(number, LOTWISE_BAD_DEMAND, lotwise_bin_guess_demand(&bin, 1, number, 0, NULL));
    BAD_NUMBERS(number, LOTWISE_BAD_DEMAND, lotwise_bin_guess_demand(&bin, 1, 0, number, NULL));
    BAD_NUMBERS(number, LOTWISE_BAD_LEAD_TIME, lotwise_bin_guess_lead_time(&bin, number, 0, NULL));
    BAD_NUMBERS(number, LOTWISE_BAD_WEIGHT, WEIGH(number));
    EXPECT(LOTWISE_BAD_WEIGHT, WEIGH(1e9f));
    EXPECT(LOTWISE_TIME_RAN_BACKWARD, TELL(.kind = LOTWISE_WANTED, .now = 99));
    EXPECT(LOTWISE_OVERFLOW, TELL(.kind = LOTWISE_WANTED, .now = 100, .count = UINT32_MAX));
    EXPECT(LOTWISE_NOT_ON_ORDER, TELL(.kind = LOTWISE_DELIVERED, .now = 100));
    EXPECT(LOTWISE_BAD_EVENT, TELL(.kind = LOTWISE_JOB_ARRIVED, .now = 100));
    EXPECT(LOTWISE_BAD_EVENT, TELL(.kind = LOTWISE_WANTED, .now = 100, .order_number = 3));
    BAD_POINTERS(&order, lotwise_bin_record(&bin, &(lotwise_event){.kind = LOTWISE_WANTED}, NULL, p));
    BAD_POINTERS(&state, lotwise_bin_handle(&bin, p, NULL, &order));
    BAD_POINTERS(&state, lotwise_bin_report(&bin, 0, p));
    CHECK(__builtin_memcmp(&before, &bin, sizeof bin) == 0);

    /* A copy is a bin of its own. */
    OK(lotwise_bin_has_news(&bin, &before, &has_news));
    CHECK(!has_news);
    OK(TELL(.kind = LOTWISE_WANTED, .now = 100, .count = 2));
    OK(lotwise_bin_has_news(&bin, &before, &has_news));
    OK(lotwise_bin_report(&before, 100, &state));
    CHECK(has_news && state.stock == 9 && sizeof bin <= 256);
}

static OWN_FRAME void saving(void) {
    uint8_t room[LOTWISE_BIN_SAVED_BYTES + 1], *bytes = room + 1;
    EXPECT(LOTWISE_TOO_SHORT, lotwise_bin_save(&bin, bytes, LOTWISE_BIN_SAVED_BYTES - 1));
    OK(lotwise_bin_save(&bin, bytes, LOTWISE_BIN_SAVED_BYTES));
    for (size_t at = 0; at < LOTWISE_BIN_SAVED_BYTES; at++) {
        EXPECT(LOTWISE_DAMAGED_STATE, lotwise_bin_restore(&bin, bytes, at));
        bytes[at] ^= 0x10;
        EXPECT(LOTWISE_DAMAGED_STATE, lotwise_bin_restore(&bin, bytes, LOTWISE_BIN_SAVED_BYTES));
        bytes[at] ^= 0x10;
    }
    OK(lotwise_bin_restore(&bin, bytes, LOTWISE_BIN_SAVED_BYTES));
}

void check_bin_refusals(void) {
    starting();
    running();
    saving();
}
