#include "coordinator/recovery/missing_orders.h"

#include <algorithm>
#include <map>
#include <utility>

namespace takt {
namespace {

using FoundJobs = std::map<PartIndex, const Job*>;

void take_terms(const Job& job, Order& order) {
  order.due = job.due;
  order.terms.early_cost = job.early_cost;
  order.terms.late_cost = job.late_cost;
}

/// A job's own route has the times and the machines with which its order was accepted.
void take_route(const Job& job, Part& part) {
  part.operations = job.part->operations;
  part.route = job.part->route;
  part.fatigue = job.part->fatigue;
  part.recovery = job.part->recovery;
}

/// Returns null if the catalogue has no product that fits the jobs.
std::shared_ptr<Product> product_from_catalogue(Order order, const FoundJobs& jobs,
                                                const Directory& directory, std::uint64_t seed) {
  const ProductId id = jobs.begin()->second->product;
  const auto listed = std::ranges::find_if(
      directory.products, [&](const auto& each) { return id && each.product->id == id; });
  if (listed == directory.products.end()) return nullptr;
  order.product = listed->product;
  order.draw_times(seed);
  auto product = std::make_shared<Product>(*order.product);
  for (const auto& [index, job] : jobs) {
    if (index >= product->parts.size()) return nullptr;
    Part& part = product->parts[index];
    const Part& carried = *job->part;
    if (!part.is_job() || part.path != carried.path || part.joins != carried.joins ||
        part.join_stage != carried.join_stage || (job->awaited > 0 && part.awaited != job->awaited))
      return nullptr;
    // The order was entered half done, or its product has changed. Its other parts may differ too.
    if (!std::ranges::equal(part.operations, carried.operations, {}, &Operation::name,
                            &Operation::name))
      return nullptr;
    take_route(*job, part);
  }
  return product;
}

/// A part that joins no assembly says nothing of the parts beside it, except by the order's work.
bool may_lack_loose_parts(const FoundJobs& jobs) {
  if (jobs.begin()->second->part->is_root()) return false;
  Duration work;
  for (const auto& [index, job] : jobs) work += job->part->own.time;
  return work != jobs.begin()->second->part->order_work;
}

/// Whether the jobs alone make up all the work that is left.
bool are_whole(const FoundJobs& jobs) {
  if (may_lack_loose_parts(jobs)) return false;
  std::map<PartIndex, std::uint32_t> parts_found;
  for (const auto& [index, job] : jobs) {
    if (job->part->joins == kNoPart) continue;
    if (!jobs.contains(job->part->joins)) return false;
    ++parts_found[job->part->joins];
  }
  return std::ranges::all_of(
      jobs, [&](const auto& entry) { return entry.second->awaited <= parts_found[entry.first]; });
}

/// Each job keeps its index, and parts without a route fill the places in between. If the jobs are
/// not whole, the tree is flat, and serves only to name the stages that may get them.
std::shared_ptr<Product> product_from_jobs(const FoundJobs& jobs, bool is_whole) {
  auto product = std::make_shared<Product>();
  product->id = jobs.begin()->second->product;
  std::vector<Part>& parts = product->parts;
  for (const auto& [index, job] : jobs) {
    const PartIndex joins = job->part->joins;
    const PartIndex parent = is_whole && joins != kNoPart ? joins : 0;
    while (parts.size() <= index) parts.push_back({.parent = parts.empty() ? kNoPart : parent});
    Part& part = parts[index];
    take_route(*job, part);
    const std::string& path = job->part->path;
    const std::size_t prefix = parent > 0 ? jobs.at(parent)->part->path.size() : 0;
    if (path.size() > prefix) part.name = path.substr(prefix, path.size() - prefix - 1);
    if (joins == kNoPart || parts[joins].is_job()) continue;
    parts[joins].operations = {{"assemble", job->part->join_stage, part.operations.front().times}};
    parts[joins].route = {Step::of_operation(0)};
  }
  return product;
}

}  // namespace

RebuiltOrder rebuild_order(const FoundOrder& found, const Directory& directory,
                           std::uint64_t seed) {
  const std::vector<const Job*> all = found.jobs();
  const Job& latest = **std::ranges::max_element(all, {}, &Job::revision);
  if (found.revise && found.revise->spec->id == latest.order_id) return {found.revise->spec};

  FoundJobs jobs;
  Order order{.id = latest.order_id, .arrival = latest.arrival};
  take_terms(latest, order);
  for (const Job* job : all) jobs[job->id.part] = job;
  const Quantity largest = (*std::ranges::max_element(all, {}, &Job::quantity))->quantity;
  if (largest > 0) order.terms.quantity = largest;
  std::shared_ptr<Product> product = product_from_catalogue(order, jobs, directory, seed);
  const bool is_whole = product || are_whole(jobs);
  if (!product) product = product_from_jobs(jobs, is_whole);
  product->derive();
  order.product = std::move(product);
  return {std::make_shared<Order>(std::move(order)), is_whole};
}

std::shared_ptr<const Order> with_terms_of(const Order& order, const Job& job) {
  auto revised = std::make_shared<Order>(order);
  take_terms(job, *revised);
  if (job.quantity == 0 || job.yield > 0 || job.quantity == order.terms.quantity) return revised;
  auto product = std::make_shared<Product>(*order.product);
  for (Part& part : product->parts) {
    if (part.is_job()) part.change_quantity(order.terms.quantity, job.quantity);
  }
  product->derive();
  revised->product = std::move(product);
  revised->terms.quantity = job.quantity;
  return revised;
}

}  // namespace takt
