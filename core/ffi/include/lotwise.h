/*
 * lotwise: when to order raw material, and how much. Link with lotwise.o.
 * cbindgen writes this file. To change it, edit core/ffi/src and run core/ffi/header.
 *
 * - You own all memory. The library has no heap and no global state.
 * - Every function returns a lotwise_status, and gives its results only with LOTWISE_OK.
 *   A call that is refused leaves its object as it was.
 * - A null or misaligned pointer gets a status. Any other must point to what its type and length
 *   say. The arguments of a call must not overlap.
 * - An optimiser, a planner or a controller starts with its _init function. Do not copy or move it,
 *   or call it from two threads or interrupts at once. It needs no clean-up.
 * - It keeps the workspace that it is given. Objects may share one if each finishes its plan before
 *   the next begins. A plan that another has interrupted gets LOTWISE_WORKSPACE_TAKEN.
 * - A bin or a calendar has no workspace, and may be copied and moved.
 * - A workspace needs no clearing. Declare it with a _FLOATS macro, and pass its sizeof.
 * - Rates, times and costs all use one unit of time, of your choice. A bin's is the hour.
 */

#ifndef LOTWISE_H
#define LOTWISE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** The floats in a workspace that prices order sizes up to m. */
#define LOTWISE_EVALUATE_FLOATS(m) (((m) + 11) / 8 * 8 * ((m) + 3) + 3 * (m) + 19)

/** The floats in a workspace that optimises order sizes up to m. It can price them too. */
#define LOTWISE_OPTIMIZER_FLOATS(m) \
  (((m) < 16 ? 12 * (m) + 316 : LOTWISE_EVALUATE_FLOATS(m)) + \
   (LOTWISE_MAX_POLICY_LEN + (m)) * ((m) + 5) + (m))

/** The floats in a controller's workspace, which its two planners take turns in. */
#define LOTWISE_CONTROLLER_FLOATS(m) LOTWISE_OPTIMIZER_FLOATS((m) < 1 ? 1 : (m))

/** The floats in a workspace that plans for queues up to q jobs. 0 counts as 1. */
#define LOTWISE_PLANNER_FLOATS(q) ((q) < 1 ? 174 : (q) < 5 ? 7 * (q) + 167 : 15 * (q) + 127)

/** The most rows in the rule that comes of it. */
#define LOTWISE_PLANNER_ROWS(q) ((q) < 1 ? 3 : (q) + 2)

/**
 * A job that needs one unit joined the queue.
 */
#define LOTWISE_JOB_ARRIVED 1

/**
 * A job that needs `count` units joined the queue.
 */
#define LOTWISE_JOB_ARRIVED_FOR 2

/**
 * The oldest job left, and took the units that it needed.
 */
#define LOTWISE_JOB_FINISHED 3

/**
 * The oldest job left, and took `count` units, whatever it was thought to need.
 */
#define LOTWISE_JOB_FINISHED_WITH 4

/**
 * All that an order lacks came.
 */
#define LOTWISE_DELIVERED 5

/**
 * `count` units came, and 0 cancels the order. With an order number, a shortage cost or a min/max
 * rule, what the order still lacks stays open.
 */
#define LOTWISE_DELIVERED_UNITS 6

/**
 * `count` units are on their way, in an order that the controller did not ask for.
 */
#define LOTWISE_ORDERED 7

/**
 * Someone counted `count` units, those on the machine included.
 */
#define LOTWISE_STOCK_COUNTED 8

/**
 * Someone counted `count` jobs, the one on the machine included.
 */
#define LOTWISE_QUEUE_COUNTED 9

/**
 * The most rows in a controller's rule.
 */
#define LOTWISE_MAX_ROWS 26

/**
 * The most orders that may be open at once.
 */
#define LOTWISE_MAX_OPEN_ORDERS 16

/**
 * No saved state is longer, unless the controller has options or a calendar.
 */
#define LOTWISE_SAVED_BYTES 1152

/**
 * No saved state at all is longer.
 */
#define LOTWISE_SAVED_BYTES_WITH_OPTIONS 1320

/**
 * The most sizes in a policy that the optimiser finds or the controller follows.
 */
#define LOTWISE_MAX_POLICY_LEN 32

/**
 * The bytes of a saved bin.
 */
#define LOTWISE_BIN_SAVED_BYTES 256

/**
 * `count` units were asked of a bin. What stock cannot cover is owed. With 0, time has passed.
 */
#define LOTWISE_WANTED 10

/**
 * The orders that a bin keeps apart. A further one joins the newest.
 */
#define LOTWISE_BIN_OPEN_ORDERS 4

/**
 * What came of a call. Errors are negative, and the numbers never change.
 */
