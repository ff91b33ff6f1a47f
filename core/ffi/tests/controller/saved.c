/* Saved state of each version keeps opening, and damage is noticed. */
#include "../board.h"

/* Never change this sample. Every target here is little-endian. */
static const uint32_t version_1[] = {
    0x163776c, 300,
    /* Costs, ticks, shortage cost, threshold and tolerance. */
    0x41f00000, 0x3f800000, 0x42700000, 0x40a00000, 0x3e000000, 0x3f000000,
    /* Limits, minimum order, flags and memories. */
    48, 2, 6, 1, 0, 150, 12,
    /* Queue, stock, hold-ups, clock, last order and flags. */
    3, 7, 40, 10, 2, 1, 9000, 21, 1, 1,
    /* Arrivals and services. */
    0x40000000, 44, 17, 0x3f000000, 41, 19,
    /* Lead time and job units. */
    0x41200000, 0x40800000, 0x40c00000, 0x3fc00000, 0x3f400000, 0x422c0000,
    /* A surprise, and what the plan was for. */
    1, 0x41980000, 0x41100000, 0x40400000, 1, 0x3f000000, 0x40000000, 1, 0x41200000, 0x40000000,
    0x3fc00000, 0x40400000,
    /* Policy and rule. */
    2, 8, 10, 2, 0, 9, 20, 6, 12, 24,
    /* Open orders. */
    2, 20, 12, 5, 700, 1, 21, 8, 8, 100, 0,
    /* Sizes of jobs. */
    2, 4, 1, 0,
    0x64180631,
};
/* Its checksum, were it marked as version 3. */
#define CHECKSUM_AS_VERSION_3 0x389969f

/* Nor this one: version 2 is version 1 with another head, and this in place of its checksum. */
static const uint32_t version_2_head[] = {0x263776c, 412};
static const uint32_t version_2_tail[] = {
    /* A service level of 0.75, bursts, and two spans: Monday and Tuesday from 8 to 16. */
    1, 0x3f400000, 1, 2, 0x3c001e0, 0x9600780,
    /* The learner: each smoother's level, weight and squares, then two sums. */
    0x40c00000, 0x41800000, 0x43000000, 0x40d00000, 0x41000000, 0x43100000, 0x40e00000, 0x40400000,
    0x43200000, 0x41000000, 0x3fa00000, 0x43400000, 0x41700000, 0x41600000,
    /* The period's length, ticks, units and later units, the caution, its hold-ups, and its news. */
    300, 120, 4, 0, 0x3f000000, 38, 9, 0,
    0x679813e0,
};

static void opens_whole(lotwise_controller *controller, uint8_t *bytes) {
    lotwise_report report;
    size_t length;
    OK(lotwise_controller_restore(controller, (const uint8_t *)version_1, sizeof version_1));
    OK(lotwise_controller_report(controller, 9400, &report));
    CHECK(report.queue == 3 && report.need == 6 && report.stock == 7 && report.on_order == 13);
    CHECK(report.arrival_rate == 0.5f && report.service_rate == 2 && report.mean_units == 1.5f);
    CHECK(report.lead_time == 10 && report.lead_time_sd == 2 && report.overdue_order == 20);
    CHECK(report.held_up_share == 0.25f);

    OK(lotwise_controller_save(controller, bytes, LOTWISE_SAVED_BYTES, &length));
    CHECK(length == sizeof version_1 && __builtin_memcmp(bytes, version_1, length) == 0);
    OK(lotwise_controller_restore(controller, bytes, LOTWISE_SAVED_BYTES));
}

static OWN_FRAME void version_2_opens_whole(lotwise_controller *controller, uint8_t *bytes) {
    const size_t shared = sizeof version_1 - 4;
    lotwise_options options;
    lotwise_calendar calendar;
    size_t length;
    __builtin_memcpy(bytes, version_1, shared);
    __builtin_memcpy(bytes, version_2_head, sizeof version_2_head);
    __builtin_memcpy(bytes + shared, version_2_tail, sizeof version_2_tail);
    OK(lotwise_controller_restore(controller, bytes, LOTWISE_SAVED_BYTES));
    OK(lotwise_controller_options(controller, &options, &calendar));
    CHECK(options.service_level == 0.75f && options.learns_bursts);

    __builtin_memset(bytes, 0, LOTWISE_SAVED_BYTES);
    EXPECT(LOTWISE_TOO_SHORT, lotwise_controller_save(controller, bytes, LOTWISE_SAVED_BYTES, &length));
    OK(lotwise_controller_save(controller, bytes, LOTWISE_SAVED_BYTES_WITH_OPTIONS, &length));
    CHECK(length == shared + sizeof version_2_tail);
    CHECK(__builtin_memcmp(bytes + shared, version_2_tail, sizeof version_2_tail) == 0);
}

