/* A whole program with one bin: its settings, a calendar, guesses and events. */
#include "lotwise.h"

static const lotwise_bin_settings settings = {.order_cost = 30, .holding_cost = 1, .service_level = 0.97f};
static const lotwise_span open = {8 * 60, 16 * 60};
static lotwise_calendar calendar;
static lotwise_bin bin;
static lotwise_event event;

int main(void) {
    lotwise_order order;
    lotwise_calendar_init(&calendar, &open, 1);
    lotwise_bin_init(&bin, &settings, &calendar);
    lotwise_bin_guess_lead_time(&bin, 20, 0, &calendar);
    lotwise_bin_guess_demand(&bin, 0.6f, 0, 0, &calendar);
#ifdef SCALE
    lotwise_bin_handle_weight(&bin, 1840, 0, &calendar, &order);
#endif
    event.kind = LOTWISE_WANTED;
    return lotwise_bin_handle(&bin, &event, &calendar, &order) == LOTWISE_OK && order.size > 0 ? 0 : 1;
}