enum lotwise_status
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  /**
   * Done.
   */
  LOTWISE_OK = 0,
  /**
   * The steps are used up and work is left. Call again.
   */
  LOTWISE_BUSY = 1,
  /**
   * A pointer is null.
   */
  LOTWISE_NULL_POINTER = -1,
  /**
   * A pointer is not aligned for its type. Declare the memory with that type.
   */
  LOTWISE_MISALIGNED = -2,
  /**
   * A workspace or a buffer is too short. A workspace's size is in bytes.
   */
  LOTWISE_TOO_SHORT = -3,
  /**
   * A length is more than memory can hold, as a negative one is.
   */
  LOTWISE_BAD_LENGTH = -4,
  /**
   * The object's `_init` function has not succeeded, or the object was copied or moved.
   */
  LOTWISE_UNINITIALIZED = -5,
  /**
   * The input is refused for a reason that has no code of its own.
   */
  LOTWISE_REFUSED = -6,
  /**
   * Something else has used the workspace in the middle of this plan. Finish one plan before the
   * next, or give each object its own. A controller starts its plan again at the next call. An
   * optimiser or a planner needs its `_init` again.
   */
  LOTWISE_WORKSPACE_TAKEN = -7,
  /**
   * The arrival rate must be finite and above zero. NaN gets the code of its field, as here.
   */
  LOTWISE_BAD_ARRIVAL_RATE = -10,
  /**
   * The service rate must be finite and above zero.
   */
  LOTWISE_BAD_SERVICE_RATE = -11,
  /**
   * The order cost must be finite and not negative. A plan's order spans at most a million jobs.
   */
  LOTWISE_BAD_ORDER_COST = -12,
  /**
   * The holding cost must be finite and not negative. A min/max plan needs it above zero.
   */
  LOTWISE_BAD_HOLDING_COST = -13,
  /**
   * The shortage cost must be finite and not negative.
   */
  LOTWISE_BAD_SHORTAGE_COST = -14,
  /**
   * The lead time must be finite and not negative, and span at most a million jobs.
   */
  LOTWISE_BAD_LEAD_TIME = -15,
  /**
   * The lead time's standard deviation must be finite and not negative.
   */
  LOTWISE_BAD_LEAD_TIME_SD = -16,
  /**
   * A job's units must be finite and above zero.
   */
  LOTWISE_BAD_JOB_UNITS = -17,
  /**
   * The tolerance must be finite and not negative.
   */
  LOTWISE_BAD_TOLERANCE = -18,
  /**
   * The ticks in a unit of time must be from 1e-18 to 1e18.
   */
  LOTWISE_BAD_TICKS_PER_UNIT = -19,
  /**
   * The threshold for planning again must be finite and not negative.
   */
  LOTWISE_BAD_REPLAN_THRESHOLD = -20,
  /**
   * Each memory must be from 2 to 100,000.
   */
  LOTWISE_BAD_MEMORY = -21,
  /**
   * A pack is larger than the maximum order. Raise the maximum, or use a smaller pack.
   */
  LOTWISE_PACK_EXCEEDS_MAX_ORDER = -22,
  /**
   * The minimum order is more than the maximum order holds in whole packs.
   */
  LOTWISE_MIN_ORDER_EXCEEDS_MAX_ORDER = -23,
  /**
   * A service level must be from 0.5 to 0.9999, as in 0.97.
   */
  LOTWISE_BAD_SERVICE_LEVEL = -24,
  /**
   * Write shifts as in `Mon-Fri 08:00-16:00`, with at most 16 spans of open time in a week.
   */
  LOTWISE_BAD_SHIFT = -25,
  /**
   * A guess of demand, its deviation and its hours must be finite and not negative.
   */
  LOTWISE_BAD_DEMAND = -26,
  /**
   * A bin's capacity must hold its smallest order.
   */
  LOTWISE_CAPACITY_TOO_SMALL = -27,
  /**
   * A tare must be finite and not negative, and a unit's weight finite and above zero.
   */
  LOTWISE_BAD_SCALE = -28,
  /**
   * The queue grows without end. The arrival rate must be below the service rate.
   */
  LOTWISE_OVERLOADED = -30,
  /**
   * A result is too large for its type. Count money or material in larger units.
   */
  LOTWISE_OVERFLOW = -31,
  /**
   * With free holding a larger order is always cheaper. Give a holding cost or a maximum order.
   */
  LOTWISE_NO_FINITE_OPTIMUM = -32,
  /**
   * A policy needs at least one size, and may order 0 only when no job is waiting. A controller
   * holds `LOTWISE_MAX_POLICY_LEN`. A table needs whole rows, and its last must order at stock 0.
   */
  LOTWISE_BAD_POLICY = -33,
  /**
   * A rule needs at least one row.
   */
  LOTWISE_EMPTY_RULE = -34,
  /**
   * A rule's rows must list each need once, rising.
   */
  LOTWISE_ROWS_OUT_OF_ORDER = -35,
  /**
   * A row's min is above its max.
   */
  LOTWISE_MIN_ABOVE_MAX = -36,
  /**
   * A controller's rule has at most `LOTWISE_MAX_ROWS` rows. Leave some out.
   */
  LOTWISE_TOO_MANY_ROWS = -37,
  /**
   * No rule has been given, so none can take more rows.
   */
  LOTWISE_NO_RULE_TO_EXTEND = -38,
  /**
   * No job is waiting, so none can finish. Report its arrival, or recount the queue.
   */
  LOTWISE_NO_JOB_WAITING = -40,
  /**
   * The job's units are not in stock. Report the delivery, or recount the stock.
   */
  LOTWISE_NO_STOCK = -41,
  /**
   * Nobody ordered this delivery. Recount the stock instead.
   */
  LOTWISE_NOT_ON_ORDER = -42,
  /**
   * The event is earlier than the one before it. Give a later time, or set the clock.
   */
  LOTWISE_TIME_RAN_BACKWARD = -43,
  /**
   * The event's kind is unknown, it has a number that the kind does not take, or it orders 0.
   */
  LOTWISE_BAD_EVENT = -44,
  /**
   * `LOTWISE_MAX_OPEN_ORDERS` are open. Report a delivery first.
   */
  LOTWISE_TOO_MANY_ORDERS = -45,
  /**
   * A bin was weighed before it had a scale. Give the weight of a unit first.
   */
  LOTWISE_NO_SCALE = -46,
  /**
   * The reading is negative, or stands for more units than the bin can have. Check the scale.
   */
  LOTWISE_BAD_WEIGHT = -47,
  /**
   * The bytes are blank, cut short or damaged. Try an older copy, or recount the shop.
   */
  LOTWISE_DAMAGED_STATE = -50,
  /**
   * A later version of this library saved the state.
   */
  LOTWISE_NEWER_STATE = -51,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum lotwise_status lotwise_status;
