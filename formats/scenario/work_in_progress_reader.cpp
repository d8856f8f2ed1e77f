#include "formats/scenario/work_in_progress_reader.h"

#include <fmt/core.h>

#include "formats/values.h"
#include "shop/text.h"
#include "shop/work_in_progress.h"

namespace takt {
namespace {

RunningOperation read_running(const DocumentNode& node, const Scenario& scenario) {
  if (!node.is_map())
    throw node.bad_value("write it as {operation: mill, machine: mill-1, left: 20}");
  const Fields fields(node, "a running operation", {"operation", "machine", "left"});
  return {fields["operation"].text(),
          read_id(&fields["machine"], scenario.names.machines, "machine"),
          read_time(fields["left"], scenario)};
}

}  // namespace

void read_work_in_progress(const Fields& fields, const Scenario& scenario, Order& order) {
  if (const DocumentNode* done = fields.find("done")) {
    for (const DocumentNode& name : done->items()) order.done.push_back(name.text());
  }
  if (const DocumentNode* running = fields.find("running")) {
    for (const DocumentNode& item : running->items())
      order.running.push_back(read_running(item, scenario));
  }
  const DocumentNode* release = fields.find("release");
  if (release == nullptr) return;
  order.release = read_instant(*release, scenario);
  if (order.release < order.arrival) {
    throw release->bad_value(fmt::format("write a time that is not before the order's arrival, {}",
                                         format_time(order.arrival, scenario.unit)));
  }
  if (order.release > order.arrival && !order.running.empty())
    throw release->error("an order that is running has been released; remove 'release'");
}

void WorkInProgressCheck::add(const Order& order, const DocumentNode& node, const Names& names) {
  if (order.done.empty() && order.running.empty()) return;
  const DocumentNode& written = *node.find(order.done.empty() ? "running" : "done");
  Product product = *order.product;
  remove_finished_work(order, product, written.location);
  for (const RunningOperation& running : order.running) {
    const auto [other, is_new] = running_orders_.emplace(running.machine, order.id);
    if (is_new) continue;
    throw node.find("running")->error(
        fmt::format("machine {} is already running an operation of order {}; remove one",
                    quote(names.machines[running.machine]), quote(other->second)));
  }
}

}  // namespace takt