static void damage_is_noticed(lotwise_controller *controller, uint8_t *bytes) {
    const size_t length = sizeof version_1;
    for (size_t at = 0; at < length; at++) {
        EXPECT(LOTWISE_DAMAGED_STATE, lotwise_controller_restore(controller, bytes, at));
        for (int bit = 0; bit < 8; bit++) {
            bytes[at] ^= 1 << bit;
            EXPECT(LOTWISE_DAMAGED_STATE,
                   lotwise_controller_restore(controller, bytes, LOTWISE_SAVED_BYTES));
            bytes[at] ^= 1 << bit;
        }
    }
    bytes[3] = 3;
    __builtin_memcpy(bytes + length - 4, &(uint32_t){CHECKSUM_AS_VERSION_3}, 4);
    EXPECT(LOTWISE_NEWER_STATE, lotwise_controller_restore(controller, bytes, length));
    for (int blank = 0; blank <= 0xff; blank += 0xff) {
        __builtin_memset(bytes, blank, length);
        EXPECT(LOTWISE_DAMAGED_STATE, lotwise_controller_restore(controller, bytes, length));
    }
}

static void the_fullest_fits(lotwise_controller *controller, uint8_t *bytes) {
    uint32_t sizes[LOTWISE_MAX_POLICY_LEN];
    lotwise_order order;
    size_t length;
    for (uint32_t queue = 0; queue < COUNT(sizes); queue++) sizes[queue] = queue;
    OK(lotwise_controller_follow_policy(controller, sizes, COUNT(sizes)));
    OK(lotwise_controller_follow_rule(controller, &(lotwise_rule){&(lotwise_row){0, 0, 0}, 1, 0, 0}));
    for (uint32_t need = 1; need < LOTWISE_MAX_ROWS; need++) {
        OK(lotwise_controller_extend_rule(controller, &(lotwise_row){need, 0, 0}, 1));
    }
    for (int count = 2; count < 50; count++) {
        const uint32_t kind = count < LOTWISE_MAX_OPEN_ORDERS ? LOTWISE_ORDERED : LOTWISE_JOB_ARRIVED_FOR;
        OK(lotwise_controller_handle(controller, &(lotwise_event){kind, 9000, 2, 0}, &order));
    }
    OK(lotwise_controller_save(controller, bytes, LOTWISE_SAVED_BYTES, &length));
    OK(lotwise_controller_restore(controller, bytes, length));
    /* A plan's estimates would add six words. */
    CHECK(length > 1000 && length + 6 * 4 <= LOTWISE_SAVED_BYTES);

    lotwise_calendar calendar;
    OK(lotwise_calendar_parse(&calendar, "8-12 13-17, Sat Sun 19-20"));
    OK(lotwise_controller_set_options(controller, &(lotwise_options){0.9f, 1}, &calendar));
    OK(lotwise_controller_save(controller, bytes, LOTWISE_SAVED_BYTES_WITH_OPTIONS, &length));
    CHECK(length + 6 * 4 <= LOTWISE_SAVED_BYTES_WITH_OPTIONS);
    EXPECT(LOTWISE_BAD_SERVICE_LEVEL,
           lotwise_controller_set_options(controller, &(lotwise_options){97, 0}, NULL));
}

void check_saved_state(void) {
    static const lotwise_settings settings = {.order_cost = 1, .holding_cost = 1, .ticks_per_unit = 1};
    lotwise_controller controller;
    uint32_t room[LOTWISE_SAVED_BYTES_WITH_OPTIONS / 4 + 1] = {0};
    uint8_t *misaligned = (uint8_t *)room + 1;
    OK(lotwise_controller_init(&controller, &settings, 1, 2, WORKSPACE));
    version_2_opens_whole(&controller, misaligned);
    opens_whole(&controller, misaligned);
    damage_is_noticed(&controller, misaligned);
    the_fullest_fits(&controller, misaligned);
}