#else
typedef int32_t lotwise_status;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

/**
 * When a shop is open, the same in every week. Wherever one is asked for, NULL is always open.
 */
typedef struct lotwise_calendar {
  uint32_t opaque[17];
} lotwise_calendar;

/**
 * A stretch of open time, in minutes from the start of Monday.
 */
typedef struct lotwise_span {
  /**
   * When the shop opens.
   */
  uint16_t from;
  /**
   * When it closes, which may be in the next week.
   */
  uint16_t to;
} lotwise_span;

/**
 * Tracks stock, jobs and open orders, learns the rates and the lead time, and plans for them.
 */
typedef struct lotwise_controller {
  uint64_t opaque[296];
} lotwise_controller;

/**
 * Something that happened in the shop, or at a bin.
 */
typedef struct lotwise_event {
  /**
   * One of `LOTWISE_JOB_ARRIVED` to `LOTWISE_QUEUE_COUNTED`, or for a bin `LOTWISE_WANTED`.
   */
  uint32_t kind;
  /**
   * The clock's ticks. They may wrap around, and may be up to 2^31 - 1 past the last event's.
   */
  uint32_t now;
  /**
   * The units or jobs, for the kinds that name it. It must be 0 for the others.
   */
  uint32_t count;
  /**
   * The order that a delivery is for, or 0 for the oldest that fits. It is 0 for other kinds.
   */
  uint32_t order_number;
} lotwise_event;

/**
 * An order to place now.
 */
typedef struct lotwise_order {
  /**
   * The units, or 0 if there is nothing to order.
   */
  uint32_t size;
  /**
   * The number that it is booked under, from 1 to 65,535, or 0 if no delivery is awaited.
   */
  uint32_t number;
} lotwise_order;

/**
 * A row of a rule, in units. When stock plus units on order is below min, order up to max.
 */
typedef struct lotwise_row {
  /**
   * The units that the jobs in the shop still need.
   */
  uint32_t need;
  /**
   * The min at that need.
   */
  uint32_t min;
  /**
   * The max at that need.
   */
  uint32_t max;
} lotwise_row;

/**
 * A min/max rule. It is interpolated between rows, and the first and last hold beyond them.
 */
typedef struct lotwise_rule {
  /**
   * The rows, by rising need. They can sit in flash.
   */
  const struct lotwise_row *rows;
  /**
   * How many there are.
   */
  size_t row_count;
  /**
   * The fewest units in an order. 0 is 1.
   */
  uint32_t min_order;
  /**
   * Every order is a multiple of this. 0 is 1.
   */
  uint32_t pack_size;
} lotwise_rule;

/**
 * What a policy costs in the long run.
 */
typedef struct lotwise_evaluation {
  /**
   * Holding and ordering together.
   */
  float cost_per_product;
  /**
   * The part spent on holding stock.
   */
  float holding_per_product;
  /**
   * The part spent on placing orders.
   */
  float ordering_per_product;
  /**
   * The units in stock, averaged over time.
   */
  float mean_stock;
  /**
   * Orders placed per finished job.
   */
  float orders_per_product;
} lotwise_evaluation;

/**
 * The shop, the estimates, and what needs attention.
 */
