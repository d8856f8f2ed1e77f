#include "shop/work_in_progress.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "shop/reshape.h"
#include "shop/text.h"

namespace takt {
namespace {

/// An operation that the order names as done or as running.
struct NamedOperation {
  const std::string* name = nullptr;
  const RunningOperation* running = nullptr;  ///< Null if it is done.
  PartIndex part = 0;
  OperationIndex operation = 0;
};

/// What the named operations imply for one operation. Each field points to the name that says so.
struct Implication {
  const std::string* done_by = nullptr;
  const std::string* ruled_out_by = nullptr;
};

class FinishedWork {
 public:
  FinishedWork(const Order& order, Product& product, const SourceLocation& location)
      : order_(&order), parts_(&product.parts), location_(&location) {
    for (const Part& part : *parts_) implied_.emplace_back(part.operations.size());
    for (const std::string& name : order.done) named_.push_back(find(name));
    for (const RunningOperation& running : order.running)
      named_.emplace_back(find(running.operation)).running = &running;
    for (const NamedOperation& named : named_) note_implications(named);
    for (const NamedOperation& named : named_) check(named);
  }

  void remove() {
    for (PartIndex index = 0; index < parts_->size(); ++index) remove_from(index);
    if (std::ranges::none_of(*parts_, &Part::is_job))
      throw error("all its operations are done; leave the order out, or name fewer");
  }

 private:
  InputError error(const std::string& message) const {
    return {*location_,
            order_->id.empty() ? message : fmt::format("order {}: {}", quote(order_->id), message)};
  }

  NamedOperation find(const std::string& name) const {
    for (PartIndex index = 0; index < parts_->size(); ++index) {
      const Part& part = (*parts_)[index];
      if (!name.starts_with(part.path)) continue;
      const auto found = std::ranges::find(
          part.operations, std::string_view(name).substr(part.path.size()), &Operation::name);
      if (found != part.operations.end())
        return {&name, nullptr, index,
                static_cast<OperationIndex>(found - part.operations.begin())};
    }
    throw unknown(name);
  }

  InputError unknown(const std::string& name) const {
    constexpr std::size_t kMaxListed = 30;
    std::string list;
    std::size_t count = 0;
    for (const Part& part : *parts_) {
      for (OperationIndex index = 0; index < part.operations.size(); ++index) {
        if (++count <= kMaxListed) list += (count > 1 ? ", " : "") + part.full_name(index);
      }
    }
    return error(fmt::format("the product has no operation {}; use one of {}{}", quote(name), list,
                             count > kMaxListed ? ", ..." : ""));
  }

  void note_implications(const NamedOperation& named) {
    // The parts below a part follow it directly.
    for (PartIndex below = named.part + 1;
         below < parts_->size() && (*parts_)[below].parent >= named.part; ++below) {
      for (Implication& each : implied_[below]) each.done_by = named.name;
    }
    follow((*parts_)[named.part].route, named);
    if (named.running == nullptr) implied_[named.part][named.operation].done_by = named.name;
  }

  /// Walks along `route`, which contains the named operation, up to that operation.
  void follow(const Route& route, const NamedOperation& named) {
    std::vector<Implication>& implied = implied_[named.part];
    for (const Step& step : route) {
      if (step.end <= named.operation) {
        for (OperationIndex i = step.first; i < step.end; ++i) implied[i].done_by = named.name;
        continue;
      }
      for (const Route& branch : step.branches) {
        const OperationIndex first = branch.front().first;
        const OperationIndex end = branch.back().end;
        if (first <= named.operation && named.operation < end) {
          follow(branch, named);
        } else if (step.kind == Step::Kind::one_of) {
          for (OperationIndex i = first; i < end; ++i) implied[i].ruled_out_by = named.name;
        }
      }
      return;
    }
  }

  void check(const NamedOperation& named) {
    const Implication& implied = implied_[named.part][named.operation];
    const std::string name = quote(*named.name);
    if (implied.ruled_out_by != nullptr) {
      throw error(
          fmt::format("{} and {} are alternatives of a one_of; name only the one that was "
                      "taken",
                      name, quote(*implied.ruled_out_by)));
    }
    if (named.running == nullptr) return;
    if (implied.done_by != nullptr) {
      throw error(
          fmt::format("{} cannot be running, because naming {} says that it is done; "
                      "remove one",
                      name, quote(*implied.done_by)));
    }
    if (!(*parts_)[named.part].operations[named.operation].time_on(named.running->machine))
      throw error(name + " is running on a machine that cannot do it; name one that can");
    const auto [other, is_new] = running_.emplace(named.part, &named);
    if (!is_new) {
      throw error(
          fmt::format("{} and {} cannot both be running, because a job does one operation "
                      "at a time; remove one",
                      quote(*other->second->name), name));
    }
  }

  void remove_from(PartIndex index) {
    Part& part = (*parts_)[index];
    std::vector<bool> kept;
    for (const Implication& implied : implied_[index])
      kept.push_back(implied.done_by == nullptr && implied.ruled_out_by == nullptr);
    std::optional<OperationIndex> first;
    if (const auto found = running_.find(index); found != running_.end()) {
      const NamedOperation& named = *found->second;
      part.operations[named.operation].set_underway(named.running->machine, named.running->left);
      kept[named.operation] = false;
      first = named.operation;
    }
    if (std::ranges::count(kept, false) == 0) return;
    Part rest = subset_of(part, kept, first).part;
    part.operations = std::move(rest.operations);
    part.route = std::move(rest.route);
  }

  const Order* order_;
  std::vector<Part>* parts_;
  const SourceLocation* location_;
  std::vector<NamedOperation> named_;
  std::vector<std::vector<Implication>> implied_;  // By part, and then by operation.
  std::map<PartIndex, const NamedOperation*> running_;
};

}  // namespace

void remove_finished_work(const Order& order, Product& product, const SourceLocation& location) {
  FinishedWork(order, product, location).remove();
  product.derive();
}

}  // namespace takt
