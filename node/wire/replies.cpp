#include "node/wire/custody.h"
#include "node/wire/desk.h"
#include "node/wire/jobs.h"
#include "node/wire/orders.h"

namespace takt::wire {
namespace {

constexpr EnumTable<OrderStatus, v1::OrderStatus, 6> kOrderStatuses{
    "status of an order",
    {{{OrderStatus::pool, v1::ORDER_STATUS_POOL},
      {OrderStatus::floor, v1::ORDER_STATUS_FLOOR},
      {OrderStatus::cancelling, v1::ORDER_STATUS_CANCELLING},
      {OrderStatus::completed, v1::ORDER_STATUS_COMPLETED},
      {OrderStatus::cancelled, v1::ORDER_STATUS_CANCELLED},
      {OrderStatus::scrapped, v1::ORDER_STATUS_SCRAPPED}}}};

void write_entry(const OrderEntry& entry, v1::OrderEntry& out, Context& context) {
  out.set_number(entry.number);
  out.set_id(entry.id);
  out.set_product(context.names(entry.product));
  out.set_quantity(entry.quantity);
  out.set_arrival(entry.arrival.micros());
  write_due(entry.due, out);
  out.set_status(kOrderStatuses.write(entry.status));
  write(entry.releases, *out.mutable_releases());
  out.set_forecast(entry.forecast.micros());
  if (entry.promise) write(*entry.promise, *out.mutable_promise());
  if (entry.first_forecast) out.set_first_forecast(entry.first_forecast->micros());
  if (entry.end) out.set_end(entry.end->micros());
  if (entry.terms) write(*entry.terms, *out.mutable_terms(), context);
}

OrderEntry read_entry(const v1::OrderEntry& in, Context& context) {
  OrderEntry entry{in.number(),
                   std::string(checked_text(in.id())),
                   context.names.product_or_none(in.product()),
                   in.quantity(),
                   read_time(in.arrival()),
                   read_due(in),
                   kOrderStatuses.read(in.status()),
                   read(in.releases()),
                   read_time(in.forecast())};
  if (in.has_promise()) entry.promise = read(in.promise());
  if (in.has_first_forecast()) entry.first_forecast = read_time(in.first_forecast());
  if (in.has_end()) entry.end = read_time(in.end());
  if (in.has_terms()) entry.terms = read(in.terms(), context);
  return entry;
}

void write_shop_status(const ShopStatus& status, v1::ShopStatus& out, const NameResolver& names) {
  out.set_open_orders(status.orders.open);
  out.set_completed_orders(status.orders.completed);
  out.set_cancelled_orders(status.orders.cancelled);
  out.set_scrapped_orders(status.orders.scrapped);
  out.set_pooled_jobs(status.pooled_jobs);
  for (const AgentEntry& agent : status.agents) {
    v1::AgentEntry& written = *out.add_agents();
    written.set_address(agent.address.text(names.all()));
    written.set_heard(agent.heard);
    written.set_boot(agent.boot);
    write(agent.beat, *written.mutable_beat());
    written.set_epoch(agent.epoch);
    written.set_fencing(agent.fencing);
    written.set_reissued(agent.reissued);
    written.set_order_id(agent.order_id);
    written.set_fenced(agent.fenced);
  }
  for (const Doubt& doubt : status.doubts) {
    v1::Doubt& written = *out.add_doubts();
    write(doubt.leg, *written.mutable_leg());
    written.set_order_id(doubt.order_id);
    written.set_operation(doubt.operation);
    written.set_machine(names(doubt.machine));
    written.set_attempt(doubt.attempt);
  }
}

ShopStatus read_shop_status(const v1::ShopStatus& in, NameResolver& names) {
  ShopStatus status{
      {in.open_orders(), in.completed_orders(), in.cancelled_orders(), in.scrapped_orders()},
      in.pooled_jobs()};
  for (const v1::AgentEntry& agent : in.agents()) {
    status.agents.push_back({names.address(agent.address()), agent.heard(), agent.boot(),
                             read(agent.beat()), agent.epoch(), agent.fencing(), agent.reissued(),
                             agent.order_id(), agent.fenced()});
  }
  for (const v1::Doubt& doubt : in.doubts()) {
    status.doubts.push_back({read(doubt.leg()), doubt.order_id(), doubt.operation(),
                             names.machine(doubt.machine()), doubt.attempt()});
  }
  return status;
}

}  // namespace

void write(const std::vector<Time>& releases, Releases& out) {
  for (const Time release : releases) {
    v1::Release& written = *out.Add();
    if (release != kNever) written.set_at(release.micros());
  }
}

std::vector<Time> read(const Releases& in) {
  std::vector<Time> releases;
  releases.reserve(in.size());
  for (const v1::Release& release : in)
    releases.push_back(release.has_at() ? read_time(release.at()) : kNever);
  return releases;
}

void write(const Answer& answer, v1::Reply& out, Context& context) {
  out.set_refusal(answer.refusal);
  out.set_try_later(answer.try_later);
  out.set_now(answer.now.micros());
  out.set_repeated(answer.repeated);
  for (const OrderEntry& entry : answer.orders) write_entry(entry, *out.add_orders(), context);
  if (answer.more) out.set_more(*answer.more);
  if (answer.status) write_shop_status(*answer.status, *out.mutable_status(), context.names);
}

Answer read(const v1::Reply& in, Context& context) {
  Answer answer{in.refusal(), in.try_later(), read_time(in.now()), in.repeated()};
  for (const v1::OrderEntry& entry : in.orders())
    answer.orders.push_back(read_entry(entry, context));
  if (in.has_more()) answer.more = in.more();
  if (in.has_status()) answer.status = read_shop_status(in.status(), context.names);
  return answer;
}

}  // namespace takt::wire