typedef struct lotwise_report {
  /**
   * The jobs, the one on the machine included.
   */
  uint32_t queue;
  /**
   * The units that they need.
   */
  uint32_t need;
  /**
   * The units in hand.
   */
  uint32_t stock;
  /**
   * The units that open orders still lack.
   */
  uint32_t on_order;
  /**
   * Jobs arriving per unit of time.
   */
  float arrival_rate;
  /**
   * Jobs finished per unit of busy time.
   */
  float service_rate;
  /**
   * The mean time from order to delivery.
   */
  float lead_time;
  /**
   * Its standard deviation.
   */
  float lead_time_sd;
  /**
   * The mean of the units that a job needs.
   */
  float mean_units;
  /**
   * The share of the finished jobs that were held up for lack of material.
   */
  float held_up_share;
  /**
   * The number of an order that is overdue, or 0.
   */
  uint32_t overdue_order;
  /**
   * Whether it plans for itself, and follows nothing that it was given.
   */
  bool is_adaptive;
  /**
   * Whether `lotwise_controller_plan` has work to do.
   */
  bool is_planning;
  /**
   * Whether jobs seem to arrive at least as fast as the machine finishes them.
   */
  bool is_overloaded;
  /**
   * Whether an order must wait for a delivery, because `LOTWISE_MAX_OPEN_ORDERS` are open.
   */
  bool is_order_waiting;
} lotwise_report;

/**
 * An order that has not come in full.
 */
typedef struct lotwise_open_order {
  /**
   * The number that it is booked under.
   */
  uint32_t number;
  /**
   * The units that were ordered.
   */
  uint32_t size;
  /**
   * Those of them that are still to come.
   */
  uint32_t outstanding;
  /**
   * The ticks from when it was booked to the last event.
   */
  uint32_t age;
} lotwise_open_order;

/**
 * The orders that are on their way.
 */
typedef struct lotwise_open_orders {
  /**
   * The oldest comes first.
   */
  struct lotwise_open_order orders[LOTWISE_MAX_OPEN_ORDERS];
  /**
   * How many there are.
   */
  size_t count;
} lotwise_open_orders;

/**
 * Order sizes by the jobs left, as `lotwise_evaluate` takes them.
 */
typedef struct lotwise_policy {
  /**
   * The sizes. The last one fills the rest of the array.
   */
  uint32_t sizes[LOTWISE_MAX_POLICY_LEN];
  /**
   * How many there are.
   */
  size_t size_count;
} lotwise_policy;

/**
 * The policies that the optimiser may choose from. All zeros allow any.
 */
typedef struct lotwise_limits {
  /**
   * No order is larger than this. 0 is no limit.
   */
  uint32_t max_order;
  /**
   * Every order is a multiple of this. 0 is 1.
   */
  uint32_t pack_size;
  /**
   * Unless this is 0, an order is placed when stock runs out even if no job is waiting.
   */
  uint32_t always_stocked;
  /**
   * The gap bound to reach, relative to the cost. 0 is 2e-5.
   */
  float tolerance;
} lotwise_limits;

/**
 * A controller's costs, clock and pace of learning. Only the first three must be given.
 */
typedef struct lotwise_settings {
  /**
   * The cost of placing an order of any size.
   */
  float order_cost;
  /**
   * The cost of holding one unit for one unit of time.
   */
  float holding_cost;
  /**
   * The clock's ticks in one unit of time.
   */
  float ticks_per_unit;
  /**
   * The cost of delaying one job for one unit of time for lack of material. With 0, plans take
   * orders to arrive at once, and jobs to need one unit.
   */
  float shortage_cost;
  /**
   * The orders that a plan may choose from.
   */
  struct lotwise_limits limits;
  /**
   * A smaller order is raised to this, and then to whole packs. 0 is 1.
   */
  uint32_t min_order;
  /**
   * The jobs that the estimates of the rates span. 0 is 200.
   */
  uint32_t memory;
  /**
   * The orders that the estimate of the lead time spans. 0 is 20.
   */
  uint32_t lead_memory;
  /**
   * A new plan starts once an estimate has moved by this share. 0 is 0.05.
   */
  float replan_threshold;
  /**
   * Unless this is 0, an order becomes stock at once, and no delivery is reported.
   */
  uint32_t instant_deliveries;
} lotwise_settings;

/**
 * What a controller may be told beside its settings. All zeros is how it starts.
 */
typedef struct lotwise_options {
  /**
   * The share of jobs that are not to be held up, from 0.5 to 0.9999. Unless it is 0, it takes
   * the place of the shortage cost.
   */
  float service_level;
  /**
   * Unless this is 0, a min/max plan allows for the batches and busy spells that it has seen.
   */
  uint32_t learns_bursts;
} lotwise_options;

/**
 * A search for the best policy.
 */
typedef struct lotwise_optimizer {
  uint64_t opaque[72];
} lotwise_optimizer;

/**
 * A workshop whose orders arrive at once, and whose jobs use one unit each.
 */
typedef struct lotwise_system {
  /**
   * Jobs arriving per unit of time.
   */
  float arrival_rate;
  /**
   * Jobs finished per unit of busy time.
   */
  float service_rate;
  /**
   * The cost of placing an order of any size.
   */
  float order_cost;
  /**
   * The cost of holding one unit for one unit of time.
   */
  float holding_cost;
} lotwise_system;

/**
 * The best policy found so far.
 */
typedef struct lotwise_optimum {
  /**
   * It is never worse than the best constant size.
   */
  struct lotwise_policy policy;
  /**
   * Its cost per product.
   */
  float cost_per_product;
  /**
   * The most that any policy within the limits could save per product.
   */
  float gap_bound;
  /**
   * The best size that ignores the queue.
   */
  uint32_t constant_size;
  /**
   * That size's cost per product.
   */
  float constant_cost_per_product;
} lotwise_optimum;

/**
 * A min/max plan in progress.
 */
typedef struct lotwise_planner {
  uint64_t opaque[112];
} lotwise_planner;

/**
 * What the planner knows of a shop. The load may be 1 or more.
 */
typedef struct lotwise_shop {
  /**
   * Jobs arriving per unit of time.
   */
  float arrival_rate;
  /**
   * Jobs finished per unit of busy time.
   */
  float service_rate;
  /**
   * The cost of placing an order of any size.
   */
  float order_cost;
  /**
   * The cost of holding one unit for one unit of time.
   */
  float holding_cost;
  /**
   * The cost of delaying one job for one unit of time for lack of material.
   */
  float shortage_cost;
  /**
   * The mean time from order to delivery.
   */
  float lead_time;
  /**
   * Its standard deviation.
   */
  float lead_time_sd;
  /**
   * The mean of the units that a job needs. 0 is 1.
   */
  float mean_units;
  /**
   * The mean of their square. 0 is for jobs that all need the same.
   */
  float mean_square_units;
  /**
   * Planning stops once a pass moves the values by less than this share of the cost. 0 is 1e-3.
   */
  float tolerance;
} lotwise_shop;

/**
 * One part's stock, open orders and rule. It learns its demand and its lead time.
 *
 * Its times are Unix seconds in the shop's own zone. Its rates, costs and lead time are in hours,
 * closed ones included. Give every call the same calendar.
 */
typedef struct lotwise_bin {
  uint32_t opaque[64];
} lotwise_bin;

/**
 * An order of a bin's that has not come in full.
 */
typedef struct lotwise_bin_order {
  /**
   * The number that it is booked under.
   */
  uint32_t number;
  /**
   * The units that are still to come.
   */
  uint32_t outstanding;
  /**
   * When it was placed, or last joined by another.
   */
  uint32_t placed;
} lotwise_bin_order;

/**
 * A bin's counts, its rule and its estimates.
 */
typedef struct lotwise_bin_state {
  /**
   * The units in stock.
   */
  uint32_t stock;
  /**
   * The units that were wanted and are still to be handed over.
   */
  uint32_t owed;
  /**
   * The units that open orders still lack.
   */
  uint32_t on_order;
  /**
   * It orders when the stock and the open orders, less what is owed, are below this.
   */
  uint32_t min;
  /**
   * It then orders up to this, and further for the minimum order and whole packs.
   */
  uint32_t max;
  /**
   * The units wanted in an hour, closed hours included.
   */
  float demand;
  /**
   * The standard deviation of an hour's demand.
   */
  float demand_sd;
  /**
   * The days that the stock lasts, up to 99,999. It is -1 while there is no demand.
   */
  float days_of_cover;
  /**
   * The mean hours from order to delivery.
   */
  float lead_time;
  /**
   * Their standard deviation.
   */
  float lead_time_sd;
  /**
   * The share of units served at once, over about the last 500 lead times.
   */
  float share_served;
  /**
   * The number of an order that is overdue, or 0.
   */
  uint32_t overdue_order;
  /**
   * How many orders are open.
   */
  uint32_t order_count;
  /**
   * Those orders, oldest first, and then zeros.
   */
  struct lotwise_bin_order orders[LOTWISE_BIN_OPEN_ORDERS];
  /**
   * Whether the last reading found the bin off its scale.
   */
  bool is_lifted;
} lotwise_bin_state;

/**
 * A bin's costs, limits and scale. Give the first two, and a shortage cost or a service level.
 */
typedef struct lotwise_bin_settings {
  /**
   * The cost of placing an order of any size.
   */
  float order_cost;
  /**
   * The cost of holding one unit for an hour, above zero.
   */
  float holding_cost;
  /**
   * The cost of owing one unit for an hour.
   */
  float shortage_cost;
  /**
   * The share of units to serve at once, from 0.5 to 0.9999.
   */
  float service_level;
  /**
   * A smaller order is raised to this, and then to whole packs. 0 is 1.
   */
  uint32_t min_order;
  /**
   * Every order is a multiple of this. 0 is 1.
   */
  uint32_t pack_size;
  /**
   * Stock and open orders together stay within this. 0 is the most, 100 million.
   */
  uint32_t capacity;
  /**
   * What the scale reads with the bin empty, in any unit of weight.
   */
  float tare;
  /**
   * What one unit adds to that. 0 is a bin with no scale.
   */
  float unit_weight;
} lotwise_bin_settings;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Makes a calendar from spans, which may overlap. It takes less flash than the next function.
 */
lotwise_status lotwise_calendar_init(struct lotwise_calendar *calendar,
                                     const struct lotwise_span *spans,
                                     size_t span_count);

/**
 * Makes a calendar from a string such as "Mon-Thu 08:00-12:00 13:00-17:00, Fri 8-12".
 */
lotwise_status lotwise_calendar_parse(struct lotwise_calendar *calendar, const char *text);

/**
 * Takes in an event in constant time, and says what to order now.
 */
lotwise_status lotwise_controller_handle(struct lotwise_controller *controller,
                                         const struct lotwise_event *event,
                                         struct lotwise_order *order);

/**
 * Takes at most `steps` steps of planning. Returns `LOTWISE_BUSY` while some is left.
 *
 * Call it between events. The old policy or rule holds until the new one is ready.
 */
lotwise_status lotwise_controller_plan(struct lotwise_controller *controller, uint32_t steps);

/**
 * Follows a copy of a policy from the next event on, and plans no more.
 */
lotwise_status lotwise_controller_follow_policy(struct lotwise_controller *controller,
                                                const uint32_t *sizes,
                                                size_t size_count);

/**
 * Follows a copy of a min/max rule from the next event on, and plans no more.
 *
 * If the rule has a minimum order or packs, they replace those of the settings.
 */
lotwise_status lotwise_controller_follow_rule(struct lotwise_controller *controller,
                                              const struct lotwise_rule *rule);

/**
 * Adds rows to the end of the rule that was given, for a rule that comes in parts.
 */
lotwise_status lotwise_controller_extend_rule(struct lotwise_controller *controller,
                                              const struct lotwise_row *rows,
                                              size_t row_count);

/**
 * Follows a table of sizes, with a row for each queue length and a column for each stock.
 *
 * The table is not copied or saved. Keep it unchanged while it is followed, and give it again
 * after `lotwise_controller_restore`.
 */
lotwise_status lotwise_controller_follow_table(struct lotwise_controller *controller,
                                               const uint32_t *sizes,
                                               size_t size_count,
                                               size_t row_len);

/**
 * Goes back to planning for itself.
 */
lotwise_status lotwise_controller_adapt(struct lotwise_controller *controller);

/**
 * Prices a policy at the current estimates, with no lead time. It sets back a plan in progress.
 */
lotwise_status lotwise_controller_price(struct lotwise_controller *controller,
                                        const uint32_t *sizes,
                                        size_t size_count,
                                        struct lotwise_evaluation *evaluation);

/**
 * Reports on the shop. `now` tells whether an order is overdue, and does not move the clock.
 */
lotwise_status lotwise_controller_report(const struct lotwise_controller *controller,
                                         uint32_t now,
                                         struct lotwise_report *report);

/**
 * Gives the open orders.
 */
lotwise_status lotwise_controller_open_orders(const struct lotwise_controller *controller,
                                              struct lotwise_open_orders *orders);

/**
 * Gives the policy, which is in force unless a rule or a table is.
 */
lotwise_status lotwise_controller_policy(const struct lotwise_controller *controller,
                                         struct lotwise_policy *policy);

/**
 * Copies the rows of the min/max rule in force, and points `rule` at them.
 *
 * `rows` holds `LOTWISE_MAX_ROWS`. The rule's `row_count` is 0 if none is in force.
 */
lotwise_status lotwise_controller_rule(const struct lotwise_controller *controller,
                                       struct lotwise_row *rows,
                                       size_t row_capacity,
                                       struct lotwise_rule *rule);

/**
 * Writes all that the controller knows, but for a table and a plan in progress, with a checksum.
 *
 * `bytes` holds `LOTWISE_SAVED_BYTES` or `LOTWISE_SAVED_BYTES_WITH_OPTIONS`, at any alignment.
 * `length` is a multiple of 4.
 */
lotwise_status lotwise_controller_save(const struct lotwise_controller *controller,
                                       uint8_t *bytes,
                                       size_t capacity,
                                       size_t *length);

/**
 * Goes on from a saved state, settings included. Bytes after its end are ignored.
 *
 * Start the controller first. If the clock has restarted, set it afterwards.
 */
lotwise_status lotwise_controller_restore(struct lotwise_controller *controller,
                                          const uint8_t *bytes,
                                          size_t length);

/**
 * Gives the settings in force.
 */
lotwise_status lotwise_controller_settings(const struct lotwise_controller *controller,
                                           struct lotwise_settings *settings);

/**
 * Changes the settings. Limits hold at once, and costs from the next plan on. The options stay.
 */
lotwise_status lotwise_controller_configure(struct lotwise_controller *controller,
                                            const struct lotwise_settings *settings);

/**
 * Sets the options and the calendar, which is copied.
 *
 * Under a calendar the clock counts Unix seconds in the shop's own zone. The rates then count open
 * time only, while costs and lead times run on, also when the clock is set ahead.
 */
lotwise_status lotwise_controller_set_options(struct lotwise_controller *controller,
                                              const struct lotwise_options *options,
                                              const struct lotwise_calendar *calendar);

/**
 * Gives the options and the calendar in force.
 */
lotwise_status lotwise_controller_options(const struct lotwise_controller *controller,
                                          struct lotwise_options *options,
                                          struct lotwise_calendar *calendar);

/**
 * Starts with an empty shop, and a guess of the two rates, which may be overloaded.
 *
 * The workspace is `LOTWISE_CONTROLLER_FLOATS(m)`. m bounds the orders of a plan with no lead
 * time, as for the optimiser. A min/max rule may order any size.
 */
lotwise_status lotwise_controller_init(struct lotwise_controller *controller,
                                       const struct lotwise_settings *settings,
                                       float arrival_rate,
                                       float service_rate,
                                       float *workspace,
                                       size_t workspace_bytes);

/**
 * Forgets what was learnt about the rates, and starts again from these.
 */
lotwise_status lotwise_controller_guess(struct lotwise_controller *controller,
                                        float arrival_rate,
                                        float service_rate);

/**
 * Forgets what was learnt about the lead time, and starts again from this mean and standard
 * deviation. Plans allow for it once the settings have a shortage cost.
 */
lotwise_status lotwise_controller_guess_lead_time(struct lotwise_controller *controller,
                                                  float mean,
                                                  float sd);

/**
 * Sets the clock and counts no time as having passed, as after a restart or a holiday.
 */
lotwise_status lotwise_controller_set_clock(struct lotwise_controller *controller, uint32_t now);

/**
 * Starts a search from the best constant size, in a workspace of `LOTWISE_OPTIMIZER_FLOATS(m)`.
 *
 * m must be at least the best size for long queues, about sqrt(2 * order_cost * service_rate /
 * holding_cost). Up to 1.5 times that may help, and the gap bound counts what less may cost.
 */
lotwise_status lotwise_optimizer_init(struct lotwise_optimizer *optimizer,
                                      const struct lotwise_system *system,
                                      const struct lotwise_limits *limits,
                                      float *workspace,
                                      size_t workspace_bytes);

/**
 * Takes at most `steps` steps. Returns `LOTWISE_BUSY` until the search is over.
 */
lotwise_status lotwise_optimizer_advance(struct lotwise_optimizer *optimizer, uint32_t steps);

/**
 * Gives the best policy so far, with a bound that holds even if the search stops here.
 */
lotwise_status lotwise_optimizer_best(const struct lotwise_optimizer *optimizer,
                                      struct lotwise_optimum *optimum);

/**
 * Starts a plan that tells queues of up to `longest_queue` jobs apart. 24 suits a device.
 *
 * The workspace is `LOTWISE_PLANNER_FLOATS(longest_queue)`, whatever the size of orders. A larger
 * one saves time, and gives the same rule.
 */
lotwise_status lotwise_planner_init(struct lotwise_planner *planner,
                                    const struct lotwise_shop *shop,
                                    uint32_t longest_queue,
                                    float *workspace,
                                    size_t workspace_bytes);

/**
 * Takes at most `steps` steps. Returns `LOTWISE_BUSY` until the plan is ready.
 */
lotwise_status lotwise_planner_advance(struct lotwise_planner *planner, uint32_t steps);

/**
 * Finishes the plan, writes its rows, and points `rule` at them. Set its packs afterwards.
 *
 * `LOTWISE_PLANNER_ROWS(longest_queue)` rows always suffice.
 */
lotwise_status lotwise_planner_rule(struct lotwise_planner *planner,
                                    struct lotwise_row *rows,
                                    size_t row_capacity,
                                    struct lotwise_rule *rule);

/**
 * Gives the rule's min and max when the jobs in the shop need `need` units.
 */
lotwise_status lotwise_rule_levels(const struct lotwise_rule *rule,
                                   uint32_t need,
                                   struct lotwise_row *levels);

/**
 * Gives the units to order now, or 0. `position` is stock plus units on order.
 *
 * `first_need` is the part of `need` that the oldest job needs. Whatever the rows say, that job's
 * units are ordered.
 */
lotwise_status lotwise_rule_order_size(const struct lotwise_rule *rule,
                                       uint32_t position,
                                       uint32_t need,
                                       uint32_t first_need,
                                       uint32_t *order_size);

/**
 * Prices a policy exactly, in a workspace of `LOTWISE_EVALUATE_FLOATS(largest size)`.
 *
 * `sizes` are the orders to place when stock runs out with 0, 1, 2, ... jobs left. The last holds
 * for all longer queues. A first size of 0 waits for the next job.
 */
lotwise_status lotwise_evaluate(const struct lotwise_system *system,
                                const uint32_t *sizes,
                                size_t size_count,
                                float *workspace,
                                size_t workspace_bytes,
                                struct lotwise_evaluation *evaluation);

/**
 * Writes all that the bin knows as `LOTWISE_BIN_SAVED_BYTES`, with a version and a checksum.
 */
lotwise_status lotwise_bin_save(const struct lotwise_bin *bin, uint8_t *bytes, size_t capacity);

/**
 * Starts a bin from saved bytes, settings included. It needs no `lotwise_bin_init`.
 */
lotwise_status lotwise_bin_restore(struct lotwise_bin *bin, const uint8_t *bytes, size_t length);

/**
 * Does any planning that is due, takes in an event, and says what to order now.
 *
 * The kind is `LOTWISE_WANTED`, or one from `LOTWISE_DELIVERED` to `LOTWISE_STOCK_COUNTED`.
 * Delivered units that nobody ordered are stock all the same.
 */
lotwise_status lotwise_bin_handle(struct lotwise_bin *bin,
                                  const struct lotwise_event *event,
                                  const struct lotwise_calendar *calendar,
                                  struct lotwise_order *order);

/**
 * The same for a scale's reading, with the tare.
 */
lotwise_status lotwise_bin_handle_weight(struct lotwise_bin *bin,
                                         float weight,
                                         uint32_t now,
                                         const struct lotwise_calendar *calendar,
                                         struct lotwise_order *order);

/**
 * As `lotwise_bin_handle` with no planning, so that it is always quick. Call `lotwise_bin_plan`
 * when there is time, or the rule will never change.
 */
lotwise_status lotwise_bin_record(struct lotwise_bin *bin,
                                  const struct lotwise_event *event,
                                  const struct lotwise_calendar *calendar,
                                  struct lotwise_order *order);

/**
 * The same for a scale's reading.
 */
lotwise_status lotwise_bin_record_weight(struct lotwise_bin *bin,
                                         float weight,
                                         uint32_t now,
                                         const struct lotwise_calendar *calendar,
                                         struct lotwise_order *order);

/**
 * Learns from the periods that have ended by `now`, and if any has, plans a new rule. No later
 * event may be before `now`.
 */
lotwise_status lotwise_bin_plan(struct lotwise_bin *bin,
                                uint32_t now,
                                const struct lotwise_calendar *calendar);

/**
 * Plans a new rule at once. Call it when the calendar has changed.
 */
lotwise_status lotwise_bin_replan(struct lotwise_bin *bin, const struct lotwise_calendar *calendar);

/**
 * Follows a clock that was set forward or back by so many seconds, with no time passing.
 */
lotwise_status lotwise_bin_move_clock(struct lotwise_bin *bin, int32_t seconds);

/**
 * Reports on a bin. `now` tells whether an order is overdue, and does not move the clock.
 */
lotwise_status lotwise_bin_report(const struct lotwise_bin *bin,
                                  uint32_t now,
                                  struct lotwise_bin_state *state);

/**
 * Tells whether a bin is worth saving again, given a copy of it as it was last saved.
 *
 * Most of a scale's readings only move a running average, and need not wear the flash.
 */
lotwise_status lotwise_bin_has_news(const struct lotwise_bin *bin,
                                    const struct lotwise_bin *saved,
                                    bool *has_news);

/**
 * Starts an empty bin with a lead time of a day. Until it has a guess or has seen some demand, it
 * orders only what is owed.
 */
lotwise_status lotwise_bin_init(struct lotwise_bin *bin,
                                const struct lotwise_bin_settings *settings,
                                const struct lotwise_calendar *calendar);

/**
 * Changes the settings and plans for them. What has been learned is kept.
 */
lotwise_status lotwise_bin_configure(struct lotwise_bin *bin,
                                     const struct lotwise_bin_settings *settings,
                                     const struct lotwise_calendar *calendar);

/**
 * Gives the settings in force.
 */
lotwise_status lotwise_bin_get_settings(const struct lotwise_bin *bin,
                                        struct lotwise_bin_settings *settings);

/**
 * Starts the demand's estimate again from `rate` units an hour, closed hours included.
 *
 * `sd` is the standard deviation of an hour's demand, and 0 is that of single units wanted at
 * random. The guess counts for as much as the `hours` of history behind it, which may be 0.
 */
lotwise_status lotwise_bin_guess_demand(struct lotwise_bin *bin,
                                        float rate,
                                        float sd,
                                        float hours,
                                        const struct lotwise_calendar *calendar);

/**
 * Starts the lead time's estimate again from this mean and standard deviation, in hours.
 */
lotwise_status lotwise_bin_guess_lead_time(struct lotwise_bin *bin,
                                           float mean,
                                           float sd,
                                           const struct lotwise_calendar *calendar);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* LOTWISE_H */
